//! `for`, `if` and `let`. What they bind stays in scope until the caller ends it.

use super::Writer;
use super::integers::Bounded;
use super::types::{Shape, Type};

impl Writer<'_> {
    /// They begin with a `for`. Unless they `may_be_empty`, they give at least one value.
    pub(super) fn clauses(&mut self, may_be_empty: bool, depth: u32) -> String {
        let mut clauses = vec![self.some_loop(may_be_empty, depth)];
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]) {
            clauses.push(match self.rng.u8(..6) {
                0 => self.some_loop(may_be_empty, 0),
                1 if may_be_empty => self.guarded_clauses(),
                2..=4 if may_be_empty => format!("if {}", self.truth(depth)),
                _ => self.let_clause(depth),
            });
        }
        clauses.join(" ")
    }

    pub(super) fn let_clause(&mut self, depth: u32) -> String {
        if self.rng.bool() {
            let value = self.integer(depth);
            return format!("let {} = {}", self.bind_within(&value), value.text);
        }
        let of_type = self.some_type(|_| true);
        let value = self.value(&of_type, depth);
        format!("let {} = {value}", self.bind(&of_type))
    }

    /// Binds a local to an integer, or to a member of a set.
    pub(super) fn bind_within(&mut self, bounds: &Bounded) -> String {
        self.bind(&Type::new("int", Shape::Interval(bounds.low as i64, bounds.high as i64)))
    }

    fn some_loop(&mut self, may_be_empty: bool, depth: u32) -> String {
        match self.rng.u8(..16) {
            0..=3 if may_be_empty => {
                let set = self.integers(depth);
                format!("for {} in {}", self.bind_within(&set), set.text)
            }
            4 if may_be_empty && self.one_in(3) => format!("for {} in 1..0", self.new_name("x")),
            5 if self.one_in(2) => {
                let remainder = self.between(0, 49, depth).text;
                let name = self.bind_within(&Bounded::new(String::new(), -20, 109));
                format!("for {name} in -20..109 if {name} % 50 == {remainder}")
            }
            6 | 7 if may_be_empty => self.filtered_loop(),
            _ => {
                let of_type = self.some_type(|it| it.count() <= 9);
                self.loop_over(&of_type, may_be_empty, depth)
            }
        }
    }

    /// Filters that each read little of the vertex, which is what the optimizer makes indexes of.
    fn filtered_loop(&mut self) -> String {
        let [first, second] = [(); 2].map(|()| self.between(0, 3, 0).text);
        let name = self.bind_within(&Bounded::new(String::new(), 0, 11));
        format!("for {name} in 0..11 if {name} % 4 == {first} if {name} / 3 == {second}")
    }

    /// A `for` whose variable has the type.
    pub(super) fn loop_over(&mut self, of_type: &Type, may_be_empty: bool, depth: u32) -> String {
        let domain = match &*of_type.shape {
            Shape::Set(_) if !of_type.is_full() || of_type.count() > 4 || !self.one_in(3) => {
                format!("subsets({})", self.value(of_type, depth))
            }
            Shape::Array { index, element } if element.may_be_member() && !self.one_in(4) => {
                self.arrays(index, element, may_be_empty, depth)
            }
            _ if of_type.is_full() && of_type.count() <= 9 && self.rng.bool() => {
                of_type.name.clone()
            }
            _ if of_type.may_be_member() => self.choices(of_type, may_be_empty, depth),
            _ => {
                let value = self.value(of_type, depth);
                let once = self.new_name("x");
                return format!("for {once} in 0..0 let {} = {value}", self.bind(of_type));
            }
        };
        format!("for {} in {domain}", self.bind(of_type))
    }

    fn arrays(&mut self, index: &Type, element: &Type, may_be_empty: bool, depth: u32) -> String {
        let sets = self.scoped(&[], |this| {
            let position = if index.count() == 0 { this.new_name("x") } else { this.bind(index) };
            let choices = this.choices(element, may_be_empty, depth);
            format!("{choices} for {position} in {}", index.name)
        });
        if self.one_in(3) { format!("arrays([{sets}])") } else { format!("arrays({sets})") }
    }

    /// A set of values of the type.
    fn choices(&mut self, member: &Type, may_be_empty: bool, depth: u32) -> String {
        let set = Type::new(format!("set of {}", member.name), Shape::Set(member.clone()));
        let some = match self.read(|it| it.shape == set.shape, depth) {
            Some((text, _)) => text,
            None if member.count() > 9 => format!("{{{}}}", self.value(member, depth)),
            None => self.value(&set, depth),
        };
        if may_be_empty { some } else { format!("({some} + {{{}}})", self.value(member, 0)) }
    }
}
