//! Puts remarks beside the lines that they are about, in columns.

use std::{io, thread};

use unicode_width::UnicodeWidthStr;

use super::Sink;
use super::canvas::{BLANKS, Canvas, Line, line_end_at};
use super::remarks::Remarks;
use super::subjects::{SEPARATOR, Subject, Subjects};
use crate::report::{Style, Tone};
use crate::stack;
use crate::text::{line_end_of, visible_twin};

const MARKER: &str = "//>";
/// Remarks share a line as long as they end by this column.
const PAGE_WIDTH: usize = 100;
/// Results stay beside a line that reaches past their column if they end by this one.
const WIDE_PAGE_WIDTH: usize = 120;
/// A wider line does not push its neighbors' results to the right, unless they are wide too.
const WIDE_LINE: usize = 68;
const SIMILAR_WIDTH: usize = 12;
/// At most this many lines share a column, so that a large file need not be laid out as a whole.
const LONGEST_BLOCK: usize = 1000;
/// Enough lines to be worth a thread.
const BATCH: usize = 50_000;
const GAP: usize = 2;
const TAB_WIDTH: usize = 8;

/// A line with the subjects whose results follow it.
struct Slot<'a> {
    line: Line,
    /// Without the blanks at its end.
    code: &'a str,
    /// Of the code, or such that a result would begin right under the comment.
    width: usize,
    subjects: &'a [(u32, Subject)],
    /// Whether the line leaves open which subject a result is about.
    needs_titles: bool,
}

pub fn write(
    canvas: &Canvas<'_>,
    subjects: &Subjects<'_>,
    style: Style,
    sink: Sink<'_>,
) -> io::Result<()> {
    let anchored = subjects.anchored();
    let text = &*canvas.text;
    let line_end = line_end_of(text);
    let writer_at = |copied| Writer {
        text,
        copied,
        out: String::new(),
        line_end,
        label: String::new(),
        subjects,
        style,
    };
    let render = |batch: &[(Slot<'_>, usize)]| {
        let mut writer = writer_at(batch[0].0.line.start);
        let remarks = &mut Remarks::default();
        batch.iter().for_each(|(slot, column)| writer.slot(slot, *column, remarks));
        writer
    };
    let mut writer = writer_at(0);
    let mut batches = batches(text, slots(canvas, &anchored));
    while let Some(first) = batches.next() {
        let second = batches.next();
        let rendered = in_parallel(&first[..], second.as_deref(), render);
        for (batch, rendered) in std::iter::once(&first).chain(&second).zip(rendered) {
            writer.flush_to(batch[0].0.line.start, sink)?;
            writer = rendered;
        }
    }
    let remarks = &mut Remarks::default();
    writer.flush_to(canvas.line_from(text.trim_end().len()).end.max(writer.copied), sink)?;
    subjects.describe(Subject::Flags, remarks);
    writer.below("", remarks);
    writer.flush_to(text.len(), sink)
}

/// Works on `second` in another thread, if the system grants one.
fn in_parallel<T: Copy + Send, R: Send>(
    first: T,
    second: Option<T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let (Some(second), work) = (second, &work) else { return vec![work(first)] };
    thread::scope(|scope| {
        let helper = stack::spawn(scope, move || work(second));
        vec![work(first), helper.map_or_else(|_| work(second), stack::join)]
    })
}

/// Gives each slot the column of its block, and hands them on in whole blocks.
fn batches<'a>(
    text: &str,
    slots: impl Iterator<Item = Slot<'a>>,
) -> impl Iterator<Item = Vec<(Slot<'a>, usize)>> {
    let mut slots = slots.peekable();
    let mut block = Vec::new();
    std::iter::from_fn(move || {
        let mut batch = Vec::new();
        while batch.len() < BATCH
            && let Some(slot) = slots.next()
        {
            let goes_on = slots.peek().is_some_and(|next| are_neighbors(text, &slot, next));
            block.push(slot);
            if !goes_on || block.len() == LONGEST_BLOCK {
                let column = column_of(&block);
                batch.extend(block.drain(..).map(|slot| (slot, column)));
            }
        }
        (!batch.is_empty()).then_some(batch)
    })
}

fn slots<'a>(
    canvas: &'a Canvas<'_>,
    mut anchored: &'a [(u32, Subject)],
) -> impl Iterator<Item = Slot<'a>> {
    let offset = |&(in_source, _): &(u32, Subject)| canvas.offset_of(in_source as usize);
    std::iter::from_fn(move || {
        let (first, others) = anchored.split_first()?;
        let first = offset(first);
        let line = canvas.line_from(first);
        let count = 1 + others.iter().take_while(|other| offset(other) < line.end).count();
        let code = canvas.text[line.start..line.end].trim_end_matches(BLANKS);
        let width = match line.comment {
            Some(comment) => width_of(&canvas.text[line.start..comment]).saturating_sub(GAP),
            None => width_of(code),
        };
        let subjects = anchored.split_off(..count)?;
        Some(Slot { line, code, width, subjects, needs_titles: count > 1 || first < line.start })
    })
}

/// Whether no empty line or closing brace is between them.
fn are_neighbors(text: &str, one: &Slot<'_>, next: &Slot<'_>) -> bool {
    let mut offset = one.line.end;
    while let Some(line_end) = line_end_at(text, offset) {
        offset += line_end.len();
        if offset >= next.line.start {
            break;
        }
        let line = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        if matches!(line.trim(), "" | "}") {
            return false;
        }
        offset += line.len();
    }
    true
}

