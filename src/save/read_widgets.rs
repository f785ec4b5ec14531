//! Taking up values that a tool with no XFA put into a static form's widgets alone.

use super::widgets::{button_of, same_text, with_newlines};
use crate::form::{FormId, Mark, Model, converted};
use crate::package::pdf::{Field, FieldKind, Objects, Pdf};
use crate::report::Problem;
use crate::template::Class;
use crate::value::Value;

/// Fills each empty field from its widget in the form's own PDF. Call it after the merge, before any script runs.
pub(crate) fn read_widgets(model: &mut Model) {
    let blueprint = model.blueprint.clone();
    if let Some(pdf) = blueprint.package.pdf().filter(|_| blueprint.package.is_static()) {
        take_widget_values(model, pdf, is_left_to_the_file);
    }
}

/// Fills each empty field that `is_wanted` from its widget in `pdf`, and gives those fields.
///
/// Data that is not empty wins, and every difference is reported.
pub(crate) fn take_widget_values(model: &mut Model, pdf: &Pdf, is_wanted: fn(&Model, FormId) -> bool) -> Vec<FormId> {
    let mut pairs = Vec::new();
    model.each_field(|id, path| {
        pairs.extend(
            pdf.field(path).filter(|_| is_filled_by_people(model, id) && is_wanted(model, id)).map(|field| (id, field)),
        )
    });
    let (mut taken, mut unshown) = (Vec::new(), Vec::new());
    for (id, field) in pairs {
        match (shown_value(model, pdf.objects(), id, field), is_blank(model, id)) {
            (Some(value), _) if converted(&value, model.value_type(id)) == *model.value(id) => {}
            (Some(value), true) => {
                model.set_value(id, &value);
                taken.push(id);
            }
            (Some(value), false) => {
                let (widget, data) = (value.to_text(), model.value(id).to_text());
                let message = format!("the widget holds `{widget}` and the data `{data}`; the data is used");
                model.note(Problem::document(&field.name, message));
            }
            (None, false) => unshown.push(id),
            (None, true) => {}
        }
    }
    note_all(model, &taken, "read from the PDF's widgets, since the XFA data has none");
    note_all(model, &unshown, "in the XFA data and not in the PDF's widgets, so only Acrobat shows it");
    taken
}

fn note_all(model: &mut Model, fields: &[FormId], what: &str) {
    let Some(&first) = fields.first() else { return };
    let others = match fields.len() - 1 {
        0 => String::new(),
        1 => "; the same goes for 1 more field".into(),
        more => format!("; the same goes for {more} more fields"),
    };
    model.note(Problem::document(model.path(first), format!("the value is {what}{others}")));
}

/// Whether the caller gave neither the field nor a list of rows around it.
fn is_left_to_the_file(model: &Model, id: FormId) -> bool {
    !model[id].is(Mark::Given) && model.ancestors(id).all(|above| !model.data.was_replaced(model.name(above)))
}

fn is_filled_by_people(model: &Model, id: FormId) -> bool {
    let is_drawn = matches!(model.view(id).widget().class, Class::Barcode | Class::PasswordEdit | Class::ImageEdit);
    !is_drawn && (model[id].data.is_some() || model.is_open(id))
}

/// Whether the field is as a blank form has it.
fn is_blank(model: &Model, id: FormId) -> bool {
    let value = model.value(id);
    model.is_empty(id) || *value == model.default_of(id) || model.is_check_button(id) && !model.is_on(id)
}

/// What the widget says that the field holds. `None` if it is empty, or as the form's author left it.
fn shown_value(model: &Model, objects: &Objects, id: FormId, field: &Field) -> Option<Value> {
    let text = match field.kind {
        FieldKind::PushButton | FieldKind::Signature => return Some(model.value(id).clone()),
        FieldKind::CheckBox | FieldKind::Radio => {
            let button = button_of(model, objects, id, field, objects.widget_that_is_on(field)?)?;
            return Some(model.on_value(button))
                .filter(|value| model.is_on(button) || *value != model.default_of(button));
        }
        _ => with_newlines(&field.values.join("\n")),
    };
    if same_text(&text, &model.display(id)) || same_text(&text, &model.value(id).to_text()) {
        return Some(model.value(id).clone());
    }
    let default = objects.dictionary_at(field.id).and_then(|entries| objects.text(objects.inherited(entries, b"DV")?));
    let is_authors = text.trim().is_empty() || default.is_some_and(|default| same_text(&default, &text));
    let is_export_value = model.choices(id).any(|choice| choice.value == text);
    (!is_authors).then(|| if is_export_value { text.as_str().into() } else { model.typed_value(id, &text) })
}
