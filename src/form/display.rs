//! A field's value as people read and type it, by its pictures and its locale.

use std::sync::Arc;

use super::{FormId, Model, Node};
use crate::locale::{Locale, Style};
use crate::picture::{self, Category, Context, Picture, canonical};
use crate::template::{Class, ValueType};
use crate::value::{Value, parse_number};

impl Model {
    /// The nearest `locale` on the node or above it, else the ambient one.
    pub(crate) fn locale_of(&self, node: Node) -> Arc<Locale> {
        let named = match node {
            Node::Form(id) => self.locale_name(id),
            _ => None,
        };
        named.and_then(|name| self.host.locale(name)).unwrap_or_else(|| self.host.ambient_locale())
    }

    pub(super) fn locale_name(&self, id: FormId) -> Option<&str> {
        self.ancestors(id).find_map(|id| self.view(id).written("locale").filter(|name| !name.is_empty()))
    }

    /// The clause under `format`, `ui`, `bind` or `validate`.
    pub(crate) fn clause(&self, id: FormId, holder: Class) -> Option<&str> {
        let clause = self.view(id).written_child(holder)?.written_child(Class::Picture)?.text();
        (!clause.trim().is_empty()).then_some(clause)
    }

    /// The compiled clause. One that does not compile is as good as none, as in Acrobat.
    pub(crate) fn picture(&self, id: FormId, holder: Class) -> Option<Arc<Picture>> {
        self.blueprint.picture(self.clause(id, holder)?).ok()
    }

    pub(crate) fn with_context<T>(&self, id: FormId, work: impl FnOnce(&Context) -> T) -> T {
        let category = match self.value_type(id) {
            ValueType::Integer | ValueType::Float | ValueType::Decimal(_) => Some(Category::Number),
            ValueType::Date => Some(Category::Date),
            ValueType::Time => Some(Category::Time),
            ValueType::DateTime => Some(Category::DateTime),
            _ => Some(Category::Text),
        };
        work(&Context { host: &self.host, locale: &self.locale_of(Node::Form(id)), category })
    }

    /// `formattedValue`: the value by the display picture.
    pub(crate) fn formatted(&self, id: FormId) -> String {
        self.shown_by(id, Class::Format, picture::display)
    }

    /// `editValue`: the value by the edit picture.
    pub(crate) fn edit_text(&self, id: FormId) -> String {
        self.shown_by(id, Class::Ui, picture::edit)
    }

    fn shown_by(&self, id: FormId, holder: Class, without_picture: fn(&Value, &Context) -> String) -> String {
        let value = self.value(id);
        match self.picture(id, holder) {
            _ if self.is_choice_list(id) => self.chosen_labels(id).join("\n"),
            Some(picture) => self.with_context(id, |context| picture.show(value, context)),
            None if value.is_null() || self.value_type(id) == ValueType::Text => value.to_text().into_owned(),
            None => self.with_context(id, |context| without_picture(value, context)),
        }
    }

    /// The text that a viewer shows.
    pub(crate) fn display(&self, id: FormId) -> String {
        match self.element(id).filter(|_| self[id].class == Class::Field).map(|field| (field, field.widget())) {
            Some((_, Class::PasswordEdit)) => {
                let hidden = self.view(id).widget().attribute("passwordChar").chars().next();
                self.value(id).to_text().chars().filter_map(|_| hidden).collect()
            }
            Some((_, Class::ImageEdit)) => String::new(),
            _ => self.formatted(id),
        }
    }

    /// The canonical value of what a person typed, by the field's pictures and its locale's patterns.
    pub(crate) fn parse_typed(&self, id: FormId, text: &str) -> Option<Value> {
        let own = [Class::Ui, Class::Format, Class::Validate].into_iter().filter_map(|holder| self.picture(id, holder));
        let value_type = self.value_type(id);
        self.with_context(id, |context| {
            let styles = [Style::Short, Style::Medium, Style::Long, Style::Full];
            let usual = styles.into_iter().filter_map(|style| match value_type {
                ValueType::Date => Some(format!("date{{{}}}", context.locale.date_pattern(style))),
                ValueType::Time => Some(format!("time{{{}}}", context.locale.time_pattern(style))),
                _ if value_type.is_numeric() && style == Style::Short => {
                    Some("num.decimal{}|num.currency{}".to_owned())
                }
                _ => None,
            });
            let mut pictures = own.chain(usual.filter_map(|clause| self.blueprint.picture(&clause).ok()));
            let by_picture = pictures.find_map(|picture| picture.parse(text, context));
            by_picture.or_else(|| value_type.is_numeric().then(|| local_number(text, context.locale))?)
        })
    }

    /// What a field holds once `text` is typed into it and committed. Text that does not parse stays as typed.
    pub(crate) fn typed_value(&self, id: FormId, text: &str) -> Value {
        if self.is_choice_list(id) {
            return self.choice_for(id, text).map_or(text, |choice| choice.value).into();
        }
        let value_type = self.value_type(id);
        let is_plain_text = matches!(value_type, ValueType::Text | ValueType::RichText);
        let parsed = match self.picture(id, Class::Ui) {
            Some(picture) if is_plain_text => self.with_context(id, |context| picture.parse(text, context)),
            None if is_plain_text => None,
            _ => self.parse_typed(id, text),
        };
        parsed.unwrap_or_else(|| text.into())
    }

    /// Whether a value is canonical for the field's type.
    pub(crate) fn fits_type(&self, id: FormId, value: &Value) -> bool {
        let text = match value {
            Value::Text(text) => text.trim(),
            Value::Number(number) => return self.value_type(id) != ValueType::Integer || number.fract() == 0.0,
            _ => return true,
        };
        match self.value_type(id) {
            ValueType::Integer => parse_number(text).is_some_and(|number| number.fract() == 0.0),
            ValueType::Float | ValueType::Decimal(_) => parse_number(text).is_some(),
            ValueType::Boolean => matches!(text, "0" | "1" | "true" | "false"),
            ValueType::Date => canonical::parse_date(text).is_some() || canonical::parse_date_time(text).is_some(),
            ValueType::Time => canonical::parse_time(text).is_some(),
            ValueType::DateTime => canonical::parse_date_time(text).is_some() || canonical::parse_date(text).is_some(),
            ValueType::Text | ValueType::RichText | ValueType::Image => true,
        }
    }

    /// What people call the field: its caption, else its tool tip, else its name.
    pub(crate) fn label(&self, id: FormId) -> String {
        let view = self.view(id);
        let candidates =
            [view.child(Class::Caption).content(), view.child(Class::Assist).child(Class::ToolTip).text(), view.name()];
        let label = candidates.into_iter().find(|text| !text.trim().is_empty()).unwrap_or("this field");
        label.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches([':', ' ']).to_owned()
    }
}

/// Reads a number with the locale's radix and no grouping.
fn local_number(text: &str, locale: &Locale) -> Option<Value> {
    parse_number(&text.replace(&locale.decimal, ".").replace(&locale.minus, "-")).map(Value::Number)
}