fn column_of(block: &[Slot<'_>]) -> usize {
    let widths = block.iter().map(|slot| slot.width);
    let narrowest = widths.clone().min().unwrap_or(0).min(PAGE_WIDTH - SIMILAR_WIDTH);
    let limit = WIDE_LINE.max(narrowest + SIMILAR_WIDTH);
    widths.filter(|&width| width <= limit).max().map_or(WIDE_LINE / 2, |width| width + GAP)
}

fn width_of(text: &str) -> usize {
    if text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~')) {
        return text.len();
    }
    let mut pieces = text.split('\t').map(UnicodeWidthStr::width);
    let first = pieces.next().unwrap_or(0);
    pieces.fold(first, |width, piece| (width + 1).next_multiple_of(TAB_WIDTH) + piece)
}

struct Writer<'a> {
    text: &'a str,
    /// How much of `text` is in `out`, or has been.
    copied: usize,
    out: String,
    line_end: &'static str,
    label: String,
    subjects: &'a Subjects<'a>,
    style: Style,
}

impl Writer<'_> {
    fn slot(&mut self, slot: &Slot<'_>, column: usize, remarks: &mut Remarks) {
        let indent = &slot.code[..slot.code.len() - slot.code.trim_start_matches(BLANKS).len()];
        let indent = &indent[..indent.len().min(WIDE_LINE)];
        let mut has_room = slot.line.comment.is_none();
        self.copy_to(slot.line.start + slot.code.len());
        for &(_, subject) in slot.subjects {
            self.subjects.describe(subject, remarks);
            let title = slot.needs_titles.then(|| self.subjects.title(subject)).flatten();
            let sticks_out = has_room && slot.width + GAP > column;
            let share_a_line = if sticks_out {
                has_room =
                    slot.width + GAP + self.width(title.as_deref(), remarks) <= WIDE_PAGE_WIDTH;
                has_room
            } else {
                remarks.iter().len() < 2
                    || column + self.width(title.as_deref(), remarks) <= PAGE_WIDTH
            };
            for (position, (remark, text)) in remarks.iter().enumerate() {
                self.label.clear();
                if position > 0 && share_a_line {
                    self.label.push_str(SEPARATOR);
                } else {
                    match std::mem::take(&mut has_room) {
                        true => self.pad(column.saturating_sub(slot.width).max(GAP)),
                        false => self.new_line(indent, column),
                    }
                    self.begin_label(title.as_deref());
                }
                self.subjects.write_label(&remark.objectives, &mut self.label);
                self.style.paint(Tone::Quiet, &self.label, &mut self.out);
                self.style.paint(remark.tone, text, &mut self.out);
            }
            self.below(indent, remarks);
        }
    }

    /// That of the comment, if it has all remarks on one line.
    fn width(&mut self, title: Option<&str>, remarks: &Remarks) -> usize {
        self.label.clear();
        self.begin_label(title);
        self.subjects.write_on_one_line(remarks, &mut self.label);
        width_of(&self.label)
    }

    fn begin_label(&mut self, title: Option<&str>) {
        self.label.extend([MARKER, " "]);
        self.label.extend(title.into_iter().flat_map(|title| ["[", title, "] "]));
    }

    fn below(&mut self, indent: &str, remarks: &Remarks) {
        for (tone, text) in &remarks.below {
            self.new_line(indent, 0);
            self.style.paint(Tone::Quiet, MARKER, &mut self.out);
            self.out.push(' ');
            self.style.paint(*tone, text, &mut self.out);
        }
    }

    /// Ends the line as the source does. The same indentation keeps the column at any tab width.
    fn new_line(&mut self, indent: &str, column: usize) {
        let blanks = self.text[self.copied..].bytes().take_while(|byte| b" \t".contains(byte));
        self.copy_to(self.copied + blanks.count());
        let line_end = line_end_at(self.text, self.copied).unwrap_or(self.line_end);
        self.out.extend([if self.style.is_terminal { "\n" } else { line_end }, indent]);
        self.pad(column.saturating_sub(width_of(indent)));
    }

    fn pad(&mut self, width: usize) {
        const SPACES: &str = "                                                                ";
        self.out.extend(std::iter::repeat_n(SPACES, width / SPACES.len()));
        self.out.push_str(&SPACES[..width % SPACES.len()]);
    }

    /// Hands over all that comes before `offset`, which must not split a line end.
    fn flush_to(&mut self, offset: usize, sink: Sink<'_>) -> io::Result<()> {
        if self.style.is_terminal {
            self.copy_to(offset);
        }
        sink(&self.out)?;
        self.out.clear();
        sink(&self.text[std::mem::replace(&mut self.copied, offset)..offset])
    }

    fn copy_to(&mut self, offset: usize) {
        let text = &self.text[self.copied..offset];
        self.copied = offset;
        if !self.style.is_terminal {
            return self.out.push_str(text);
        }
        let visible = |character| match character {
            '\r' | '\n' => '\n',
            _ => visible_twin(character),
        };
        self.out.extend(text.replace("\r\n", "\n").chars().map(visible));
    }
}
