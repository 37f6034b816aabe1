//! Replacing every variable of a function at once.

use super::store::{Diagram, Halves, Level, Node, Step, Tag};
use crate::budget::Budgeted;

/// A function to put in place of each level.
pub(crate) struct Substitution {
    tag: Tag,
    by_level: Vec<Node>,
    /// The topmost letter that the functions of each level and those below it read.
    top_letter_from: Vec<Level>,
}

impl Substitution {
    pub fn new(diagram: &mut Diagram, by_level: Vec<Node>) -> Substitution {
        let (mut top_letter_from, mut top) = (vec![0; by_level.len()], Level::MAX);
        for (level, &function) in by_level.iter().enumerate().rev() {
            top = top.min(diagram.top_letter(function).unwrap_or(top));
            top_letter_from[level] = top;
        }
        Substitution { tag: diagram.fresh_tag(), by_level, top_letter_from }
    }
}

impl Diagram {
    /// `f` with every variable replaced, and then the letters of the cube `given` fixed. They are
    /// fixed in each replacement first, so nothing is built for the letters that `given` rules out.
    pub fn compose(&mut self, f: Node, with: &Substitution, given: Node) -> Budgeted<Node> {
        let replacement = |diagram: &mut Diagram, level: Level, given: Node| match given {
            Node::TRUE => Ok(with.by_level[level as usize]),
            _ => diagram.restrict(with.by_level[level as usize], given),
        };
        self.evaluate(
            with.tag.key(f, given),
            |diagram, key| {
                let [mut f, mut given, _] = *key;
                while let Some((level, low, high)) = diagram.branch(f) {
                    // Without the literals that are behind it, states with a common end share it.
                    given = diagram.tail(given, with.top_letter_from[level as usize]);
                    f = match replacement(diagram, level, given)? {
                        Node::FALSE => low,
                        Node::TRUE => high,
                        _ => {
                            *key = with.tag.key(f, given);
                            let halves = [low, high].map(|half| with.tag.key(half, given));
                            return Ok(Step::split(level, halves[0], halves[1]));
                        }
                    };
                    diagram.budget.spend(1)?;
                }
                Ok(Step::Done(f))
            },
            |diagram, Halves { key: [_, given, _], level, low, high }| {
                let condition = replacement(diagram, level, given)?;
                diagram.ite(condition, high, low)
            },
        )
    }
}
