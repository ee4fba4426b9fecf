//! `costgame fmt`.

use std::path::{Path, PathBuf};

use super::{Console, Destination, Failure, Status, files};
use crate::diagnostic::{Code, Diagnostic, FileId, Span};
use crate::formats::{Kind, Stream};
use crate::text::{LineIndex, TextFile, clipped};

/// Format .game files in place
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame fmt arbiter.game
  costgame fmt --check examples/*.game")]
pub struct Args {
    /// .game files; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing, and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let statuses =
        args.files.iter().map(|file| console.conclude(format(file, args.check, console)));
    statuses.max().unwrap_or(Status::Done).into_result()
}

fn format(path: &Path, only_checks: bool, console: &Console) -> Result<(), Failure> {
    let file = read(path, console)?;
    let text = &file.source.text;
    let formatted = match crate::fmt::format(text) {
        Ok(formatted) => formatted,
        Err(errors) => return console.report_all(&errors),
    };
    if only_checks {
        let Some(difference) = first_difference(text, &formatted) else { return Ok(()) };
        console.report(&difference);
        Status::Refuted.into_result()
    } else if files::is_standard_stream(path) {
        let bytes = file.encoding.encode(&formatted);
        Destination::StandardOutput.write(console, |out| out.write_all(&bytes))
    } else {
        Ok(file.rewrite(path, &formatted)?)
    }
}

/// Decodes a `.game` file, and shows it to the console.
fn read(path: &Path, console: &Console) -> Result<TextFile, Failure> {
    let name = files::name_of(path);
    let stream = Stream::open(files::open(path)?).map_err(|it| files::cannot_read(path, &it))?;
    let refuse = |what: &str| {
        Diagnostic::new(Code::WrongKindOfFile, format!("cannot format `{name}`: it is {what}"))
    };
    if stream.kind != Kind::Game {
        return Err(refuse(stream.kind.describe()).note("`fmt` formats only .game files").into());
    }
    if let Some(compression) = stream.compression {
        return Err(refuse(&format!("compressed with {compression}"))
            .help("unpack it first")
            .into());
    }
    console.read_text(stream, path)
}

fn first_difference(text: &str, formatted: &str) -> Option<Diagnostic> {
    const LONGEST_QUOTE: usize = 120;
    if text == formatted {
        return None;
    }
    let same = text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
    let line_in = |text| {
        let lines = LineIndex::new(text);
        lines.content(text, lines.line_of(same))
    };
    let old = line_in(text);
    let new = &formatted[line_in(formatted)];
    let label = match new {
        _ if text[old.clone()] == *new => "the end of this line differs".to_owned(),
        "" => "this would be left out".to_owned(),
        _ => format!("this would be `{}`", clipped(new, LONGEST_QUOTE)),
    };
    let error = Diagnostic::new(Code::NotFormatted, "the file is not formatted");
    Some(error.at(Span::new(FileId::INPUT, old), label).help("`costgame fmt` formats it"))
}
