//! The winner's machine, read off a finished search.
//!
//! Where the search skipped an opponent's move because another is at least as good for the
//! opponent, the machine acts as if that other move had been made. Its state then stands for a debt
//! that is no easier for it than the real one.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::explore::Search;
use super::moves::{Moves, Residue, Watch};
use crate::budget::Budgeted;
use crate::diagram::{Diagram, Node};
use crate::spec::Player;
use crate::strategy::GoodMoves;

pub(super) struct Decided<'a> {
    pub search: &'a mut Search,
    pub winner: Player,
}

impl Decided<'_> {
    /// The moves that can follow `residue` when the winner plays its choice, with their literals.
    /// There are none at the end of a round.
    fn followed(&mut self, residue: Residue) -> Budgeted<Vec<(Node, Residue)>> {
        if residue.goal == Node::TRUE {
            return Ok(Vec::new());
        }
        Ok(match self.search.rules.moves(residue)? {
            Moves::NextRound(..) => Vec::new(),
            Moves::Best(player, best) if player == self.winner => vec![best],
            Moves::Best(_, (_, next)) => vec![(Node::TRUE, next)],
            Moves::Either(player, moves) if player == self.winner => {
                let vertex = self
                    .search
                    .index
                    .find(residue)
                    .map(|vertex| &self.search.vertices[vertex as usize]);
                let decision = vertex
                    .and_then(|vertex| vertex.decision)
                    .expect("the winner's vertices are decided");
                vec![moves[usize::from(decision.choice)]]
            }
            Moves::Either(_, moves) => moves.to_vec(),
        })
    }
}

impl GoodMoves for Decided<'_> {
    type Position = (Node, Watch);

    fn diagram(&mut self) -> &mut Diagram {
        &mut self.search.rules.translation.diagram
    }

    fn good_moves(
        &mut self,
        &(state, watch): &Self::Position,
    ) -> Budgeted<Vec<(Node, Option<Self::Position>)>> {
        let start = self.search.rules.round(state, watch)?;
        let (mut moves_of, mut finished, mut stack) =
            (FxHashMap::default(), Vec::new(), vec![(start, false)]);
        while let Some((residue, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(residue);
            } else if let Entry::Vacant(unseen) = moves_of.entry(residue) {
                self.diagram().budget.spend(4)?;
                let moves = self.followed(residue)?;
                stack.push((residue, true));
                stack.extend(moves.iter().map(|&(_, next)| (next, false)));
                unseen.insert(moves);
            }
        }

        let prescribed = match self.winner {
            Player::Agent => self.search.rules.prescribed(state)?,
            Player::Environment => Node::TRUE,
        };
        let mut letters_to = FxHashMap::from_iter([(start, prescribed)]);
        let mut ends = BTreeMap::new();
        for residue in finished.into_iter().rev() {
            let letters = letters_to[&residue];
            for &(literals, next) in &moves_of[&residue] {
                let (through, known) =
                    (self.diagram().and(letters, literals)?, letters_to.entry(next));
                let known = known.or_insert(Node::FALSE);
                *known = self.diagram().or(*known, through)?;
            }
            if moves_of[&residue].is_empty() {
                // In the state `true` the next step wins, whatever the monitor says.
                let end = self
                    .search
                    .rules
                    .round_end(residue.monitor)
                    .filter(|_| residue.goal != Node::TRUE);
                let known = ends
                    .entry((residue.goal, end.map_or((0, 0), |end| end.watch)))
                    .or_insert(Node::FALSE);
                *known = self.diagram().or(*known, letters)?;
            }
        }
        let at_once = match self.winner {
            Player::Agent => Some((self.search.rules.translation.ending(state)?, None)),
            Player::Environment => None,
        };
        Ok(at_once
            .into_iter()
            .chain(ends.into_iter().map(|(end, letters)| (letters, Some(end))))
            .collect())
    }
}
