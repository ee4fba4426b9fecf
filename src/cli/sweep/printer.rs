//! What a sweep prints while it runs.

use std::collections::HashSet;
use std::sync::Arc;

use crate::cli::{Console, Destination, Failure, Status};
use crate::diagnostic::{FileId, Span};
use crate::driver::sweep::{Event, Row};
use crate::model::Overrides;
use crate::sweep::Listing;
use crate::text::{SourceFile, Sources};

/// Prints rows as they come, and each kind of message once for each place.
pub struct Printer<'a> {
    listing: Listing<'a>,
    destination: &'a Destination,
    source: &'a Arc<SourceFile>,
    console: &'a Console,
    /// A file is written whole, so its text waits here.
    pending: String,
    written: Result<bool, Failure>,
    reported: HashSet<(String, Option<Span>)>,
    /// The defines of the current run.
    setting: String,
    rows: Vec<Row>,
    status: Status,
}

impl<'a> Printer<'a> {
    pub fn new(
        listing: Listing<'a>,
        destination: &'a Destination,
        source: &'a Arc<SourceFile>,
        console: &'a Console,
    ) -> Printer<'a> {
        Printer {
            listing,
            destination,
            source,
            console,
            pending: String::new(),
            written: Ok(true),
            reported: HashSet::new(),
            setting: String::new(),
            rows: Vec::new(),
            status: Status::Done,
        }
    }

    pub fn take(&mut self, event: Event<'_>) {
        match event {
            Event::Begins(overrides) => {
                show_sources(self.source, overrides, self.console);
                self.setting = overrides.defines.join(", ");
            }
            Event::Rejected(error) => {
                self.status = self.status.max(Status::Refuted);
                self.console.report(&error.clone().note(format!("with {}", self.setting)));
            }
            Event::Doubt(note) => {
                self.console.report(&note.clone().note(format!("with {}", self.setting)));
            }
            Event::Compiled(model) => self.listing.make_room(model),
            Event::Message(message) => {
                self.status = self.status.max(Status::of(message));
                let kind = message.code.map_or(&*message.message, |code| code.text()).to_owned();
                if self.reported.insert((kind, message.primary_span())) {
                    self.console
                        .report(&message.clone().note(format!("first seen with {}", self.setting)));
                }
            }
            Event::Row(row) => {
                self.pending += &self.listing.add(row);
                self.rows.push(row.clone());
                if self.destination.is_stream() && self.written.is_ok() {
                    let text = std::mem::take(&mut self.pending);
                    self.written =
                        self.destination.offer(self.console, |out| out.write_all(text.as_bytes()));
                }
            }
        }
    }

    pub fn has_reader(&mut self) -> Result<bool, Failure> {
        std::mem::replace(&mut self.written, Ok(true))
    }

    pub fn finish(self) -> Result<(Vec<Row>, Status), Failure> {
        self.destination.write_text(self.console, &(self.pending + self.listing.end()))?;
        Ok((self.rows, self.status))
    }
}

pub fn show_sources(source: &Arc<SourceFile>, overrides: &Overrides, console: &Console) {
    let mut sources = Sources::of_defines(&overrides.defines);
    sources.insert(FileId::INPUT, Arc::clone(source));
    *console.sources() = sources;
}
