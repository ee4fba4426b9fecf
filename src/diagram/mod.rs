//! Binary decision diagrams that keep to a [`Budget`].
//!
//! A [`Bdd`] is a Boolean function, and equal functions have equal handles. Each [`Variable`] has a
//! *primed* twin next to it in the order, so a function of both is a relation between a state and
//! the next one.
//!
//! # Limits
//!
//! Operations return no errors, so that formulas can be written with `&`, `|` and `!`. Once a limit
//! is met, the running operation ends, and it and all later ones give meaningless results at once.
//! So a caller asks [`Diagrams::check`] in each loop, and before it relies on any result.
//!
//! Work is counted in *steps*, one for each result that was not in the cache. Nothing depends on
//! the clock or on addresses, so a run takes the same steps each time.
//!
//! | File | Has |
//! |---|---|
//! | `store` | Nodes, the cache, garbage collection and limits |
//! | `operations` | The recursive operations that make diagrams |
//! | `queries` | What is read off a diagram |
//! | `sifting` | The search for a better order of the variables |

mod operations;
mod queries;
mod sifting;
mod store;
#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not, Sub, SubAssign};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
pub use queries::{Part, Reader};
#[cfg(test)]
pub use store::STEPS_PER_REVIEW;
use store::{Edge, Stop, Store};

/// Variables ascend in the order in which they were added, which need not be that of the diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    pub fn primed(self) -> Variable {
        Variable(self.0 | 1)
    }

    /// For tables by variable. Homes that add their variables alike number them alike.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a new variable goes in the order.
#[derive(Clone, Copy)]
pub enum Position {
    First,
    After(Variable),
}

/// The home of some diagrams. Those of different homes cannot be combined.
#[derive(Clone)]
pub struct Diagrams(Arc<Mutex<Store>>);

impl Diagrams {
    pub fn new(budget: &Budget) -> Diagrams {
        Diagrams(Arc::new(Mutex::new(Store::new(budget))))
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn handle(&self, store: &mut Store, edge: Edge) -> Bdd {
        if edge.is_constant() {
            return Bdd { edge, home: None };
        }
        store.hold(edge);
        Bdd { edge, home: Some(self.clone()) }
    }

    fn make(&self, operation: impl Fn(&mut Store) -> Option<Edge>) -> Bdd {
        let store = &mut *self.store();
        let edge = store.run(operation);
        self.handle(store, edge)
    }

    /// From now on the order of the variables may change between operations.
    pub fn allow_sifting(&self) {
        self.store().may_sift = true;
    }

    /// Goes on under this budget, with all of its steps. What was made since a limit was met stays
    /// meaningless.
    pub fn resume(&self, budget: &Budget) {
        self.store().resume(budget);
    }

    /// Fails if a limit has been met, since results mean nothing from then on.
    pub fn check(&self) -> Result<(), Limit> {
        self.store().check()
    }

    /// Counts work that was done outside the diagrams.
    pub fn spend(&self, steps: u64) -> Result<(), Limit> {
        let mut store = self.store();
        store.take_steps(steps);
        store.check()
    }

    pub fn steps(&self) -> u64 {
        self.store().steps
    }

    /// Gives nothing if `work` needs more than so many steps, or too many nodes. All that it has
    /// made by then has to be thrown away, and other work can go on.
    pub fn within<T, E: From<Limit>>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        self.check()?;
        let outer = self.store().allow(steps);
        let outcome = work();
        let mut store = self.store();
        store.allowed = outer;
        if store.steps < outer && store.stop.take_if(|stop| *stop != Stop::Budget).is_some() {
            return Ok(None);
        }
        store.check()?;
        outcome.map(Some)
    }

    pub fn add_variable(&self, position: Position) -> Variable {
        self.store().add_variable(position)
    }

    pub fn literal(&self, variable: Variable, value: bool) -> Bdd {
        self.cube([(variable, value)])
    }

    /// The function that holds where each of the variables has its value. None may repeat.
    pub fn cube(&self, literals: impl IntoIterator<Item = (Variable, bool)>) -> Bdd {
        let literals = Vec::from_iter(literals);
        self.make(|store| store.cube(&literals))
    }

    /// A set of variables as [`Bdd::exists`] takes it.
    pub fn set_of(&self, variables: impl IntoIterator<Item = Variable>) -> Bdd {
        self.cube(variables.into_iter().map(|variable| (variable, true)))
    }

