//! `stop` lines, and what it takes to suggest one.

use super::Checker;
use crate::compile::program::{Ending, ObjectiveCode, Selection};
use crate::diagnostic::{FileId, Span};
use crate::syntax::ast::{ArenaLine, ItemKind};

impl<'a> Checker<'a> {
    fn arena_lines(&self) -> impl Iterator<Item = &'a ArenaLine> + use<'a> {
        self.file.items.iter().flat_map(|item| match &item.kind {
            ItemKind::Arena(lines) => &lines[..],
            _ => &[],
        })
    }

    pub(super) fn stops(&mut self) -> Vec<Selection> {
        let stops = self.arena_lines().filter_map(|line| match line {
            ArenaLine::Stop(vertices) => Some(self.selection(vertices)),
            _ => None,
        });
        stops.collect()
    }

    /// Before the first family, and on a line of its own if that is.
    pub(super) fn place_for_stop(&self) -> (Span, String) {
        let first = self.arena_lines().find_map(|line| match line {
            ArenaLine::Family(family) => Some(family.span),
            ArenaLine::Plain(vertex) => Some(vertex.span()),
            ArenaLine::Start { .. } | ArenaLine::Stop(_) => None,
        });
        let start = first.map_or(0, |span| span.start as usize);
        let before = &self.text[..start];
        let margin = before.trim_end_matches([' ', '\t']);
        let separator = match margin.strip_suffix("\r\n").or(margin.strip_suffix('\n')) {
            Some(lines_above) => &before[lines_above.len()..],
            None => " ",
        };
        (Span::new(FileId::INPUT, start..start), separator.to_owned())
    }

    pub(super) fn endings(&self, objectives: &[ObjectiveCode]) -> Vec<Ending> {
        let mut endings = Vec::new();
        for (objective, ObjectiveCode { source, .. }) in objectives.iter().enumerate() {
            for (span, is_avoided) in [(source.avoided, true), (source.targets, false)] {
                let text = span.map(|span| self.excerpt(span).trim_end().to_owned());
                endings.extend(text.map(|text| Ending { objective, is_avoided, text }));
            }
        }
        endings
    }
}
