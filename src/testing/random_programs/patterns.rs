//! Patterns and sets of vertices. The memories of the monitors are in scope in all of them.

use super::arena::{CLIENT, Family};
use super::hazards::Hazard;
use super::{Writer, arguments, listed};

impl Writer<'_> {
    /// Runs `write` with the memories of the monitors in scope.
    pub(super) fn recalling<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(&self.memories.clone(), write)
    }

    /// What it binds stays in scope. If `client` is given, it is compared with a parameter of that
    /// type.
    pub(super) fn pattern(&mut self, family: &Family, mut client: Option<&str>) -> String {
        if client.is_none() && self.one_in(4) {
            return family.name.clone();
        }
        let parts = family.parameters.iter().map(|parameter| {
            let of_type = &parameter.of_type;
            match (client.take_if(|_| *of_type == self.client), self.rng.u8(..10)) {
                (Some(client), _) => client.to_owned(),
                (None, 0) if of_type.count() <= 8 => self.given(of_type, 1),
                (None, 0..=3) => "_".into(),
                (None, _) => self.bind(of_type),
            }
        });
        family.name.clone() + &arguments(parts)
    }

    /// The whole family, or all of it that is about the client.
    pub(super) fn all_about(&self, family: &Family, client: Option<&str>) -> String {
        let parts = family.parameters.iter().map(|it| client.filter(|_| it.name == CLIENT));
        family.name.clone() + &arguments(parts.map(|part| part.unwrap_or("_").to_owned()))
    }

    /// ` if c`, or nothing.
    pub(super) fn guard(&mut self, one_in: u32) -> String {
        if self.wants_hazard(12) {
            return format!(" if {}", self.guarded_truth(1));
        }
        if self.one_in(one_in) { format!(" if {}", self.truth(2)) } else { String::new() }
    }

    /// Most of the family, or most of what is about the client, and now and then other vertices.
    pub(super) fn vertices_in(&mut self, family: &Family, client: Option<&str>) -> String {
        let mut text = self.recalling(|this| this.pattern(family, client) + &this.guard(4));
        if self.one_in(6) {
            text = listed([text, self.rare_alternative()]);
        }
        if self.one_in(8) {
            text += &format!(" except {}", self.rare_alternative());
        }
        text
    }

    pub(super) fn rare_vertices(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => "none".into(),
            1 => format!("{} except {}", self.rare_alternative(), self.rare_alternative()),
            2 => {
                // The first alternative takes the vertices at which the second would fail.
                let family = self.any_family();
                let Hazard { guard, operation } =
                    self.scoped(&family.parameters, |it| it.hazard(1));
                format!("{0} if not {guard}, {0} if {operation} > 1", family.bound())
            }
            _ => self.rare_alternative(),
        }
    }

    fn rare_alternative(&mut self) -> String {
        let family = self.any_family();
        self.recalling(|this| {
            let is_any = !this.memories.is_empty() && this.one_in(3);
            let pattern = if is_any { "_".into() } else { this.pattern(&family, None) };
            format!("{pattern}{} and {}", this.guard(1), this.truth(0))
        })
    }

    /// `from -> to`, perhaps with a guard. What it binds stays in scope.
    pub(super) fn edge_pattern(&mut self) -> String {
        let [from, to] = [4, 2].map(|one_in| {
            let family = self.any_family();
            if self.one_in(one_in) { "_".into() } else { self.pattern(&family, None) }
        });
        format!("{from} -> {to}{}", self.guard(3))
    }
}
