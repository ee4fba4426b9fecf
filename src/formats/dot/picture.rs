//! What each vertex and edge looks like, and what it says.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::scene::{Link, Node};
use super::{Drawing, text};
use crate::ir::{Demand, Edge, Player, Vertex};
use crate::model::{NamedCosts, NamedPair};
use crate::report::{Parts, has_long_names, moves_at, propositions};
use crate::text::number;

/// The most lines for the pairs of one vertex, or the costs of one edge.
const MOST_LINES: usize = 6;
/// A circle round a longer line is mostly empty.
const WIDEST_IN_A_CIRCLE: usize = 8;

/// Each belongs to the node of the scene with that index.
#[derive(Clone, Copy)]
pub(super) enum Id {
    Node(u32),
    /// Where the arrow into a start vertex comes from.
    Start(u32),
    /// Stands for the successors that are not shown.
    More(u32),
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Id::Node(index) => write!(formatter, "v{index}"),
            Id::Start(index) => write!(formatter, "start{index}"),
            Id::More(index) => write!(formatter, "more{index}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Circle,
    Rounded,
    Square,
    Text,
    Point,
}

pub(super) struct Shape {
    pub id: Id,
    pub form: Form,
    pub lines: Vec<String>,
    pub winner: Option<Player>,
    /// Whether a play ends here.
    pub is_final: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stroke {
    Plain,
    Dotted,
    /// The strategy takes it in some memory states, while others choose another edge.
    Sometimes(Player),
    Always(Player),
}

pub(super) struct Arrow {
    pub from: Id,
    pub to: Id,
    pub lines: Vec<String>,
    pub stroke: Stroke,
}

pub struct Picture<'a> {
    pub(super) drawing: Drawing<'a>,
    shows_colors: bool,
    spells_out_names: bool,
    /// That of Player 0's vertices.
    pub(super) round: Form,
    pub(super) pairs: Vec<&'a NamedPair>,
    /// Those of the pairs that not every vertex requests.
    pub(super) requested: Vec<&'a NamedPair>,
    pub(super) costs: Vec<&'a NamedCosts>,
}

impl<'a> Picture<'a> {
    /// Shows what the objective is about, and without one all that the game has.
    pub fn new(drawing: Drawing<'a>) -> Picture<'a> {
        let Drawing { model, objective, scene, .. } = drawing;
        let mut picture = Picture {
            drawing,
            shows_colors: model.arena.colors().iter().any(|&color| color != 0),
            spells_out_names: has_long_names(model),
            round: Form::Circle,
            pairs: Vec::from_iter(&model.pairs),
            requested: Vec::new(),
            costs: Vec::from_iter(&model.costs),
        };
        if let Some(named) = objective {
            picture.shows_colors = named.objective.odd_colors().is_some();
            let pairs = distinct([&named.pairs[..], &named.assumed].concat());
            picture.pairs = pairs.map(|pair| &model.pairs[pair]).collect();
            if named.objective.demand() != Demand::Classical || named.objective.kind_count() == 0 {
                picture.costs = distinct(named.costs.clone()).map(|it| &model.costs[it]).collect();
            }
        }
        picture.requested = picture.pairs.iter().copied().filter(|it| !it.is_recurring()).collect();
        picture.costs.retain(|costs| !costs.is_steps());
        let hers = scene.nodes.iter().filter(|it| model.arena.owner(it.vertex) == Player::Zero);
        let is_wide = |line: String| line.width() > WIDEST_IN_A_CIRCLE;
        if hers.flat_map(|node| picture.lines(node)).any(is_wide) {
            picture.round = Form::Rounded;
        }
        picture
    }

    pub(super) fn shapes(&self) -> impl Iterator<Item = Shape> {
        let Drawing { model, scene, .. } = self.drawing;
        let vertices = scene.nodes.iter().zip(0..).map(move |(node, index)| Shape {
            id: Id::Node(index),
            form: [self.round, Form::Square][model.arena.owner(node.vertex).index()],
            lines: self.lines(node),
            winner: self.winner(node),
            is_final: self.ending(node.vertex).is_some(),
        });
        let bare = |id, form, lines| Shape { id, form, lines, winner: None, is_final: false };
        let starts = self.starts().map(move |node| bare(Id::Start(node), Form::Point, Vec::new()));
        let stubs = scene.fans().filter_map(move |fan| {
            let hidden = fan.iter().filter(|link| link.to.is_none()).count();
            let lines = (hidden > 0).then(|| vec![format!("{} more", number(hidden))])?;
            Some(bare(Id::More(fan[0].from), Form::Text, lines))
        });
        vertices.chain(starts).chain(stubs)
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = Arrow> {
        let bare = |from, to, stroke| Arrow { from, to, lines: Vec::new(), stroke };
        let starts =
            self.starts().map(move |node| bare(Id::Start(node), Id::Node(node), Stroke::Plain));
        let edges = self.drawing.scene.fans().flat_map(move |fan| {
            let from = Id::Node(fan[0].from);
            let shown = fan.iter().filter_map(move |link| {
                let to = Id::Node(link.to?);
                let lines = self.beside(link);
                Some(Arrow { from, to, lines, stroke: self.stroke(link) })
            });
            let hidden = fan.iter().filter(|link| link.to.is_none());
            let stroke = hidden.map(|link| self.stroke(link).max(Stroke::Dotted)).max();
            shown.chain(stroke.map(|stroke| bare(from, Id::More(fan[0].from), stroke)))
        });
        starts.chain(edges)
    }

    /// The nodes that get an arrow from nowhere.
    pub(super) fn starts(&self) -> impl Iterator<Item = u32> {
        let Drawing { model, scene, .. } = self.drawing;
        let is_start = move |node: &Node| {
            let is_declared = model.has_chosen_starts && model.starts.contains(node.vertex);
            match node.strategy {
                Some(_) => node.is_root && (is_declared || self.memory(node).is_some()),
                None => is_declared,
            }
        };
        scene.nodes.iter().zip(0..).filter(move |(node, _)| is_start(node)).map(|(_, at)| at)
    }

    /// The nodes by their distance from where the scene begins, unless it has no beginning.
    pub(super) fn columns(&self) -> Vec<Vec<u32>> {
        let nodes = &self.drawing.scene.nodes;
        let roots =
            Vec::from_iter((0..nodes.len() as u32).filter(|&it| nodes[it as usize].is_root));
        let first = if roots.len() < nodes.len() { roots } else { self.starts().collect() };
        self.drawing.scene.layers(first)
    }

    pub(super) fn winner(&self, node: &Node) -> Option<Player> {
        let of_vertex = self.drawing.solution.map(|solution| solution.winner_at(node.vertex));
        node.strategy.map(|(player, _)| player).or(of_vertex)
    }

    pub(super) fn ending(&self, vertex: Vertex) -> Option<Player> {
        self.drawing.objective?.objective.ends_at(vertex)
    }

    /// The state of a strategy that has more than one.
    pub(super) fn memory(&self, node: &Node) -> Option<u32> {
        let (player, state) = node.strategy?;
        (!self.drawing.solution?.strategy(player)?.is_positional()).then_some(state)
    }

    fn lines(&self, node: &Node) -> Vec<String> {
        let model = self.drawing.model;
        let vertex = node.vertex;
        let parts = self.spells_out_names.then(|| Parts::of(model, vertex));
        let mut lines = match parts.filter(|parts| !parts.is_plain()) {
            Some(parts) => [vec![parts.family.clone()], text::filled(parts.settings())].concat(),
            None => text::wrapped(&model.vertices.plain(vertex)),
        };
        lines.extend(model.vertices.label(vertex).into_iter().flat_map(text::wrapped));
        lines.extend(self.shows_colors.then(|| format!("color {}", model.arena.color(vertex))));
        let asks = |pair: &&&NamedPair| pair.request.contains(vertex);
        let answers = |pair: &&&NamedPair| pair.response.contains(vertex);
        let requests = self.requested.iter().filter(asks).map(|pair| format!("? {}", pair.name));
        let responses = self.pairs.iter().filter(answers).map(|pair| format!("! {}", pair.name));
        lines.extend([at_most_some(requests), at_most_some(responses)].concat());
        lines.extend(self.ending(vertex).map(|it| ["goal", "avoid"][it.index()].to_owned()));
        lines.extend(self.memory(node).map(|state| format!("state {state}")));
        lines
    }

    fn beside(&self, link: &Link) -> Vec<String> {
        let Drawing { model, scene, .. } = self.drawing;
        let from = scene.nodes[link.from as usize].vertex;
        let to = model.arena.target(link.edge);
        propositions(model, None, from, to).into_iter().chain(self.costs_of(link.edge)).collect()
    }

    fn costs_of(&self, edge: Edge) -> Vec<String> {
        let charging = self.costs.iter().filter(|named| named.costs.charges(edge));
        at_most_some(charging.map(|NamedCosts { name, costs }| match self.costs.len() {
            1 => costs.of(edge).to_string(),
            _ => format!("{name}: {}", costs.of(edge)),
        }))
    }

    pub(super) fn stroke(&self, link: &Link) -> Stroke {
        let Drawing { model, scene, solution, .. } = self.drawing;
        let Node { vertex, strategy, .. } = scene.nodes[link.from as usize];
        let owner = model.arena.owner(vertex);
        let to = model.arena.target(link.edge);
        if let Some((player, _)) = strategy {
            return if player == owner { Stroke::Always(owner) } else { Stroke::Plain };
        }
        // His strategy may have moves in her region too, for plays that come with requests open.
        let won = solution.filter(|solution| solution.winner_at(vertex) == owner);
        let strategy = won.and_then(|solution| solution.strategy(owner));
        let moves = strategy.map_or(&[][..], |strategy| moves_at(strategy, vertex));
        match moves.iter().filter(|row| row.successor == to).count() {
            0 => Stroke::Plain,
            _ if self.ending(vertex).is_some() => Stroke::Plain,
            count if count < moves.len() => Stroke::Sometimes(owner),
            _ => Stroke::Always(owner),
        }
    }
}

fn distinct(mut indices: Vec<usize>) -> impl Iterator<Item = usize> {
    indices.sort_unstable();
    indices.dedup();
    indices.into_iter()
}

fn at_most_some(mut lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown = Vec::from_iter(lines.by_ref().take(MOST_LINES));
    if let rest @ 1.. = lines.count() {
        shown[MOST_LINES - 1] = format!("and {} more", number(rest + 1));
    }
    shown
}
