//! The source without its old results, and the places where new ones can go.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr2, memrchr2};

use crate::syntax::{TokenKind, tokens};

pub const BLANKS: [char; 2] = [' ', '\t'];

pub struct Canvas<'a> {
    pub text: Cow<'a, str>,
    /// After each removed comment, the offset at which the source goes on, and that in `text`.
    seams: Vec<(usize, usize)>,
    /// The comments of `text` that reach the end of a line.
    obstacles: Vec<Range<usize>>,
}

/// A line whose end is outside all block comments.
#[derive(Clone, Copy)]
pub struct Line {
    pub start: usize,
    /// Where its line end is, or the end of the text.
    pub end: usize,
    /// Where its `//` comment begins, which a result must not become part of.
    pub comment: Option<usize>,
}

impl<'a> Canvas<'a> {
    pub fn new(source: &'a str) -> Canvas<'a> {
        let (text, seams) = without_results(source);
        let reaches_line_end = |(kind, range): &(TokenKind, Range<usize>)| {
            *kind == TokenKind::LineComment || text[range.clone()].contains(['\n', '\r'])
        };
        let obstacles = comments_and_quotes(&text).filter(reaches_line_end);
        let obstacles = obstacles.map(|(_, range)| range).collect();
        Canvas { text, seams, obstacles }
    }

    /// Where a token of the source is in `text`.
    pub fn offset_of(&self, in_source: usize) -> usize {
        let passed = self.seams.partition_point(|&(resumed, _)| resumed <= in_source);
        let (resumed, in_text) = self.seams[..passed].last().copied().unwrap_or_default();
        in_text + (in_source - resumed)
    }

    /// The first line from `offset` on that a comment can follow.
    pub fn line_from(&self, mut offset: usize) -> Line {
        let bytes = self.text.as_bytes();
        loop {
            let end = memchr2(b'\n', b'\r', &bytes[offset..]).map_or(bytes.len(), |at| offset + at);
            let before = self.obstacles.partition_point(|obstacle| obstacle.start < end);
            match self.obstacles[..before].last() {
                Some(obstacle) if obstacle.end > end => offset = obstacle.end,
                last => {
                    let start = memrchr2(b'\n', b'\r', &bytes[..end]).map_or(0, |at| at + 1);
                    let is_line_comment = |comment: &&Range<usize>| {
                        comment.end == end && bytes[comment.start..].starts_with(b"//")
                    };
                    let comment = last.filter(is_line_comment).map(|comment| comment.start);
                    return Line { start, end, comment };
                }
            }
        }
    }
}

fn without_results(source: &str) -> (Cow<'_, str>, Vec<(usize, usize)>) {
    let mut text = String::new();
    let mut seams = Vec::new();
    let mut resumed = 0;
    for (_, result) in comments_and_quotes(source).filter(|(kind, _)| *kind == TokenKind::Result) {
        text.push_str(source[resumed..result.start].trim_end_matches(BLANKS));
        let line_end = LINE_ENDS.into_iter().find(|line_end| text.ends_with(line_end));
        resumed = match line_end {
            Some(line_end) => {
                text.truncate(text.len() - line_end.len());
                result.end
            }
            None if text.is_empty() => {
                result.end + line_end_at(source, result.end).map_or(0, str::len)
            }
            // Blanks after a result are the user's: they ended the line before it came.
            None => source[..result.end].trim_end_matches(BLANKS).len(),
        };
        seams.push((resumed, text.len()));
    }
    match seams.is_empty() {
        true => (Cow::Borrowed(source), seams),
        false => (Cow::Owned(text + &source[resumed..]), seams),
    }
}

const LINE_ENDS: [&str; 3] = ["\r\n", "\n", "\r"];

pub fn line_end_at(text: &str, offset: usize) -> Option<&'static str> {
    LINE_ENDS.into_iter().find(|line_end| text[offset..].starts_with(line_end))
}

/// Skips the other tokens unread, as they are nearly all of a large file.
fn comments_and_quotes(text: &str) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let start = offset + memchr2(b'/', b'"', &text.as_bytes()[offset..])?;
        let token = tokens(&text[start..]).next()?;
        offset = start + token.text.len();
        Some((token.kind, start..offset))
    })
}
