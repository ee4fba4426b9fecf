//! Translates `for`, `if` and `let` clauses.
//!
//! A loop is either unrolled, with a condition for each round, or its value is spelled by variables
//! of its own, a [`Choice`]. One round then stands for all, under the condition that the value is in
//! the domain, and the variables are quantified away afterwards. That is how a move takes 2^60
//! subsets at once. A sum has to see each round, and so is always unrolled.

use super::{Choice, Translator};
use crate::budget::Limit;
use crate::compile::eval::Evaluated;
use crate::compile::term::{Binding, Clause, Comprehension, Domain, Fold, Loop};
use crate::compile::types::Type;
use crate::diagram::Bdd;
use crate::symbolic::encoding::End;
use crate::symbolic::order::Role;
use crate::symbolic::tuning::{MOST_BITS, MOST_BITS_UNROLLED, MOST_MEMBERS_UNROLLED};
use crate::symbolic::values::{Integer, Set, Value, unpack};

/// How the rounds of loops may come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounds {
    /// Every loop is a choice. They are still in [`Translator::choices`] afterwards.
    Chosen,
    /// Long loops are choices.
    Quantified,
    /// Unrolled, in any order.
    Distinct,
    /// Unrolled, in the order of the evaluator.
    Ascending,
}

/// It is given the condition for the round.
pub type Body<'b, 'a> = &'b mut dyn FnMut(&mut Translator<'a>, &Bdd) -> Evaluated<()>;

impl<'a> Translator<'a> {
    pub(super) fn each(
        &mut self,
        clauses: &[Clause],
        rounds: Rounds,
        body: Body<'_, 'a>,
    ) -> Evaluated<()> {
        self.through(clauses, rounds, &Bdd::TRUE, body)
    }

    /// Runs the clauses up to the next `for`, which takes over the rest, or else up to the body. So
    /// the recursion is only as deep as there are `for`s, whose number the language limits.
    fn through(
        &mut self,
        clauses: &[Clause],
        rounds: Rounds,
        so_far: &Bdd,
        body: Body<'_, 'a>,
    ) -> Evaluated<()> {
        let mut so_far = so_far.clone();
        for (position, clause) in clauses.iter().enumerate() {
            if so_far.is_false() {
                break;
            }
            match clause {
                Clause::If(condition) => {
                    so_far &= self.under(&so_far, |this| this.truth(condition))?
                }
                Clause::Let(Binding { variable, value }) => {
                    self.locals[variable.slot] = self.under(&so_far, |this| this.term(value))?
                }
                Clause::For(for_loop) => {
                    return self.run(for_loop, &clauses[position + 1..], rounds, &so_far, body);
                }
            }
        }
        if so_far.is_false() { Ok(()) } else { self.under(&so_far, |this| body(this, &so_far)) }
    }

    fn run(
        &mut self,
        for_loop: &Loop,
        rest: &[Clause],
        rounds: Rounds,
        so_far: &Bdd,
        body: Body<'_, 'a>,
    ) -> Evaluated<()> {
        let outer = self.choices.len();
        let values = self.under(so_far, |this| this.values(for_loop, rounds));
        for (condition, value) in values.map_err(|fault| fault.within(for_loop.span))? {
            self.locals[for_loop.variable.slot] = value;
            self.through(rest, rounds, &(so_far & condition), body)?;
        }
        if rounds != Rounds::Chosen {
            self.choices.truncate(outer);
        }
        Ok(())
    }

    /// The value of each round, with its condition.
    fn values(&mut self, for_loop: &Loop, rounds: Rounds) -> Evaluated<Vec<(Bdd, Value<'a>)>> {
        let kind = &for_loop.variable.of_type;
        let (condition, value) = match &for_loop.domain {
            Domain::Members(set) => {
                let set = self.set(set, kind)?;
                match rounds {
                    Rounds::Chosen => {}
                    Rounds::Quantified if set.extent() > MOST_MEMBERS_UNROLLED => {}
                    Rounds::Quantified | Rounds::Distinct => {
                        return Ok(set.distinct(self.diagrams)?);
                    }
                    Rounds::Ascending => {
                        let members = set.ascending(self.diagrams)?.into_iter();
                        return Ok(members.map(|(it, is_in)| (is_in, it.value(kind))).collect());
                    }
                }
                let (is_valid, value) =
                    self.choice(for_loop, Set::hull(kind, std::slice::from_ref(&set)))?;
                (is_valid & set.contains(&value, self.diagrams)?, value)
            }
            Domain::Subsets(set) => {
                let set = self.set(set, kind.member())?;
                let hull = Type::set_of(Set::hull(kind.member(), std::slice::from_ref(&set)));
                let (_, value) = self.choice(for_loop, hull)?;
                (value.set(kind.member()).is_within(&set, self.diagrams)?, value)
            }
            Domain::Arrays(sets) => {
                let Type::Array(array) = kind else { unreachable!("`arrays` gives arrays") };
                let sets = self.term(sets)?;
                let sets =
                    Vec::from_iter((0..array.length).map(|at| sets.part(at).set(&array.element)));
                let hull = Type::array(array.index.clone(), Set::hull(&array.element, &sets));
                let (is_valid, value) = self.choice(for_loop, hull)?;
                let are_in = (sets.iter().enumerate())
                    .map(|(at, set)| set.contains(&value.part(at), self.diagrams));
                (is_valid & Bdd::all(are_in.collect::<Result<Vec<_>, _>>()?), value)
            }
            Domain::Values => self.choice(for_loop, kind.clone())?,
        };
        let depth = self.choices.len() - 1;
        let is_long = self.choices[depth].variables.len() > MOST_BITS_UNROLLED;
        if rounds == Rounds::Chosen || rounds == Rounds::Quantified && is_long {
            return Ok(vec![(condition, value)]);
        }
        let chosen = self.chosen_since(depth);
        self.choices.pop();
        let cases = value.cases(kind, &condition, self.diagrams)?.into_iter();
        Ok(cases.map(|(literal, case)| (case.exists(&chosen), literal.value(kind))).collect())
    }

