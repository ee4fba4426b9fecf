//! What may surround the one automaton of a file: a verdict before it, and on either side automata
//! that their writer aborted.

use super::errors::{Checked, broken, questionable};
use super::lexer::{Lexer, Token};
use crate::diagnostic::{Diagnostic, Span};

/// Moves from the beginning of the file to that of the automaton.
pub fn enter(lexer: &mut Lexer<'_>, warnings: &mut Vec<Diagnostic>) -> Checked {
    if lexer.text() == "UNREALIZABLE" {
        let warning = questionable("the verdict `UNREALIZABLE` is ignored")
            .at(lexer.span(), "what follows is read as a specification")
            .note("after this verdict, a synthesis tool prints a strategy of the environment");
        warnings.push(warning);
    }
    if matches!(lexer.text(), "REALIZABLE" | "UNREALIZABLE") {
        lexer.advance()?;
    }
    // If all are aborted, the reader is to meet the last `--ABORT--` and report that.
    let aborts = skip_aborted(lexer, |after| after.token != Token::EndOfFile)?;
    warnings.extend(discarded(aborts));
    Ok(())
}

/// Takes all that follows `--END--`.
pub fn leave(lexer: &mut Lexer<'_>, warnings: &mut Vec<Diagnostic>) -> Checked {
    if lexer.text() == "HOA:" || lexer.token == Token::Abort {
        warnings.extend(discarded(skip_aborted(lexer, |_| true)?));
    }
    match lexer.text() {
        "" => Ok(()),
        "HOA:" => Err(broken("the file holds several automata")
            .at(lexer.span(), "the second begins here")
            .help("Spot's `autfilt --nth=1 FILE` picks the first")),
        _ => Err(lexer.unexpected("nothing after `--END--`")),
    }
}

/// Moves past the last `--ABORT--` before the next `--END--` after which reading `may_resume`.
/// Gives how many it has passed, and the place of the first.
fn skip_aborted(
    lexer: &mut Lexer<'_>,
    may_resume: impl Fn(&Lexer<'_>) -> bool,
) -> Checked<Option<(usize, Span)>> {
    let Some(last_abort) = lexer.last_possible_abort() else { return Ok(None) };
    let mut scout = lexer.clone();
    let mut aborts = None;
    while scout.span().range().start <= last_abort && scout.token != Token::End {
        let is_abort = scout.token == Token::Abort;
        scout.advance()?;
        if is_abort && may_resume(&scout) {
            aborts.get_or_insert((0, scout.taken())).0 += 1;
            *lexer = scout.clone();
        }
    }
    Ok(aborts)
}

fn discarded(aborts: Option<(usize, Span)>) -> Option<Diagnostic> {
    let (count, first) = aborts?;
    let message = match count {
        1 => "an aborted automaton is discarded".to_owned(),
        _ => format!("{count} aborted automata are discarded"),
    };
    Some(questionable(message).at(first, "the program that wrote it gave up here"))
}
