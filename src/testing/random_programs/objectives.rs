//! Objectives and the claims about them.
//!
//! The objectives `goal_DEMAND` of a program differ in nothing but the demand. `goal_DEMAND_fair`
//! adds an assumption to one of them, and `goal_DEMAND_due` adds deadlines.

use super::arena::Role;
use super::hazards::{Fault, Place};
use super::requirements::Pair;
use super::{Writer, listed};

/// The words before `parity` or `streett`.
const DEMANDS: [&str; 7] =
    ["", "strict ", "finitary ", "bounded ", "cost ", "bounded cost ", "strict cost "];

/// What a claim may ask of an objective.
#[derive(Clone)]
struct Objective {
    name: String,
    has_bound: bool,
    /// A pair that `bound of` may name.
    timed_pair: Option<Pair>,
}

impl Writer<'_> {
    pub(super) fn objectives(&mut self, pairs: &[Pair], has_policy: bool) {
        self.place = Place::Objective;
        let mut objectives = self.conditions(pairs);
        if self.rng.bool() {
            let role = self.pick(&[Role::Answer, Role::Answer, Role::Rest]);
            let family = self.family(role);
            let goal = self.vertices_in(&family, None);
            let has_bound = !self.one_in(3);
            let using =
                self.sometimes(has_bound, |this| format!(" using {}", this.cost_function()));
            let assuming = self.pick(&["", "", " assuming fair"]);
            let avoid = self.avoid(3);
            self.items.push(format!("objective arrive: reach {goal}{using}{assuming}{avoid};"));
            objectives.push(Objective { name: "arrive".into(), has_bound, timed_pair: None });
        }
        if objectives.is_empty() || self.wants_hazard(3) {
            let avoid = self.avoid(1);
            self.items.push(format!("objective safe:{avoid};"));
            objectives.push(Objective { name: "safe".into(), has_bound: false, timed_pair: None });
        }
        for position in 0..self.rng.u32(1..=3) {
            let objective = self.pick(&objectives);
            let under = if has_policy && position == 0 { " under plan" } else { "" };
            let claim = self.claim(&objective);
            self.items.push(format!("expect {}{under}: {claim};", objective.name));
        }
    }

    fn sometimes(&mut self, is_wanted: bool, write: fn(&mut Self) -> String) -> String {
        if is_wanted { write(self) } else { String::new() }
    }

    fn avoid(&mut self, one_in: u32) -> String {
        let is_wanted = self.one_in(one_in);
        self.sometimes(is_wanted, |this| format!(" avoid {}", this.rare_vertices()))
    }

    /// Parity or Streett goals under several demands.
    fn conditions(&mut self, pairs: &[Pair]) -> Vec<Objective> {
        let is_streett = self.rng.u8(..5) < 3 || self.fault == Some(Fault::NegativeDeadline);
        let covered = listed(pairs.iter().map(|pair| self.entry(pair, false)));
        let using = match is_streett {
            true if pairs.iter().all(|pair| pair.has_cost) && !self.one_in(4) => String::new(),
            false if self.one_in(3) => " using meter(color)".into(),
            _ => format!(" using {}", self.cost_function()),
        };
        let avoid = self.avoid(6);
        let mut objectives = Vec::new();
        for demand in DEMANDS {
            if self.one_in(4) {
                continue;
            }
            let name = format!("goal {demand}").trim_end().replace(' ', "_");
            let using = if demand.contains("cost") { &using[..] } else { "" };
            let has_bound = !matches!(demand, "" | "strict ");
            let timed_pair = (is_streett && has_bound).then(|| self.pick(pairs));
            let goal = if is_streett { format!("streett of {covered}") } else { "parity".into() };
            let mut variants = vec![("", format!("{goal}{using}"))];
            if self.one_in(3) {
                let goal = if is_streett && self.one_in(3) { "streett" } else { &goal };
                variants.push(("_fair", format!("{goal}{using} assuming fair")));
            }
            if let Some(pair) = timed_pair.as_ref().filter(|_| self.rng.bool()) {
                let assuming = self.pick(&["", "", "", " assuming fair"]);
                let entry = self.entry(pair, true);
                variants.push(("_due", format!("{goal}, {entry}{using}{assuming}")));
            }
            for (suffix, goal) in variants {
                self.items.push(format!("objective {name}{suffix}: {demand}{goal}{avoid};"));
                objectives.push(Objective {
                    name: format!("{name}{suffix}"),
                    has_bound: has_bound && suffix != "_due",
                    timed_pair: timed_pair.clone(),
                });
            }
        }
        objectives
    }

    /// An entry after `of`. Without a deadline, it covers the pair for all clients.
    fn entry(&mut self, pair: &Pair, has_deadline: bool) -> String {
        let name = pair.name;
        let client = self.client.clone();
        self.scoped(&[], |this| match this.rng.u8(..3) {
            0 if pair.has_client => {
                let variable = this.bind(&client);
                let within = this.sometimes(has_deadline, Self::deadline);
                format!("{name}({variable}){within} for {variable} in {}", client.name)
            }
            1 if pair.has_client && has_deadline => {
                format!("{name}({}){}", this.fixed(&client), this.deadline())
            }
            _ => name.to_owned() + &this.sometimes(has_deadline, Self::deadline),
        })
    }

    fn deadline(&mut self) -> String {
        let least =
            if self.fault == Some(Fault::NegativeDeadline) { -4 } else { self.pick(&[0, 0, 1, 3]) };
        format!(" within {}", self.between(least, least + 2, 0).text)
    }

    fn claim(&mut self, objective: &Objective) -> String {
        let player = self.pick(&self.players.clone());
        let first = self.families[0].name.clone();
        if self.commits(Fault::EmptyClaim) {
            return format!("{player} wins from {first} except _");
        }
        let comparison = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
        let client = self.client.clone();
        self.scoped(&[], |this| match (this.rng.u8(..6), &objective.timed_pair) {
            (0 | 1, Some(pair)) if pair.has_client => {
                let variable = this.bind(&client);
                let limit = this.between(0, 6, 1).text;
                let clauses = format!("for {variable} in {}{}", client.name, this.guard(3));
                format!("bound of {}({variable}) {comparison} {limit} {clauses}", pair.name)
            }
            (0..=2, Some(pair)) => {
                format!("bound of {} {comparison} {}", pair.name, this.rng.u8(..7))
            }
            (0..=3, _) if objective.has_bound => format!("bound {comparison} {}", this.rng.u8(..7)),
            (0 | 4, _) => match this.rare_vertices() {
                others if others == "none" || others.contains(" except ") => {
                    format!("{player} wins from {first}")
                }
                others => format!("{player} wins from {others}, {first}"),
            },
            _ => format!("{player} wins"),
        })
    }
}
