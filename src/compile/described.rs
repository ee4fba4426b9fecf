//! The evaluator's types and values, as a model gives them.

use crate::compile::eval::{Heap, Unpacker, Value};
use crate::compile::term::Variable;
use crate::compile::types::Type;
use crate::model;

pub fn field(name: &str, declared: &Type) -> model::Field {
    model::Field { name: name.to_owned(), declared: of_type(declared) }
}

fn of_type(declared: &Type) -> model::Type {
    match declared {
        Type::Bool => model::Type::Bool,
        Type::Unknown | Type::Int | Type::Range(..) => {
            model::Type::Range(declared.bounds().0, declared.bounds().1)
        }
        Type::Enum(it) => model::Type::Enum(it.clone()),
        Type::Record(record) => model::Type::Record {
            name: record.name.clone(),
            fields: record.fields.iter().map(|part| field(&part.name, &part.declared)).collect(),
        },
        Type::Set(member) => model::Type::Set(of_type(member).into()),
        Type::Array(it) => model::Type::Array {
            index: of_type(&it.index).into(),
            element: of_type(&it.element).into(),
        },
    }
}

pub fn value(heap: &Heap, whole: Value, declared: &Type) -> model::Value {
    let part = |position, declared| value(heap, heap.part(whole, position), declared);
    match declared {
        Type::Bool => model::Value::Bool(whole != 0),
        Type::Unknown | Type::Int | Type::Range(..) => model::Value::Integer(whole),
        Type::Enum(it) => model::Value::Variant(it.variants[whole as usize].clone()),
        Type::Record(record) => {
            let fields = record.fields.iter().enumerate();
            let fields = fields.map(|(at, field)| (field.name.clone(), part(at, &field.declared)));
            model::Value::Record { name: record.name.clone(), fields: fields.collect() }
        }
        Type::Set(member) => model::Value::Set(
            heap.members(whole, member).map(|it| value(heap, it, member)).collect(),
        ),
        Type::Array(it) => {
            model::Value::Array((0..it.length).map(|at| part(at, &it.element)).collect())
        }
    }
}

/// A value for each variable.
pub fn unpacked(variables: &[Variable], packed: &[u64]) -> Vec<model::Value> {
    let mut heap = Heap::default();
    let mut unpacker = Unpacker::new(packed);
    let describe = |variable: &Variable| {
        let whole = unpacker.unpack(&mut heap, &variable.of_type);
        value(&heap, whole, &variable.of_type)
    };
    variables.iter().map(describe).collect()
}
