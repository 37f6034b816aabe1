//! `biodivine-lib-bdd` operations that respect a budget.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Budgeted, Limit, OutOfBudget};
use crate::diagram::{Diagram, Node};

type Op = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// What a node costs while an operation builds it, with its entries in the operation's two tables.
const BYTES_PER_NEW_NODE: usize = 96;

/// The fused product takes no limit, so it is kept to operands that cannot make it run for long.
const MAX_FUSED_PAIRS: usize = 1 << 24;

/// A fused operation does not say how many nodes it visited, so its work is estimated.
const FUSED_STEPS_PER_NODE: usize = 5;

pub(super) fn bytes(bdd: &Bdd) -> usize {
    size_of::<Bdd>() + bdd.size() * size_of::<BddNode>()
}

pub(super) struct Bdds {
    variables: BddVariableSet,
    pub budget: Budget,
}

impl Bdds {
    pub fn new(count: usize, budget: &Budget) -> Budgeted<Bdds> {
        let count = u16::try_from(count).ok().filter(|&count| count < u16::MAX - 1);
        let count = count.ok_or(OutOfBudget(Limit::Memory))?;
        Ok(Bdds { variables: BddVariableSet::new_anonymous(count), budget: budget.clone() })
    }

    pub fn count(&self) -> u16 {
        self.variables.num_vars()
    }

    pub fn constant(&self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    /// `number` in binary on `bits`.
    pub fn code(&self, bits: impl IntoIterator<Item = BddVariable>, number: u32) -> Bdd {
        let values: Vec<_> =
            bits.into_iter().enumerate().map(|(i, bit)| (bit, number >> i & 1 == 1)).collect();
        self.constant(true).select(&values)
    }

    fn apply(&self, left: &Bdd, right: &Bdd, flip: Option<BddVariable>, op: Op) -> Budgeted<Bdd> {
        let (room, limit) = self.budget.room(BYTES_PER_NEW_NODE);
        let result =
            Bdd::fused_binary_flip_op_with_limit(room, (left, None), (right, flip), None, op);
        self.budget.spend(
            result.as_ref().map_or(room, |result| left.size() + right.size() + result.size()),
        )?;
        result.ok_or(OutOfBudget(limit))
    }

    pub fn and(&self, left: &Bdd, right: &Bdd) -> Budgeted<Bdd> {
        self.apply(left, right, None, op_function::and)
    }

    pub fn or(&self, left: &Bdd, right: &Bdd) -> Budgeted<Bdd> {
        self.apply(left, right, None, op_function::or)
    }

    pub fn minus(&self, left: &Bdd, right: &Bdd) -> Budgeted<Bdd> {
        self.apply(left, right, None, op_function::and_not)
    }

    pub fn iff(&self, left: &Bdd, right: &Bdd) -> Budgeted<Bdd> {
        self.apply(left, right, None, op_function::iff)
    }

    /// The disjunction, pairwise: nodes are not shared, so each operation copies its operands.
    pub fn any(&self, mut operands: Vec<Bdd>) -> Budgeted<Bdd> {
        while operands.len() > 1 {
            let merge = |pair: &[Bdd]| self.or(&pair[0], &pair[pair.len() - 1]);
            operands = operands.chunks(2).map(merge).collect::<Budgeted<_>>()?;
        }
        Ok(operands.pop().unwrap_or_else(|| self.constant(false)))
    }

    /// Quantifies `variables`, existentially or else universally.
    pub fn quantify(&self, mut f: Bdd, variables: &[BddVariable], exists: bool) -> Budgeted<Bdd> {
        if variables.is_empty() {
            return Ok(f);
        }
        let support = f.support_set();
        let mut variables =
            Vec::from_iter(variables.iter().copied().filter(|v| support.contains(v)));
        variables.sort_unstable_by(|a, b| b.cmp(a));
        let Some(&top) = variables.last() else { return Ok(f) };
        if support.iter().filter(|&&variable| variable >= top).count() == variables.len() {
            // At the bottom of the order they leave only constants, so one pass is safe.
            self.budget.spend(FUSED_STEPS_PER_NODE * f.size())?;
            return Ok(if exists { f.exists(&variables) } else { f.for_all(&variables) });
        }
        let op: Op = if exists { op_function::or } else { op_function::and };
        for variable in variables {
            f = self.apply(&f, &f, Some(variable), op)?;
        }
        Ok(f)
    }

    /// `left` and `right`, for some value of `variables`.
    pub fn product(&self, left: &Bdd, right: &Bdd, variables: &[BddVariable]) -> Budgeted<Bdd> {
        if left.size().saturating_mul(right.size()) > MAX_FUSED_PAIRS {
            return self.quantify(self.and(left, right)?, variables, true);
        }
        let result = Bdd::binary_op_with_exists(left, right, op_function::and, variables);
        self.budget.spend(FUSED_STEPS_PER_NODE * (left.size() + right.size() + result.size()))?;
        Ok(result)
    }

    /// `f` with each variable replaced by the next one in the order.
    pub fn shift(&self, f: Bdd) -> Bdd {
        let mut nodes = f.to_nodes();
        for node in nodes.iter_mut().skip(2) {
            node.var = BddVariable::from_index(node.var.to_index() + 1);
        }
        Bdd::from_nodes(&nodes).expect("the order is kept")
    }

    /// A function of the letters, whose variables `variable_at` gives by level in the same order.
    pub fn import(&self, diagram: &Diagram, f: Node, variable_at: &[BddVariable]) -> Budgeted<Bdd> {
        if f.is_constant() {
            return Ok(self.constant(f == Node::TRUE));
        }
        let mut nodes = vec![BddNode::mk_zero(self.count()), BddNode::mk_one(self.count())];
        let mut pointers = FxHashMap::from_iter([
            (Node::FALSE, BddPointer::zero()),
            (Node::TRUE, BddPointer::one()),
        ]);
        for node in diagram.post_order(f, Node::is_constant) {
            if let Some((level, low, high)) = diagram.branch(node) {
                pointers.insert(node, BddPointer::from_index(nodes.len()));
                nodes.push(BddNode::mk_node(
                    variable_at[level as usize],
                    pointers[&low],
                    pointers[&high],
                ));
            }
        }
        self.budget.spend(nodes.len())?;
        Ok(Bdd::from_nodes(&nodes).expect("the order is kept"))
    }
}
