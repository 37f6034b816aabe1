//! The `symbolic` engine, which is the paper's method: DFA states encoded in BDD variables, and
//! the nested fixpoint over BDDs.

mod bdds;
mod encoding;
mod layout;
mod machine;
mod parts;
mod relations;

use std::ops::ControlFlow;

use biodivine_lib_bdd::Bdd;

use self::encoding::Encoding;
pub use self::parts::Grain;
use self::parts::Parts;
use super::fixpoint::{Stage, iterate};
use super::{Arena, StageTable, StateSet};
use crate::budget::{Budget, Budgeted, Lease, Limit, OutOfBudget, Phase};
use crate::spec::{Player, Spec};

/// The stages under one value of `Z`: each `Y`, with the sequence of each `W` that it led to.
type Round = Vec<(Bdd, Vec<Vec<Bdd>>)>;

/// A decided game, with the stages that its ranks are read from.
pub struct Solved {
    parts: Parts,
    encoding: Encoding,
    rounds: Vec<Round>,
    winner: Player,
    _lease: Lease,
}

impl Solved {
    /// Who wins the game.
    pub fn winner(&self) -> Player {
        self.winner
    }
}

/// The work that each grain gets in its first turn.
const FIRST_SLICE: u64 = 500_000;

/// Decides the game of `spec`, giving each grain a growing slice of work in turn.
pub(super) fn solve(spec: &Spec, budget: &Budget) -> Budgeted<Solved> {
    let (mut grains, mut slice) = ([Grain::Conjuncts, Grain::Whole], FIRST_SLICE);
    loop {
        for _ in 0..grains.len() {
            match budget.pause_after(slice, |budget| solve_with(spec, grains[0], budget)) {
                Ok(Some(solved)) => return Ok(solved),
                Ok(None) => grains.reverse(),
                Err(OutOfBudget(Limit::Memory)) => return solve_with(spec, grains[1], budget),
                Err(out) => return Err(out),
            }
        }
        slice = slice.saturating_mul(4);
    }
}

/// Runs the fixpoint until the initial state is decided.
pub fn solve_with(spec: &Spec, grain: Grain, budget: &Budget) -> Budgeted<Solved> {
    let mut parts = Parts::of(spec, grain, budget)?;
    budget.report(Phase::Solving, parts.dfas.iter().map(|dfa| dfa.states.len()).sum());
    let mut encoding = Encoding::of_parts(&mut parts, spec.first)?;
    let (initial, has_stable) = (encoding.valuation([]), parts.monitor.stable.is_some());
    let (mut rounds, mut lease): (Vec<Round>, _) = (Vec::new(), budget.lease());
    iterate(&mut encoding, |_, stage, set| {
        let is_decided = match stage {
            Stage::Z => !set.eval_in(&initial),
            Stage::Y => !has_stable && set.eval_in(&initial),
            Stage::FirstW | Stage::NextW => false,
        };
        lease.grow(bdds::bytes(set))?;
        let descents =
            rounds.last_mut().and_then(|round| round.last_mut()).map(|layer| &mut layer.1);
        match stage {
            Stage::Z if is_decided => {}
            Stage::Z => rounds.push(Vec::new()),
            Stage::Y => rounds.last_mut().expect("a Y follows a Z").push((set.clone(), Vec::new())),
            Stage::FirstW => descents.expect("a W follows a Y").push(vec![set.clone()]),
            Stage::NextW => {
                descents.and_then(|all| all.last_mut()).expect("a W has a start").push(set.clone())
            }
        }
        Ok(if is_decided { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let last_y = rounds.last().and_then(|round| round.last());
    let winner = if last_y.is_some_and(|y| y.0.eval_in(&initial)) {
        Player::Agent
    } else {
        Player::Environment
    };
    Ok(Solved { parts, encoding, rounds, winner, _lease: lease })
}

/// The stage table, computed on BDDs that encode the states of `arena`.
pub(super) fn stages(arena: &Arena, budget: &Budget) -> Budgeted<StageTable> {
    let mut encoding = Encoding::of_arena(arena, budget)?;
    StageTable::record(arena, &mut encoding, budget, |encoding, set| {
        budget.spend(arena.states.len())?;
        Ok(StateSet::from_fn(arena.states.len(), |state| {
            set.eval_in(&encoding.valuation([state.0]))
        }))
    })
}
