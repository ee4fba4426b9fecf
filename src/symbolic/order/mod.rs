//! Chooses the variables for the bits of values, and their order, which decides how large the
//! diagrams get.
//!
//! A diagram is small if bits that depend on each other are close. `kinship` finds in the program
//! which those are, and the order follows from it:
//!
//! 1. The family of the vertex, and whether the last edge had a cost.
//! 2. The scalars, the narrow ones first. Those of one class have their bits interleaved, the most
//!    significant first, so that sums and comparisons take linear size.
//! 3. For each class of indices, and for each index in turn, all that belongs to it: the elements of
//!    arrays, the members of sets, and what is open for the pairs with that argument.
//! 4. What is open for other requests.
//!
//! A variable is made when its [`Key`] is first asked for. So families share the variables of
//! parameters that flow into each other, and all moves those of their loops. Sifting may change the
//! order later.

mod kinship;

use std::collections::BTreeMap;

use super::tuning::{LONGEST_INTERLEAVED_ARRAY, WIDE_BITS};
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

/// The indices that lead to a bit, the outermost first.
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
        significance: std::cmp::Reverse<u64>,
        role: Role,
        /// Tells apart the scalars of one class in one vertex or choice.
        lane: usize,
    },
    /// With a number for the request.
    Request(usize, Role, std::cmp::Reverse<u64>),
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
            allotment.add(class, of_type, &Vec::new(), false);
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
        let key = |significance| match path.is_empty() {
            true if role == Role::Charge => Key::Charge(lane),
            true => Key::Request(lane, role, significance),
            false => {
                Key::Value { path: path.clone(), class: (u64::MAX, lane), significance, role, lane }
            }
        };
        (0..width).map(|bit| self.variable(key(std::cmp::Reverse(bit)))).collect()
    }
}

impl Allotment<'_> {
    /// Within a short array, a wide scalar is placed as if it were none of its elements.
    fn add(&mut self, class: Class, of_type: &Type, path: &Path, is_in_short_array: bool) {
        let kinship = &self.order.kinship;
        let deeper = |index: Class, at: Literal| [&path[..], &[(index, at)]].concat();
        match of_type {
            Type::Record(_) => {
                for (position, part) in part_types(of_type).into_iter().enumerate() {
                    self.add(
                        self.order.kinship.part(class, position),
                        part,
                        path,
                        is_in_short_array,
                    );
                }
            }
            Type::Array(array) => {
                let (index, element) = (kinship.index(class), kinship.part(class, 0));
                let is_short = path.is_empty() && array.length <= LONGEST_INTERLEAVED_ARRAY;
                for at in Literal::all_of(&array.index) {
                    self.add(element, &array.element, &deeper(index, at), is_short);
                }
            }
            Type::Set(member) => {
                let index = kinship.part(class, 0);
                for at in Literal::all_of(member) {
                    self.add_scalar(index, 1, deeper(index, at));
                }
            }
            _ if is_in_short_array && kinship.width(class) >= WIDE_BITS => {
                self.add_scalar(class, of_type.size().bits, Vec::new());
            }
            _ => self.add_scalar(class, of_type.size().bits, path.clone()),
        }
    }

    fn add_scalar(&mut self, class: Class, width: u64, path: Path) {
        let lanes = self.lanes.entry((path.clone(), class)).or_default();
        let lane = std::mem::replace(lanes, *lanes + 1);
        let class = (self.order.kinship.width(class), class);
        for significance in (0..width).map(std::cmp::Reverse) {
            let key = Key::Value { path: path.clone(), class, significance, role: self.role, lane };
            self.variables.push(self.order.variable(key));
        }
    }
}
