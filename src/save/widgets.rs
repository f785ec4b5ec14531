//! Keeping a static form's widgets in step with its fields, for viewers that know no XFA.

use lopdf::{Dictionary, Object, ObjectId};
use memchr::memmem;
use rustc_hash::FxHashSet;

use super::appearance::{Painter, Paragraph, Picture};
use super::layout;
use crate::error::Result;
use crate::form::{FormId, Mark, Model};
use crate::package::pdf::{Field, FieldKind, HIDDEN, NO_VIEW, Objects, PRINT, Update, encode_string};
use crate::report::Problem;
use crate::template::Class;

/// What becomes of the widgets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// They stay, under the file's signatures.
    Kept,
    /// Their appearances become part of the pages.
    Flattened,
}

/// Adds to `update` each widget's value, state, visibility and appearance, where they differ from the form's.
pub(super) fn bring_in_step(model: &Model, update: &mut Update, fate: Fate, problems: &mut Vec<Problem>) -> Result<()> {
    let pdf = update.pdf();
    let (objects, locks) = (pdf.objects(), pdf.locks());
    let asks_for_appearances = pdf.acro_form().and_then(|form| objects.entry(form, b"NeedAppearances")?.as_bool().ok());
    let mut widgets = Widgets {
        model,
        objects,
        update,
        fate,
        painter: Painter::default(),
        faults: Vec::new(),
        distrusts_appearances: asks_for_appearances == Some(true),
        is_certified: fate == Fate::Kept && pdf.certification().is_some(),
    };
    let (is_static, mut matched) = (model.blueprint.package.is_static(), FxHashSet::default());
    model.each_field(|id, path| {
        if let Some(field) = pdf.field(path) {
            widgets.set(id, field);
            matched.insert(field.id);
            if fate == Fate::Kept && locks.cover(&field.name) && widgets.update.changes(field.id) {
                widgets.faults.push("a signature locks this field, and viewers will report that it was changed".into());
            }
        } else if is_static {
            widgets.note_absence(id);
        }
        problems.extend(widgets.faults.drain(..).map(|fault| Problem::document(path, fault)));
    });
    let left_over = pdf.fields().iter().filter(|field| !field.values.is_empty() && !matched.contains(&field.id));
    left_over.filter(|field| is_in_a_row(model, &field.name)).for_each(|field| widgets.clear(field));
    widgets.painter.finish(widgets.update)
}

/// Whether a widget's name leads through a subform whose instances come and go.
fn is_in_a_row(model: &Model, path: &str) -> bool {
    let rows = model
        .blueprint
        .root()
        .descendants()
        .filter(|element| element.class() == Class::Subform && element.occur().varies());
    rows.map(|row| format!(".{}[", row.name())).any(|step| path.contains(&step))
}

struct Widgets<'a, 'p> {
    model: &'a Model,
    objects: &'p Objects,
    update: &'a mut Update<'p>,
    fate: Fate,
    painter: Painter,
    /// What the field in hand could not show.
    faults: Vec<String>,
    /// Whether the last tool left the drawing to viewers.
    distrusts_appearances: bool,
    /// A certification allows values and their appearances to change, and no more.
    is_certified: bool,
}

impl Widgets<'_, '_> {
    fn set(&mut self, id: FormId, field: &Field) {
        match field.kind {
            FieldKind::Text => self.set_text(id, field),
            FieldKind::ComboBox | FieldKind::ListBox => self.set_choice(id, field),
            FieldKind::CheckBox | FieldKind::Radio => self.set_state(id, field),
            FieldKind::PushButton if self.model.view(id).widget().class == Class::ImageEdit && self.is_given(id) => {
                self.faults.push("the image is in the data, but only Acrobat shows it on the page".into());
            }
            FieldKind::PushButton => {}
            FieldKind::Signature => return,
        }
        let members: Vec<FormId> = self.model.group_members(id).collect();
        for (index, widget) in field.widgets.iter().enumerate() {
            let owner = members.get(index).filter(|_| members.len() == field.widgets.len());
            self.set_visibility(widget.id, self.model.is_shown(*owner.unwrap_or(&id)));
        }
    }

    /// Empties a widget of a row that is no longer in the form.
    fn clear(&mut self, field: &Field) {
        match field.kind {
            FieldKind::Text | FieldKind::ComboBox | FieldKind::ListBox => {
                self.set_value(field, None);
                self.redraw(field, true, &Picture::Text("", Paragraph::default()));
            }
            FieldKind::CheckBox | FieldKind::Radio => {
                self.set_value(field, Some("Off".into()));
                field.widgets.iter().for_each(|widget| self.update.set(widget.id, "AS", Some("Off".into())));
            }
            FieldKind::PushButton | FieldKind::Signature => {}
        }
    }

