//! Games, objectives, strategies and solutions as plain data. Nothing here knows of text or names.

mod arena;
mod certificate;
mod condition;
mod costs;
mod interval;
mod objective;
mod pull_back;
mod solution;
mod strategy;
mod vertex_set;

pub use arena::{Arena, ArenaBuilder, Color, Edge, Flaw, Player, Vertex, odd_colors_up_to};
pub use certificate::{Certificate, Nogood};
pub use condition::{Condition, Demand, Family, GoalName};
pub use costs::{Costs, Wait};
pub use interval::Interval;
pub use objective::{Assumption, Goal, Objective, Pair, Problem, Requests};
pub use pull_back::PullBack;
pub use solution::{Caveat, SearchStatus, Solution, winner_from};
pub use strategy::{Move, State, Strategy, Update};
pub use vertex_set::VertexSet;
