//! Chooses the variables for the bits of values, and their order, which decides how large the
//! diagrams get.
//!
//! A diagram is small if bits that depend on each other are close. `kinship` finds in the program
//! which those are, and the order follows from it:
//!
//! 1. The family of the vertex, and whether the last edge had a cost.
//! 2. The scalars, the narrow ones first. Those of one class have their bits interleaved, the most
//!    significant first, so that sums and comparisons take linear size. The elements of a short array
//!    count as such scalars if they are compared, like the positions of robots that must not meet.
//! 3. For each class of indices, and for each index in turn, all that belongs to it: the elements of
//!    arrays, the members of sets, and what is open for the pairs with that argument.
//! 4. What is open for other requests.
//!
//! A variable is made when its [`Key`] is first asked for. So families share the variables of
//! parameters that flow into each other, and all moves those of their loops. Sifting may change the
//! order later.

mod kinship;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::tuning::{FEWEST_BITS_INTERLEAVED, LONGEST_INTERLEAVED_ARRAY};
use super::values::{Literal, part_types};
use crate::compile::program::Program;
use crate::compile::types::Type;
use crate::diagnostic::Span;
use crate::diagram::{Diagrams, Position, Variable};
use kinship::{Class, Kinship};

/// What a variable is for. Those of different roles are never the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The variable of a loop within so many others.
    Choice(usize),
    Argument,
    Memory,
    Charge,
    Open,
    Wait,
}

/// The indices that lead to a bit.
pub type Path = Vec<(Class, Literal)>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Family(usize),
    /// With the number of a request.
    Charge(usize),
    Value {
        path: Path,
        /// With its width first.
        class: (u64, Class),
        significance: Reverse<u64>,
        role: Role,
        /// Tells apart the scalars of one class in one vertex or choice.
        lane: usize,
    },
    /// With a number for the request.
    Request(usize, Role, Reverse<u64>),
}

pub struct Order {
    diagrams: Diagrams,
    kinship: Kinship,
    variables: BTreeMap<Key, Variable>,
}

/// Gives out the variables for some values that exist together.
struct Allotment<'a> {
    order: &'a mut Order,
    role: Role,
    lanes: BTreeMap<(Path, Class), usize>,
    variables: Vec<Variable>,
}

impl Order {
    pub fn new(program: &Program, diagrams: &Diagrams) -> Order {
        let kinship = Kinship::new(program);
        Order { diagrams: diagrams.clone(), kinship, variables: BTreeMap::new() }
    }

    fn variable(&mut self, key: Key) -> Variable {
        let before = self.variables.range(..&key).next_back();
        let position = before.map_or(Position::First, |(_, &variable)| Position::After(variable));
        *self.variables.entry(key).or_insert_with(|| self.diagrams.add_variable(position))
    }

    /// One array may be by line and then by processor, and another the other way round. The indices
    /// that lead to more of a vertex go outside in both.
    fn outermost_first(&self, mut path: Path) -> Path {
        path.sort_by_key(|&(indices, _)| (Reverse(self.kinship.reach(indices)), indices));
        path
    }

    /// Those that spell the number of a family, the least significant first.
    pub fn for_families(&mut self, width: usize) -> Vec<Variable> {
        (0..width).rev().map(|place| self.variable(Key::Family(place))).collect()
    }

    /// Those for some names, each given by its declaration and a type, in the order of packing.
    pub fn for_values<'t>(
        &mut self,
        names: impl IntoIterator<Item = (Span, &'t Type)>,
        role: Role,
    ) -> Vec<Variable> {
        let mut allotment =
            Allotment { order: self, role, lanes: BTreeMap::new(), variables: Vec::new() };
        for (declaration, of_type) in names {
            let class = allotment.order.kinship.of_name(declaration);
            allotment.add(class, of_type, &Way::default());
        }
        allotment.variables
    }

    /// The index that a pair's argument stands for, given the declaration of its parameter.
    pub fn index(&self, parameter: Span, argument: Literal) -> (Class, Literal) {
        (self.kinship.of_name(parameter), argument)
    }

    /// Those that follow the request with this number, the least significant first.
    pub fn for_request(
        &mut self,
        path: &Path,
        lane: usize,
        role: Role,
        width: u64,
    ) -> Vec<Variable> {
        let path = self.outermost_first(path.clone());
        let key = |significance| match path.is_empty() {
            true if role == Role::Charge => Key::Charge(lane),
            true => Key::Request(lane, role, significance),
            false => {
                Key::Value { path: path.clone(), class: (u64::MAX, lane), significance, role, lane }
            }
        };
        (0..width).map(|bit| self.variable(key(Reverse(bit)))).collect()
    }
}

/// What is known on the way from a value to one of its scalars.
#[derive(Clone, Default)]
struct Way {
    path: Path,
    is_in_short_array: bool,
    is_compared: bool,
}

impl Allotment<'_> {
    fn add(&mut self, class: Class, of_type: &Type, way: &Way) {
        let kinship = &self.order.kinship;
        let mut way =
            Way { is_compared: way.is_compared || kinship.is_compared(class), ..way.clone() };
        let deeper =
            |way: &Way, index: Class, at: Literal| [&way.path[..], &[(index, at)]].concat();
        match of_type {
            Type::Record(_) => {
                for (position, part) in part_types(of_type).into_iter().enumerate() {
                    self.add(self.order.kinship.part(class, position), part, &way);
                }
            }
            Type::Array(array) => {
                let (index, element) = (kinship.index(class), kinship.part(class, 0));
                way.is_in_short_array =
                    way.path.is_empty() && array.length <= LONGEST_INTERLEAVED_ARRAY;
                way.is_compared = false;
                for at in Literal::all_of(&array.index) {
                    self.add(
                        element,
                        &array.element,
                        &Way { path: deeper(&way, index, at), ..way },
                    );
                }
            }
            Type::Set(member) => {
                let index = kinship.part(class, 0);
                for at in Literal::all_of(member) {
                    self.add_scalar(index, 1, deeper(&way, index, at));
                }
            }
            _ => {
                let is_wide = kinship.width(class) >= FEWEST_BITS_INTERLEAVED;
                if way.is_in_short_array && way.is_compared && is_wide {
                    way.path.clear();
                }
                self.add_scalar(class, of_type.size().bits, way.path);
            }
        }
    }

    fn add_scalar(&mut self, class: Class, width: u64, path: Path) {
        let path = self.order.outermost_first(path);
        let lanes = self.lanes.entry((path.clone(), class)).or_default();
        let lane = std::mem::replace(lanes, *lanes + 1);
        let class = (self.order.kinship.width(class), class);
        for significance in (0..width).map(Reverse) {
            let key = Key::Value { path: path.clone(), class, significance, role: self.role, lane };
            self.variables.push(self.order.variable(key));
        }
    }
}
