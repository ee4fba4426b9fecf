//! Attractors that also draw in whole tangles.
//!
//! A game with many colors falls into many small regions. So unlike the plain attractor, this one
//! never looks at a vertex that is not next to what it has attracted.

use rustc_hash::FxHashSet;

use crate::ir::{Player, Vertex};
use crate::solve::graph::Graph;

/// A strongly connected set in which `player` wins every cycle, so that the opponent must escape.
pub struct Tangle {
    pub player: Player,
    /// Sorted, each with the player's move. The opponent's vertices are paired with themselves.
    pub members: Vec<(Vertex, Vertex)>,
    /// The vertices outside to which the opponent can move, without repeats.
    pub escapes: Vec<Vertex>,
}

/// Names a set of vertices. Each vertex is in one, and later sets have larger marks.
pub type Mark = u64;

/// The attractor of `player` in a subgame. What it attracts leaves `subgame` for `attracted`.
#[derive(Clone, Copy)]
pub struct Attraction {
    pub player: Player,
    pub subgame: Mark,
    pub attracted: Mark,
}

/// How many ways out an opponent's vertex or a tangle has left, in the attraction of that mark.
#[derive(Clone, Copy, Default)]
struct WaysOut {
    attracted: Mark,
    count: usize,
}

impl WaysOut {
    /// Closes one of `ways`, which are counted on first use. Returns whether it was the last.
    fn close_one(&mut self, ways: &[Vertex], attraction: Attraction, marks: &[Mark]) -> bool {
        if self.attracted != attraction.attracted {
            let count = ways.iter().filter(|&&way| attraction.covers(marks[way.index()])).count();
            *self = WaysOut { attracted: attraction.attracted, count };
        }
        self.count -= 1;
        self.count == 0
    }
}

impl Attraction {
    fn covers(self, mark: Mark) -> bool {
        mark == self.subgame || mark == self.attracted
    }
}

pub struct TangleAttractor<'a> {
    graph: &'a Graph<'a>,
    pub marks: Vec<Mark>,
    pub moves: Vec<Vertex>,
    /// How many edges and tangles have been looked at.
    pub work: usize,
    last_mark: Mark,
    ways_out: Vec<WaysOut>,
    tangles: Vec<(Tangle, WaysOut)>,
    known: FxHashSet<Vec<(Vertex, Vertex)>>,
    /// By vertex, the tangles that it is an escape of.
    escaped_from: Vec<Vec<u32>>,
}

impl<'a> TangleAttractor<'a> {
    pub fn new(graph: &'a Graph<'a>) -> TangleAttractor<'a> {
        let count = graph.arena.vertex_count();
        TangleAttractor {
            graph,
            marks: vec![0; count],
            moves: vec![Vertex(0); count],
            work: 0,
            last_mark: 0,
            ways_out: vec![WaysOut::default(); count],
            tangles: Vec::new(),
            known: FxHashSet::default(),
            escaped_from: vec![Vec::new(); count],
        }
    }

    /// Moves `vertices` into a new set.
    pub fn mark(&mut self, vertices: &[Vertex]) -> Mark {
        self.last_mark += 1;
        vertices.iter().for_each(|vertex| self.marks[vertex.index()] = self.last_mark);
        self.last_mark
    }

    pub fn has_mark(&self, vertex: Vertex, mark: Mark) -> bool {
        self.marks[vertex.index()] == mark
    }

    pub fn learn(&mut self, tangle: Tangle) {
        if self.known.insert(tangle.members.clone()) {
            for escape in &tangle.escapes {
                self.escaped_from[escape.index()].push(self.tangles.len() as u32);
            }
            self.tangles.push((tangle, WaysOut::default()));
        }
    }

    pub fn begin(&mut self, player: Player, subgame: Mark) -> Attraction {
        Attraction { player, subgame, attracted: self.mark(&[]) }
    }

    /// Attracts to `targets`, which are in the subgame, and appends all that it gains to `region`.
    pub fn attract(
        &mut self,
        attraction: Attraction,
        targets: &[Vertex],
        region: &mut Vec<Vertex>,
    ) {
        let TangleAttractor { graph, marks, moves, ways_out, tangles, escaped_from, work, .. } =
            self;
        let mut next = region.len();
        region.extend(targets);
        targets.iter().for_each(|target| marks[target.index()] = attraction.attracted);
        let mut gain = |vertex: Vertex, successor, marks: &mut [Mark], region: &mut Vec<_>| {
            marks[vertex.index()] = attraction.attracted;
            moves[vertex.index()] = successor;
            region.push(vertex);
        };
        while let Some(&vertex) = region.get(next) {
            next += 1;
            *work += 1 + graph.predecessors(vertex).len() + escaped_from[vertex.index()].len();
            for &from in graph.predecessors(vertex) {
                if marks[from.index()] == attraction.subgame
                    && (graph.arena.owner(from) == attraction.player
                        || ways_out[from.index()].close_one(
                            graph.arena.successors(from),
                            attraction,
                            marks,
                        ))
                {
                    gain(from, vertex, marks, region);
                }
            }
            for &index in &escaped_from[vertex.index()] {
                let (tangle, ways_out) = &mut tangles[index as usize];
                if tangle.player == attraction.player
                    && ways_out.close_one(&tangle.escapes, attraction, marks)
                    && tangle
                        .members
                        .iter()
                        .all(|(member, _)| attraction.covers(marks[member.index()]))
                {
                    for &(member, successor) in &tangle.members {
                        if marks[member.index()] == attraction.subgame {
                            gain(member, successor, marks, region);
                        }
                    }
                }
            }
        }
    }
}
