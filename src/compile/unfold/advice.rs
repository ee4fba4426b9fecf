//! Says what would make an arena smaller, or rid it of an error: a `stop` line, or a narrower value.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::origin::Origin;
use super::stops::Stops;
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluator, Fault, Unpacker};
use crate::compile::program::{Ending, FamilyId, GoalCode, Program, Selection};
use crate::compile::term::Variable;
use crate::compile::tuning::{
    FEWEST_VALUES_BLAMED, FEWEST_VERTICES_ADVISED, MOST_ENDINGS_TRIED, MOST_VALUES_SAMPLED,
};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Arena, Vertex, VertexSet};
use crate::model::{DeclaredGoal, DeclaredObjective};
use crate::text::number;

/// The vertices that have been found. The arena may lack the last ones.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub origin: Origin<'a>,
    pub arena: &'a Arena,
    /// The start vertices are the first so many.
    pub start_count: usize,
    pub budget: &'a Budget,
}

/// For a fault at `vertex`. `is_avoidable` tells whether it would go if that itself were stopped.
pub fn on_fault(
    mut fault: Box<Fault>,
    found: Found,
    vertex: Vertex,
    is_avoidable: bool,
) -> Box<Fault> {
    let program = found.origin.program;
    let mut endings = program.endings.iter().take(MOST_ENDINGS_TRIED);
    let mut error = fault.diagnostic;
    match error.code {
        // An excerpt may lack the way to the vertex, and then tells nothing of what lies on it.
        Some(Code::Misfit | Code::DeadEnd)
            if found.reached(|_| Some(false), usize::MAX).is_some_and(|it| it.contains(vertex)) =>
        {
            let advice = endings.find_map(|ending| {
                let mut ends_at = found.test(ending);
                let is_behind = !found.reached(&mut ends_at, usize::MAX)?.contains(vertex);
                let is_end = !is_behind && is_avoidable && ends_at(vertex)?;
                let place = if is_end { "this is a vertex" } else { "this is behind a vertex" };
                (is_behind || is_end).then_some((ending, place))
            });
            if let Some((ending, place)) = advice {
                error.notes.retain(|note| !note.starts_with("help: "));
                error = error.note(format!("{place} that {}", verb(program, ending)));
                error = offer_stop(error, program, ending, &[]);
            }
        }
        Some(Code::TooManyStates | Code::TooManySteps | Code::Timeout)
            if found.budget.check() != Err(Limit::Cancelled) =>
        {
            let help = error.notes.pop_if(|note| note.starts_with("help: "));
            if let Some((note, declaration)) = found.most_values() {
                let lacks_place = error.primary_span().is_none() && !error.is(Code::Timeout);
                error =
                    error.at(lacks_place.then_some(declaration), "this has many values").note(note);
            }
            error.notes.extend(help);
            let is_wasteful = |ending: &&Ending| found.behind(found.test(ending)).is_some();
            if let Some(ending) = endings.find(is_wasteful) {
                let verb = verb(program, ending);
                error = error.note(format!("most vertices so far are behind those that {verb}"));
                error = offer_stop(error, program, ending, &[]);
            }
        }
        _ => {}
    }
    fault.diagnostic = error;
    fault
}

/// A warning if most of a large arena is behind vertices where all chosen objectives end.
pub fn on_waste(
    found: Found,
    objectives: &[DeclaredObjective],
    chosen: &[usize],
) -> Option<Diagnostic> {
    let program = found.origin.program;
    let sets = |objective: usize| {
        let targets = match &objectives[objective].goal {
            DeclaredGoal::Reach { targets, .. } => Some(targets),
            _ => None,
        };
        [targets, objectives[objective].avoided.as_ref()]
    };
    let first = *chosen.first()?;
    program.endings.iter().filter(|ending| ending.objective == first).find_map(|ending| {
        let set = sets(first)[usize::from(ending.is_avoided)].filter(|set| !set.is_empty())?;
        let ends_all = |&other: &usize| sets(other).iter().flatten().any(|own| set.is_subset(own));
        chosen.iter().all(ends_all).then_some(())?;
        let behind = number(found.behind(|vertex| Some(set.contains(vertex)))?);
        let all = number(found.origin.count());
        let message =
            format!("{behind} of {all} vertices are behind those that {}", verb(program, ending));
        let warning = Diagnostic::new(Code::NeedlessVertices, message)
            .at(selection(program, ending).span, "a play from the start is decided here");
        Some(offer_stop(warning, program, ending, chosen))
    })
}

pub fn selection<'a>(program: &'a Program, ending: &Ending) -> &'a Selection {
    let objective = &program.objectives[ending.objective];
    match &objective.goal {
        GoalCode::Reach { targets, .. } if !ending.is_avoided => targets,
        _ => objective.avoided.as_ref().expect("an ending is aimed at or avoided"),
    }
}

/// Like `` `safe` avoids ``.
fn verb(program: &Program, ending: &Ending) -> String {
    let verb = if ending.is_avoided { "avoids" } else { "aims at" };
    format!("`{}` {verb}", program.objectives[ending.objective].name)
}