    /// The values of `variables` for which `function` holds. It reads no others.
    pub fn count(&self, function: &Bdd, variables: &[Variable]) -> BigUint {
        self.store().count(function.edge, variables)
    }

    /// The first variable that any of them reads, and each where that is false and where it is true.
    pub fn split<const N: usize>(&self, functions: [&Bdd; N]) -> Option<(Variable, [[Bdd; 2]; N])> {
        let mut reader = self.reader();
        let variable = reader.top(functions.map(Bdd::whole))?;
        let store = &mut *reader.0;
        let sides = |function: &Bdd| {
            store.cofactors(function.edge, variable).map(|side| self.handle(store, side))
        };
        Some((variable, functions.map(sides)))
    }

    /// While it lives, nothing else may use this home, not even to clone or drop a handle.
    pub fn reader(&self) -> Reader<'_> {
        Reader(self.store())
    }

    /// A function of another home, whose variables this one must have in the same order. That home
    /// is only read, so its limits do not matter. It may not copy from this one meanwhile.
    pub fn copy(&self, function: &Bdd) -> Bdd {
        match &function.home {
            Some(home) if !Arc::ptr_eq(&home.0, &self.0) => self
                .make(|store| store.copy(&home.store(), function.edge, &mut FxHashMap::default())),
            _ => function.clone(),
        }
    }
}

pub struct Bdd {
    edge: Edge,
    /// Absent for the two constants, which belong to every home.
    home: Option<Diagrams>,
}

impl Bdd {
    pub const FALSE: Bdd = Bdd { edge: Edge::FALSE, home: None };
    pub const TRUE: Bdd = Bdd { edge: Edge::TRUE, home: None };

    pub fn is_false(&self) -> bool {
        self.edge == Edge::FALSE
    }

    pub fn is_true(&self) -> bool {
        self.edge == Edge::TRUE
    }

    /// The result of an operation on `self` and `other`, or `constant` if both are constants.
    fn with(
        &self,
        other: &Bdd,
        constant: bool,
        operation: impl Fn(&mut Store, Edge, Edge) -> Option<Edge>,
    ) -> Bdd {
        debug_assert!(self.home.iter().zip(&other.home).all(|(a, b)| Arc::ptr_eq(&a.0, &b.0)));
        match self.home.as_ref().or(other.home.as_ref()) {
            Some(home) => home.make(|store| operation(store, self.edge, other.edge)),
            None => constant.into(),
        }
    }

    /// Joins neighbors first, which keeps a long conjunction of local conditions from taking
    /// quadratic time.
    pub fn all(conditions: impl IntoIterator<Item = Bdd>) -> Bdd {
        let mut rest = Vec::from_iter(conditions.into_iter().filter(|it| !it.is_true()));
        while rest.len() > 1 {
            let join = |two: &[Bdd]| two.iter().fold(Bdd::TRUE, |both, one| both & one);
            rest = rest.chunks(2).map(join).collect();
        }
        rest.pop().unwrap_or(Bdd::TRUE)
    }

    pub fn any(conditions: impl IntoIterator<Item = Bdd>) -> Bdd {
        !Bdd::all(conditions.into_iter().map(Not::not))
    }

    pub fn iff(&self, other: &Bdd) -> Bdd {
        !(self ^ other)
    }

    pub fn if_else(&self, then: &Bdd, otherwise: &Bdd) -> Bdd {
        match &self.home {
            _ if then == otherwise => then.clone(),
            Some(home) => home.make(|store| store.if_else(self.edge, then.edge, otherwise.edge)),
            None => if self.is_true() { then } else { otherwise }.clone(),
        }
    }

    /// Whether both hold somewhere. It makes no nodes.
    pub fn meets(&self, other: &Bdd) -> bool {
        self.with(other, self.is_true() && other.is_true(), Store::meets).is_true()
    }

    pub fn implies(&self, other: &Bdd) -> bool {
        !self.meets(&!other)
    }

    /// `variables` comes from [`Diagrams::set_of`].
    pub fn exists(&self, variables: &Bdd) -> Bdd {
        self.and_exists(&Bdd::TRUE, variables)
    }

    /// The same for `self & other`, which is never built.
    pub fn and_exists(&self, other: &Bdd, variables: &Bdd) -> Bdd {
        self.with(other, self.is_true() && other.is_true(), |store, one, other| {
            store.and_exists(one, other, variables.edge)
        })
    }

    /// The function of the other variables that is left where `cube` holds.
    pub fn given(&self, cube: &Bdd) -> Bdd {
        self.with(cube, self.is_true(), Store::given)
    }

