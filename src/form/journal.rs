//! What scripts read and change, from which the runtime builds its calculation graph.

use rustc_hash::FxHashMap;

use super::FormId;
use crate::data::DataId;
use crate::template::{ElementId, NameId};

/// Something that a calculation can depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Source {
    Value(FormId),
    /// Any property of a container, however deep.
    Properties(FormId),
    Data(DataId),
    /// Which nodes of this name a scope holds.
    Members(FormId, NameId),
    /// That no node of this name was found.
    Absent(NameId),
    /// The shape of the trees, for searches that follow no name.
    Structure,
}

/// A set that is cheap to add to, and stays small when a loop adds the same again and again.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    /// A total reads its values in order, so that these seldom need sorting.
    values: Vec<FormId>,
    others: Vec<Source>,
    /// The size past which repeats are next removed.
    room: usize,
}

impl Sources {
    #[inline]
    fn add(&mut self, source: Source) {
        match source {
            Source::Value(id) => self.values.push(id),
            other if self.others.last() == Some(&other) => return,
            other => self.others.push(other),
        }
        if self.values.len() + self.others.len() > self.room + 4096 {
            self.tidy();
        }
    }

    fn tidy(&mut self) {
        self.values.sort();
        self.values.dedup();
        self.others.sort();
        self.others.dedup();
        self.room = 4 * (self.values.len() + self.others.len());
    }

    fn into_sorted(mut self) -> Vec<Source> {
        self.tidy();
        self.values.into_iter().map(Source::Value).chain(self.others).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Journal {
    /// `None` while nobody wants to know.
    reads: Option<Sources>,
    changes: Sources,
    /// New instances, which are yet to be initialized.
    pub(crate) born: Vec<FormId>,
    /// Instances whose index has changed.
    pub(crate) shifted: Vec<FormId>,
    /// The form is opening again after `remerge`, which does nothing until it has.
    pub(crate) is_remerging: bool,
    /// The container and the element of the form's own script that is running.
    pub(crate) running: Option<(FormId, ElementId)>,
    /// For each field whose value a script assigned, that script.
    writers: FxHashMap<FormId, (FormId, ElementId)>,
}

impl Journal {
    #[inline]
    pub(crate) fn read(&mut self, source: Source) {
        if let Some(reads) = &mut self.reads {
            reads.add(source);
        }
    }

    pub(crate) fn changed(&mut self, source: Source) {
        self.changes.add(source);
    }

    /// Notes who changed a field's value. What its own calculation assigns needs no note.
    pub(super) fn wrote(&mut self, id: FormId, event: &str) {
        match self.running.filter(|&(writer, _)| writer != id || event != "calculate") {
            Some(script) => _ = self.writers.insert(id, script),
            None if !self.writers.is_empty() => _ = self.writers.remove(&id),
            None => {}
        }
    }

    pub(crate) fn writer_of(&self, id: FormId) -> Option<(FormId, ElementId)> {
        self.writers.get(&id).copied()
    }

    /// Starts a script's own record of reads. Hand the result to [`Journal::finish`].
    pub(crate) fn start(&mut self, records: bool) -> Option<Sources> {
        std::mem::replace(&mut self.reads, records.then(Sources::default))
    }

    /// What was read since `start`, sorted.
    pub(crate) fn finish(&mut self, outer: Option<Sources>) -> Vec<Source> {
        std::mem::replace(&mut self.reads, outer).unwrap_or_default().into_sorted()
    }

    pub(crate) fn take_changes(&mut self) -> Vec<Source> {
        self.changes.tidy();
        let Sources { values, others, room } = &mut self.changes;
        *room = 0;
        values.drain(..).map(Source::Value).chain(others.drain(..)).collect()
    }
}
