//! What is said of one item. Objectives that say the same thing say it once.

use std::ops::Range;

use smallvec::SmallVec;

use crate::report::Tone;

/// One buffer serves all items in turn, since there may be millions.
#[derive(Default)]
pub struct Remarks {
    text: String,
    remarks: Vec<Remark>,
    /// Lines that go under the item, not beside it.
    pub below: Vec<(Tone, String)>,
}

pub struct Remark {
    text: Range<usize>,
    pub tone: Tone,
    /// Indices into the model's objectives. Empty if the item says which one it is about.
    pub objectives: SmallVec<[usize; 8]>,
}

impl Remarks {
    pub fn clear(&mut self) {
        self.text.clear();
        self.remarks.clear();
        self.below.clear();
    }

    pub fn add(&mut self, objective: Option<usize>, (tone, text): (Tone, String)) {
        self.write(objective, tone, |out| out.push_str(&text));
    }

    pub fn write(&mut self, objective: Option<usize>, tone: Tone, write: impl FnOnce(&mut String)) {
        let start = self.text.len();
        write(&mut self.text);
        let (earlier, new) = self.text.split_at(start);
        match self.remarks.iter_mut().find(|remark| earlier[remark.text.clone()] == *new) {
            Some(same) => {
                same.objectives.extend(objective);
                self.text.truncate(start);
            }
            None => {
                let objectives = objective.into_iter().collect();
                self.remarks.push(Remark { text: start..self.text.len(), tone, objectives });
            }
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Remark, &str)> {
        self.remarks.iter().map(|remark| (remark, &self.text[remark.text.clone()]))
    }
}
