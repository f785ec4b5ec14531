//! Instance managers: adding, removing and moving the rows of a repeating subform.

use std::ops::Range;

use super::{FormId, Mark, Model, Source};
use crate::data::DataId;
use crate::error::{ScriptError, ScriptResult};
use crate::limits;
use crate::template::{Class, Occur};

impl Model {
    pub(crate) fn count(&self, manager: FormId) -> usize {
        self[manager].value.as_number().map_or(0, |count| count as usize)
    }

    pub(crate) fn occur(&self, manager: FormId) -> Occur {
        let view = self.view(manager).written_child(Class::Occur);
        view.map_or(Occur::ONCE, |occur| Occur::read(|name| occur.written(name)))
    }

    /// The manager's parent, and where the instances stand among its children.
    fn run_of(&self, manager: FormId) -> (FormId, Range<usize>) {
        let parent = self[manager].parent.unwrap_or(FormId::FORM);
        let siblings = self.children(parent);
        let start = siblings.iter().position(|&child| child == manager).map_or(siblings.len(), |at| at + 1);
        (parent, start..siblings.len().min(start + self.count(manager)))
    }

    pub(crate) fn instances(&self, manager: FormId) -> &[FormId] {
        let (parent, run) = self.run_of(manager);
        &self.children(parent)[run]
    }

    pub(crate) fn instance_index(&self, id: FormId) -> usize {
        let instances = self[id].manager.map_or(&[][..], |manager| self.instances(manager));
        let guess = instances.first().map_or(0, |&first| self.index_of(id).saturating_sub(self.index_of(first)));
        if instances.get(guess) == Some(&id) {
            guess
        } else {
            instances.iter().position(|&other| other == id).unwrap_or(0)
        }
    }

    /// Notes that the running calculation depends on which instances there are.
    pub(crate) fn read_instances(&mut self, manager: FormId) {
        if let Some((parent, element)) = self[manager].parent.zip(self.element(manager)) {
            self.journal.read(Source::Members(parent, element.name_id()));
        }
    }

    fn check_count(&self, manager: FormId, count: usize) -> ScriptResult<()> {
        let (Occur { min, max, .. }, now) = (self.occur(manager), self.count(manager));
        let (name, most) = (self.element(manager).map_or("", |subform| subform.name()), self.host.limits().rows);
        if self[manager].is(Mark::Removed) {
            Err(ScriptError::runtime(format!("`{name}` is no longer in the form")))
        } else if count > now && count > max {
            Err(ScriptError::runtime(format!("`{name}` may have at most {max} instances")))
        } else if count < now && count < min {
            Err(ScriptError::runtime(format!("`{name}` must have at least {min} instances")))
        } else if count > most {
            Err(limits::exceeded("rows", most, &format!("`{name}` has too many instances")).into())
        } else {
            Ok(())
        }
    }

    fn check_position(&self, position: usize, positions: usize) -> ScriptResult<()> {
        if position >= positions {
            return Err(ScriptError::runtime(format!("the instance index {position} is out of bounds")));
        }
        Ok(())
    }

    /// Adds an instance at `position`. With `merges`, it takes data that nothing is bound to yet.
    pub(crate) fn insert_instance(&mut self, manager: FormId, position: usize, merges: bool) -> ScriptResult<FormId> {
        let count = self.count(manager);
        self.check_count(manager, count + 1)?;
        self.check_position(position, count + 1)?;
        self.host.check_time()?;
        let instance = self.merge_instance(manager, merges)?;
        let (parent, run) = self.run_of(manager);
        self.children_mut(parent).insert(run.end, instance);
        self[manager].value = (count + 1).into();
        self.child_appended(parent, instance, self.children(parent)[run.end - 1]);
        self.journal.born.push(instance);
        if position < count {
            self.move_instance(manager, count, position)?;
        }
        Ok(instance)
    }

    pub(crate) fn remove_instance(&mut self, manager: FormId, position: usize) -> ScriptResult<()> {
        self.check_position(position, self.count(manager))?;
        self.check_count(manager, self.count(manager) - 1)?;
        self.remove_instances(manager, position..position + 1);
        Ok(())
    }

    pub(crate) fn set_instances(&mut self, manager: FormId, count: usize) -> ScriptResult<()> {
        self.check_count(manager, count)?;
        while self.count(manager) < count {
            self.insert_instance(manager, self.count(manager), true)?;
        }
        self.remove_instances(manager, count..self.count(manager));
        Ok(())
    }

    /// Removes instances, and the data that only they were bound to.
    pub(crate) fn remove_instances(&mut self, manager: FormId, positions: Range<usize>) {
        let (parent, run) = self.run_of(manager);
        let within = |position: usize| run.end.min(run.start + position);
        let removed: Vec<_> = self.children_mut(parent).drain(within(positions.start)..within(positions.end)).collect();
        let Some(&first) = removed.first() else { return };
        self[manager].value = (run.len() - removed.len()).into();
        let mut data: Vec<_> = removed.iter().flat_map(|&instance| self.own_data(instance)).collect();
        self.discard(&removed);
        data.retain(|&data| self.data.descendants(data).into_iter().all(|below| !self.is_bound(below)));
        self.data.detach_all(&data);
        self.children_changed(parent, first);
        self.note_shifted(manager, positions.start..usize::MAX);
    }

    /// Marks subtrees as removed, and unbinds them.
    pub(crate) fn discard(&mut self, tops: &[FormId]) {
        let gone: Vec<_> = tops.iter().flat_map(|&top| self.descendants(top)).collect();
        gone.iter().for_each(|&id| self[id].mark(Mark::Removed, true));
        self.unbind_removed(&gone);
    }

    pub(crate) fn move_instance(&mut self, manager: FormId, from: usize, to: usize) -> ScriptResult<()> {
        let (parent, run) = self.run_of(manager);
        self.check_position(from.max(to), run.len())?;
        let span = from.min(to)..from.max(to) + 1;
        let moved = &mut self.children_mut(parent)[run][span.clone()];
        if from < to {
            moved.rotate_left(1)
        } else {
            moved.rotate_right(1)
        }
        // The data follows, so that the rows open in the same order next time.
        let rows = self.instances(manager);
        let (instance, neighbour) = (rows[to], rows[if from < to { to - 1 } else { span.end.min(to + 2) - 1 }]);
        for (own, other) in self.own_data(instance).into_iter().zip(self.own_data(neighbour)) {
            if self.data[own].name() == self.data[other].name() && self.data[own].parent() == self.data[other].parent()
            {
                self.data.move_before(own, other);
                if from < to {
                    self.data.move_before(other, own);
                }
            }
        }
        self.children_changed(parent, instance);
        self.note_shifted(manager, span);
        Ok(())
    }

    /// The topmost data nodes that an instance is bound to: its group, or for a flat row its values.
    fn own_data(&self, instance: FormId) -> Vec<DataId> {
        let (mut found, mut pending) = (Vec::new(), vec![instance]);
        while let Some(next) = pending.pop() {
            match self[next].data {
                Some(data) => found.push(data),
                None => pending.extend(self.children(next).iter().rev()),
            }
        }
        found
    }

    fn note_shifted(&mut self, manager: FormId, positions: Range<usize>) {
        let listens = |event: crate::template::Element<'_>| event.written("activity") == Some("indexChange");
        if self.element(manager).is_some_and(|subform| subform.descendants().any(listens)) {
            let shifted: Vec<_> =
                self.instances(manager).iter().take(positions.end).skip(positions.start).copied().collect();
            self.journal.shifted.extend(shifted);
        }
    }
}
