use std::fmt;

use super::limits::Limits;
use super::{Error, Game, Options, Play, Player, Vertex};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::json;
use crate::interactive::Rules;
use crate::ir;
use crate::model::NamedObjective;
use crate::solve::Strategies;

/// Who wins one objective of a [`Game`], and whatever else its [`Options`] asked for.
#[derive(Clone)]
pub struct Solution {
    game: Game,
    objective: usize,
    solved: ir::Solution,
    options: Options,
}

/// The least bound on waits that Player 0 can guarantee from the start vertices that she wins. It is
/// about the requests without a deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound {
    /// [`Options::optimal`] was not set.
    NotAsked,
    /// The condition is classical, all pairs have deadlines, or Player 0 wins from no start vertex.
    Undefined,
    /// No strategy does better.
    Optimal(u128),
    /// A limit stopped the search, or [the verifier](Solution::verify) can vouch for no more.
    #[non_exhaustive]
    Between {
        /// No strategy keeps to less.
        at_least: u128,
        /// The best that a strategy was found to keep to, if one was measured.
        at_most: Option<u128>,
    },
}

impl Bound {
    pub(super) fn of(known: Option<ir::Interval>) -> Bound {
        let Some(known @ ir::Interval { at_least, at_most }) = known else {
            return Bound::Undefined;
        };
        known.optimum().map_or(Bound::Between { at_least, at_most }, Bound::Optimal)
    }
}

/// A reason why a win of Player 0 may not be what it seems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caveat {
    /// She wins only because the condition forgives a request that is never answered.
    Forgiven,
    /// Her strategy allows no fair play.
    Unfair,
    /// She wins only because the condition forgives finitely many missed deadlines.
    Late,
}

impl Solution {
    pub(super) fn new(
        game: Game,
        objective: usize,
        solved: ir::Solution,
        options: Options,
    ) -> Solution {
        Solution { game, objective, solved, options }
    }

    /// The name of the objective.
    pub fn objective(&self) -> &str {
        &self.named().name
    }

    /// The player who wins from every start vertex, unless they are split.
    pub fn winner(&self) -> Option<Player> {
        self.solved.winner_from(&self.game.model().starts)
    }

    /// The player who wins from a vertex, which is named like `grant(0, {1, 2})`.
    pub fn winner_at(&self, vertex: &str) -> Result<Player, Error> {
        self.winner_from(self.game.vertex_named(vertex)?)
    }

    /// The player who wins from a vertex, unless that is of another game.
    ///
    /// ```
    /// use costgame::{Game, Player};
    ///
    /// let game = Game::parse("parity 1;\n0 1 0 0;\n1 2 1 1;\n")?;
    /// let solution = game.solve("main")?;
    /// let winners: Result<Vec<_>, _> = game.vertices().map(|it| solution.winner_from(it)).collect();
    /// assert_eq!(winners?, [Player::One, Player::Zero]);
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn winner_from(&self, vertex: Vertex<'_>) -> Result<Player, Error> {
        Ok(self.solved.winner_at(vertex.within(&self.game)?))
    }

    /// The names of the vertices from which `player` wins.
    pub fn region(&self, player: Player) -> impl Iterator<Item = String> {
        let model = self.game.model();
        let won =
            model.arena.vertices().filter(move |&vertex| self.solved.winner_at(vertex) == player);
        won.map(|vertex| model.vertices.plain(vertex))
    }

    /// What the search for the optimal bound found.
    pub fn bound(&self) -> Bound {
        // The solver may know it although it was not asked.
        match self.solved.search {
            ir::SearchStatus::NotAsked => Bound::NotAsked,
            ir::SearchStatus::Finished | ir::SearchStatus::Stopped(_) => {
                Bound::of(self.solved.bound)
            }
        }
    }

    /// The least bound that Player 0's strategy keeps to, if strategies were built and the
    /// condition has bounds.
    pub fn guarantee(&self) -> Option<u128> {
        self.solved.guarantee().filter(|_| self.has_strategies())
    }

