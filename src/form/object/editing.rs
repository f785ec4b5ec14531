//! The methods of every node: finding others, and making and copying nodes.

use std::sync::Arc;

use super::{Arguments, Method};
use crate::data::{DataId, Role};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{FormId, Item, List, Mark, Model, Node, Source};
use crate::limits;
use crate::som::{self, Index};
use crate::template::Class;

pub(super) const METHODS: &[Method<Node>] = &[
    ("resolveNode", 1, |model, node, given| Ok(resolve(model, node, given)?.into_iter().next().unwrap_or(Item::NULL))),
    ("resolveNodes", 1, |model, node, given| {
        Ok(Item::list(resolve(model, node, given)?.iter().filter_map(Item::as_node)))
    }),
    ("getAttribute", 1, |model, node, given| {
        let name = given.text(0);
        Ok(match node {
            Node::Form(id) if name != "name" => Item::of(model.view(id).attribute(&name)),
            Node::Data(id) if name != "name" => {
                let visible = model.data.scan(id, &name).find(|&child| model.data[child].role == Role::Attribute);
                let text = visible
                    .and_then(|child| model.data[child].datum.text())
                    .or_else(|| model.data.hidden_attribute(id, &name));
                Item::of(text.as_deref().unwrap_or_default())
            }
            _ => Item::of(&*model.name_of(node)),
        })
    }),
    ("setAttribute", 2, |model, node, given| {
        let (value, name) = (given.value(0).cloned().unwrap_or_default(), given.text(1));
        match node {
            Node::Form(id) => drop(model.set_form_property(id, &name, &value)?),
            Node::Data(id) if !model.set_data_property(id, &name, &value)? => {
                let known = model.data.scan(id, &name).find(|&child| model.data[child].role == Role::Attribute);
                let attribute = known.unwrap_or_else(|| model.data.add(id, name.into(), Role::Attribute));
                model.set_default_value(Node::Data(attribute), value)?;
            }
            _ => {}
        }
        Ok(Item::Void)
    }),
    ("getElement", 1, |model, node, given| {
        let nth = given.index(1)?;
        Ok(model.of_class(node, &given.text(0), nth.saturating_add(1)).get(nth).into())
    }),
    ("setElement", 1, |model, node, given| match node {
        Node::Form(id) => model.set_element(id, given.form_node(0)?).map(|()| Item::Void),
        _ => model.lacks("`setElement` on data"),
    }),
    ("isPropertySpecified", 1, |model, node, given| {
        let Node::Form(id) = node else { return Ok(Item::of(false)) };
        let (view, name, nth) = (model.view(id), given.text(0), given.index(2)?);
        let child = Class::from_tag(&name).and_then(|class| view.children_of(class).nth(nth));
        Ok(Item::of(child.is_some() || view.written(&name).is_some() || name == "name" && !view.name().is_empty()))
    }),
    ("createNode", 1, |model, _, given| create(model, given).map(Item::Node)),
    ("clone", 0, |model, node, given| match node {
        Node::Data(id) => Ok(Item::Node(Node::Data(model.data.duplicate(id, given.flag(0, true))))),
        Node::Form(id) => Ok(model.copy(id, None, given.flag(0, true))?.into()),
        _ => Err(ScriptError::runtime(format!("{} cannot be cloned", model.describe(node)))),
    }),
    ("assignNode", 1, assign),
    ("loadXML", 1, |model, node, given| {
        model.load_xml(node, &given.text(0), given.flag(1, true), given.flag(2, false)).map(|()| Item::Void)
    }),
    ("saveXML", 0, |model, node, given| model.save_xml(node, given.text(0) == "pretty").map(Item::of)),
    ("saveFilteredXML", 0, |model, _, _| model.lacks("`saveFilteredXML`")),
    ("applyXSL", 0, |model, _, _| model.lacks("`applyXSL`")),
    ("clearErrorList", 0, |_, _, _| Ok(Item::Void)),
    ("isCompatibleNS", 1, |model, node, given| {
        let own = model.tree_property(node, "ns");
        let family =
            |uri: &str| uri.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | '/')).to_owned();
        Ok(Item::of(matches!(own, Some(Item::Value(own)) if family(&own.to_text()) == family(&given.text(0)))))
    }),
];

fn resolve(model: &mut Model, node: Node, given: Arguments<'_>) -> ScriptResult<Vec<Item>> {
    let context = if node == Node::Xfa { model.context } else { node };
    let found = model.resolve(context, &given.text(0))?;
    if found.is_empty() && node == Node::Xfa { model.resolve(node, &given.text(0)) } else { Ok(found) }
}

