//! Finds vertices, objectives and policies by the names that people type.

use unicode_normalization::UnicodeNormalization;

use super::{Model, Policy};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Vertex;
use crate::text::closest;

/// Suggestions come from no more vertices than this, since each needs its name made.
const MOST_CANDIDATES: usize = 20_000;

/// The index of the objective called `name`.
pub fn objective(model: &Model, name: &str) -> Result<usize, Diagnostic> {
    objective_among(model.objectives.iter().map(|objective| &objective.name), name)
}

pub fn objective_among<'a>(
    names: impl Iterator<Item = &'a String> + Clone,
    name: &str,
) -> Result<usize, Diagnostic> {
    position(Code::UnknownObjective, ["objective", "objectives"], names, name)
}

pub fn list_objectives(model: &Model) -> String {
    list(["objective", "objectives"], model.objectives.iter().map(|it| &it.name))
}

/// The index of the policy called `name`.
pub fn policy(policies: &[Policy], name: &str) -> Result<usize, Diagnostic> {
    position(Code::UnknownPolicy, ["policy", "policies"], policies.iter().map(|it| &it.name), name)
}

fn position<'a>(
    code: Code,
    nouns: [&str; 2],
    names: impl Iterator<Item = &'a String> + Clone,
    name: &str,
) -> Result<usize, Diagnostic> {
    names.clone().position(|candidate| candidate.nfc().eq(name.nfc())).ok_or_else(|| {
        let error = Diagnostic::new(code, format!("there is no {} `{name}`", nouns[0]));
        suggest(error.note(list(nouns, names.clone())), name, names.cloned())
    })
}

fn list<'a>([one, many]: [&str; 2], names: impl Iterator<Item = &'a String>) -> String {
    match Vec::from_iter(names.map(|name| format!("`{name}`"))).as_slice() {
        [] => format!("the game has no {one}"),
        [only] => format!("the only {one} is {only}"),
        [others @ .., last] => format!("the {many} are {} and {last}", others.join(", ")),
    }
}

/// Takes a name as results print it, with or without quotes and with any spacing, or a PGSolver
/// label. An exact match comes first.
pub fn vertex(model: &Model, name: &str) -> Result<Vertex, Diagnostic> {
    let wanted = without_spaces(name);
    let mut buffer = String::new();
    let mut similar = Vec::new();
    for vertex in model.arena.vertices() {
        buffer.clear();
        model.vertices.write_typed(vertex, &mut buffer);
        if buffer == name {
            return Ok(vertex);
        }
        let is_quoted = buffer.starts_with('"');
        if is_quoted {
            buffer = model.vertices.plain(vertex);
        }
        let is_exact = (is_quoted && buffer == name) || model.vertices.label(vertex) == Some(name);
        if is_exact || is_spelled(&buffer, &wanted) {
            similar.push((!is_exact, vertex));
        }
    }
    similar.sort_unstable();
    match similar[..] {
        [(_, only)] | [(false, only), (true, _), ..] => Ok(only),
        [(_, first), (_, second), ..] => {
            let [first, second] = [first, second].map(|vertex| model.vertices.typed(vertex));
            Err(Diagnostic::new(Code::UnknownVertex, format!("`{name}` fits more than one vertex"))
                .note(format!("it could be `{first}` or `{second}`")))
        }
        [] => Err(no_vertex(model, name)),
    }
}

/// The one among the successors of a vertex that `name` names without its memory, which follows
/// from the move.
pub fn successor(model: &Model, successors: &[Vertex], name: &str) -> Option<Vertex> {
    let first_memory = model.vertices.memory_fields().into_iter().next()?.name;
    let wanted = format!("{}|{first_memory}=", without_spaces(name));
    let fits = |&&to: &&Vertex| without_spaces(&model.vertices.plain(to)).starts_with(&wanted);
    let mut fitting = successors.iter().filter(fits);
    fitting.next().filter(|_| fitting.next().is_none()).copied()
}

fn without_spaces(name: &str) -> String {
    let name = name.trim();
    let unquoted = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(name);
    unquoted.nfc().filter(|character| !character.is_whitespace()).collect()
}

fn is_spelled(name: &str, wanted: &str) -> bool {
    name.chars().filter(|character| !character.is_whitespace()).eq(wanted.chars())
}

fn no_vertex(model: &Model, name: &str) -> Diagnostic {
    let mut error = Diagnostic::new(Code::UnknownVertex, format!("there is no vertex `{name}`"));
    if let Some(restriction) = &model.restriction {
        let policy = &restriction.name;
        error = error
            .note(format!("the arena has only the vertices that plays under `{policy}` reach"));
    } else if model.source_map().is_some_and(|map| map.has_start_line) {
        error = error.note("the arena has only the vertices that can be reached from `start`");
    }
    let names =
        model.arena.vertices().take(MOST_CANDIDATES).map(|vertex| model.vertices.typed(vertex));
    suggest(error, name, names)
}

/// Offers the nearest candidate, if it is near or if `name` only lacks its arguments or memory.
fn suggest(error: Diagnostic, name: &str, candidates: impl Iterator<Item = String>) -> Diagnostic {
    let candidates = Vec::from_iter(candidates);
    let names = || candidates.iter().map(String::as_str);
    let is_member = |candidate: &&str| {
        candidate
            .strip_prefix(name)
            .is_some_and(|rest| rest.starts_with('(') || rest.starts_with(" | "))
    };
    match names().find(is_member).or_else(|| closest(name, names())) {
        Some(nearest) => error.help(format!("did you mean `{nearest}`?")),
        None => error,
    }
}
