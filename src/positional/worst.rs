//! Finds the worst sheet that plays can have at each node of a strategy's graph, and the moves that
//! go with them.
//!
//! Every node begins with the sheet of a play that starts there. Sheets are then extended along the
//! steps, and a node keeps the worse of its own and the new one, until nothing changes. Extending
//! keeps the order of sheets, so the worst at a node is all that its successors need. There are
//! finitely many sheets, so this ends. A node is visited again each time that its sheet gets worse.
//! None of it is needed if the strategy already makes one move at each vertex.
//!
//! For finitary and cost conditions the paper gives sheets a new first coordinate, which counts the
//! requests that overflowed and were written off. Under a winning strategy that can only happen to
//! a request from an earlier component of the graph. So here the new coordinate is the component's
//! place in topological order, and requests are written off on entering it, which spares counting
//! each up to `t`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::PositionalProblem;
use super::sheet::{Scale, Sheet};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex};
use crate::plays::{Graph, Neighbors, Node, Step};

/// At each of her vertices, the move of the node with the worst sheet. The strategy must win.
pub fn moves(
    game: PositionalProblem<'_>,
    graph: &Graph,
    budget: &Budget,
) -> Result<Vec<(Vertex, Vertex)>, Limit> {
    let arena = game.problem.arena;
    let hers = graph.steps().filter(|step| arena.owner(graph.vertex(step.from)) == Player::Zero);
    let as_move = |step: &Step| (graph.vertex(step.from), graph.vertex(step.to));
    let mut steps = Vec::from_iter(hers);
    steps.sort_by_key(as_move);
    let at_vertices = || steps.chunk_by(|one, other| as_move(one).0 == as_move(other).0);
    if at_vertices().all(|steps| steps[0].edge == steps[steps.len() - 1].edge) {
        return Ok(at_vertices().map(|steps| as_move(&steps[0])).collect());
    }
    let components = match game.problem.objective.demand().is_eventually_bounded() {
        true => graph.components(|_| true),
        false => vec![0; graph.node_count()],
    };
    let sheets = worst_sheets(game, graph, &components, budget)?;
    let badness =
        |step: &&Step| (Reverse(components[step.from as usize]), &sheets[step.from as usize]);
    Ok(at_vertices().filter_map(|steps| steps.iter().max_by_key(badness)).map(as_move).collect())
}

/// It is sound to let plays begin anywhere, since a prefix never makes a sheet better.
fn worst_sheets(
    game: PositionalProblem<'_>,
    graph: &Graph,
    components: &[u32],
    budget: &Budget,
) -> Result<Vec<Sheet>, Limit> {
    let color = |node: Node| game.color(graph.vertex(node));
    let top_color = graph.nodes().map(color).max().unwrap_or(0) | 1;
    let scale = Scale { top_color, top_count: graph.node_count() as u64 };
    let mut sheets = Vec::from_iter(graph.nodes().map(|node| Sheet::initial(color(node))));
    let mut agenda = Agenda::of_all(graph);
    while let Some(node) = agenda.pop() {
        budget.check()?;
        for Step { from, to, edge } in graph.steps_from(node) {
            let sheet = sheets[from as usize].extended(game.costs.charges(edge), color(to), scale);
            if components[from as usize] == components[to as usize] && sheet > sheets[to as usize] {
                sheets[to as usize] = sheet;
                agenda.push(to, from);
            }
        }
    }
    Ok(sheets)
}

/// The nodes still to be extended. It sweeps along the graph, so that one pass settles a long path.
struct Agenda {
    ranks: Vec<u32>,
    is_listed: Vec<bool>,
    sweep: u64,
    queue: BinaryHeap<(Reverse<u64>, u32, Node)>,
}

impl Agenda {
    fn of_all(graph: &Graph) -> Agenda {
        let links = graph.steps().map(|step| (step.from, step.to));
        let mut ranks = vec![0; graph.node_count()];
        for (node, rank) in
            Neighbors::new(graph.node_count(), links).postorder().into_iter().zip(0..)
        {
            ranks[node as usize] = rank;
        }
        let queue = graph.nodes().map(|node| (Reverse(0), ranks[node as usize], node)).collect();
        Agenda { is_listed: vec![true; ranks.len()], ranks, sweep: 0, queue }
    }

    fn pop(&mut self) -> Option<Node> {
        let (Reverse(sweep), _, node) = self.queue.pop()?;
        self.sweep = sweep;
        self.is_listed[node as usize] = false;
        Some(node)
    }

    fn push(&mut self, node: Node, current: Node) {
        if !std::mem::replace(&mut self.is_listed[node as usize], true) {
            let rank = self.ranks[node as usize];
            let is_passed = rank >= self.ranks[current as usize];
            self.queue.push((Reverse(self.sweep + u64::from(is_passed)), rank, node));
        }
    }
}
