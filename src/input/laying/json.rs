//! Lays JSON over the saved data. A key is the name of a data node, else of a field, else of a subform.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Entry, Layer};
use crate::data::{DataId, Datum, Role};
use crate::input::json::Json;
use crate::input::naming::{Route, Want, plain_path};
use crate::input::reading::Written;
use crate::input::shape::{Shape, SlotId, local};
use crate::input::{Outline, listed, quoted, trim};
use crate::limits;
use crate::report::Severity;

/// The key of a node's own value, beside its attributes.
pub(in crate::input) const OWN_VALUE: &str = "#text";
/// Marks a key as a data node's name, whatever field has the same.
pub(in crate::input) const DATA_ONLY: &str = "$.";

const TAKES_A_VALUE: &str = "is a field, so it takes a value and not an object";

type Members = [(String, Json)];

/// A data group that is being filled.
#[derive(Clone, Copy)]
struct Group {
    node: DataId,
    /// `None` inside data that the form knows nothing of.
    slot: Option<SlotId>,
    /// Whether the form has room for this group, so that its values should reach fields.
    has_room: bool,
}

/// What a key stands for.
pub(in crate::input) enum Meaning {
    Data(SlotId),
    Field(Vec<Route>),
    Subform(Vec<Route>),
    Nothing,
}

impl Outline {
    /// An exact spelling comes before a near one, and then bound data before a name, and a name before other data.
    pub(in crate::input) fn meaning(&self, parent: SlotId, key: &str, holds_objects: bool) -> Meaning {
        let (shape, name) = (self.shape(), local(trim(key).trim_start_matches('@')));
        let exact = shape.child(parent, key).or_else(|| shape.child(parent, name));
        let is_fit = |slot: &SlotId| {
            let slot = &shape[*slot];
            slot.is_bound()
                && if holds_objects { slot.fields.is_empty() || slot.has_children() } else { !slot.fields.is_empty() }
        };
        if let Some(slot) = exact.filter(is_fit) {
            return Meaning::Data(slot);
        }
        let routes =
            self.routes_of_key(key, &shape[parent].subforms, if holds_objects { Want::Subform } else { Want::Field });
        let is_exact = routes.first().is_some_and(|route| route.is_exact);
        let like = shape.child_like(parent, name);
        match exact.or(like).filter(|slot| routes.is_empty() || !is_exact && (exact.is_some() || is_fit(slot))) {
            Some(slot) => Meaning::Data(slot),
            None if routes.is_empty() => Meaning::Nothing,
            None if holds_objects => Meaning::Subform(routes),
            None => Meaning::Field(routes),
        }
    }
}

fn holds_objects(value: &Json) -> bool {
    value.items().is_empty() || value.items().iter().any(|item| matches!(item, Json::Object(_)))
}

/// The items of a list of scalars, a line each.
fn lines(value: &Json) -> Option<Arc<str>> {
    let texts = value.items().iter().map(|item| item.as_text().map(|text| &**text)).collect::<Option<Vec<_>>>()?;
    Some(texts.join("\n").into())
}

