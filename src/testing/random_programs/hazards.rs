//! Operations that can fail, the guards that spare them, and the faults of a program.

use fastrand::Rng;

use super::Writer;
use super::integers::Bounded;
use super::types::Type;

/// A kind of item.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Constant,
    Function,
    Move,
    Stop,
    Cost,
    Pair,
    Monitor,
    Policy,
    Objective,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    /// Some hazards lack their guard.
    Unguarded(Place),
    /// A vertex or a memory is given a value that does not fit.
    Misfit(Place),
    DeadEnd,
    BadColor,
    NegativeCost,
    NegativeDeadline,
    EmptyClaim,
    NoStart,
}

impl Fault {
    pub fn random(rng: &mut Rng) -> Option<Fault> {
        use {Fault::*, Place::*};
        let places = [Function, Move, Move, Move, Stop, Cost, Pair, Monitor, Policy, Objective];
        let misfits = [Move, Move, Monitor, Policy].map(Misfit);
        let others =
            [DeadEnd, DeadEnd, BadColor, NegativeCost, NegativeDeadline, EmptyClaim, NoStart];
        let faults = Vec::from_iter(
            places.map(Unguarded).repeat(2).into_iter().chain(misfits).chain(others),
        );
        rng.choice(faults).filter(|_| rng.u8(..100) < 42)
    }
}

pub const DECLARATIONS: &str = "const TABLE: array[1..3] of int = [4, -1, 0];
record Narrow { n: 0..2 }
fn narrow(n: 0..2) = n;
fn counted(s: set of 0..2) = size(s);";

/// For a `$` in `0..3`, each fails just if that is 3, and otherwise lies in `-9..9`. A `@` stands
/// for an integer in that range, and `#` for a new name.
const OPERATIONS: [&str; 24] = [
    "@ / ($ - 3)",
    "@ / (3 - $)",
    "@ % (3 - $)",
    "@ % ($ - 3)",
    "[@, 1, -2][$]",
    "TABLE[$ + 1]",
    "[[1, @], [0, 2]][$ % 2][$ / 2 + $ / 3]",
    "min(# - 1 for # in $..2)",
    "(TABLE with { [3 - $] = @ })[2]",
    "(9223372036854775805 + $) % 5",
    "$ * 3074457345618258603 % 7",
    "-(-9223372036854775805 - $) % 4",
    "abs(-9223372036854775805 - $) % 4",
    "(-9223372036854775805 - $) / -1 % 4",
    "sum([9223372036854775805, $]) % 3",
    "sum({9223372036854775805, $}) % 3",
    "size(1 - $..9223372036854775805) % 3",
    "narrow($)",
    "Narrow { n = $ }.n",
    "(Narrow { n = 0 } with { n = $ }).n",
    "counted({0, $})",
    "min($..2)",
    "max({0, 1, 2} - (0..$ - 1))",
    "max(# for # in 0..2 if # >= $)",
];

pub struct Hazard {
    /// Holds if the operation does not fail. In a faulty program it may hold anyway.
    pub guard: String,
    pub operation: String,
}

impl Writer<'_> {
    /// Whether to commit this fault here.
    pub(super) fn commits(&mut self, fault: Fault) -> bool {
        let is_early = self.counts_rounds && self.round().is_none() && self.place == Place::Move;
        self.fault == Some(fault) && !is_early && !self.one_in(3)
    }

    /// The count of rounds, if it is in scope.
    pub(super) fn round(&self) -> Option<String> {
        let local = self.locals.iter().find(|local| local.of_type == Type::round());
        local.map(|local| local.name.clone())
    }

    /// An integer in `0..3`, for something that fails if it is 3.
    pub(super) fn trigger(&mut self, depth: u32) -> String {
        self.round().unwrap_or_else(|| self.between(0, 3, depth).text)
    }

    /// Whether to put a hazard here, which is always so where the program's fault needs one.
    pub(super) fn wants_hazard(&mut self, one_in: u32) -> bool {
        self.fault == Some(Fault::Unguarded(self.place)) || self.one_in(one_in)
    }

    pub(super) fn hazard(&mut self, depth: u32) -> Hazard {
        let input = self.trigger(depth);
        let guards = match self.commits(Fault::Unguarded(self.place)) {
            true => ["<= 3", "!= 2", "in 1..3"],
            false => ["< 3", "!= 3", "in 0..2"],
        };
        let guard = format!("({input} {})", self.pick(&guards));
        Hazard { guard, operation: self.operation(&input) }
    }

    fn operation(&mut self, input: &str) -> String {
        let shape = self.pick(&OPERATIONS).replace('#', &self.new_name("x"));
        format!("({})", shape.replace('$', input).replace('@', &self.between(-9, 9, 0).text))
    }

    pub(super) fn guarded_integer(&mut self, depth: u32) -> Bounded {
        let Hazard { guard, operation } = self.hazard(depth);
        let other = self.between(-9, 9, 0).text;
        let text = match self.rng.u8(..4) {
            0 => format!("(if {guard} then {operation} else {other})"),
            1 => format!("(if not {guard} then {other} else if {operation} > 0 then 1 else 2)"),
            2 => format!("sum({operation} for {} in 0..0 if {guard})", self.new_name("x")),
            _ => format!("max({{{other}, {operation} if {guard}}})"),
        };
        Bounded::new(text, -9, 9)
    }

    pub(super) fn guarded_truth(&mut self, depth: u32) -> String {
        let Hazard { guard, operation } = self.hazard(depth);
        match self.rng.u8(..5) {
            0 => format!("({guard} and {operation} > 0)"),
            1 => format!("(not {guard} or {operation} > 0)"),
            2 => format!("({guard} implies {operation} != 1)"),
            _ => self.early_stop(depth),
        }
    }

    /// An `any` or `all` that has its answer, or has run out of values, before the one that fails.
    fn early_stop(&mut self, depth: u32) -> String {
        let name = self.new_name("x");
        let operation = self.operation(&name);
        let last = self.trigger(depth);
        let decisive = if self.commits(Fault::Unguarded(self.place)) { 3 } else { 2 };
        if self.one_in(3) {
            let filter = format!("{operation} != {last} or {name} == {decisive}");
            return format!("any({name} > {last} - 2 for {name} in 0..3 if {filter})");
        }
        match self.rng.bool() {
            true => format!("any({operation} > 3 or {name} == {decisive} for {name} in 0..{last})"),
            false => {
                format!("all({operation} < 4 and {name} != {decisive} for {name} in 0..{last})")
            }
        }
    }

    /// An `if`, and after it a clause that needs it.
    pub(super) fn guarded_clauses(&mut self) -> String {
        let Hazard { guard, operation } = self.hazard(0);
        if self.rng.bool() {
            return format!("if {guard} if {operation} != 1");
        }
        let name = self.bind_within(&Bounded::new(String::new(), -9, 9));
        format!("if {guard} let {name} = {operation}")
    }
}
