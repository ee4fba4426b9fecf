//! The one table of the language's own words. A test holds it to the grammar.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    /// Never a name.
    Reserved,
    /// A keyword where the grammar asks for it, and a name everywhere else.
    Contextual,
    /// Contextual, and begins an item.
    Item(Shape),
}

/// Where an item ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// At a `;`.
    Statement,
    /// At the brace that closes a list.
    List,
    /// At the brace that closes statements of its own.
    Block(Block),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Arena,
    Cost,
    Pair,
    Policy,
    Monitor,
    /// The body of a function that has no `=`.
    Function,
}

use Class::{Contextual, Item, Reserved};

/// Each word with its class, and with what an editor says of it, if anything.
#[rustfmt::skip]
const KEYWORDS: &[(&str, Class, &str)] = &[
    ("if", Reserved, ""),
    ("then", Reserved, ""),
    ("else", Reserved, ""),
    ("for", Reserved, ""),
    ("in", Reserved, ""),
    ("and", Reserved, ""),
    ("or", Reserved, ""),
    ("not", Reserved, ""),
    ("true", Reserved, ""),
    ("false", Reserved, ""),
    ("with", Reserved, ""),
    ("of", Reserved, ""),
    ("except", Reserved, ""),
    ("none", Reserved, ""),
    ("_", Reserved, ""),
    ("const", Item(Shape::Statement), "A constant. `-D NAME=EXPR` on the command line replaces its value."),
    ("type", Item(Shape::Statement), ""),
    ("fn", Item(Shape::Statement), ""),
    ("players", Item(Shape::Statement), ""),
    ("recurring", Item(Shape::Statement), "A pair that asks for these vertices again and again."),
    ("objective", Item(Shape::Statement), ""),
    ("expect", Item(Shape::Statement), ""),
    ("enum", Item(Shape::List), ""),
    ("record", Item(Shape::List), ""),
    ("arena", Item(Shape::Block(Block::Arena)), ""),
    ("cost", Item(Shape::Block(Block::Cost)), ""),
    ("pair", Item(Shape::Block(Block::Pair)), ""),
    ("policy", Item(Shape::Block(Block::Policy)), "A controller of your own. The first rule that matches a move of Player 0 decides."),
    ("monitor", Item(Shape::Block(Block::Monitor)), "Remembers what a requirement needs of the play. On each edge, its first matching rule updates its memory."),
    ("array", Contextual, ""),
    ("assuming", Contextual, "A missing answer is excused on plays that fail these pairs. A long wait is not."),
    ("avoid", Contextual, "A play that visits one of these vertices is lost, whatever is assumed."),
    ("bound", Contextual, "The least bound on the waits that Player 0 can keep to from all start vertices. It is about the pairs without a deadline, or about those after `of`."),
    ("bounded", Contextual, "One bound limits the waits of a play from its start."),
    ("color", Contextual, "An odd color is a request. A higher even color answers it."),
    ("finitary", Contextual, "From some point of a play on, one bound limits the waits, counted in steps."),
    ("from", Contextual, ""),
    ("implies", Contextual, "`a implies b` is `not a or b`. It is looser than `or`, and groups to the right."),
    ("let", Contextual, "Names a value, as a clause or in the body of a function."),
    ("memory", Contextual, "A value that the policy or monitor keeps from move to move."),
    ("parity", Contextual, "Requests are odd colors, and a higher even color answers them."),
    ("reach", Contextual, "A play is won, and ends, at the first of these vertices."),
    ("request", Contextual, "The vertices at which this pair is requested."),
    ("response", Contextual, "The vertices that answer this pair's open requests."),
    ("set", Contextual, ""),
    ("start", Contextual, "The arena is what can be reached from these vertices."),
    ("stop", Contextual, "The moves of these vertices are never evaluated. Each has one edge, to itself."),
    ("streett", Contextual, "Requests and responses are those of the pairs."),
    ("strict", Contextual, "Every request has to be answered. None is forgiven."),
    ("ties", Contextual, "The player who makes the choices that the rules of this policy leave."),
    ("under", Contextual, "The claim is about the game in which Player 0 follows this policy."),
    ("using", Contextual, "The cost function that measures the waits."),
    ("wins", Contextual, "From every start vertex, or from the vertices after `from`."),
    ("within", Contextual, "A deadline: the longest that a request of this pair may wait, in the goal's unit of cost."),
];

