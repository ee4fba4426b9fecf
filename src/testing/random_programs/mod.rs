//! Random `.game` programs without errors of syntax, names or types, which use the whole language.
//!
//! Every expression is written to be safe: integers carry an interval, so that nothing overflows
//! and each value fits its place. What could fail is added on purpose, behind a guard
//! (`hazards.rs`). Some programs then get one [`Fault`], which a play may or may not reach.
//!
//! Uniform random games seldom tell the conditions apart. So the families have roles in a round of
//! request, wait and answer (`arena.rs`), and a program asks for the same requirements under
//! several demands (`objectives.rs`).

mod arena;
mod clauses;
mod declarations;
mod hazards;
mod integers;
mod objectives;
mod patterns;
mod requirements;
mod tests;
mod types;
mod values;

use arena::Family;
use declarations::Function;
use fastrand::Rng;
use hazards::{Fault, Place};
use types::Type;

/// Most programs have 5 to 300 vertices, and about one in five meets an error of evaluation.
pub fn random_program(rng: &mut Rng) -> String {
    let fault = Fault::random(rng);
    let mut writer = Writer {
        fault,
        counts_rounds: rng.u8(..8) < if fault.is_some() { 4 } else { 1 },
        is_orderly: rng.bool(),
        client: Type::range(0, 0),
        rng,
        place: Place::Constant,
        items: Vec::new(),
        names: 0,
        types: Vec::new(),
        constants: Vec::new(),
        functions: Vec::new(),
        locals: Vec::new(),
        memories: Vec::new(),
        families: Vec::new(),
        players: ["player0", "player1"],
    };
    writer.declare_types();
    writer.declare_constants();
    writer.declare_functions();
    writer.plan_families();
    writer.monitors();
    writer.arena();
    writer.costs();
    let pairs = writer.pairs();
    let has_policy = writer.policy();
    writer.objectives(&pairs, has_policy);
    if writer.one_in(4) {
        writer.rng.shuffle(&mut writer.items);
    }
    writer.items.join("\n") + "\n"
}

#[derive(Clone)]
struct Variable {
    name: String,
    of_type: Type,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    fault: Option<Fault>,
    /// Whether a wait ends in the answer to its own request. Then the winner depends on how long
    /// that takes, and less often on whether there is an answer at all.
    is_orderly: bool,
    /// Whether the vertices count rounds up to 3. Hazards then read that count, so that a fault lies
    /// deep in the arena.
    counts_rounds: bool,
    /// The kind of item that is being written.
    place: Place,
    items: Vec<String>,
    /// How many names have been made.
    names: usize,
    /// The declared types that have a value.
    types: Vec<Type>,
    /// A small type that says whose request a vertex is about.
    client: Type,
    constants: Vec<Variable>,
    functions: Vec<Function>,
    locals: Vec<Variable>,
    /// Those of the monitors.
    memories: Vec<Variable>,
    families: Vec<Family>,
    players: [&'static str; 2],
}

impl Writer<'_> {
    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn new_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Brings a new local into scope, and gives its name.
    fn bind(&mut self, of_type: &Type) -> String {
        let name = self.new_name("x");
        self.locals.push(Variable { name: name.clone(), of_type: of_type.clone() });
        name
    }

    /// Runs `write` with more locals, and then forgets them and any that it has bound.
    fn scoped<T>(&mut self, more: &[Variable], write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.len();
        self.locals.extend_from_slice(more);
        let result = write(self);
        self.locals.truncate(outer);
        result
    }

    /// `(a: T, b: U)`, or nothing.
    fn signature(&mut self, parameters: &[Variable]) -> String {
        let typed = parameters.iter().map(|it| format!("{}: {}", it.name, self.spell(&it.of_type)));
        arguments(typed)
    }
}

fn listed(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

/// `(a, b)`, or nothing.
fn arguments(parts: impl IntoIterator<Item = String>) -> String {
    let list = listed(parts);
    if list.is_empty() { list } else { format!("({list})") }
}

fn block(header: &str, lines: &[String]) -> String {
    let body = String::from_iter(lines.iter().map(|line| format!("  {line};\n")));
    format!("{header} {{\n{body}}}")
}
