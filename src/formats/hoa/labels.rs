//! Labels as binary decision diagrams. Each set of letters is kept once, and known by its index.

use rustc_hash::FxHashMap;

use super::errors::{Checked, broken};
use super::formula::{self, Algebra};
use super::lexer::{Lexer, Token};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Span;
use crate::diagram::Bdd;
use crate::intern::Interner;
use crate::model::automaton::Propositions;

pub type Label = u32;

pub struct Labels<'a> {
    pub propositions: Propositions,
    diagrams: Interner<Bdd>,
    /// Generated files repeat a few labels many times.
    by_text: FxHashMap<&'a str, Label>,
    aliases: FxHashMap<&'a str, (Label, Span)>,
    unions: FxHashMap<Vec<Label>, Label>,
    projections: FxHashMap<Label, Label>,
}

pub enum Operand {
    Literal(usize, bool),
    Diagram(Bdd),
}

impl<'a> Labels<'a> {
    pub fn new(proposition_count: usize, budget: &Budget) -> Labels<'a> {
        Labels {
            propositions: Propositions::new(proposition_count, budget),
            diagrams: Interner::default(),
            by_text: FxHashMap::default(),
            aliases: FxHashMap::default(),
            unions: FxHashMap::default(),
            projections: FxHashMap::default(),
        }
    }

    pub fn get(&self, label: Label) -> &Bdd {
        &self.diagrams[label]
    }

    pub fn into_diagrams(self) -> Vec<Bdd> {
        // They outlive the run, and must not keep its timer waiting.
        self.propositions.resume(&Budget::default());
        self.diagrams.into_values()
    }

    /// Takes `@name FORMULA`.
    pub fn read_alias(&mut self, lexer: &mut Lexer<'a>) -> Checked {
        if lexer.token != Token::Alias {
            return Err(lexer.unexpected("a name like `@a`"));
        }
        let name = lexer.text();
        let span = lexer.span();
        lexer.advance()?;
        let label = self.read_formula(lexer)?;
        match self.aliases.insert(name, (label, span)) {
            None => Ok(()),
            Some((_, first)) => Err(broken(format!("the alias `{name}` is defined twice"))
                .at(span, "defined again here")
                .see(first, "first defined here")),
        }
    }

    /// Takes `[FORMULA]`, if that comes next.
    pub fn read_label(&mut self, lexer: &mut Lexer<'a>) -> Checked<Option<Label>> {
        if lexer.token != Token::Symbol(b'[') {
            return Ok(None);
        }
        let text = lexer.bracketed();
        if let Some((text, &label)) = text.and_then(|text| self.by_text.get_key_value(text)) {
            return lexer.skip(text).map(|()| Some(label));
        }
        lexer.advance()?;
        let label = self.read_formula(lexer)?;
        lexer.expect(b']', "`&`, `|` or `]`")?;
        self.by_text.extend(text.map(|text| (text, label)));
        Ok(Some(label))
    }

    fn read_formula(&mut self, lexer: &mut Lexer<'_>) -> Checked<Label> {
        let operand = formula::parse(lexer, self)?;
        Ok(self.keep(self.diagram(operand))?)
    }

    /// The one letter in which each proposition has the value of its bit in `bits`.
    pub fn letter(&mut self, bits: usize) -> Result<Label, Limit> {
        let literal = |proposition| (proposition, bits >> proposition & 1 == 1);
        self.keep(self.propositions.cube((0..self.propositions.variables.len()).map(literal)))
    }

    /// `labels` ascend.
    pub fn union(&mut self, mut labels: Vec<Label>) -> Result<Label, Limit> {
        labels.dedup();
        if let Some(&union) = self.unions.get(&labels) {
            return Ok(union);
        }
        let union = self.keep(Bdd::any(labels.iter().map(|&label| self.get(label).clone())))?;
        self.unions.insert(labels, union);
        Ok(union)
    }

    /// The inputs for which some outputs make a letter of `label`. `outputs` are always the same.
    pub fn inputs_of(&mut self, label: Label, outputs: &Bdd) -> Result<Label, Limit> {
        if let Some(&inputs) = self.projections.get(&label) {
            return Ok(inputs);
        }
        let inputs = self.keep(self.get(label).exists(outputs))?;
        self.projections.insert(label, inputs);
        Ok(inputs)
    }

    /// Every label comes from here, so none is the result of an operation that met a limit.
    fn keep(&mut self, diagram: Bdd) -> Result<Label, Limit> {
        self.propositions.diagrams.check().map(|()| self.diagrams.intern(diagram))
    }

    fn diagram(&self, operand: Operand) -> Bdd {
        match operand {
            Operand::Literal(proposition, value) => self.propositions.cube([(proposition, value)]),
            Operand::Diagram(diagram) => diagram,
        }
    }

    /// Ends a long formula as soon as it meets a limit.
    fn checked(&self, diagram: Bdd) -> Checked<Operand> {
        self.propositions.diagrams.check()?;
        Ok(Operand::Diagram(diagram))
    }
}

impl Algebra for Labels<'_> {
    type Value = Operand;

    fn atom(&mut self, lexer: &mut Lexer<'_>) -> Checked<Operand> {
        let diagram = match (lexer.token, lexer.text()) {
            (Token::Number(_), _) => {
                let count = self.propositions.variables.len() as u32;
                return Ok(Operand::Literal(
                    lexer.index("proposition", "AP:", count)? as usize,
                    true,
                ));
            }
            (Token::Word, "t") => Bdd::TRUE,
            (Token::Word, "f") => Bdd::FALSE,
            (Token::Alias, name) => {
                let unknown = || {
                    broken(format!("there is no alias `{name}`"))
                        .at(lexer.span(), "no `Alias:` line above defines this")
                };
                self.get(self.aliases.get(name).ok_or_else(unknown)?.0).clone()
            }
            _ => return Err(lexer.unexpected("the number of a proposition, an alias, `t` or `f`")),
        };
        lexer.advance().and_then(|()| self.checked(diagram))
    }

    const NEGATION: Option<fn(Operand) -> Operand> = Some(|operand| match operand {
        Operand::Literal(proposition, value) => Operand::Literal(proposition, !value),
        Operand::Diagram(diagram) => Operand::Diagram(!diagram),
    });

    fn all(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        let mut literals = Vec::with_capacity(operands.len());
        let mut diagrams = Vec::new();
        for operand in operands {
            match operand {
                Operand::Literal(proposition, value) => literals.push((proposition, value)),
                Operand::Diagram(diagram) => diagrams.push(diagram),
            }
        }
        literals.sort_unstable();
        literals.dedup();
        if literals.array_windows().any(|[one, next]| one.0 == next.0) {
            return Ok(Operand::Diagram(Bdd::FALSE));
        }
        diagrams.push(self.propositions.cube(literals));
        self.checked(Bdd::all(diagrams))
    }

    fn any(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        self.checked(Bdd::any(operands.into_iter().map(|operand| self.diagram(operand))))
    }
}
