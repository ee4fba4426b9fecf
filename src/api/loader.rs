use std::fmt::Display;
use std::io::{Cursor, Read};
use std::time::Duration;

use super::limits::Limits;
use super::{Answer, Cancellation, Error, Game, Options};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::loading::{self, Loaded, Request};
use crate::driver::{Engine, Errand, Scope};
use crate::ir::Condition;
use crate::model::{Extent, Overrides, Translation};
use crate::symbolic::Wishes;

/// Loads a game with other constants, another condition or other limits.
///
/// ```
/// let source = "const TOP = 1;
///               arena { player0 a color TOP -> a; }
///               objective main: parity;";
/// let game = costgame::Loader::new().define("TOP", 2).load(source)?;
/// assert_eq!(game.solve("main")?.winner(), Some(costgame::Player::Zero));
/// # Ok::<(), costgame::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    name: Option<String>,
    defines: Vec<String>,
    condition: Option<String>,
    policy: Option<String>,
    limits: Limits,
}

impl Loader {
    /// Loads a game as it is written, with the command's default limits.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Sets what messages call the input.
    pub fn name(mut self, name: impl Into<String>) -> Loader {
        self.name = Some(name.into());
        self
    }

    /// Replaces the value of a constant with an expression of the language, like `-D`.
    pub fn define(mut self, constant: &str, expression: impl Display) -> Loader {
        self.defines.push(format!("{constant}={expression}"));
        self
    }

    /// Gives the game one objective, `main`, in place of its own, like `--condition`.
    pub fn condition(mut self, name: impl Into<String>) -> Loader {
        self.condition = Some(name.into());
        self
    }

    /// Loads the game under a policy of the file, like `--policy`. Unlike with [`Game::under`], the
    /// whole game is never unfolded, so it may be of any size.
    ///
    /// ```
    /// let source = "arena { start at(0); player0 at(n: 0..999999999) -> at(n), at(n + 1); }
    ///               policy stay { at(n) -> at(n); }";
    /// assert_eq!(costgame::Loader::new().policy("stay").load(source)?.vertex_count(), 1);
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn policy(mut self, name: impl Into<String>) -> Loader {
        self.policy = Some(name.into());
        self
    }

    /// Stops at this many vertices. The default is 50 million.
    pub fn max_states(mut self, count: u64) -> Loader {
        self.limits.max_states = Some(count);
        self
    }

    /// Stops each load after this long.
    pub fn timeout(mut self, timeout: Duration) -> Loader {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops each load once this is cancelled.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Loader {
        self.limits.cancellation = Some(cancellation.clone());
        self
    }

    /// Loads the content of a `.game`, PGSolver or HOA file, in any encoding or compression that
    /// the command takes.
    pub fn load(&self, content: impl AsRef<[u8]>) -> Result<Game, Error> {
        self.read(Cursor::new(content.as_ref().to_vec()))
    }

    /// Like [`Loader::load`], but a PGSolver file is never held as a whole.
    pub fn read(&self, reader: impl Read + Send + 'static) -> Result<Game, Error> {
        let overrides = &self.overrides()?;
        let name = self.input_name();
        self.limits.run(|budget| {
            let request = Request { name, size: 0, overrides, budget, engine: Engine::Explicit };
            let Loaded { model, diagnostics, sources, .. } =
                loading::load(Box::new(reader), &request, loading::list);
            Game::new(Translation { model, diagnostics }, sources, self.limits.clone())
        })
    }

    /// Finds who wins an objective from the start. Like the command, it lists a small game and
    /// solves a large one on decision diagrams, unless [`Options::algorithm`] chooses. The limits of
    /// `options` go before the loader's. Strategies and caveats are no part of an answer.
    ///
    /// ```
    /// use costgame::{Loader, Options, Player};
    ///
    /// let source = "arena {
    ///                 start on({});
    ///                 player0 on(lamps: set of 0..99) -> on(lamps + {lamp}) for lamp in 0..99;
    ///               }
    ///               objective all_on: reach on(lamps) if lamps == 0..99;";
    /// let answer = Loader::new().answer(source, "all_on", &Options::new())?;
    /// assert_eq!(answer.winner(), Some(Player::Zero));
    /// assert_eq!(answer.vertex_count(), Some("1267650600228229401496703205376"));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn answer(
        &self,
        content: impl AsRef<[u8]>,
        objective: &str,
        options: &Options,
    ) -> Result<Answer, Error> {
        let overrides = &Overrides { objective: Some(objective.to_owned()), ..self.overrides()? };
        let reader = Box::new(Cursor::new(content.as_ref().to_vec()));
        let engine = options.engine;
        let wishes = Wishes { optimal: options.solver.optimal, ..Wishes::default() };
        let errand = Errand { engine, scope: Scope::All, wishes };
        options.limits.run_within(&self.limits, |budget| {
            let request = Request { name: self.input_name(), size: 0, overrides, budget, engine };
            let loaded = loading::load(reader, &request, |it, budget| errand.obtain(it, budget));
            Answer::new(loaded, objective, options, errand, budget)
        })
    }

    fn input_name(&self) -> &str {
        self.name.as_deref().unwrap_or("<input>")
    }

    fn overrides(&self) -> Result<Overrides, Error> {
        Ok(Overrides {
            defines: self.defines.clone(),
            condition: self.condition.as_deref().map(condition_named).transpose()?,
            policy: self.policy.clone(),
            extent: Extent::Objectives,
            ..Overrides::default()
        })
    }
}

fn condition_named(name: &str) -> Result<Condition, Error> {
    Condition::named(name).ok_or_else(|| {
        let names = Vec::from_iter(Condition::all().map(|condition| condition.to_string()));
        let error = Diagnostic::new(Code::Usage, format!("there is no condition `{name}`"));
        Error::unplaced(error.note(format!("the conditions are {}", names.join(", "))))
    })
}
