//! Reads up to `--BODY--`. The items may come in any order, so they are first found and then read.

use rustc_hash::FxHashSet;

use super::acceptance::{self, Acceptance, Name, Tree};
use super::errors::{Checked, DETERMINIZE, broken, questionable};
use super::labels::Labels;
use super::lexer::{Lexer, Token};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::Player;
use crate::model::automaton;
use crate::text::{closest, counted, printable};

/// Work on decision diagrams recurses on the propositions.
const MOST_PROPOSITIONS: u32 = 1024;
const OWNERS: &str = "spot-state-player:";
const KNOWN: [&str; 9] = [
    "HOA:",
    "States:",
    "Start:",
    "AP:",
    "Alias:",
    "Acceptance:",
    "acc-name:",
    "controllable-AP:",
    OWNERS,
];
/// So many unknown items get a warning each. One more warning counts the rest.
const MOST_NAMED: usize = 8;

pub struct Header {
    /// One more than the largest number that a state may have.
    pub state_limit: u32,
    pub start: Option<(u32, Span)>,
    pub propositions: Vec<String>,
    /// Ascending.
    pub outputs: Vec<usize>,
    pub mark_count: u32,
    pub acceptance: Acceptance,
    pub acceptance_span: Span,
    /// By state, in a game of Spot's.
    pub owners: Option<(Vec<Player>, Span)>,
}

struct Item<'a> {
    name: &'a str,
    span: Span,
    /// At what follows the name.
    lexer: Lexer<'a>,
}

struct Items<'a>(Vec<Item<'a>>);

impl<'a> Items<'a> {
    /// Has `read` take each item with this name.
    fn each<T>(
        &self,
        name: &str,
        mut read: impl FnMut(&mut Lexer<'a>) -> Checked<T>,
    ) -> Checked<Vec<(T, Span)>> {
        let read_whole = |item: &Item<'a>| {
            let mut lexer = item.lexer.clone();
            let value = read(&mut lexer)?;
            match lexer.token {
                Token::Header | Token::Body => Ok((value, item.span.to(lexer.taken()))),
                _ => Err(lexer.unexpected("the next header item or `--BODY--`")),
            }
        };
        self.0.iter().filter(|item| item.name == name).map(read_whole).collect()
    }

    fn single<T>(
        &self,
        name: &str,
        read: impl FnMut(&mut Lexer<'a>) -> Checked<T>,
    ) -> Checked<Option<(T, Span)>> {
        let mut found = self.each(name, read)?;
        match found[..] {
            [(_, first), (_, second), ..] => {
                Err(broken(format!("there is a second `{name}` line"))
                    .at(second, "it may come only once")
                    .see(first, "the first is here"))
            }
            _ => Ok(found.pop()),
        }
    }
}

/// Also gives the labels, which know the aliases.
pub fn read<'a>(
    lexer: &mut Lexer<'a>,
    budget: &'a Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Checked<(Header, Labels<'a>)> {
    let items = find_items(lexer, budget, warnings)?;
    let lacking = |message: &str| questionable(message).at(lexer.taken(), "the header ends here");
    items.single("HOA:", version)?;
    let state_count = items.single("States:", |lexer| lexer.number("the number of states"))?;
    let state_limit = state_count.map_or(u32::MAX, |(count, _)| count);
    let start = one_start(items.each("Start:", |lexer| destination(lexer, state_limit))?)?;
    let declared = items.single("AP:", propositions)?;
    warnings.extend(declared.as_ref().and_then(|(names, span)| renaming(names, *span)));
    let propositions = declared.map_or(Vec::new(), |(names, _)| names);
    let count = propositions.len() as u32;
    let outputs =
        items.single("controllable-AP:", |lexer| indices(lexer, "proposition", "AP:", count))?;
    let owners = items.single(OWNERS, owners)?;
    let mut labels = Labels::new(propositions.len(), budget);
    items.each("Alias:", |lexer| labels.read_alias(lexer))?;
    let (formula, acceptance_span) = items
        .single("Acceptance:", |lexer| {
            let mark_count = lexer.number("the number of acceptance sets")?;
            Tree::read(lexer, mark_count)
        })?
        .ok_or_else(|| {
            broken("there is no `Acceptance:` line").at(lexer.taken(), "the header ends here")
        })?;
    let acceptance = acceptance::recognize(&formula)?;
    let names = items.each("acc-name:", Name::read)?;
    let name = names.into_iter().find_map(|(name, span)| Some((name?, span)));
    warnings.extend(acceptance::doubts(&formula, name, budget));
    if start.is_none() {
        warnings.push(lacking("there is no `Start:` line, so the automaton accepts nothing"));
    }
    if outputs.is_none() && owners.is_none() && count > 0 {
        let warning =
            lacking("there is no `controllable-AP:` line, so all propositions are inputs");
        warnings.push(warning.help("list the numbers of the outputs, like `controllable-AP: 0 2`"));
    }
    let outputs = outputs.into_iter().flat_map(|(indices, _)| indices);
    let outputs = outputs.map(|index| index as usize).collect();
    let header = Header {
        state_limit,
        start,
        propositions,
        outputs,
        mark_count: formula.mark_count,
        acceptance,
        acceptance_span,
        owners,
    };
    Ok((header, labels))
}

