//! A play on which Player 1 does his worst against Player 0's winning strategy.

use crate::budget::{Budget, Limit};
use crate::ir::{Goal, Player, Problem, Strategy, Vertex, VertexSet, Wait};
use crate::plays::{
    Graph, Heights, LongestWait, Node, Play, any_play, fair_cycle, longest_wait, raised_at,
};

#[derive(Debug)]
pub enum Victory {
    Wait(WorstWait),
    /// Every play stops raising requests. In a bounded or strict condition, none raises any.
    Quiet(Play),
    /// Its loop meets the assumptions, and so the goals.
    Fair(Play),
    /// No play is fair.
    Unfair(Play),
    /// A way to the goal. It is the costliest, or else the longest if there is a longest.
    Arrival(Vec<Vertex>),
    Safe(CloseCall),
}

/// A request waits for her guarantee. Each path begins where the one before ends.
#[derive(Debug)]
pub struct WorstWait {
    pub way_in: Vec<Vertex>,
    pub kind: usize,
    pub waiting: Vec<Vertex>,
    pub wait: Wait,
    pub sequel: Sequel,
}

#[derive(Debug)]
pub enum Sequel {
    /// Unless every request counts, there is a way from the answer back to the request.
    Answered { way_back: Option<Vec<Vertex>> },
    /// The request stays open at no further cost.
    Unanswered(Play),
}

/// The nearest place where she could go wrong, if there is one, and how the play goes on.
#[derive(Debug)]
pub struct CloseCall {
    pub way_in: Vec<Vertex>,
    pub blunder: Option<Vertex>,
    pub onward: Play,
}

impl Victory {
    /// The strategy must win from all start vertices.
    pub fn find(
        problem: Problem<'_>,
        strategy: &Strategy,
        region: &VertexSet,
        budget: &Budget,
    ) -> Result<Victory, Limit> {
        let roots = problem.starts.iter();
        let graph = &Graph::of_strategy(problem, Player::Zero, strategy, roots, budget)?;
        Victory::among(problem, graph, region, budget)
    }

    /// She must win every play of the graph. What a variant says of all plays is said of those.
    pub fn among(
        problem: Problem<'_>,
        graph: &Graph,
        region: &VertexSet,
        budget: &Budget,
    ) -> Result<Victory, Limit> {
        let search = VictorySearch { problem, graph };
        let objective = problem.objective;
        let demand = objective.demand();
        Ok(match objective.goal {
            Goal::Safety => Victory::Safe(search.close_call(region)),
            Goal::Reach { costs: None, .. } => search.arrival(),
            Goal::Reach { .. } => match longest_wait(problem, graph, budget)? {
                None => search.arrival(),
                Some(longest) => match search.worst(longest) {
                    WorstWait { way_in, waiting, sequel: Sequel::Answered { .. }, .. } => {
                        Victory::Arrival([&way_in, &waiting[1..]].concat())
                    }
                    worst => Victory::Wait(worst),
                },
            },
            Goal::Respond { .. } if !demand.measures_waits() && search.is_about_loops() => {
                search.fair_loop(budget)?
            }
            Goal::Respond { .. } => {
                let longest = match demand.is_strict() && !demand.measures_waits() {
                    true => search.first_request(),
                    false => longest_wait(problem, graph, budget)?,
                };
                longest.map_or_else(|| search.quiet(), |it| Victory::Wait(search.worst(it)))
            }
        })
    }
}

struct VictorySearch<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
}

