//! The content of the `form` packet: a skeleton of the form tree, with what the data cannot hold.
//!
//! As in Acrobat's own, a node is known by its class, its name and its place among its namesakes.

use rustc_hash::FxHashSet;

use crate::form::{FormId, Mark, Model, View};
use crate::limits::with_stack;
use crate::template::Class;
use crate::xml;

/// Empty when the data and the template are enough to make the form again.
pub(super) fn saved_state(model: &Model) -> String {
    Writer { model }.container(model.root()).unwrap_or_default()
}

struct Writer<'m> {
    model: &'m Model,
}

impl Writer<'_> {
    /// The container's element, if it or anything in it has state.
    fn container(&self, id: FormId) -> Option<String> {
        let model = self.model;
        let mut content = if model[id].class.is_fillable() { self.value(id) } else { String::new() };
        with_stack(|| self.children(id, &mut content));
        let is_changed = model[id].is(Mark::Changed);
        if is_changed {
            self.properties(id, &mut content);
        }
        let attributes = self.attributes(id);
        (!content.is_empty() || !attributes.is_empty()).then(|| element(model.view(id), &attributes, &content))
    }

    fn children(&self, id: FormId, out: &mut String) {
        let model = self.model;
        let is_saved = |child: &FormId| model[*child].class != Class::Variables && model[*child].element.is_some();
        let mut children: Vec<FormId> = model.children(id).iter().copied().filter(is_saved).collect();
        // Acrobat writes the master pages last.
        children.sort_by_key(|&child| model[child].class == Class::PageSet);
        let mut states: Vec<Option<String>> = children.iter().map(|&child| self.container(child)).collect();
        let mut wanted = FxHashSet::default();
        let key = |child: FormId| {
            let instance = model.element(child).filter(|_| model[child].class == Class::InstanceManager);
            instance.map_or((model[child].class, model[child].name), |subform| (subform.class(), subform.name_id()))
        };
        for (&child, state) in children.iter().zip(&states) {
            if state.is_some() || model[child].class == Class::InstanceManager && self.has_own_count(child) {
                wanted.insert(key(child));
            }
        }
        for (&child, state) in children.iter().zip(&mut states).filter(|(child, _)| wanted.contains(&key(**child))) {
            out.push_str(&state.take().unwrap_or_else(|| element(model.view(child), &[], "")));
        }
    }

    /// Whether the number of instances could be other than the template's one.
    fn has_own_count(&self, manager: FormId) -> bool {
        self.model.occur(manager).varies()
    }

    /// The `value` of a field that has no data node, or whose calculation a person overrode.
    fn value(&self, id: FormId) -> String {
        let model = self.model;
        let is_bound = model[id].data.is_some() || model.group_of(id).is_some_and(|group| model[group].data.is_some());
        let has_own_value = !is_bound && model[id].class == Class::Field && *model.value(id) != model.default_of(id);
        // Acrobat marks all that a person enters, and the mark stops a calculation.
        let is_calculated = || model.element(id).is_some_and(|field| field.script_of(Class::Calculate).is_some());
        let is_override =
            model[id].is(Mark::Overridden) || has_own_value && model[id].is(Mark::Given) && !is_calculated();
        let mark = if is_override { " override=\"1\"" } else { "" };
        if !has_own_value {
            return if is_override { format!("<value{mark}/>") } else { String::new() };
        }
        let class = model.value_type(id).class();
        let (tag, kind) = (class.tag(), if class == Class::ExData { " contentType=\"text/plain\"" } else { "" });
        let mut text = String::new();
        xml::push_text(&mut text, &model.reported_value(id).to_text());
        format!("<value{mark}><{tag}{kind}>{text}</{tag}></value>")
    }

    /// The properties that scripts changed, after the namesakes that give them their place.
    fn properties(&self, id: FormId, out: &mut String) {
        let model = self.model;
        let is_saved = |property: &FormId| match model[*property].class {
            Class::Event | Class::Script => false,
            Class::Value => !model[id].class.is_fillable(),
            _ => true,
        };
        let properties: Vec<FormId> =
            model[id].properties().unwrap_or_default().iter().copied().filter(is_saved).collect();
        let is_changed = |property: &FormId| model[*property].is(Mark::Changed);
        for (position, &property) in properties.iter().enumerate() {
            let (view, class) = (model.view(property), model[property].class);
            let is_changed_namesake = |other: &FormId| model[*other].class == class && is_changed(other);
            if class == Class::Items && properties.iter().any(is_changed_namesake) {
                out.push_str(&items(view));
            } else if is_changed(&property) {
                let (mut content, mut attributes) = (String::new(), self.attributes(property));
                if model[property].is(Mark::Rewritten) {
                    xml::push_text(&mut content, view.text());
                    if class == Class::ExData {
                        attributes.retain(|(name, _)| *name != "contentType");
                        attributes.push(("contentType", "text/plain"));
                    }
                }
                with_stack(|| self.properties(property, &mut content));
                out.push_str(&element(view, &attributes, &content));
            } else if !class.holds_text() && properties[position..].iter().any(is_changed_namesake) {
                out.push_str(&element(view, &[], ""));
            }
        }
    }

    /// The attributes that scripts left other than the template has them.
    fn attributes(&self, id: FormId) -> Vec<(&str, &str)> {
        let element = self.model.element(id).filter(|_| self.model[id].class != Class::InstanceManager);
        let set = self.model[id].attributes().iter().map(|(name, text)| (&**name, &**text));
        let is_attribute = |name: &str| {
            crate::data::is_xml_name(name) && name != "name" && !name.contains(':') && !name.starts_with("xmlns")
        };
        set.filter(|&(name, text)| is_attribute(name) && element.is_none_or(|element| element.attribute(name) != text))
            .collect()
    }
}

/// A list of items is written whole, since it replaces the template's.
fn items(list: View) -> String {
    let attributes: Vec<_> =
        ["save", "presence"].into_iter().filter_map(|name| Some((name, list.written(name)?))).collect();
    let item = |item: View| {
        let mut text = String::new();
        xml::push_text(&mut text, item.text());
        element(item, &[], &text)
    };
    element(list, &attributes, &list.children().map(item).collect::<String>())
}

fn element(node: View, attributes: &[(&str, &str)], content: &str) -> String {
    let (tag, name) = (node.class.tag(), Some(("name", node.name())).filter(|(_, name)| !name.is_empty()));
    let mut out = format!("<{tag}");
    for (name, value) in name.iter().chain(attributes) {
        out.extend([" ", name, "=\""]);
        xml::push_attribute(&mut out, value);
        out.push('"');
    }
    if content.is_empty() { out + "/>" } else { [&out, ">", content, "</", tag, ">"].concat() }
}
