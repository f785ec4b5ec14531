//! Finds the data node for a container, by name or as a global.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Merger, Scope};
use crate::data::{DataId, DataTree, Datum, Role};
use crate::limits;
use crate::template::{Binding, Class, Element, NameId};

/// Past this many namesakes, it pays to remember how many are bound.
const FEW: usize = 8;

impl Merger<'_> {
    /// The data node for the `nth` instance of an element, if one exists. Nothing is bound yet.
    pub(super) fn find(&mut self, element: Element<'_>, scope: Scope, nth: usize) -> Option<DataId> {
        match element.binding() {
            Binding::None => None,
            Binding::Global => self.find_global(element).filter(|&data| nth == 0 && self.fits(element, data)),
            Binding::DataRef(path) => self.find_referenced(element, path, scope, nth),
            Binding::Once if !self.consumes => {
                let namesakes = self.model.data.named(scope.group, element.name());
                namesakes.get(nth).copied().filter(|&data| scope.is_direct && self.fits(element, data))
            }
            Binding::Once if self.takes_spare_data => self.find_by_name(element, scope),
            Binding::Once => None,
        }
    }

    /// A direct match, else a scope match in the groups above.
    fn find_by_name(&mut self, element: Element<'_>, scope: Scope) -> Option<DataId> {
        let (mut group, mut is_direct) = (scope.group, scope.is_direct);
        loop {
            let namesakes = self.model.data.named(group, element.name());
            if !namesakes.is_empty() {
                let reserved = if is_direct { 0 } else { self.claims_on(group, element.name_id()) };
                let found = self.first_free(element, &namesakes, reserved);
                if found.is_some() {
                    return found;
                }
            }
            // A new row takes a spare group of its own name, and never values from further out.
            if group == self.model.record || self.is_addition {
                return None;
            }
            (group, is_direct) = (self.model.data[group].parent().filter(|&above| above != DataTree::DATA)?, false);
        }
    }

    fn first_free(&mut self, element: Element<'_>, namesakes: &[DataId], reserved: usize) -> Option<DataId> {
        let (&first, &last) = namesakes.first().zip(namesakes.last())?;
        let mut start = 0;
        if self.is_addition && self.model.is_bound(last) {
            return None;
        } else if namesakes.len() > FEW {
            let consumed = self.consumed.entry(first).or_default();
            *consumed += namesakes.iter().skip(*consumed).take_while(|&&data| self.model.is_bound(data)).count();
            start = *consumed;
        }
        let mut free = namesakes
            .iter()
            .copied()
            .skip(start.max(reserved))
            .filter(|&data| !self.model.is_bound(data) && self.fits(element, data));
        let found = free.next()?;
        // An attribute matches only once the elements have failed.
        Some(if self.model.data[found].role == Role::Attribute { free.next().unwrap_or(found) } else { found })
    }

    fn fits(&self, element: Element<'_>, data: DataId) -> bool {
        let node = &self.model.data[data];
        match (element.class(), node.role) {
            (Class::Subform, role) => role == Role::Group || role == Role::Value && node.datum == Datum::Null,
            (Class::Field, Role::Group) => element.is_multi_select(),
            _ => true,
        }
    }

    /// How many nodes of a name in `group` belong to containers that match there directly, ahead of any scope match.
    fn claims_on(&mut self, group: DataId, name: NameId) -> usize {
        let blueprint = Arc::clone(&self.model.blueprint);
        let Some(owner) = self.model.bound_to(group).find_map(|owner| self.model[owner].element) else { return 0 };
        *self.claims.entry((owner, name)).or_insert_with(|| direct_claims(blueprint.tree.get(owner), name))
    }

    pub(super) fn find_global(&mut self, element: Element<'_>) -> Option<DataId> {
        let in_record = self.model.data.named(self.model.record, element.name());
        in_record.iter().copied().find(|&data| self.fits(element, data)).or_else(|| {
            let data = &self.model.data;
            let anywhere = self.anywhere.get_or_insert_with(|| {
                let mut first = FxHashMap::default();
                for value in data.descendants(DataTree::DATA).into_iter().filter(|&id| data[id].role == Role::Value) {
                    first.entry(Arc::clone(data[value].name())).or_insert(value);
                }
                first
            });
            let is_global = |id| self.model.element(id).is_some_and(|other| other.binding() == Binding::Global);
            anywhere.get(element.name()).copied().filter(|&data| self.model.bound_to(data).next().is_none_or(is_global))
        })
    }

    /// The first data node that an element, or something in it, would bind to. With `shared`, a plain reference counts.
    pub(super) fn earliest(&mut self, element: Element<'_>, scope: Scope, shared: bool) -> Option<DataId> {
        let own = match element.binding() {
            Binding::Once if self.consumes || shared => self.find(element, scope, 0),
            Binding::DataRef(_) => {
                self.find(element, scope, 0).filter(|&data| !self.model.is_bound(data) || shared && data != scope.group)
            }
            _ => None,
        };
        own.or_else(|| if element.class().is_fillable() { None } else { self.earliest_inside(element, scope, shared) })
    }

    /// A subform with no group of its own still repeats while something in it finds data.
    pub(super) fn earliest_inside(&mut self, subform: Element<'_>, scope: Scope, shared: bool) -> Option<DataId> {
        if self.is_empty || matches!(subform.binding(), Binding::DataRef(_)) {
            return None;
        }
        let scope = scope.inside_unmatched(subform);
        let mut inside =
            subform.children().filter(|child| child.class().is_container() && child.class() != Class::PageSet);
        inside.find_map(|child| limits::with_stack(|| self.earliest(child, scope, shared)))
    }
}

fn direct_claims(owner: Element<'_>, name: NameId) -> usize {
    let claims = |child: Element<'_>| {
        let each = match child.binding() {
            Binding::Once => usize::from(child.name_id() == name),
            Binding::None if !child.class().is_fillable() => limits::with_stack(|| direct_claims(child, name)),
            _ => 0,
        };
        each.saturating_mul(child.occur().max)
    };
    owner.children().filter(|child| child.class().is_container()).map(claims).fold(0, usize::saturating_add)
}
