//! Messages on standard input and output.
//!
//! `lsp_server`'s own reader ends at the first malformed message. This one answers it and goes on.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, RequestId, Response, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub type Answer<T = Value> = Result<T, ResponseError>;

pub fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// The parameters of a request, or one of them.
pub fn parse<T: DeserializeOwned>(params: &Value) -> Answer<T> {
    T::deserialize(params).map_err(|cause| error(ErrorCode::InvalidParams, cause.to_string()))
}

pub fn respond(id: RequestId, answer: Answer) {
    send(Response { id, response_result: answer });
}

/// A client that no longer listens also closes the input, which ends the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// The next well-formed message, or none at the end of the input.
pub fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let body = read_body(input).ok()??;
        let value = match serde_json::from_str(&without_lone_surrogates(body)) {
            Ok(value) => value,
            Err(cause) => {
                reject(&Value::Null, error(ErrorCode::ParseError, cause.to_string()));
                continue;
            }
        };
        let id = Value::get(&value, "id").cloned().unwrap_or_default();
        let is_call = value.get("method").is_some();
        match serde_json::from_value(value) {
            Ok(message @ Message::Request(_)) => return Some(message),
            Ok(message @ Message::Notification(_)) if id.is_null() => return Some(message),
            Ok(message @ Message::Response(_)) if !is_call => return Some(message),
            _ => reject(&id, error(ErrorCode::InvalidRequest, "this is not a request")),
        }
    }
}

/// Unlike [`respond`], takes any id, and none.
fn reject(id: &Value, error: ResponseError) {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

/// Skips what is not a header, so that it finds its footing after a body of the wrong length.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut length = None::<u64>;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = header.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| header.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(String::from_utf8_lossy(&body).into_owned()));
        }
    }
}

/// An editor's text may hold half a surrogate pair, which a Rust string cannot. The replacement
/// character is as long in UTF-16, so positions stay right.
fn without_lone_surrogates(mut json: String) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit_at = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + ESCAPE)?.strip_prefix(r"\u")?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = json.as_bytes().get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += found;
        match (unit_at(&json, at), unit_at(&json, at + ESCAPE)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 2 * ESCAPE,
            (Some(0xD800..0xE000), _) => json.replace_range(at..at + ESCAPE, r"\ufffd"),
            _ => at += 2,
        }
    }
    json
}

pub fn cancelled() -> ResponseError {
    error(ErrorCode::RequestCanceled, "cancelled")
}
