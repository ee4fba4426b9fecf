//! Labels as binary decision diagrams. Each set of letters is kept once, and known by its index.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet};
use rustc_hash::FxHashMap;

use super::errors::{Checked, broken};
use super::formula::{self, Algebra};
use super::lexer::{Lexer, Token};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Span;
use crate::intern::Interner;
use crate::model::automaton::{Limited, NODE_BYTES};

pub type Label = u32;
type Operator<'a> = fn(Limited<'a>, &Bdd, &Bdd) -> Result<Bdd, Limit>;

pub struct Labels<'a> {
    pub variables: BddVariableSet,
    budget: &'a Budget,
    diagrams: Interner<Bdd>,
    node_count: usize,
    held_node_count: usize,
    /// Generated files repeat a few labels many times.
    by_text: FxHashMap<&'a str, Label>,
    aliases: FxHashMap<&'a str, (Label, Span)>,
    unions: FxHashMap<Vec<Label>, Label>,
    projections: FxHashMap<Label, Label>,
}

pub enum Operand {
    Literal(BddVariable, bool),
    /// With its sign, so that a `!` takes no time.
    Diagram(Bdd, bool),
}

impl<'a> Labels<'a> {
    pub fn new(proposition_count: u16, budget: &'a Budget) -> Labels<'a> {
        Labels {
            variables: BddVariableSet::new_anonymous(proposition_count),
            budget,
            diagrams: Interner::default(),
            node_count: 0,
            held_node_count: 0,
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
        self.held_node_count = 0;
        let operand = formula::parse(lexer, self)?;
        Ok(self.keep(self.diagram(operand))?)
    }

    /// The one letter in which each proposition has the value of its bit in `bits`.
    pub fn letter(&mut self, bits: usize) -> Result<Label, Limit> {
        let value = |variable: BddVariable| (variable, bits >> variable.to_index() & 1 == 1);
        let letter = BddPartialValuation::from_values_iter(
            self.variables.variables().into_iter().map(value),
        );
        self.keep(self.variables.mk_conjunctive_clause(&letter))
    }

    /// `labels` ascend.
    pub fn union(&mut self, mut labels: Vec<Label>) -> Result<Label, Limit> {
        labels.dedup();
        if let Some(&union) = self.unions.get(&labels) {
            return Ok(union);
        }
        let operands = labels.iter().map(|&label| self.get(label).clone()).collect();
        let union = self.keep(self.fold(operands, Limited::or)?)?;
        self.unions.insert(labels, union);
        Ok(union)
    }

    /// The inputs for which some outputs make a letter of `label`. `outputs` are always the same.
    pub fn inputs_of(&mut self, label: Label, outputs: &[BddVariable]) -> Result<Label, Limit> {
        if let Some(&inputs) = self.projections.get(&label) {
            return Ok(inputs);
        }
        let inputs = self.keep(Limited(self.budget).exists(self.get(label), outputs)?)?;
        self.projections.insert(label, inputs);
        Ok(inputs)
    }

    fn keep(&mut self, diagram: Bdd) -> Result<Label, Limit> {
        let count = self.diagrams.len();
        let size = diagram.size();
        let label = self.diagrams.intern(diagram);
        self.node_count += size * (self.diagrams.len() - count);
        self.budget.admit_bytes(self.node_count * NODE_BYTES, "bytes of decision diagrams")?;
        Ok(label)
    }

    fn diagram(&self, operand: Operand) -> Bdd {
        match operand {
            Operand::Literal(variable, value) => self.variables.mk_literal(variable, value),
            Operand::Diagram(diagram, true) => diagram,
            Operand::Diagram(diagram, false) => diagram.into_not(),
        }
    }

    /// Counts a diagram that the formula being read may hold on to.
    fn held(&mut self, diagram: Bdd) -> Checked<Operand> {
        self.held_node_count += diagram.size();
        self.budget.admit_bytes(self.held_node_count * NODE_BYTES, "bytes of decision diagrams")?;
        Ok(Operand::Diagram(diagram, true))
    }

    /// Joins neighbors in rounds, so that few operations are on large diagrams.
    fn fold(&self, mut diagrams: Vec<Bdd>, operator: Operator<'a>) -> Result<Bdd, Limit> {
        while diagrams.len() > 1 {
            let odd_one = (diagrams.len() % 2 == 1).then(|| diagrams.pop()).flatten();
            let mut bytes = 0;
            let join = |[left, right]: &[Bdd; 2]| {
                let joined = operator(Limited(self.budget), left, right)?;
                bytes += joined.size() * NODE_BYTES;
                self.budget.admit_bytes(bytes, "bytes of decision diagrams").map(|()| joined)
            };
            diagrams = diagrams.as_chunks().0.iter().map(join).collect::<Result<_, _>>()?;
            diagrams.extend(odd_one);
        }
        Ok(diagrams.remove(0))
    }
}

impl Algebra for Labels<'_> {
    type Value = Operand;

    fn atom(&mut self, lexer: &mut Lexer<'_>) -> Checked<Operand> {
        let diagram = match (lexer.token, lexer.text()) {
            (Token::Number(_), _) => {
                let index = lexer.index("proposition", "AP:", self.variables.num_vars().into())?;
                return Ok(Operand::Literal(BddVariable::from_index(index as usize), true));
            }
            (Token::Word, "t") => self.variables.mk_true(),
            (Token::Word, "f") => self.variables.mk_false(),
            (Token::Alias, name) => {
                let unknown = || {
                    broken(format!("there is no alias `{name}`"))
                        .at(lexer.span(), "no `Alias:` line above defines this")
                };
                self.get(self.aliases.get(name).ok_or_else(unknown)?.0).clone()
            }
            _ => return Err(lexer.unexpected("the number of a proposition, an alias, `t` or `f`")),
        };
        lexer.advance().and_then(|()| self.held(diagram))
    }

    const NEGATION: Option<fn(Operand) -> Operand> = Some(|operand| match operand {
        Operand::Literal(variable, value) => Operand::Literal(variable, !value),
        Operand::Diagram(diagram, sign) => Operand::Diagram(diagram, !sign),
    });

    fn all(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        let mut cube = BddPartialValuation::empty();
        let mut diagrams = Vec::new();
        for operand in operands {
            match operand {
                Operand::Literal(variable, value) if cube.get_value(variable) != Some(!value) => {
                    cube.set_value(variable, value)
                }
                Operand::Literal(..) => {
                    return Ok(Operand::Diagram(self.variables.mk_false(), true));
                }
                Operand::Diagram(..) => diagrams.push(self.diagram(operand)),
            }
        }
        diagrams.push(self.variables.mk_conjunctive_clause(&cube));
        self.held(self.fold(diagrams, Limited::and)?)
    }

    fn any(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        let diagrams = operands.into_iter().map(|operand| self.diagram(operand)).collect();
        self.held(self.fold(diagrams, Limited::or)?)
    }
}
