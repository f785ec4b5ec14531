//! Which calculations and validations read what, which of them are due, and in what order they run.

use rustc_hash::FxHashMap;

use super::edges::{Edges, slot};
use crate::form::{FormId, Source};

/// What a container's script is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Duty {
    Calculate,
    Validate,
}

/// Tasks are numbered in the order in which they were enrolled, which at first is document order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TaskId(u32);

struct Task {
    node: FormId,
    duty: Duty,
    is_due: bool,
    /// It is due because it changed a field that it had read.
    is_repeat: bool,
    /// The round that is being ordered has reached it.
    is_seen: bool,
    /// How often it has run since the graph last settled.
    runs: u16,
}

#[derive(Default)]
pub(super) struct Graph {
    tasks: Vec<Task>,
    /// For each node, one more than the id of its calculation and of its validation.
    by_node: Vec<[u32; 2]>,
    edges: Edges,
    /// What calculations changed beside their own field.
    side_effects: FxHashMap<TaskId, Vec<Source>>,
    due: [Vec<TaskId>; 2],
    /// The tasks that are running, the outermost first, each with what it has changed.
    running: Vec<(TaskId, Vec<Source>)>,
    have_run: Vec<TaskId>,
}

impl Graph {
    fn task(&self, id: TaskId) -> &Task {
        &self.tasks[id.0 as usize]
    }

    fn task_mut(&mut self, id: TaskId) -> &mut Task {
        &mut self.tasks[id.0 as usize]
    }

    pub(super) fn find(&self, node: FormId, duty: Duty) -> Option<TaskId> {
        self.by_node.get(node.index())?[duty as usize].checked_sub(1).map(TaskId)
    }

    /// The task for a container's script, which is made if need be and is then due.
    pub(super) fn enrol(&mut self, node: FormId, duty: Duty) -> TaskId {
        let id = self.find(node, duty).unwrap_or_else(|| {
            self.tasks.push(Task { node, duty, is_due: false, is_repeat: false, is_seen: false, runs: 0 });
            slot(&mut self.by_node, node)[duty as usize] = self.tasks.len() as u32;
            TaskId(self.tasks.len() as u32 - 1)
        });
        self.make_due(id);
        id
    }

    pub(super) fn subject(&self, id: TaskId) -> (FormId, Duty) {
        (self.task(id).node, self.task(id).duty)
    }

    pub(super) fn reads_of(&self, node: FormId, duty: Duty) -> Vec<Source> {
        self.find(node, duty).into_iter().flat_map(|id| self.edges.reads(id.0)).collect()
    }

    /// The size of the lists of what each task read.
    pub(super) fn bytes_of_reads(&self) -> usize {
        self.edges.count() * size_of::<Source>()
    }

    pub(super) fn is_due(&self, id: TaskId) -> bool {
        self.task(id).is_due
    }

    pub(super) fn runs(&self, id: TaskId) -> u16 {
        self.task(id).runs
    }

    pub(super) fn is_running(&self, id: TaskId) -> bool {
        self.running.iter().any(|(running, _)| *running == id)
    }

    fn make_due(&mut self, id: TaskId) {
        if !self.is_due(id) && !self.is_running(id) {
            self.task_mut(id).is_due = true;
            self.due[self.task(id).duty as usize].push(id);
        }
    }

    pub(super) fn make_all_due(&mut self) {
        (0..self.tasks.len() as u32).for_each(|id| self.make_due(TaskId(id)));
    }

    pub(super) fn readers(&self, source: Source) -> impl Iterator<Item = TaskId> {
        self.edges.readers(source).map(TaskId)
    }

    /// Makes due all that read what has changed, but for the scripts that are running, which changed it.
    pub(super) fn changed(&mut self, changes: &[Source], is_property: impl Fn(Source) -> bool) {
        let by_validation = self.running.last().is_some_and(|(id, _)| self.task(*id).duty == Duty::Validate);
        let by_calculation = self.running.iter().any(|(id, _)| self.task(*id).duty == Duty::Calculate);
        let mut readers = Vec::new();
        for &source in changes {
            // Validations mark each other's fields with colours and captions, which is no reason to run again.
            let is_marking = by_validation && is_property(source);
            readers.extend(self.readers(source).filter(|&id| !is_marking || self.task(id).duty == Duty::Calculate));
            // What an event or a person puts in a calculated field is calculated over.
            if let (Source::Value(node), false) = (source, by_calculation) {
                readers.extend(self.find(node, Duty::Calculate));
            }
        }
        readers.into_iter().for_each(|reader| self.make_due(reader));
        if let Some((id, changed)) = self.running.last_mut() {
            let own = Source::Value(self.tasks[id.0 as usize].node);
            changed.extend(changes.iter().filter(|&&source| source != own));
        }
    }

