//! Plays that can be written down.

use crate::ir::{Problem, Vertex, Wait};

/// The vertices of `stem`, and then those of `cycle` over and over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Play {
    pub stem: Vec<Vertex>,
    pub cycle: Vec<Vertex>,
}

impl Play {
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + Clone + '_ {
        self.stem.iter().chain(self.cycle.iter().cycle()).copied()
    }

    pub fn start(&self) -> Vertex {
        *self.stem.first().unwrap_or(&self.cycle[0])
    }

    /// The stem with the first vertex of the cycle at its end.
    pub fn entry(&self) -> Vec<Vertex> {
        self.unrolled(0)
    }

    /// The stem and so many whole turns of the cycle.
    pub fn unrolled(&self, turns: usize) -> Vec<Vertex> {
        self.vertices().take(self.stem.len() + turns * self.cycle.len() + 1).collect()
    }

    /// The cycle with its first vertex again at the end.
    pub fn turn(&self) -> Vec<Vertex> {
        self.cycle.iter().chain(self.cycle.first()).copied().collect()
    }

    /// The same play with the shortest stem and cycle.
    pub fn shortened(self) -> Play {
        let Play { mut stem, mut cycle } = self;
        let length = cycle.len();
        let is_period =
            |&period: &usize| length % period == 0 && cycle[period..] == cycle[..length - period];
        cycle.truncate((1..length).find(is_period).unwrap_or(length));
        let backwards = stem.iter().rev().zip(cycle.iter().rev().cycle());
        let shared = backwards.take_while(|(one, other)| one == other).count();
        stem.truncate(stem.len() - shared);
        let shift = shared % cycle.len();
        cycle.rotate_right(shift);
        Play { stem, cycle }
    }
}

/// What a request of this kind runs up along `path`.
pub fn cost_along(problem: Problem<'_>, kind: usize, path: &[Vertex]) -> Wait {
    let edges = path.windows(2).filter_map(|edge| problem.arena.edge_between(edge[0], edge[1]));
    edges.map(|edge| Wait::from(problem.objective.costs(kind).of(edge))).sum()
}
