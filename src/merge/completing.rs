//! Gives each container that found no data a node of its own, and each field its first value.

use std::sync::Arc;

use super::{Merger, Scope};
use crate::data::{DataId, Role};
use crate::error::{Result, ScriptError, ScriptResult};
use crate::form::{FormId, Item, Node, text_bytes};
use crate::limits;
use crate::report::Problem;
use crate::template::{Binding, Class, Element};

impl Merger<'_> {
    pub(super) fn complete_all(&mut self, top: FormId, group: DataId) -> Result<()> {
        // What was found further out moves into its container's group, unless a schema fixes its place.
        if self.model.data.description_of(self.model.record).is_none() {
            self.strays.retain(|&data| self.model.bound_to(data).nth(1).is_none());
            self.model.data.detach_all(&self.strays);
        }
        let blueprint = Arc::clone(&self.model.blueprint);
        let mut dynamic = Vec::new();
        self.complete(top, &blueprint.tree, Scope::of(group), &mut dynamic)?;
        while let Some((set, scope)) = self.page_sets.pop() {
            for child in self.model.children(set).to_vec() {
                self.complete(child, &blueprint.tree, scope, &mut dynamic)?;
            }
        }
        for (id, element, scope) in dynamic {
            if let Err(error) = self.take_properties_from_data(id, element, scope) {
                let message =
                    format!("a property of `{}` cannot be set from the data: {}", element.name(), error.message());
                self.model.note(Problem::document("", message));
            }
        }
        Ok(())
    }

    fn complete<'t>(
        &mut self,
        id: FormId,
        tree: &'t crate::template::TemplateTree,
        scope: Scope,
        dynamic: &mut Vec<(FormId, Element<'t>, Scope)>,
    ) -> Result<()> {
        let class = self.model[id].class;
        let Some(element) = self.model[id].element.filter(|_| class.is_container()).map(|element| tree.get(element))
        else {
            return Ok(());
        };
        if class == Class::PageSet {
            self.page_sets.push((id, scope));
            return Ok(());
        }
        let is_new = self.provide_data(id, element, scope)?;
        let inner =
            self.model[id].data.filter(|&data| class == Class::Subform || self.model.data[data].role == Role::Group);
        // No group can be made to fit a predicate. What is inside stays unbound, and is saved with the form's state.
        let inner = match inner {
            Some(own) => Scope::of(own),
            None if class == Class::Subform => scope.inside_unmatched(element),
            None => scope,
        };
        if element.has_child(Class::BindItems) || element.has_child(Class::SetProperty) {
            dynamic.push((id, element, if class == Class::Subform { inner } else { scope }));
        }
        for at in 0..self.model.children(id).len() {
            limits::with_stack(|| self.complete(self.model.children(id)[at], tree, inner, dynamic))?;
        }
        if class == Class::ExclGroup
            && self.model[id].data.is_none()
            && self.model.group_members(id).any(|member| self.model[member].data.is_some())
        {
            self.model.select(id, self.model.selected_member(id));
        } else if class.is_fillable() {
            self.model.start_value(id, is_new);
            self.model.admit_text(text_bytes(self.model.value(id)))?;
        }
        Ok(())
    }

    /// Says whether the container's data node is a new one.
    fn provide_data(&mut self, id: FormId, element: Element<'_>, scope: Scope) -> Result<bool> {
        let group = scope.group;
        if let Some(data) = self.model[id].data {
            if self.model.data[data].parent().is_none() {
                self.model.data.adopt(group, data);
            }
            self.fit_role(element, data);
            return Ok(false);
        }
        let role =
            if element.class() == Class::Subform || element.is_multi_select() { Role::Group } else { Role::Value };
        let add = |merger: &mut Self, parent| {
            Some((merger.model.data.add(parent, Arc::clone(merger.model.name(id)), role), true))
        };
        let provided = match element.binding() {
            _ if self.shares_its_groups_value(id, group) => None,
            Binding::None => None,
            Binding::Once if !scope.is_direct => None,
            Binding::Once if self.consumes || role == Role::Group => add(self, group),
            Binding::Once => {
                self.find(element, Scope::of(group), 0).map(|data| (data, false)).or_else(|| add(self, group))
            }
            Binding::Global => {
                self.find_global(element).map(|data| (data, false)).or_else(|| add(self, self.model.record))
            }
            Binding::DataRef(path) => self.make_referenced(element, path, scope, role)?,
        };
        let Some((data, is_new)) = provided else { return Ok(false) };
        self.model.bind(id, data);
        self.fit_role(element, data);
        Ok(is_new)
    }

    /// Whether this is a member of an exclusion group in the short form.
    fn shares_its_groups_value(&self, id: FormId, scope: DataId) -> bool {
        let model = &*self.model;
        let Some(group) = model[id].parent.filter(|&parent| model[parent].class == Class::ExclGroup) else {
            return false;
        };
        model[group].data.is_some_and(|data| data != scope)
    }

    /// An empty element is a group or a value according to what binds to it.
    fn fit_role(&mut self, element: Element<'_>, id: DataId) {
        let is_shared = self.model.bound_to(id).nth(1).is_some();
        let data = &mut self.model.data[id];
        match (element.class(), data.role) {
            (Class::Field, Role::Group) if !element.is_multi_select() => data.role = Role::Value,
            (Class::Subform, Role::Value) if data.datum == Default::default() && !is_shared => data.role = Role::Group,
            _ => {}
        }
    }

    /// `bindItems` and `setProperty`. Those that name a connection wait for a web service, which is never called.
    fn take_properties_from_data(&mut self, id: FormId, element: Element<'_>, scope: Scope) -> ScriptResult<()> {
        for child in element
            .children()
            .filter(|child| child.attribute("connection").is_empty() && !child.attribute("ref").is_empty())
        {
            match child.class() {
                Class::BindItems => self.bind_items(id, child, self.origin_for_items(id, scope))?,
                Class::SetProperty => self.set_property(id, child, scope)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn origin_for_items(&self, id: FormId, scope: Scope) -> Scope {
        self.model[id].data.filter(|&data| self.model.data[data].role == Role::Group).map_or(scope, Scope::of)
    }

    fn bind_items(&mut self, id: FormId, binding: Element<'_>, scope: Scope) -> Result<()> {
        self.model.check_size()?;
        let field = binding.parent().unwrap_or(binding);
        let rows = self.select(field, binding.attribute("ref"), scope);
        if !rows.is_empty() {
            self.model.remove_choices(id, None);
        }
        for row in rows {
            let mut text = |path: &str| {
                let found =
                    if path.is_empty() { Some(row) } else { self.select(field, path, Scope::of(row)).first().copied() };
                found.and_then(|data| self.model.data[data].datum.text()).unwrap_or_default()
            };
            let value = text(binding.attribute("valueRef"));
            let label = binding.written("labelRef").filter(|path| !path.is_empty()).map_or_else(|| value.clone(), text);
            self.model.admit_text(label.len() + value.len())?;
            self.model.add_choice(id, &label, &value);
        }
        Ok(())
    }

    fn set_property(&mut self, id: FormId, setting: Element<'_>, scope: Scope) -> ScriptResult<()> {
        let source = self.select(setting.parent().unwrap_or(setting), setting.attribute("ref"), scope).first().copied();
        let Some(text) = source.and_then(|data| self.model.data[data].datum.text()) else { return Ok(()) };
        let (target, value) = (setting.attribute("target"), Item::Value(crate::Value::Text(text)));
        let (path, last) =
            target.rsplit_once('.').map_or(("$".to_owned(), target), |(path, last)| (format!("$.{path}"), last));
        let holder = self.model.resolve(Node::Form(id), &path)?.first().and_then(Item::as_node);
        let missing = || ScriptError::runtime(format!("there is no `{target}`"));
        if self.model.set_member(holder.ok_or_else(missing)?, last, value.clone())? {
            return Ok(());
        }
        let content = self.model.resolve(Node::Form(id), &format!("$.{target}"))?.first().and_then(Item::as_node);
        self.model.set_member(content.ok_or_else(missing)?, "value", value).map(drop)
    }
}
