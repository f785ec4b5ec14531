//! Interned names, so that a scope search compares integers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NameId(u32);

impl NameId {
    /// The name of a nameless node.
    pub(crate) const NONE: NameId = NameId(0);

    pub(crate) fn is_some(self) -> bool {
        self != NameId::NONE
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Names {
    ids: FxHashMap<Arc<str>, NameId>,
    texts: Vec<Arc<str>>,
    repeats: Vec<bool>,
}

impl Default for Names {
    fn default() -> Self {
        Names { ids: FxHashMap::default(), texts: vec!["".into()], repeats: vec![false] }
    }
}

impl Names {
    pub(crate) fn intern(&mut self, name: &str) -> NameId {
        if name.is_empty() {
            return NameId::NONE;
        }
        self.find(name).unwrap_or_else(|| {
            let (id, text) = (NameId(self.texts.len() as u32), Arc::<str>::from(name));
            self.ids.insert(text.clone(), id);
            self.texts.push(text);
            self.repeats.push(false);
            id
        })
    }

    pub(crate) fn find(&self, name: &str) -> Option<NameId> {
        self.ids.get(name).copied()
    }

    pub(crate) fn text(&self, id: NameId) -> &Arc<str> {
        &self.texts[id.0 as usize]
    }

    /// Whether nodes of this name come and go with rows, so that finding one is a dependency.
    pub(crate) fn repeats(&self, id: NameId) -> bool {
        self.repeats[id.0 as usize]
    }

    pub(crate) fn mark_repeating(&mut self, id: NameId) {
        self.repeats[id.0 as usize] = true;
    }
}
