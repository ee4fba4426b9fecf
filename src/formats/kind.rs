//! Tells from its first words what a file holds.

use super::blanks::{after_comments, after_source_comments, is_blank};
use super::ltl;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Also whatever is none of the others, since the compiler has the most to say about it.
    Game,
    PgSolver,
    Hoa,
    JsonSolution,
    PgSolverSolution,
    Foreign(&'static Foreign),
}

/// A format that is easily taken for one of ours.
#[derive(Debug, PartialEq, Eq)]
pub struct Foreign {
    /// The words that such a file may begin with, none of which can begin a `.game` file.
    beginnings: &'static [&'static str],
    description: &'static str,
    help: &'static str,
}

const GR1_HELP: &str = "write its variables as the parameters of vertices in a .game file, and its \
                        liveness as `streett ... assuming ...`; docs/recipes.md shows how";

static VERDICT: Foreign = Foreign {
    beginnings: &["REALIZABLE", "UNREALIZABLE"],
    description: "the verdict of a synthesis tool",
    help: "a verdict is skipped only if an HOA automaton follows it",
};

static LTL: Foreign = Foreign {
    beginnings: &[],
    description: "an LTL formula",
    help: "Spot's `ltl2tgba --deterministic --parity -F FILE` turns it into an HOA automaton; add \
           the numbers of its outputs in a line like `controllable-AP: 0 2`",
};

static FOREIGN: [Foreign; 9] = [
    Foreign {
        beginnings: &["generalized-parity"],
        description: "a generalized parity game",
        help: "several parity conditions are one Streett condition: write a .game file with a pair \
               for each odd priority of each",
    },
    Foreign {
        beginnings: &["confs"],
        description: "a variability parity game",
        help: "project it to one configuration, which gives a PGSolver game",
    },
    Foreign {
        beginnings: &["version https://git-lfs"],
        description: "a Git LFS pointer",
        help: "`git lfs pull` fetches the file that it stands for",
    },
    Foreign {
        beginnings: &["INFO"],
        description: "a TLSF specification",
        help: "`syfco` turns it into an LTL formula, and Spot turns that into an HOA automaton",
    },
    Foreign {
        beginnings: &[
            "[INPUT]",
            "[OUTPUT]",
            "[ENV_INIT]",
            "[SYS_INIT]",
            "[ENV_TRANS]",
            "[SYS_TRANS]",
            "[ENV_LIVENESS]",
            "[SYS_LIVENESS]",
        ],
        description: "a Slugs specification",
        help: GR1_HELP,
    },
    Foreign {
        beginnings: &[
            "ENV:",
            "SYS:",
            "ENVINIT:",
            "SYSINIT:",
            "ENVTRANS:",
            "SYSTRANS:",
            "ENVGOAL:",
            "SYSGOAL:",
        ],
        description: "a gr1c specification",
        help: GR1_HELP,
    },
    Foreign {
        beginnings: &["DRA v2", "DSA v2"],
        description: "an automaton in the format of ltl2dstar",
        help: "Spot's `autfilt FILE` writes it in HOA",
    },
    Foreign {
        beginnings: &["aag", "aig"],
        description: "an AIGER circuit",
        help: "circuits are only written; a specification is read as an HOA automaton",
    },
    Foreign {
        beginnings: &["digraph"],
        description: "a Graphviz drawing",
        help: "give the game that it was drawn from",
    },
];

impl Foreign {
    /// What follows its beginning, if `text` has one.
    fn strip<'a>(&self, text: &'a str) -> Option<&'a str> {
        self.beginnings.iter().find_map(|words| {
            let rest = text.strip_prefix(words)?;
            let splits_word = words.ends_with(is_in_word) && rest.starts_with(is_in_word);
            (!splits_word).then_some(rest)
        })
    }

    fn of(text: &str) -> Option<&'static Foreign> {
        // `recurring U a` reads like a formula.
        let is_formula = !may_be_game(text) && ltl::begins_with_formula(text);
        FOREIGN.iter().find(|foreign| foreign.strip(text).is_some()).or(is_formula.then_some(&LTL))
    }
}

/// After its comments a `.game` file begins with an item, unless `text` is cut off before that.
fn may_be_game(text: &str) -> bool {
    let text = after_source_comments(text);
    let first_word = text.split(|character| !is_in_word(character)).next();
    syntax::item_keywords().any(|keyword| first_word == Some(keyword) || keyword.starts_with(text))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Kind {
    /// `head` is the beginning of a file.
    pub(super) fn of(head: &str) -> Kind {
        let text = after_comments(head);
        let has_block_comment = head.trim_start_matches(is_blank).starts_with("/*");
        if has_block_comment && Kind::native(text) == Kind::Hoa {
            return Kind::Hoa;
        }
        // In a `.game` file comments do not nest, so `text` may only seem to be something else.
        if has_block_comment && may_be_game(head) {
            return Kind::Game;
        }
        if let Some(foreign) = Foreign::of(Kind::telling_part(head)) {
            return Kind::Foreign(foreign);
        }
        match VERDICT.strip(text).map(|rest| Kind::native(after_comments(rest))) {
            Some(Kind::Hoa) => Kind::Hoa,
            Some(_) => Kind::Foreign(&VERDICT),
            None if has_block_comment => Kind::Game,
            None => Kind::native(text),
        }
    }

    /// What follows any verdict and the comments of all formats, with the `#` of foreign ones.
    pub(super) fn telling_part(head: &str) -> &str {
        let mut text = after_comments(head);
        text = VERDICT.strip(text).map_or(text, after_comments);
        while text.starts_with('#') {
            text = after_comments(text.trim_start_matches(|it| it != '\n' && it != '\r'));
        }
        text
    }

    /// Among the formats that are read. `text` begins with its first token.
    fn native(text: &str) -> Kind {
        let word_end = text.find(|character: char| !character.is_alphabetic());
        let (word, rest) = text.split_at(word_end.unwrap_or(text.len()));
        let next = rest.trim_start().chars().next();
        let has_number = next.is_some_and(|character| character.is_ascii_digit());
        match (word, next) {
            ("", Some('{')) => Kind::JsonSolution,
            ("parity", _) => Kind::PgSolver,
            ("" | "start", _) if has_number => Kind::PgSolver,
            ("paritysol", _) => Kind::PgSolverSolution,
            ("HOA", Some(':')) => Kind::Hoa,
            _ => Kind::Game,
        }
    }

    /// Like "a PGSolver file".
    pub fn describe(self) -> &'static str {
        match self {
            Kind::Game => "a .game file",
            Kind::PgSolver => "a PGSolver file",
            Kind::Hoa => "an HOA automaton",
            Kind::JsonSolution => "JSON",
            Kind::PgSolverSolution => "a PGSolver solution",
            Kind::Foreign(foreign) => foreign.description,
        }
    }

    /// Refuses the kinds of file that hold no game we can read.
    pub fn require_game(self, name: &str) -> Result<(), Diagnostic> {
        let what = format!("`{name}` is {}", self.describe());
        match self {
            Kind::Game | Kind::PgSolver | Kind::Hoa => Ok(()),
            Kind::Foreign(foreign) => {
                let message = format!("{what}, which costgame does not read");
                Err(Diagnostic::new(Code::UnsupportedFormat, message).help(foreign.help))
            }
            Kind::JsonSolution | Kind::PgSolverSolution => {
                Err(Diagnostic::new(Code::WrongKindOfFile, format!("{what}, not a game"))
                    .help("a solution comes after its game: `costgame verify GAME SOLUTION`"))
            }
        }
    }
}
