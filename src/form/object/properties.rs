//! The properties of form and data nodes: attributes, and the shortcuts that stand for deeper ones.

use super::arguments::is_true;
use crate::data::{DataId, Role};
use crate::error::{ScriptError, ScriptResult};
use crate::form::values::converted;
use crate::form::{FormId, Item, Mark, Model, Node, Source};
use crate::template::{Class, ValueType};
use crate::value::Value;

/// A property that stands for an attribute further down.
fn shortcut(name: &str) -> Option<(&'static [Class], &'static str)> {
    use Class::{Border, Color, Edge, Fill, Font, Validate};
    Some(match name {
        "mandatory" => (&[Validate], "nullTest"),
        "fillColor" => (&[Border, Fill, Color], "value"),
        "fontColor" => (&[Font, Fill, Color], "value"),
        "borderColor" => (&[Border, Edge, Color], "value"),
        "borderWidth" => (&[Border, Edge], "thickness"),
        _ => return None,
    })
}

/// The test whose message a property stands for.
fn tested_by(name: &str) -> Option<&'static str> {
    match name {
        "mandatoryMessage" => Some("nullTest"),
        "formatMessage" => Some("formatTest"),
        "validationMessage" => Some("scriptTest"),
        _ => None,
    }
}

/// The words that an attribute may hold, for those that change what a form does. Any other is ignored.
fn keywords(attribute: &str) -> Option<&'static [&'static str]> {
    match attribute {
        "presence" => Some(&["visible", "invisible", "hidden", "inactive"]),
        "access" => Some(&["open", "readOnly", "protected", "nonInteractive"]),
        "nullTest" | "formatTest" | "scriptTest" => Some(&["disabled", "warning", "error"]),
        _ => None,
    }
}

impl Model {
    pub(super) fn form_property(&mut self, id: FormId, name: &str) -> Option<Item> {
        let class = self[id].class;
        let special = match class {
            Class::Field | Class::ExclGroup => self.field_property(id, name),
            Class::InstanceManager => self.manager_property(id, name),
            _ => None,
        };
        if special.is_some() {
            return special;
        }
        match name {
            "rawValue" if class == Class::Draw => self.content_value(id).map(Item::Value),
            "value" if class.holds_text() => self.content_value(id).map(Item::Value),
            "oneOfChild" if !class.one_of().is_empty() => Some(self.one_of_node(id).into()),
            "instanceManager" if matches!(class, Class::Subform | Class::SubformSet) => {
                Some(self[id].manager.map(Node::Form).into())
            }
            "instanceIndex" if matches!(class, Class::Subform | Class::SubformSet) => {
                self[id].manager.inspect(|&manager| self.read_instances(manager));
                Some(Item::of(self.instance_index(id)))
            }
            "dataNode" if class.is_container() => Some(self[id].data.map(Node::Data).into()),
            "errorText" if class.is_fillable() || class == Class::Subform => {
                Some(Item::of(self.scripting.failure(self, id).unwrap_or_default()))
            }
            "override" if class == Class::Value => Some(Item::of(self[self.container_of(id)].is(Mark::Overridden))),
            "name" => None,
            _ => self.attribute_or_child(id, name),
        }
    }

    fn field_property(&mut self, id: FormId, name: &str) -> Option<Item> {
        let is_field = self[id].class == Class::Field;
        let item = match name {
            // Before XFA 3.0, a group with no member on was the empty string.
            "rawValue" if !is_field && self.value(id).is_null() && self.blueprint.version < 3.0 => Item::of(""),
            "rawValue" => Item::Value(self.value(id).clone()),
            "formattedValue" => Item::of(self.formatted(id)),
            "editValue" => Item::of(self.edit_text(id)),
            "selectedIndex" if is_field => Item::of(self.chosen(id).first().map_or(-1.0, |&position| position as f64)),
            "length" if is_field => {
                self.read_property(id);
                return Some(Item::of(self.choices(id).count()));
            }
            "parentSubform" => {
                return Some(
                    self.ancestors(id).find(|&above| self[above].class == Class::Subform).map(Node::Form).into(),
                );
            }
            _ => return None,
        };
        self.journal.read(Source::Value(id));
        Some(item)
    }

    fn manager_property(&mut self, id: FormId, name: &str) -> Option<Item> {
        match name {
            "count" => {
                self.read_instances(id);
                Some(Item::of(self.count(id)))
            }
            "min" => Some(Item::of(self.occur(id).min)),
            "max" => {
                Some(Item::of(Some(self.occur(id).max).filter(|&max| max != usize::MAX).map_or(-1.0, |max| max as f64)))
            }
            "occur" => Some(self.property_node(id, Class::Occur, 0).into()),
            _ => None,
        }
    }