/// The reserved words come first in the table. The parser asks for them at every name.
const RESERVED_COUNT: usize = {
    let mut count = 0;
    while matches!(KEYWORDS[count].1, Reserved) {
        count += 1;
    }
    count
};

#[inline]
pub fn is_reserved(word: &str) -> bool {
    KEYWORDS[..RESERVED_COUNT].iter().any(|&(keyword, ..)| keyword == word)
}

fn items() -> impl Iterator<Item = (&'static str, Shape)> {
    KEYWORDS.iter().filter_map(|&(word, class, _)| match class {
        Item(shape) => Some((word, shape)),
        Reserved | Contextual => None,
    })
}

pub fn item_keywords() -> impl Iterator<Item = &'static str> {
    items().map(|(word, _)| word)
}

/// The shape of the item that `word` begins, if it begins one.
pub fn item_shape(word: &str) -> Option<Shape> {
    items().find(|&(keyword, _)| keyword == word).map(|(_, shape)| shape)
}

/// The block that `word` begins, if it begins one.
fn block_of(word: &str) -> Option<Block> {
    match item_shape(word)? {
        Shape::Block(block) => Some(block),
        Shape::Statement | Shape::List => None,
    }
}

/// The block that a `{` outside brackets opens in the item that `keyword` begins, given whether
/// there was a `=` outside brackets before it.
pub fn block_opened(keyword: &str, has_assign: bool) -> Option<Block> {
    block_of(keyword).or((keyword == "fn" && !has_assign).then_some(Block::Function))
}

pub fn keyword_help(word: &str) -> Option<&'static str> {
    KEYWORDS
        .iter()
        .find(|&&(keyword, _, help)| keyword == word && !help.is_empty())
        .map(|row| row.2)
}

#[cfg(test)]
pub fn keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS.iter().map(|&(word, ..)| word)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const GRAMMAR: &str = include_str!("../../grammar/game.pest");

    /// The text from a rule's name to the next rule or comment.
    fn rule(name: &str) -> String {
        let mut lines = GRAMMAR.lines().skip_while(|line| line.split(' ').next() != Some(name));
        let first = lines.next().unwrap();
        String::from_iter(
            [first].into_iter().chain(lines.take_while(|it| it.starts_with([' ', '}']))),
        )
    }

    #[test]
    fn the_keywords_are_those_of_the_grammar() {
        let defined =
            GRAMMAR.lines().filter_map(|line| line.strip_prefix("kw_")?.split(' ').next());
        assert_eq!(BTreeSet::from_iter(defined.chain(["_"])), keywords().collect());
        let reserved = rule("reserved");
        let reserved = BTreeSet::from_iter(reserved.split('"').skip(1).step_by(2));
        assert_eq!(reserved, keywords().filter(|word| is_reserved(word)).collect());
    }

    #[test]
    fn the_items_and_their_shapes_are_those_of_the_grammar() {
        let starts = rule("simple_item") + &rule("item_start");
        let names = starts.split(|it: char| !it.is_alphabetic() && it != '_');
        let words =
            names.filter_map(|name| name.strip_suffix("_item").or(name.strip_suffix("_header")));
        let words = BTreeSet::from_iter(words.filter(|&word| word != "simple"));
        assert_eq!(words, item_keywords().collect());
        for (word, shape) in items() {
            let (name, end) = match shape {
                Shape::Statement => (format!("{word}_item"), "semicolon"),
                Shape::List => (format!("{word}_item"), "close_brace"),
                Shape::Block(_) => (format!("{word}_header"), "open_brace"),
            };
            assert!(rule(&name).trim_end_matches([' ', '}']).ends_with(end), "{word}");
        }
    }
}
