//! Colors for a terminal.

use crate::ir::Player;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Quiet,
    Heading,
    Player(Player),
    Good,
    Bad,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub is_colored: bool,
    /// Whether control characters in the source must be made visible.
    pub is_terminal: bool,
}

impl Style {
    pub fn paint(self, tone: Tone, text: &str, out: &mut String) {
        // The players are cyan and yellow, which stay apart for those who confuse red and green.
        let code = match tone {
            _ if !self.is_colored => return out.push_str(text),
            Tone::Plain => return out.push_str(text),
            Tone::Quiet => "2",
            Tone::Heading => "1",
            Tone::Player(Player::Zero) => "36",
            Tone::Player(Player::One) => "33",
            Tone::Good => "32",
            Tone::Bad => "1;31",
        };
        out.extend(["\x1b[", code, "m", text, "\x1b[0m"]);
    }
}
