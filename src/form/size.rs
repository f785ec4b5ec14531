//! Keeps a form within its limits as the merge and scripts add nodes and text to it.

use std::cell::Cell;

use super::{FormNode, Model};
use crate::error::Result;
use crate::limits::exceeded;
use crate::value::Value;

/// The bytes of text that the form held when it was last measured, and all that it has been offered since.
#[derive(Default)]
pub(super) struct Tally {
    bytes: Cell<usize>,
    /// Measuring is slow, so a form that was too large once stays so.
    is_full: Cell<bool>,
}

pub(crate) fn text_bytes(value: &Value) -> usize {
    if let Value::Text(text) = value { text.len() } else { 0 }
}

impl FormNode {
    pub(super) fn text_bytes(&self) -> usize {
        text_bytes(&self.value) + self.attributes().iter().map(|(name, text)| name.len() + text.len()).sum::<usize>()
    }
}

impl Model {
    /// Call this before growing either tree at a script's or the data's request.
    pub(crate) fn check_size(&self) -> Result<()> {
        self.check_room(0)
    }

    /// As [`check_size`](Self::check_size), where it is known how many nodes are to come.
    pub(crate) fn check_room(&self, nodes: usize) -> Result<()> {
        let most = self.host.limits().xml_nodes;
        if self.nodes.len().max(self.data.len()).saturating_add(nodes) > most {
            return Err(exceeded("xml-nodes", most, "the form grows too large"));
        }
        Ok(())
    }

    /// Call this before putting a node that many levels down.
    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        let most = self.host.limits().xml_depth;
        if depth > most { Err(exceeded("xml-depth", most, "nodes nest too deeply")) } else { Ok(()) }
    }

    /// Call this before giving the form text that it may keep.
    pub(crate) fn admit_text(&self, bytes: usize) -> Result<()> {
        let (Tally { bytes: tally, is_full }, most) = (&self.tally, self.host.limits().memory_bytes);
        if !is_full.get() && tally.get().saturating_add(bytes) > most {
            let held = self.text_bytes();
            is_full.set(held.saturating_add(bytes) > most);
            // A form that is nearly full must not be measured at every change.
            tally.set(held.min(most - most / 8));
        }
        tally.update(|tally| tally.saturating_add(bytes));
        if is_full.get() && bytes > 0 { self.refuse_text() } else { Ok(()) }
    }

    /// Call this before writing the form out, which repeats the text that its nodes share.
    pub(crate) fn check_text(&self) -> Result<()> {
        if self.text_bytes() > self.host.limits().memory_bytes { self.refuse_text() } else { self.check_size() }
    }

    /// Whether every field's path and value would fit in memory, although each path repeats the names above it.
    pub(crate) fn can_be_listed(&self) -> bool {
        let (mut bytes, mut pending) = (0usize, vec![(self.root(), 0)]);
        while let Some((id, above)) = pending.pop() {
            let path = above + self.name(id).len();
            if self[id].class.is_fillable() {
                bytes = bytes.saturating_add(path + text_bytes(self.value(id)));
            }
            pending.extend(self.children(id).iter().map(|&child| (child, path + "[0].".len())));
        }
        bytes <= self.host.limits().memory_bytes
    }

    fn refuse_text(&self) -> Result<()> {
        Err(exceeded("memory-bytes", self.host.limits().memory_bytes, "the form holds too much text"))
    }

    /// A bound field shares its value with its data node, so the larger tree stands for both.
    fn text_bytes(&self) -> usize {
        let in_form: usize = self.nodes.iter().map(|node| node.text_bytes() + self.names.text(node.name).len()).sum();
        in_form.max(self.data.text_bytes())
    }
}
