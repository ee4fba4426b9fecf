//! The user's types that a controller mentions, and how many bits their values take.

use std::collections::HashSet;
use std::sync::Arc;

use crate::model::{EnumType, Family, Field, Type};

/// A record or a family.
pub struct Structure {
    pub name: String,
    pub fields: Vec<Field>,
    /// The text around the values when it is printed: one piece more than it has fields.
    pub pieces: Vec<String>,
}

impl Structure {
    fn record(name: &str, fields: &[Field]) -> Structure {
        let labels = fields.iter().map(|field| format!("{} = ", field.name));
        Structure::new(name, fields, labels, [&format!("{name} {{ "), " }"])
    }

    pub fn family(Family { name, parameters }: &Family) -> Structure {
        let [opening, closing] = if parameters.is_empty() { ["", ""] } else { ["(", ")"] };
        let labels = parameters.iter().map(|_| String::new());
        Structure::new(name, parameters, labels, [&format!("{name}{opening}"), closing])
    }

    /// One family for all the vertices that are called by a number, as there may be millions.
    pub fn numbered(highest: i64) -> Structure {
        let number = Field { name: "number".to_owned(), declared: Type::Range(0, highest) };
        Structure::new("numbered", &[number], [String::new()].into_iter(), ["", ""])
    }

    fn new(
        name: &str,
        fields: &[Field],
        labels: impl Iterator<Item = String>,
        [opening, closing]: [&str; 2],
    ) -> Structure {
        let separated = labels
            .enumerate()
            .map(|(at, label)| if at == 0 { label } else { format!(", {label}") });
        let mut pieces = Vec::from_iter(separated.chain([closing.to_owned()]));
        pieces[0].insert_str(0, opening);
        Structure { name: name.to_owned(), fields: fields.to_vec(), pieces }
    }
}

#[derive(Default)]
pub struct Types {
    pub enums: Vec<Arc<EnumType>>,
    /// Each comes after those that it contains.
    pub records: Vec<Structure>,
    pub families: Vec<Structure>,
    /// The records and arrays that are members of sets. Each has a table of all its values.
    pub members: Vec<Type>,
}

impl Types {
    pub fn of(families: Vec<Structure>) -> Types {
        let mut types = Types::default();
        let mut seen = HashSet::new();
        for field in families.iter().flat_map(|family| &family.fields) {
            types.add(&field.declared, &mut seen);
        }
        Types { families, ..types }
    }

    fn add<'a>(&mut self, declared: &'a Type, seen: &mut HashSet<&'a str>) {
        match declared {
            Type::Enum(it) if seen.insert(&it.name) => self.enums.push(Arc::clone(it)),
            Type::Record { name, fields } if seen.insert(name) => {
                fields.iter().for_each(|field| self.add(&field.declared, seen));
                self.records.push(Structure::record(name, fields));
            }
            Type::Set(member) => {
                self.add(member, seen);
                if !is_scalar(member) && !self.members.contains(member) {
                    self.members.push(Type::clone(member));
                }
            }
            Type::Array { index, element } => {
                [index, element].iter().for_each(|it| self.add(it, seen))
            }
            Type::Bool | Type::Range(..) | Type::Enum(_) | Type::Record { .. } => {}
        }
    }
}

pub fn is_scalar(declared: &Type) -> bool {
    matches!(declared, Type::Bool | Type::Range(..) | Type::Enum(_))
}

/// The values of a scalar, or of the member of a set, as consecutive numbers. Records and arrays
/// count with their last part fastest, and sets as their bits do.
#[derive(Clone, Copy)]
pub struct Domain {
    pub first: i64,
    pub last: i64,
}

impl Domain {
    pub fn of(declared: &Type) -> Domain {
        let count_of = |part: &Type| Domain::of(part).count();
        let count = match declared {
            &Type::Range(first, last) => return Domain { first, last },
            Type::Bool => 2,
            Type::Enum(it) => it.variants.len(),
            Type::Record { fields, .. } => {
                fields.iter().map(|it| count_of(&it.declared)).fold(1, usize::saturating_mul)
            }
            Type::Set(member) => 2usize.saturating_pow(count_of(member) as u32),
            Type::Array { index, element } => {
                count_of(element).saturating_pow(count_of(index) as u32)
            }
        };
        Domain { first: 0, last: count as i64 - 1 }
    }

    /// For the members of a set and the indices of an array, which are few.
    pub fn count(self) -> usize {
        if self.last < self.first { 0 } else { self.last.abs_diff(self.first) as usize + 1 }
    }

    pub fn width(self) -> usize {
        width_for(self.last.abs_diff(self.first))
    }

    pub fn fits_32_bits(self) -> bool {
        [self.first, self.last].into_iter().all(|end| i32::try_from(end).is_ok())
    }
}

/// The bits that the numbers from 0 to `highest` take.
pub fn width_for(highest: u64) -> usize {
    (u64::BITS - highest.leading_zeros()) as usize
}

pub fn width_of_all(fields: &[Field]) -> usize {
    fields.iter().map(|field| width_of(&field.declared)).sum()
}

pub fn width_of(declared: &Type) -> usize {
    match declared {
        Type::Bool | Type::Range(..) | Type::Enum(_) => Domain::of(declared).width(),
        Type::Record { fields, .. } => width_of_all(fields),
        Type::Set(member) => Domain::of(member).count(),
        Type::Array { index, element } => Domain::of(index).count() * width_of(element),
    }
}

/// The type as the model writes it, and where its arrays begin if that is not at 0.
pub fn describe(declared: &Type) -> String {
    match declared {
        Type::Bool => "bool".to_owned(),
        Type::Range(first, last) => format!("{first}..{last}"),
        Type::Enum(it) => it.name.clone(),
        Type::Record { name, .. } => name.clone(),
        Type::Set(member) => format!("set of {}", describe(member)),
        Type::Array { index, element } => {
            let whole = format!("array[{}] of {}", describe(index), describe(element));
            let first = Domain::of(index).first;
            if first == 0 { whole } else { format!("{whole}; index {first} is at 0") }
        }
    }
}
