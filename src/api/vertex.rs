use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Error, Game, Player, Value};
use crate::diagnostic::Code;
use crate::ir;
use crate::model::Field;

/// A vertex of a [`Game`]. It displays as its name, like `grant(0, {1, 2})`.
///
/// ```
/// use costgame::{Game, Player, Value};
///
/// let game = Game::parse(
///     "arena {
///        start count(0);
///        player0 count(i: 0..2) color i -> count((i + 1) % 3), count(0);
///      }",
/// )?;
/// let one = game.vertex_named("count(1)")?;
/// assert_eq!((one.family().as_str(), one.owner(), one.color()), ("count", Player::Zero, 1));
/// assert_eq!(one.values(), [("i".to_owned(), Value::Integer(1))]);
/// assert_eq!(Vec::from_iter(one.successors().map(|it| it.to_string())), ["count(0)", "count(2)"]);
/// assert_eq!(game.vertex(one.id()), Some(one));
/// # Ok::<(), costgame::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Vertex<'a> {
    game: &'a Game,
    vertex: ir::Vertex,
}

impl<'a> Vertex<'a> {
    pub(super) fn new(game: &'a Game, vertex: ir::Vertex) -> Vertex<'a> {
        Vertex { game, vertex }
    }

    /// Its place among the game's vertices, counted from 0. A [`Builder`](super::Builder) hands
    /// these out. For a game from text they may differ between releases.
    pub fn id(self) -> usize {
        self.vertex.index()
    }

    /// The player who moves here.
    pub fn owner(self) -> Player {
        self.game.model().arena.owner(self.vertex)
    }

    /// An odd color is a request, and a higher even color answers it.
    pub fn color(self) -> u32 {
        self.game.model().arena.color(self.vertex)
    }

    /// Where its edges lead, by ascending id. There is at least one.
    pub fn successors(self) -> impl Iterator<Item = Vertex<'a>> {
        let successors = self.game.model().arena.successors(self.vertex);
        successors.iter().map(move |&vertex| Vertex { vertex, ..self })
    }

    /// Its name without the arguments.
    pub fn family(self) -> String {
        let table = &self.game.model().vertices;
        table.family(table.family_of(self.vertex)).name
    }

    /// The parameters of its family with their values, in declared order.
    pub fn values(self) -> Vec<(String, Value)> {
        let table = &self.game.model().vertices;
        named(table.family(table.family_of(self.vertex)).parameters, table.values(self.vertex))
    }

    /// The memory of the monitors here, in declared order, and then that of the policy in a game
    /// [under one](Game::under).
    pub fn memory(self) -> Vec<(String, Value)> {
        let table = &self.game.model().vertices;
        named(table.memory_fields(), table.memory(self.vertex))
    }

    /// Refuses a vertex of another game, whose id would mean something else in `game`.
    pub(super) fn within(self, game: &Game) -> Result<ir::Vertex, Error> {
        match std::ptr::eq(self.game.model(), game.model()) {
            true => Ok(self.vertex),
            false => Err(Error::coded(Code::UnknownVertex, format!("`{self}` is of another game"))),
        }
    }
}

fn named(fields: Vec<Field>, values: Vec<Value>) -> Vec<(String, Value)> {
    fields.into_iter().map(|field| field.name).zip(values).collect()
}

/// Vertices of different games are never equal.
impl PartialEq for Vertex<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.vertex == other.vertex && std::ptr::eq(self.game.model(), other.game.model())
    }
}

impl Eq for Vertex<'_> {}

impl Hash for Vertex<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.vertex.hash(state);
    }
}

impl fmt::Display for Vertex<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.game.model().vertices.plain(self.vertex))
    }
}

impl fmt::Debug for Vertex<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
