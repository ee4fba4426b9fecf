//! The types and values of parameters, for whatever needs more of a vertex than its name.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    /// Both ends included.
    Range(i64, i64),
    Enum(Arc<EnumType>),
    Record {
        name: String,
        fields: Vec<Field>,
    },
    Set(Box<Type>),
    Array {
        index: Box<Type>,
        element: Box<Type>,
    },
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct EnumType {
    pub name: String,
    pub variants: Vec<String>,
}

/// A field of a record, or a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: String,
    pub declared: Type,
}

/// The value of a parameter or of a memory. It displays as it would be typed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A member of a range.
    Integer(i64),
    /// A variant of an enum, by its name.
    Variant(String),
    /// A value with named fields.
    Record {
        /// The name of its type.
        name: String,
        /// In declared order.
        fields: Vec<(String, Value)>,
    },
    /// The members, ascending.
    Set(Vec<Value>),
    /// The elements, in the order of their indices.
    Array(Vec<Value>),
}

/// A cost function or a pair with a value for each parameter. It displays like `served(1)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub declared: String,
    pub arguments: Vec<Value>,
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(truth) => truth.fmt(formatter),
            Value::Integer(number) => number.fmt(formatter),
            Value::Variant(name) => name.fmt(formatter),
            Value::Record { name, fields } => {
                let fields = fields.iter().map(|(field, value)| format!("{field} = {value}"));
                write!(formatter, "{name} {{ {} }}", list(fields))
            }
            Value::Set(members) => write!(formatter, "{{{}}}", list(members)),
            Value::Array(elements) => write!(formatter, "[{}]", list(elements)),
        }
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.arguments[..] {
            [] => self.declared.fmt(formatter),
            arguments => write!(formatter, "{}({})", self.declared, list(arguments)),
        }
    }
}
