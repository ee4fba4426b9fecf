//! What may come next, judged by the tokens so far. Unlike the parser, this needs no whole item.

use std::sync::LazyLock;

use crate::diagnostic::Span;
use crate::syntax::{Shape, block_opened, is_reserved, item_keywords, item_shape};

/// The names that fit a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Names {
    None,
    Values,
    Types,
    /// Those of the record that the name with this span is, has as its type, or returns.
    Fields(Option<Span>),
    Players,
    Vertices,
    Costs,
    Pairs,
    Objectives,
    Policies,
    /// Those that a rule of the policy or monitor may assign to.
    Memory,
}

pub type Expected = (Names, &'static [&'static str]);

const NOTHING: Expected = (Names::None, &[]);
const MOVE: Expected = (Names::Vertices, &[]);
const PATTERN: Expected = (Names::Vertices, &["_"]);
static ITEMS: LazyLock<Vec<&str>> = LazyLock::new(|| item_keywords().collect());
const VERTICES: Expected = (Names::Vertices, &["_", "none"]);
/// What may begin a line of a function's body. All but the first may begin any operand.
const BODY_LINE: [&str; 15] = [
    "let", "true", "false", "if", "not", "bool", "abs", "size", "min", "max", "all", "any", "sum",
    "subsets", "arrays",
];
const OPERATORS: [&str; 11] =
    ["and", "or", "implies", "in", "not", "for", "let", "if", "then", "else", "with"];
/// What may follow a pair after `of`. After `assuming`, all but the first three.
const AFTER_PAIR: [&str; 7] = ["within", "using", "assuming", "avoid", "for", "if", "let"];
/// What may follow an operand in a deadline or a clause of such a pair.
static IN_ENTRY: LazyLock<Vec<&str>> =
    LazyLock::new(|| [&OPERATORS[..], &AFTER_PAIR[1..4]].concat());
const GOALS: [&str; 8] =
    ["parity", "streett", "strict", "bounded", "finitary", "cost", "reach", "avoid"];
/// These begin a part of a statement wherever they are expected.
const PARTS: [&str; 10] =
    ["color", "of", "reach", "using", "assuming", "avoid", "under", "wins", "from", "bound"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    /// Parameters, or the fields of a `record` item.
    Declarations,
    Variants,
    FieldValues,
    Type,
    Expression,
}

struct Bracket {
    closer: char,
    inside: Inside,
    /// The operand that the bracket follows.
    subject: Option<Span>,
}

#[derive(Default)]
pub struct Context<'a> {
    /// Between the braces of a block its keyword, and else empty.
    block: &'a str,
    /// The statement's first word.
    head: &'a str,
    /// How many of the statement's tokens are outside brackets. A pair of brackets counts as one.
    count: usize,
    /// The last token that began a part of the statement, like `->` or `using`.
    part: &'a str,
    has_arrow: bool,
    /// Whether a deadline or a clause has begun since the last comma or part.
    is_in_clause: bool,
    previous: &'a str,
    follows_operand: bool,
    /// The name that decides the type of the operand just read.
    subject: Option<Span>,
    brackets: Vec<Bracket>,
}

impl<'a> Context<'a> {
    pub fn push(&mut self, word: &'a str, span: Span) {
        let is_outside = self.brackets.is_empty();
        let opens_block =
            self.block.is_empty() && block_opened(self.head, self.part == "=").is_some();
        match word {
            ";" => *self = Context { block: self.block, ..Context::default() },
            "}" if is_outside
                || item_shape(self.item()) == Some(Shape::List) && self.is_outermost() =>
            {
                *self = Context::default();
            }
            "{" if is_outside && opens_block => {
                *self = Context { block: self.head, ..Context::default() };
            }
            _ => self.advance(word, span),
        }
    }

