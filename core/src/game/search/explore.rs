//! Builds the game while solving it.
//!
//! The agent's sure wins spread backwards at once. The environment sticks to one move in each
//! vertex until that move is shown to lose, so most of its moves are never built. What is left when
//! there is nothing to build is the environment's, unless it has an assumption to keep; then the
//! graph so far is solved twice, with the unknown counted for each side in turn.

use super::Shortcuts;
use super::graph::{self, Decision, LOST, Position, VertexId, WON};
use super::index::Index;
use super::moves::{Moves, Residue, Rules};
use crate::budget::{Budget, Budgeted, Lease, Phase};
use crate::diagram::Node;
use crate::logic::Formula;
use crate::spec::{Player, Spec};

/// A move that is not built yet, or the end of a list of parents.
const UNKNOWN: u32 = u32::MAX;
const FIRST_REVIEW: usize = 256;
/// Each player, with the end that is worst for it.
const SIDES: [(Player, VertexId); 2] = [(Player::Environment, WON), (Player::Agent, LOST)];

pub(super) struct Vertex {
    pub residue: Residue,
    pub position: Position,
    pub decision: Option<Decision>,
    /// A move that leads here, as twice its vertex plus its index, and for each move of this
    /// vertex the next one that leads to the same place.
    first_parent: u32,
    next_parent: [u32; 2],
}

impl Vertex {
    fn new(residue: Residue, moves: [VertexId; 2]) -> Vertex {
        let position = Position { moves, ..Position::END };
        Vertex {
            residue,
            position,
            decision: None,
            first_parent: UNKNOWN,
            next_parent: [UNKNOWN; 2],
        }
    }

    fn is_expanded(&self) -> bool {
        self.position.moves[0] != UNKNOWN
    }
}

/// A search that can be resumed after its budget ran out.
pub(super) struct Search {
    pub rules: Rules,
    pub vertices: Vec<Vertex>,
    pub index: Index,
    root: Option<VertexId>,
    /// Vertices that may need a move built, the next on top.
    agenda: Vec<VertexId>,
    /// Until there are this many vertices, both moves of the environment are built at once.
    eager_until: usize,
    next_review: usize,
    lease: Lease,
}

impl Search {
    pub fn new(
        spec: &Spec,
        goal: &Formula,
        shortcuts: Shortcuts,
        budget: &Budget,
    ) -> Budgeted<Search> {
        let end = |winner| {
            let residue =
                Residue { goal: Node::constant(winner == Player::Agent), monitor: Node::FALSE };
            Vertex {
                decision: Some(Decision { winner, choice: 0 }),
                ..Vertex::new(residue, [WON; 2])
            }
        };
        Ok(Search {
            rules: Rules::new(spec, goal, shortcuts, budget)?,
            vertices: vec![end(Player::Agent), end(Player::Environment)],
            index: Index::new(budget),
            root: None,
            agenda: Vec::new(),
            eager_until: if shortcuts.lazy { 0 } else { usize::MAX },
            next_review: FIRST_REVIEW,
            lease: budget.lease(),
        })
    }