    /// The longest wait of each pair under Player 0's strategy, by the pair's name, or of each odd
    /// color that has a cost function of its own. None of them is an optimum. There are none unless
    /// strategies were built, the condition measures waits and she wins from a start vertex.
    ///
    /// ```
    /// use costgame::{Game, Options};
    ///
    /// let game = Game::parse(
    ///     "arena { player0 ask -> work; player0 work -> done; player0 done -> ask; }
    ///      pair served { request ask; response done; }
    ///      objective timely: bounded streett of served within 5;",
    /// )?;
    /// let solution = game.solve_with("timely", &Options::new().strategies(true))?;
    /// assert!(solution.waits().eq([("served".to_owned(), 2)]));
    /// assert!(solution.deadlines().eq([("served".to_owned(), 5)]));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn waits(&self) -> impl Iterator<Item = (String, u128)> {
        let waits = self.solved.waits.iter().copied().filter(|_| self.has_strategies());
        json::keys(self.game.model(), self.named()).into_iter().zip(waits)
    }

    /// The objective's deadlines, each by the name of its pair.
    pub fn deadlines(&self) -> impl Iterator<Item = (String, u128)> {
        let names = json::keys(self.game.model(), self.named()).into_iter().enumerate();
        names.filter_map(|(kind, name)| Some((name, self.named().objective.deadline(kind)?)))
    }

    /// The caveats that [`Options::caveats`] found, each with a start vertex that it holds of.
    ///
    /// ```
    /// use costgame::{Caveat, Game, Options, Player};
    ///
    /// let game = Game::parse(
    ///     "arena { player0 ask color 1 -> rest; player0 rest -> rest; }
    ///      objective main: parity;",
    /// )?;
    /// let solution = game.solve_with("main", &Options::new().caveats(true))?;
    /// assert_eq!(solution.winner(), Some(Player::Zero));
    /// assert_eq!(solution.caveats().next(), Some((Caveat::Forgiven, game.vertex_named("ask")?)));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn caveats(&self) -> impl Iterator<Item = (Caveat, Vertex<'_>)> {
        self.solved.caveats.iter().map(|caveat| match *caveat {
            ir::Caveat::Forgiven { from } => (Caveat::Forgiven, Vertex::new(&self.game, from)),
            ir::Caveat::Late { from } => (Caveat::Late, Vertex::new(&self.game, from)),
            ir::Caveat::Unfair { from } => (Caveat::Unfair, Vertex::new(&self.game, from)),
        })
    }

    /// Begins a play at any vertex, with the strategy of the player who wins there. It needs
    /// [`Options::strategies`]. The [guarantee](Solution::guarantee) is for plays from start vertices.
    pub fn play(&self, start: Vertex<'_>) -> Result<Play<'_>, Error> {
        let problem = self.game.model().problem(self.named());
        let solution = self.with_strategies()?;
        Ok(Play::new(&self.game, Rules { problem, solution }, start.within(&self.game)?))
    }

    /// What `costgame solve --format json` prints for this objective.
    pub fn to_json(&self) -> String {
        let model = self.game.model();
        let mut bytes = Vec::new();
        let solutions = [(self.named(), &self.solved)];
        let parts = json::Parts { strategies: self.has_strategies(), values: false };
        json::write(&mut bytes, model, &solutions, parts).expect("memory takes any write");
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }

    pub(super) fn game(&self) -> &Game {
        &self.game
    }

    pub(super) fn index(&self) -> usize {
        self.objective
    }

    fn named(&self) -> &NamedObjective {
        &self.game.model().objectives[self.objective]
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.options.limits
    }

    fn has_strategies(&self) -> bool {
        self.options.solver.strategies == Strategies::Both
    }

    pub(super) fn with_strategies(&self) -> Result<&ir::Solution, Error> {
        let error = || {
            Diagnostic::new(Code::NoStrategy, "the solution has no strategies")
                .help("solve with `Options::new().strategies(true)`")
        };
        self.has_strategies().then_some(&self.solved).ok_or_else(|| Error::unplaced(error()))
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Solution")
            .field("objective", &self.objective())
            .field("winner", &self.winner())
            .field("bound", &self.bound())
            .finish_non_exhaustive()
    }
}
