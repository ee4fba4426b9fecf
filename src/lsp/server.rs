//! The main loop: the life cycle, the open documents, and their background work.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Weak};
use std::thread::Scope;
use std::time::Instant;

use gen_lsp_types::Uri;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde_json::Value;

use super::document::Document;
use super::open_file::OpenFile;
use super::outcome::Outcome;
use super::queries::{self, Query};
use super::reply::Reply;
use super::settings::Settings;
use super::transport::{Answer, cancelled, error, parse, respond, send};
use super::{diagnostics, fixes, positions, semantic_tokens};
use crate::stack;

pub enum Event {
    Message(Message),
    Disconnected,
    /// The document has its analysis.
    Analyzed(Arc<Document>),
    /// The document has its outcome, and its thread is done.
    Solved(Arc<Document>),
}

pub struct Server<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    events: Sender<Event>,
    queries: Sender<Query>,
    /// Absent until `initialize`.
    settings: Option<Settings>,
    is_shut_down: bool,
    files: HashMap<Uri, OpenFile>,
    /// The files with a background thread. Each has one at most, however fast the edits come.
    busy: Vec<Uri>,
    /// Those of the queries that still exist, wherever they wait or run.
    replies: Vec<Weak<Reply>>,
    requests_sent: i32,
}

impl<'scope, 'env> Server<'scope, 'env> {
    pub fn new(
        scope: &'scope Scope<'scope, 'env>,
        events: Sender<Event>,
        queries: Sender<Query>,
    ) -> Self {
        let (settings, is_shut_down, files, busy, replies, requests_sent) = Default::default();
        Server {
            scope,
            events,
            queries,
            settings,
            is_shut_down,
            files,
            busy,
            replies,
            requests_sent,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Event>) -> bool {
        loop {
            let event = match self.files.values().filter_map(OpenFile::patient_until).min() {
                Some(time) => {
                    inbox.recv_timeout(time.saturating_duration_since(Instant::now())).ok()
                }
                None => inbox.recv().ok(),
            };
            match event {
                Some(Event::Message(Message::Request(request))) => self.request(request),
                Some(Event::Message(Message::Notification(it))) if it.method == "exit" => break,
                Some(Event::Message(Message::Notification(it))) => self.notification(&it),
                Some(Event::Message(Message::Response(_))) | None => {}
                Some(Event::Disconnected) => break,
                Some(Event::Analyzed(document)) => self.analyzed(&document),
                Some(Event::Solved(document)) => self.solved(&document),
            }
            self.show_what_is_overdue();
        }
        self.close_all();
        self.is_shut_down
    }

    fn request(&mut self, request: Request) {
        let answer = match (request.method.as_str(), self.settings) {
            ("initialize", None) => {
                let settings = self.settings.insert(Settings::new(&request.params));
                Ok(settings.client.offer(semantic_tokens::legend()))
            }
            (_, None) => Err(error(ErrorCode::ServerNotInitialized, "`initialize` comes first")),
            _ if self.is_shut_down => Err(error(ErrorCode::InvalidRequest, "only `exit` is left")),
            ("initialize", _) => Err(error(ErrorCode::InvalidRequest, "already initialized")),
            ("shutdown", _) => {
                self.is_shut_down = true;
                self.close_all();
                Ok(Value::Null)
            }
            ("workspace/executeCommand", _) => self.execute(&request.params),
            (method, _) if queries::handler(method).is_none() => {
                Err(error(ErrorCode::MethodNotFound, format!("unknown method `{method}`")))
            }
            _ => return self.ask(request),
        };
        respond(request.id, answer);
    }

    fn ask(&mut self, Request { id, method, params }: Request) {
        let file = match uri_in(&params).map(|uri| self.files.get_mut(&uri)) {
            Ok(Some(file)) => file,
            other => return respond(id, other.map(|_| Value::Null)),
        };
        let reply = Arc::new(Reply::new(id));
        let document = Arc::clone(&file.document);
        self.replies.retain(|reply| reply.strong_count() > 0);
        self.replies.push(Arc::downgrade(&reply));
        let ready = file.ask(Query { reply, method, params, document });
        self.answer(ready);
    }

    fn answer(&self, queries: impl IntoIterator<Item = Query>) {
        queries.into_iter().for_each(|query| drop(self.queries.send(query)));
    }

    fn execute(&mut self, params: &Value) -> Answer {
        let edit = fixes::execute(params, |uri| Some(&*self.files.get(uri)?.document))?;
        self.requests_sent += 1;
        send(Request::new(self.requests_sent.into(), "workspace/applyEdit".to_owned(), edit));
        Ok(Value::Null)
    }

    /// The protocol has no way to answer a malformed notification, so it is logged.
    fn notification(&mut self, Notification { method, params }: &Notification) {
        let Some(settings) = self.settings.filter(|_| !self.is_shut_down) else { return };
        let done = match method.as_str() {
            "textDocument/didOpen" => parse(&params["textDocument"]["text"])
                .and_then(|text| self.set_text(params, text, settings)),
            "textDocument/didChange" => self.change(params, settings),
            "textDocument/didClose" => uri_in(params).map(|uri| self.close(&uri)),
            "$/cancelRequest" => parse(&params["id"]).map(|id| self.cancel(&id)),
            _ => Ok(()),
        };
        if let Err(error) = done {
            eprintln!("ignored `{method}`: {}", error.message);
        }
    }

    fn change(&mut self, params: &Value, settings: Settings) -> Answer<()> {
        let file = self.files.get(&uri_in(params)?);
        let file = file.ok_or_else(|| error(ErrorCode::InvalidParams, "the file is not open"))?;
        let text = positions::apply(file.document.text.clone(), parse(&params["contentChanges"])?);
        self.set_text(params, text, settings)
    }

    fn set_text(&mut self, params: &Value, text: String, settings: Settings) -> Answer<()> {
        let uri = uri_in(params)?;
        let version = parse(&params["textDocument"]["version"])?;
        let document = Arc::new(Document::new(uri.clone(), version, text, settings));
        match self.files.get_mut(&uri) {
            Some(file) => {
                let ready = file.edit(document);
                self.answer(ready);
            }
            None => drop(self.files.insert(uri.clone(), OpenFile::new(document))),
        }
        self.start_work(&uri);
        Ok(())
    }

    fn close(&mut self, uri: &Uri) {
        if let Some(file) = self.files.remove(uri) {
            diagnostics::publish(&file.document, &[]);
            self.answer(file.close());
        }
    }

    /// Leaves no request unanswered, and no thread with work to do.
    fn close_all(&mut self) {
        let replies = self.replies.drain(..).filter_map(|reply| reply.upgrade());
        replies.for_each(|reply| reply.send(Err(cancelled())));
        self.files.drain().for_each(|(_, file)| drop(file.close()));
    }

    fn cancel(&mut self, id: &RequestId) {
        let replies = self.replies.iter().filter_map(Weak::upgrade);
        replies.filter(|reply| reply.id == *id).for_each(|reply| reply.send(Err(cancelled())));
        self.files.values_mut().for_each(OpenFile::forget_answered);
    }

    fn start_work(&mut self, uri: &Uri) {
        let Some(file) = self.files.get(uri).filter(|_| !self.busy.contains(uri)) else { return };
        let document = Arc::clone(&file.document);
        let events = self.events.clone();
        let started = stack::spawn(self.scope, move || {
            document.work(|| drop(events.send(Event::Analyzed(Arc::clone(&document)))));
            let _ = events.send(Event::Solved(document));
        });
        if let Err(diagnostic) = started {
            file.document.finish(Outcome::without_game(vec![diagnostic]));
            let _ = self.events.send(Event::Solved(Arc::clone(&file.document)));
        }
        self.busy.push(uri.clone());
    }

    fn file_at(&mut self, document: &Arc<Document>) -> Option<&mut OpenFile> {
        self.files.get_mut(&document.uri).filter(|file| file.is_at(document))
    }

    fn analyzed(&mut self, document: &Arc<Document>) {
        self.file_at(document).into_iter().for_each(OpenFile::analyzed);
    }

    fn show_what_is_overdue(&mut self) {
        let now = Instant::now();
        let is_overdue = |file: &&mut OpenFile| file.patient_until().is_some_and(|it| it <= now);
        let overdue = self.files.values_mut().filter(is_overdue);
        let ready = Vec::from_iter(overdue.flat_map(OpenFile::lose_patience));
        self.answer(ready);
    }

    fn solved(&mut self, document: &Arc<Document>) {
        self.busy.retain(|uri| *uri != document.uri);
        match self.file_at(document).map(OpenFile::solved) {
            Some(ready) => self.answer(ready),
            None => self.start_work(&document.uri),
        }
    }
}

fn uri_in(params: &Value) -> Answer<Uri> {
    parse(&params["textDocument"]["uri"])
}