    fn advance(&mut self, word: &'a str, span: Span) {
        let is_expected = || self.expected().1.contains(&word);
        // In these items, a `=` belongs to a `let`.
        let assigns = word == "=" && !matches!(self.item(), "objective" | "expect");
        let starts_part = self.brackets.is_empty()
            && (assigns || matches!(word, "->" | ":") || PARTS.contains(&word) && is_expected());
        let is_keyword = starts_part
            || is_reserved(word)
            || matches!(word, "implies" | "let" | "within") && is_expected();
        if self.brackets.is_empty() {
            self.has_arrow |= word == "->";
            self.is_in_clause = is_keyword && matches!(word, "within" | "for" | "if" | "let")
                || self.is_in_clause && word != "," && !starts_part;
            self.count += 1;
            self.head = if self.count == 1 { word } else { self.head };
            self.part = if starts_part { word } else { self.part };
        }
        let is_name = word.starts_with(|it: char| it == '"' || !it.is_ascii_punctuation());
        let is_name = (is_name || word.starts_with('_')) && !is_keyword;
        match word {
            "(" | "[" | "{" => self.open(word),
            ")" | "]" | "}" => self.subject = self.brackets.pop().and_then(|it| it.subject),
            "." | "with" => {}
            _ => self.subject = is_name.then_some(span),
        }
        self.follows_operand =
            is_name || matches!(word, ")" | "]" | "}" | "true" | "false" | "none" | "_");
        self.previous = word;
    }

    fn open(&mut self, opener: &str) {
        let is_header = self.brackets.is_empty() && self.count == 3;
        let has_parameters = matches!(self.item(), "fn" | "cost" | "pair" | "recurring")
            || self.block == "arena" && !matches!(self.head, "start" | "stop");
        let inside = match opener {
            "{" if is_header && self.item() == "enum" => Inside::Variants,
            "{" if is_header && self.item() == "record" => Inside::Declarations,
            "(" if is_header && has_parameters => Inside::Declarations,
            "{" if self.follows_operand || self.previous == "with" => Inside::FieldValues,
            "[" if self.previous == "array" => Inside::Type,
            _ => Inside::Expression,
        };
        let closer = match opener {
            "(" => ')',
            "{" => '}',
            _ => ']',
        };
        self.brackets.push(Bracket { closer, inside, subject: self.subject.take() });
    }

    fn item(&self) -> &str {
        if self.block.is_empty() { self.head } else { "" }
    }

    fn is_outermost(&self) -> bool {
        self.brackets.len() == 1
    }

    /// Whether the memory of every monitor is in scope: in a set of vertices or in a rule.
    pub fn sees_monitors(&self) -> bool {
        match (self.block, self.head) {
            ("", "recurring") => self.part == ":",
            ("", "objective" | "expect") => matches!(self.part, "reach" | "avoid" | "from"),
            ("arena", head) => head == "stop" && self.part.is_empty(),
            ("pair", head) => head != "cost",
            ("cost" | "policy" | "monitor", head) => head != "memory" || self.has_arrow,
            _ => false,
        }
    }

    /// The brackets that would close those open in the statement.
    pub fn closers(&self) -> String {
        self.brackets.iter().rev().map(|bracket| bracket.closer).collect()
    }

    /// The names and keywords that may come next.
    pub fn expected(&self) -> Expected {
        if self.previous == "." {
            return (Names::Fields(self.subject), &[]);
        }
        let Some(bracket) = self.brackets.last() else { return self.in_statement() };
        let starts_entry = matches!(self.previous, "(" | "{" | ",");
        match bracket.inside {
            Inside::Variants => NOTHING,
            Inside::Declarations if starts_entry => NOTHING,
            Inside::Declarations | Inside::Type => self.in_type(),
            Inside::FieldValues if starts_entry => (Names::Fields(bracket.subject), &[]),
            _ if self.part == "using" && !self.follows_operand => (Names::Values, &["color"]),
            _ => self.in_expression(),
        }
    }

    fn in_statement(&self) -> Expected {
        let is_listed = matches!(self.previous, "," | "->" | "except");
        match (self.block, self.head, self.count) {
            ("", _, 0) => (Names::None, &ITEMS),
            ("", "expect", _) => self.in_expectation(),
            ("", "objective", 3..) => self.in_objective(),
            ("", "recurring", _) if self.part == ":" => self.in_vertices(),
            ("", "type", 3..) => self.in_type(),
            ("", "const", _) if matches!(self.part, ":" | "of") => self.in_type(),
            ("", "const" | "fn", _) if !self.part.is_empty() => self.in_expression(),
            ("", ..) => NOTHING,
            ("arena", _, 0) => (Names::Players, &["start", "stop"]),
            ("arena", "start", 1) => MOVE,
            ("arena", "stop", 1) => VERTICES,
            ("arena", _, 1) => NOTHING,
            // A player may be called `stop`.
            ("arena", "stop", 2 | 3) if self.follows_operand && self.part.is_empty() => {
                (Names::None, &["if", "except", "color"])
            }
            ("arena", "stop", _) if self.part.is_empty() => self.in_vertices(),
            ("arena", ..) if is_listed => MOVE,
            ("arena", head, 2..) if self.part.is_empty() && head != "start" => {
                (Names::None, &["color"])
            }
            ("pair", _, 0) => (Names::None, &["request", "response", "cost"]),
            ("pair", "cost", 1) => (Names::Costs, &["steps"]),
            ("pair", "cost", _) => NOTHING,
            ("pair", _, 1) => VERTICES,
            ("pair", ..) => self.in_vertices(),
            ("policy", _, 0) => (Names::Vertices, &["_", "memory", "ties"]),
            ("policy", "ties", 1) => (Names::Players, &[]),
            ("policy" | "monitor", ..) => self.in_rule(),
            ("fn", _, 0) => (Names::Values, &BODY_LINE),
            ("fn", ..) => self.in_expression(),
            (_, _, count) if count == 0 || is_listed => PATTERN,

            _ => self.in_expression(),
        }
    }

