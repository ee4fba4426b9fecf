//! Puts remarks beside the lines that they are about, in columns.

use unicode_width::UnicodeWidthStr;

use super::canvas::{BLANKS, Canvas, Line, line_end_at};
use super::remarks::Remarks;
use super::subjects::{SEPARATOR, Subject, Subjects};
use crate::report::{Style, Tone};
use crate::text::{line_end_of, visible_twin};

const MARKER: &str = "//>";
/// Remarks share a line as long as they end by this column.
const PAGE_WIDTH: usize = 100;
/// A wider line does not push its neighbors' results to the right, unless they are wide too.
const WIDE_LINE: usize = 56;
const SIMILAR_WIDTH: usize = 12;
const GAP: usize = 2;
const TAB_WIDTH: usize = 8;

/// A line with the subjects whose results follow it.
struct Slot<'a> {
    line: Line,
    /// Without the blanks at its end.
    code: &'a str,
    width: usize,
    subjects: &'a [(u32, Subject)],
    /// Whether the line leaves open which subject a result is about.
    needs_titles: bool,
}

pub fn write(canvas: &Canvas<'_>, subjects: &Subjects<'_>, style: Style) -> String {
    let anchored = subjects.anchored();
    let text = &*canvas.text;
    let mut writer = Writer {
        text,
        copied: 0,
        out: String::with_capacity(text.len() * 2),
        line_end: line_end_of(text),
        label: String::new(),
        subjects,
        style,
    };
    let remarks = &mut Remarks::default();
    for block in slots(canvas, &anchored).chunk_by(|one, next| are_neighbors(text, one, next)) {
        let column = column_of(block);
        block.iter().for_each(|slot| writer.slot(slot, column, remarks));
    }
    let last_line = canvas.line_from(text.trim_end().len());
    writer.copy_to(last_line.end.max(writer.copied));
    subjects.describe(Subject::Flags, remarks);
    writer.below("", remarks);
    writer.copy_to(text.len());
    writer.out
}

fn slots<'a>(canvas: &'a Canvas<'_>, mut anchored: &'a [(u32, Subject)]) -> Vec<Slot<'a>> {
    let offset = |&(in_source, _): &(u32, Subject)| canvas.offset_of(in_source as usize);
    let mut slots = Vec::with_capacity(anchored.len());
    while let [first, others @ ..] = anchored {
        let first = offset(first);
        let line = canvas.line_from(first);
        let count = 1 + others.iter().take_while(|other| offset(other) < line.end).count();
        let code = canvas.text[line.start..line.end].trim_end_matches(BLANKS);
        let (subjects, rest) = anchored.split_at(count);
        let needs_titles = count > 1 || first < line.start;
        slots.push(Slot { line, code, width: width_of(code), subjects, needs_titles });
        anchored = rest;
    }
    slots
}

/// Whether no empty line is between them.
fn are_neighbors(text: &str, one: &Slot<'_>, next: &Slot<'_>) -> bool {
    let mut offset = one.line.end;
    while let Some(line_end) = line_end_at(text, offset) {
        offset += line_end.len();
        if offset >= next.line.start {
            break;
        }
        let line = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        if line.trim().is_empty() {
            return false;
        }
        offset += line.len();
    }
    true
}

fn column_of(block: &[Slot<'_>]) -> usize {
    let widths = block.iter().filter(|slot| !slot.line.has_comment).map(|slot| slot.width);
    let narrowest = widths.clone().min().unwrap_or(0).min(PAGE_WIDTH);
    let limit = WIDE_LINE.max(narrowest + SIMILAR_WIDTH);
    widths.filter(|&width| width <= limit).max().map_or(0, |width| width + GAP)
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
    /// How much of `text` is in `out`.
    copied: usize,
    out: String,
    line_end: &'static str,
    label: String,
    subjects: &'a Subjects<'a>,
    style: Style,
}

impl Writer<'_> {
    fn slot(&mut self, slot: &Slot<'_>, block_column: usize, remarks: &mut Remarks) {
        let indent = &slot.code[..slot.code.len() - slot.code.trim_start_matches(BLANKS).len()];
        let indent = &indent[..indent.len().min(WIDE_LINE)];
        let own_column = block_column.max(slot.width + GAP);
        let is_far_out = slot.line.has_comment || own_column > WIDE_LINE + SIMILAR_WIDTH;
        let later_column = if is_far_out { block_column } else { own_column };
        let mut has_room = !slot.line.has_comment;
        self.copy_to(slot.line.start + slot.code.len());
        for &(_, subject) in slot.subjects {
            self.subjects.describe(subject, remarks);
            let title = slot.needs_titles.then(|| self.subjects.title(subject)).flatten();
            let column = if has_room { own_column } else { later_column };
            let share_a_line = self.fit_one_line(column, title.as_deref(), remarks);
            for (position, (remark, text)) in remarks.iter().enumerate() {
                self.label.clear();
                if position > 0 && share_a_line {
                    self.label.push_str(SEPARATOR);
                } else {
                    match std::mem::take(&mut has_room) {
                        true => self.pad(own_column - slot.width),
                        false => self.new_line(indent, later_column),
                    }
                    self.label.extend([MARKER, " "]);
                    self.label.extend(title.iter().flat_map(|title| ["[", title, "] "]));
                }
                self.subjects.write_label(&remark.objectives, &mut self.label);
                self.style.paint(Tone::Quiet, &self.label, &mut self.out);
                self.style.paint(remark.tone, text, &mut self.out);
            }
            self.below(indent, remarks);
        }
    }

    fn fit_one_line(&mut self, column: usize, title: Option<&str>, remarks: &Remarks) -> bool {
        if remarks.iter().len() < 2 {
            return true;
        }
        self.label.clear();
        self.subjects.write_on_one_line(remarks, &mut self.label);
        let title = title.map_or(0, |title| width_of(title) + "[] ".len());
        column + MARKER.len() + title + width_of(&self.label) < PAGE_WIDTH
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
