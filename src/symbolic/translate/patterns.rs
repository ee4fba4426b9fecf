//! Translates sets of vertices, and the rules of cost functions and monitors.

use super::Translator;
use crate::compile::eval::Evaluated;
use crate::compile::program::{
    Alternative, Argument, CostCode, EdgePattern, MemoryRule, Pattern, Recalled, Rule, Selection,
    Signature,
};
use crate::compile::term::Term;
use crate::diagram::Bdd;
use crate::symbolic::encoding::End;
use crate::symbolic::values::{Integer, Literal, unpack};

/// The bits of the memory after an edge, by their place in it.
pub type NextMemory = Vec<Bdd>;

impl Translator<'_> {
    /// Binds the parameters of a cost function or pair to the values of this rank, and gives those.
    pub fn bind_instance(&mut self, signature: &Signature, mut rank: u64) -> Vec<Literal> {
        let mut arguments = Vec::new();
        for parameter in signature.parameters.iter().rev() {
            let values = parameter.of_type.size().values;
            let argument = Literal::of_rank(&parameter.of_type, rank % values);
            self.locals[parameter.slot] = argument.value(&parameter.of_type);
            arguments.insert(0, argument);
            rank /= values;
        }
        arguments
    }

    /// A guard is not asked where it changes nothing.
    pub fn selection(&mut self, selection: &Selection) -> Evaluated<Bdd> {
        let mut set = Bdd::FALSE;
        for alternative in &selection.included {
            set |= self.in_one_turn(&!&set, |this| this.alternative(alternative))?;
        }
        for alternative in &selection.excluded {
            set -= self.in_one_turn(&set, |this| this.alternative(alternative))?;
        }
        Ok(set)
    }

    fn alternative(&mut self, alternative: &Alternative) -> Evaluated<Bdd> {
        let general = match alternative {
            Alternative::Family(family, _) => return Ok(self.encoding.is_in(*family, End::Source)),
            Alternative::General(general) => general,
        };
        self.recall(&general.recalled);
        let outcome = self.pattern(&general.pattern, End::Source).and_then(|matches| {
            let passes = self.guarded(&matches, general.guard.as_ref())?;
            self.matches.extend([passes.clone(), matches]);
            Ok(passes)
        });
        outcome.map_err(|fault| fault.within(general.span))
    }

    fn guarded(&mut self, matches: &Bdd, guard: Option<&Term>) -> Evaluated<Bdd> {
        match guard.filter(|_| !matches.is_false()) {
            Some(guard) => Ok(matches & self.under(matches, |this| this.truth(guard))?),
            None => Ok(matches.clone()),
        }
    }

    fn recall(&mut self, recalled: &[Recalled]) {
        for Recalled { variable, first_bit } in recalled {
            let variables =
                &self.encoding.memory()[*first_bit..][..variable.of_type.size().bits as usize];
            let bits = self.encoding.literals(variables, End::Source);
            self.bind(std::slice::from_ref(variable), &bits);
        }
    }

    fn has_family(&self, pattern: &Pattern, end: End) -> Bdd {
        pattern.family.map_or(Bdd::TRUE, |family| self.encoding.is_in(family, end))
    }

    fn pattern(&mut self, pattern: &Pattern, end: End) -> Evaluated<Bdd> {
        let mut matches = self.has_family(pattern, end);
        let Some(family) = pattern.family.filter(|_| !pattern.arguments.is_empty()) else {
            return Ok(matches);
        };
        let bits = self.bits_of(family, end);
        let rest = &mut &bits[..];
        for (argument, parameter) in
            pattern.arguments.iter().zip(self.program.arena.parameters(family))
        {
            let value = unpack(rest, &parameter.of_type, &mut Vec::new());
            match argument {
                Argument::Any => {}
                Argument::Bind(variable) => self.locals[variable.slot] = value,
                Argument::Equal { code, .. } => {
                    let wanted = self.under(&matches, |this| this.term(code))?;
                    matches &= value.equals(&wanted, &parameter.of_type, self.diagrams)?;
                }
            }
        }
        Ok(matches)
    }

    /// Nothing is evaluated unless both ends are of the patterns' families.
    fn edge(&mut self, edge: &EdgePattern) -> Evaluated<Bdd> {
        self.recall(&edge.recalled);
        let to_family = self.has_family(&edge.to, End::Target);
        let from = self.under(&to_family, |this| this.pattern(&edge.from, End::Source))?;
        let both = self.under(&from, |this| this.pattern(&edge.to, End::Target))? & from;
        self.guarded(&both, edge.guard.as_ref())
    }

    /// The cost of each edge, and for each rule the edges that it decides.
    pub fn cost(&mut self, cost: &CostCode) -> Evaluated<(Integer, Vec<Bdd>)> {
        let mut open = Bdd::TRUE;
        let mut cases = Vec::new();
        for rule in &cost.rules {
            let (matches, amount) = self
                .in_one_turn(&open, |this| this.cost_rule(rule))
                .map_err(|it| it.within(rule.span()))?;
            cases.push((&open & &matches, amount));
            open -= matches;
        }
        let decided = cases.iter().map(|(edges, _)| edges.clone()).collect();
        cases.push((open, 0.into()));
        cases.retain(|(edges, _)| !edges.is_false());
        Ok((Integer::of_cases(&cases), decided))
    }

    fn cost_rule(&mut self, rule: &Rule) -> Evaluated<(Bdd, Integer)> {
        Ok(match rule {
            Rule::Plain { from, to, cost, .. } => (
                self.encoding.is_in(*from, End::Source) & self.encoding.is_in(*to, End::Target),
                i128::from(*cost).into(),
            ),
            Rule::General(rule) => {
                let matches = self.edge(&rule.edge)?;
                let amount = self.under(&matches, |this| {
                    this.integer(&rule.cost).map(|amount| this.between(&amount, 0, i64::MAX))
                })?;
                (matches, amount)
            }
        })
    }

    /// Gives the edges that the rule matches, and updates `memory` on those of them in `open`.
    pub(super) fn memory_rule(
        &mut self,
        rule: &MemoryRule,
        open: &Bdd,
        memory: &mut NextMemory,
    ) -> Evaluated<Bdd> {
        let matches = self.edge(&rule.edge)?;
        let applies = open & &matches;
        for assignment in &rule.assignments {
            let mut bits = Vec::new();
            let value = self.under(&matches, |this| this.term(&assignment.value))?;
            value.pack(&assignment.declared, &mut bits, self.diagrams)?;
            for (old, new) in memory[assignment.first_bit..].iter_mut().zip(bits) {
                *old = applies.if_else(&new, old);
            }
        }
        Ok(matches)
    }
}
