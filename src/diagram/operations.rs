//! The operations that make diagrams, each by recursion on the first variable of its operands
//! (Brace, Rudell and Bryant, *Efficient Implementation of a BDD Package*, 1990).
//!
//! With the cache, an operation on two diagrams takes at most a step for each pair of their nodes.
//! One that quantifies also joins results, and can take exponentially more. Each gives nothing once
//! a limit is met, and nothing unfinished gets into the cache.

use super::Variable;
use super::store::{Edge, FIRST_NAME, Key, MARK, Store};

#[derive(Clone, Copy)]
enum Name {
    And,
    Xor,
    Meets,
    Given,
    Primed,
    Preimage,
    Image,
}

fn key(name: Name, one: Edge, other: Edge) -> Key {
    [one.0, other.0, FIRST_NAME + name as u32]
}

/// The conjunction, if it is one of the operands or false.
#[inline]
fn plain_conjunction(one: Edge, other: Edge) -> Option<Edge> {
    match () {
        _ if one == other || other == Edge::TRUE => Some(one),
        _ if one == Edge::TRUE => Some(other),
        _ => (one == !other || one == Edge::FALSE || other == Edge::FALSE).then_some(Edge::FALSE),
    }
}

impl Store {
    /// The first variable that either reads.
    #[inline]
    fn top(&self, one: Edge, other: Edge) -> Variable {
        self.variable(if self.level(one) <= self.level(other) { one } else { other })
    }

    /// Applies `operation` to the cofactors of two operands.
    #[inline(always)]
    fn by_cofactors(
        &mut self,
        name: Name,
        [one, other]: [Edge; 2],
        operation: impl Fn(&mut Store, Edge, Edge) -> Option<Edge>,
    ) -> Option<Edge> {
        self.cached(key(name, one.min(other), one.max(other)), |store| {
            let variable = store.top(one, other);
            let [one, other] = [one, other].map(|it| store.cofactors(it, variable));
            let low = operation(store, one[0], other[0])?;
            let high = operation(store, one[1], other[1])?;
            Some(store.branch(variable, [low, high]))
        })
    }

    pub fn and(&mut self, one: Edge, other: Edge) -> Option<Edge> {
        plain_conjunction(one, other)
            .or_else(|| self.by_cofactors(Name::And, [one, other], Store::and))
    }

    #[inline]
    pub fn or(&mut self, one: Edge, other: Edge) -> Option<Edge> {
        Some(!self.and(!one, !other)?)
    }

    pub fn xor(&mut self, one: Edge, other: Edge) -> Option<Edge> {
        let result = match [one.plain(), other.plain()] {
            [one, other] if one == other => Edge::FALSE,
            [Edge::FALSE, only] | [only, Edge::FALSE] => only,
            both => self.by_cofactors(Name::Xor, both, Store::xor)?,
        };
        Some(result.negated_if(one.is_negated() != other.is_negated()))
    }

    pub fn if_else(&mut self, test: Edge, then: Edge, otherwise: Edge) -> Option<Edge> {
        match (test, then, otherwise) {
            _ if test.is_negated() => self.if_else(!test, otherwise, then),
            _ if test == Edge::FALSE || then == otherwise => Some(otherwise),
            (_, Edge::TRUE, _) => self.or(test, otherwise),
            (_, Edge::FALSE, _) => self.and(!test, otherwise),
            (_, _, Edge::TRUE) => self.or(!test, then),
            (_, _, Edge::FALSE) => self.and(test, then),
            _ => self.cached([test.0, then.0, otherwise.0], |store| {
                let earlier =
                    if store.level(then) < store.level(otherwise) { then } else { otherwise };
                let variable = store.top(test, earlier);
                let [test, then, otherwise] =
                    [test, then, otherwise].map(|it| store.cofactors(it, variable));
                let low = store.if_else(test[0], then[0], otherwise[0])?;
                let high = store.if_else(test[1], then[1], otherwise[1])?;
                Some(store.branch(variable, [low, high]))
            }),
        }
    }

    /// A constant: whether the conjunction holds anywhere.
    pub fn meets(&mut self, one: Edge, other: Edge) -> Option<Edge> {
        if let Some(both) = plain_conjunction(one, other) {
            return Some(Edge::FALSE.negated_if(both != Edge::FALSE));
        }
        self.cached(key(Name::Meets, one.min(other), one.max(other)), |store| {
            let variable = store.top(one, other);
            let [one, other] = [one, other].map(|it| store.cofactors(it, variable));
            match store.meets(one[0], other[0])? {
                Edge::TRUE => Some(Edge::TRUE),
                _ => store.meets(one[1], other[1]),
            }
        })
    }

    pub fn cube(&mut self, literals: &[(Variable, bool)]) -> Option<Edge> {
        self.take_steps(literals.len() as u64)?;
        let mut literals = literals.to_vec();
        literals.sort_unstable_by_key(|(variable, _)| self.levels[variable.index()]);
        debug_assert!(literals.is_sorted_by(|one, next| one.0 != next.0), "a variable repeats");
        Some(literals.into_iter().rfold(Edge::TRUE, |rest, (variable, value)| {
            self.branch(variable, if value { [Edge::FALSE, rest] } else { [rest, Edge::FALSE] })
        }))
    }