    /// Searches until the initial state is decided.
    pub fn run(&mut self, budget: &Budget) -> Budgeted<Player> {
        self.rules.translation.diagram.budget = budget.clone();
        let root = match self.root {
            Some(root) => root,
            None => {
                let round = self.rules.round(self.rules.initial, (0, 0))?;
                self.vertex(round)?
            }
        };
        self.root = Some(root);
        let mut size_at_last_stall = 0;
        loop {
            if let Some(winner) = self.winner(root) {
                return Ok(winner);
            }
            let open = self.refresh_agenda(root, budget)?;
            if self.agenda.is_empty() && !self.rules.monitor.has_liveness() {
                for vertex in open {
                    let choice =
                        self.is_won(self.vertices[vertex as usize].position.moves[0]).into();
                    self.vertices[vertex as usize].decision =
                        Some(Decision { winner: Player::Environment, choice });
                }
                continue;
            }
            let is_due = self.vertices.len() >= self.next_review;
            if is_due {
                self.next_review = 4 * self.vertices.len();
            }
            if self.rules.monitor.has_liveness() && (is_due || self.agenda.is_empty()) {
                let is_stalled = self.agenda.is_empty();
                // In a stall, the agent's wins can wait: they need the moves that are built next.
                let sides = if is_due { &SIDES[..] } else { &SIDES[..1] };
                self.solve_known(&open, sides, budget)?;
                if is_stalled {
                    // Stalls that each add little would make the solving quadratic.
                    if self.vertices.len() < size_at_last_stall + size_at_last_stall / 4 {
                        self.eager_until = self.eager_until.max(2 * self.vertices.len());
                    }
                    size_at_last_stall = self.vertices.len();
                    for vertex in open {
                        if self.winner(root).is_none() && self.winner(vertex).is_none() {
                            self.expand(vertex)?;
                        }
                    }
                }
            }
            while self.winner(root).is_none()
                && self.vertices.len() < self.next_review
                && let Some(vertex) = self.agenda.pop()
            {
                budget.spend(2)?;
                budget.report(Phase::Solving, self.rules.states());
                if self.needs_move(vertex) && (vertex == root || self.has_open_parent(vertex)) {
                    self.expand(vertex)?;
                }
            }
        }
    }

    fn winner(&self, vertex: VertexId) -> Option<Player> {
        Some(self.vertices.get(vertex as usize)?.decision?.winner)
    }

    fn is_won(&self, vertex: VertexId) -> bool {
        self.winner(vertex) == Some(Player::Agent)
    }

    fn vertex(&mut self, residue: Residue) -> Budgeted<VertexId> {
        if let Some(known) = self.index.find(residue) {
            return Ok(known);
        }
        self.lease.grow(2 * size_of::<Vertex>())?;
        let vertex = self.index.add(residue)?;
        self.vertices.push(Vertex::new(residue, [UNKNOWN; 2]));
        Ok(vertex)
    }

    fn parents(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> + '_ {
        let known = |link: u32| (link != UNKNOWN).then_some(link);
        let next = move |link: &u32| {
            known(self.vertices[*link as usize / 2].next_parent[*link as usize % 2])
        };
        std::iter::successors(known(self.vertices[vertex as usize].first_parent), next)
            .map(|link| link / 2)
    }

    fn has_open_parent(&self, vertex: VertexId) -> bool {
        self.parents(vertex).any(|parent| self.winner(parent).is_none())
    }

    fn needs_move(&self, vertex: VertexId) -> bool {
        let Vertex { position: Position { moves, .. }, decision, .. } =
            self.vertices[vertex as usize];
        decision.is_none()
            && (moves[0] == UNKNOWN || (moves[1] == UNKNOWN && self.is_won(moves[0])))
    }

    /// Builds the first moves of `vertex`, or the move that it has been holding back.
    fn expand(&mut self, vertex: VertexId) -> Budgeted<()> {
        let Vertex { residue, position: before, .. } = self.vertices[vertex as usize];
        if before.moves[1] != UNKNOWN {
            return Ok(());
        }
        let mut position = before;
        match self.rules.moves(residue)? {
            Moves::NextRound(end, next) => {
                position.moves = [self.vertex(next)?; 2];
                (position.served, position.unstable) = (end.served, !end.stable);
            }
            Moves::Best(_, (_, next)) => position.moves = [self.vertex(next)?; 2],
            Moves::Either(owner, [(_, first), (_, second)]) => {
                position.owner = owner;
                position.moves[0] = self.vertex(first)?;
                if owner == Player::Agent
                    || self.vertices[vertex as usize].is_expanded()
                    || self.is_won(position.moves[0])
                    || self.vertices.len() < self.eager_until
                {
                    position.moves[1] = self.vertex(second)?;
                }
            }
        }
        self.vertices[vertex as usize].position = position;
        for index in [1, 0] {
            let target = position.moves[index];
            if target != before.moves[index] && (index == 0 || target != position.moves[0]) {
                let link = 2 * vertex + index as u32;
                let next =
                    std::mem::replace(&mut self.vertices[target as usize].first_parent, link);
                self.vertices[vertex as usize].next_parent[index] = next;
                if self.needs_move(target) {
                    self.agenda.push(target);
                }
            }
        }
        self.propagate(vertex);
        Ok(())
    }

