//! The game one variable at a time. A vertex is what is left of a state's transitions, and of the
//! monitor's, after some variables of the round are set.

use rustc_hash::FxHashMap;

use super::Shortcuts;
use crate::automaton::{Monitor, Numbering, Pending, Translation, goal_or_broken};
use crate::budget::{Budget, Budgeted};
use crate::diagram::{ByNode, Level, Node, Role, Tag};
use crate::logic::Formula;
use crate::spec::{Player, Spec};

/// The open requests, and the one recurring clause that is awaited. Awaiting them in turn makes
/// a single condition of them all, and gives the counter-strategy its memory.
pub(super) type Watch = (Pending, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Residue {
    /// True once the agent has won; else, with no letter left, the next state.
    pub goal: Node,
    /// Its leaves number the [`RoundEnd`]s.
    pub monitor: Node,
}

/// What a finished round did for the assumption.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RoundEnd {
    pub served: bool,
    pub stable: bool,
    pub watch: Watch,
}

/// What can happen in a vertex. Each move comes with the literals that it sets.
pub(super) enum Moves {
    /// The round is over, and the next begins.
    NextRound(RoundEnd, Residue),
    /// No other move is better for the player.
    Best(Player, (Node, Residue)),
    /// Two moves, the more promising first.
    Either(Player, [(Node, Residue); 2]),
}

pub(super) struct Rules {
    pub translation: Translation,
    pub monitor: Monitor,
    pub initial: Node,
    first: Player,
    shortcuts: Shortcuts,
    /// The levels that the monitor reads. The goal alone cannot say what is best for them.
    watched: Vec<bool>,
    /// For each obligation that is an output which the monitor does not read, that output.
    output_owed_at: Vec<Option<Level>>,
    prescribed_tag: Tag,
    forced_tags: [Tag; 2],
    round_ends: Numbering<RoundEnd>,
    /// False until it is built, so the rare round that is false is built each time.
    goal_rounds: ByNode<Node>,
    states: usize,
    monitor_rounds: FxHashMap<Watch, Node>,
}

impl Rules {
    pub fn new(
        spec: &Spec,
        goal: &Formula,
        shortcuts: Shortcuts,
        budget: &Budget,
    ) -> Budgeted<Rules> {
        let goal = goal_or_broken(goal, &spec.assumption);
        let (monitor, mut translation) = Monitor::with_translation(spec, &goal, budget)?;
        let watched = monitor.watched(&translation.diagram);
        let is_free_output = |&letter: &Level| {
            matches!(translation.diagram.role(letter), Role::Letter(_, Player::Agent))
                && !watched[letter as usize]
        };
        let output_owed_at = (0..watched.len() as Level)
            .map(|level| translation.letter_owed_at(level).filter(is_free_output))
            .collect();
        Ok(Rules {
            output_owed_at,
            prescribed_tag: translation.diagram.fresh_tag(),
            initial: translation.state(&goal)?,
            forced_tags: [translation.diagram.fresh_tag(), translation.diagram.fresh_tag()],
            translation,
            monitor,
            first: spec.first,
            shortcuts,
            watched,
            round_ends: Numbering::new(budget),
            goal_rounds: ByNode::new(Node::FALSE, budget),
            states: 0,
            monitor_rounds: FxHashMap::default(),
        })
    }

    /// The vertex in which a round begins.
    pub fn round(&mut self, state: Node, watch: Watch) -> Budgeted<Residue> {
        let goal = match self.goal_rounds.get(state) {
            Node::FALSE => self.goal_round(state)?,
            goal => goal,
        };
        Ok(Residue { goal, monitor: self.monitor_round(watch)? })
    }

    /// The cube of the outputs that `state` itself prescribes. Its round begins with them set.
    pub fn prescribed(&mut self, state: Node) -> Budgeted<Node> {
        if !self.shortcuts.forced || state.is_constant() {
            return Ok(Node::TRUE);
        }
        let output = |level| self.output_owed_at[level as usize];
        self.translation.diagram.implied(state, self.prescribed_tag, output)
    }

