//! What there is to know about each field before filling it.

use std::fmt;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::form::{FormId, Model, View};
use crate::input::{is_closed_list, options_of};
use crate::runtime::Runtime;
use crate::template::{Class, Element, ValueType};

/// A field, a button or a radio group, as [`Template::fields`](crate::Template::fields) lists it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// The SOM path from the root subform, as in a report.
    pub path: String,
    /// What it holds or does.
    #[serde(rename = "type")]
    pub kind: FieldKind,
    /// What people call it: its caption, else its tool tip, else what a screen reader says.
    pub caption: Option<String>,
    /// Its tool tip, where that says more than the caption.
    pub tool_tip: Option<String>,
    /// What a list or a radio group offers, or the values of a check box when on and off.
    pub choices: Vec<Choice>,
    /// Whether several choices can be made at once.
    pub multiple: bool,
    /// Whether a list also takes a value that is none of its choices.
    pub editable: bool,
    /// Whether its text can have several lines.
    pub multi_line: bool,
    /// The picture clause by which it is shown, else typed, else validated.
    pub picture: Option<String>,
    /// How many characters can be typed into it.
    pub max_length: Option<usize>,
    /// Where its value stands in the data, such as `$record.Row[*].Price`. None if it is not bound.
    pub binding: Option<String>,
    /// Whether leaving it empty is a problem.
    pub required: bool,
    /// Whether a script or a rule calculates it.
    pub calculated: bool,
    /// Whether a person is kept from changing it.
    pub read_only: bool,
    /// Whether it is out of sight.
    pub hidden: bool,
    /// Whether it is in a subform that can have several rows.
    pub repeating: bool,
    /// The subforms around it, from the outermost, without the root.
    pub sections: Vec<Section>,
}

/// The sorts of [`Field`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldKind {
    /// Any text.
    Text,
    /// A number, which may have decimals.
    Number,
    /// A whole number.
    Integer,
    /// A date, such as `2026-03-01`.
    Date,
    /// A time, such as `14:30:00`.
    Time,
    /// A date and a time, such as `2026-03-01T14:30:00`.
    #[serde(rename = "datetime")]
    DateTime,
    /// A box that is on or off.
    #[serde(rename = "checkbox")]
    CheckBox,
    /// An exclusion group, of which one member is on.
    RadioGroup,
    /// A member of an exclusion group.
    RadioButton,
    /// A list.
    Choice,
    /// A button to press.
    Button,
    /// An image, as Base64.
    Image,
    /// A place for a digital signature.
    Signature,
    /// Text that is drawn as a barcode.
    Barcode,
    /// Text that is not shown.
    Password,
}

/// One of the values that a field offers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// What the field then holds.
    pub value: String,
    /// What a person sees.
    pub label: String,
}

/// A subform around a [`Field`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// The SOM path from the root subform.
    pub path: String,
    /// Its name, which may be empty.
    pub name: String,
    /// The heading with which it starts, else its tool tip.
    pub title: Option<String>,
    /// How many rows it may have, unless that is always one.
    pub rows: Option<RowBounds>,
}

/// The bounds on the rows of a [`Section`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RowBounds {
    /// The fewest.
    pub min: usize,
    /// The most, if there is a limit.
    pub max: Option<usize>,
}

impl fmt::Display for FieldKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

/// The wanted fields of a form, in document order.
pub(crate) fn describe(model: &Model, runtime: &Runtime, is_wanted: impl Fn(FormId) -> bool) -> Vec<Field> {
    let (mut fields, mut sections) = (Vec::new(), FxHashMap::default());
    model.each_field(|id, path| {
        if is_wanted(id) {
            let around = model.ancestors(id).filter(|&above| model[above].manager.is_some());
            let mut around: Vec<Section> =
                around.map(|above| sections.entry(above).or_insert_with(|| section(model, above)).clone()).collect();
            around.reverse();
            let repeating = around.iter().any(|section| section.rows.is_some_and(|rows| rows.max != Some(1)));
            fields.push(Field {
                path: path.to_owned(),
                binding: binding(model, id),
                repeating,
                sections: around,
                ..field(model, runtime, id)
            });
        }
    });
    fields
}

