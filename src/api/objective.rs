use crate::ir;

/// How promptly Player 0 has to answer requests. These are the words before `parity` and
/// `streett` in the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Demand {
    /// All but finitely many requests are answered.
    Classical,
    /// For some bound, all but finitely many requests wait at most so many steps.
    Finitary,
    /// As `Finitary`, and no request waits forever.
    Bounded,
    /// As `Finitary`, with waits measured by a cost function.
    Cost,
    /// As `Cost`, and no request waits at infinite cost.
    BoundedCost,
    /// Every request is answered.
    Strict,
    /// Both `BoundedCost` and `Strict`.
    StrictCost,
}

/// What Player 0 wants in a game from a [`Builder`](super::Builder). It refers to vertices by id,
/// and to pairs and cost functions by name.
///
/// ```
/// use costgame::{Builder, Demand, Objective, Player};
///
/// let mut builder = Builder::new();
/// let wait = builder.vertex("wait", Player::One, 0);
/// let open = builder.vertex("open", Player::Zero, 0);
/// let pass = builder.vertex("pass", Player::Zero, 0);
/// let crash = builder.vertex("crash", Player::Zero, 0);
/// builder.edges([(wait, wait), (wait, open), (open, pass), (open, crash)]);
/// builder.edges([(pass, wait), (crash, pass)]);
/// builder.start(wait).recurring("opens", [open]).recurring("passes", [pass]);
///
/// let goal = Objective::streett(Demand::Classical, ["passes"]).avoid([crash]);
/// builder.objective("unaided", goal.clone()).objective("fair", goal.assuming(["opens"]));
/// let game = builder.build()?;
/// assert_eq!(game.solve("unaided")?.winner(), Some(Player::One));
/// assert_eq!(game.solve("fair")?.winner(), Some(Player::Zero));
/// # Ok::<(), costgame::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Objective {
    pub(super) goal: Goal,
    pub(super) costs: Option<String>,
    pub(super) deadlines: Vec<(String, u64)>,
    pub(super) assumed: Vec<String>,
    pub(super) avoided: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Parity(ir::Demand),
    Streett(ir::Demand, Vec<String>),
    Reach(Vec<usize>),
    Safety,
}

impl Objective {
    fn new(goal: Goal) -> Objective {
        Objective { goal, costs: None, deadlines: Vec::new(), assumed: Vec::new(), avoided: None }
    }

    /// Requests are odd colors, and a higher even color answers them.
    pub fn parity(demand: Demand) -> Objective {
        Objective::new(Goal::Parity(demand.internal()))
    }

    /// Requests and responses are those of these pairs.
    pub fn streett(
        demand: Demand,
        pairs: impl IntoIterator<Item = impl Into<String>>,
    ) -> Objective {
        let pairs = pairs.into_iter().map(Into::into).collect();
        Objective::new(Goal::Streett(demand.internal(), pairs))
    }

    /// One of these vertices is visited. The play ends there.
    pub fn reach(vertices: impl IntoIterator<Item = usize>) -> Objective {
        Objective::new(Goal::Reach(vertices.into_iter().collect()))
    }

    /// None of these vertices is visited.
    pub fn safety(avoided: impl IntoIterator<Item = usize>) -> Objective {
        Objective::new(Goal::Safety).avoid(avoided)
    }

    /// Measures all waits with this cost function, in place of those of the pairs. It is for
    /// `reach` and for the demands with costs. Unless declared, `steps` charges 1 for every edge.
    pub fn using(mut self, costs: impl Into<String>) -> Objective {
        self.costs = Some(costs.into());
        self
    }

    /// Gives one of the pairs of a Streett goal a deadline, in the unit of its waits. The demand has
    /// to measure waits. Of several deadlines for one pair, the tightest counts. The bound is then
    /// about the other pairs.
    ///
    /// ```
    /// use costgame::{Builder, Demand, Objective, Player};
    ///
    /// let mut builder = Builder::new();
    /// let [ask, work, done] = ["ask", "work", "done"].map(|it| builder.vertex(it, Player::Zero, 0));
    /// builder.edges([(ask, work), (work, done), (done, ask)]).pair("served", [ask], [done], None);
    /// let goal = Objective::streett(Demand::Bounded, ["served"]);
    /// builder.objective("loose", goal.clone().within("served", 2));
    /// builder.objective("tight", goal.within("served", 1));
    /// let game = builder.build()?;
    /// assert_eq!(game.solve("loose")?.winner(), Some(Player::Zero));
    /// assert_eq!(game.solve("tight")?.winner(), Some(Player::One));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn within(mut self, pair: impl Into<String>, deadline: u64) -> Objective {
        self.deadlines.push((pair.into(), deadline));
        self
    }

    /// Adds pairs that a play has to satisfy in order to be fair. An unfair play excuses a missing
    /// answer, but never a long wait, and never an avoided vertex.
    pub fn assuming(mut self, pairs: impl IntoIterator<Item = impl Into<String>>) -> Objective {
        self.assumed.extend(pairs.into_iter().map(Into::into));
        self
    }

    /// Adds vertices at which Player 0 loses.
    pub fn avoid(mut self, vertices: impl IntoIterator<Item = usize>) -> Objective {
        self.avoided.get_or_insert_default().extend(vertices);
        self
    }
}

impl Demand {
    fn internal(self) -> ir::Demand {
        match self {
            Demand::Classical => ir::Demand::Classical,
            Demand::Finitary => ir::Demand::Finitary,
            Demand::Bounded => ir::Demand::Bounded,
            Demand::Cost => ir::Demand::Cost,
            Demand::BoundedCost => ir::Demand::BoundedCost,
            Demand::Strict => ir::Demand::Strict,
            Demand::StrictCost => ir::Demand::StrictCost,
        }
    }
}
