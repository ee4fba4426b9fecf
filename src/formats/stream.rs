//! Unpacks an input and tells from its first bytes what it holds.

use std::io::{self, Cursor, Read};

use super::Kind;
use super::unpack::{Compression, Reader};
use crate::diagnostic::FileId;
use crate::text::{self, Encoding, Utf16Reader, terminal_codes};

const FIRST_LOOK: usize = 512;
/// A file that begins with more blanks and comments than this is taken for a `.game` file.
const LONGEST_LOOK: usize = 1 << 22;

/// The unpacked bytes of an input, from the first on, in the encoding that they came in.
pub struct Stream {
    pub kind: Kind,
    /// "gzip" or "bzip2".
    pub compression: Option<&'static str>,
    encoding: Encoding,
    reader: Reader,
}

impl Stream {
    pub fn open(mut reader: Reader) -> io::Result<Stream> {
        let mut head = Vec::new();
        fill(&mut head, &mut reader, FIRST_LOOK)?;
        let compression = Compression::of(&head)?;
        if let Some(compression) = compression {
            reader = compression.unpack(rejoin(std::mem::take(&mut head), reader));
            fill(&mut head, &mut reader, FIRST_LOOK)?;
            if Compression::of(&head)?.is_some() {
                return Err(io::Error::other("it is compressed twice; unpack it once"));
            }
        }
        let (kind, encoding) = sniff(&mut head, &mut reader)?;
        let compression = compression.map(Compression::name);
        Ok(Stream { kind, compression, encoding, reader: rejoin(head, reader) })
    }

    /// The same text in an encoding that agrees with ASCII, and without a byte order mark.
    pub(super) fn into_ascii_compatible(mut self) -> io::Result<Reader> {
        self.reader.read_exact(&mut vec![0; self.encoding.bom().len()])?;
        Ok(match self.encoding {
            Encoding::Utf16 { is_big_endian, .. } => {
                Box::new(Utf16Reader::new(self.reader, is_big_endian))
            }
            _ => self.reader,
        })
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

/// Reads until `head` has `length` bytes or the input ends.
fn fill(head: &mut Vec<u8>, reader: &mut Reader, length: usize) -> io::Result<()> {
    let missing = length - head.len();
    if reader.take(missing as u64).read_to_end(head)? < missing {
        // A terminal would wait for a second end of input.
        *reader = Box::new(io::empty());
    }
    Ok(())
}

fn rejoin(head: Vec<u8>, rest: Reader) -> Reader {
    Box::new(Cursor::new(head).chain(rest))
}

fn sniff(head: &mut Vec<u8>, reader: &mut Reader) -> io::Result<(Kind, Encoding)> {
    let mut look = FIRST_LOOK;
    loop {
        let decoded = text::decode(head.clone(), FileId::INPUT);
        let plain = terminal_codes::removed(&decoded.text);
        let is_enough = Kind::telling_part(&plain).len() >= FIRST_LOOK / 4;
        if is_enough || head.len() < look || look >= LONGEST_LOOK {
            return Ok((Kind::of(&plain), decoded.encoding));
        }
        look *= 2;
        fill(head, reader, look)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_word_tells_the_kind() {
        let late = format!("{}parity 1;", " \n".repeat(5000));
        let commented = format!("{}0 1 0 0;", "% HOA: v1\n".repeat(500));
        for (text, kind) in [
            ("parity 3;", Kind::PgSolver),
            ("\u{FEFF}\u{A0}0 1 0 0;", Kind::PgSolver),
            ("start 0; 0 1 0 0;", Kind::PgSolver),
            (&late, Kind::PgSolver),
            ("start a;", Kind::Game),
            ("// parity 3;", Kind::Game),
            ("", Kind::Game),
            ("paritysol 3;", Kind::PgSolverSolution),
            ("\n{\"format\": 1}", Kind::JsonSolution),
            ("HOA: v1", Kind::Hoa),
            ("/* a /* b */ c */ /**/ HOA: v1", Kind::Hoa),
            ("/* a */ parity 1;", Kind::Game),
            (&commented, Kind::PgSolver),
            ("% a\rparitysol 3;", Kind::PgSolverSolution),
            ("\u{1b}[1;32mparity\u{1b}[0m 3;", Kind::PgSolver),
            ("configs", Kind::Game),
            ("/* by hand */\nHOA: v1", Kind::Hoa),
            ("REALIZABLE\r\nHOA: v1", Kind::Hoa),
            (&format!("UNREALIZABLE /*{}*/ HOA: v1", " x".repeat(5000)), Kind::Hoa),
            ("/* /* */ arena { player0 a -> a; } // */ REALIZABLE HOA:", Kind::Game),
            ("# a\nparity 3;", Kind::Game),
        ] {
            let mut stream = Stream::open(Box::new(Cursor::new(text.to_owned()))).unwrap();
            assert_eq!(stream.kind, kind, "{text:?}");
            assert_eq!(io::read_to_string(&mut stream).unwrap(), text);
        }
    }

    #[test]
    fn specifications_for_other_tools_are_named() {
        let long = "(r <-> X g) & ".repeat(200);
        let shifted = Vec::from_iter((0..14).map(|shift| " ".repeat(shift) + &long));
        let commented = format!("{}[INPUT]\nr", "# a comment\n".repeat(500));
        let formulas = [
            "G(r -> F g) & G(g -> X(!g & X !g))\n",
            "GFa",
            "Fa1 | Gb",
            "[](req[0] -> <>\"a b\")",
            "(\n  !a U b\n)",
            "# two formulas\nG a\nF[0..3] b",
            "□(r → ◇g)",
            "G(r -> F g);\n",
            "G a # always\n",
            "G a // always\n",
            "// a comment\nG(r /* asks */ -> F g)",
            "/* a comment */ G a",
            "G(r -> X[!] g)",
            "X[!]a & b",
            "G(x = 1 -> F y != x + 1)",
        ];
        let games = [
            "",
            "Game",
            "a & b",
            "G main: parity;",
            "F = 3;",
            "recurring U a",
            "arena",
            "N = 3;",
            "// G a",
            "// a\nenum M\n{ A }",
            "/* a */ enum M\n{ A }",
            "/* /* */ const N = 1; // */ G a",
        ];
        let formulas = Vec::from_iter(formulas.into_iter().chain(shifted.iter().map(|it| &**it)));
        for (description, texts) in [
            ("an LTL formula", &formulas[..]),
            ("a Slugs specification", &["[OUTPUT]\ng", &commented]),
            ("a gr1c specification", &["ENV: r;\nSYS: g;", "# a\nSYS:g;"]),
            ("an AIGER circuit", &["REALIZABLE\naag 0 0 0 0 0"]),
            ("the verdict of a synthesis tool", &["UNREALIZABLE\n"]),
            ("a .game file", &games),
        ] {
            for &text in texts {
                let stream = Stream::open(Box::new(Cursor::new(text.to_owned()))).unwrap();
                assert_eq!(stream.kind.describe(), description, "{text:?}");
            }
        }
    }
}
