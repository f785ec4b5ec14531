//! The methods of containers, lists, instance managers and the form itself.

use super::{Arguments, Method};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{FormId, Item, Job, Model, Node, Source};
use crate::template::Class;

pub(super) fn of_class(class: Class) -> &'static [&'static [Method<FormId>]] {
    match class {
        Class::Field => &[SCRIPTED, LIST, DELTAS],
        Class::ExclGroup => &[SCRIPTED, GROUP, DELTAS],
        Class::Subform => &[SCRIPTED, SUBFORM, DELTAS],
        Class::Form => &[SCRIPTED, FORM],
        Class::Template => &[FORM],
        Class::InstanceManager => &[MANAGER],
        Class::Manifest => &[MANIFEST],
        _ if class.is_container() => &[DELTAS],
        _ => &[],
    }
}

const SCRIPTED: &[Method<FormId>] = &[
    ("execInitialize", 0, |model, id, _| model.execute(id, Job::Initialize).map(|_| Item::Void)),
    ("execCalculate", 0, |model, id, _| model.execute(id, Job::Calculate).map(|_| Item::Void)),
    ("execValidate", 0, |model, id, _| model.execute(id, Job::Validate).map(Item::of)),
    ("execEvent", 1, |model, id, given| match &*given.text(0) {
        "calculate" => model.execute(id, Job::Calculate).map(|_| Item::Void),
        "validate" => model.execute(id, Job::Validate).map(Item::of),
        // Forms fire an event from its own script, which in Acrobat does not go on for ever.
        activity if model.context == Node::Form(id) && *model.event.name == *activity => Ok(Item::Void),
        activity => model.execute(id, Job::Event(activity)).map(|_| Item::Void),
    }),
];

const LIST: &[Method<FormId>] = &[
    ("addItem", 1, |model, id, given| {
        let label = given.text(0);
        model.add_choice(id, &label, &given.value(1).map_or(label.clone(), |value| value.to_text()));
        Ok(Item::Void)
    }),
    ("setItems", 1, |model, id, given| {
        model.remove_choices(id, None);
        let (text, columns) = (given.text(0), given.index(1)?.clamp(1, 2));
        model.check_room(text.matches(',').count())?;
        let cells: Vec<_> = text.split(',').filter(|_| !text.is_empty()).collect();
        cells.chunks(columns).for_each(|row| model.add_choice(id, row[0], row[row.len() - 1]));
        Ok(Item::of(true))
    }),
    ("clearItems", 0, |model, id, _| {
        model.remove_choices(id, None);
        Ok(Item::Void)
    }),
    ("deleteItem", 1, |model, id, given| {
        let position = position(given).filter(|&position| position < model.choices(id).count());
        if let Some(position) = position {
            select(model, id, position, false);
            model.remove_choices(id, Some(position));
        }
        Ok(Item::of(position.is_some()))
    }),
    ("boundItem", 1, |model, id, given| {
        model.read_property(id);
        let label = given.text(0);
        Ok(Item::of(model.choices(id).find(|choice| choice.label == label).map_or("", |choice| choice.value)))
    }),
    ("getDisplayItem", 1, |model, id, given| {
        model.read_property(id);
        Ok(Item::of(position(given).and_then(|position| model.choices(id).nth(position)).map(|choice| choice.label)))
    }),
    ("getSaveItem", 1, |model, id, given| {
        model.read_property(id);
        Ok(Item::of(position(given).and_then(|position| model.choices(id).nth(position)).map(|choice| choice.value)))
    }),
    ("getItemState", 1, |model, id, given| {
        model.journal.read(Source::Value(id));
        Ok(Item::of(position(given).is_some_and(|position| model.chosen(id).contains(&position))))
    }),
    ("setItemState", 2, |model, id, given| {
        position(given).inspect(|&position| select(model, id, position, given.flag(1, false)));
        Ok(Item::Void)
    }),
];

/// An item's position. `selectedIndex` is -1 for none, and forms pass it straight on.
fn position(given: Arguments<'_>) -> Option<usize> {
    given.index(0).ok()
}

fn select(model: &mut Model, id: FormId, position: usize, on: bool) {
    let mut chosen = model.chosen(id);
    if chosen.contains(&position) != on {
        let keeps_others = model.element(id).is_some_and(|field| field.is_multi_select());
        chosen.retain(|&other| keeps_others && other != position);
        chosen.extend(on.then_some(position));
        model.choose(id, &chosen);
    }
}

const GROUP: &[Method<FormId>] = &[("selectedMember", 0, |model, id, given| {
    let name = given.text(0);
    let named = model.group_members(id).find(|&member| !name.is_empty() && **model.name(member) == *name);
    if named.is_some() {
        model.select(id, named);
    }
    model.journal.read(Source::Value(id));
    Ok(model.selected_member(id).map(Node::Form).into())
})];