impl Layer<'_> {
    pub(super) fn json(&mut self, members: &Members) {
        let mut all = Vec::new();
        for member in members {
            match &member.1 {
                Json::Object(inner) if self.is_root(&member.0, inner) => all.extend(inner),
                _ if member.0 == "$schema" => {}
                _ => all.push(member),
            }
        }
        self.object(Group { node: self.record, slot: Some(Shape::RECORD), has_room: true }, all);
    }

    /// Whether a key is the root's own name, and not that of a child which shares it.
    fn is_root(&self, key: &str, inner: &Members) -> bool {
        let fitting = |slot| inner.iter().filter(|(key, _)| self.shape.child(slot, key).is_some()).count();
        let namesake = self.shape.child(Shape::RECORD, key);
        self.shape.is_root_name(key) && namesake.is_none_or(|child| fitting(Shape::RECORD) > fitting(child))
    }

    fn object<'j>(&mut self, group: Group, members: impl IntoIterator<Item = &'j (String, Json)>) {
        let mut seen = FxHashMap::default();
        for (key, value) in members {
            let meaning = match (group.slot, key.strip_prefix(DATA_ONLY)) {
                _ if key == OWN_VALUE => continue,
                (Some(parent), None) => self.outline.meaning(parent, key, holds_objects(value)),
                (Some(parent), Some(name)) => self.shape.child(parent, name).map_or(Meaning::Nothing, Meaning::Data),
                (None, _) => Meaning::Nothing,
            };
            match meaning {
                Meaning::Data(slot) => match seen.insert((slot, key.starts_with('@')), (key, value)) {
                    Some(first)
                        if !matches!((first.1, value), (Json::Object(_), Json::Object(_)))
                            || self.shape[slot].repeats =>
                    {
                        self.given_twice(group, slot, first, (key, value));
                    }
                    _ => self.data_key(group, &Arc::clone(&self.shape[slot].name), Some(slot), key, value),
                },
                Meaning::Field(routes) => self.field_key(group, key, routes, value),
                Meaning::Subform(routes) => self.subform_key(group, key, &routes, value),
                Meaning::Nothing => self.stray_key(group, key, value),
            }
        }
    }

    fn given_twice(&mut self, group: Group, slot: SlotId, first: (&String, &Json), second: (&String, &Json)) {
        let keys = format!("{} and {}", quoted(first.0), quoted(second.0));
        match (first.1.as_text().zip(second.1.as_text()), self.data.named(group.node, &self.shape[slot].name).first()) {
            (Some((one, other)), _) if one == other => {}
            (Some((one, other)), Some(&node)) => {
                let message =
                    format!("the keys {keys} give one field two values, {} and {}", quoted(one), quoted(other));
                self.laid.conflicts.push((node, message));
            }
            _ => self.report(Severity::Error, format!("the keys {keys} give the same data twice")),
        }
    }

    fn data_key(&mut self, group: Group, name: &Arc<str>, slot: Option<SlotId>, key: &str, value: &Json) {
        let known = slot.map(|slot| &self.shape[slot]);
        let is_selection = known.is_some_and(|slot| slot.is_multi_select) && lines(value).is_some();
        let repeats = known.is_some_and(|slot| slot.repeats);
        let is_list = repeats || matches!(value, Json::Array(_)) && !is_selection;
        let items = match value {
            _ if is_selection => std::slice::from_ref(value),
            _ if repeats && value.is_null() => &[],
            _ => value.items(),
        };
        match slot {
            Some(slot) if is_list => self.clear_list(group.node, slot),
            None if is_list => self.data.clear_list(group.node, name),
            _ => {}
        }
        for (nth, item) in items.iter().enumerate() {
            let is_group = matches!(item, Json::Object(members) if members.iter().all(|(key, _)| key != OWN_VALUE));
            let role = if key.starts_with('@') {
                Role::Attribute
            } else if is_group {
                Role::Group
            } else {
                Role::Value
            };
            let namesakes = if is_list { Vec::new() } else { self.data.named(group.node, name).to_vec() };
            let is_alike = |id: &&DataId| (self.data[**id].role == Role::Attribute) == (role == Role::Attribute);
            let saved = namesakes.iter().find(is_alike).or(namesakes.first().filter(|_| role != Role::Attribute));
            let node = saved.copied().unwrap_or_else(|| self.add(group.node, name, slot, role));
            let has_room = group.has_room && known.is_none_or(|slot| nth < slot.room());
            limits::with_stack(|| self.item(Group { node, slot, has_room }, key, item));
        }
        slot.inspect(|&slot| self.check_room(group.node, slot, items.len(), Severity::Error));
    }

    fn item(&mut self, own: Group, key: &str, item: &Json) {
        let slot = own.slot.map(|slot| &self.shape[slot]);
        let is_field = slot.is_some_and(|slot| !slot.fields.is_empty());
        let is_group = slot.is_some_and(|slot| slot.is_bound() && !is_field);
        match item {
            Json::Scalar(text) if is_group && text.is_empty() => {}
            Json::Scalar(_) if is_group => {
                self.misshapen(own, key, "is a group, so it takes an object and not a value")
            }
            Json::Scalar(text) => self.put(own.node, text, is_field && own.has_room),
            Json::Array(_) => match lines(item).filter(|_| slot.is_some_and(|slot| slot.is_multi_select)) {
                Some(text) => self.put(own.node, &text, own.has_room),
                None => self.misshapen(own, key, "holds a list within a list"),
            },
            Json::Object(members) => {
                let text = members.iter().find(|(key, _)| key == OWN_VALUE).and_then(|(_, value)| value.as_text());
                match text {
                    Some(text) => self.put(own.node, text, is_field && own.has_room),
                    None if is_field && slot.is_some_and(|slot| !slot.has_children()) => {
                        return self.misshapen(own, key, TAKES_A_VALUE);
                    }
                    None if self.data[own.node].role != Role::Attribute && !is_field => {
                        (self.data[own.node].role, self.data[own.node].datum) = (Role::Group, Datum::Null);
                    }
                    None => {}
                }
                self.data[own.node].given = true;
                let is_free = slot.is_some_and(|slot| slot.is_free && !slot.is_bound());
                self.object(Group { slot: own.slot.filter(|_| !is_free), ..own }, members);
            }
        }
    }

    fn misshapen(&mut self, own: Group, key: &str, fault: &str) {
        if self.is_news(own.slot, key) {
            self.report(Severity::Error, format!("{} {fault}", quoted(key)));
        }
    }

    fn field_key(&mut self, group: Group, key: &str, routes: Vec<Route>, value: &Json) {
        let is_multi_select = routes.iter().all(|route| self.outline.element(route.target()).is_multi_select());
        let mut enter = |name: Arc<str>, routes: Vec<Route>, text: Arc<str>| {
            self.laid.entries.push(Entry {
                group: group.node,
                name,
                routes: routes.into(),
                written: Written::plain(text),
            });
        };
        match (value, lines(value)) {
            (_, None) => self.misshapen(group, key, "holds a list within a list"),
            (Json::Array(items), _) if !is_multi_select => {
                for (nth, text) in items.iter().filter_map(Json::as_text).enumerate() {
                    let row = self.outline.in_row(&routes, nth).filter(|_| items.len() > 1 || routes.len() > 1);
                    let nowhere = || if nth == 0 { routes.clone() } else { Vec::new() };
                    enter(format!("{key}[{nth}]").into(), row.unwrap_or_else(nowhere), Arc::clone(text));
                }
            }
            (_, Some(text)) => enter(key.into(), routes, text),
        }
    }

    /// A subform that lies further in takes the value as its data. One with no data passes it on by name.
    fn subform_key(&mut self, group: Group, key: &str, routes: &[Route], value: &Json) {
        let (outline, top) = (self.outline, group.slot.unwrap_or(Shape::RECORD));
        let subform = outline.element(routes[0].target());
        let paths: Vec<_> = routes.iter().map(|route| plain_path(outline.element(route.target()))).collect();
        if paths.iter().any(|path| *path != paths[0]) {
            return self.misshapen(group, key, &format!("fits several subforms: {}", listed(&paths)));
        }
        let has_index = routes[0].hops.iter().any(|hop| hop.index.is_some());
        let way = self.shape.slot_of(subform.id).and_then(|slot| self.shape.way(top, slot)).unwrap_or_default();
        if let Some((&slot, between)) = way.split_last()
            && !has_index
            && between.iter().all(|&step| self.shape[step].most == 1)
        {
            let mut node = group.node;
            for &step in between {
                let name = Arc::clone(&self.shape[step].name);
                let saved = self.data.named(node, &name).first().copied();
                node = saved.unwrap_or_else(|| self.add(node, &name, Some(step), Role::Group));
            }
            let name = Arc::clone(&self.shape[slot].name);
            return self.data_key(Group { node, ..group }, &name, Some(slot), key, value);
        }
        let is_list = !has_index && (subform.occur().max > 1 || matches!(value, Json::Array(_)));
        if is_list && subform.occur().max > 1 {
            self.clear_rows(group.node, top, subform);
        }
        for (nth, item) in value.items().iter().enumerate() {
            let prefix = if is_list { format!("{key}[{nth}]") } else { key.to_owned() };
            match item {
                Json::Object(members) => limits::with_stack(|| self.named_members(group, &prefix, members)),
                _ if item.is_null() => {}
                _ => self.misshapen(group, key, "is a subform, so it takes an object and not a value"),
            }
        }
    }

    fn named_members(&mut self, group: Group, prefix: &str, members: &Members) {
        let top = group.slot.unwrap_or(Shape::RECORD);
        for (key, value) in members {
            let names = [format!("{prefix}.{key}"), format!("{prefix}..{key}")];
            let meanings = names.iter().map(|name| (name, self.outline.meaning(top, name, holds_objects(value))));
            match meanings.into_iter().find(|(_, meaning)| matches!(meaning, Meaning::Field(_) | Meaning::Subform(_))) {
                Some((name, Meaning::Field(routes))) => self.field_key(group, name, routes, value),
                Some((name, Meaning::Subform(routes))) => self.subform_key(group, name, &routes, value),
                _ => self.stray_key(group, key, value),
            }
        }
    }

    fn stray_key(&mut self, group: Group, key: &str, value: &Json) {
        let (shape, parent) = (self.shape, group.slot.filter(|_| !key.starts_with(DATA_ONLY)));
        if let Some(parent) = parent.filter(|_| holds_objects(value)) {
            match (self.outline.routes_of_key(key, &shape[parent].subforms, Want::Field), value.items()) {
                (routes, _) if routes.is_empty() => {}
                (routes, []) => return self.field_key(group, key, routes, &Json::Scalar(Arc::default())),
                _ => return self.misshapen(group, key, TAKES_A_VALUE),
            }
        }
        let name = key.strip_prefix(DATA_ONLY).unwrap_or(key).trim_start_matches('@');
        self.data_key(group, &name.into(), None, key, value);
        if let Some(parent) = parent.filter(|_| self.is_news(parent, key)) {
            let place = if parent == Shape::RECORD { String::new() } else { format!(" in `{}`", shape[parent].name) };
            let hint = self.outline.suggestion(trim(key), Want::Container, shape[parent].child_names());
            let message = format!("the key {}{place} fits no field{hint}", quoted(key));
            match value.items() {
                [] => self.report(Severity::Warning, message),
                _ => self.report_unless_bound(group.node, name, Severity::Warning, message),
            }
        }
    }
}
