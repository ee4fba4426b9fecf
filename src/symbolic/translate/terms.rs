//! Translates expressions. `compile/eval` has their meaning, operator by operator.

use super::Translator;
use crate::budget::Limit;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::term::{Binding, Change, Fold, Members, Position, Step, Term, Unary};
use crate::compile::types::Type;
use crate::diagram::Bdd;
use crate::symbolic::tuning::{MOST_CASES, MOST_PIECES};
use crate::symbolic::values::{Integer, Literal, Set, Value, bounds};
use crate::syntax::ast::Operator;

/// The positions that a field or an index can stand for, each with where it does.
type Offsets = Vec<(usize, Bdd)>;

impl<'a> Translator<'a> {
    pub(super) fn integer(&mut self, term: &Term) -> Evaluated<Integer> {
        Ok(self.term(term)?.integer())
    }

    fn terms(&mut self, terms: &[Term]) -> Evaluated<Vec<Value<'a>>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub(super) fn term(&mut self, term: &Term) -> Evaluated<Value<'a>> {
        self.diagrams.spend(2)?;
        match self.operation(term)? {
            // Equal members are not noticed, so each `s + s` doubles the pieces.
            Value::Set(set) if set.piece_count() > MOST_PIECES => {
                Err(Limit::Declined("a set of so many pieces").into())
            }
            value => Ok(value),
        }
    }

