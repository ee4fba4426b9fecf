//! What each vertex is, so that no program has to parse a name.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::name_index::NameIndex;
use super::node::{Fault, Json};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Vertex;
use crate::model::{Field, Model, Value};

/// `{"family": "pick", "arguments": {"ready": [0, 2]}}`, and `memory` if monitors or a policy have some.
pub struct Description<'a>(pub &'a Model, pub Vertex);

struct Typed<'a>(&'a Value);

struct Named(Vec<Field>, Vec<Value>);

impl Serialize for Description<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Description(Model { vertices, .. }, vertex) = *self;
        let family = vertices.family(vertices.family_of(vertex));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("family", &family.name)?;
        map.serialize_entry("arguments", &Named(family.parameters, vertices.values(vertex)))?;
        let memory = vertices.memory(vertex);
        if !memory.is_empty() {
            map.serialize_entry("memory", &Named(vertices.memory_fields(), memory))?;
        }
        map.end()
    }
}

impl Serialize for Named {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|field| &field.name).zip(self.1.iter().map(Typed)))
    }
}

impl Serialize for Typed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Bool(truth) => truth.serialize(serializer),
            Value::Integer(number) => number.serialize(serializer),
            Value::Variant(name) => name.serialize(serializer),
            Value::Record { fields, .. } => {
                serializer.collect_map(fields.iter().map(|(name, value)| (name, Typed(value))))
            }
            Value::Set(values) | Value::Array(values) => {
                serializer.collect_seq(values.iter().map(Typed))
            }
        }
    }
}

/// The table says nothing that the game does not, so it only has to agree with it.
pub fn check<'a>(
    table: Json<'a>,
    model: &Model,
    names: &NameIndex,
    budget: &Budget,
) -> Result<(), Fault<'a>> {
    table.for_each_entry(|name, claimed| {
        budget.check()?;
        let actual =
            serde_json::to_value(Description(model, names.vertex(name)?)).unwrap_or_default();
        let error =
            || Diagnostic::new(Code::MalformedSolution, "these are not the values of the vertex");
        if claimed.is(&actual) {
            Ok(())
        } else {
            Err(claimed.fault(error(), format!("the game has {actual}")))
        }
    })
}
