//! The requests that a play has raised and not yet answered.

use crate::ir::{Problem, Vertex, Wait};

/// The oldest open request of each kind, the oldest first.
#[derive(Clone, Debug)]
pub struct OpenRequests {
    vertex: Vertex,
    open: Vec<Request>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    pub kind: usize,
    pub wait: Wait,
    /// How many moves ago it was raised.
    pub moves: usize,
}

impl Request {
    fn new(kind: usize) -> Request {
        Request { kind, wait: 0, moves: 0 }
    }

    /// How much longer it may wait, if it has a deadline. It is negative once that is missed.
    pub fn time_left(self, problem: Problem<'_>) -> Option<i128> {
        Some(problem.objective.deadline(self.kind)? as i128 - self.wait as i128)
    }
}

/// What happens on arriving at a vertex.
#[derive(Debug, Default)]
pub struct Events {
    pub answered: Vec<Request>,
    /// The kinds that were not open before.
    pub opened: Vec<usize>,
    /// The requests that this move takes past their deadlines, answered or not.
    pub late: Vec<Request>,
}

impl OpenRequests {
    pub fn at_start(problem: Problem<'_>, vertex: Vertex) -> OpenRequests {
        let open = raised_at(problem, vertex).map(Request::new);
        OpenRequests { vertex, open: open.collect() }
    }

    /// `to` must be a successor of the play's last vertex.
    pub fn advance(&mut self, problem: Problem<'_>, to: Vertex) -> Events {
        let edge = problem.arena.edge_between(self.vertex, to).expect("a play follows edges");
        self.vertex = to;
        let mut late = Vec::new();
        for request in &mut self.open {
            let before = request.wait;
            request.wait += Wait::from(problem.objective.costs(request.kind).of(edge));
            request.moves += 1;
            let deadline = problem.objective.deadline(request.kind);
            if deadline.is_some_and(|deadline| (before..request.wait).contains(&deadline)) {
                late.push(*request);
            }
        }
        let answered = self.open.extract_if(.., |it| problem.answers(to, it.kind)).collect();
        let is_new = |&kind: &usize| self.open.iter().all(|request| request.kind != kind);
        let opened = Vec::from_iter(raised_at(problem, to).filter(is_new));
        self.open.extend(opened.iter().copied().map(Request::new));
        Events { answered, opened, late }
    }

    pub fn vertex(&self) -> Vertex {
        self.vertex
    }

    pub fn requests(&self) -> &[Request] {
        &self.open
    }

    pub fn kinds(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.open.iter().map(|request| request.kind)
    }

    /// What the move to a successor would add to all waits together.
    pub fn cost_of_move(&self, problem: Problem<'_>, to: Vertex) -> Wait {
        let edge = problem.arena.edge_between(self.vertex, to).expect("a play follows edges");
        self.kinds().map(|kind| Wait::from(problem.objective.costs(kind).of(edge))).sum()
    }
}

/// The kinds of request that `vertex` raises.
pub fn raised_at(problem: Problem<'_>, vertex: Vertex) -> impl Iterator<Item = usize> {
    let candidates = match problem.objective.odd_colors() {
        None => 0..problem.objective.kind_count(),
        Some(odd_colors) => {
            let kind = odd_colors.binary_search(&problem.arena.color(vertex));
            kind.map_or(0..0, |kind| kind..kind + 1)
        }
    };
    candidates.filter(move |&kind| problem.raises(vertex, kind))
}
