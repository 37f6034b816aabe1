//! A table with a place for each node.

use super::Node;
use crate::budget::{Budget, Budgeted, Lease};

/// New work is about new nodes, so this is read where the processor's cache is warm, as a hash
/// table would not be.
pub(crate) struct ByNode<T> {
    values: Vec<T>,
    empty: T,
    lease: Lease,
}

impl<T: Copy> ByNode<T> {
    pub fn new(empty: T, budget: &Budget) -> Self {
        ByNode { values: Vec::new(), empty, lease: budget.lease() }
    }

    pub fn get(&self, node: Node) -> T {
        self.values.get(node.index()).copied().unwrap_or(self.empty)
    }

    pub fn slot(&mut self, node: Node) -> Budgeted<&mut T> {
        if node.index() >= self.values.len() {
            let size = node.index() + node.index() / 8 + 1;
            // The vector may be half empty.
            self.lease.resize(size.saturating_mul(2 * size_of::<T>()))?;
            self.values.resize(size, self.empty);
        }
        Ok(&mut self.values[node.index()])
    }
}
