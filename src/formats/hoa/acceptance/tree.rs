//! An acceptance formula as it is written, but without the constants within it.

use crate::diagnostic::Span;
use crate::formats::hoa::errors::Checked;
use crate::formats::hoa::formula::{self, Algebra};
use crate::formats::hoa::lexer::{Lexer, Token};

/// The transitions with a mark, or those without it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Set {
    pub mark: u32,
    pub is_complement: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Junction {
    All,
    Any,
}

impl Junction {
    pub fn dual(self) -> Junction {
        if self == Junction::All { Junction::Any } else { Junction::All }
    }
}

#[derive(PartialEq, Eq)]
pub enum Node {
    /// Only ever the whole formula.
    Constant(bool),
    /// With the junction under which the sets of such atoms unite: `Any` for `Inf`, `All` for `Fin`.
    Atom(Junction, Set),
    Join(Junction, Vec<usize>),
}

pub struct Tree {
    /// Each after its operands.
    pub nodes: Vec<Node>,
    pub root: usize,
    pub span: Span,
    pub mark_count: u32,
}

impl Tree {
    /// Takes the formula of an `Acceptance:` line that declares `mark_count` sets.
    pub fn read(lexer: &mut Lexer<'_>, mark_count: u32) -> Checked<Tree> {
        let mut tree = Tree { nodes: Vec::new(), root: 0, span: lexer.span(), mark_count };
        tree.root = formula::parse(lexer, &mut tree)?;
        tree.span = tree.span.to(lexer.taken());
        Ok(tree)
    }

    /// That of each atom, in the order of the text.
    pub fn sets(&self) -> impl Iterator<Item = Set> {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Atom(_, set) => Some(set),
            _ => None,
        })
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn join(&mut self, junction: Junction, mut operands: Vec<usize>) -> usize {
        let deciding = junction == Junction::Any;
        let constant = |&node: &usize| match self.nodes[node] {
            Node::Constant(value) => Some(value),
            _ => None,
        };
        if let Some(&node) = operands.iter().find(|node| constant(node) == Some(deciding)) {
            return node;
        }
        operands.retain(|node| constant(node).is_none());
        match operands[..] {
            [] => self.add(Node::Constant(!deciding)),
            [only] => only,
            _ => self.add(Node::Join(junction, operands)),
        }
    }
}

impl Algebra for Tree {
    type Value = usize;

    fn atom(&mut self, lexer: &mut Lexer<'_>) -> Checked<usize> {
        let junction = match (lexer.token, lexer.text()) {
            (Token::Word, "Inf") => Junction::Any,
            (Token::Word, "Fin") => Junction::All,
            (Token::Word, word @ ("t" | "f")) => {
                return lexer.advance().map(|()| self.add(Node::Constant(word == "t")));
            }
            _ => return Err(lexer.unexpected("`Inf`, `Fin`, `t` or `f`")),
        };
        lexer.advance()?;
        lexer.expect(b'(', "`(`")?;
        let is_complement = lexer.eat(b'!')?;
        let mark = lexer.index("mark", "Acceptance:", self.mark_count)?;
        lexer.expect(b')', "`)`")?;
        Ok(self.add(Node::Atom(junction, Set { mark, is_complement })))
    }

    const NEGATION: Option<fn(usize) -> usize> = None;

    fn all(&mut self, operands: Vec<usize>) -> Checked<usize> {
        Ok(self.join(Junction::All, operands))
    }

    fn any(&mut self, operands: Vec<usize>) -> Checked<usize> {
        Ok(self.join(Junction::Any, operands))
    }
}