    /// Any value of the type, and the condition that its variables spell one.
    fn choice(&mut self, for_loop: &Loop, of_type: Type) -> Result<(Bdd, Value<'a>), Limit> {
        if of_type.size().bits > MOST_BITS {
            return Err(Limit::Declined("a loop whose values take so many bits"));
        }
        let name = [(for_loop.variable.span, &of_type)];
        let role = Role::Choice(self.choices.len());
        let variables = self.encoding.order.borrow_mut().for_values(name, role);
        let bits = self.encoding.literals(&variables, End::Source);
        let mut validity = Vec::new();
        let value = unpack(&mut &bits[..], &of_type, &mut validity);
        self.choices.push(Choice { of_type, variables });
        Ok((Bdd::all(validity), value))
    }

    /// The variables of all but the outermost so many choices, as a set.
    pub(super) fn chosen_since(&self, outer: usize) -> Bdd {
        let variables = self.choices[outer..].iter().flat_map(|choice| &choice.variables);
        self.diagrams.set_of(variables.copied())
    }

    fn elements(
        &mut self,
        comprehension: &Comprehension,
        rounds: Rounds,
    ) -> Evaluated<Vec<(Bdd, Value<'a>)>> {
        let mut elements = Vec::new();
        self.each(&comprehension.clauses, rounds, &mut |this, condition| {
            this.term(&comprehension.element).map(|it| elements.push((condition.clone(), it)))
        })?;
        Ok(elements)
    }

    pub(super) fn gathered(
        &mut self,
        comprehension: &Comprehension,
        member: &Type,
    ) -> Evaluated<Value<'a>> {
        let mut set = Set::of(member, []);
        let elements = self.elements(comprehension, Rounds::Distinct)?;
        elements.into_iter().for_each(|(is_in, element)| set.add(is_in, element));
        Ok(set.into())
    }

    pub(super) fn fold(
        &mut self,
        fold: Fold,
        comprehension: &Comprehension,
    ) -> Evaluated<Value<'a>> {
        Ok(match fold {
            Fold::Set => self.gathered(comprehension, &Type::Int)?,
            Fold::Any => self.any_is(true, comprehension)?.into(),
            Fold::All => (!self.any_is(false, comprehension)?).into(),
            Fold::Sum => Value::Scalar(self.sum(comprehension)?),
            Fold::Min | Fold::Max => {
                let elements = self.elements(comprehension, Rounds::Distinct)?;
                Value::Scalar(self.aggregate(fold, elements.into_iter()))
            }
        })
    }

    /// The evaluator stops at the first element that decides. That changes no value, so the order of
    /// the rounds matters only if one of them can fail.
    fn any_is(&mut self, decisive: bool, comprehension: &Comprehension) -> Evaluated<Bdd> {
        let Comprehension { element, clauses, .. } = comprehension;
        let earlier_faults = self.faults.len();
        let outer = self.choices.len();
        let mut ways = Vec::new();
        self.each(clauses, Rounds::Quantified, &mut |this, condition| {
            let decides = this.truth(element)?.iff(&decisive.into());
            ways.push(condition.and_exists(&decides, &this.chosen_since(outer)));
            Ok(())
        })?;
        if self.faults.len() > earlier_faults {
            self.faults.truncate(earlier_faults);
            let is_undecided = self.guards.len();
            self.under(&Bdd::TRUE, |this| {
                this.each(clauses, Rounds::Ascending, &mut |this, condition| {
                    let decides = this.truth(element)?.iff(&decisive.into());
                    this.guards[is_undecided] -= condition & decides;
                    Ok(())
                })
            })?;
        }
        Ok(Bdd::any(ways))
    }

    /// The evaluator checks each partial sum, so the order matters only if one can overflow.
    fn sum(&mut self, comprehension: &Comprehension) -> Evaluated<Integer> {
        let elements = self.elements(comprehension, Rounds::Distinct)?;
        let bounds = elements.iter().map(|(_, element)| element.integer().bounds());
        if bounds.map(|(low, high)| high.max(-low)).sum::<i128>() <= i64::MAX.into() {
            return Ok(self.aggregate(Fold::Sum, elements.into_iter()));
        }
        let zero = Integer::from(0);
        let elements = self.elements(comprehension, Rounds::Ascending)?.into_iter();
        Ok(elements.fold(zero.clone(), |sum, (is_in, element)| {
            self.in_a_word(&sum.plus(&Integer::if_else(&is_in, &element.integer(), &zero)))
        }))
    }
}
