//! Does what the page asks, within budgets that suit a browser tab.

use std::rc::Rc;

use fairgame::budget::{Budget, Limit, OutOfBudget};
use fairgame::explain::explain;
use fairgame::format::link;
use fairgame::game::{Engine, SolveError, decide};
use fairgame::play::Game;
use fairgame::spec::{Player, Source, Spec};

use crate::protocol::{Cell, NoVerdict, Reply, Request};
use crate::{Reading, Refused, upload};

/// Leaves room below wasm's 4 GB for what the budget does not count.
const MEMORY: usize = 1536 << 20;
// Ten million steps take about a second. The verdict has no such limit: the user has Stop.
const ARENA_STEPS: u64 = 200_000_000;
const CELL_STEPS: u64 = 50_000_000;
const EXPLAIN_PART_STEPS: u64 = 20_000_000;

/// Why a job ended early.
pub(crate) enum Failure {
    Invalid,
    Solve(SolveError),
}

impl<E: Into<SolveError>> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure::Solve(error.into())
    }
}

/// Answers `request`, handing each reply to `send` as soon as it is known.
pub fn answer(request: Request, budget: &Budget, send: &dyn Fn(Reply)) {
    let budget = budget.with_memory(MEMORY);
    let message = match run(request, &budget, send) {
        Ok(()) => return,
        Err(Failure::Invalid) => "The problem has an error. Mend it first.".to_owned(),
        Err(Failure::Solve(SolveError::OutOfBudget(limit))) => out_of_budget(limit, &budget),
        Err(Failure::Solve(_)) => "The environment cannot keep the assumption.".to_owned(),
    };
    send(Reply::Failed(message));
}

fn run(request: Request, budget: &Budget, send: &dyn Fn(Reply)) -> Result<(), Failure> {
    match request {
        Request::Solve(source) => solve(&source, budget, send)?,
        Request::Compare(source, assumptions) => compare(&source, assumptions, budget, send),
        Request::Explain(source) => {
            let explanation = explain(&valid(&source)?, Engine::Auto, budget, EXPLAIN_PART_STEPS)?;
            send(Reply::Explanation(Rc::new(explanation)));
        }
        Request::Export { source, export, shown } => {
            send(Reply::Download(Rc::new(export.write(&source, shown, budget)?)));
        }
        Request::Open(upload) => send(Reply::Opened(Rc::new(upload::open(&upload)))),
        Request::Link(source, view) => send(Reply::Fragment(link::encode(&source, &view).into())),
    }
    Ok(())
}

pub(crate) fn valid(source: &Source) -> Result<Spec, Failure> {
    source.check().spec.ok_or(Failure::Invalid)
}

/// The game that the page shows.
pub(crate) fn game(spec: &Spec, budget: &Budget) -> Result<Game, OutOfBudget> {
    Game::of(spec, &budget.with_work(ARENA_STEPS))
}

fn solve(source: &Source, budget: &Budget, send: &dyn Fn(Reply)) -> Result<(), Failure> {
    let checked = source.check();
    send(Reply::Reading(Rc::new(Reading::of(source, &checked))));
    let Some(spec) = checked.spec else { return Ok(()) };
    match decide(&spec, Engine::Auto, budget) {
        Err(SolveError::Refused(refusal)) => {
            send(Reply::Refused(Rc::new(Refused::of(&spec, &refusal))));
        }
        verdict => {
            send(Reply::Verdict(verdict?));
            send(Reply::Game(Rc::new(game(&spec, budget)?)));
        }
    }
    Ok(())
}

fn compare(source: &Source, assumptions: Vec<String>, budget: &Budget, send: &dyn Fn(Reply)) {
    let mut variant = source.clone();
    crate::settle_owners(&mut variant);
    for (row, assume) in assumptions.into_iter().enumerate() {
        variant.assume = assume;
        let mut spec = variant.check().spec;
        for first in [Player::Environment, Player::Agent] {
            let outcome = spec.as_mut().ok_or(NoVerdict::Refused).and_then(|spec| {
                spec.first = first;
                let verdict = decide(spec, Engine::Auto, &budget.with_work(CELL_STEPS));
                verdict.map_err(|error| match error {
                    SolveError::Refused(_) => NoVerdict::Refused,
                    _ => NoVerdict::TooHard,
                })
            });
            send(Reply::Cell(Cell { row, first, outcome }));
        }
    }
}

fn out_of_budget(OutOfBudget(limit): OutOfBudget, budget: &Budget) -> String {
    let resource = if limit == Limit::Memory { "memory" } else { "work" };
    let progress = budget.progress();
    format!(
        "The page's {resource} budget ran out while {}, after {} states. Try a smaller problem, or \
         the command line.",
        progress.phase, progress.states
    )
}
