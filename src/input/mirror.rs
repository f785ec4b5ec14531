//! A form's data as JSON that fills the form again.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Serialize, Serializer};

use super::laying::{DATA_ONLY, Meaning, OWN_VALUE};
use super::naming::Want;
use super::shape::{Shape, SlotId};
use super::{Outline, Slot};
use crate::data::{DataId, Role};
use crate::form::{FormId, Key, Mark, Model};
use crate::limits;
use crate::report::Problem;
use crate::runtime::Runtime;
use crate::template::{Class, Element, ElementId};
use crate::value::Value;

/// One value of the JSON, with the part of the form that it shows.
pub(crate) enum Mirror<'o> {
    Field(FormId),
    /// A value that no field is bound to.
    Data(DataId),
    /// With the subform that is bound to it.
    Object(Option<FormId>, Vec<(Arc<str>, Mirror<'o>)>),
    List(Option<&'o Slot>, Vec<Mirror<'o>>),
}

impl<'o> Mirror<'o> {
    pub(crate) fn of(model: &Model, outline: &'o Outline) -> Mirror<'o> {
        let mut unbound = FxHashMap::<_, Vec<_>>::default();
        let is_wanted =
            |&id: &FormId| holds_input(model, id) && !is_in_data(model, id) && !is_page_furniture(model, id);
        for id in model.fields().into_iter().filter(is_wanted) {
            let scope = scope_of(model, outline, id);
            unbound.entry(model[scope].data.unwrap_or(model.record)).or_default().push((scope, id));
        }
        Reflector { model, outline, unbound, plain_names: FxHashMap::default() }
            .object(model.record, Some(Shape::RECORD))
    }
}

pub(crate) fn to_json(model: &Model, outline: &Outline) -> Vec<u8> {
    let mut json = serde_json::to_vec_pretty(&Shown(model, &Mirror::of(model, outline))).unwrap_or_default();
    json.push(b'\n');
    json
}

/// Warns of each value that a person gave, and that the data alone cannot hold.
pub(crate) fn note_what_xml_loses(model: &mut Model, runtime: &Runtime) {
    for id in model.fields() {
        let Some(value) = Some(model.value(id)).filter(|value| !value.is_null()) else { continue };
        let is_illegal =
            |c: char| matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}');
        let is_typed = || model.is_open(id) && model.is_shown(id) && !runtime.is_calculated(model, id);
        let fault = if is_in_data(model, id) {
            value
                .as_text()
                .filter(|text| text.contains(is_illegal))
                .map(|_| "has a control character, which XML cannot hold")
        } else {
            let is_lost =
                holds_input(model, id) && *value != model.default_of(id) && (model[id].is(Mark::Given) || is_typed());
            is_lost.then_some("is not bound to the data, so XML cannot hold its value; JSON, XDP and PDF can")
        };
        if let Some(fault) = fault {
            model.note(Problem::document(model.path(id), format!("{} {fault}", model.label(id))));
        }
    }
}

/// Whether a field has a value of its own: a button has none, and a radio button's is its group's.
fn holds_input(model: &Model, id: FormId) -> bool {
    let is_button = |field: Element<'_>| matches!(field.widget(), Class::Button | Class::Signature);
    let is_hollow = model[id].class == Class::ExclGroup && model.group_members(id).next().is_none();
    !is_hollow && !model.element(id).is_some_and(is_button) && model.group_of(id).is_none()
}

/// Whether a field is one that scripts fill on a master page, such as a page number.
fn is_page_furniture(model: &Model, id: FormId) -> bool {
    !model[id].is(Mark::Given)
        && model.ancestors(id).any(|above| model[above].class == Class::PageArea)
        && !model.is_open(id)
}

/// Whether the record holds a field's value, in its own node or in those of its exclusion group.
pub(super) fn is_in_data(model: &Model, id: FormId) -> bool {
    let is_bound =
        |id: FormId| model[id].data.is_some_and(|data| model.data.ancestors(data).any(|above| above == model.record));
    is_bound(id) || model.group_of(id).is_some_and(is_bound) || model.group_members(id).any(is_bound)
}

/// The subform in whose object an unbound field is written: the nearest that has a group to itself.
fn scope_of(model: &Model, outline: &Outline, id: FormId) -> FormId {
    let has_own_group = |&above: &FormId| {
        let slot = model[above].element.and_then(|element| outline.shape().slot_of(element));
        let is_where_expected = |data: DataId, slot: SlotId| {
            let slots = outline.shape().way(Shape::RECORD, slot).unwrap_or_default();
            let names = model.data.ancestors(data).take_while(|&up| up != model.record).map(|up| model.data[up].name());
            !slots.is_empty() && names.eq(slots.iter().rev().map(|&slot| &outline.shape()[slot].name))
        };
        let is_own = |(data, slot)| model.bound_to(data).nth(1).is_none() && is_where_expected(data, slot);
        model[above].class == Class::Subform && model[above].data.zip(slot).is_some_and(is_own)
    };
    model.ancestors(id).skip(1).find(has_own_group).unwrap_or(model.root())
}

struct Reflector<'m, 'o> {
    model: &'m Model,
    outline: &'o Outline,
    /// For each data group, the unbound fields that are written in it, each after its scope.
    unbound: FxHashMap<DataId, Vec<(FormId, FormId)>>,
    /// Whether a field's bare name is a key that reaches it alone.
    plain_names: FxHashMap<(SlotId, ElementId), bool>,
}

impl<'o> Reflector<'_, 'o> {
    fn node(&mut self, node: DataId, slot: Option<SlotId>) -> Option<Mirror<'o>> {
        let (model, data) = (self.model, &self.model.data);
        let fields = model.bound_to(node).filter(|&id| model[id].class.is_fillable());
        let field = fields.min_by_key(|&id| (model.is_check_button(id) && !model.is_on(id), id));
        if field.is_some_and(|id| !holds_input(model, id) && model.group_of(id).is_none()) && data.is_blank(node) {
            return None;
        } else if field.is_none() && data[node].role == Role::Group {
            return Some(limits::with_stack(|| self.object(node, slot)));
        }
        let own = field.map_or(Mirror::Data(node), Mirror::Field);
        let attributes: Vec<_> = data.children(node).filter(|&child| data[child].role == Role::Attribute).collect();
        if attributes.is_empty() {
            return Some(own);
        }
        let mut members = self.members(attributes, slot);
        members.push((OWN_VALUE.into(), own));
        Some(Mirror::Object(None, members))
    }

    fn object(&mut self, group: DataId, slot: Option<SlotId>) -> Mirror<'o> {
        let model = self.model;
        let mut members = self.members(model.data.children(group).collect(), slot);
        for (scope, id) in self.unbound.remove(&group).unwrap_or_default() {
            members.push((self.key_of(scope, id, slot.unwrap_or(Shape::RECORD)), Mirror::Field(id)));
        }
        Mirror::Object(model.bound_to(group).last(), members)
    }

    fn members(&mut self, children: Vec<DataId>, parent: Option<SlotId>) -> Vec<(Arc<str>, Mirror<'o>)> {
        let (data, shape) = (&self.model.data, self.outline.shape());
        let (mut runs, mut places) = (Vec::<Vec<DataId>>::new(), FxHashMap::default());
        for child in children {
            let place = *places.entry((data[child].name(), data[child].role == Role::Attribute)).or_insert(runs.len());
            runs.resize_with(runs.len().max(place + 1), Vec::new);
            runs[place].push(child);
        }
        let mut members = Vec::with_capacity(runs.len());
        let mut seen = FxHashSet::default();
        for mut run in runs {
            let (name, is_attribute) = (data[run[0]].name(), data[run[0]].role == Role::Attribute);
            let slot = parent.and_then(|parent| shape.child(parent, name));
            let (known, is_taken) = (slot.map(|slot| &shape[slot]), self.is_a_fields_key(parent, slot, run[0]));
            seen.extend(slot);
            if is_taken && run.iter().all(|&node| data.is_blank(node)) {
                continue;
            }
            // A binding such as `Year[4].Total` makes empty groups, which would come back as rows.
            while run.len() > 1
                && run.pop_if(|last| known.is_some_and(|slot| slot.repeats) && self.is_padding(*last)).is_some()
            {
            }
            let key = match () {
                () if is_attribute && places.contains_key(&(name, false)) => format!("@{name}").into(),
                () if is_taken => format!("{DATA_ONLY}{name}").into(),
                () => Arc::clone(name),
            };
            let mut items: Vec<_> = run.iter().map(|&node| (node, self.node(node, slot))).collect();
            if items.iter().all(|(_, item)| item.is_none()) {
                continue;
            }
            let is_list = !is_attribute && (run.len() > 1 || known.is_some_and(|slot| slot.repeats));
            let mut items = items.drain(..).map(|(node, item)| item.unwrap_or(Mirror::Data(node)));
            members.extend(
                if is_list { Some(Mirror::List(known, items.collect())) } else { items.next() }.map(|item| (key, item)),
            );
        }
        // A list with no rows is said, or the saved rows would come back.
        let empty = parent.into_iter().flat_map(|parent| shape.lists_in(parent)).filter(|slot| !seen.contains(slot));
        members.extend(empty.map(|slot| (Arc::clone(&shape[slot].name), Mirror::List(Some(&shape[slot]), Vec::new()))));
        members
    }

    fn is_padding(&self, group: DataId) -> bool {
        let data = &self.model.data;
        data[group].role == Role::Group
            && data[group].created
            && !data[group].given
            && !self.model.is_bound(group)
            && data.is_blank(group)
    }

    /// Whether the name of some data that no binding expects would be read as the name of a field.
    fn is_a_fields_key(&self, parent: Option<SlotId>, slot: Option<SlotId>, node: DataId) -> bool {
        let (data, is_bound) = (&self.model.data, slot.is_some_and(|slot| self.outline.shape()[slot].is_bound()));
        parent.filter(|_| !is_bound).is_some_and(|parent| {
            let meaning = self.outline.meaning(parent, data[node].name(), data[node].role == Role::Group);
            matches!(meaning, Meaning::Field(_) | Meaning::Subform(_))
        })
    }

    /// An unbound field's bare name if that reaches it, else its path from `scope`.
    fn key_of(&mut self, scope: FormId, id: FormId, slot: SlotId) -> Arc<str> {
        let (model, outline) = (self.model, self.outline);
        let mut way: Vec<_> = model.ancestors(id).take_while(|&above| above != scope).collect();
        let is_page = |above: FormId| model[above].class == Class::PageArea && model.namesakes(above).len() > 1;
        let is_row = |above: FormId| model[above].manager.is_some_and(|rows| model.occur(rows).max > 1);
        let is_in_rows = way.iter().any(|&above| is_row(above) || is_page(above));
        if let Some(field) = model.element(id).filter(|field| !is_in_rows && field.name_id().is_some()) {
            let is_plain = self.plain_names.entry((slot, field.id)).or_insert_with(|| {
                let routes = outline.routes_of_key(field.name(), &outline.shape()[slot].subforms, Want::Field);
                outline.shape().child(slot, field.name()).is_none_or(|slot| !outline.shape()[slot].is_bound())
                    && matches!(&routes[..], [only] if only.target() == field.id && model.namesakes(id).len() == 1)
            });
            if *is_plain {
                return Arc::clone(model.name(id));
            }
        }
        way.retain(|&above| above == id || !model[above].is_transparent());
        let mut path = String::new();
        // A nameless scope counts its members apart from those of the subform around it.
        if let Some(top) = way.pop_if(|top| model[scope].is_transparent() && model[*top].name.is_some()) {
            let index = model.members(scope, Key::Name(model[top].name)).iter().position(|&other| other == top);
            path = format!("{}[{}]", model.name(top).replace('.', "\\."), index.unwrap_or(0));
        }
        way.iter().rev().for_each(|&step| model.push_step(&mut path, step));
        path.into()
    }
}

struct Shown<'a>(&'a Model, &'a Mirror<'a>);

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Shown(model, mirror) = *self;
        limits::with_stack(|| match mirror {
            Mirror::Field(id) if model.element(*id).is_some_and(Element::is_multi_select) => {
                out.collect_seq(model.value(*id).to_text().lines())
            }
            Mirror::Field(id) => model.reported_value(*id).serialize(out),
            Mirror::Data(node) => model.data[*node].datum.text().map_or(Value::Null, Value::Text).serialize(out),
            Mirror::Object(_, members) => {
                out.collect_map(members.iter().map(|(key, item)| (&**key, Shown(model, item))))
            }
            Mirror::List(_, items) => out.collect_seq(items.iter().map(|item| Shown(model, item))),
        })
    }
}
