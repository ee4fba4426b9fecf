//! The values of the language, where they depend on the variables of diagrams.
//!
//! | Value | Is |
//! |---|---|
//! | A scalar | An [`Integer`], with 0 and 1 for truth values |
//! | A record or an array | A value for each part |
//! | A set | Its possible members, each with the condition for that (`sets`) |
//! | A constant, or a choice among constants | The evaluator's words for them |
//!
//! A term does not tell the type of a constant, and a constant table can be large. So a constant
//! stays a word until an operation says how to read it.

mod integer;
mod packing;
mod sets;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use integer::{Integer, width};
pub use packing::{by_significance, unpack};

use super::tuning::MOST_CASES;
use crate::budget::Limit;
use crate::compile::eval::{Heap, Value as Word};
use crate::compile::types::Type;
use crate::diagram::{Bdd, Diagrams};

#[derive(Clone)]
pub enum Value<'a> {
    /// No two conditions hold together. Where none does, evaluation has failed.
    Words(&'a Heap, Vec<(Bdd, Word)>),
    Scalar(Integer),
    Parts(Rc<[Value<'a>]>),
    Set(Rc<Set<'a>>),
}

/// The union of three kinds of members, which may overlap.
#[derive(Clone)]
pub struct Set<'a> {
    member: Type,
    known: BTreeMap<Literal, Bdd>,
    computed: Vec<(Bdd, Value<'a>)>,
    runs: Vec<Run<'a>>,
}

/// Consecutive integers, of which there may be far too many to list.
#[derive(Clone)]
struct Run<'a> {
    condition: Bdd,
    ends: [Integer; 2],
    /// A member has to be in each of these sets, or not in it.
    filters: Vec<(bool, Rc<Set<'a>>)>,
}

/// A member of a set that depends on no variable. Literals ascend as the language's values do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Literal {
    Scalar(i128),
    Parts(Vec<Literal>),
    /// Its members descend.
    Set(Vec<Literal>),
}

/// The parts of one case, each with what it adds to the value.
type Refinement = Vec<(Option<Literal>, Bdd)>;

/// The types of the parts of a record or an array.
pub fn part_types(whole: &Type) -> Vec<&Type> {
    match whole {
        Type::Record(record) => record.fields.iter().map(|field| &field.declared).collect(),
        Type::Array(array) => vec![&array.element; array.length],
        _ => Vec::new(),
    }
}

pub fn bounds(scalar: &Type) -> (i128, i128) {
    let (low, high) = scalar.bounds();
    (low.into(), high.into())
}

impl Literal {
    pub fn of_rank(of_type: &Type, rank: u64) -> Literal {
        let heap = &mut Heap::default();
        let word = heap.value_at(of_type, rank);
        Value::constant(heap, word).literal(of_type).expect("its sets are small")
    }

    /// Ascending, which is by rank.
    pub fn all_of(of_type: &Type) -> Vec<Literal> {
        (0..of_type.size().values).map(|rank| Literal::of_rank(of_type, rank)).collect()
    }

    pub fn value<'a>(&self, of_type: &Type) -> Value<'a> {
        match self {
            Literal::Scalar(value) => Value::Scalar((*value).into()),
            Literal::Parts(parts) => Value::Parts(
                parts.iter().zip(part_types(of_type)).map(|(part, it)| part.value(it)).collect(),
            ),
            Literal::Set(members) => {
                Set::of(of_type.member(), members.iter().map(|it| (it.clone(), Bdd::TRUE))).into()
            }
        }
    }
}

impl From<Bdd> for Value<'_> {
    fn from(truth: Bdd) -> Self {
        Value::Scalar(truth.into())
    }
}

impl<'a> From<Set<'a>> for Value<'a> {
    fn from(set: Set<'a>) -> Self {
        Value::Set(Rc::new(set))
    }
}

impl<'a> Value<'a> {
    pub fn constant(heap: &'a Heap, word: Word) -> Value<'a> {
        Value::Words(heap, vec![(Bdd::TRUE, word)])
    }

    fn words(heap: &'a Heap, cases: impl Iterator<Item = (Bdd, Word)>) -> Value<'a> {
        let mut by_word = BTreeMap::<Word, Vec<Bdd>>::new();
        cases.for_each(|(case, word)| by_word.entry(word).or_default().push(case));
        let joined = by_word.into_iter().map(|(word, cases)| (Bdd::any(cases), word));
        Value::Words(heap, joined.filter(|(case, _)| !case.is_false()).collect())
    }

    pub fn integer(&self) -> Integer {
        match self {
            Value::Scalar(integer) => integer.clone(),
            Value::Words(_, cases) => Integer::of_cases(&Vec::from_iter(
                cases.iter().map(|(case, word)| (case.clone(), i128::from(*word).into())),
            )),
            Value::Parts(_) | Value::Set(_) => unreachable!("the checker has found a scalar"),
        }
    }

    pub fn truth(&self) -> Bdd {
        self.integer().bits_from(0, 1).remove(0)
    }

    pub fn part(&self, position: usize) -> Value<'a> {
        match self {
            Value::Parts(parts) => parts[position].clone(),
            Value::Words(heap, cases) => Value::words(
                heap,
                cases.iter().map(|(case, word)| (case.clone(), heap.part(*word, position))),
            ),
            Value::Scalar(_) | Value::Set(_) => unreachable!("the checker has found parts"),
        }
    }

    pub fn set(&self, member: &Type) -> Rc<Set<'a>> {
        match self {
            Value::Set(set) if !set.is_empty() => Rc::clone(set),
            Value::Set(_) => Rc::new(Set::of(member, [])),
            Value::Words(heap, cases) => {
                let mut set = Set::of(member, []);
                cases.iter().for_each(|(case, word)| set.add_constants(case, heap, *word));
                Rc::new(set)
            }
            Value::Scalar(_) | Value::Parts(_) => unreachable!("the checker has found a set"),
        }
    }

