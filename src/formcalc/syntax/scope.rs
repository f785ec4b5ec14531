//! Which variables and functions a place in a script can see.

use rustc_hash::FxHashMap;

use super::{FunctionId, Slot};

#[derive(Debug, Clone, Default)]
pub(crate) struct Scope {
    pub(super) variables: Names<Slot>,
    pub(super) functions: Names<FunctionId>,
}

/// Names that live from their declaration to the end of their block.
#[derive(Debug, Clone)]
pub(super) struct Names<T> {
    visible: FxHashMap<Box<str>, T>,
    /// Each declaration, with the one that it hides.
    declared: Vec<(Box<str>, Option<T>)>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Names { visible: FxHashMap::default(), declared: Vec::new() }
    }
}

impl<T: Copy> Names<T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.visible.get(name).copied()
    }

    pub fn declare(&mut self, name: &str, meaning: T) {
        let hidden = self.visible.insert(name.into(), meaning);
        self.declared.push((name.into(), hidden));
    }

    /// The start of a block, for [`Names::forget_since`].
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (name, hidden) in self.declared.drain(mark..).rev() {
            match hidden {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(&name),
            };
        }
    }
}