impl VictorySearch<'_> {
    /// Whether the objective has assumptions, or only asks for things to recur.
    fn is_about_loops(&self) -> bool {
        let Problem { arena, objective, .. } = self.problem;
        let recurs = |kind| {
            arena.vertices().all(|vertex| {
                self.problem.raises(vertex, kind) || self.problem.answers(vertex, kind)
            })
        };
        let mut kinds = 0..objective.kind_count();
        !objective.assumptions.is_empty()
            || (objective.odd_colors().is_none() && !kinds.is_empty() && kinds.all(recurs))
    }

    fn way_to(&self, is_goal: impl Fn(Vertex) -> bool) -> Option<Vec<Node>> {
        self.graph.path(self.graph.roots(), |_| true, |node| is_goal(self.graph.vertex(node)))
    }

    fn way_to_a_request(&self) -> Option<Vec<Node>> {
        self.way_to(|vertex| raised_at(self.problem, vertex).next().is_some())
    }

    fn first_request(&self) -> Option<LongestWait> {
        let node = self.way_to_a_request()?.pop()?;
        let kind = raised_at(self.problem, self.graph.vertex(node)).next()?;
        Some(LongestWait { kind, wait: 0, path: vec![node] })
    }

    fn quiet(&self) -> Victory {
        Victory::Quiet(any_play(self.graph, &self.way_to_a_request().unwrap_or(vec![0]), |_| true))
    }

    /// One with a request, if there is such a loop.
    fn fair_loop(&self, budget: &Budget) -> Result<Victory, Limit> {
        let VictorySearch { problem, graph } = *self;
        let is_request = |node| raised_at(problem, graph.vertex(node)).next().is_some();
        for wanted in [&is_request as &dyn Fn(Node) -> bool, &|_| true] {
            if let Some(cycle) =
                fair_cycle(&problem.objective.assumptions, graph, |_| true, wanted, budget)?
            {
                return Ok(Victory::Fair(
                    graph.lasso(&graph.stem_to(cycle[0]), &cycle).shortened(),
                ));
            }
        }
        Ok(Victory::Unfair(any_play(graph, &[0], |_| true)))
    }

    fn arrival(&self) -> Victory {
        let graph = self.graph;
        let is_goal = |node| self.problem.answers(graph.vertex(node), 0);
        let elsewhere = graph.roots().filter(|&root| !is_goal(root));
        let longest = Heights::of(graph).longest(graph);
        match longest.or_else(|| graph.path(elsewhere, |_| true, is_goal)) {
            Some(path) => Victory::Arrival(graph.vertices(&path)),
            None => match graph.roots().find(|&root| is_goal(root)) {
                Some(root) => Victory::Arrival(vec![graph.vertex(root)]),
                None => Victory::Unfair(any_play(graph, &[0], |_| true)),
            },
        }
    }

    fn close_call(&self, region: &VertexSet) -> CloseCall {
        let blunder = |vertex| {
            self.problem.arena.successors(vertex).iter().copied().find(|&to| !region.contains(to))
        };
        let way_in = self.way_to(|vertex| blunder(vertex).is_some()).unwrap_or(vec![0]);
        let last = way_in[way_in.len() - 1];
        CloseCall {
            way_in: self.graph.vertices(&way_in),
            blunder: blunder(self.graph.vertex(last)),
            onward: any_play(self.graph, &[last], |_| true),
        }
    }

    fn worst(&self, LongestWait { kind, wait, mut path }: LongestWait) -> WorstWait {
        let VictorySearch { problem, graph } = *self;
        let request = path[0];
        let last = path[path.len() - 1];
        let components =
            (!problem.objective.demand().depends_on_prefix()).then(|| graph.components(|_| true));
        let can_return = |node: Node| {
            components.as_ref().is_none_or(|of| of[node as usize] == of[request as usize])
        };
        let is_answer = |node| problem.answers(graph.vertex(node), kind);
        let sequel = match graph.path([last], |step| can_return(step.to), is_answer) {
            Some(rest) => {
                path.extend(&rest[1..]);
                let back = |_| graph.path(rest.last().copied(), |_| true, |node| node == request);
                let way_back = components.as_ref().and_then(back);
                Sequel::Answered { way_back: way_back.map(|nodes| graph.vertices(&nodes)) }
            }
            None => Sequel::Unanswered(any_play(graph, &[last], can_return)),
        };
        let way_in = graph.vertices(&graph.stem_to(request));
        let waiting = graph.vertices(&path);
        WorstWait { way_in, kind, waiting, wait, sequel }
    }
}