    fn attribute_or_child(&mut self, id: FormId, name: &str) -> Option<Item> {
        let class = self[id].class;
        let view = self.view(id);
        let text = if name == "locale" && class.is_container() {
            self.locale_name(id)
                .filter(|&name| name != "ambient")
                .map_or_else(|| self.host.ambient_locale().name.clone(), str::to_owned)
        } else if class.default_of(name).is_some() {
            view.attribute(name).to_owned()
        } else if let Some((path, attribute)) = shortcut(name).filter(|(path, _)| class.has_property(path[0])) {
            path.iter().fold(view, |view, &step| view.child(step)).attribute(attribute).to_owned()
        } else if let Some(test) = tested_by(name).filter(|_| class.has_property(Class::Validate)) {
            view.message(test).unwrap_or_default().to_owned()
        } else if class == Class::Message && keywords(name).is_some() && name.ends_with("Test") {
            return Some(self.message_node(id, name).into());
        } else {
            Class::from_tag(name).filter(|&child| class.has_property(child))?;
            return self.of_class(Node::Form(id), name, 1).get(0).map(Item::Node);
        };
        self.read_property(id);
        Some(Item::of(text))
    }

    /// The `text` of a `message` for one test.
    fn message_node(&mut self, message: FormId, test: &str) -> FormId {
        let name = self.intern(test);
        let texts = self.properties(message).clone();
        texts.into_iter().find(|&text| self[text].name == name).unwrap_or_else(|| {
            let text = self.create(Class::Text, name, None, Some(message));
            self[text].mark(Mark::Implied, true);
            self.properties(message).push(text);
            text
        })
    }

    fn one_of_node(&mut self, id: FormId) -> FormId {
        let (view, container) = (self.view(id), self.container_of(id));
        let class = view.one_of().map(|written| written.class).unwrap_or_else(|| match view.class {
            Class::Value if self[id].parent == Some(container) => self.value_type(container).class(),
            Class::Ui => self.view(container).widget().class,
            other => other.one_of().first().copied().unwrap_or(Class::Text),
        });
        self.property_node(id, class, 0)
    }

    /// The field whose value a content element such as `value.text` is.
    pub(super) fn field_behind(&self, content: FormId) -> Option<FormId> {
        let value = self[content].parent.filter(|&parent| self[parent].class == Class::Value)?;
        self[value].parent.filter(|&field| self[field].class == Class::Field)
    }

    /// The value of a draw, or of a property that holds text.
    pub(super) fn content_value(&mut self, id: FormId) -> Option<Value> {
        if let Some(field) = self.field_behind(id) {
            return Some(self.read_value(field));
        }
        self.read_property(id);
        let view = self.view(id);
        match (view.class, ValueType::of_content(view.class, "-1")) {
            (Class::Draw, _) => Some(converted(&view.content().into(), ValueType::Text)),
            (class, _) if !class.holds_text() => None,
            (_, ValueType::Text | ValueType::RichText) => Some(view.text().into()),
            (_, ValueType::Decimal(_)) => Some(converted(&view.text().into(), ValueType::Float)),
            (_, value_type) => Some(converted(&view.text().into(), value_type)),
        }
    }

    pub(super) fn set_content(&mut self, id: FormId, value: &Value) -> ScriptResult<()> {
        let text = converted(value, ValueType::Text);
        match (self.field_behind(id), self[id].class) {
            (Some(field), _) => self.set_value(field, value),
            (_, Class::Script) => return self.lacks("changing the text of a script"),
            (_, Class::Draw) => {
                let holder = self.property_node(id, Class::Value, 0);
                let content = self.one_of_node(holder);
                self.set_text(content, &text.to_text());
            }
            _ => self.set_text(id, &text.to_text()),
        }
        Ok(())
    }

