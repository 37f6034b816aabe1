//! Assumptions that the environment cannot keep. They would make every goal realizable.

use super::search::{self, Shortcuts};
use super::{Decided, Engine, SolveError};
use crate::budget::{Budget, Budgeted};
use crate::diagram::GuardId;
use crate::logic::{Formula, Kind};
use crate::spec::{Assumption, Player, Spec};
use crate::strategy::Machine;

/// The work allowed for showing how the agent breaks an assumption.
const BREAKER_WORK: u64 = 5_000_000;
/// The most bytes of a formula to quote in a message.
const MAX_QUOTED: usize = 200;

/// Why an assumption was refused.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Refusal {
    /// Clauses that cannot be kept together, none of which can be left out.
    pub clauses: Vec<usize>,
    /// Whether no play at all keeps them, whatever the agent does.
    pub unsatisfiable: bool,
    /// How the agent breaks them, when it takes the agent to do so.
    pub breaker: Option<Machine>,
}

impl Refusal {
    /// The reason in plain words, with formulas in backticks.
    pub fn message(&self, spec: &Spec) -> String {
        let printer = spec.printer().infinite();
        let quote =
            |formula: &Formula| Some(format!("`{}`", printer.print_within(formula, MAX_QUOTED)?));
        let name = |&clause: &usize| {
            quote(&spec.assumption.clauses[clause].formula)
                .unwrap_or(format!("its clause {}", clause + 1))
        };
        let clauses = self.clauses.iter().map(name).collect::<Vec<_>>().join(" together with ");
        let reason = match self.unsatisfiable {
            true => format!("the assumption is unsatisfiable: no play keeps {clauses}"),
            false => {
                format!("the environment cannot keep the assumption: the agent can break {clauses}")
            }
        };
        let how = self.breaker.as_ref().and_then(|breaker| quote(&constant_move(spec, breaker)?));
        let how = how.map_or(String::new(), |how| format!(" by playing {how} in every round"));
        format!("{reason}{how}, so every goal would be realizable for no good reason")
    }
}

/// The values that `breaker` gives the assumption's outputs, if they never change.
fn constant_move(spec: &Spec, breaker: &Machine) -> Option<Formula> {
    let mut moves =
        breaker.states.iter().filter(|state| !state.done).flat_map(|state| &state.transitions);
    let sets = &moves.next()?.sets;
    if moves.any(|other| other.sets != *sets)
        || sets.iter().any(|&set| breaker.guards.branch(set).is_some())
    {
        return None;
    }
    let is_mentioned = |var| {
        let mut parts =
            spec.assumption.clauses.iter().flat_map(|clause| clause.formula.subformulas());
        parts.any(|part| part.kind == Kind::Var(var))
    };
    let values = breaker.variables.iter().zip(sets).filter(|(var, _)| is_mentioned(**var));
    Some(Formula::all(
        values.map(|(&var, &set)| Formula::literal(var, set == GuardId::TRUE)).collect(),
    ))
}

/// Refuses the assumption of `spec` if the agent could win with it for the goal `false`.
pub fn check_assumption(spec: &Spec, budget: &Budget) -> Result<(), SolveError> {
    if spec.assumption.clauses.is_empty() {
        return Ok(());
    }
    let mut clauses: Vec<usize> = (0..spec.assumption.clauses.len()).collect();
    if !is_breakable(&without_goal(spec, &clauses), budget)? {
        return Ok(());
    }
    for dropped in (0..clauses.len()).rev() {
        let fewer: Vec<usize> =
            clauses.iter().copied().filter(|&clause| clause != dropped).collect();
        if is_breakable(&without_goal(spec, &fewer), budget)? {
            clauses = fewer;
        }
    }

    let core = without_goal(spec, &clauses);
    let mut unopposed = core.clone();
    unopposed.variables.iter_mut().for_each(|variable| variable.owner = Player::Environment);
    let unsatisfiable = is_breakable(&unopposed, budget)?;
    let machine =
        |budget: &Budget| Decided::unchecked(&core, Engine::Auto, budget)?.machine(budget);
    let breaker = if unsatisfiable { None } else { budget.attempt(BREAKER_WORK, machine)? };
    Err(SolveError::Refused(Box::new(Refusal { clauses, unsatisfiable, breaker })))
}

fn without_goal(spec: &Spec, clauses: &[usize]) -> Spec {
    let clauses = clauses.iter().map(|&clause| spec.assumption.clauses[clause].clone()).collect();
    Spec {
        title: String::new(),
        variables: spec.variables.clone(),
        first: spec.first,
        goal: Formula::constant(false),
        assumption: Assumption { clauses },
    }
}

fn is_breakable(spec: &Spec, budget: &Budget) -> Budgeted<bool> {
    Ok(search::solve(spec, Shortcuts::ALL, budget)?.winner() == Player::Agent)
}