    fn note_absence(&mut self, id: FormId) {
        let model = self.model;
        if self.is_given(id) && model[id].class == Class::Field && model.group_of(id).is_none() && model.is_shown(id) {
            self.faults.push("the PDF's pages have no widget for this field, so they do not show its value".into());
        }
    }

    fn is_given(&self, id: FormId) -> bool {
        self.model[id].is(Mark::Given)
            && !self.model.value(id).is_null()
            && *self.model.value(id) != self.model.default_of(id)
    }

    fn set_text(&mut self, id: FormId, field: &Field) {
        let (view, text) = (self.model.view(id), self.model.display(id));
        let differs = !same_text(field.values.first().map_or("", String::as_str), &text);
        if differs {
            self.set_value(field, (!text.is_empty()).then(|| encode_string(&text)));
            self.update.set(field.id, "RV", None);
        }
        match view.widget() {
            _ if !differs && text.is_empty() && !self.needs_a_blank(field) => {}
            widget if widget.class == Class::Barcode => {
                self.redraw(field, differs, &Picture::Barcode(&text, &layout::barcode(widget)))
            }
            _ => self.redraw(field, differs, &Picture::Text(&text, layout::paragraph(view))),
        }
    }

    fn set_choice(&mut self, id: FormId, field: &Field) {
        let (model, text) = (self.model, self.model.display(id));
        let (choices, chosen): (Vec<_>, _) = (model.choices(id).collect(), model.chosen(id));
        let mut values: Vec<&str> = chosen.iter().filter_map(|&position| Some(choices.get(position)?.value)).collect();
        values.extend((values.is_empty() && !text.is_empty()).then_some(text.as_str()));
        let differs = field.values != values;
        if differs {
            let mut strings: Vec<Object> = values.iter().map(|value| encode_string(value)).collect();
            self.set_value(field, if strings.len() > 1 { Some(strings.into()) } else { strings.pop() });
            let mut positions = chosen.clone();
            positions.sort_unstable();
            let positions: Vec<Object> = positions.into_iter().map(|position| (position as i64).into()).collect();
            self.update.set(field.id, "I", (!positions.is_empty()).then(|| positions.into()));
        }
        let is_restocked = model[id].is(Mark::Changed)
            && !self
                .objects
                .options(field)
                .iter()
                .map(|(value, label)| (&**value, &**label))
                .eq(choices.iter().map(|choice| (choice.value, choice.label)));
        if is_restocked && !self.is_certified {
            let pairs =
                choices.iter().map(|choice| vec![encode_string(choice.value), encode_string(choice.label)].into());
            self.update.set(field.id, "Opt", Some(pairs.collect::<Vec<Object>>().into()));
        }
        if field.kind == FieldKind::ListBox && !choices.is_empty() {
            let items: Vec<_> = choices
                .iter()
                .enumerate()
                .map(|(position, choice)| (choice.label, chosen.contains(&position)))
                .collect();
            self.redraw(field, differs || is_restocked, &Picture::List(&items));
        } else if differs || !text.is_empty() || self.needs_a_blank(field) {
            self.redraw(field, differs, &Picture::Text(&text, layout::paragraph(model.view(id))));
        }
    }

    fn set_state(&mut self, id: FormId, field: &Field) {
        let mut value = None;
        for (index, widget) in field.widgets.iter().enumerate() {
            let Some(entries) = self.objects.dictionary_at(widget.id) else { continue };
            let is_on =
                button_of(self.model, self.objects, id, field, index).is_some_and(|button| self.model.is_on(button));
            let state = match self.objects.on_state(entries) {
                _ if !is_on => b"Off".to_vec(),
                Some(state) => state.to_vec(),
                None => self.add_states(widget.id, entries, index),
            };
            if is_on || self.objects.name(entries, b"AS").is_some() {
                self.update.set(widget.id, "AS", Some(Object::Name(state.clone())));
            }
            value = value.or(is_on.then_some(state));
        }
        if value.is_some() || !field.values.is_empty() {
            self.set_value(field, Some(Object::Name(value.unwrap_or(b"Off".to_vec()))));
        }
    }

