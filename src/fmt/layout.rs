//! Breaks a statement into lines: what does not fit is split at its loosest joints, and what has
//! no joints is split inside its brackets.

use std::ops::Range;

use super::INDENT;
use super::page::Page;
use super::reader::Placement;
use super::statement::{Joint, Statement};

const PAGE_WIDTH: usize = 100;
/// Parts that are no wider, and have no joints, share the lines of a long list.
const SHORT_PART: usize = 30;

type Words = Range<usize>;

/// Where the lines of some words begin.
#[derive(Clone, Copy)]
struct Margins {
    /// The line that they start on. A closing bracket returns here.
    first: usize,
    later: usize,
    /// How much must fit after the last word: a trailing comma.
    reserved: usize,
}

impl Margins {
    fn hanging(first: usize) -> Margins {
        Margins { first, later: first + INDENT, reserved: 0 }
    }

    fn flush(first: usize) -> Margins {
        Margins { first, later: first, reserved: 0 }
    }

    fn reserving(self, reserved: usize) -> Margins {
        Margins { reserved, ..self }
    }
}

pub fn write(statement: &Statement<'_>, indent: usize, page: &mut Page) {
    let margins =
        if statement.is_result { Margins::flush(indent) } else { Margins::hanging(indent) };
    Layout { statement, page }.words(0..statement.words.len(), margins);
}

/// Each method that takes words expects the space or line break before them to be written.
struct Layout<'a> {
    statement: &'a Statement<'a>,
    page: &'a mut Page,
}