const SUBFORM: &[Method<FormId>] = &[("getInvalidObjects", 0, |model, id, _| {
    let invalid = model.descendants(id).into_iter().filter(|&below| model.scripting.failure(model, below).is_some());
    Ok(Item::list(invalid.map(Node::Form)))
})];

const DELTAS: &[Method<FormId>] = &[
    ("getDeltas", 0, |model, id, _| {
        Ok(Item::list(
            model.descendants(id).into_iter().filter(|below| model.deltas.contains_key(below)).map(Node::Delta),
        ))
    }),
    ("getDelta", 1, |model, _, _| model.lacks("`getDelta`")),
];

pub(super) const DELTA: &[Method<Node>] = &[("restore", 0, |model, node, _| {
    if let Node::Delta(id) = node {
        model.restore_delta(id);
    }
    Ok(Item::Void)
})];

const FORM: &[Method<FormId>] = &[
    ("recalculate", 0, |model, _, given| {
        model.execute(FormId::FORM, Job::Recalculate { all: given.flag(0, false) }).map(|_| Item::Void)
    }),
    ("remerge", 0, |model, _, _| model.remerge().map(|()| Item::Void).map_err(ScriptError::from)),
    ("formNodes", 1, |model, _, given| match given.node(0)? {
        Node::Data(data) => Ok(Item::list(model.bound_to(data).collect::<Vec<_>>().into_iter().rev().map(Node::Form))),
        _ => Ok(Item::list([])),
    }),
    ("metadata", 0, |model, _, _| model.lacks("`metadata`")),
];

const MANAGER: &[Method<FormId>] = &[
    ("addInstance", 0, |model, id, given| add(model, id, model.count(id), given.flag(0, true))),
    ("insertInstance", 1, |model, id, given| add(model, id, given.index(0)?, given.flag(1, false))),
    ("removeInstance", 1, |model, id, given| model.remove_instance(id, given.index(0)?).map(|()| Item::Void)),
    ("moveInstance", 2, |model, id, given| {
        model.move_instance(id, given.index(0)?, given.index(1)?).map(|()| Item::Void)
    }),
    ("setInstances", 1, |model, id, given| {
        model.set_instances(id, given.index(0)?)?;
        model.execute(id, Job::Welcome).map(|_| Item::Void)
    }),
];

/// A new instance is initialized at once: forms go on to use what its scripts add.
fn add(model: &mut Model, manager: FormId, position: usize, merges: bool) -> ScriptResult<Item> {
    let instance = model.insert_instance(manager, position, merges)?;
    model.execute(instance, Job::Welcome).map(|_| instance.into())
}

const MANIFEST: &[Method<FormId>] = &[
    ("evaluate", 0, |model, id, _| evaluate(model, id)),
    ("execInitialize", 0, |model, id, _| execute_listed(model, id, Job::Initialize).map(|_| Item::Void)),
    ("execCalculate", 0, |model, id, _| execute_listed(model, id, Job::Calculate).map(|_| Item::Void)),
    ("execValidate", 0, |model, id, _| execute_listed(model, id, Job::Validate).map(Item::of)),
];

/// The containers that a manifest's `ref`s name, each with whether the `ref` goes on to its data node.
fn listed(model: &mut Model, manifest: FormId) -> ScriptResult<Vec<(FormId, bool)>> {
    let paths: Vec<_> = model.view(manifest).children_of(Class::Ref).map(|path| path.text().to_owned()).collect();
    let mut nodes = Vec::new();
    for path in paths {
        let container = path.trim().strip_suffix(".dataNode");
        for item in model.resolve(Node::Form(manifest), container.unwrap_or(path.trim()))? {
            if let Item::Node(Node::Form(id)) = item {
                nodes.push((id, container.is_some()));
            }
        }
    }
    Ok(nodes)
}

/// Designer's barcode scripts read the data nodes that this gives.
fn evaluate(model: &mut Model, manifest: FormId) -> ScriptResult<Item> {
    let listed = listed(model, manifest)?;
    let node =
        |(id, is_data): (FormId, bool)| if is_data { model[id].data.map(Node::Data) } else { Some(Node::Form(id)) };
    Ok(Item::list(listed.into_iter().filter_map(node)))
}

fn execute_listed(model: &mut Model, manifest: FormId, job: Job<'_>) -> ScriptResult<bool> {
    listed(model, manifest)?.into_iter().try_fold(true, |passed, (id, _)| Ok(model.execute(id, job)? && passed))
}