    pub(super) fn start(&mut self, id: TaskId) {
        if self.runs(id) == 0 {
            self.have_run.push(id);
        }
        let task = self.task_mut(id);
        (task.is_due, task.runs) = (false, task.runs.saturating_add(1));
        self.running.push((id, Vec::new()));
    }

    /// Ends the innermost running task, given what it read, sorted.
    pub(super) fn finish(&mut self, reads: Vec<Source>) {
        let Some((id, mut changed)) = self.running.pop() else { return };
        // A calculation that assigns to a field which it reads runs once more, and so a counter still ends.
        let feeds_itself =
            changed.iter().any(|source| matches!(source, Source::Value(_)) && reads.binary_search(source).is_ok());
        let task = self.task_mut(id);
        task.is_repeat = feeds_itself && !task.is_repeat && task.duty == Duty::Calculate;
        if task.is_repeat {
            self.make_due(id);
        }
        // Most calculations change their own data node too, and hardly any reads one.
        changed.retain(|&source| !matches!(source, Source::Data(_)) || self.edges.readers(source).next().is_some());
        if !changed.is_empty() {
            let known = self.side_effects.entry(id).or_default();
            known.extend(changed);
            known.sort_unstable();
            known.dedup();
        }
        self.edges.set_reads(id.0, &reads);
    }

    /// Sets a task aside until the graph has settled.
    pub(super) fn cut(&mut self, id: TaskId) {
        let task = self.task_mut(id);
        (task.is_due, task.runs) = (false, u16::MAX);
        self.have_run.push(id);
    }

    pub(super) fn settled(&mut self) {
        for id in std::mem::take(&mut self.have_run) {
            self.task_mut(id).runs = 0;
        }
    }

    /// The calculations that read what this one writes.
    fn dependents(&self, id: TaskId) -> impl Iterator<Item = TaskId> {
        let side_effects = self.side_effects.get(&id).into_iter().flatten().copied();
        let written = std::iter::once(Source::Value(self.task(id).node)).chain(side_effects);
        written
            .flat_map(|source| self.readers(source))
            .filter(move |&other| other != id && self.task(other).duty == Duty::Calculate)
    }

    /// The tasks that are due, and for calculations all that depend on them, each after those that it reads.
    pub(super) fn next_round(&mut self, duty: Duty) -> Vec<TaskId> {
        let mut due = std::mem::take(&mut self.due[duty as usize]);
        due.retain(|&id| self.is_due(id));
        due.sort_unstable();
        due.dedup();
        if duty == Duty::Validate {
            return due;
        }
        // Depth first along the dependents; the reverse of the order in which tasks are left is the order wanted.
        let mut order = Vec::with_capacity(due.len());
        let mut pending: Vec<_> = due.into_iter().map(|id| (id, false)).collect();
        while let Some((id, is_left)) = pending.pop() {
            if is_left {
                order.push(id);
            } else if !std::mem::replace(&mut self.task_mut(id).is_seen, true) {
                pending.push((id, true));
                pending.extend(self.dependents(id).filter(|&next| !self.task(next).is_seen).map(|next| (next, false)));
            }
        }
        order.reverse();
        order.iter().for_each(|&id| self.task_mut(id).is_seen = false);
        order
    }

    /// Puts back what a round did not get to.
    pub(super) fn postpone(&mut self, round: &[TaskId]) {
        for &id in round {
            self.due[self.task(id).duty as usize].push(id);
        }
    }

    /// The calculations that both depend on this one and feed it, in order. Empty if it is in no cycle.
    pub(super) fn cycle_through(&self, id: TaskId) -> Vec<TaskId> {
        let (mut feeders, mut pending) = (FxHashMap::<TaskId, Vec<TaskId>>::default(), vec![id]);
        while let Some(from) = pending.pop() {
            for to in self.dependents(from) {
                pending.extend((to != id && !feeders.contains_key(&to)).then_some(to));
                feeders.entry(to).or_default().push(from);
            }
        }
        let (mut members, mut pending) = (Vec::new(), vec![id]);
        while let Some(to) = pending.pop() {
            if let Some(from) = feeders.remove(&to) {
                members.push(to);
                pending.extend(from);
            }
        }
        members.sort_unstable();
        members
    }
}
