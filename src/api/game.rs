use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::limits::Limits;
use super::{Diagnostic, Error, Loader, Options, Player, Solution, Vertex};
use crate::diagnostic::Code;
use crate::driver::{Driver, Engine};
use crate::ir;
use crate::model::{Model, Translation, lookup};
use crate::text::Sources;

/// An arena with its objectives. Clones share it.
///
/// ```
/// use costgame::{Bound, Game, Options, Player};
///
/// let game = Game::parse(
///     "arena {
///        player1 ask color 1 -> work;
///        player0 work -> work, done;
///        player0 done color 2 -> ask;
///      }
///      objective prompt: bounded parity;",
/// )?;
/// let solution = game.solve_with("prompt", &Options::new().optimal(true))?;
/// assert_eq!(solution.winner_at("ask")?, Player::Zero);
/// assert_eq!(solution.bound(), Bound::Optimal(2));
/// # Ok::<(), costgame::Error>(())
/// ```
#[derive(Clone)]
pub struct Game(Arc<Shared>);

struct Shared {
    model: Model,
    warnings: Vec<Diagnostic>,
    sources: Sources,
    /// Those that it was loaded with.
    limits: Limits,
    vertex_by_name: OnceLock<FxHashMap<String, ir::Vertex>>,
}

impl Game {
    pub(super) fn new(
        Translation { model, diagnostics }: Translation,
        sources: Sources,
        limits: Limits,
    ) -> Result<Game, Error> {
        let model = model.ok_or_else(|| Error::new(&diagnostics, &sources))?;
        let warnings = diagnostics.iter().map(|it| Diagnostic::new(it, &sources)).collect();
        let vertex_by_name = OnceLock::new();
        Ok(Game(Arc::new(Shared { model, warnings, sources, limits, vertex_by_name })))
    }

    /// Loads the content of a `.game`, PGSolver or HOA file. [`Loader`] has more choices.
    pub fn parse(content: impl AsRef<[u8]>) -> Result<Game, Error> {
        Loader::new().load(content)
    }

    /// The number of vertices after unfolding.
    pub fn vertex_count(&self) -> usize {
        self.model().arena.vertex_count()
    }

    /// The number of edges after unfolding.
    pub fn edge_count(&self) -> usize {
        self.model().arena.edge_count()
    }

    /// All vertices, by ascending [id](Vertex::id).
    pub fn vertices(&self) -> impl Iterator<Item = Vertex<'_>> {
        self.model().arena.vertices().map(|vertex| Vertex::new(self, vertex))
    }

    /// The start vertices, by ascending id. If the game names none, all are.
    pub fn starts(&self) -> impl Iterator<Item = Vertex<'_>> {
        self.model().starts.iter().map(|vertex| Vertex::new(self, vertex))
    }

    /// The vertex with this [id](Vertex::id), if there is one.
    pub fn vertex(&self, id: usize) -> Option<Vertex<'_>> {
        (id < self.vertex_count()).then(|| Vertex::new(self, ir::Vertex(id as u32)))
    }

    /// The vertex that is named like `grant(0, {1, 2})`, with any spacing.
    pub fn vertex_named(&self, name: &str) -> Result<Vertex<'_>, Error> {
        let model = self.model();
        let by_name = self.0.vertex_by_name.get_or_init(|| {
            model.arena.vertices().map(|vertex| (model.vertices.plain(vertex), vertex)).collect()
        });
        let vertex = by_name.get(name).map_or_else(|| lookup::vertex(model, name), |&it| Ok(it));
        Ok(Vertex::new(self, vertex.map_err(Error::unplaced)?))
    }

    /// The names of the objectives, in the order of the file. A PGSolver file has `main`.
    pub fn objectives(&self) -> impl Iterator<Item = &str> {
        self.model().objectives.iter().map(|objective| objective.name.as_str())
    }

    /// What the file calls a player.
    pub fn player_name(&self, player: Player) -> &str {
        &self.model().player_names[player.index()]
    }

    /// The warnings from loading, each as the command prints it.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.0.warnings.iter().map(|warning| warning.rendered().trim_end())
    }

    /// The same warnings, with their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The names of the policies, in the order of the file.
    pub fn policies(&self) -> impl Iterator<Item = &str> {
        self.model().policies.iter().map(|policy| policy.name.as_str())
    }

    /// The game that is left when Player 0 follows a policy, like `--policy`. It is unfolded with the
    /// limits that the load had, and its warnings are those about the policy. [`Loader::policy`] does
    /// without the whole game.
    ///
    /// ```
    /// use costgame::{Game, Player};
    ///
    /// let game = Game::parse(
    ///     "arena {
    ///        start choose;
    ///        player0 choose -> rest, work;
    ///        player1 rest -> choose;
    ///        player1 work -> choose;
    ///      }
    ///      policy lazy { choose -> rest; }
    ///      objective useful: reach work;",
    /// )?;
    /// assert_eq!(game.solve("useful")?.winner(), Some(Player::Zero));
    /// assert_eq!(game.under("lazy")?.solve("useful")?.winner(), Some(Player::One));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn under(&self, policy: &str) -> Result<Game, Error> {
        let Shared { model, sources, limits, .. } = &*self.0;
        let policy = lookup::policy(&model.policies, policy).map_err(Error::unplaced)?;
        limits.run(|budget| {
            Game::new(model.policies[policy].unfold(budget), sources.clone(), limits.clone())
        })
    }

    /// Finds who wins an objective from each vertex.
    pub fn solve(&self, objective: &str) -> Result<Solution, Error> {
        self.solve_with(objective, &Options::new())
    }

    /// Like [`Game::solve`], with strategies, the optimal bound or other limits.
    pub fn solve_with(&self, objective: &str, options: &Options) -> Result<Solution, Error> {
        if options.engine == Engine::Symbolic {
            let message =
                "a `Game` lists every vertex, so `Algorithm::Symbolic` is for `Loader::answer`";
            return Err(Error::coded(Code::Usage, message));
        }
        let model = self.model();
        let index = lookup::objective(model, objective).map_err(Error::unplaced)?;
        let solved = options.limits.run(|budget| {
            Driver::new(model, budget).solve(index, options.solver).map_err(Error::unplaced)
        })?;
        Ok(Solution::new(self.clone(), index, solved, options.clone()))
    }

    pub(super) fn model(&self) -> &Model {
        &self.0.model
    }

    pub(super) fn sources(&self) -> &Sources {
        &self.0.sources
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.0.limits
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Game")
            .field("vertices", &self.vertex_count())
            .field("edges", &self.edge_count())
            .field("objectives", &Vec::from_iter(self.objectives()))
            .finish()
    }
}
