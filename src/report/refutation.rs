//! Words why an `expect` fails.

use super::bound;
use super::vertex_name::name;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::claims::Refutation;
use crate::model::{Claim, Expectation, Model};
use crate::text::number;

impl Refutation {
    /// Like `clients wins from ask({})`.
    pub fn describe(&self, model: &Model, claim: &Claim) -> String {
        match *self {
            Refutation::Vertex { winner, vertex, second, ref others } => {
                let winner = &model.player_names[winner.index()];
                let text = format!("{winner} wins from {}", name(model, vertex));
                match (second, u8::try_from(others)) {
                    (_, Ok(0)) => text,
                    (Some(second), Ok(1)) => format!("{text} and {}", name(model, second)),
                    _ => format!("{text} and {} more", number(others)),
                }
            }
            Refutation::Bound(known) => bound::claimed(claim, known),
            Refutation::NoBound => {
                "this objective measures no waits, so it has no bound".to_owned()
            }
        }
    }

    pub fn diagnostic(&self, model: &Model, expectation: &Expectation) -> Diagnostic {
        let objective = &model.objectives[expectation.objective].name;
        let message = format!(
            "expectation of `{objective}` fails: {}",
            self.describe(model, &expectation.claim)
        );
        let mut error = Diagnostic::new(Code::ExpectationFails, message)
            .at(expectation.claim_span, "this claim is false");
        if let Refutation::Vertex { winner, vertex, .. } = *self {
            if let Some(map) = model.source_map() {
                let family = &map.families[model.vertices.family_of(vertex)];
                let winner = &model.player_names[winner.index()];
                let place = match family.has_parameters {
                    true => name(model, vertex),
                    false => "here".to_owned(),
                };
                error = error.see(family.name_span, format!("{winner} wins from {place}"));
            }
            if matches!(expectation.claim, Claim::Bound { .. }) {
                let player = &model.player_names[0];
                error =
                    error.note(format!("a bound needs {player} to win from every start vertex"));
            }
        }
        error
    }
}
