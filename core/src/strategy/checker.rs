//! Verifies a machine by looking for a bad cycle in its product with the goal's automaton.
//! It shares the translation with the engines, and nothing of their fixpoints or shortcuts.

use std::fmt;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Machine, MachineState};
use crate::automaton::{Marks, Monitor, Numbering, StateId, Translation, goal_or_broken};
use crate::budget::{Budget, Budgeted, Phase};
use crate::diagram::{Diagram, Node};
use crate::logic::Formula;
use crate::spec::{Player, Spec};

/// Why a machine does not win. Each names a state of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The state does not give exactly one move for each move of the opponent.
    Malformed(StateId),
    /// The machine moves first, but its move depends on the opponent's in the same round.
    Peeks(StateId),
    /// The environment can loop through the state and keep the assumption, and the goal is never met.
    Stalls(StateId),
    /// In the state, the agent can meet the goal or make the environment break a safety rule.
    Loses(StateId),
    /// The agent can loop through the state so that the environment breaks the assumption.
    BreaksAssumption(StateId),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (state, fault) = match self {
            Flaw::Malformed(state) => {
                (state, "there is not exactly one move for each move of the opponent")
            }
            Flaw::Peeks(state) => (state, "the machine moves first but reads the opponent's move"),
            Flaw::Stalls(state) => (state, "a loop keeps the assumption and never meets the goal"),
            Flaw::Loses(state) => {
                (state, "the agent can meet the goal or have a safety rule broken")
            }
            Flaw::BreaksAssumption(state) => (state, "a loop breaks the assumption"),
        };
        write!(f, "in state {} {fault}", state.0)
    }
}

/// The product without the states where the agent has won.
struct Product {
    machine_states: Vec<StateId>,
    edges: Vec<(StateId, Marks, StateId)>,
}

/// Checks that `machine` wins the game of `spec` for its player.
pub fn check(spec: &Spec, machine: &Machine, budget: &Budget) -> Budgeted<Result<(), Flaw>> {
    let goal = match machine.defeats.as_ref().filter(|_| machine.player == Player::Environment) {
        Some(indexes) => {
            let conjuncts = spec.goal.conjuncts();
            Formula::all(
                indexes
                    .iter()
                    .filter_map(|&index| conjuncts.get(index).copied().cloned())
                    .collect(),
            )
        }
        None => spec.goal.clone(),
    };
    let goal = goal_or_broken(&goal, &spec.assumption);
    let (monitor, mut translation) = Monitor::with_translation(spec, &goal, budget)?;
    let product = match explore(spec, machine, &goal, &mut translation, &monitor)? {
        Ok(product) => product,
        Err(flaw) => return Ok(Err(flaw)),
    };

    let recurring = 0..monitor.recurring.len();
    let flaw = match machine.player {
        Player::Agent => {
            let serves_all =
                |marks: &[Marks]| recurring.clone().all(|i| marks.iter().any(|m| m.fair(i)));
            product.loop_of(Marks::stable, serves_all).map(Flaw::Stalls)
        }
        Player::Environment => {
            let unstable = product.loop_of(|_| true, |marks| marks.iter().any(|m| !m.stable()));
            let starved =
                || recurring.clone().find_map(|i| product.loop_of(|m| !m.fair(i), |_| true));
            unstable.or_else(starved).map(Flaw::BreaksAssumption)
        }
    };
    Ok(flaw.map_or(Ok(()), Err))
}

