//! Makes the form's containers, as many of each as `occur` and the data call for.

use std::sync::Arc;

use super::{Merger, Scope};
use crate::data::{DataId, Role};
use crate::error::Result;
use crate::form::{FormId, is_child};
use crate::limits;
use crate::template::{Binding, Class, Element, Occur};

impl Merger<'_> {
    /// Makes the children of a container.
    pub(super) fn fill_container(&mut self, id: FormId, element: Element<'_>, scope: Scope) -> Result<()> {
        let relation = if element.class() == Class::SubformSet { element.attribute("relation") } else { "" };
        let chosen = if relation == "choice" { self.choose(element, scope) } else { None };
        let own = || element.children().filter(|child| is_child(element.class(), child.class()));
        let mut children = Vec::with_capacity(own().count());
        for child in own() {
            match child.class() {
                Class::Subform | Class::SubformSet => {
                    let is_wanted = relation != "choice" || chosen == Some(child.id);
                    limits::with_stack(|| self.repeat(id, child, scope, is_wanted, &mut children))?;
                }
                Class::PageArea => {
                    for _ in 0..self.pages_using(id, child) {
                        children.push(self.single(id, child, scope)?);
                    }
                }
                _ => children.push(self.single(id, child, scope)?),
            }
        }
        if relation == "unordered" {
            children = self.in_data_order(&children);
        }
        if !children.is_empty() {
            children.shrink_to_fit();
            *self.model.children_mut(id) = children;
        }
        Ok(())
    }

    fn single(&mut self, parent: FormId, element: Element<'_>, scope: Scope) -> Result<FormId> {
        let id = self.model.create_from(element, Some(parent));
        match element.class() {
            Class::Field | Class::ExclGroup => self.fillable(id, element, scope)?,
            Class::PageSet if self.model[parent].class != Class::PageSet => self.page_sets.push((id, scope)),
            Class::Area | Class::Variables | Class::PageSet | Class::PageArea => {
                limits::with_stack(|| self.fill_container(id, element, scope))?;
            }
            _ => {}
        }
        Ok(id)
    }

    fn fillable(&mut self, id: FormId, element: Element<'_>, scope: Scope) -> Result<()> {
        let data = self.find(element, scope, 0);
        data.inspect(|&data| self.bind(id, element, data, scope));
        if element.class() == Class::ExclGroup {
            // Members have data of their own only in the long form, or where the group itself has none.
            let own = data.filter(|&data| self.model.data[data].role == Role::Group).map(Scope::of);
            let members_scope = own.or(Some(scope).filter(|_| element.binding() == Binding::None));
            for child in element.children().filter(|child| child.class().is_container()) {
                let member = match members_scope {
                    Some(scope) => self.single(id, child, scope)?,
                    None => self.model.create_from(child, Some(id)),
                };
                self.model.children_mut(id).push(member);
            }
        }
        Ok(())
    }

    fn bind(&mut self, id: FormId, element: Element<'_>, data: DataId, scope: Scope) {
        self.taken += usize::from(!self.model.is_bound(data));
        self.model.bind(id, data);
        if element.binding() == Binding::Once
            && (!scope.is_direct || self.model.data[data].parent() != Some(scope.group))
        {
            self.strays.push(data);
        }
    }

    /// Makes a subform's manager and its instances: one for each match, and then up to the least number.
    fn repeat(
        &mut self,
        parent: FormId,
        element: Element<'_>,
        scope: Scope,
        is_wanted: bool,
        out: &mut Vec<FormId>,
    ) -> Result<()> {
        let manager = self.model.create(Class::InstanceManager, element.manager_name(), Some(element.id), Some(parent));
        out.push(manager);
        let occur = if is_wanted { element.occur() } else { Occur { min: 0, max: 0, initial: 0 } };
        let least = if self.is_empty { occur.initial } else { occur.min };
        let (mut count, mut has_groups, most) = (0, false, self.model.host().limits().rows);
        while count < occur.max {
            let data = self.find(element, scope, count);
            has_groups |= data.is_some();
            let is_optional = data.is_none() && count >= least;
            if is_optional && (has_groups || self.earliest_inside(element, scope, count == 0).is_none()) {
                break;
            }
            if count.max(least.saturating_sub(1)) >= most {
                return Err(limits::exceeded("rows", most, &format!("`{}` has too many instances", element.name())));
            }
            let taken = self.taken;
            out.push(self.instance(manager, element, data, scope)?);
            count += 1;
            // An instance that took no data would be made for ever.
            if is_optional && self.taken == taken {
                break;
            }
        }
        self.model[manager].value = count.into();
        Ok(())
    }

    pub(super) fn instance(
        &mut self,
        manager: FormId,
        element: Element<'_>,
        data: Option<DataId>,
        scope: Scope,
    ) -> Result<FormId> {
        self.model.check_size()?;
        let id = self.model.create_from(element, self.model[manager].parent);
        self.model[id].manager = Some(manager);
        data.inspect(|&data| self.bind(id, element, data, scope));
        self.fill_container(id, element, data.map_or_else(|| scope.inside_unmatched(element), Scope::of))?;
        Ok(id)
    }

    /// The member of a `choice` set whose data comes first. With no data, the first member.
    fn choose(&mut self, set: Element<'_>, scope: Scope) -> Option<crate::template::ElementId> {
        let members = || set.children().filter(|child| child.class().is_container());
        let matches = members().filter_map(|member| Some((self.earliest(member, scope, true)?, member.id)));
        matches
            .min()
            .map(|(_, member)| member)
            .or_else(|| members().next().filter(|_| self.is_empty).map(|member| member.id))
    }

    /// The members of an `unordered` set: those with data first, in the data's order.
    fn in_data_order(&self, children: &[FormId]) -> Vec<FormId> {
        let model = &*self.model;
        let mut runs: Vec<_> = children.chunk_by(|_, &next| model[next].manager.is_some()).collect();
        runs.sort_by_key(|run| run.get(1).and_then(|&first| model[first].data).map_or(usize::MAX, DataId::index));
        runs.concat()
    }

    /// How many pages of a static form use a master page that has fields. Any other has one instance.
    fn pages_using(&self, set: FormId, area: Element<'_>) -> usize {
        let package = &self.model.blueprint.package;
        let has_fields = || area.descendants().any(|element| element.class() == Class::Field);
        let Some(pdf) = package.pdf().filter(|_| package.is_static() && has_fields()) else { return 1 };
        let namesakes = self.model.element(set).into_iter().flat_map(|set| set.children_of(Class::PageArea));
        if namesakes.filter(|other| other.name_id() == area.name_id()).count() > 1 {
            return 1;
        }
        let set_name = Some(&**self.model.name(set)).filter(|name| !name.is_empty()).unwrap_or("#pageSet");
        let step = format!(".{set_name}[0].{}[", if area.name_id().is_some() { area.name() } else { "#pageArea" });
        let indexes =
            pdf.fields().iter().filter_map(|field| field.name.split_once(&step)?.1.split_once(']')?.0.parse().ok());
        // Designer skips some numbers, so the last can lie beyond the number of pages.
        indexes.max().map_or(1, |last: usize| last.saturating_add(1).min(2 * pdf.pages().len()).max(1))
    }

    /// Merges the master pages, and then completes everything below `top`.
    pub(super) fn finish(mut self, top: FormId, group: DataId) -> Result<()> {
        let blueprint = Arc::clone(&self.model.blueprint);
        while let Some((set, scope)) = self.page_sets.pop() {
            if let Some(element) = self.model[set].element {
                self.fill_container(set, blueprint.tree.get(element), scope)?;
            }
        }
        self.complete_all(top, group)
    }
}

impl Scope {
    /// The scope inside a subform that found no group.
    pub(super) fn inside_unmatched(self, subform: Element<'_>) -> Scope {
        Scope { is_direct: self.is_direct && subform.binding() == Binding::None, ..self }
    }
}
