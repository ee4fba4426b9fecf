//! What the players owe each other in a play that is still being walked, and so has no model.

use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::Wait;
use crate::plays::Request;
use crate::symbolic::objective::Objective;

pub struct Ledger<'a> {
    objective: &'a Objective,
    /// Both have the oldest first.
    pub open: Vec<Request>,
    pub owed: Vec<usize>,
    /// By kind, the last positions at which it was raised, and at which a move charged it.
    raised: Vec<Option<usize>>,
    charged: Vec<Option<usize>>,
    /// The kinds that Player 0 has pursued round a loop in vain.
    pub hopeless: Vec<usize>,
}

impl<'a> Ledger<'a> {
    pub fn new(objective: &'a Objective, open: &[Request]) -> Ledger<'a> {
        let never = vec![None; objective.kinds.len()];
        Ledger {
            objective,
            open: open.to_vec(),
            owed: Vec::new(),
            raised: never.clone(),
            charged: never,
            hopeless: Vec::new(),
        }
    }

    pub fn arrive(&mut self, vertex: &Bdd, position: usize) {
        let Objective { kinds, assumed, .. } = self.objective;
        self.open.retain(|request| !vertex.meets(&kinds[request.kind].answers));
        for kind in (0..kinds.len()).filter(|&kind| vertex.meets(&kinds[kind].raises)) {
            self.raised[kind] = Some(position);
            if self.open.iter().all(|request| request.kind != kind) {
                self.open.push(Request { kind, wait: 0, moves: 0 });
            }
        }
        for (index, pair) in assumed.iter().enumerate() {
            if vertex.meets(&pair.request) && !self.owed.contains(&index) {
                self.owed.push(index);
            }
        }
        self.owed.retain(|&index| !vertex.meets(&assumed[index].response));
    }

    pub fn charge(&mut self, edge: &Bdd, position: usize) -> Result<(), Limit> {
        for request in &mut self.open {
            let cases = self.objective.kinds[request.kind].cost.cases(edge, 2)?;
            request.moves += 1;
            if let Some(&(cost @ 1.., _)) = cases.first() {
                request.wait += cost as Wait;
                self.charged[request.kind] = Some(position);
            }
        }
        Ok(())
    }

    /// The oldest owed assumption, and the others in no order of their own. If that recurs, he has
    /// met all of them in between, or else has not met the oldest.
    pub fn promises(&self) -> Vec<usize> {
        let mut owed = self.owed.clone();
        owed.get_mut(1..).unwrap_or_default().sort_unstable();
        owed
    }

    /// She has pursued the first of `open` between two positions. She gives it up if that was in vain
    /// and the loop would be blamed on another request, which she has not yet tried to answer.
    pub fn gives_up(&mut self, open: &[usize], first: usize, last: usize) -> bool {
        let starved = self.open.iter().filter(|request| request.moves >= last - first);
        let starved = Vec::from_iter(starved.map(|request| request.kind));
        let is_earlier = |position: Option<usize>| position < Some(first);
        let blame =
            |&&kind: &&usize| (is_earlier(self.charged[kind]), is_earlier(self.raised[kind]));
        let gives_up =
            open.first().zip(starved.iter().min_by_key(blame)).is_some_and(|(pursued, blamed)| {
                pursued != blamed && starved.contains(pursued) && !self.hopeless.contains(blamed)
            });
        self.hopeless.extend(open.first().filter(|_| gives_up));
        gives_up
    }
}