    pub(crate) fn set_form_property(&mut self, id: FormId, name: &str, value: &Value) -> ScriptResult<bool> {
        let class = self[id].class;
        match name {
            "rawValue" if class.is_fillable() || class == Class::Draw => {
                self.set_default_value(Node::Form(id), value.clone())?
            }
            "value" if class.is_fillable() || class.holds_text() => {
                self.set_default_value(Node::Form(id), value.clone())?
            }
            "formattedValue" | "editValue" if class.is_fillable() => {
                let text = value.to_text();
                let by_picture = self.parse_typed(id, &text).filter(|_| !self.is_choice_list(id));
                self.set_value(id, &by_picture.unwrap_or_else(|| self.typed_value(id, &text)));
            }
            "isNull" if class.is_fillable() && is_true(value) => self.set_value(id, &Value::Null),
            "isNull" => {}
            "selectedIndex" if class == Class::Field => {
                let position = value.to_number().filter(|&position| position >= 0.0).map(|position| position as usize);
                self.choose(id, position.as_slice());
            }
            "count" if class == Class::InstanceManager => {
                self.set_instances(id, value.to_number().unwrap_or(0.0) as usize)?
            }
            "min" | "max" if class == Class::InstanceManager => {
                let occur = self.property_node(id, Class::Occur, 0);
                self.set_checked(occur, name, value);
            }
            "instanceIndex" => match self[id].manager {
                Some(manager) => {
                    self.move_instance(manager, self.instance_index(id), value.to_number().unwrap_or(0.0) as usize)?
                }
                None => return Ok(false),
            },
            "override" if class == Class::Value => {
                let field = self.container_of(id);
                self[field].mark(Mark::Overridden, is_true(value));
                self.journal.changed(Source::Value(field));
            }
            "name" => self.rename(id, &value.to_text()),
            _ if class.default_of(name).is_some() => self.set_checked(id, name, value),
            _ => return Ok(self.set_shortcut(id, name, value)),
        }
        Ok(true)
    }

    fn set_shortcut(&mut self, id: FormId, name: &str, value: &Value) -> bool {
        let class = self[id].class;
        if let Some(test) = tested_by(name).filter(|_| class.has_property(Class::Validate)) {
            let validate = self.property_node(id, Class::Validate, 0);
            let message = self.property_node(validate, Class::Message, 0);
            let text = self.message_node(message, test);
            self.set_text(text, &value.to_text());
        } else if let Some((path, attribute)) = shortcut(name).filter(|(path, _)| class.has_property(path[0])) {
            let edges = if path[1..].first() == Some(&Class::Edge) {
                self.view(id).child(Class::Border).children_of(Class::Edge).count()
            } else {
                1
            };
            for edge in 0..edges.max(1) {
                let step = |holder, &step| self.property_node(holder, step, if step == Class::Edge { edge } else { 0 });
                let holder = path.iter().fold(id, step);
                self.set_checked(holder, attribute, value);
            }
        } else {
            return false;
        }
        true
    }

    pub(super) fn set_checked(&mut self, id: FormId, attribute: &str, value: &Value) {
        let text = value.to_text();
        match keywords(attribute) {
            Some(_) if text.is_empty() => {
                self.set_attribute(id, attribute, self[id].class.default_of(attribute).unwrap_or_default())
            }
            Some(words) if !words.contains(&&*text) => {}
            _ => self.set_attribute(id, attribute, &text),
        }
    }

    fn rename(&mut self, id: FormId, name: &str) {
        let parent = self[id].parent;
        parent.inspect(|&parent| self.children_changed(parent, id));
        self[id].name = self.intern(name);
        parent.inspect(|&parent| self.children_changed(parent, id));
    }

    pub(super) fn data_property(&mut self, id: DataId, name: &str) -> Option<Item> {
        let role = Some(self.data[id].role).filter(|&role| role != Role::Group)?;
        match name {
            "value" => self.default_value(Node::Data(id)).map(Item::Value),
            "contains" => Some(Item::of(if role == Role::Attribute { "metaData" } else { "data" })),
            "contentType" => Some(Item::of(self.data.hidden_attribute(id, name).as_deref().unwrap_or_default())),
            _ => None,
        }
    }

    pub(super) fn set_data_property(&mut self, id: DataId, name: &str, value: &Value) -> ScriptResult<bool> {
        let is_value = self.data[id].role != Role::Group;
        match name {
            "value" if is_value => self.set_default_value(Node::Data(id), value.clone())?,
            "isNull" if is_value && is_true(value) => self.set_default_value(Node::Data(id), Value::Null)?,
            "isNull" => {}
            "contains" if is_value => {
                self.data[id].role = if value.to_text() == "metaData" { Role::Attribute } else { Role::Value }
            }
            "contentType" if is_value => return self.lacks("setting the `contentType` of a data value"),
            "name" if value.to_text().is_empty() => return Err(ScriptError::runtime("a data node must have a name")),
            "name" => {
                self.data.rename(id, value.to_text().into());
                self.journal.changed(Source::Structure);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