impl Layout<'_> {
    fn words(&mut self, words: Words, margins: Margins) {
        if self.fits(&words, margins.reserved) {
            return self.unbroken(words, margins);
        }
        let Some(joint) = self.loosest_joint(&words) else { return self.brackets(words, margins) };
        let parts = self.split(&words, joint);
        let head = parts[0].clone();
        let rest = parts[0].end..words.end;
        match joint {
            Joint::Moves => self.moves(head, rest, margins),
            Joint::Value | Joint::Effect | Joint::Binding => self.value(head, rest, margins),
            Joint::Comparison if self.can_hang(words.start, &(rest.start + 1..rest.end)) => {
                self.unbroken(head, margins);
                self.separate(rest.start, margins);
                self.brackets(rest, margins);
            }
            _ => self.parts(&parts, joint, margins),
        }
    }

    fn moves(&mut self, head: Words, rest: Words, margins: Margins) {
        self.words(head, margins);
        self.break_before(rest.start, margins.later);
        self.word(rest.start);
        let moves = rest.start + 1..rest.end;
        let margins = Margins::flush(margins.later + "-> ".len());
        self.separate(moves.start, margins);
        self.parts(&self.split(&moves, Joint::AfterComma), Joint::AfterComma, margins);
    }

    fn value(&mut self, head: Words, value: Words, margins: Margins) {
        self.words(head, margins.reserving(0));
        let stays = self.fits(&value, margins.reserved + 1) || self.can_hang(value.start, &value);
        if stays && !self.ends_line(value.start) {
            self.separate(value.start, margins);
            self.words(value, margins);
        } else {
            let indent = margins.first + INDENT;
            self.break_before(value.start, indent);
            self.words(value, Margins::flush(indent).reserving(margins.reserved));
        }
    }

    /// A part to a line, or as many as fit if all are short.
    fn parts(&mut self, parts: &[Words], joint: Joint, margins: Margins) {
        // The first part may hold the keywords that the list follows.
        let is_led = margins.first < margins.later;
        let share_lines = matches!(joint, Joint::AfterComma | Joint::Sum | Joint::Product)
            && parts[usize::from(is_led)..].iter().all(|part| self.is_short(part));
        let mut line = margins.first;
        for (position, part) in parts.iter().enumerate() {
            let reserved = if position + 1 == parts.len() { margins.reserved } else { 0 };
            let gap = &self.statement.words[part.start].gap;
            let keeps_apart = joint == Joint::AfterComma && gap.has_blank_line;
            if position > 0 {
                if share_lines && !gap.ends_line() && !keeps_apart && self.fits(part, reserved + 1)
                {
                    self.page.write(" ");
                } else {
                    line = margins.later;
                    match joint {
                        Joint::AfterComma => self.page.break_between(gap, line),
                        _ => self.break_before(part.start, line),
                    }
                }
            }
            self.words(part.clone(), Margins::hanging(line).reserving(reserved));
        }
    }

    /// Opens up each pair of brackets that does not fit together with what clings to it.
    fn brackets(&mut self, words: Words, margins: Margins) {
        let mut position = words.start;
        while position < words.end {
            if position > words.start {
                self.separate(position, margins);
            }
            let Some(closer) = self.statement.closer_of(position) else {
                self.word(position);
                position += 1;
                continue;
            };
            let inside = position + 1..closer;
            let end = self.first_opener(closer + 1..words.end).map_or(words.end, |next| next + 1);
            let reserved = if end == words.end { margins.reserved } else { 0 };
            let is_tiny = inside.len() == 1 && self.is_short(&(position..closer + 1));
            if inside.is_empty() || is_tiny || self.fits(&(position..end), reserved) {
                self.unbroken(position..closer + 1, margins);
            } else if self.can_hang(position, &inside) && !self.ends_line(closer) {
                self.word(position);
                self.separate(inside.start, margins);
                let reserved = self.statement.width(&(closer..end)) + reserved;
                self.brackets(inside, margins.reserving(reserved));
                self.separate(closer, margins);
                self.word(closer);
            } else {
                self.open_up(inside, margins.first);
            }
            position = closer + 1;
        }
    }

    fn open_up(&mut self, inside: Words, margin: usize) {
        let margins = Margins::flush(margin + INDENT);
        self.word(inside.start - 1);
        self.break_before(inside.start, margins.first);
        if self.loosest_joint(&inside) == Some(Joint::AfterComma) {
            let parts = self.split(&inside, Joint::AfterComma);
            self.parts(&parts, Joint::AfterComma, margins.reserving(1));
            self.page.write(",");
        } else {
            self.words(inside.clone(), margins);
        }
        self.page.break_line(&self.statement.words[inside.end].gap, margins.first, margin);
        self.word(inside.end);
    }

    /// Breaks lines only where comments do.
    fn unbroken(&mut self, words: Words, margins: Margins) {
        self.word(words.start);
        for position in words.start + 1..words.end {
            self.separate(position, margins);
            self.word(position);
        }
    }

    fn separate(&mut self, position: usize, margins: Margins) {
        let word = &self.statement.words[position];
        if word.gap.ends_line() {
            let inner = margins.first + INDENT;
            let indent = if matches!(word.text, ")" | "]" | "}") { margins.first } else { inner };
            self.page.break_line(&word.gap, inner, indent);
        } else if self.statement.roles[position].is_spaced
            || (!word.gap.comments.is_empty() && clings(word.text))
        {
            self.page.write(" ");
        }
    }

    fn break_before(&mut self, position: usize, indent: usize) {
        self.page.break_line(&self.statement.words[position].gap, indent, indent);
    }

    fn word(&mut self, position: usize) {
        let word = &self.statement.words[position];
        let mut comments = word.gap.at(Placement::Inline).peekable();
        while let Some(comment) = comments.next() {
            self.page.write(comment.text);
            if comments.peek().is_some() || !clings(word.text) {
                self.page.write(" ");
            }
        }
        self.page.write(word.text);
    }

    fn fits(&self, words: &Words, reserved: usize) -> bool {
        self.page.column() + self.statement.width(words) + reserved <= PAGE_WIDTH
    }

    /// Whether `operand` is like `name(...)`, and all from `start` to its bracket fits the line.
    fn can_hang(&self, start: usize, operand: &Words) -> bool {
        let opener = self.statement.outside_brackets(operand.clone()).filter(|&position| {
            self.statement.closer_of(position).is_some_and(|closer| closer > position + 1)
        });
        self.loosest_joint(operand).is_none()
            && opener.last().is_some_and(|opener| self.fits(&(start..opener + 1), 1))
    }

    fn first_opener(&self, mut words: Words) -> Option<usize> {
        words.find(|&position| self.statement.closer_of(position).is_some())
    }

    fn ends_line(&self, position: usize) -> bool {
        self.statement.words[position].gap.ends_line()
    }

    fn is_short(&self, part: &Words) -> bool {
        let ends_in_comma = self.statement.words[part.end - 1].text == ",";
        self.statement.width(part) - usize::from(ends_in_comma) <= SHORT_PART
            && self.loosest_joint(part).is_none()
    }

    fn joints(&self, words: &Words) -> impl Iterator<Item = (usize, Joint)> {
        let positions = self.statement.outside_brackets(words.clone()).skip(1);
        positions.filter_map(|position| Some((position, self.statement.roles[position].joint?)))
    }

    fn loosest_joint(&self, words: &Words) -> Option<Joint> {
        self.joints(words).map(|(_, joint)| joint).min()
    }

    fn split(&self, words: &Words, joint: Joint) -> Vec<Words> {
        let cuts = self.joints(words).filter(|&(_, it)| it == joint).map(|(position, _)| position);
        let mut start = words.start;
        cuts.chain([words.end]).map(|end| std::mem::replace(&mut start, end)..end).collect()
    }
}

/// Whether a word stands right after what comes before it, be that a comment.
fn clings(word: &str) -> bool {
    matches!(word, "," | ";" | ":" | ")" | "]")
}
