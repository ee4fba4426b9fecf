//! Standard error: diagnostics, progress and statistics.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anstream::{AutoStream, ColorChoice};

use super::progress::Progress;
use super::{Failure, Status, files};
use crate::diagnostic::{Diagnostic, FileId};
use crate::model::Unverified;
use crate::report::messages;
use crate::text::{Sources, TextFile};

#[derive(clap::Args)]
pub struct ConsoleArgs {
    /// When to use color; `auto` heeds NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(help_heading = "Messages")]
    color: clap::ColorChoice,
    /// How to print errors and warnings
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    #[arg(help_heading = "Messages")]
    message_format: MessageFormat,
}

/// The value of `--color`, for help and usage errors, which come before parsing is done.
pub fn color_among(arguments: &[OsString]) -> clap::ColorChoice {
    let words = arguments.iter().map(|word| word.to_str().unwrap_or_default());
    let words = Vec::from_iter(words.take_while(|&word| word != "--"));
    let values = words.windows(2).filter_map(|pair| match pair[0] {
        "--color" => Some(pair[1]),
        _ => pair[1].strip_prefix("--color="),
    });
    values.filter_map(|value| value.parse().ok()).next_back().unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum MessageFormat {
    Human,
    Short,
    Json,
}

/// Renders diagnostics against the texts that it has been shown.
pub struct Console {
    format: MessageFormat,
    sources: Mutex<Sources>,
    progress: Progress,
}

impl Console {
    pub fn new(args: ConsoleArgs) -> Console {
        let choice = match args.color {
            clap::ColorChoice::Auto => ColorChoice::Auto,
            clap::ColorChoice::Always => ColorChoice::Always,
            clap::ColorChoice::Never => ColorChoice::Never,
        };
        choice.write_global();
        let format = args.message_format;
        let shows_progress = format != MessageFormat::Json && io::stderr().is_terminal();
        Console { format, sources: Mutex::default(), progress: Progress::new(shows_progress) }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn sources(&self) -> MutexGuard<'_, Sources> {
        self.sources.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Decodes the input at `path`, and keeps its text for the messages about it.
    pub fn read_text(&self, reader: impl Read, path: &Path) -> Result<TextFile, Failure> {
        let name = files::name_of(path);
        let size = files::size_of(path);
        let (file, complaint) = TextFile::read(reader, &name, size, FileId::INPUT)?;
        self.sources().insert(FileId::INPUT, Arc::clone(&file.source));
        self.report_all(complaint.as_slice())?;
        Ok(file)
    }

    /// Prints a diagnostic, and returns the status that it calls for.
    pub fn report(&self, diagnostic: &Diagnostic) -> Status {
        let is_colored = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
        let text = match self.format {
            MessageFormat::Human => messages::human(diagnostic, &self.sources(), is_colored),
            MessageFormat::Short => messages::short(diagnostic, &self.sources(), is_colored),
            MessageFormat::Json => messages::json(diagnostic, &self.sources()),
        };
        self.print(&text);
        Status::of(diagnostic)
    }

    /// Prints them all, and fails if one is an error. Errors beside a limit may only follow from it.
    pub fn report_all(&self, diagnostics: &[Diagnostic]) -> Result<(), Failure> {
        diagnostics.iter().for_each(|diagnostic| _ = self.report(diagnostic));
        let worst = diagnostics.iter().max_by_key(|diagnostic| diagnostic.severity);
        worst.map_or(Status::Done, Status::of).into_result()
    }

    /// Reports why a solution of the solver's own was not verified.
    pub fn unverified(&self, why: &Unverified) -> Status {
        let (Unverified::Stopped(error)
        | Unverified::Rejected(error)
        | Unverified::NoStrategies(error)) = why;
        let status = self.report(error);
        if matches!(why, Unverified::Rejected(_)) { Status::Refuted } else { status }
    }

    /// Reports the failure, if that is still to do.
    pub fn conclude(&self, outcome: Result<(), Failure>) -> Status {
        match outcome {
            Ok(()) => Status::Done,
            Err(Failure::Reported(status)) => status,
            Err(Failure::Unreported(diagnostic)) => self.report(&diagnostic),
        }
    }

    /// Takes down the progress display and prints the statistics, if they were asked for.
    pub fn finish(&self) {
        self.progress.hide();
        if let Some(statistics) = self.progress.statistics(self.format == MessageFormat::Json) {
            self.print(&statistics);
        }
    }

    fn print(&self, text: &str) {
        // If standard error is closed, there is nowhere left to say so.
        self.progress.suspend(|| drop(anstream::stderr().write_all(text.as_bytes())));
    }
}
