//! Text for TeX. Each character is shown as itself or as its code point, whatever the engine.
//!
//! The picture may be put into a document with any font encoding, which skips our preamble. So nothing
//! here needs a package, and the encoding is changed for one character at a time.

use unicode_normalization::UnicodeNormalization;

use super::text;
use crate::text::clipped;

/// Two such lines, side by side in the legend, stay well below TeX's longest length.
const MOST_COLUMNS: usize = 600;
/// The room that a framed code point takes.
const CODE_POINT_COLUMNS: usize = 5;

/// `\latin` leaves TeX's default encoding, in which a typewriter font has other glyphs where LaTeX
/// looks for `ł` or a dash. `\codepoint` gives the character itself if a Unicode engine's font has it.
const MACROS: &str = r##"  \def\framedcode#1{{\fboxsep=0.6pt\fboxrule=0.2pt\kern0.4pt\fbox{\fontsize{6}{6}\selectfont U+#1}\kern0.4pt}}
  \ifdefined\Umathcode
    \def\latin#1{#1}
    \def\codepoint#1{\iffontchar\font\string"#1 \char\string"#1 \else\framedcode{#1}\fi}
  \else
    \def\latin#1{{\fontencoding{T1}\selectfont#1}}
    \let\codepoint\framedcode
  \fi"##;

/// The definitions that `body` needs, if any.
pub fn macros_for(body: &str) -> Option<&'static str> {
    (body.contains(r"\latin{") || body.contains(r"\codepoint{")).then_some(MACROS)
}

/// One line, to be set in a typewriter font.
pub fn escaped(line: &str) -> String {
    let mut escaped = String::new();
    let mut previous = None;
    for character in shown(line).chars() {
        let is_repeated = previous.replace(character) == Some(character);
        escaped += &match character {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
                format!(r"\symbol{{{}}}", u32::from(character))
            }
            // At their own codes, fonts have curly quotes.
            '\'' => r"\textquotesingle{}".to_owned(),
            '`' => r"\textasciigrave{}".to_owned(),
            // In a typewriter font they look like `-` and `"`.
            '–' | '—' | '“' | '”' => format!(r"\textrm{{{character}}}"),
            // TeX would make one character of the two.
            ' ' | '-' | ',' | '<' | '>' if is_repeated => format!("{{}}{character}"),
            ' '..='~' => character.to_string(),
            _ if is_latin(character) => format!(r"\latin{{{character}}}"),
            _ => format!(r"\codepoint{{{:04X}}}", u32::from(character)),
        };
    }
    escaped
}

/// How many ASCII characters take as much room as the line.
pub fn columns(line: &str) -> usize {
    shown(line).chars().map(columns_of).sum()
}

fn columns_of(character: char) -> usize {
    match character {
        '—' => 2,
        '…' => 3,
        _ if character.is_ascii() || is_latin(character) => 1,
        _ => CODE_POINT_COLUMNS,
    }
}

/// With each accent joined to its letter, and short enough.
fn shown(line: &str) -> String {
    let line = String::from_iter(text::safe(line).nfc());
    match line.chars().map(columns_of).sum::<usize>() > MOST_COLUMNS {
        true => clipped(&line, MOST_COLUMNS / CODE_POINT_COLUMNS).into_owned(),
        false => line,
    }
}

/// What pdfLaTeX can set in the encodings T1 and TS1: most letters of European languages in Latin
/// script, and common signs. Left out are the soft hyphen, which would not be seen, and what the
/// default font of LuaLaTeX lacks.
fn is_latin(character: char) -> bool {
    match character {
        '¡'..='ž' => !"\u{AD}ĦħĲĳĸĿŀŉŦŧ".contains(character),
        _ => "ȘșȚț–—‘’‚“”„†‡•…‰‹›€←↑→↓".contains(character),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_is_itself_or_its_code_point() {
        for (line, tex) in [
            ("zajęty", r"zaj\latin{ę}ty"),
            ("zaje\u{328}ty", r"zaj\latin{ę}ty"),
            ("ł–“", r"\latin{ł}\textrm{–}\textrm{“}"),
            (
                "門ħ\u{A0}\u{AD}😀",
                r"\codepoint{9580}\codepoint{0127}\codepoint{00A0}\codepoint{00AD}\codepoint{1F600}",
            ),
            ("a--b  <<", "a-{}-b {} <{}<"),
            ("v'!`", r"v\textquotesingle{}!\textasciigrave{}"),
        ] {
            assert_eq!(escaped(line), tex);
        }
    }

    #[test]
    fn a_code_point_has_room_and_a_line_of_them_an_end() {
        assert_eq!(columns("ę門"), 6);
        assert!(columns(&"門".repeat(400)) <= MOST_COLUMNS);
    }
}
