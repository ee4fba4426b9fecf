//! Labels as binary decision diagrams. Each set of letters is kept once, and known by its index.

use std::cell::Cell;

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use super::Checked;
use super::formula::{self, Algebra};
use super::lexer::{Lexer, Token, broken};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Span;
use crate::intern::Interner;

pub type Label = u32;
type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

const NODE_BYTES: usize = 12;
/// One operation may always take this many steps, whatever `max_states` is.
const FREE_STEPS: u64 = 1 << 18;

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
    Diagram(Bdd),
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
        let (name, span) = (lexer.text(), lexer.span());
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

    pub fn union(&mut self, labels: Vec<Label>) -> Result<Label, Limit> {
        if let Some(&union) = self.unions.get(&labels) {
            return Ok(union);
        }
        let operands = labels.iter().map(|&label| self.get(label).clone()).collect();
        let union = self.keep(self.fold(operands, op_function::or)?)?;
        self.unions.insert(labels, union);
        Ok(union)
    }

    /// The inputs for which some outputs make a letter of `label`. `outputs` are always the same.
    pub fn inputs_of(&mut self, label: Label, outputs: &[BddVariable]) -> Result<Label, Limit> {
        if let Some(&inputs) = self.projections.get(&label) {
            return Ok(inputs);
        }
        // One at a time, because the crate's `exists` has no limit.
        let mut diagram = self.get(label).clone();
        for &output in outputs {
            if diagram.support_set_contains(&output) {
                diagram = self.apply(&diagram, (&diagram, Some(output)), op_function::or)?;
            }
        }
        let inputs = self.keep(diagram)?;
        self.projections.insert(label, inputs);
        Ok(inputs)
    }

    fn keep(&mut self, diagram: Bdd) -> Result<Label, Limit> {
        let (count, size) = (self.diagrams.len(), diagram.size());
        let label = self.diagrams.intern(diagram);
        self.node_count += size * (self.diagrams.len() - count);
        self.budget.admit_bytes(self.node_count * NODE_BYTES, "bytes of decision diagrams")?;
        Ok(label)
    }

    fn diagram(&self, operand: Operand) -> Bdd {
        match operand {
            Operand::Literal(variable, value) => self.variables.mk_literal(variable, value),
            Operand::Diagram(diagram) => diagram,
        }
    }

    /// `right` may come with a variable to negate in it.
    fn apply(
        &self,
        left: &Bdd,
        right: (&Bdd, Option<BddVariable>),
        operator: Operator,
    ) -> Result<Bdd, Limit> {
        let (limit, steps) = (self.budget.max_states().max(FREE_STEPS), Cell::new(0));
        // The crate asks the operator at every step, so an answer of any kind cuts the work short.
        let watched = |left, right| {
            steps.update(|it| it + 1);
            if steps.get() > limit || self.budget.check().is_err() {
                Some(false)
            } else {
                operator(left, right)
            }
        };
        let diagram = Bdd::fused_binary_flip_op((left, None), right, None, watched);
        if steps.get() > limit {
            return Err(Limit::Size { what: "steps for the decision diagram of a label", limit });
        }
        self.budget.check().map(|()| diagram)
    }

    /// Counts a diagram that the formula being read may hold on to.
    fn held(&mut self, diagram: Bdd) -> Checked<Operand> {
        self.held_node_count += diagram.size();
        self.budget.admit_bytes(self.held_node_count * NODE_BYTES, "bytes of decision diagrams")?;
        Ok(Operand::Diagram(diagram))
    }

    /// Joins neighbors in rounds, so that few operations are on large diagrams.
    fn fold(&self, mut diagrams: Vec<Bdd>, operator: Operator) -> Result<Bdd, Limit> {
        while diagrams.len() > 1 {
            let odd_one = (diagrams.len() % 2 == 1).then(|| diagrams.pop()).flatten();
            let join = |[left, right]: &[Bdd; 2]| self.apply(left, (right, None), operator);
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
        Operand::Diagram(diagram) => Operand::Diagram(diagram.into_not()),
    });

    fn all(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        let (mut cube, mut diagrams) = (BddPartialValuation::empty(), Vec::new());
        for operand in operands {
            match operand {
                Operand::Literal(variable, value) if cube.get_value(variable) != Some(!value) => {
                    cube.set_value(variable, value)
                }
                Operand::Literal(..) => return Ok(Operand::Diagram(self.variables.mk_false())),
                Operand::Diagram(diagram) => diagrams.push(diagram),
            }
        }
        diagrams.push(self.variables.mk_conjunctive_clause(&cube));
        self.held(self.fold(diagrams, op_function::and)?)
    }

    fn any(&mut self, operands: Vec<Operand>) -> Checked<Operand> {
        let diagrams = operands.into_iter().map(|operand| self.diagram(operand)).collect();
        self.held(self.fold(diagrams, op_function::or)?)
    }
}