    fn goal_round(&mut self, state: Node) -> Budgeted<Node> {
        let (given, first) = (self.prescribed(state)?, self.first);
        let goal =
            self.translation.round(state, given, self.shortcuts.one_step.then_some(first))?;
        *self.goal_rounds.slot(state)? = goal;
        self.states += usize::from(goal != Node::FALSE);
        Ok(goal)
    }

    /// The number of states whose transitions are built.
    pub fn states(&self) -> usize {
        self.states
    }

    fn monitor_round(&mut self, watch: Watch) -> Budgeted<Node> {
        if let Some(&round) = self.monitor_rounds.get(&watch) {
            return Ok(round);
        }
        let (diagram, count) = (&mut self.translation.diagram, self.monitor.recurring.len());
        let (pending, awaited) = watch;
        let mut round = Node::FALSE;
        for (letters, marks, pending) in
            self.monitor.classes(diagram, Node::TRUE, pending, Some(awaited))?
        {
            let end = RoundEnd {
                served: count == 0 || marks.fair(awaited),
                stable: marks.stable(),
                watch: (pending, Monitor::advance(count, awaited, marks)),
            };
            let leaf = diagram.leaf(self.round_ends.number(end)?.0)?;
            round = diagram.ite(letters, leaf, round)?;
        }
        self.monitor_rounds.insert(watch, round);
        Ok(round)
    }

    /// What the monitor made of the round, if it has read all that it needs.
    pub fn round_end(&self, monitor: Node) -> Option<RoundEnd> {
        self.translation
            .diagram
            .leaf_number(monitor)
            .map(|number| self.round_ends.keys()[number as usize])
    }

    pub fn moves(&mut self, Residue { goal, monitor }: Residue) -> Budgeted<Moves> {
        let diagram = &mut self.translation.diagram;
        if self.shortcuts.forced {
            for (player, avoid) in [(Player::Agent, Node::FALSE), (Player::Environment, Node::TRUE)]
            {
                let tag = self.forced_tags[player as usize];
                let cube = diagram
                    .forced(goal, (player, avoid), tag, |level| !self.watched[level as usize])?;
                if !cube.is_constant() {
                    return Ok(Moves::Best(
                        player,
                        (cube, Residue { goal: diagram.restrict(goal, cube)?, monitor }),
                    ));
                }
            }
        }
        let next_variable = [self.first, self.first.opponent()].into_iter().find_map(|player| {
            Some((player, diagram.top_of(monitor, player).or(diagram.top_of(goal, player))?))
        });
        let Some((player, level)) = next_variable else {
            let end = self.round_end(monitor).expect("no letter is left to read");
            return Ok(Moves::NextRound(end, self.round(goal, end.watch)?));
        };

        let (goals, monitors) =
            (diagram.cofactors(goal, level)?, diagram.cofactors(monitor, level)?);
        let literals = [diagram.literal(level, false)?, diagram.literal(level, true)?];
        let mut moves =
            [0, 1].map(|v| (literals[v], Residue { goal: goals[v], monitor: monitors[v] }));
        // The agent likes to owe little, and the environment likes it to owe much.
        if (diagram.density(goals[0]) < diagram.density(goals[1])) == (player == Player::Agent) {
            moves.swap(0, 1);
        }
        if monitors[0] != monitors[1] {
            let keeps = moves.map(|(_, next)| {
                self.round_end(next.monitor).is_none_or(|end| end.served && end.stable)
            });
            if keeps[0] != keeps[1] && keeps[1] == (player == Player::Environment) {
                moves.swap(0, 1);
            }
        } else if self.shortcuts.dominance {
            let [liked, other] = moves.map(|(_, next)| next.goal);
            let (less, more) =
                if player == Player::Agent { (other, liked) } else { (liked, other) };
            if diagram.implies(less, more)? {
                return Ok(Moves::Best(player, moves[0]));
            }
        }
        Ok(Moves::Either(player, moves))
    }
}