fn explore(
    spec: &Spec,
    machine: &Machine,
    goal: &Formula,
    translation: &mut Translation,
    monitor: &Monitor,
) -> Budgeted<Result<Product, Flaw>> {
    if machine.states.is_empty()
        || !machine.variables.iter().copied().eq(spec.owned_by(machine.player))
    {
        return Ok(Err(Flaw::Malformed(StateId::INITIAL)));
    }
    let budget = translation.diagram.budget.clone();
    let guards = machine.guards.thaw(&mut translation.diagram)?;
    let mut letters_of = Vec::with_capacity(machine.states.len());
    for (id, state) in (0..).map(StateId).zip(&machine.states) {
        match letters(&mut translation.diagram, spec.first, machine, (id, state), &guards)? {
            Ok(letters) => letters_of.push(letters),
            Err(flaw) => return Ok(Err(flaw)),
        }
    }

    let (mut pairs, mut debts) = (Numbering::new(&budget), Numbering::new(&budget));
    let (mut product, mut lease) =
        (Product { machine_states: Vec::new(), edges: Vec::new() }, budget.lease());
    let (tag, common_tag) = (translation.diagram.fresh_tag(), translation.diagram.fresh_tag());
    pairs.number((StateId::INITIAL, translation.state(goal)?, 0))?;
    while let Some((state, owed, pending)) = pairs.get(product.machine_states.len()) {
        let source = StateId(product.machine_states.len() as u32);
        product.machine_states.push(state);
        budget.report(Phase::Checking, pairs.keys().len());
        let ending = translation.ending(owed)?;
        for (transition, &played) in
            machine.states[state.index()].transitions.iter().zip(&letters_of[state.index()])
        {
            let going_on = translation.diagram.minus(played, ending)?;
            if machine.player == Player::Environment && going_on != played {
                return Ok(Err(Flaw::Loses(state)));
            }
            for (letters, marks, pending) in
                monitor.classes(&mut translation.diagram, going_on, pending, None)?
            {
                let next = translation.continuing(owed)?;
                let diagram = &mut translation.diagram;
                // Fixing what the letters have in common first spares a step per variable.
                let common =
                    diagram.forced(letters, (machine.player, Node::FALSE), common_tag, |_| true)?;
                let rest = (diagram.restrict(next, common)?, diagram.restrict(letters, common)?);
                let successors =
                    diagram.split_on_letters(rest, Some(Node::FALSE), tag, |next, _| {
                        Ok(debts.number(next)?.0)
                    })?;
                let nodes = diagram.post_order(successors, |_| false);
                budget.spend(nodes.len())?;
                for debt in nodes.into_iter().filter_map(|node| diagram.leaf_number(node)) {
                    let target =
                        pairs.number((transition.target, debts.keys()[debt as usize], pending))?;
                    lease.grow(4 * size_of::<(StateId, Marks, StateId)>())?;
                    product.edges.push((source, marks, target));
                }
            }
        }
    }
    Ok(Ok(product))
}

/// The letters that each transition of a state can produce, if the state is well formed.
fn letters(
    diagram: &mut Diagram,
    first: Player,
    machine: &Machine,
    (id, state): (StateId, &MachineState),
    guards: &[Node],
) -> Budgeted<Result<Vec<Node>, Flaw>> {
    let (mut all, mut covered) = (Vec::new(), Node::FALSE);
    for transition in &state.transitions {
        let guard = guards[transition.guard.index()];
        let sets = transition.sets.iter().map(|function| guards[function.index()]);
        if sets.clone().chain([guard]).any(|f| diagram.top_of(f, machine.player).is_some())
            || diagram.and(covered, guard)? != Node::FALSE
            || transition.sets.len() != machine.variables.len()
            || transition.target.index() >= machine.states.len()
        {
            return Ok(Err(Flaw::Malformed(id)));
        }
        covered = diagram.or(covered, guard)?;
        let mut parts = vec![guard];
        for (&var, function) in machine.variables.iter().zip(sets) {
            let letter = diagram.letter(var)?;
            parts.push(diagram.iff(letter, function)?);
        }
        all.push(diagram.all(parts)?);
    }
    if covered != Node::TRUE {
        return Ok(Err(Flaw::Malformed(id)));
    }
    if machine.player == first {
        let played = diagram.any(all.clone())?;
        if diagram.top_of(played, first.opponent()).is_some() {
            return Ok(Err(Flaw::Peeks(id)));
        }
    }
    Ok(Ok(all))
}

impl Product {
    /// A machine state in a strongly connected set of the edges that `usable` admits, whose marks
    /// taken together are `bad`.
    fn loop_of(
        &self,
        usable: impl Fn(Marks) -> bool,
        bad: impl Fn(&[Marks]) -> bool,
    ) -> Option<StateId> {
        let edges = || self.edges.iter().filter(|edge| usable(edge.1));
        let graph =
            DiGraph::<(), ()>::from_edges(edges().map(|(source, _, target)| (source.0, target.0)));
        let components = kosaraju_scc(&graph);
        let mut component_of = vec![0; graph.node_count()];
        for (component, members) in components.iter().enumerate() {
            members.iter().for_each(|member| component_of[member.index()] = component);
        }
        let mut marks_in = vec![Vec::new(); components.len()];
        for &(source, marks, target) in edges() {
            if component_of[source.index()] == component_of[target.index()] {
                marks_in[component_of[source.index()]].push(marks);
            }
        }
        let found = marks_in.iter().position(|marks| !marks.is_empty() && bad(marks))?;
        Some(self.machine_states[NodeIndex::index(components[found][0])])
    }
}
