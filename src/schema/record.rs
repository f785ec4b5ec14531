//! A JSON Schema of a form's data, and a record that is valid by it. Both are drawn from the JSON of an unfolded form.

use rustc_hash::FxHashSet;
use serde_json::{Map, Value as Json, json};

use super::fields::{self, Field, FieldKind};
use crate::form::{FormId, Model, converted};
use crate::input::{Mirror, Outline, Slot, may_change};
use crate::limits;
use crate::runtime::Runtime;
use crate::template::{Binding, Class};
use crate::value::Value;

pub(crate) fn json_schema(model: &Model, runtime: &Runtime, outline: &Outline) -> Json {
    let mut schema = json!({"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "", "type": "object", "properties": {}});
    let record = Describer { model, runtime }.part(&Mirror::of(model, outline), 0);
    for (key, value) in record.and_then(|part| part.schema.as_object().cloned()).unwrap_or_default() {
        schema[key] = value;
    }
    schema["title"] = model.name(model.root()).as_ref().into();
    schema
}

pub(crate) fn example(model: &Model, runtime: &Runtime, outline: &Outline) -> Json {
    Describer { model, runtime }.part(&Mirror::of(model, outline), 0).and_then(|part| part.example).unwrap_or(json!({}))
}

/// One value of the record.
struct Part {
    schema: Json,
    /// `None` for what no one types, such as a total.
    example: Option<Json>,
    /// The depth of the outermost subform that needs this value whenever it is itself there.
    needed_from: Option<usize>,
}

struct Describer<'a> {
    model: &'a Model,
    runtime: &'a Runtime,
}

impl Describer<'_> {
    /// `depth` is that of the subform whose data this is in. Data that no field is bound to has no part.
    fn part(&self, mirror: &Mirror<'_>, depth: usize) -> Option<Part> {
        limits::with_stack(|| match mirror {
            Mirror::Data(_) => None,
            Mirror::Field(id) => (!self.is_adrift(*id)).then(|| self.field(*id)),
            Mirror::Object(owner, members) => self.object(*owner, members, depth),
            Mirror::List(slot, items) => self.list(*slot, items, depth),
        })
    }

    /// Whether a field is in a subform whose predicate picked no data, so that its own place in the data is not known.
    fn is_adrift(&self, id: FormId) -> bool {
        let model = self.model;
        let has_path = |above: FormId| model.element(above).is_some_and(|e| matches!(e.binding(), Binding::DataRef(_)));
        model.ancestors(id).skip(1).any(|above| model[above].data.is_none() && has_path(above))
    }

    fn depth_of(&self, id: FormId) -> usize {
        self.model.ancestors(id).count()
    }

    fn object(
        &self,
        owner: Option<FormId>,
        members: &[(std::sync::Arc<str>, Mirror<'_>)],
        depth: usize,
    ) -> Option<Part> {
        let depth = owner.map_or(depth, |owner| self.depth_of(owner));
        let (mut properties, mut example, mut required, mut needed_from) = (Map::new(), Map::new(), Vec::new(), None);
        for (key, part) in members.iter().filter_map(|(key, member)| Some((key.to_string(), self.part(member, depth)?)))
        {
            if let Some(from) = part.needed_from.filter(|&from| from <= depth) {
                required.push(key.clone());
                needed_from = Some(needed_from.unwrap_or(from).min(from));
            }
            example.extend(part.example.map(|value| (key.clone(), value)));
            properties.insert(key, part.schema);
        }
        if properties.is_empty() {
            return None;
        }
        let mut schema = json!({"type": "object"});
        if let Some(title) = owner.and_then(|owner| fields::title(self.model, owner)) {
            schema["title"] = title.into();
        }
        schema["properties"] = properties.into();
        if !required.is_empty() {
            schema["required"] = required.into();
        }
        Some(Part { schema, example: (!example.is_empty()).then(|| example.into()), needed_from })
    }

    fn list(&self, slot: Option<&Slot>, items: &[Mirror<'_>], depth: usize) -> Option<Part> {
        let (model, repeats) = (self.model, slot.is_some_and(|slot| slot.repeats));
        let owner = |item: &Mirror<'_>| match item {
            Mirror::Field(id) | Mirror::Object(Some(id), _) => Some(*id),
            _ => None,
        };
        // Rows after the first of their subform say nothing new.
        let (mut seen, mut count, mut least) = (FxHashSet::default(), items.len().min(1), 0);
        for (at, id) in items.iter().enumerate().filter_map(|(at, item)| Some((at, owner(item)?))) {
            if seen.insert(model[id].element) {
                count = at + 1;
                least += model[id].manager.map_or(0, |manager| model.occur(manager).min);
            }
        }
        let items = if repeats { &items[..count.max(least).min(items.len())] } else { items };
        let parts: Vec<_> = items.iter().map(|item| self.part(item, depth)).collect();
        let needed_from = parts.iter().flatten().filter_map(|part| part.needed_from).min();
        let mut schemas: Vec<_> =
            parts.iter().map(|part| part.as_ref().map_or(json!({}), |part| part.schema.clone())).collect();
        let mut schema = json!({"type": "array"});
        if parts.iter().all(Option::is_none) {
            return None;
        } else if schemas.iter().all(|other| *other == schemas[0]) {
            schema["items"] = schemas.swap_remove(0);
        } else if repeats {
            schemas.dedup();
            schema["items"] = json!({"anyOf": schemas});
        } else {
            schema["prefixItems"] = schemas.into();
        }
        if repeats && least > 0 {
            schema["minItems"] = least.min(items.len()).into();
        }
        if let Some(most) = slot.map(|slot| slot.most).filter(|&most| most < usize::MAX) {
            schema["maxItems"] = most.max(items.len()).into();
        }
        let has_example = parts.iter().flatten().any(|part| part.example.is_some());
        let blank = |item: &Mirror<'_>| if matches!(item, Mirror::Object(..)) { json!({}) } else { Json::Null };
        let examples = parts
            .into_iter()
            .zip(items)
            .map(|(part, item)| part.and_then(|part| part.example).unwrap_or_else(|| blank(item)));
        Some(Part { schema, example: has_example.then(|| examples.collect()), needed_from })
    }

    fn field(&self, id: FormId) -> Part {
        let (model, field) = (self.model, fields::field(self.model, self.runtime, id));
        let is_typed = !field.calculated && !field.read_only;
        let is_needed = is_typed
            && !field.hidden
            && !model.is_check_button(id)
            && model.view(id).child(Class::Validate).attribute("nullTest") == "error";
        let is_optional = |&above: &FormId| {
            let is_alternative =
                model[above].parent.is_some_and(|set| model.view(set).written("relation") == Some("choice"));
            model[above].manager.is_some_and(|manager| is_alternative || model.occur(manager).min == 0)
        };
        let needed_from =
            is_needed.then(|| model.ancestors(id).find(is_optional).map_or(0, |above| self.depth_of(above)));
        let default = json_of(&if field.hidden { model.value(id).clone() } else { model.default_of(id) });
        let (mut schema, example) = self.constraints(id, &field, is_needed, default);
        let mut notes = Map::new();
        notes.extend(field.caption.map(|caption| ("title".to_owned(), caption.into())));
        notes.extend(field.tool_tip.map(|tip| ("description".to_owned(), tip.into())));
        notes.append(schema.as_object_mut().unwrap_or(&mut Map::new()));
        notes.extend((!is_typed).then(|| ("readOnly".to_owned(), true.into())));
        Part { schema: notes.into(), example: is_typed.then_some(example), needed_from }
    }

    /// What a field takes, and a value that it takes: its default, else null, else a placeholder.
    fn constraints(&self, id: FormId, field: &Field, is_needed: bool, default: Json) -> (Json, Json) {
        let model = self.model;
        let typed = |text: &str| json_of(&converted(&text.into(), model.value_type(id)));
        let mut offered: Vec<_> =
            field.choices.iter().map(|choice| typed(&choice.value)).filter(|value| !value.is_null()).collect();
        if model.is_check_button(id) {
            let values = [true.into(), false.into()].into_iter().chain(offered).chain([Json::Null]);
            return (json!({"enum": distinct(values)}), (default == json_of(&model.on_value(id))).into());
        }
        let is_open = field.editable || offered.is_empty() || field.kind == FieldKind::Choice && may_change(model, id);
        let labelled = field.choices.iter().filter(|choice| choice.label != choice.value && !choice.value.is_empty());
        let labels: Map<_, _> = labelled.map(|choice| (choice.value.clone(), choice.label.as_str().into())).collect();
        let (mut schema, example) = if field.multiple {
            let items = if is_open { json!({"type": "string"}) } else { json!({"enum": distinct(offered.clone())}) };
            (json!({"type": "array", "items": items}), offered.iter().take(usize::from(is_needed)).cloned().collect())
        } else if is_open {
            let (schema, example) = self.scalar(id, field, is_needed, default.clone());
            (schema, offered.first().filter(|_| is_needed && default.is_null()).cloned().unwrap_or(example))
        } else {
            let example = if offered.contains(&default) {
                default
            } else if is_needed {
                offered[0].clone()
            } else {
                Json::Null
            };
            offered.extend((!is_needed).then_some(Json::Null));
            (json!({"enum": distinct(std::mem::take(&mut offered))}), example)
        };
        if is_open && !offered.is_empty() && !field.multiple {
            schema["examples"] = distinct(offered).into();
        }
        if !labels.is_empty() {
            schema["x-labels"] = labels.into();
        }
        (schema, example)
    }

    fn scalar(&self, id: FormId, field: &Field, is_needed: bool, default: Json) -> (Json, Json) {
        let is_numeric = self.model.value_type(id).is_numeric();
        let most = field.max_length.filter(|_| !is_numeric);
        let (name, placeholder) = match field.kind {
            FieldKind::Integer => ("integer", json!(0)),
            _ if is_numeric => ("number", json!(0)),
            FieldKind::Date => ("string", json!("2000-01-01")),
            FieldKind::Time => ("string", json!("00:00:00")),
            FieldKind::DateTime => ("string", json!("2000-01-01T00:00:00")),
            _ => ("string", "text".chars().take(most.unwrap_or(usize::MAX)).collect::<String>().into()),
        };
        let mut schema = json!({"type": if is_needed { json!(name) } else { json!([name, "null"]) }});
        // JSON Schema's formats for times demand a zone, which XFA's times need not have.
        match field.kind {
            FieldKind::Date => schema["format"] = "date".into(),
            FieldKind::Time => schema["pattern"] = r"^\d\d(:?\d\d){0,2}".into(),
            FieldKind::DateTime => schema["pattern"] = r"^\d{4}-?\d\d-?\d\d".into(),
            FieldKind::Image => schema["contentEncoding"] = "base64".into(),
            _ if is_needed && name == "string" => schema["minLength"] = 1.into(),
            _ => {}
        }
        if let Some(most) = most {
            schema["maxLength"] = most.into();
        }
        let fits = match (&default, field.kind) {
            (Json::String(text), FieldKind::Text | FieldKind::Choice) => {
                !is_numeric && most.is_none_or(|most| text.chars().count() <= most)
            }
            (Json::Number(number), _) => name == "number" || name == "integer" && number.is_i64(),
            _ => false,
        };
        (
            schema,
            if fits {
                default
            } else if is_needed {
                placeholder
            } else {
                Json::Null
            },
        )
    }
}

/// A value as JSON output has it.
fn json_of(value: &Value) -> Json {
    match value {
        Value::Bool(_) => value.to_text().into(),
        _ => serde_json::to_value(value).unwrap_or_default(),
    }
}

fn distinct(values: impl IntoIterator<Item = Json>) -> Vec<Json> {
    let mut seen = FxHashSet::default();
    values.into_iter().filter(|value| seen.insert(value.to_string())).collect()
}
