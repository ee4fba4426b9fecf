//! The formatter. Once a text is known to parse, its tokens and comments alone decide the layout.

mod layout;
mod page;
mod reader;
mod roles;
mod statement;

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{self, Block};
use crate::text::line_end_of;
use page::Page;
use reader::Reader;
use statement::Statement;

const INDENT: usize = 2;

/// The text in the canonical style, or its syntax errors.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let diagnostics = syntax::parse(text).diagnostics;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    let formatted = lay_out(text);
    if formatted != text && !says_the_same(text, &formatted) {
        let error =
            Diagnostic::new(Code::FormatterBug, "formatting would change more than the layout");
        return Err(vec![error.note("this is a bug in costgame, and the file is left as it is")]);
    }
    Ok(formatted)
}

/// The canonical style of a text that is known to parse.
pub fn lay_out(text: &str) -> String {
    let mut page = Page::new(line_end_of(text), text.len());
    let mut reader = Reader::new(text).peekable();
    let mut statement = Statement::default();
    let mut block = None::<Block>;
    let mut is_first = true;
    loop {
        statement.read(&mut reader, block);
        roles::assign(&mut statement, block);
        statement.measure();
        let first = &statement.words[0];
        let inner = if block.is_some() { INDENT } else { 0 };
        let is_last = first.is_end() || first.text == "}";
        if !(block.is_some() && is_first && is_last && !first.gap.ends_line()) {
            page.start_statement(&first.gap, inner, is_first, is_last);
        }
        if first.is_end() {
            return page.finish();
        }
        layout::write(&statement, if is_last { 0 } else { inner }, &mut page);
        is_first = statement.opens.is_some();
        block = statement.opens.or(block).filter(|_| !is_last);
    }
}

/// Whether both have the same tokens and comments in the same order, trailing commas aside.
fn says_the_same(one: &str, other: &str) -> bool {
    let content = |text| {
        Reader::new(text).flat_map(|word| {
            let lines = word.gap.comments.into_iter().flat_map(|it| it.text.split(['\n', '\r']));
            lines.filter(|line| !line.is_empty()).chain([word.text])
        })
    };
    content(one).eq(content(other))
}

#[cfg(test)]
mod tests;
