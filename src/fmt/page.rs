//! The output: lines, indentation, and the places of comments.

use super::reader::{Comment, Gap, Placement, width_of};

/// The least distance between code and the comment after it.
const COMMENT_DISTANCE: usize = 2;
/// The comment of a longer line does not push those of its neighbors to the right.
const WIDEST_ALIGNED_CODE: usize = 72;

pub struct Page {
    text: String,
    line_end: &'static str,
    line: usize,
    column: usize,
    /// The indentation of the current line, which is written with its first text.
    indent: Option<usize>,
    trailing: Vec<TrailingComment>,
}

/// A comment that is still to be moved right, into a column with those on adjacent lines.
struct TrailingComment {
    offset: usize,
    line: usize,
    column: usize,
}

impl Page {
    pub fn new(line_end: &'static str, capacity: usize) -> Page {
        let text = String::with_capacity(capacity);
        Page { text, line_end, line: 0, column: 0, indent: Some(0), trailing: Vec::new() }
    }

    pub fn column(&self) -> usize {
        self.indent.unwrap_or(self.column)
    }

    pub fn write(&mut self, text: &str) {
        if let Some(indent) = self.indent.take() {
            self.pad(indent);
        }
        if let Some(last_end) = text.rfind(['\n', '\r']) {
            self.text.push_str(&text.replace("\r\n", "\n").replace(['\n', '\r'], self.line_end));
            self.line += 1;
            self.column = width_of(&text[last_end + 1..]);
        } else {
            self.text.push_str(text);
            self.column += width_of(text);
        }
    }

    /// Ends the line with the comments of `gap`, and begins one at `indent`.
    pub fn break_line(&mut self, gap: &Gap<'_>, comment_indent: usize, indent: usize) {
        self.write_comments(gap, comment_indent, false);
        self.new_line(indent, false);
    }

    /// Like [`Page::break_line`], between two of a list or block, where blank lines are kept.
    pub fn break_between(&mut self, gap: &Gap<'_>, indent: usize) {
        self.write_comments(gap, indent, true);
        self.new_line(indent, gap.has_blank_line);
    }

    /// No blank line is kept at either end of a block. `is_last` marks its closing brace.
    pub fn start_statement(&mut self, gap: &Gap<'_>, indent: usize, is_first: bool, is_last: bool) {
        self.write_comments(gap, indent, !is_first);
        let follows_something = !is_first || gap.at(Placement::OwnLine).next().is_some();
        let is_blank = gap.has_blank_line && follows_something && !is_last;
        self.new_line(if is_last { 0 } else { indent }, is_blank);
    }

    fn write_comments(&mut self, gap: &Gap<'_>, indent: usize, mut keeps_blank_line: bool) {
        for (position, comment) in gap.at(Placement::Trailing).enumerate() {
            self.write_beside(comment, position == 0);
        }
        for comment in gap.at(Placement::OwnLine) {
            if comment.line_ends == 0 {
                self.write_beside(comment, false);
            } else {
                let is_blank = keeps_blank_line && comment.line_ends > 1;
                self.new_line(comment.result_column.unwrap_or(indent), is_blank);
                self.write(comment.text);
            }
            keeps_blank_line = true;
        }
    }

    fn write_beside(&mut self, comment: &Comment<'_>, follows_code: bool) {
        let line = self.line;
        let column = self.column;
        match comment.result_column {
            Some(wanted) => self.pad(wanted.saturating_sub(column).max(COMMENT_DISTANCE)),
            None if follows_code => self.pad(COMMENT_DISTANCE),
            None => self.pad(1),
        }
        // Moving a comment would move a result that follows it, so only `//` comments align.
        let aligns = follows_code && comment.text.starts_with("//");
        if aligns && comment.result_column.is_none() && column <= WIDEST_ALIGNED_CODE {
            self.trailing.push(TrailingComment { offset: self.text.len(), line, column });
        }
        self.write(comment.text);
    }

    fn new_line(&mut self, indent: usize, is_after_blank_line: bool) {
        if self.indent.replace(indent).is_none() {
            let count = 1 + usize::from(is_after_blank_line);
            self.text.extend(std::iter::repeat_n(self.line_end, count));
            self.column = 0;
            self.line += count;
        }
    }

    fn pad(&mut self, width: usize) {
        self.text.extend(std::iter::repeat_n(' ', width));
        self.column += width;
    }

    pub fn finish(self) -> String {
        let mut aligned = String::with_capacity(self.text.len());
        let mut copied = 0;
        for run in self.trailing.chunk_by(|one, next| next.line == one.line + 1) {
            let widest = run.iter().map(|comment| comment.column).max().unwrap_or(0);
            for comment in run {
                aligned.push_str(&self.text[copied..comment.offset]);
                aligned.extend(std::iter::repeat_n(' ', widest - comment.column));
                copied = comment.offset;
            }
        }
        aligned + &self.text[copied..]
    }
}