    /// Draws a button that has no picture of its own. Gives the name of the state that is on.
    fn add_states(&mut self, widget: ObjectId, entries: &Dictionary, index: usize) -> Vec<u8> {
        let (on, mut states) = (index.to_string(), Dictionary::new());
        for (state, is_on) in [(on.as_str(), true), ("Off", false)] {
            if let Some(appearance) = self.painter.paint(self.update, entries, &Picture::Mark(is_on), &mut self.faults)
            {
                states.set(state, self.update.add(appearance));
            }
        }
        self.set_appearance(widget, states.into());
        on.into_bytes()
    }

    /// An empty value is written out, since a missing one would be inherited or taken from the default.
    fn set_value(&mut self, field: &Field, value: Option<Object>) {
        self.update.set(field.id, "V", Some(value.unwrap_or_else(|| encode_string(""))));
    }

    /// Draws each widget whose value `differs`, or whose appearance does not show one.
    fn redraw(&mut self, field: &Field, differs: bool, picture: &Picture) {
        for widget in &field.widgets {
            if let Some(entries) = self.objects.dictionary_at(widget.id)
                && (differs || self.distrusts_appearances || !self.shows_a_value(entries))
                && let Some(appearance) = self.painter.paint(self.update, entries, picture, &mut self.faults)
            {
                let appearance = self.update.add(appearance);
                self.set_appearance(widget.id, appearance.into());
            }
        }
        self.faults.dedup();
    }

    /// Whether an empty field may have a stale picture, or a box that only viewers draw and a flat page would lose.
    fn needs_a_blank(&self, field: &Field) -> bool {
        let mut widgets = field.widgets.iter().filter_map(|widget| self.objects.dictionary_at(widget.id));
        let has_box =
            |widget| self.objects.dictionary(widget, b"MK").is_some_and(|look| look.has(b"BC") || look.has(b"BG"));
        self.distrusts_appearances
            || self.fate == Fate::Flattened && widgets.any(|widget| has_box(widget) && !widget.has(b"AP"))
    }

    /// Whether the appearance paints text, an image or the bars of one of our barcodes.
    fn shows_a_value(&self, widget: &Dictionary) -> bool {
        let content =
            self.objects.normal_appearance(widget).and_then(|normal| self.objects.resolve(normal)?.as_stream().ok());
        let content = content.and_then(|stream| self.objects.inflate_counted(stream).ok()).unwrap_or_default();
        ["Tj", "TJ", " Do", "re\nf\nQ\nQ EMC"]
            .iter()
            .any(|painting| memmem::find(&content, painting.as_bytes()).is_some())
    }

    fn set_appearance(&mut self, widget: ObjectId, normal: Object) {
        self.update.set(widget, "AP", Some(Dictionary::from_iter([("N", normal)]).into()));
    }

    fn set_visibility(&mut self, widget: ObjectId, is_shown: bool) {
        let flags =
            self.objects.dictionary_at(widget).and_then(|entries| self.objects.integer(entries, b"F")).unwrap_or(0);
        let is_unseen = flags & HIDDEN != 0 || flags & (NO_VIEW | PRINT) == NO_VIEW;
        let wanted = match (is_shown, is_unseen) {
            (false, false) => flags | HIDDEN,
            (true, true) if flags & HIDDEN != 0 => flags & !HIDDEN,
            (true, true) => flags & !NO_VIEW,
            _ => return,
        };
        if self.is_certified {
            self.faults
                .push("the certification forbids showing or hiding this field, so only Acrobat will do so".into());
        } else {
            self.update.set(widget, "F", Some(wanted.into()));
        }
    }
}

/// The check button that a field's widget stands for: the field itself, or a member of its exclusion group.
pub(super) fn button_of(model: &Model, objects: &Objects, id: FormId, field: &Field, widget: usize) -> Option<FormId> {
    if model[id].class != Class::ExclGroup {
        return Some(id);
    }
    if model.group_members(id).count() == field.widgets.len() {
        return model.group_members(id).nth(widget);
    }
    // A member that is not on the page has no widget, so the rest are known by their values.
    let state = || objects.on_state(objects.dictionary_at(field.widgets.get(widget)?.id)?);
    let value = objects.options(field).into_iter().nth(widget).map(|(value, _)| value);
    model.member_for(id, &value.or_else(|| Some(String::from_utf8_lossy(state()?).into_owned()))?.into())
}

/// Acrobat ends a widget's lines with a carriage return.
pub(super) fn same_text(widget: &str, field: &str) -> bool {
    widget == field || with_newlines(widget) == with_newlines(field)
}

pub(super) fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
