//! The families and their moves.
//!
//! The first moves of the families make a round: a request is raised, waits, and is answered. Who
//! may prolong the wait, what that costs, and whether a play can leave the round with a request
//! open is what tells the demands apart. Further moves, guards and arguments are random.

use super::hazards::{Fault, Hazard, Place};
use super::types::{Shape, Type};
use super::{Variable, Writer, arguments, block, listed};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ask,
    Wait,
    Answer,
    /// Plays tend to stay here.
    Rest,
    Detour,
}

#[derive(Clone)]
pub struct Family {
    pub name: String,
    pub role: Role,
    pub parameters: Vec<Variable>,
}

/// The largest color of a program without a fault.
pub const MAX_COLOR: i64 = 5;

/// The parameter that says whose request a vertex is about.
pub const CLIENT: &str = "who";

const ROUND: &str = "round";

impl Family {
    /// The pattern that binds each parameter to its own name.
    pub fn bound(&self) -> String {
        self.name.clone() + &arguments(self.parameters.iter().map(|it| it.name.clone()))
    }
}

impl Writer<'_> {
    pub(super) fn plan_families(&mut self) {
        let mut roles = vec![Role::Ask, Role::Wait, Role::Answer];
        for _ in 0..self.rng.u32(..=if self.is_orderly { 1 } else { 3 }) {
            roles.push(self.pick(&[
                Role::Rest,
                Role::Rest,
                Role::Detour,
                Role::Detour,
                Role::Wait,
            ]));
        }
        let mut shared =
            Vec::from_iter((0..2).map(|_| self.new_variable("p", |it| it.count() > 1)));
        shared.push(self.new_variable("p", |it| !it.is_scalar()));
        shared.push(self.new_variable("p", |it| it.is_scalar()));
        self.rng.shuffle(&mut shared);
        // The last type is the most nested one, as a rule.
        if self.one_in(3) {
            shared[0].of_type = self.types.last().unwrap().clone();
        }
        shared.insert(0, Variable { name: CLIENT.into(), of_type: self.client.clone() });
        if self.counts_rounds {
            shared.insert(1, Variable { name: ROUND.into(), of_type: Type::round() });
        }
        let most_vertices = self.pick(&[12, 40, 80, 130]);
        for role in roles {
            let name = match (self.rng.u8(..16), role) {
                (0, _) => self.new_name(""),
                (1, _) => format!("\"{}\"", self.new_name("at ")),
                (_, Role::Ask) => self.new_name("ask"),
                (_, Role::Wait) => self.new_name("wait"),
                (_, Role::Answer) => self.new_name("answer"),
                (_, Role::Rest) => self.new_name("rest"),
                (_, Role::Detour) => self.new_name("detour"),
            };
            let is_plain = match role {
                Role::Rest => self.rng.bool(),
                _ => !self.is_orderly && self.one_in(6),
            };
            let parameters = self.parameters(if is_plain { &[] } else { &shared }, most_vertices);
            self.families.push(Family { name, role, parameters });
        }
    }

    /// Mostly the shared ones. Now and then one has another name or another type.
    fn parameters(&mut self, shared: &[Variable], most_vertices: u64) -> Vec<Variable> {
        let mut parameters = Vec::new();
        let mut vertices = 1;
        for mut parameter in shared.iter().cloned() {
            match self.rng.u8(..14) {
                _ if self.is_orderly && parameter.name == CLIENT => {}
                _ if parameter.name == ROUND => {}
                0 => continue,
                1 => parameter.name = self.new_name("p"),
                2 => parameter.of_type = self.some_type(|_| true),
                _ => {}
            }
            if vertices * parameter.of_type.count() <= most_vertices {
                vertices *= parameter.of_type.count();
                parameters.push(parameter);
            }
        }
        if self.one_in(4) {
            self.rng.shuffle(&mut parameters);
        }
        parameters
    }

    pub(super) fn family(&mut self, role: Role) -> Family {
        let fitting = Vec::from_iter(self.families.iter().filter(|it| it.role == role).cloned());
        self.rng.choice(fitting).unwrap_or_else(|| self.any_family())
    }

    pub(super) fn any_family(&mut self) -> Family {
        self.rng.choice(&self.families).unwrap().clone()
    }

    pub(super) fn arena(&mut self) {
        self.place = Place::Move;
        let mut lines = Vec::new();
        let mut parameters = self.families.iter().flat_map(|family| &family.parameters);
        let may_list_all = parameters.all(|parameter| parameter.of_type.is_full());
        let needs_start = self.counts_rounds || self.fault == Some(Fault::NoStart);
        if !may_list_all || needs_start || !self.one_in(3) {
            lines.push(self.start_line());
            if self.one_in(6) {
                lines.push("player0 unreached(n: 0..2) color 1 / n -> unreached(n + 1)".into());
            }
        }
        if self.one_in(10) {
            lines.push("player1 void(n: 1..0, b: bool) -> void(n / 0, b)".into());
        }
        for family in self.families.clone() {
            self.scoped(&family.parameters, |this| this.family_lines(&family, &mut lines));
        }
        self.place = Place::Stop;
        if self.wants_hazard(5) {
            lines.push(format!("stop {}", self.rare_vertices()));
        }
        self.items.push(block("arena", &lines));
    }

    /// A member of the first family is always a start.
    fn start_line(&mut self) -> String {
        let first = self.families[0].clone();
        if self.fault == Some(Fault::NoStart) {
            return format!("start {} if TABLE[1] < 0", self.target(&first, 0));
        }
        let mut starts = vec![self.sure_move(&first)];
        for _ in 0..self.rng.u32(..=2) {
            let family = self.any_family();
            starts.push(self.sure_move(&family));
        }
        format!("start {}", listed(starts))
    }

    fn family_lines(&mut self, family: &Family, lines: &mut Vec<String>) {
        let next = match family.role {
            Role::Ask => self.family(Role::Wait),
            Role::Wait => self.family(Role::Answer),
            Role::Answer | Role::Detour => self.family(Role::Ask),
            Role::Rest => family.clone(),
        };
        let mut moves = vec![self.sure_move(&next)];
        if self.commits(Fault::DeadEnd) {
            moves[0] += &format!(" if {} < 3 or {}", self.trigger(1), self.truth(0));
        } else if !self.is_orderly && self.one_in(3) {
            let condition = self.truth(1);
            let other = self.any_family();
            moves[0] += &format!(" if {condition}");
            moves.push(format!("{} if not {condition}", self.sure_move(&other)));
        }
        if family.role == Role::Wait && !self.one_in(4) {
            moves.push(if self.rng.bool() { family.bound() } else { self.sure_move(family) });
        }
        let may_stray = !self.is_orderly || !matches!(family.role, Role::Ask | Role::Wait);
        for _ in 0..self.pick(if may_stray { &[0, 1, 1, 2] } else { &[0, 0, 0, 1] }) {
            let role = self.pick(&[Role::Rest, Role::Detour, Role::Detour, Role::Wait]);
            let other = self.family(role);
            moves.push(self.guarded_move(&other));
        }
        if !family.parameters.is_empty() && self.wants_hazard(12) {
            let Hazard { guard, operation } = self.hazard(1);
            moves.push(format!("{} if {operation} > 0", self.target(&next, 0)));
            lines.push(format!("stop {} if not {guard}", family.bound()));
        }
        let is_held_up = family.role == Role::Wait && self.one_in(3);
        let owner = self.players[usize::from(is_held_up || self.rng.bool())];
        let signature = self.signature(&family.parameters);
        let color = self.color(family.role);
        let moves = moves.join(",\n       ");
        lines.push(format!("{owner} {}{signature}{color}\n    -> {moves}", family.name));
    }

    fn color(&mut self, role: Role) -> String {
        if self.commits(Fault::BadColor) {
            let beyond = self.pick(&["2 - ", "2147483645 + "]);
            return format!(" color {beyond}{}", self.trigger(1));
        }
        match (role, self.rng.u8(..6)) {
            (Role::Ask, 0 | 1) => format!(" color 1 + 2 * {}", self.between(0, 1, 1).text),
            (Role::Ask, _) => " color 1".into(),
            (Role::Answer, 0 | 1) => format!(" color 2 * {}", self.between(0, 2, 1).text),
            (Role::Answer, _) => format!(" color {}", self.pick(&[2, 4])),
            (_, 0) => format!(" color {}", self.between(0, MAX_COLOR, 1).text),
            _ => String::new(),
        }
    }

    /// A move with at least one target, often with a choice of some arguments.
    fn sure_move(&mut self, to: &Family) -> String {
        self.scoped(&[], |this| {
            let clauses = this.choices_of_arguments(to, false);
            this.target(to, 2) + &clauses
        })
    }

    fn guarded_move(&mut self, to: &Family) -> String {
        self.scoped(&[], |this| {
            let mut clauses = this.choices_of_arguments(to, true);
            clauses += &match this.rng.u8(..4) {
                0 => format!(" {}", this.clauses(true, 1)),
                1 => format!(" {}", this.guarded_clauses()),
                _ => format!(" if {}", this.truth(2)),
            };
            this.target(to, 1) + &clauses
        })
    }

    fn choices_of_arguments(&mut self, to: &Family, may_be_empty: bool) -> String {
        let mut clauses = String::new();
        let mut choices = 1;
        for Variable { of_type, .. } in &to.parameters {
            if choices <= 4 && *of_type != Type::round() && self.one_in(3) {
                choices *= of_type.count();
                clauses += &format!(" {}", self.loop_over(of_type, may_be_empty, 1));
            }
        }
        clauses
    }

    fn target(&mut self, to: &Family, depth: u32) -> String {
        let keeps_client = self.is_orderly
            && to.role != Role::Ask
            && self.locals.iter().any(|local| local.name == CLIENT);
        let values = to.parameters.iter().map(|parameter| match &parameter.name[..] {
            CLIENT if keeps_client => CLIENT.into(),
            ROUND => match self.round() {
                None => "0".into(),
                Some(round) if to.role != Role::Ask => round,
                Some(round) if self.commits(Fault::Misfit(Place::Move)) => round + " + 1",
                Some(round) => format!("({round} + 1) % 4"),
            },
            _ => self.successor(&parameter.of_type, depth),
        });
        to.name.clone() + &arguments(values)
    }

    /// The next value of a parameter or a memory: often the latest local of its type, or one more.
    pub(super) fn successor(&mut self, of_type: &Type, depth: u32) -> String {
        let latest = self.locals.iter().rfind(|local| local.of_type == *of_type);
        let Some(name) = latest.map(|local| local.name.clone()) else {
            return self.given(of_type, depth);
        };
        let misfits = self.commits(Fault::Misfit(self.place));
        match (&*of_type.shape, self.rng.u8(..8)) {
            (Shape::Range(_), _) if misfits && of_type.is_full() => format!("{name} + 1"),
            (Shape::Set(member), _) if misfits && matches!(*member.shape, Shape::Range(_)) => {
                format!("{name} + {{max({name} + {{0}}) + 1}}")
            }
            (Shape::Range(range), 0 | 1) => {
                let again = self.pick(&[range.first, range.last()]);
                format!("if {name} < {} then {name} + {} else {again}", range.last(), range.stride)
            }
            (_, 0..=4) => name,
            _ => self.given(of_type, depth),
        }
    }
}