    fn operation(&mut self, term: &Term) -> Evaluated<Value<'a>> {
        let heap = &self.program.heap;
        Ok(match term {
            Term::Invalid => {
                self.fail_if(Bdd::TRUE);
                self.nothing()
            }
            Term::Value(word) => Value::constant(heap, *word),
            Term::Local(slot) => self.locals[*slot].clone(),
            Term::LocalField(slot, position) => self.locals[*slot].part(*position),
            Term::Memo(memo) => self.term(&memo.term)?,
            Term::Not(inner) => (!self.truth(inner)?).into(),
            Term::And(operands) => self.all_are(true, operands)?.into(),
            Term::Or(operands) => (!self.all_are(false, operands)?).into(),
            Term::If(branches, otherwise) => self.choose(branches, otherwise)?,
            Term::Unary(operator, inner, span) => {
                Value::Scalar(self.unary(*operator, inner).map_err(|fault| fault.within(*span))?)
            }
            Term::Arithmetic(first, steps) => Value::Scalar(self.arithmetic(first, steps)?),
            Term::SetAlgebra(first, steps, member) => self.set_algebra(first, steps, member)?,
            Term::Compare(operator, sides) => {
                let [left, right] = [self.integer(&sides[0])?, self.integer(&sides[1])?];
                compare(*operator, &left, &right).into()
            }
            Term::CompareCompound(operator, sides, of_type) => {
                self.compare_compound(*operator, sides, of_type)?.into()
            }
            Term::Member(sides, member) => {
                let value = self.term(&sides[0])?;
                let whole = self.term(&sides[1])?;
                let set = whole.set(member);
                // A constant is read anew each time.
                if matches!(whole, Value::Words(..)) {
                    self.diagrams.spend(set.piece_count() as u64)?;
                }
                set.contains(&value, self.diagrams)?.into()
            }
            Term::Range(ends) => {
                let mut set = Set::of(&Type::Int, []);
                set.add_run(Bdd::TRUE, [self.integer(&ends[0])?, self.integer(&ends[1])?]);
                set.into()
            }
            Term::Set(members) => self.listed_set(members, &Type::Int)?,
            Term::SortedSet(members, member) => match &**members {
                Members::Listed(members) => self.listed_set(members, member)?,
                Members::Gathered(comprehension) => self.gathered(comprehension, member)?,
                Members::All if member.size().values > MOST_CASES as u64 => {
                    return Err(Limit::Declined("the set of all values of so large a type").into());
                }
                Members::All => {
                    Set::of(member, Literal::all_of(member).into_iter().map(|it| (it, Bdd::TRUE)))
                        .into()
                }
            },
            Term::Compound(parts) => Value::Parts(self.terms(parts)?.into()),
            Term::Tabulate(tabulation) => {
                let (low, high) = bounds(&tabulation.variable.of_type);
                let element = |index: i128| {
                    self.locals[tabulation.variable.slot] = Value::Scalar(index.into());
                    self.term(&tabulation.element)
                };
                Value::Parts((low..=high).map(element).collect::<Evaluated<_>>()?)
            }
            Term::Part(whole, position) => {
                let whole = self.term(whole)?;
                let offsets = self.offsets(position)?.into_iter();
                Value::of_cases(heap, offsets.map(|(at, case)| (case, whole.part(at))).collect())
            }
            Term::With(whole, changes) => {
                let whole = self.term(whole)?;
                changes.iter().try_fold(whole, |whole, change| self.change(&whole, change))?
            }
            Term::Let(bindings, result) => {
                for Binding { variable, value } in bindings {
                    self.locals[variable.slot] = self.term(value)?;
                }
                self.term(result)?
            }
            Term::Fold(fold, comprehension) => {
                self.fold(*fold, comprehension).map_err(|fault| fault.within(comprehension.span))?
            }
            Term::Least(operands) | Term::Greatest(operands) => {
                let fold = if matches!(term, Term::Least(_)) { Fold::Min } else { Fold::Max };
                let operands = self.terms(operands)?.into_iter().map(|it| (Bdd::TRUE, it));
                Value::Scalar(self.aggregate(fold, operands))
            }
            Term::Call(function, arguments, span) => {
                let mut frame = self.terms(arguments)?;
                frame.resize(function.frame_size, self.nothing());
                let outer = std::mem::replace(&mut self.locals, frame);
                let result = self.term(&function.body);
                self.locals = outer;
                result.map_err(|fault| fault.within(*span))?
            }
            Term::Fit(inner, destination) => self.fitted(inner, &destination.declared)?,
        })
    }

    /// The value, which has to lie in the type.
    pub(super) fn fitted(&mut self, term: &Term, declared: &Type) -> Evaluated<Value<'a>> {
        let value = self.term(term)?;
        self.fail_if(!value.fits(declared, self.diagrams)?);
        let (low, high) = bounds(declared);
        Ok(match declared {
            Type::Range(..) => Value::Scalar(value.integer().narrowed(low, high)),
            _ => value,
        })
    }

    /// The integer, which has to lie between these bounds.
    pub(super) fn between(&mut self, value: &Integer, low: i64, high: i64) -> Integer {
        let [low, high] = [low, high].map(i128::from);
        self.fail_if(!value.is_between(&low.into(), &high.into()));
        value.narrowed(low, high)
    }

    pub(super) fn in_a_word(&mut self, value: &Integer) -> Integer {
        self.between(value, i64::MIN, i64::MAX)
    }

    /// Where all operands have this truth value. The first that has not ends the evaluation.
    fn all_are(&mut self, wanted: bool, operands: &[Term]) -> Evaluated<Bdd> {
        let mut so_far = Bdd::TRUE;
        for operand in operands {
            if !so_far.is_false() {
                so_far &= self.under(&so_far, |this| this.truth(operand))?.iff(&wanted.into());
            }
        }
        Ok(so_far)
    }

    fn choose(&mut self, branches: &[(Term, Term)], otherwise: &Term) -> Evaluated<Value<'a>> {
        let mut cases = Vec::new();
        let mut rest = Bdd::TRUE;
        let branches = branches.iter().map(|(condition, value)| (condition, value));
        for (condition, value) in branches.chain([(&Term::Value(1), otherwise)]) {
            if rest.is_false() {
                break;
            }
            let case = &rest & self.under(&rest, |this| this.truth(condition))?;
            if !case.is_false() {
                rest -= &case;
                cases.push((case.clone(), self.under(&case, |this| this.term(value))?));
            }
        }
        Ok(Value::of_cases(&self.program.heap, cases))
    }

    fn unary(&mut self, operator: Unary, inner: &Term) -> Evaluated<Integer> {
        let exact = match operator {
            Unary::Negate => self.integer(inner)?.negated(),
            Unary::Absolute => {
                let value = self.integer(inner)?;
                value.max(&value.negated()).narrowed(0, i128::MAX)
            }
            Unary::Size => self.set(inner, &Type::Int)?.size(self.diagrams)?,
            Unary::SortedSize => self.term(inner)?.size_of_sorted_set(self.diagrams)?,
            Unary::OfSet(fold) => {
                let set = self.set(inner, &Type::Int)?;
                let members = if fold == Fold::Sum {
                    set.distinct(self.diagrams)?
                } else {
                    set.extremes(self.diagrams)?
                };
                self.aggregate(fold, members.into_iter())
            }
            Unary::OfArray(fold, length) => {
                let array = self.term(inner)?;
                self.diagrams.spend(length.into())?;
                self.aggregate(fold, (0..length as usize).map(|at| (Bdd::TRUE, array.part(at))))
            }
        };
        Ok(self.in_a_word(&exact))
    }

    /// The exact sum, the least or the greatest of the integers that are present.
    pub(super) fn aggregate(
        &mut self,
        fold: Fold,
        members: impl Iterator<Item = (Bdd, Value<'a>)>,
    ) -> Integer {
        let members = Vec::from_iter(members.map(|(is_in, member)| (is_in, member.integer())));
        let bounds = members.iter().map(|(_, member)| member.bounds());
        let neutral = match fold {
            Fold::Min => bounds.map(|(_, high)| high).max(),
            Fold::Max => bounds.map(|(low, _)| low).min(),
            _ => None,
        };
        let join = match fold {
            Fold::Min => Integer::min,
            Fold::Max => Integer::max,
            _ => Integer::plus,
        };
        if fold != Fold::Sum {
            self.fail_if(!Bdd::any(members.iter().map(|(is_in, _)| is_in.clone())));
        }
        let neutral = Integer::from(neutral.unwrap_or(0));
        let present = members.iter().map(|(is_in, it)| Integer::if_else(is_in, it, &neutral));
        present.rev().reduce(|later, member| join(&member, &later)).unwrap_or(neutral)
    }

    fn arithmetic(&mut self, first: &Term, steps: &[Step]) -> Evaluated<Integer> {
        let mut left = self.integer(first)?;
        for Step { operator, operand, span } in steps {
            let right = self.integer(operand)?;
            let exact = match operator {
                Operator::Plus => left.plus(&right),
                Operator::Minus => left.plus(&right.negated()),
                Operator::Times => left.times(&right),
                _ => self.divide(&left, *operator, &right).map_err(|fault| fault.within(*span))?,
            };
            left = self.in_a_word(&exact);
        }
        Ok(left)
    }

    fn divide(
        &mut self,
        left: &Integer,
        operator: Operator,
        right: &Integer,
    ) -> Evaluated<Integer> {
        let is_zero = right.equals(&0.into());
        let by_divisor = right.cases(&!&is_zero, MOST_CASES)?.into_iter().map(|(divisor, case)| {
            let [quotient, remainder] = left.divided(divisor);
            (case, if operator == Operator::Divide { quotient } else { remainder })
        });
        let result = Integer::of_cases(&Vec::from_iter(by_divisor));
        self.fail_if(is_zero);
        Ok(result)
    }

    fn listed_set(&mut self, members: &[Term], member: &Type) -> Evaluated<Value<'a>> {
        let mut set = Set::of(member, []);
        self.terms(members)?.into_iter().for_each(|member| set.add(Bdd::TRUE, member));
        Ok(set.into())
    }

    fn set_algebra(&mut self, first: &Term, steps: &[Step], member: &Type) -> Evaluated<Value<'a>> {
        let mut left = Set::of(member, []);
        left.add_all(&Bdd::TRUE, &*self.set(first, member)?);
        for Step { operator, operand, .. } in steps {
            let right = self.set(operand, member)?;
            match operator {
                Operator::Plus => left.add_all(&Bdd::TRUE, &right),
                _ => {
                    left = left.filtered(*operator == Operator::Intersect, &right, self.diagrams)?
                }
            }
        }
        Ok(left.into())
    }

    fn compare_compound(
        &mut self,
        operator: Operator,
        sides: &[Term; 2],
        of_type: &Type,
    ) -> Evaluated<Bdd> {
        let [left, right] = [self.term(&sides[0])?, self.term(&sides[1])?];
        let is_within = |small: &Value<'a>, large: &Value<'a>| {
            small.set(of_type.member()).is_within(&large.set(of_type.member()), self.diagrams)
        };
        Ok(match operator {
            Operator::Equal => left.equals(&right, of_type, self.diagrams)?,
            Operator::NotEqual => !left.equals(&right, of_type, self.diagrams)?,
            Operator::Less => is_within(&left, &right)? - is_within(&right, &left)?,
            Operator::LessOrEqual => is_within(&left, &right)?,
            Operator::Greater => is_within(&right, &left)? - is_within(&left, &right)?,
            _ => is_within(&right, &left)?,
        })
    }

    fn offsets(&mut self, position: &Position) -> Evaluated<Offsets> {
        let (index, array, span) = match position {
            Position::Field(offset) => return Ok(vec![(*offset, Bdd::TRUE)]),
            Position::Index { index, array, span } => (self.integer(index)?, array, *span),
        };
        let (first, last) = bounds(&array.index);
        let is_in_range = index.is_between(&first.into(), &last.into());
        let cases = index.cases(&is_in_range, MOST_CASES);
        let cases = cases.map_err(|limit| Fault::of_limit(limit, span))?;
        self.fail_if(!is_in_range);
        // After a limit, a case may be out of range.
        self.diagrams.check()?;
        Ok(cases.into_iter().map(|(index, case)| ((index - first) as usize, case)).collect())
    }

    fn change(
        &mut self,
        whole: &Value<'a>,
        Change { path, value }: &Change,
    ) -> Evaluated<Value<'a>> {
        let offsets = path.iter().map(|(position, length)| Ok((self.offsets(position)?, *length)));
        let offsets = offsets.collect::<Evaluated<Vec<_>>>()?;
        let value = self.term(value)?;
        self.changed(whole, &offsets, &value)
    }

    fn changed(
        &self,
        whole: &Value<'a>,
        path: &[(Offsets, usize)],
        value: &Value<'a>,
    ) -> Evaluated<Value<'a>> {
        let Some(((offsets, length), deeper)) = path.split_first() else {
            return Ok(value.clone());
        };
        self.diagrams.spend(*length as u64 / 4)?;
        let mut parts = Vec::from_iter((0..*length).map(|position| whole.part(position)));
        for (at, case) in offsets {
            let new = self.changed(&parts[*at], deeper, value)?;
            let cases = vec![(case.clone(), new), (!case, parts[*at].clone())];
            parts[*at] = Value::of_cases(&self.program.heap, cases);
        }
        Ok(Value::Parts(parts.into()))
    }
}

fn compare(operator: Operator, left: &Integer, right: &Integer) -> Bdd {
    match operator {
        Operator::Equal => left.equals(right),
        Operator::NotEqual => !left.equals(right),
        Operator::Less => left.is_less(right),
        Operator::LessOrEqual => !right.is_less(left),
        Operator::Greater => right.is_less(left),
        _ => !left.is_less(right),
    }
}
