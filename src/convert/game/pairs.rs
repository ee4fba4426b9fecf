//! Streett pairs, each on its own or in a group that keeps a parameter.

use super::GameFile;
use super::draft::{Draft, Written};
use super::names::Group;
use crate::ir::VertexSet;
use crate::model::NamedPair;

impl GameFile<'_> {
    pub(super) fn write_pairs(&self, draft: &mut Draft<'_>) -> Written {
        for (index, pair) in self.model.pairs.iter().enumerate() {
            match self.names.group_of(index) {
                Some(group) if group.pairs.start == index => self.write_group(draft, group)?,
                Some(_) => {}
                None => {
                    let request =
                        (!is_written_as_recurring(pair)).then(|| self.patterns(&pair.request));
                    let costs = pair.costs.map(|costs| self.names.costs[costs].clone());
                    write_pair(
                        draft,
                        &self.names.pairs[index],
                        request,
                        &self.patterns(&pair.response),
                        costs,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn write_group(&self, draft: &mut Draft<'_>, group: &Group) -> Written {
        let pairs = &self.model.pairs[group.pairs.clone()];
        let parameter = format!("(k: 0..{})", pairs.len() - 1);
        let costs = match &group.costs {
            None => pairs[0].costs.map(|costs| self.names.costs[costs].clone()),
            Some(name) => {
                draft.line(&format!("\ncost {name}{parameter} {{"))?;
                for (position, costs) in pairs.iter().filter_map(|pair| pair.costs).enumerate() {
                    self.write_rules(
                        draft,
                        &self.model.costs[costs].costs,
                        &format!(" if k == {position}"),
                    )?;
                }
                draft.line("}")?;
                Some(format!("{name}(k)"))
            }
        };
        let request = (!pairs.iter().all(is_written_as_recurring))
            .then(|| self.guarded_patterns(pairs.iter().map(|pair| &*pair.request)));
        let response = self.guarded_patterns(pairs.iter().map(|pair| &*pair.response));
        write_pair(
            draft,
            &format!("{}{parameter}", pairs[0].name.declared),
            request,
            &response,
            costs,
        )
    }

    /// Patterns for the set number `k`.
    fn guarded_patterns<'s>(&self, sets: impl Iterator<Item = &'s VertexSet>) -> Vec<String> {
        let mut patterns = Vec::new();
        for (position, set) in sets.enumerate().filter(|(_, set)| !set.is_empty()) {
            patterns.extend(
                self.patterns(set).iter().map(|pattern| format!("{pattern} if k == {position}")),
            );
        }
        if patterns.is_empty() { vec!["none".to_owned()] } else { patterns }
    }
}

fn is_written_as_recurring(pair: &NamedPair) -> bool {
    pair.is_recurring() && pair.costs.is_none()
}

/// Without `request`, it is written as `recurring`.
fn write_pair(
    draft: &mut Draft<'_>,
    header: &str,
    request: Option<Vec<String>>,
    response: &[String],
    costs: Option<String>,
) -> Written {
    let Some(request) = request else {
        return draft.list(&format!("\nrecurring {header}:"), response);
    };
    draft.line(&format!("\npair {header} {{"))?;
    draft.list("request", &request)?;
    draft.list("response", response)?;
    if let Some(costs) = costs {
        draft.line(&format!("cost {costs};"))?;
    }
    draft.line("}")
}