/// All of a [`Field`] but its place in the form and in the data.
pub(super) fn field(model: &Model, runtime: &Runtime, id: FormId) -> Field {
    let (view, kind) = (model.view(id), kind_of(model, id));
    let caption = tidy(view.child(Class::Caption).content()).or_else(|| assistance(view));
    let choice = |value: &str, label: &str| Choice { value: value.to_owned(), label: label.to_owned() };
    let choices = match kind {
        FieldKind::Choice | FieldKind::RadioGroup => {
            options_of(model, id).iter().map(|(value, label)| choice(value, label)).collect()
        }
        FieldKind::CheckBox | FieldKind::RadioButton => {
            vec![choice(&model.on_value(id).to_text(), "on"), choice(&model.off_value(id).to_text(), "off")]
        }
        _ => Vec::new(),
    };
    let picture = [Class::Format, Class::Ui, Class::Validate].into_iter().find_map(|holder| model.clause(id, holder));
    Field {
        path: String::new(),
        kind,
        tool_tip: assistance(view).filter(|tip| Some(tip) != caption.as_ref()),
        caption,
        choices,
        multiple: model.element(id).is_some_and(Element::is_multi_select),
        editable: kind == FieldKind::Choice && !is_closed_list(model, id),
        multi_line: kind == FieldKind::Text && view.widget().attribute("multiLine") == "1",
        picture: picture.map(str::to_owned),
        max_length: Some(model.most_characters(id)).filter(|&most| most < usize::MAX && kind != FieldKind::Choice),
        binding: None,
        required: kind != FieldKind::RadioButton && view.child(Class::Validate).attribute("nullTest") != "disabled",
        calculated: runtime.is_calculated(model, id),
        read_only: !model.is_open(id),
        hidden: !model.is_shown(id),
        repeating: false,
        sections: Vec::new(),
    }
}

fn kind_of(model: &Model, id: FormId) -> FieldKind {
    match (model.view(id).widget().class, model.value_type(id)) {
        _ if model[id].class == Class::ExclGroup => FieldKind::RadioGroup,
        _ if model.group_of(id).is_some() => FieldKind::RadioButton,
        (Class::CheckButton, _) => FieldKind::CheckBox,
        (Class::ChoiceList, _) => FieldKind::Choice,
        (Class::Button, _) => FieldKind::Button,
        (Class::Signature, _) => FieldKind::Signature,
        (Class::Barcode, _) => FieldKind::Barcode,
        (Class::PasswordEdit, _) => FieldKind::Password,
        (_, ValueType::Image) => FieldKind::Image,
        (_, ValueType::Integer | ValueType::Boolean) => FieldKind::Integer,
        (_, ValueType::Float | ValueType::Decimal(_)) => FieldKind::Number,
        (_, ValueType::Date) => FieldKind::Date,
        (_, ValueType::Time) => FieldKind::Time,
        (_, ValueType::DateTime) => FieldKind::DateTime,
        (_, ValueType::Text | ValueType::RichText) => FieldKind::Text,
    }
}

/// The path of a field's data node, with `[*]` where rows repeat.
fn binding(model: &Model, id: FormId) -> Option<String> {
    let (data, node) = (&model.data, model[id].data.or_else(|| model[model.group_of(id)?].data)?);
    let is_row = |owner: FormId| model[owner].manager.is_some_and(|manager| model.occur(manager).max > 1);
    let flat_row = model.ancestors(id).skip(1).take_while(|&above| model[above].data.is_none()).any(is_row);
    let mut steps = Vec::new();
    for step in data.ancestors(node) {
        let name = data[step].name().replace('.', "\\.");
        let Some(parent) = data[step].parent().filter(|_| step != model.record) else {
            steps.push(if step == model.record { "$record" } else { "xfa.datasets" }.to_owned());
            break;
        };
        steps.push(if model.bound_to(step).any(is_row) || step == node && flat_row {
            format!("{name}[*]")
        } else {
            match data.scan(parent, data[step].name()).position(|other| other == step) {
                Some(index @ 1..) => format!("{name}[{index}]"),
                _ => name,
            }
        });
    }
    steps.reverse();
    Some(steps.join("."))
}

fn section(model: &Model, id: FormId) -> Section {
    let occur = model[id].manager.map(|manager| model.occur(manager)).filter(|occur| (occur.min, occur.max) != (1, 1));
    Section {
        path: model.path(id),
        name: model.name(id).to_string(),
        title: title(model, id),
        rows: occur.map(|occur| RowBounds { min: occur.min, max: Some(occur.max).filter(|&max| max < usize::MAX) }),
    }
}

/// A heading is a short text that comes before any field, alone or in a subform with no fields.
pub(super) fn title(model: &Model, subform: FormId) -> Option<String> {
    const LONGEST: usize = 100;
    let has_fields = |child: &Element<'_>| child.descendants().any(|inner| inner.class() == Class::Field);
    let containers = model
        .element(subform)?
        .children()
        .filter(|child| child.class().is_container() && child.class() != Class::PageSet);
    let draws = containers.take_while(|child| !has_fields(child)).flat_map(Element::descendants);
    let shown = draws.filter(|draw| draw.class() == Class::Draw && draw.attribute("presence") == "visible");
    let mut texts = shown
        .filter_map(Element::content)
        .filter(|content| content.class() != Class::Image)
        .filter_map(|c| tidy(c.text()));
    let is_row = model.view(subform).attribute("layout") == "row";
    texts.next().filter(|text| !is_row && text.chars().count() <= LONGEST).or_else(|| assistance(model.view(subform)))
}

fn assistance(view: View<'_>) -> Option<String> {
    [Class::ToolTip, Class::Speak].into_iter().find_map(|class| tidy(view.child(Class::Assist).child(class).text()))
}

/// One line, with no colon at its end. Nothing if it is blank.
fn tidy(text: &str) -> Option<String> {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(line.trim_end_matches([':', ' ']).to_owned()).filter(|line| !line.is_empty())
}
