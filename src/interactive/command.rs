//! Reads what the user types.

use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Vertex;
use crate::model::{Model, lookup};

#[derive(Clone, Copy)]
pub enum Command {
    Move(Vertex),
    /// An empty line.
    Proceed,
    Moves,
    Hint,
    Undo,
    Help,
    Quit,
}

const WORDS: [(&str, &str, Command); 6] = [
    ("moves", "m", Command::Moves),
    ("hint", "h", Command::Hint),
    ("undo", "u", Command::Undo),
    ("help", "?", Command::Help),
    ("quit", "q", Command::Quit),
    ("exit", "q", Command::Quit),
];

impl Command {
    /// The name of a legal move goes before a command, unless a colon comes first.
    pub fn read(line: &str, model: &Model, legal: &[Vertex]) -> Result<Command, Diagnostic> {
        let line = line.trim();
        if line.is_empty() {
            return Ok(Command::Proceed);
        }
        if let Some(&to) = legal.iter().find(|&&to| model.vertices.typed(to) == line) {
            return Ok(Command::Move(to));
        }
        let word = line.strip_prefix(':').unwrap_or(line);
        if let Some(&(.., command)) = WORDS.iter().find(|(long, ..)| *long == word) {
            return Ok(command);
        }
        if let Ok(number) = line.parse::<usize>()
            && are_numbered(model, legal)
        {
            let to = number.checked_sub(1).and_then(|index| legal.get(index));
            return to.map(|&to| Command::Move(to)).ok_or_else(|| illegal(line, legal));
        }
        let abbreviated = WORDS.iter().find(|(_, short, _)| *short == word);
        match (lookup::vertex(model, line), abbreviated) {
            (Ok(to), _) if legal.contains(&to) => Ok(Command::Move(to)),
            (Err(_), Some(&(.., command))) => Ok(command),
            (Err(_), None) if let Some(to) = lookup::successor(model, legal, line) => {
                Ok(Command::Move(to))
            }
            _ => Err(illegal(line, legal)),
        }
    }
}

/// Whether moves may be chosen by their place in the list, which no name could be mistaken for.
pub fn are_numbered(model: &Model, legal: &[Vertex]) -> bool {
    legal.iter().all(|&to| model.vertices.plain(to).parse::<u128>().is_err())
}

fn illegal(line: &str, legal: &[Vertex]) -> Diagnostic {
    Diagnostic::new(Code::IllegalMove, format!("`{line}` is not a move that you can make here"))
        .help(match legal {
            [] => {
                "you have no move; an empty line lets the computer go on, unless the play is over"
            }
            _ => "`moves` lists your moves, and `help` the commands",
        })
}
