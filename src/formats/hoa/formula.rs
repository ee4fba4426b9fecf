//! Parses formulas of `&`, `|` and parentheses without recursion, since real ones nest deeply.

use std::mem::take;

use super::errors::Checked;
use super::lexer::{Lexer, Token};
use crate::diagnostic::{Code, Diagnostic};

const DEEPEST: usize = 1 << 20;

/// What a formula is made into.
pub trait Algebra {
    type Value;

    /// Takes anything that is not in parentheses.
    fn atom(&mut self, lexer: &mut Lexer<'_>) -> Checked<Self::Value>;
    /// Absent if `!` is not allowed.
    const NEGATION: Option<fn(Self::Value) -> Self::Value>;
    /// These two are given two operands or more.
    fn all(&mut self, operands: Vec<Self::Value>) -> Checked<Self::Value>;
    fn any(&mut self, operands: Vec<Self::Value>) -> Checked<Self::Value>;
}

/// A parenthesis that is still open, or the whole formula.
struct Group<T> {
    is_negated: bool,
    terms: Vec<T>,
    /// Of the term that is being read.
    factors: Vec<T>,
}

impl<T> Group<T> {
    fn new(is_negated: bool) -> Group<T> {
        Group { is_negated, terms: Vec::new(), factors: Vec::new() }
    }
}

pub fn parse<A: Algebra>(lexer: &mut Lexer<'_>, algebra: &mut A) -> Checked<A::Value> {
    let mut group = Group::new(false);
    let mut outer = Vec::new();
    let signed = |value, is_negated| match A::NEGATION {
        Some(negate) if is_negated => negate(value),
        _ => value,
    };
    loop {
        let mut is_negated = false;
        while A::NEGATION.is_some() && lexer.eat(b'!')? {
            is_negated = !is_negated;
        }
        if lexer.eat(b'(')? {
            outer.push(std::mem::replace(&mut group, Group::new(is_negated)));
            if outer.len() > DEEPEST {
                let message = format!("parentheses nest more than {DEEPEST} deep");
                return Err(Diagnostic::new(Code::TooDeep, message).at(lexer.taken(), "here"));
            }
            continue;
        }
        // Each round puts the operand before the next token into the innermost group that goes on.
        let mut value = signed(algebra.atom(lexer)?, is_negated);
        loop {
            if lexer.token == Token::Symbol(b'&') {
                group.factors.push(value);
                break;
            }
            value = join(take(&mut group.factors), value, |it| algebra.all(it))?;
            if lexer.token == Token::Symbol(b'|') {
                group.terms.push(value);
                break;
            }
            value = signed(
                join(take(&mut group.terms), value, |it| algebra.any(it))?,
                group.is_negated,
            );
            let Some(next) = outer.pop() else { return Ok(value) };
            lexer.expect(b')', "`&`, `|` or `)`")?;
            group = next;
        }
        lexer.advance()?;
    }
}

fn join<T>(mut earlier: Vec<T>, last: T, combine: impl FnOnce(Vec<T>) -> Checked<T>) -> Checked<T> {
    if earlier.is_empty() {
        return Ok(last);
    }
    earlier.push(last);
    combine(earlier)
}
