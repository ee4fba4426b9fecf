//! The types of the language.

use std::fmt;
use std::sync::Arc;

use crate::diagnostic::Span;
use crate::model::EnumType;
use crate::syntax::Symbol;

/// Every value is one word, and its type tells how to read it. A truth value is 0 or 1, and a
/// variant its position. A record or an array is the offset of its parts in the heap. For
/// sets, see `eval/sets.rs` and `eval/sorted_sets.rs`.
pub type Value = i64;

#[derive(Clone, Debug)]
pub enum Type {
    /// The type of the members of `{}`, and of anything that an error has spoiled. It agrees with
    /// every type, and no value has it.
    Unknown,
    Bool,
    /// Any integer. Only expressions and the parameters of functions have this type.
    Int,
    /// Both ends included. It may be empty.
    Range(i64, i64),
    Enum(Arc<EnumType>),
    Record(Arc<RecordType>),
    Set(Arc<Type>),
    Array(Arc<ArrayType>),
}

#[derive(Debug)]
pub struct RecordType {
    pub name: String,
    pub name_span: Span,
    pub fields: Vec<Field>,
    pub size: Size,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub symbol: Symbol,
    pub span: Span,
    pub declared: Type,
}

#[derive(Debug)]
pub struct ArrayType {
    pub index: Type,
    pub element: Type,
    pub first_index: i64,
    pub length: usize,
    size: Size,
}

/// Measures of a type, each saturating. Compound types keep theirs, since a few lines can
/// describe a type that is too large to walk through.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub values: u64,
    /// The bits of a packed value.
    pub bits: u64,
    /// The fields and elements of a value at all levels, and the value itself.
    pub parts: u64,
    pub depth: usize,
    /// The most possible members of a set within a value.
    pub largest_set: u64,
    /// Whether there is a set of records or arrays within a value.
    pub has_sorted_set: bool,
}

impl Size {
    const UNIT: Size =
        Size { values: 1, bits: 0, parts: 1, depth: 0, largest_set: 0, has_sorted_set: false };

    pub fn of_tuple<'a>(parts: impl IntoIterator<Item = &'a Type>) -> Size {
        parts.into_iter().fold(Size::UNIT, |total, part| total.with(part.size(), 1))
    }

    fn with(self, part: Size, copies: u64) -> Size {
        // Two values or more saturate within 64 copies.
        let values = part.values.saturating_pow(copies.min(64) as u32);
        Size {
            values: self.values.saturating_mul(values),
            bits: self.bits.saturating_add(part.bits.saturating_mul(copies)),
            parts: self.parts.saturating_add(part.parts.saturating_mul(copies.max(1))),
            depth: self.depth.max(part.depth + 1),
            largest_set: self.largest_set.max(part.largest_set),
            has_sorted_set: self.has_sorted_set || part.has_sorted_set,
        }
    }
}

impl Type {
    pub fn set_of(member: Type) -> Type {
        Type::Set(Arc::new(member))
    }

    /// `index` is `bool`, a range or an enum.
    pub fn array(index: Type, element: Type) -> Type {
        let length = index.size().values;
        let size = Size::UNIT.with(element.size(), length);
        let first_index = index.bounds().0;
        let length = length as usize;
        Type::Array(Arc::new(ArrayType { index, element, first_index, length, size }))
    }

    /// The least and the greatest value of a scalar type, as integers.
    #[inline]
    pub fn bounds(&self) -> (i64, i64) {
        match self {
            Type::Bool => (0, 1),
            Type::Int => (i64::MIN, i64::MAX),
            Type::Range(low, high) => (*low, *high),
            Type::Enum(it) => (0, it.variants.len() as i64 - 1),
            _ => (0, -1),
        }
    }

    pub fn size(&self) -> Size {
        match self {
            Type::Record(record) => record.size,
            Type::Array(array) => array.size,
            Type::Set(member) => {
                let members = member.size().values;
                let values = 2u64.saturating_pow(members.min(64) as u32);
                Size {
                    values,
                    bits: members,
                    largest_set: members,
                    has_sorted_set: !member.is_scalar(),
                    ..Size::UNIT
                }
            }
            _ => match self.bounds() {
                (low, high) if low > high => Size { values: 0, ..Size::UNIT },
                (low, high) => Size {
                    values: high.abs_diff(low).saturating_add(1),
                    bits: bits_between(low, high).into(),
                    ..Size::UNIT
                },
            },
        }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Type::Unknown)
    }

    /// Whether the type may be that of an array's index.
    pub fn is_scalar(&self) -> bool {
        !matches!(self, Type::Record(_) | Type::Set(_) | Type::Array(_))
    }

    /// The type of the members, or the unknown one if this is no set.
    pub fn member(&self) -> &Type {
        if let Type::Set(member) = self { member } else { &Type::Unknown }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Type::Int | Type::Range(..))
    }

    /// A type that has the values of both, if they are of one kind.
    pub fn join(&self, other: &Type) -> Option<Type> {
        match (self, other) {
            (Type::Unknown, known) | (known, Type::Unknown) => Some(known.clone()),
            (Type::Set(a), Type::Set(b)) => a.join(b).map(Type::set_of),
            (Type::Array(a), Type::Array(b)) if a.index.is_same_as(&b.index) => {
                Some(Type::array(a.index.clone(), a.element.join(&b.element)?))
            }
            _ if self.is_same_as(other) => Some(self.clone()),
            _ => (self.is_integer() && other.is_integer()).then_some(Type::Int),
        }
    }

    fn is_same_as(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Bool, Type::Bool) => true,
            (Type::Range(a, b), Type::Range(c, d)) => (a, b) == (c, d) || a > b && c > d,
            (Type::Enum(a), Type::Enum(b)) => Arc::ptr_eq(a, b),
            (Type::Record(a), Type::Record(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// Whether every value of this type fits `other`, which is of the same kind.
    pub fn is_within(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Set(a), Type::Set(b)) => a.is_within(b),
            (Type::Array(a), Type::Array(b)) => a.element.is_within(&b.element),
            (Type::Int | Type::Range(..), _) => {
                self.bounds().0 >= other.bounds().0 && self.bounds().1 <= other.bounds().1
            }
            _ => true,
        }
    }

    /// The kind of value in words, for a message: "a set of integers".
    pub fn described(&self) -> String {
        match self {
            Type::Unknown => "a value".to_string(),
            Type::Bool => "a truth value".to_string(),
            Type::Int | Type::Range(..) => "an integer".to_string(),
            Type::Set(member) if member.is_unknown() => "a set".to_string(),
            Type::Set(member) if member.is_integer() => "a set of integers".to_string(),
            Type::Set(member) => format!("a set of `{member}`"),
            Type::Array(_) => format!("an `{self}`"),
            Type::Enum(_) | Type::Record(_) => format!("a value of `{self}`"),
        }
    }
}

#[inline]
pub fn bits_between(low: i64, high: i64) -> u32 {
    u64::BITS - high.abs_diff(low).leading_zeros()
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Unknown => formatter.write_str("_"),
            Type::Bool => formatter.write_str("bool"),
            Type::Int => formatter.write_str("integer"),
            Type::Range(low, high) => write!(formatter, "{low}..{high}"),
            Type::Enum(it) => formatter.write_str(&it.name),
            Type::Record(it) => formatter.write_str(&it.name),
            Type::Set(member) => write!(formatter, "set of {member}"),
            Type::Array(it) => write!(formatter, "array[{}] of {}", it.index, it.element),
        }
    }
}