    /// The same function of the primed variables. It must read none of those.
    pub fn primed(&self) -> Bdd {
        self.with(&Bdd::TRUE, self.is_true(), |store, function, _| store.primed(function))
    }

    /// The states that this relation leads into `set`. If `set` is a relation too, the result is
    /// the relation that takes a step of each.
    pub fn preimage(&self, set: &Bdd) -> Bdd {
        self.with(set, self.is_true() && set.is_true(), Store::product::<false>)
    }

    /// The states that this relation leads to from `set`.
    pub fn image(&self, set: &Bdd) -> Bdd {
        self.with(set, self.is_true() && set.is_true(), Store::product::<true>)
    }

    /// The variables that are true in one assignment for which it holds, ascending. That is the
    /// least assignment in the present order of the variables.
    pub fn example(&self) -> Option<Vec<Variable>> {
        let example = || self.home.as_ref().map_or(Vec::new(), |it| it.store().example(self.edge));
        (!self.is_false()).then(example)
    }

    /// A cube on which it holds, unless it is false. Each variable on the way down gets the
    /// `preferred` value if it can.
    pub fn path(&self, preferred: bool) -> Vec<(Variable, bool)> {
        self.home.as_ref().map_or(Vec::new(), |home| home.store().path(self.edge, preferred))
    }

    /// Where a [`Reader`] begins.
    pub fn whole(&self) -> Part {
        Part(self.edge)
    }

    /// `is_true` must not touch a diagram of this home, which is locked meanwhile.
    pub fn holds_at(&self, is_true: impl Fn(Variable) -> bool) -> bool {
        self.home.as_ref().map_or(self.is_true(), |it| it.store().holds_at(self.edge, is_true))
    }

    pub fn node_count(&self) -> usize {
        self.home.as_ref().map_or(0, |home| home.store().nodes_of(self.edge).len())
    }

    /// The variables that it reads, ascending.
    pub fn support(&self) -> Vec<Variable> {
        self.home.as_ref().map_or(Vec::new(), |home| home.store().support(self.edge))
    }
}

impl From<bool> for Bdd {
    fn from(truth: bool) -> Bdd {
        if truth { Bdd::TRUE } else { Bdd::FALSE }
    }
}

impl Clone for Bdd {
    fn clone(&self) -> Bdd {
        self.home.iter().for_each(|home| home.store().hold(self.edge));
        Bdd { edge: self.edge, home: self.home.clone() }
    }
}

impl Drop for Bdd {
    fn drop(&mut self) {
        self.home.iter().for_each(|home| home.store().release(self.edge));
    }
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Bdd) -> bool {
        self.edge == other.edge
    }
}

impl Eq for Bdd {}

impl Hash for Bdd {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.edge.hash(state);
    }
}

impl std::fmt::Debug for Bdd {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.edge.fmt(formatter)
    }
}

impl Not for Bdd {
    type Output = Bdd;

    fn not(mut self) -> Bdd {
        self.edge = !self.edge;
        self
    }
}

impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        !self.clone()
    }
}

/// Defines an operator for handles and for references to them, on either side.
macro_rules! operator {
    ($name:ident::$method:ident $(, $assign:ident::$assign_method:ident)?: $truth:expr, $edge:expr) => {
        impl<Right: std::borrow::Borrow<Bdd>> $name<Right> for &Bdd {
            type Output = Bdd;

            fn $method(self, right: Right) -> Bdd {
                let truth: fn(bool, bool) -> bool = $truth;
                self.with(right.borrow(), truth(self.is_true(), right.borrow().is_true()), $edge)
            }
        }

        impl<Right: std::borrow::Borrow<Bdd>> $name<Right> for Bdd {
            type Output = Bdd;

            fn $method(self, right: Right) -> Bdd {
                (&self).$method(right)
            }
        }

        $(impl<Right: std::borrow::Borrow<Bdd>> $assign<Right> for Bdd {
            fn $assign_method(&mut self, right: Right) {
                *self = (&*self).$method(right);
            }
        })?
    };
}

operator!(BitAnd::bitand, BitAndAssign::bitand_assign: |a, b| a && b, Store::and);
operator!(BitOr::bitor, BitOrAssign::bitor_assign: |a, b| a || b, Store::or);
operator!(BitXor::bitxor: |a, b| a != b, Store::xor);
operator!(Sub::sub, SubAssign::sub_assign: |a, b| a && !b, |store, a, b| store.and(a, !b));