fn find_items<'a>(
    lexer: &mut Lexer<'a>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Checked<Items<'a>> {
    if lexer.text() != "HOA:" {
        return Err(lexer.unexpected("`HOA:`"));
    }
    let mut items = Vec::new();
    let mut unknown = FxHashSet::default();
    let mut ignored_count = 0;
    let mut first_unnamed = None;
    while lexer.token != Token::Body {
        let token = lexer.token;
        let span = lexer.span();
        let name = Some(lexer.text()).filter(|&it| it != "spot.state-player:").unwrap_or(OWNERS);
        if matches!(token, Token::End | Token::Abort | Token::EndOfFile) || name == "State:" {
            return Err(lexer.unexpected("`--BODY--`"));
        }
        lexer.advance()?;
        if KNOWN.contains(&name) {
            items.push(Item { name, span, lexer: lexer.clone() });
        } else if token == Token::Header
            && unknown.insert(name)
            && let Some(warning) = ignored(name, span)
        {
            ignored_count += 1;
            match ignored_count <= MOST_NAMED {
                true => warnings.push(warning),
                false => first_unnamed = first_unnamed.or(Some(span)),
            }
        }
        let bytes = size_of_val(&items[..]) + unknown.len() * size_of::<&str>();
        budget.admit_bytes(bytes, "bytes of header items")?;
    }
    if let Some(span) = first_unnamed {
        let rest =
            counted(ignored_count - MOST_NAMED, "more header item is", "more header items are");
        warnings.push(questionable(format!("{rest} ignored")).at(span, "from here on"));
    }
    lexer.advance().map(|()| Items(items))
}

/// By the format's rule, only an item with a capital initial can change what a file means.
fn ignored(name: &str, span: Span) -> Option<Diagnostic> {
    let warning =
        questionable(format!("`{name}` is ignored")).at(span, "this header item is not known");
    match closest(name, KNOWN) {
        Some(known) => Some(warning.help(format!("did you mean `{known}`?"))),
        None => name.starts_with(char::is_uppercase).then_some(warning),
    }
}

fn version(lexer: &mut Lexer<'_>) -> Checked {
    match lexer.text() {
        "v1" | "v1.1" => lexer.advance(),
        _ => Err(lexer.unexpected("the version `v1`")),
    }
}

/// The state of a `Start:` line or a transition.
pub fn destination(lexer: &mut Lexer<'_>, state_limit: u32) -> Checked<u32> {
    let state = lexer.index("state", "States:", state_limit)?;
    if lexer.token == Token::Symbol(b'&') {
        return Err(Diagnostic::new(Code::Alternating, "the automaton is alternating")
            .at(lexer.span(), "a run is in several states at once")
            .help(DETERMINIZE));
    }
    Ok(state)
}

/// Any numbers that come next, distinct and ascending.
pub fn indices(lexer: &mut Lexer<'_>, noun: &str, header: &str, count: u32) -> Checked<Vec<u32>> {
    let mut indices = Vec::new();
    while matches!(lexer.token, Token::Number(_)) {
        indices.push(lexer.index(noun, header, count)?);
    }
    indices.sort_unstable();
    indices.dedup();
    Ok(indices)
}

fn one_start(starts: Vec<(u32, Span)>) -> Checked<Option<(u32, Span)>> {
    let Some(&(state, first)) = starts.first() else { return Ok(None) };
    match starts.iter().find(|(other, _)| *other != state) {
        None => Ok(Some((state, first))),
        Some(&(_, second)) => {
            Err(Diagnostic::new(Code::Nondeterministic, "the automaton has several start states")
                .at(second, "this is the second")
                .see(first, "this is the first")
                .help(DETERMINIZE))
        }
    }
}

fn propositions(lexer: &mut Lexer<'_>) -> Checked<Vec<String>> {
    let count = lexer.number("the number of propositions")?;
    let count_span = lexer.taken();
    if count > MOST_PROPOSITIONS {
        let message = format!("the automaton has more than {MOST_PROPOSITIONS} propositions");
        return Err(Diagnostic::new(Code::ValueTooLarge, message).at(count_span, "declared here"));
    }
    let mut names = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some(name) = lexer.string()? {
        if !seen.insert(name.clone()) {
            let message = format!("two propositions are called `{}`", printable(&name));
            return Err(broken(message).at(lexer.taken(), "this is the second"));
        }
        names.push(name.into_owned());
    }
    match lexer.token {
        _ if names.len() == count as usize => Ok(names),
        Token::Header | Token::Body => {
            let found = counted(names.len(), "name follows", "names follow");
            Err(broken("the number of propositions does not fit their names").at(count_span, found))
        }
        _ => Err(lexer.unexpected("a name in quotes")),
    }
}

/// A warning, if a circuit cannot have all of these names.
fn renaming(names: &[String], span: Span) -> Option<Diagnostic> {
    let symbols = automaton::symbols(names);
    let mut renamed = (0..names.len()).filter(|&index| symbols[index] != printable(&names[index]));
    let first = renamed.next()?;
    let fault = if names[first].trim().is_empty() { "is blank" } else { "looks like another" };
    let warning = questionable(format!("the name of proposition {first} {fault}"))
        .at(span, format!("an AIGER circuit calls it `{}`", symbols[first]));
    Some(match renamed.count() {
        0 => warning,
        count => warning.note(format!("it renames {}", counted(count, "other", "others"))),
    })
}

/// Spot's player 1 is the one who wants the automaton to accept.
fn owners(lexer: &mut Lexer<'_>) -> Checked<Vec<Player>> {
    let mut owners = Vec::new();
    while let Token::Number(number) = lexer.token {
        let owner = [Player::One, Player::Zero].get(number as usize);
        owners.push(*owner.ok_or_else(|| lexer.unexpected("the player 0 or 1"))?);
        lexer.advance()?;
    }
    Ok(owners)
}
