//! The entry points, and the choice between the engines.

use serde::{Deserialize, Serialize};

use super::search::{self, Schedule, Shortcuts};
use super::{Arena, Refusal, Solution, StageTable, check_assumption, symbolic};
use crate::budget::{Budget, Budgeted, Limit, OutOfBudget};
use crate::spec::{Player, Spec};
use crate::strategy::Machine;

/// `auto` first tries `symbolic` when a slice of `search` has grown to this.
const SYMBOLIC_FROM: u64 = 4_000_000;
/// The work that `auto` spends on the arena, whose strategy is the easiest to read.
const ARENA_WORK: u64 = 2_000_000;

/// How to solve a game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engine {
    /// Gives each of the others a growing budget.
    #[default]
    Auto,
    /// The paper's method: fixpoints over sets of states, as BDDs.
    Symbolic,
    /// Builds only as much of the game as the verdict needs.
    Search,
}

/// Whether the agent has a winning strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// It has one.
    Realizable,
    /// The environment has a counter-strategy.
    Unrealizable,
}

impl Verdict {
    pub(crate) fn won_by(winner: Player) -> Verdict {
        match winner {
            Player::Agent => Verdict::Realizable,
            Player::Environment => Verdict::Unrealizable,
        }
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SolveError {
    /// The budget ran out.
    OutOfBudget(OutOfBudget),
    /// The environment cannot keep the assumption.
    Refused(Box<Refusal>),
}

impl From<OutOfBudget> for SolveError {
    fn from(out: OutOfBudget) -> Self {
        SolveError::OutOfBudget(out)
    }
}

enum Solved {
    Search(search::Found),
    Symbolic(Box<symbolic::Solved>),
}

/// A decided game. It keeps what the engine built, so that a machine needs no second run.
pub struct Decided<'a> {
    spec: &'a Spec,
    engine: Engine,
    solved: Solved,
}

impl<'a> Decided<'a> {
    /// Decides the game of `spec`.
    pub fn of(spec: &'a Spec, engine: Engine, budget: &Budget) -> Result<Self, SolveError> {
        check_assumption(spec, budget)?;
        Ok(Self::unchecked(spec, engine, budget)?)
    }

    /// The same, for an assumption that need not be one that can be kept.
    pub(super) fn unchecked(spec: &'a Spec, engine: Engine, budget: &Budget) -> Budgeted<Self> {
        Ok(Decided { spec, engine, solved: solve(spec, engine, budget)? })
    }

    /// Whether the agent wins.
    pub fn verdict(&self) -> Verdict {
        Verdict::won_by(match &self.solved {
            Solved::Search(found) => found.winner(),
            Solved::Symbolic(solved) => solved.winner(),
        })
    }

    /// The winner's machine.
    pub fn machine(self, budget: &Budget) -> Budgeted<Machine> {
        let Decided { spec, engine, solved } = self;
        let by_ranks = |budget: &Budget| {
            let arena = Arena::of(spec, budget)?;
            Machine::by_ranks(spec, &arena, &Solution::of(&arena, budget)?.ranks, budget)
        };
        if engine == Engine::Auto
            && let Some(machine) = budget.attempt(ARENA_WORK, by_ranks)?
        {
            return Ok(machine);
        }
        match solved {
            Solved::Search(found) => found.machine(spec, budget),
            Solved::Symbolic(solved) => solved.machine(spec, budget),
        }
    }
}

/// The verdict of `spec`.
pub fn decide(spec: &Spec, engine: Engine, budget: &Budget) -> Result<Verdict, SolveError> {
    Ok(Decided::of(spec, engine, budget)?.verdict())
}

/// The machine of whoever wins the game of `spec`.
pub fn synthesize(spec: &Spec, engine: Engine, budget: &Budget) -> Result<Machine, SolveError> {
    Ok(Decided::of(spec, engine, budget)?.machine(budget)?)
}

/// Every stage of the fixpoint on `arena`. Only `symbolic` computes them on BDDs: `search` has no
/// stages of its own.
pub fn stages(arena: &Arena, engine: Engine, budget: &Budget) -> Budgeted<StageTable> {
    match engine {
        Engine::Symbolic => symbolic::stages(arena, budget),
        Engine::Auto | Engine::Search => Ok(Solution::of(arena, budget)?.table),
    }
}

fn solve(spec: &Spec, engine: Engine, budget: &Budget) -> Budgeted<Solved> {
    let symbolic = |budget: &Budget| Ok(Solved::Symbolic(Box::new(symbolic::solve(spec, budget)?)));
    match engine {
        Engine::Search => return search::solve(spec, Shortcuts::ALL, budget).map(Solved::Search),
        Engine::Symbolic => return symbolic(budget),
        Engine::Auto => {}
    }
    let mut schedule = Schedule::new(spec, Shortcuts::ALL);
    loop {
        match schedule.advance(budget) {
            Ok(Some(found)) => return Ok(Solved::Search(found)),
            Ok(None) => {}
            Err(OutOfBudget(Limit::Memory)) => break,
            Err(out) => return Err(out),
        }
        if schedule.slice >= SYMBOLIC_FROM
            && let Some(solved) = budget.attempt(schedule.slice / 8, symbolic)?
        {
            return Ok(solved);
        }
    }
    // `symbolic` may need less memory, but could also crawl on below the limit for ever.
    let last_slice = schedule.slice.max(SYMBOLIC_FROM);
    drop(schedule);
    budget.attempt(last_slice, symbolic)?.ok_or(OutOfBudget(Limit::Memory))
}
