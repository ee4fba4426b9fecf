//! What an editor wants to know of a file: where each name is defined and where it is used.

use rustc_hash::FxHashMap;

use super::types::Type;
use crate::diagnostic::{Diagnostic, Span};

#[derive(Debug, Default)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    /// In source order.
    pub definitions: Vec<Definition>,
    /// In source order. The name in a definition is not among them.
    pub references: Vec<Reference>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DefinitionKind {
    Constant,
    Type,
    Enum,
    Variant,
    Record,
    Field,
    Function,
    Parameter,
    /// Bound by `for` or by a pattern.
    Local,
    Player,
    /// A vertex or a family of them.
    Vertex,
    Cost,
    Pair,
    Objective,
    Policy,
    Monitor,
    Memory,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub kind: DefinitionKind,
    /// In canonical form, without quotes.
    pub name: String,
    pub name_span: Span,
    pub item_span: Span,
    /// One line in the language's own notation, like `fn serve(l: Lift): Lift`.
    pub signature: String,
    /// The value of a constant.
    pub value: Option<String>,
    /// How many values a type has, or the parameters of a family, cost or pair. It saturates.
    pub count: Option<u64>,
    /// Where a parameter or local is visible.
    pub scope: Option<Span>,
    /// The record of a field, the enum of a variant or the policy or monitor of a memory, as an index
    /// into the definitions.
    pub parent: Option<usize>,
    /// The record that the value, result or type is, or is an array of.
    pub record: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    /// An index into the definitions.
    pub definition: usize,
}

/// A definition whose links are still the spans of the names that they lead to.
pub(super) struct Draft {
    pub definition: Definition,
    pub parent: Option<Span>,
    pub record: Option<Span>,
}

impl Draft {
    pub fn new(kind: DefinitionKind, name: &str, spans: [Span; 2], signature: String) -> Draft {
        let definition = Definition {
            kind,
            name: name.to_string(),
            name_span: spans[0],
            item_span: spans[1],
            signature,
            value: None,
            count: None,
            scope: None,
            parent: None,
            record: None,
        };
        Draft { definition, parent: None, record: None }
    }

    pub fn of_type(mut self, mut of_type: &Type) -> Draft {
        while let Type::Array(array) = of_type {
            of_type = &array.element;
        }
        if let Type::Record(record) = of_type {
            self.record = Some(record.name_span);
        }
        self
    }

    pub fn counting(mut self, count: Option<u64>) -> Draft {
        self.definition.count = count;
        self
    }

    pub fn within(self, parent: Span) -> Draft {
        Draft { parent: Some(parent), ..self }
    }
}

#[derive(Default)]
pub(super) struct Recorder {
    pub drafts: Vec<Draft>,
    /// The span of a use, and of the name in its definition.
    pub uses: Vec<(Span, Span)>,
}

impl Recorder {
    pub fn finish(mut self, diagnostics: Vec<Diagnostic>) -> Analysis {
        self.drafts.sort_by_key(|draft| draft.definition.name_span);
        self.uses.sort_unstable();
        self.uses.dedup();
        let name_spans = self.drafts.iter().map(|draft| draft.definition.name_span);
        let index_of: FxHashMap<Span, usize> = name_spans.zip(0..).collect();
        let link = |span: Option<Span>| index_of.get(&span?).copied();
        let definition = |Draft { definition, parent, record }| Definition {
            parent: link(parent),
            record: link(record),
            ..definition
        };
        let reference = |(span, name)| Some(Reference { span, definition: link(Some(name))? });
        Analysis {
            diagnostics,
            definitions: self.drafts.into_iter().map(definition).collect(),
            references: self.uses.into_iter().filter_map(reference).collect(),
        }
    }
}
