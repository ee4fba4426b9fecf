//! Numbers every declared vertex, for an arena without a `start` line.

use super::vertices::{Home, Vertices};
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluated, Evaluator, Packer};
use crate::compile::program::{ArenaCode, FamilyId};
use crate::compile::term::Variable;
use crate::diagnostic::{Diagnostic, Span};

/// Family by family, and each in the order of its values.
pub fn add_all(
    code: &ArenaCode,
    vertices: &mut Vertices,
    evaluator: &mut Evaluator,
    budget: &Budget,
) -> Evaluated<()> {
    let families = || (0..code.families.len() as u32).map(FamilyId);
    let size = |family| Variable::tuple_size(code.parameters(family)).values;
    let mut total: u64 = 0;
    for family in families() {
        total = total.saturating_add(size(family));
        if total > budget.max_states() {
            return Err(
                too_many(code.sources[family.index()].name_span, size(family), budget).into()
            );
        }
    }
    let mark = evaluator.heap.mark();
    let mut key = Vec::new();
    for family in families() {
        let parameters = code.parameters(family);
        if parameters.is_empty() {
            vertices.find_or_add_single(family);
            continue;
        }
        for rank in 0..size(family) {
            evaluator.bind_combination(parameters, rank);
            key.clear();
            key.resize(vertices.width(code, family), 0);
            let mut packer = Packer::new(&mut key);
            for parameter in parameters {
                packer.pack(&evaluator.heap, evaluator.get(parameter.slot), &parameter.of_type);
            }
            evaluator.heap.release(mark);
            vertices.find_or_add(Home::of(code, family), &key);
            vertices.admit(budget)?;
        }
    }
    Ok(vertices.admit(budget)?)
}

/// For the family that passes the limit, which has `count` vertices.
fn too_many(family: Span, count: u64, budget: &Budget) -> Diagnostic {
    let limit = Limit::Size { what: "vertices", limit: budget.max_states() };
    let label = match count {
        1 => return Diagnostic::from(limit).at(family, "the limit is passed here"),
        u64::MAX => "this family has more than 10^19".to_string(),
        _ => format!("this family has {count}"),
    };
    let help = "with a `start` line, only the vertices that can be reached count";
    Diagnostic::from(limit).at(family, label).help(help)
}
