//! The game: its arena, the fixpoint, and the two engines.

mod arena;
mod engine;
mod explicit;
mod fixpoint;
mod ranks;
mod refusal;
pub mod search;
mod stages;
mod state_set;
pub mod symbolic;

pub use arena::{Arena, ArenaState, Choice, Outcome, Reply};
pub use engine::{Decided, Engine, SolveError, Verdict, decide, stages, synthesize};
pub use explicit::Condition;
pub use ranks::{Cost, Ranks, Solution};
pub use refusal::{Refusal, check_assumption};
pub use stages::{Row, Shape, StageTable};
pub use state_set::StateSet;

pub use crate::automaton::Marks;
