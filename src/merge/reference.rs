//! Follows the SOM path of a `dataRef` through the data, and makes what is missing.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Merger, Scope};
use crate::data::{DataId, DataTree, Role};
use crate::error::{Result, ScriptError, ScriptResult};
use crate::form::Node;
use crate::report::Problem;
use crate::som::{self, Axis, Index, Step};
use crate::template::{Class, Element};

/// The name of the data node that a path ends at.
pub(crate) fn last_name(path: &str) -> Option<String> {
    som::parse(path).ok()?.last().map(|step| local(&step.name).to_owned())
}

/// Data nodes go by their names without a prefix.
fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name).trim_start_matches('!')
}

fn is_set(step: &Step<'_>) -> bool {
    matches!(step.index, Index::All | Index::Where(..))
}

impl Merger<'_> {
    /// Where a path starts, and the steps that remain. A relative path has no start in a group that is yet to be made.
    fn origin<'s, 'a>(&mut self, steps: &'s [Step<'a>], scope: Scope) -> Option<(DataId, &'s [Step<'a>])> {
        let names: Vec<_> = steps.iter().take(3).map(|step| &*step.name).collect();
        Some(match names[..] {
            ["$record", ..] => (self.model.record, &steps[1..]),
            ["$data", ..] => (DataTree::DATA, &steps[1..]),
            ["!" | "$datasets", ..] => (DataTree::DATASETS, &steps[1..]),
            ["xfa" | "$xfa", "record", ..] => (self.model.record, &steps[2..]),
            ["xfa" | "$xfa", "data", ..] => (DataTree::DATA, &steps[2..]),
            ["xfa" | "$xfa", "datasets", ..] => (DataTree::DATASETS, &steps[2..]),
            [first, ..] if first.starts_with('!') => (DataTree::DATASETS, steps),
            ["$", ..] if scope.is_direct => (scope.group, &steps[1..]),
            [first, ..] if scope.is_direct => (self.holder_of(local(first), scope.group), steps),
            _ => return None,
        })
    }

    /// A bare name is looked for upwards too, unless the data description has it here.
    fn holder_of(&mut self, name: &str, group: DataId) -> DataId {
        let data = &mut self.model.data;
        let is_described = |data: &DataTree, group| {
            data.description_of(group).and_then(|own| data.described_child(own, name)).is_some()
        };
        if !data.named(group, name).is_empty() || is_described(data, group) {
            return group;
        }
        let above: Vec<_> = data.ancestors(group).take_while(|&above| above != DataTree::DATASETS).collect();
        above
            .into_iter()
            .find(|&above| !data.named(above, name).is_empty() || is_described(data, above))
            .unwrap_or(group)
    }

    fn step_from(&mut self, parent: DataId, step: &Step<'_>, found: &mut Vec<DataId>) -> ScriptResult<()> {
        let (node, name) = (Node::Data(parent), local(&step.name));
        let nodes = match step.axis {
            Axis::Child => self.model.named(node, name, None),
            Axis::Class => self.model.of_class(node, name, 0),
            Axis::Descendant => self.model.descendant_named(node, name),
            Axis::AllChildren => crate::form::Nodes::Any(self.model.children_of(node)),
        };
        let as_data = |node| if let Node::Data(id) = node { Some(id) } else { None };
        match step.index {
            _ if nodes.is_empty() && name == "parent" => found.extend(self.model.data[parent].parent()),
            Index::Where(language, condition) => {
                for node in nodes.iter() {
                    found.extend(self.model.holds(language, condition, node)?.then_some(node).and_then(as_data));
                }
            }
            Index::All => found.extend(nodes.iter().filter_map(as_data)),
            Index::Inferred if step.axis == Axis::AllChildren => found.extend(nodes.iter().filter_map(as_data)),
            Index::At(position) => found.extend(nodes.get(position).and_then(as_data)),
            Index::Inferred | Index::Relative(_) => found.extend(nodes.get(0).and_then(as_data)),
        }
        Ok(())
    }

    fn walk(&mut self, from: DataId, steps: &[Step<'_>]) -> ScriptResult<Vec<DataId>> {
        steps.iter().try_fold(vec![from], |parents, step| {
            let mut found = Vec::new();
            // A path that goes up from many nodes and down again would multiply them at every turn.
            let mut seen = FxHashSet::default();
            let is_single = parents.len() == 1;
            let mut distinct = parents.into_iter().filter(|&parent| is_single || seen.insert(parent));
            distinct.try_for_each(|parent| self.step_from(parent, step, &mut found))?;
            Ok(found)
        })
    }

    /// The data nodes that a path of `element` selects. A fault in the path is reported, and selects nothing.
    pub(super) fn select(&mut self, element: Element<'_>, path: &str, scope: Scope) -> Vec<DataId> {
        let selected = som::parse(path).and_then(|steps| match self.origin(&steps, scope) {
            Some((from, steps)) => self.walk(from, steps),
            None => Ok(Vec::new()),
        });
        selected.unwrap_or_else(|error| self.report(element, path, &error))
    }

    fn report<T: Default>(&mut self, element: Element<'_>, path: &str, error: &ScriptError) -> T {
        let place = error.position().map(|at| format!(" at column {} of its predicate", at.column)).unwrap_or_default();
        let message = format!("the binding `{path}` of `{}` fails{place}: {}", element.name(), error.message());
        self.model.note(Problem::document("", message));
        T::default()
    }

    /// The steps of a binding. A subform that repeats takes each of its namesakes, even with no `[*]` written.
    fn steps_of<'a>(&mut self, element: Element<'_>, path: &'a str) -> Vec<Step<'a>> {
        let mut steps = som::parse(path).unwrap_or_else(|error| self.report(element, path, &error));
        if element.class() == Class::Subform && element.occur().max > 1 && !steps.iter().any(is_set) {
            let plain = steps.last_mut().filter(|last| last.index == Index::Inferred && !last.name.starts_with('$'));
            plain.into_iter().for_each(|last| last.index = Index::All);
        }
        steps
    }

    pub(super) fn find_referenced(
        &mut self,
        element: Element<'_>,
        path: &str,
        scope: Scope,
        nth: usize,
    ) -> Option<DataId> {
        let steps = self.steps_of(element, path);
        let (from, steps) = self.origin(&steps, scope)?;
        let walk =
            |merger: &mut Self| merger.walk(from, steps).unwrap_or_else(|error| merger.report(element, path, &error));
        let takes_turns = steps.iter().any(|step| step.index == Index::All)
            || element.class() == Class::Subform && steps.iter().any(is_set);
        if !takes_turns {
            return walk(self).first().copied().filter(|&data| nth == 0 && self.may_hold(element, data));
        }
        if !self.takes_spare_data {
            return None;
        }
        let (all, start) =
            self.selections.get(&(element.id, from)).cloned().unwrap_or_else(|| (Rc::from(walk(self)), 0));
        if !self.consumes {
            return all.get(nth).copied();
        }
        // Two tables may list the same rows: a row is taken only for the tables that have it already.
        let is_taken = |data: DataId| {
            let is_rival = |other| element.class() != Class::Subform || !self.is_other_table(other, element);
            self.model.bound_to(data).any(is_rival)
        };
        let start =
            start + all[start..].iter().take_while(|&&data| is_taken(data) || !self.may_hold(element, data)).count();
        let found = all.get(start).copied();
        self.selections.insert((element.id, from), (all, start));
        found
    }

    /// Whether `other` is an instance of another subform that, like this one, takes any number of rows.
    fn is_other_table(&self, other: crate::form::FormId, element: Element<'_>) -> bool {
        let is_table = |subform: Element<'_>| subform.occur().max == usize::MAX;
        is_table(element) && self.model.element(other).is_some_and(|other| other.id != element.id && is_table(other))
    }

    /// A field cannot take its value from a group that holds other elements.
    fn may_hold(&self, element: Element<'_>, id: DataId) -> bool {
        let data = &self.model.data;
        element.class() != Class::Field
            || element.is_multi_select()
            || data[id].role != Role::Group
            || data.children(id).all(|child| data[child].role == Role::Attribute)
    }

    /// The node that a binding names, made along with its ancestors where they are missing. Says whether it is new.
    pub(super) fn make_referenced(
        &mut self,
        element: Element<'_>,
        path: &str,
        scope: Scope,
        role: Role,
    ) -> Result<Option<(DataId, bool)>> {
        let steps = self.steps_of(element, path);
        let Some((mut node, steps)) = self.origin(&steps, scope) else { return Ok(None) };
        let last_set = steps.iter().rposition(|step| step.index == Index::All);
        let mut is_new = false;
        for (at, step) in steps.iter().enumerate() {
            let rest = &steps[at + 1..];
            let existing = match step.index {
                Index::All if Some(at) == last_set => self.row_lacking(node, step, rest),
                _ => self.walk(node, std::slice::from_ref(step)).unwrap_or_default().first().copied(),
            };
            is_new = existing.is_none();
            node = match existing {
                Some(existing) => existing,
                None if step.axis != Axis::Child || matches!(step.index, Index::Where(..)) => return Ok(None),
                None => self.add_step(node, step, if rest.is_empty() { role } else { Role::Group })?,
            };
        }
        Ok(self.may_hold(element, node).then_some((node, is_new)))
    }

    /// For `a[*].b`, the last `a` if it has no `b` yet, so that the fields of one row share it.
    fn row_lacking(&mut self, parent: DataId, step: &Step<'_>, rest: &[Step<'_>]) -> Option<DataId> {
        let last = self.model.data.named(parent, local(&step.name)).last().copied()?;
        (!rest.is_empty() && self.walk(last, rest).is_ok_and(|found| found.is_empty())).then_some(last)
    }

    fn add_step(&mut self, parent: DataId, step: &Step<'_>, role: Role) -> Result<DataId> {
        let name = Arc::<str>::from(local(&step.name));
        let before = match step.index {
            Index::At(position) => position.saturating_sub(self.model.data.named(parent, &name).len()),
            _ => 0,
        };
        self.model.check_room(before)?;
        self.model.check_depth(self.model.data.ancestors(parent).count())?;
        self.model.admit_text(name.len())?;
        (0..before).for_each(|_| _ = self.model.data.add(parent, Arc::clone(&name), role));
        Ok(self.model.data.add(parent, name, role))
    }
}