fn create(model: &mut Model, given: Arguments<'_>) -> ScriptResult<Node> {
    let (tag, name) = (given.text(0), given.text(1));
    let role = match (&*tag, Class::from_tag(&tag)) {
        ("dataGroup", _) => Role::Group,
        ("dataValue", _) => Role::Value,
        (_, Some(class)) => {
            let name = model.intern(&name);
            return Ok(Node::Form(model.create(class, name, None, None)));
        }
        _ => return Err(given.mismatch(0, "the name of a class")),
    };
    let (prefix, local) = name.split_once(':').unwrap_or(("", &name));
    let id = model.data.create(local.into(), role);
    // What a script makes on purpose is saved even when empty.
    model.data[id].created = false;
    if !given.text(2).is_empty() {
        model.data.set_namespace(id, prefix, &given.text(2));
    }
    Ok(Node::Data(id))
}

/// `assignNode(path, value, mode)`. The modes: 0 create or replace, 1 must be new, 2 only if new, 3 always add.
fn assign(model: &mut Model, node: Node, given: Arguments<'_>) -> ScriptResult<Item> {
    let (path, mode) = (given.text(0), given.index(2)?);
    let steps = som::parse(&path)?;
    model.check_depth(steps.len())?;
    let mut found = None;
    for known in (0..=steps.len() - usize::from(mode == 3 && !steps.is_empty())).rev() {
        let reached =
            if known == 0 { Some(node) } else { model.follow(node, &steps[..known])?.first().and_then(Item::as_node) };
        if let Some(reached) = reached {
            found = Some((reached, &steps[known..]));
            break;
        }
    }
    let (mut target, missing) = found.unwrap_or((node, &[]));
    match (missing.is_empty(), mode) {
        (true, 1) => return Err(ScriptError::runtime(format!("`{path}` exists already"))),
        (true, 2) => return Ok(Item::Node(target)),
        _ => {}
    }
    for (at, step) in missing.iter().enumerate() {
        let Node::Data(parent) = target else { return model.lacks("`assignNode` making a node of the form") };
        let role = if at + 1 == missing.len() { Role::Value } else { Role::Group };
        let index = if let Index::At(index) = step.index { index } else { 0 };
        target = Node::Data(add_up_to(model, parent, &step.name, role, index)?);
    }
    if let Some(value) = given.value(1) {
        model.set_default_value(target, value.clone())?;
    }
    Ok(Item::Node(target))
}

fn add_up_to(model: &mut Model, parent: DataId, name: &str, role: Role, index: usize) -> ScriptResult<DataId> {
    model.journal.changed(Source::Structure);
    model.check_depth(model.data.ancestors(parent).count())?;
    let (missing, name) = (index.saturating_sub(model.data.named(parent, name).len()), Arc::<str>::from(name));
    model.check_room(missing)?;
    loop {
        let added = model.data.add(parent, Arc::clone(&name), role);
        if model.data.named(parent, &name).len() > index {
            return Ok(added);
        }
    }
}

impl Model {
    /// Makes `child` the property of its class, in place of any that it excludes.
    pub(super) fn set_element(&mut self, id: FormId, child: FormId) -> ScriptResult<()> {
        let (class, alternatives) = (self[child].class, self[id].class.one_of());
        let is_rival = |other: Class| other == class || alternatives.contains(&class) && alternatives.contains(&other);
        let mut kept = self.properties(id).clone();
        kept.retain(|&other| !is_rival(self[other].class));
        *self.restock(id) = kept;
        self.add_to_list(&List::Children(Node::Form(id)), Node::Form(child), None)
    }

    /// A copy that is bound to no data.
    fn copy(&mut self, id: FormId, parent: Option<FormId>, deep: bool) -> ScriptResult<FormId> {
        self.check_size()?;
        self.admit_text(self[id].text_bytes())?;
        let copy = self.create(self[id].class, self[id].name, self[id].element, parent);
        self[copy].value = self[id].value.clone();
        let is_rewritten = self[id].is(Mark::Rewritten);
        self[copy].mark(Mark::Rewritten, is_rewritten);
        for (name, text) in self[id].attributes().to_vec() {
            self.set_attribute(copy, &name, &text);
        }
        if let Some(properties) = self[id].properties().map(<[FormId]>::to_vec) {
            let copies = properties
                .into_iter()
                .map(|child| limits::with_stack(|| self.copy(child, Some(copy), true)))
                .collect::<ScriptResult<_>>()?;
            *self.restock(copy) = copies;
        }
        let mut manager = None;
        for child in if deep { self.children(id).to_vec() } else { Vec::new() } {
            let made = limits::with_stack(|| self.copy(child, Some(copy), true))?;
            self[made].manager = self[child].manager.and(manager);
            manager = Some(made).filter(|&made| self[made].class == Class::InstanceManager).or(manager);
            self.children_mut(copy).push(made);
        }
        Ok(copy)
    }
}
