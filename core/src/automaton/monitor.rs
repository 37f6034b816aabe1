//! The assumption, as marks on moves.
//!
//! Safety rules need no marks: breaking one is an LTLf property of a prefix, so it joins the goal.

use serde::{Deserialize, Serialize};

use super::Translation;
use crate::budget::{Budget, Budgeted};
use crate::diagram::{Diagram, Node};
use crate::logic::{Formula, UnaryOp};
use crate::spec::{Assumption, MAX_RECURRING, Rule, Spec};

/// Which parts of the assumption a move serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Marks(u64);

impl Marks {
    const STABLE: u64 = 1 << MAX_RECURRING;

    /// Whether the body of every `FG` clause holds.
    pub fn stable(self) -> bool {
        self.0 & Self::STABLE != 0
    }

    /// Whether the `GF` or response clause with this index among those is served.
    pub fn fair(self, recurring: usize) -> bool {
        recurring < MAX_RECURRING && self.0 >> recurring & 1 == 1
    }
}

/// The open responses, a bit for each recurring clause.
pub(crate) type Pending = u64;

/// A clause that must be served again and again.
pub(crate) struct Recurring {
    /// Its index in the assumption.
    pub clause: usize,
    /// The letters that serve it, when no request is open and when one is.
    pub served: [Node; 2],
    /// The letters that leave a request open, likewise.
    pub opens: [Node; 2],
}

/// The `GF`, `FG` and response clauses, as conditions on the letter.
pub(crate) struct Monitor {
    /// The conjunction of the `FG` bodies, if there are any.
    pub stable: Option<Node>,
    pub recurring: Vec<Recurring>,
}

/// The formula of the prefixes that break a safety rule, if there is such a rule.
pub(crate) fn broken_safety(assumption: &Assumption) -> Option<Formula> {
    let rules = assumption.clauses.iter().filter_map(|clause| match &clause.rule {
        Rule::Safety(kept) => Some(kept.clone()),
        _ => None,
    });
    let rules: Vec<Formula> = rules.collect();
    (!rules.is_empty()).then(|| Formula::unary(UnaryOp::Not, Formula::all(rules)))
}

/// The formula of the prefixes after which the agent has won.
pub(crate) fn goal_or_broken(goal: &Formula, assumption: &Assumption) -> Formula {
    Formula::any([goal.clone()].into_iter().chain(broken_safety(assumption)).collect())
}

impl Monitor {
    /// The formulas that a translation must be prepared for.
    pub fn formulas(assumption: &Assumption) -> impl Iterator<Item = &Formula> {
        let of_clauses = assumption.clauses.iter().flat_map(|clause| match &clause.rule {
            Rule::Fair(body) | Rule::Stable(body) => [Some(body), None],
            Rule::Response { ask, reply, .. } => [Some(ask), Some(reply)],
            Rule::Safety(_) => [None, None],
        });
        of_clauses.flatten()
    }

    /// A translation that is prepared for `goal` and the assumption of `spec`, with its monitor.
    pub fn with_translation(
        spec: &Spec,
        goal: &Formula,
        budget: &Budget,
    ) -> Budgeted<(Monitor, Translation)> {
        let formulas = [goal].into_iter().chain(Monitor::formulas(&spec.assumption));
        let mut translation = Translation::new(&spec.variables, formulas, [], budget)?;
        Ok((Monitor::new(&mut translation, &spec.assumption)?, translation))
    }

    pub fn new(translation: &mut Translation, assumption: &Assumption) -> Budgeted<Monitor> {
        let mut monitor = Monitor { stable: None, recurring: Vec::new() };
        for (clause, rule) in assumption.clauses.iter().map(|clause| &clause.rule).enumerate() {
            match rule {
                Rule::Safety(_) => {}
                Rule::Stable(beta) => {
                    let beta = translation.condition(beta)?;
                    monitor.stable =
                        Some(translation.diagram.and(monitor.stable.unwrap_or(Node::TRUE), beta)?);
                }
                Rule::Fair(alpha) => {
                    let served = [translation.condition(alpha)?; 2];
                    monitor.recurring.push(Recurring { clause, served, opens: [Node::FALSE; 2] });
                }
                Rule::Response { ask, reply, delayed } => {
                    let (ask, reply) = (translation.condition(ask)?, translation.condition(reply)?);
                    let diagram = &mut translation.diagram;
                    let silent = diagram.not(reply)?;
                    let (opens, idle_served) = if *delayed {
                        ([ask, diagram.or(ask, silent)?], Node::TRUE)
                    } else {
                        let unanswered = diagram.and(ask, silent)?;
                        ([unanswered, silent], diagram.not(unanswered)?)
                    };
                    monitor.recurring.push(Recurring {
                        clause,
                        served: [idle_served, reply],
                        opens,
                    });
                }
            }
        }
        Ok(monitor)
    }

    /// Whether any infinite play can break it.
    pub fn has_liveness(&self) -> bool {
        self.stable.is_some() || !self.recurring.is_empty()
    }

    /// For each level, whether it reads that letter.
    pub fn watched(&self, diagram: &Diagram) -> Vec<bool> {
        let recurring = self.recurring.iter().flat_map(|r| r.served.into_iter().chain(r.opens));
        let mut watched = vec![false; diagram.level_count()];
        for level in diagram.support(recurring.chain(self.stable)) {
            watched[level as usize] = true;
        }
        watched
    }

    /// The recurring clause to serve after a move with `marks`, when `awaited` was due.
    pub fn advance(count: usize, awaited: usize, marks: Marks) -> usize {
        if marks.fair(awaited) { (awaited + 1) % count } else { awaited }
    }

    /// The letters of `within`, split by their marks and by the requests that they leave open.
    /// With `only`, the other recurring clauses get no mark, which avoids `2^k` classes.
    pub fn classes(
        &self,
        diagram: &mut Diagram,
        within: Node,
        pending: Pending,
        only: Option<usize>,
    ) -> Budgeted<Vec<(Node, Marks, Pending)>> {
        let mut tests = vec![(self.stable.unwrap_or(Node::TRUE), Marks::STABLE, 0)];
        for (index, recurring) in self.recurring.iter().enumerate() {
            let open = (pending >> index & 1) as usize;
            tests.push((recurring.opens[open], 0, 1 << index));
            if only.is_none_or(|only| only == index) {
                tests.push((recurring.served[open], 1 << index, 0));
            }
        }
        let mut lease = diagram.budget.lease();
        let mut classes = vec![(within, Marks(0), 0)];
        for (test, mark, opened) in tests {
            lease.resize(3 * size_of_val(&classes[..]))?;
            let mut finer = Vec::with_capacity(2 * classes.len());
            for (letters, marks, pending) in classes {
                finer.push((diagram.and(letters, test)?, Marks(marks.0 | mark), pending | opened));
                finer.push((diagram.minus(letters, test)?, marks, pending));
            }
            finer.retain(|class| class.0 != Node::FALSE);
            classes = finer;
        }
        Ok(classes)
    }
}