    /// The value that a cube gives its first variable, and the rest of it.
    #[inline]
    fn first_literal(&self, cube: Edge) -> (bool, Edge) {
        let [low, high] = self.cofactors(cube, self.variable(cube));
        if low == Edge::FALSE { (true, high) } else { (false, low) }
    }

    /// The cube without the variables before `level`.
    #[inline]
    fn cube_from(&self, mut cube: Edge, level: u32) -> Edge {
        while self.level(cube) < level {
            cube = self.first_literal(cube).1;
        }
        cube
    }

    pub fn and_exists(&mut self, one: Edge, other: Edge, bound: Edge) -> Option<Edge> {
        let (one, other) = match plain_conjunction(one, other) {
            Some(constant) if constant.is_constant() => return Some(constant),
            Some(only) => (only, Edge::TRUE),
            None => (one.max(other), one.min(other)),
        };
        let variable = self.top(one, other);
        let bound = self.cube_from(bound, self.levels[variable.index()]);
        if bound.is_constant() {
            return self.and(one, other);
        }
        self.cached([one.0 | MARK, other.0, bound.0], |store| {
            let is_bound = store.variable(bound) == variable;
            let [one, other] = [one, other].map(|it| store.cofactors(it, variable));
            let low = store.and_exists(one[0], other[0], bound)?;
            if is_bound && low == Edge::TRUE {
                return Some(low);
            }
            let high = store.and_exists(one[1], other[1], bound)?;
            if is_bound { store.or(low, high) } else { Some(store.branch(variable, [low, high])) }
        })
    }

    pub fn given(&mut self, function: Edge, cube: Edge) -> Option<Edge> {
        if function.is_constant() {
            return Some(function);
        }
        let cube = self.cube_from(cube, self.level(function));
        if cube.is_constant() {
            return Some(function);
        }
        self.cached(key(Name::Given, function, cube), |store| {
            let variable = store.variable(function);
            let [low, high] = store.cofactors(function, variable);
            if store.variable(cube) == variable {
                let (value, rest) = store.first_literal(cube);
                return store.given(if value { high } else { low }, rest);
            }
            let children = [store.given(low, cube)?, store.given(high, cube)?];
            Some(store.branch(variable, children))
        })
    }

    /// Twins are neighbors, so the renamed diagram has the same shape.
    pub fn primed(&mut self, function: Edge) -> Option<Edge> {
        if function.is_constant() {
            return Some(function);
        }
        self.cached(key(Name::Primed, function, Edge::FALSE), |store| {
            let variable = store.variable(function);
            debug_assert_ne!(variable, variable.primed());
            let [low, high] = store.cofactors(function, variable);
            let children = [store.primed(low)?, store.primed(high)?];
            Some(store.branch(variable.primed(), children))
        })
    }

    /// The product of two Boolean matrices, with the left one transposed if `IS_IMAGE`. A relation
    /// has a row for each state and a column for each next state, and a set is a matrix whose
    /// columns are all the same. One variable and its twin cut a matrix into four blocks, which
    /// multiply like the entries of a small one. So nothing has to be renamed.
    pub fn product<const IS_IMAGE: bool>(&mut self, left: Edge, right: Edge) -> Option<Edge> {
        if left == Edge::FALSE || right == Edge::FALSE {
            return Some(Edge::FALSE);
        }
        if left == Edge::TRUE && right == Edge::TRUE {
            return Some(Edge::TRUE);
        }
        let name = if IS_IMAGE { Name::Image } else { Name::Preimage };
        self.cached(key(name, left, right), |store| {
            let variable = Variable(store.top(left, right).0 & !1);
            let blocks = |matrix| {
                store.cofactors(matrix, variable).map(|it| store.cofactors(it, variable.primed()))
            };
            let [[a, b], [c, d]] = blocks(left);
            let rows = if IS_IMAGE { [[a, c], [b, d]] } else { [[a, b], [c, d]] };
            let [[a, b], [c, d]] = blocks(right);
            let columns = [[a, c], [b, d]];
            let low = store.row::<IS_IMAGE>(rows[0], columns, variable)?;
            if rows[0] == rows[1] {
                return Some(low);
            }
            let high = store.row::<IS_IMAGE>(rows[1], columns, variable)?;
            Some(store.branch(variable, [low, high]))
        })
    }

    #[inline(always)]
    fn row<const IS_IMAGE: bool>(
        &mut self,
        row: [Edge; 2],
        columns: [[Edge; 2]; 2],
        variable: Variable,
    ) -> Option<Edge> {
        let mut block = |column: [Edge; 2]| {
            let first = self.product::<IS_IMAGE>(row[0], column[0])?;
            if first == Edge::TRUE || (row[0] == row[1] && column[0] == column[1]) {
                return Some(first);
            }
            let second = self.product::<IS_IMAGE>(row[1], column[1])?;
            self.or(first, second)
        };
        let low = block(columns[0])?;
        if columns[0] == columns[1] {
            return Some(low);
        }
        let high = block(columns[1])?;
        Some(self.branch(variable.primed(), [low, high]))
    }
}