    /// Of a set of records or arrays, whose type the term does not tell.
    pub fn size_of_sorted_set(&self, diagrams: &Diagrams) -> Result<Integer, Limit> {
        let Value::Words(heap, cases) = self else {
            return self.set(&Type::Unknown).size(diagrams);
        };
        let size = |&set| Integer::from(heap.sorted_members(set).len() as i128);
        let sizes = cases.iter().map(|(case, set)| (case.clone(), size(set)));
        Ok(Integer::of_cases(&Vec::from_iter(sizes)))
    }

    /// The value of the case that holds. No two hold together.
    pub fn of_cases(heap: &'a Heap, mut cases: Vec<(Bdd, Value<'a>)>) -> Value<'a> {
        cases.retain(|(case, _)| !case.is_false());
        if cases.len() == 1 {
            return cases.remove(0).1;
        }
        // An empty set does not tell how to read the constants beside it, so it becomes one.
        for (_, value) in &mut cases {
            if matches!(value, Value::Set(set) if set.is_empty()) {
                *value = Value::constant(heap, 0);
            }
        }
        let values = || cases.iter().map(|(_, value)| value);
        match values().find(|value| !matches!(value, Value::Words(..))) {
            Some(Value::Scalar(_)) => Value::Scalar(Integer::of_cases(&Vec::from_iter(
                cases.iter().map(|(case, value)| (case.clone(), value.integer())),
            ))),
            Some(Value::Parts(parts)) => {
                let part = |position| {
                    let parts = cases.iter().map(|(case, it)| (case.clone(), it.part(position)));
                    Value::of_cases(heap, parts.collect())
                };
                Value::Parts((0..parts.len()).map(part).collect())
            }
            Some(Value::Set(some)) => {
                let mut set = Set::of(&some.member, []);
                cases.iter().for_each(|(case, it)| set.add_all(case, &it.set(&some.member)));
                set.into()
            }
            Some(Value::Words(..)) | None => {
                let words = cases.iter().flat_map(|(case, value)| {
                    let words = if let Value::Words(_, words) = value { &words[..] } else { &[] };
                    words.iter().map(move |(inner, word)| (case & inner, *word))
                });
                Value::words(heap, words)
            }
        }
    }

    pub fn equals(
        &self,
        other: &Value<'a>,
        of_type: &Type,
        diagrams: &Diagrams,
    ) -> Result<Bdd, Limit> {
        diagrams.spend(1)?;
        Ok(match of_type {
            Type::Set(member) => {
                let [one, other] = [self, other].map(|it| it.set(member));
                one.is_within(&other, diagrams)? & other.is_within(&one, diagrams)?
            }
            Type::Record(_) | Type::Array(_) => {
                let agree = |(at, part)| self.part(at).equals(&other.part(at), part, diagrams);
                let parts = part_types(of_type).into_iter().enumerate();
                Bdd::all(parts.map(agree).collect::<Result<Vec<_>, _>>()?)
            }
            _ => self.integer().equals(&other.integer()),
        })
    }

    /// Present if it plainly depends on no variable.
    fn literal(&self, of_type: &Type) -> Option<Literal> {
        Some(match of_type {
            Type::Set(member) => Literal::Set(self.set(member).literals()?),
            Type::Record(_) | Type::Array(_) => {
                let parts = part_types(of_type).into_iter().enumerate();
                let parts = parts.map(|(at, part)| self.part(at).literal(part));
                Literal::Parts(parts.collect::<Option<_>>()?)
            }
            _ => Literal::Scalar(self.integer().constant()?),
        })
    }

    /// The values that it takes where `within` holds, each with where that is.
    pub fn cases(
        &self,
        of_type: &Type,
        within: &Bdd,
        diagrams: &Diagrams,
    ) -> Result<BTreeMap<Literal, Bdd>, Limit> {
        let mut cases = vec![(Vec::new(), within.clone())];
        // Splits each case, and appends a literal to some of the new ones.
        let mut refine = |split: &dyn Fn(&Bdd) -> Result<Refinement, Limit>| {
            for (so_far, case) in std::mem::take(&mut cases) {
                diagrams.spend(1 + so_far.len() as u64 / 8)?;
                let finer = split(&case)?.into_iter().filter(|(_, case)| !case.is_false());
                cases.extend(finer.map(|(next, case)| ([&so_far, next.as_slice()].concat(), case)));
                if cases.len() > MOST_CASES {
                    return Err(Limit::Declined("so many different values"));
                }
            }
            Ok(())
        };
        let whole = match of_type {
            Type::Set(member) => {
                for (literal, is_in) in self.set(member).ascending(diagrams)?.into_iter().rev() {
                    refine(&|case| {
                        Ok(vec![(None, case - &is_in), (Some(literal.clone()), case & &is_in)])
                    })?;
                }
                Literal::Set
            }
            Type::Record(_) | Type::Array(_) => {
                for (at, part) in part_types(of_type).into_iter().enumerate() {
                    refine(&|case| {
                        let cases = self.part(at).cases(part, case, diagrams)?.into_iter();
                        Ok(cases.map(|(literal, case)| (Some(literal), case)).collect())
                    })?;
                }
                Literal::Parts
            }
            _ => {
                let cases = self.integer().cases(within, MOST_CASES)?.into_iter();
                return Ok(cases.map(|(value, case)| (Literal::Scalar(value), case)).collect());
            }
        };
        Ok(cases.into_iter().map(|(parts, case)| (whole(parts), case)).collect())
    }
}
