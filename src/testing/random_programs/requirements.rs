//! Cost functions, pairs, monitors and policies.

use super::arena::{MAX_COLOR, Role};
use super::hazards::{Fault, Hazard, Place};
use super::types::Type;
use super::{Variable, Writer, block, listed};

/// A declaration of pairs that an objective may cover.
#[derive(Clone)]
pub struct Pair {
    pub name: &'static str,
    /// Whether there is one for each client.
    pub has_client: bool,
    pub has_cost: bool,
}

impl Writer<'_> {
    /// Declares `work`, `delay` for each client, and `meter` for each color.
    pub(super) fn costs(&mut self) {
        self.place = Place::Cost;
        let client = Variable { name: "client".into(), of_type: self.client.clone() };
        let color = Variable { name: "rank".into(), of_type: Type::range(0, MAX_COLOR) };
        for (name, parameters) in
            [("work", vec![]), ("delay", vec![client]), ("meter", vec![color])]
        {
            let header = format!("cost {name}{}", self.signature(&parameters));
            let rules = self.scoped(&parameters, Self::cost_rules);
            self.items.push(block(&header, &rules));
        }
    }

    fn cost_rules(&mut self) -> Vec<String> {
        let mut rules = Vec::new();
        if !self.one_in(4) {
            let amount = self.pick(&[0, 0, 0, 1, 2]);
            let waits = self.families.iter().filter(|family| family.role == Role::Wait);
            rules.extend(waits.map(|wait| format!("{0} -> {0}: {amount}", wait.name)));
        }
        if self.wants_hazard(6) {
            rules.extend(self.rules_with_hazard(": 0", |operation| format!(": abs({operation})")));
        }
        for _ in 0..self.rng.u32(1..=2) {
            rules
                .push(self.recalling(|this| format!("{}: {}", this.edge_pattern(), this.amount())));
        }
        if !self.one_in(3) {
            rules.push(format!("_ -> _: {}", self.recalling(Self::amount)));
        }
        rules
    }

    fn amount(&mut self) -> String {
        if self.commits(Fault::NegativeCost) {
            return format!("2 - {}", self.trigger(1));
        }
        match self.rng.u8(..40) {
            0 => {
                let unit = self.pick(&[1000, 4_294_967_296_i64, 1 << 61]);
                format!("{unit} * {}", self.between(0, 3, 1).text)
            }
            1..=16 => self.pick(&[1, 1, 2, 3, 7]).to_string(),
            _ => self.between(0, 3, 2).text,
        }
    }

    /// Two rules, of which the first takes the edges on which the second would fail.
    fn rules_with_hazard(&mut self, first: &str, second: fn(&str) -> String) -> [String; 2] {
        let family = self.any_family();
        let Hazard { guard, operation } =
            self.recalling(|this| this.scoped(&family.parameters, |this| this.hazard(1)));
        let edge = format!("{} -> _", family.bound());
        [format!("{edge} if not {guard}{first}"), edge + &second(&operation)]
    }

    /// Besides those that it gives, it declares `fair`, to be assumed.
    pub(super) fn pairs(&mut self) -> Vec<Pair> {
        self.place = Place::Pair;
        let [ask, wait, answer] = [Role::Ask, Role::Wait, Role::Answer].map(|it| self.family(it));
        let served = Pair { name: "served", has_client: self.rng.bool(), has_cost: true };
        let visits = Pair { name: "visits", has_client: !served.has_client, has_cost: false };
        let other = Pair { name: "other", has_client: false, has_cost: !self.one_in(4) };
        let mut pairs = vec![served];
        pairs.extend(self.rng.choice([None, Some(visits), Some(other)]).flatten());
        for pair in &pairs {
            let [from, to] = match pair.name {
                "other" => [self.any_family(), self.any_family()],
                _ => [ask.clone(), answer.clone()],
            };
            let client = pair.has_client.then_some("client");
            let parameter =
                client.map(|it| Variable { name: it.into(), of_type: self.client.clone() });
            let header = pair.name.to_owned() + &self.signature(parameter.as_slice());
            let item = self.scoped(parameter.as_slice(), |this| {
                let response = match this.is_orderly {
                    true => this.all_about(&to, client),
                    false => this.vertices_in(&to, client),
                };
                if pair.name == "visits" {
                    return format!("recurring {header}: {response};");
                }
                let request = this.vertices_in(&from, client);
                let mut lines = vec![format!("request {request}"), format!("response {response}")];
                lines.extend(pair.has_cost.then(|| format!("cost {}", this.cost_function())));
                block(&format!("pair {header}"), &lines)
            });
            self.items.push(item);
        }
        let response = self.vertices_in(&answer, None);
        let fair = match self.rng.u8(..3) {
            0 => format!("recurring fair: _ except {};", wait.name),
            1 => format!("recurring fair: {response};"),
            _ => block(
                "pair fair",
                &[format!("request {}", wait.name), format!("response {response}")],
            ),
        };
        self.items.push(fair);
        pairs
    }

    pub(super) fn cost_function(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => "steps".into(),
            1..=3 => format!("delay({})", self.value(&self.client.clone(), 0)),
            _ => "work".into(),
        }
    }

    pub(super) fn monitors(&mut self) {
        let count = match self.fault {
            Some(Fault::Unguarded(Place::Monitor) | Fault::Misfit(Place::Monitor)) => 1,
            _ => self.pick(&[0, 0, 0, 0, 1, 1, 2]),
        };
        // A monitor reads the memories of later ones too.
        let memories = Vec::from_iter((0..count).map(|_| self.new_memories(3 - count)));
        self.memories = memories.concat();
        for own in memories {
            let lines = self.machine(Place::Monitor, &own);
            let header = self.new_name("monitor m");
            self.items.push(block(&header, &lines));
        }
    }

    /// Returns whether it has declared the policy `plan`.
    pub(super) fn policy(&mut self) -> bool {
        let is_needed = matches!(
            self.fault,
            Some(Fault::Unguarded(Place::Policy) | Fault::Misfit(Place::Policy))
        );
        if !is_needed && !self.one_in(3) {
            return false;
        }
        let own = if self.one_in(3) { Vec::new() } else { self.new_memories(2) };
        let mut lines = self.scoped(&own, |this| this.machine(Place::Policy, &own));
        lines.extend(self.players.get(self.rng.usize(..3)).map(|player| format!("ties {player}")));
        self.items.push(block("policy plan", &lines));
        true
    }

    fn new_memories(&mut self, most: u32) -> Vec<Variable> {
        let is_small: fn(&Type) -> bool = |it| (2..=4).contains(&it.count());
        Vec::from_iter((0..self.pick(&[1, 1, most])).map(|_| self.new_variable("m", is_small)))
    }

    /// The memory and the rules of a monitor or a policy.
    fn machine(&mut self, place: Place, own: &[Variable]) -> Vec<String> {
        self.place = Place::Constant;
        let mut lines = Vec::from_iter(own.iter().map(|Variable { name, of_type }| {
            format!("memory {name}: {} = {}", self.spell(of_type), self.fixed(of_type))
        }));
        self.place = place;
        if self.wants_hazard(5) {
            lines.extend(self.rules_with_hazard("", |operation| format!(" if {operation} > 1")));
        }
        for _ in 0..self.rng.u32(1..=3) {
            lines.push(self.recalling(|this| {
                let edge = this.edge_pattern();
                let assigned = Vec::from_iter(own.iter().filter(|_| !this.one_in(5)));
                let updates = listed(assigned.into_iter().map(|memory| {
                    format!("{} = {}", memory.name, this.successor(&memory.of_type, 2))
                }));
                if updates.is_empty() { edge } else { format!("{edge}: {updates}") }
            }));
        }
        lines
    }
}
