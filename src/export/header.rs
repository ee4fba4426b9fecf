//! What an exported controller guarantees, and under which assumptions.

use super::{Prefix, Won};
use crate::ir::{Goal, Player};
use crate::report::{bound, wording};
use crate::text::{clipped, number, printable, some_of};

const LINE_WIDTH: usize = 94;
const NAMES_WIDTH: usize = 300;

/// Where a controller came from.
pub struct Origin<'a> {
    /// The command that writes it.
    pub command: &'a str,
    /// The name of the game's file, less its folder and extensions.
    pub stem: &'a str,
    /// What the names in C begin with, if not with the stem.
    pub prefix: Option<&'a Prefix>,
    /// The objective as the file has it.
    pub objective: Option<&'a str>,
}

pub fn lines(won: Won<'_>, origin: &Origin<'_>) -> Vec<String> {
    let player = &won.model.player_names[Player::Zero.index()];
    let objective = won.objective;
    let goal = objective.objective.goal_name();
    let policy = match &won.model.restriction {
        Some(policy) => format!(" follows the policy `{}` and", policy.name),
        None => String::new(),
    };
    let name = &objective.name;
    let title = format!("A controller for `{player}` that{policy} wins `{name}` ({goal}).");
    let mut lines = wrapped(&title, "", "");
    lines.push(
        "Its strategy passed the verifier. To change it, change the model and run:".to_owned(),
    );
    lines.extend([String::new(), format!("  {}", printable(origin.command))]);
    if let Some(source) = origin.objective {
        lines.extend(["", "The objective:"].map(str::to_owned));
        let quoted = source.lines().map(|line| printable(&clipped(line.trim(), 200)).into_owned());
        lines.extend(quoted.map(|line| format!("  {line}")));
    }
    for (heading, items) in [
        ("It guarantees:", guarantees(won)),
        ("It assumes:", assumptions(won)),
        ("Beware:", caveats(won)),
    ] {
        if !items.is_empty() {
            lines.extend([String::new(), heading.to_owned()]);
            lines.extend(items.iter().flat_map(|item| wrapped(item, "- ", "  ")));
        }
    }
    lines
}

fn guarantees(Won { model, objective, solution, .. }: Won<'_>) -> Vec<String> {
    let meaning = &objective.objective;
    let demand = meaning.demand();
    let when = if meaning.assumptions.is_empty() { "" } else { "On a fair play, " };
    let kinds = (0..meaning.kind_count()).map(|kind| wording::kind_name(model, objective, kind));
    let kinds = some_of(kinds, meaning.kind_count(), NAMES_WIDTH);
    let answers = match meaning.goal {
        Goal::Respond { .. } if meaning.kind_count() == 0 => None,
        Goal::Respond { .. }
            if demand.is_strict() || (demand.is_bounded() && !demand.takes_costs()) =>
        {
            Some(format!("every request is answered: {kinds}."))
        }
        Goal::Respond { .. } => {
            Some(format!("all but finitely many requests are answered: {kinds}."))
        }
        Goal::Reach { .. } => Some("the goal is reached. The play is over there.".to_owned()),
        Goal::Safety => None,
    };
    let mut items = Vec::from_iter(answers.map(|it| sentence(&format!("{when}{it}"))));
    items.extend(meaning.avoided.as_ref().map(|_| "No play visits an avoided vertex.".to_owned()));
    let horizon = match demand.is_eventually_bounded() {
        true => "In the long run, that is with finitely many exceptions,",
        false => "On every play,",
    };
    if meaning.has_deadlines() {
        items.push(format!("{horizon} every deadline is met."));
    }
    if let Some(bound) = solution.guarantee() {
        let scope = bound::scope(model, objective);
        let ending = bound::ending(model, solution);
        items.push(format!("{horizon} waits keep to bound {bound}{scope}{ending}"));
    } else if meaning.kind_count() > 0 && !meaning.has_deadlines() {
        items.push("No bound on how long that takes.".to_owned());
    }
    let waits = wording::waits(model, objective, solution, 0..solution.waits.len());
    items.extend(waits.into_iter().map(|wait| match meaning.goal {
        // Any other begins with a name, which keeps its case.
        Goal::Reach { .. } => sentence(&format!("{wait}.")),
        Goal::Respond { .. } | Goal::Safety => wait + ".",
    }));
    if items.is_empty() {
        items.push("Only that its moves are legal, since the objective has no request.".to_owned());
    }
    items
}

fn assumptions(Won { model, objective, solution, .. }: Won<'_>) -> Vec<String> {
    let opponent = &model.player_names[Player::One.index()];
    let mut items = vec![format!(
        "The environment, `{opponent}`, moves when it is its turn, and only as the model allows."
    )];
    if !objective.assumed.is_empty() {
        let pairs = objective.assumed.iter().map(|&pair| model.pairs[pair].name.to_string());
        items.push(format!(
            "A play is fair if each of these is answered again and again, or else requested only finitely often: {}.",
            some_of(pairs, objective.assumed.len(), NAMES_WIDTH)
        ));
    }
    let lost = model.starts.iter().filter(|&start| !solution.region0.contains(start)).count();
    if lost > 0 {
        let all = number(model.starts.len());
        items.push(format!(
            "The play begins at one of the starts that are listed here. `{opponent}` wins from the other {} of the game's {all} vertices.",
            number(lost)
        ));
    }
    items
}

fn caveats(Won { model, objective, solution, .. }: Won<'_>) -> Vec<String> {
    let tell = |&caveat| format!("It wins, {}.", wording::caveat(model, objective, caveat));
    solution.caveats.iter().map(tell).collect()
}

fn sentence(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

fn wrapped(text: &str, first_lead: &str, later_lead: &str) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in printable(text).split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE_WIDTH => line.extend([" ", word]),
            Some(_) => lines.push(format!("{later_lead}{word}")),
            None => lines.push(format!("{first_lead}{word}")),
        }
    }
    lines
}
