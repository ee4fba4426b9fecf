use std::fmt::Display;
use std::io::{Cursor, Read};
use std::time::Duration;

use super::limits::Limits;
use super::{Cancellation, Error, Game};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::Engine;
use crate::driver::loading::{self, Loaded, Request};
use crate::ir::Condition;
use crate::model::{Extent, Overrides, Translation};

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
        let condition = self.condition.as_deref().map(condition_named).transpose()?;
        let overrides = &Overrides {
            defines: self.defines.clone(),
            condition,
            policy: self.policy.clone(),
            extent: Extent::Objectives,
            ..Overrides::default()
        };
        let name = self.name.as_deref().unwrap_or("<input>");
        self.limits.run(|budget| {
            let request = Request { name, size: 0, overrides, budget, engine: Engine::Explicit };
            let Loaded { model, diagnostics, sources, .. } =
                loading::load(Box::new(reader), &request, loading::list);
            Game::new(Translation { model, diagnostics }, sources, self.limits.clone())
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