/// A `stop` line holds for every objective, so this warns of any that may need what lies behind it.
/// Those in `ending_there` are known not to.
fn offer_stop(
    message: Diagnostic,
    program: &Program,
    ending: &Ending,
    ending_there: &[usize],
) -> Diagnostic {
    const LONGEST_QUOTE: usize = 120;
    let line = format!("stop {};", ending.text);
    let quote = match line.len() <= LONGEST_QUOTE {
        true => format!("`{line}`"),
        false => "a `stop` line with these vertices".to_owned(),
    };
    let keyword = if ending.is_avoided { "avoid" } else { "reach" };
    let (place, separator) = &program.place_for_stop;
    let offer = message
        .help(format!("`{keyword}` does not end the unfolding, but {quote} in the arena does"))
        .with_fix(*place, line + separator);
    let alike = program.endings.iter().filter(|other| other.text == ending.text);
    let unchanged = FxHashSet::from_iter(alike.map(|it| &it.objective).chain(ending_there));
    let mut others = (0..program.objectives.len()).filter(|other| !unchanged.contains(other));
    let Some(other) = others.next() else { return offer };
    let name = &program.objectives[other].name;
    let more = match others.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    offer.note(format!("that line is for all objectives, and may change who wins `{name}`{more}"))
}

impl<'a> Found<'a> {
    /// Whether a vertex is in the set. An error in a guard leaves that open.
    fn test(self, ending: &Ending) -> impl FnMut(Vertex) -> Option<bool> + use<'a> {
        let program = self.origin.program;
        let stops = Stops::new(&program.arena, std::slice::from_ref(selection(program, ending)));
        let mut evaluator = Evaluator::new(program.heap.clone(), program.frame_size, self.budget);
        move |vertex| {
            evaluator.steps.earn(1);
            stops.contains(&mut evaluator, self.origin.packed(vertex)).ok()
        }
    }

    /// The vertices that plays reach if they end where `ends_at` says, unless there are more than
    /// `most`.
    fn reached(
        self,
        mut ends_at: impl FnMut(Vertex) -> Option<bool>,
        most: usize,
    ) -> Option<VertexSet> {
        let mut pending = Vec::from_iter((0..self.start_count as u32).map(Vertex));
        let mut reached = VertexSet::of(self.origin.count(), pending.iter().copied());
        let mut visited = 0;
        while let Some(vertex) = pending.pop() {
            visited += 1;
            if visited > most {
                return None;
            }
            if vertex.index() < self.arena.vertex_count() && !ends_at(vertex)? {
                pending
                    .extend(self.arena.successors(vertex).iter().filter(|&&it| reached.insert(it)));
            }
        }
        Some(reached)
    }

    /// How many vertices such plays leave out, if that is most of a large arena.
    fn behind(self, ends_at: impl FnMut(Vertex) -> Option<bool>) -> Option<usize> {
        let count = Some(self.arena.vertex_count()).filter(|&it| it >= FEWEST_VERTICES_ADVISED)?;
        Some(self.origin.count() - self.reached(ends_at, (count - 1) / 2)?.len())
    }

    /// Names the parameter or memory that has taken the most values, if that is many.
    fn most_values(self) -> Option<(String, Span)> {
        let Origin { program, vertices, copies } = self.origin;
        let code = &program.arena;
        let mut tallies = Vec::new();
        for family in (0..code.families.len() as u32).map(FamilyId) {
            let members = vertices.members(code, family);
            let row = |position: usize| vertices.arguments(code, members[position]);
            let counts = tally(code.parameters(family), members.len(), row);
            tallies.extend(counts.map(|tally| (tally, Some(family))));
        }
        if let Some(copies) = copies {
            let row = |position: usize| &copies.memories[position as u32];
            let counts = tally(&copies.variables, copies.memories.len(), row);
            tallies.extend(counts.map(|tally| (tally, None)));
        }
        let (Tally { variable: Variable { name, span, .. }, values, is_exact }, family) =
            tallies.into_iter().max_by_key(|(tally, _)| tally.values)?;
        let subject = match family {
            Some(family) => {
                format!("the parameter `{name}` of `{}`", self.origin.family_name(family))
            }
            None => format!("the memory `{name}`"),
        };
        let lead = if is_exact { "" } else { "at least " };
        let note = format!("{subject} has the most values, {lead}{} so far", number(values));
        (values >= FEWEST_VALUES_BLAMED).then_some((note, *span))
    }
}

struct Tally<'a> {
    variable: &'a Variable,
    values: usize,
    is_exact: bool,
}

/// Counts the values of each variable in `count` packed rows, or in an even sample of them.
fn tally<'a>(
    variables: &'a [Variable],
    count: usize,
    row: impl Fn(usize) -> &'a [u64],
) -> impl Iterator<Item = Tally<'a>> {
    let sampled = count.min(MOST_VALUES_SAMPLED);
    let mut first_bit = 0;
    variables.iter().map(move |variable| {
        let of_type = &variable.of_type;
        let fingerprint = |sample: usize| {
            let words = Unpacker::at(row(sample * count / sampled), first_bit).into_words(of_type);
            words.fold(0, |hash: u64, word| FxBuildHasher.hash_one((hash, word)))
        };
        let values = FxHashSet::from_iter((0..sampled).map(fingerprint)).len();
        first_bit += of_type.size().bits as usize;
        Tally { variable, values, is_exact: sampled == count }
    })
}
