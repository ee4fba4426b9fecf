//! Where results go: standard output, or a file that is replaced atomically.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};

use super::{Console, Failure, files};
use crate::diagnostic::Diagnostic;

pub enum Destination {
    StandardOutput,
    File(PathBuf),
}

impl Destination {
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Destination, Diagnostic> {
        let Some(path) = path.filter(|path| !files::is_standard_stream(path)) else {
            return Ok(Destination::StandardOutput);
        };
        if inputs.iter().any(|input| files::is_same_file(input, path)) {
            let message = format!("`-o` would overwrite the input `{}`", path.display());
            return Err(Diagnostic::error("E0704", message)
                .help("name another file; `solve --write` and `fmt` change a file in place"));
        }
        // Replacing what these lead to would cut off a shell's `>>`.
        if ["/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name)) {
            return Ok(Destination::StandardOutput);
        }
        if path.is_dir() {
            return Err(files::cannot_write(path, &io::ErrorKind::IsADirectory.into()));
        }
        files::folder_of(path).metadata().map_err(|error| files::cannot_write(path, &error))?;
        Ok(Destination::File(path.to_owned()))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Destination::StandardOutput) && io::stdout().is_terminal()
    }

    /// Whether the text may have ANSI styles.
    pub fn is_colored(&self) -> bool {
        match self {
            Destination::StandardOutput => AutoStream::choice(&io::stdout()) != ColorChoice::Never,
            Destination::File(_) => false,
        }
    }

    /// Hands `write` a buffered stream. A reader that stops early, like `head`, is no failure.
    pub fn write(
        &self,
        console: &Console,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let (path, written) = match self {
            Destination::File(path) => (path.as_path(), files::replace(path, write)),
            Destination::StandardOutput => {
                let print = || match self.is_colored() {
                    true => files::write_buffered(anstream::stdout().lock(), write),
                    false => files::write_buffered(io::stdout().lock(), write),
                };
                (Path::new("<stdout>"), console.progress().suspend(print))
            }
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(files::cannot_write(path, &error).into())
            }
            _ => Ok(()),
        }
    }

    pub fn write_text(&self, console: &Console, text: &str) -> Result<(), Failure> {
        self.write(console, |out| out.write_all(text.as_bytes()))
    }
}