    fn in_vertices(&self) -> Expected {
        match self.previous {
            _ if self.follows_operand && self.part == "reach" => (
                Names::None,
                &["if", "except", "and", "or", "implies", "using", "assuming", "avoid"],
            ),
            _ if self.follows_operand => (Names::None, &["if", "except", "and", "or", "implies"]),
            "," | "except" => PATTERN,
            previous if previous == self.part => VERTICES,
            _ => self.in_expression(),
        }
    }

    fn in_rule(&self) -> Expected {
        match (self.has_arrow, self.part, self.previous) {
            _ if self.count == 0 => (Names::Vertices, &["_", "memory"]),
            (false, "", _) => NOTHING,
            (false, ":" | "of", _) => self.in_type(),
            (true, _, "->") => PATTERN,
            (true, _, ":" | ",") => (Names::Memory, &[]),
            (true, ":", _) => NOTHING,
            _ => self.in_expression(),
        }
    }

    fn in_expectation(&self) -> Expected {
        match (self.part, self.previous) {
            ("", _) if self.count == 1 => (Names::Objectives, &[]),
            ("", _) => (Names::None, &["under"]),
            ("under", _) if self.follows_operand => NOTHING,
            ("under", _) => (Names::Policies, &[]),
            (":", ":") => (Names::Players, &["bound"]),
            // A player may be called `bound`.
            ("bound", "bound") => (Names::None, &["of", "wins"]),
            (":", _) => (Names::None, &["wins"]),
            ("of", "of") => (Names::Pairs, &[]),
            ("wins", _) => (Names::None, &["from"]),
            ("from", _) => self.in_vertices(),
            _ => self.in_expression(),
        }
    }

    fn in_objective(&self) -> Expected {
        let words = |words| (Names::None, words);
        match (self.part, self.previous) {
            (":", ":") => words(&GOALS[..]),
            (":", "bounded" | "strict") => words(&["parity", "streett", "cost"]),
            (":", "finitary" | "cost") => words(&["parity", "streett"]),
            (":", "streett") => words(&["of", "using", "assuming", "avoid"]),
            ("reach", _) => self.in_vertices(),
            ("avoid", _) => self.in_vertices(),
            ("using", _) if self.follows_operand => words(&["assuming", "avoid"]),
            ("using", _) => (Names::Costs, &["steps"]),
            ("of" | "assuming", _) if self.is_in_clause && self.follows_operand => words(&IN_ENTRY),
            ("of" | "assuming", _) if self.is_in_clause => self.in_expression(),
            ("of", _) if self.follows_operand => words(&AFTER_PAIR),
            ("assuming", _) if self.follows_operand => words(&AFTER_PAIR[3..]),
            ("of" | "assuming", _) => (Names::Pairs, &[]),
            _ => words(&["using", "assuming", "avoid"]),
        }
    }

    fn in_type(&self) -> Expected {
        match self.previous {
            "set" | "]" => (Names::None, &["of"]),
            ":" | "of" if matches!(self.item(), "const" | "fn") => {
                (Names::Types, &["bool", "int", "set", "array"])
            }
            ":" | "=" | "of" | "[" => (Names::Types, &["bool", "set", "array"]),
            _ => self.in_expression(),
        }
    }

    fn in_expression(&self) -> Expected {
        match self.previous {
            _ if self.follows_operand => (Names::None, &OPERATORS),
            "for" | "let" => NOTHING,
            _ => (Names::Values, &BODY_LINE[1..]),
        }
    }
}
