//! Reads a value as people write it, for one field. What could mean two things is refused, never guessed.

mod choice;
mod habits;
mod moment;
mod number;

use std::sync::Arc;

pub(crate) use choice::{is_closed_list, may_change, options_of};
pub(super) use habits::Habits;
pub(super) use moment::date_of_cell;
pub(super) use number::number_of_cell;

use super::{narrowed, quoted, trim};
use crate::form::{FormId, Model};
use crate::template::{Class, ValueType};
use crate::value::Value;

/// A value as the caller spelt it. Null is empty.
#[derive(Debug, Clone)]
pub(crate) struct Written {
    pub(super) text: Arc<str>,
    pub(super) habits: Habits,
}

impl Written {
    pub(super) fn plain(text: Arc<str>) -> Written {
        Written { text, habits: Habits::default() }
    }
}

/// How the fault of a value with two meanings starts.
const AMBIGUOUS: &str = "is ambiguous";

/// Why a value cannot be read.
pub(super) struct Unread {
    /// What follows the value in a sentence, such as "is not a number".
    fault: String,
    /// It is no item of a list, which a script may yet change.
    pub(super) may_be_listed_later: bool,
}

impl<T: Into<String>> From<T> for Unread {
    fn from(fault: T) -> Unread {
        Unread { fault: fault.into(), may_be_listed_later: false }
    }
}

impl Unread {
    pub(super) fn is_ambiguous(&self) -> bool {
        self.fault.starts_with(AMBIGUOUS)
    }

    pub(super) fn message(&self, model: &Model, id: FormId, written: &Written) -> String {
        format!("{} for {} {}", quoted(&written.text), model.label(id), self.fault)
    }
}

/// The canonical text of a value for a field or an exclusion group. It is empty for null.
pub(super) fn read(model: &Model, id: FormId, written: &Written) -> Result<Arc<str>, Unread> {
    let (raw, text) = (&written.text, trim(&written.text));
    if raw.is_empty() {
        return Ok(Arc::clone(raw));
    } else if model[id].class == Class::ExclGroup {
        return choice::of_group(model, id, raw);
    } else if model.is_check_button(id) {
        return choice::of_check_button(model, id, raw);
    } else if model.is_choice_list(id) && (is_closed_list(model, id) || choice::is_listed(model, id, raw)) {
        return choice::of_list(model, id, raw);
    }
    let narrow = narrowed(text);
    let text = &*narrow;
    let canonical = match model.value_type(id) {
        ValueType::Text | ValueType::RichText | ValueType::Image => None,
        _ if text.is_empty() => Some(String::new()),
        ValueType::Boolean => Some(u8::from(choice::yes_or_no(text).ok_or("is neither yes nor no")?).to_string()),
        ValueType::Date | ValueType::Time | ValueType::DateTime => Some(moment::read(model, id, text, written.habits)?),
        ValueType::Integer | ValueType::Float | ValueType::Decimal(_) => {
            number::read(model, id, text, written.habits)?.or_else(|| (*text != **raw).then(|| text.to_owned()))
        }
    };
    Ok(canonical.filter(|canonical| **canonical != **raw).map_or_else(|| Arc::clone(raw), Arc::from))
}

/// Whether any text is as good as another to this field.
pub(super) fn takes_any_text(model: &Model, id: FormId) -> bool {
    matches!(model.value_type(id), ValueType::Text | ValueType::RichText | ValueType::Image) && !has_options(model, id)
}

pub(super) fn has_options(model: &Model, id: FormId) -> bool {
    model[id].class == Class::ExclGroup || model.is_check_button(id) || model.is_choice_list(id)
}

const PICTURE_HOLDERS: [Class; 4] = [Class::Ui, Class::Format, Class::Validate, Class::Bind];

fn by_own_pictures(model: &Model, id: FormId, text: &str) -> Option<Value> {
    let mut pictures = PICTURE_HOLDERS.into_iter().filter_map(|holder| model.picture(id, holder));
    pictures.find_map(|picture| model.with_context(id, |context| picture.parse(text, context)).filter(|v| !v.is_null()))
}

fn own_clauses(model: &Model, id: FormId) -> impl Iterator<Item = &str> {
    PICTURE_HOLDERS.into_iter().filter_map(move |holder| model.clause(id, holder))
}

/// Whether the form or the caller chose the field's locale, which is otherwise only our default.
fn has_stated_locale(model: &Model, id: FormId) -> bool {
    let named = model.ancestors(id).find_map(|id| model.view(id).written("locale").filter(|name| !name.is_empty()));
    named.is_some_and(|name| name != "ambient")
        || model.host().options().locale.is_some()
        || model.blueprint.locales.ambient().is_some()
}
