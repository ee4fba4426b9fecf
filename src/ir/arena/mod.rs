mod predecessors;

use std::ops::Range;
use std::sync::OnceLock;

pub use predecessors::Predecessors;

/// One of the two players. The objective is always Player 0's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Player {
    /// The controller.
    Zero,
    /// The environment.
    One,
}

impl Player {
    pub(crate) const BOTH: [Player; 2] = [Player::Zero, Player::One];

    pub(crate) fn opponent(self) -> Player {
        match self {
            Player::Zero => Player::One,
            Player::One => Player::Zero,
        }
    }

    pub(crate) fn index(self) -> usize {
        self as usize
    }

    /// The player who wins a play whose largest recurring color is `color`.
    pub(crate) fn favored_by(color: Color) -> Player {
        Player::BOTH[color as usize % 2]
    }
}

pub type Color = u32;

/// How many of the ascending `odd_colors` are at most `color`.
pub fn odd_colors_up_to(odd_colors: &[Color], color: Color) -> usize {
    odd_colors.partition_point(|&odd| odd <= color)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(pub u32);

impl Vertex {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(pub u32);

impl Edge {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A directed graph whose vertices have an owner and a color.
///
/// Vertices are `0..vertex_count`. The edges that leave `v` are `first_edge[v]..first_edge[v + 1]`.
/// There is at least one, and their targets are distinct and ascending.
#[derive(Clone, Debug)]
pub struct Arena {
    first_edge: Vec<u32>,
    targets: Vec<Vertex>,
    owners: Vec<Player>,
    colors: Vec<Color>,
    /// Built on first use, and then shared by all objectives.
    predecessors: OnceLock<Predecessors>,
}

impl PartialEq for Arena {
    fn eq(&self, other: &Arena) -> bool {
        (&self.first_edge, &self.targets, &self.owners, &self.colors)
            == (&other.first_edge, &other.targets, &other.owners, &other.colors)
    }
}

impl Arena {
    pub fn vertex_count(&self) -> usize {
        self.owners.len()
    }

    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub fn vertices(
        &self,
    ) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone + use<> {
        (0..self.vertex_count() as u32).map(Vertex)
    }

    pub fn owner(&self, vertex: Vertex) -> Player {
        self.owners[vertex.index()]
    }

    pub fn color(&self, vertex: Vertex) -> Color {
        self.colors[vertex.index()]
    }

    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    pub fn recolor(&mut self, colors: Vec<Color>) {
        assert_eq!(colors.len(), self.vertex_count());
        self.colors = colors;
    }

    /// The odd colors that occur, ascending.
    pub fn odd_colors(&self) -> Vec<Color> {
        const SMALL: usize = 1 << 12;
        let mut is_small_color = vec![false; SMALL];
        let mut large = rustc_hash::FxHashSet::default();
        for &color in &self.colors {
            match is_small_color.get_mut(color as usize) {
                Some(occurs) => *occurs = true,
                None => _ = large.insert(color),
            }
        }
        let small = (0..SMALL as Color).filter(|&color| is_small_color[color as usize]);
        let mut colors = Vec::from_iter(small.chain(large).filter(|color| color % 2 == 1));
        colors.sort_unstable();
        colors
    }

    pub fn successors(&self, vertex: Vertex) -> &[Vertex] {
        let edges = self.edge_range(vertex);
        &self.targets[edges.start as usize..edges.end as usize]
    }

    pub fn predecessors(&self) -> &Predecessors {
        self.predecessors.get_or_init(|| Predecessors::new(self))
    }

    /// The edges that leave `vertex`, each with its target.
    pub fn edges(
        &self,
        vertex: Vertex,
    ) -> impl ExactSizeIterator<Item = (Edge, Vertex)> + Clone + '_ {
        self.edge_range(vertex).map(Edge).zip(self.successors(vertex).iter().copied())
    }

    /// By edge, its target.
    pub fn targets(&self) -> &[Vertex] {
        &self.targets
    }

    pub fn target(&self, edge: Edge) -> Vertex {
        self.targets[edge.index()]
    }

    pub fn edge_between(&self, from: Vertex, to: Vertex) -> Option<Edge> {
        let position = self.successors(from).binary_search(&to).ok()?;
        Some(Edge(self.first_edge[from.index()] + position as u32))
    }

    pub fn edge_range(&self, vertex: Vertex) -> Range<u32> {
        self.first_edge[vertex.index()]..self.first_edge[vertex.index() + 1]
    }
}

/// Why some vertices and edges make no arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    DeadEnd(Vertex),
    /// An edge from here leads to no vertex.
    LooseEdge(Vertex),
}

/// Builds an arena one vertex at a time, in the order of their ids.
#[derive(Debug)]
pub struct ArenaBuilder(Arena);

impl Default for ArenaBuilder {
    fn default() -> ArenaBuilder {
        ArenaBuilder::with_capacity(0)
    }
}

impl ArenaBuilder {
    pub fn with_capacity(vertex_count: usize) -> ArenaBuilder {
        let mut first_edge = Vec::with_capacity(vertex_count + 1);
        first_edge.push(0);
        ArenaBuilder(Arena {
            first_edge,
            targets: Vec::with_capacity(2 * vertex_count),
            owners: Vec::with_capacity(vertex_count),
            colors: Vec::with_capacity(vertex_count),
            predecessors: OnceLock::new(),
        })
    }

    /// Takes over the arrays of an arena, in which each vertex's successors ascend already.
    pub fn from_parts(
        first_edge: Vec<u32>,
        targets: Vec<Vertex>,
        owners: Vec<Player>,
        colors: Vec<Color>,
    ) -> ArenaBuilder {
        assert_eq!([first_edge.len(), colors.len() + 1], [owners.len() + 1; 2]);
        ArenaBuilder(Arena { first_edge, targets, owners, colors, predecessors: OnceLock::new() })
    }

    /// Adds the next vertex. Its successors may repeat, and may be vertices still to come.
    pub fn push(
        &mut self,
        owner: Player,
        color: Color,
        successors: impl IntoIterator<Item = Vertex>,
    ) -> Vertex {
        let arena = &mut self.0;
        let first = arena.targets.len();
        arena.targets.extend(successors);
        let added = &mut arena.targets[first..];
        if !added.is_sorted_by(|a, b| a < b) {
            added.sort_unstable();
            let mut distinct = 1;
            for position in 1..added.len() {
                if added[position] != added[distinct - 1] {
                    added[distinct] = added[position];
                    distinct += 1;
                }
            }
            arena.targets.truncate(first + distinct);
        }
        arena.first_edge.push(arena.targets.len() as u32);
        arena.owners.push(owner);
        arena.colors.push(color);
        Vertex(arena.owners.len() as u32 - 1)
    }

    /// The vertices added so far. Their successors may lie beyond them.
    pub fn so_far(&self) -> &Arena {
        &self.0
    }

    /// For the arenas that the solvers derive from a valid one.
    pub fn finish(self) -> Arena {
        debug_assert_eq!(self.flaw(), None);
        self.0
    }

    pub fn validated(self) -> Result<Arena, Flaw> {
        self.flaw().map_or(Ok(self.0), Err)
    }

    fn flaw(&self) -> Option<Flaw> {
        let arena = &self.0;
        arena.vertices().find_map(|vertex| match arena.successors(vertex).last() {
            None => Some(Flaw::DeadEnd(vertex)),
            Some(last) => (last.index() >= arena.vertex_count()).then_some(Flaw::LooseEdge(vertex)),
        })
    }
}
