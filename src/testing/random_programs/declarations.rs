//! Constants and functions.

use super::hazards::{self, Place};
use super::types::{Range, Shape, Type};
use super::{Variable, Writer};

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub result: Type,
}

impl Writer<'_> {
    pub(super) fn declare_constants(&mut self) {
        self.items.push(hazards::DECLARATIONS.into());
        if self.one_in(3) {
            self.players = ["system", "world"];
            self.items.push("players system, world;".into());
        }
        for _ in 0..self.rng.u32(1..=3) {
            let mut constant = self.new_variable("K", |_| true);
            if self.rng.bool() {
                let index = self.some_type(|it| it.is_scalar() && it.is_full());
                let name = format!("array[{}] of {}", index.name, constant.of_type.name);
                let element = constant.of_type;
                constant.of_type = Type::new(name, Shape::Array { index, element });
            }
            let Variable { name, of_type } = &constant;
            let item = match self.rng.bool() {
                true => format!("const {name} = {};", self.value(of_type, 1)),
                false => format!("const {name}: {} = {};", of_type.name, self.given(of_type, 1)),
            };
            self.items.push(item);
            self.constants.push(constant);
        }
    }

    pub(super) fn declare_functions(&mut self) {
        self.place = Place::Function;
        for _ in 0..self.rng.u32(..=3) {
            let name = self.new_name("g");
            let mut parameters =
                Vec::from_iter((0..self.rng.u32(1..=2)).map(|_| self.new_variable("a", |_| true)));
            if self.rng.bool() {
                parameters[0].of_type = Type::new("int", Shape::Range(Range::full(-9, 9)));
            }
            let result = self.some_type(|_| true);
            let signature = self.signature(&parameters);
            let body = self.scoped(&parameters, |this| match this.rng.u32(..3) {
                0 => format!("= {};", this.value(&result, 2)),
                count => {
                    let lets = String::from_iter((0..count).map(|_| this.let_clause(1) + "; "));
                    format!("{{ {lets}{} }}", this.value(&result, 1))
                }
            });
            self.items.push(format!("fn {name}{signature} {body}"));
            self.functions.push(Function { name, parameters, result });
        }
    }

    /// A call of a function whose result is wanted, if there is one.
    pub(super) fn call(
        &mut self,
        is_wanted: impl Fn(&Type) -> bool,
        depth: u32,
    ) -> Option<(String, Type)> {
        let wanted = Vec::from_iter(self.functions.iter().filter(|it| is_wanted(&it.result)));
        let Function { name, parameters, result } = self.rng.choice(wanted)?.clone();
        let arguments = parameters.iter().map(|it| self.given(&it.of_type, depth));
        Some((name + &super::arguments(arguments), result))
    }
}