    /// Decides `vertex` if its moves settle it, and then its parents in turn.
    fn propagate(&mut self, vertex: VertexId) {
        let (mut next, mut stack) = (Some(vertex), Vec::new());
        while let Some(vertex) = next.take().or_else(|| stack.pop()) {
            let Position { owner, moves, .. } = self.vertices[vertex as usize].position;
            let winners = moves.map(|target| self.winner(target));
            if self.winner(vertex).is_some() {
                continue;
            }
            let decision = match winners.iter().position(|&winner| winner == Some(owner)) {
                Some(choice) => Decision { winner: owner, choice: choice as u8 },
                None if winners == [Some(owner.opponent()); 2] => {
                    Decision { winner: owner.opponent(), choice: 0 }
                }
                None => {
                    if self.needs_move(vertex) {
                        self.agenda.push(vertex);
                    }
                    continue;
                }
            };
            self.vertices[vertex as usize].decision = Some(decision);
            stack.extend(self.parents(vertex));
        }
    }

    /// Lists the undecided vertices that still matter to `root`, and puts those that need a move
    /// on the agenda, the nearest on top.
    fn refresh_agenda(&mut self, root: VertexId, budget: &Budget) -> Budgeted<Vec<VertexId>> {
        let mut seen = vec![false; self.vertices.len()];
        seen[root as usize] = true;
        let (mut open, mut next) = (vec![root], 0);
        while let Some(&vertex) = open.get(next) {
            next += 1;
            for target in self.vertices[vertex as usize].position.moves {
                if target != UNKNOWN
                    && self.winner(target).is_none()
                    && !std::mem::replace(&mut seen[target as usize], true)
                {
                    open.push(target);
                }
            }
        }
        self.agenda =
            open.iter().rev().copied().filter(|&vertex| self.needs_move(vertex)).collect();
        budget.spend(open.len() / 2)?;
        Ok(open)
    }

    /// Decides the `open` vertices that one of `sides` wins even if all that is unknown goes
    /// against it, or all of them if nothing is unknown.
    fn solve_known(
        &mut self,
        open: &[VertexId],
        sides: &[(Player, VertexId)],
        budget: &Budget,
    ) -> Budgeted<()> {
        let is_complete =
            open.iter().all(|&vertex| self.vertices[vertex as usize].position.moves[1] != UNKNOWN);
        let mut numbers = vec![UNKNOWN; self.vertices.len()];
        (2..).zip(open).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        for &(player, unknown) in sides {
            let renumber = |target: VertexId| match self.winner(target) {
                Some(Player::Agent) => WON,
                Some(Player::Environment) => LOST,
                None => numbers.get(target as usize).copied().unwrap_or(unknown),
            };
            let positions = open.iter().map(|&vertex| {
                let position = self.vertices[vertex as usize].position;
                Position { moves: position.moves.map(renumber), ..position }
            });
            let positions: Vec<Position> =
                [Position::END; 2].into_iter().chain(positions).collect();
            let decisions = graph::solve(&positions, budget)?;
            for (&vertex, &decision) in open.iter().zip(&decisions[2..]) {
                if is_complete || decision.winner == player {
                    self.vertices[vertex as usize].decision.get_or_insert(decision);
                }
            }
            if self.winner(open[0]).is_some() {
                return Ok(());
            }
        }
        // Vertices that no longer matter may matter again, so they too must hear of the decisions.
        for &vertex in
            open.iter().filter(|&&vertex| self.winner(vertex).is_some()).collect::<Vec<_>>()
        {
            for parent in self.parents(vertex).collect::<Vec<_>>() {
                self.propagate(parent);
            }
        }
        Ok(())
    }
}
