//! Typed views of the parts of a template that the merge and the runtime read most.

use super::{Class, Element};

/// What a field holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum ValueType {
    #[default]
    Text,
    RichText,
    Image,
    Boolean,
    Integer,
    Float,
    /// With its `fracDigits`, or `None` where the typed precision is kept.
    Decimal(Option<u8>),
    Date,
    Time,
    DateTime,
}

impl ValueType {
    pub(crate) fn is_numeric(self) -> bool {
        matches!(self, ValueType::Integer | ValueType::Float | ValueType::Decimal(_))
    }

    /// The type of a content element, such as `<decimal fracDigits="3">`.
    pub(crate) fn of_content(class: Class, fraction_digits: &str) -> ValueType {
        match class {
            Class::Integer => ValueType::Integer,
            Class::Float => ValueType::Float,
            Class::Decimal if fraction_digits.trim().starts_with('-') => ValueType::Decimal(None),
            Class::Decimal => ValueType::Decimal(Some(fraction_digits.trim().parse().map_or(2, |n: u8| n.min(15)))),
            Class::Boolean => ValueType::Boolean,
            Class::Date => ValueType::Date,
            Class::Time => ValueType::Time,
            Class::DateTime => ValueType::DateTime,
            Class::ExData => ValueType::RichText,
            Class::Image => ValueType::Image,
            _ => ValueType::Text,
        }
    }

    /// The class of the content element that declares this type.
    pub(crate) fn class(self) -> Class {
        match self {
            ValueType::Text => Class::Text,
            ValueType::RichText => Class::ExData,
            ValueType::Image => Class::Image,
            ValueType::Boolean => Class::Boolean,
            ValueType::Integer => Class::Integer,
            ValueType::Float => Class::Float,
            ValueType::Decimal(_) => Class::Decimal,
            ValueType::Date => Class::Date,
            ValueType::Time => Class::Time,
            ValueType::DateTime => Class::DateTime,
        }
    }

    /// The child of `value` sets the type. Without one, the widget implies it.
    pub(super) fn of_field(field: Element<'_>) -> ValueType {
        let of = |content: Element<'_>| ValueType::of_content(content.class(), content.attribute("fracDigits"));
        if let Some(content) = field.content() {
            return of(content);
        }
        match field.find_widget() {
            Class::NumericEdit => ValueType::Float,
            Class::DateTimeEdit => ValueType::Date,
            Class::ImageEdit => ValueType::Image,
            Class::CheckButton => field
                .child(Class::Items)
                .map_or(ValueType::Integer, |items| items.children().next().map_or(ValueType::Text, of)),
            _ => ValueType::Text,
        }
    }
}

/// How a container finds its data node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binding<'t> {
    None,
    /// By name, consuming the data node.
    Once,
    Global,
    /// By a SOM expression.
    DataRef(&'t str),
}

/// How many instances a subform may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Occur {
    pub(crate) min: usize,
    /// `usize::MAX` for no limit.
    pub(crate) max: usize,
    pub(crate) initial: usize,
}

impl Occur {
    pub(crate) const ONCE: Occur = Occur { min: 1, max: 1, initial: 1 };

    /// Reads the attributes of an `occur`, through `written`.
    pub(crate) fn read<'a>(written: impl Fn(&str) -> Option<&'a str>) -> Occur {
        let number = |name| written(name).and_then(|text| text.trim().parse::<i64>().ok());
        let min = number("min").map_or(1, |min| min.max(0) as usize);
        // Designer writes `<occur min="0"/>` for an optional subform, so `max` never defaults to 0.
        let max = number("max").map_or(min.max(1), |max| usize::try_from(max).unwrap_or(usize::MAX)).max(min);
        let initial = number("initial").map_or(min, |initial| initial.max(0) as usize);
        Occur { min, max, initial: initial.clamp(min, max) }
    }

    pub(crate) fn varies(self) -> bool {
        self.min != self.max
    }
}

impl<'t> Element<'t> {
    /// The content element under `value`.
    pub(crate) fn content(self) -> Option<Element<'t>> {
        self.child(Class::Value)?.one_of()
    }

    /// The class of a field's widget. Without one, the value's type implies it.
    pub(super) fn find_widget(self) -> Class {
        match self.child(Class::Ui).and_then(Element::one_of).map(Element::class) {
            Some(Class::DefaultUi) | None => match self.content().map(Element::class) {
                Some(Class::Integer | Class::Decimal | Class::Float) => Class::NumericEdit,
                Some(Class::Date | Class::Time | Class::DateTime) => Class::DateTimeEdit,
                Some(Class::Boolean) => Class::CheckButton,
                Some(Class::Image) => Class::ImageEdit,
                _ => Class::TextEdit,
            },
            Some(widget) => widget,
        }
    }

    pub(super) fn find_multi_select(self) -> bool {
        let list = self.child(Class::Ui).and_then(|ui| ui.child(Class::ChoiceList));
        list.is_some_and(|list| list.written("open") == Some("multiSelect"))
    }

    pub(crate) fn occur(self) -> Occur {
        self.child(Class::Occur).map_or(Occur::ONCE, |occur| Occur::read(|name| occur.written(name)))
    }

    pub(crate) fn binding(self) -> Binding<'t> {
        if !matches!(self.class(), Class::Subform | Class::Field | Class::ExclGroup) {
            return Binding::None;
        }
        let bind = self.child(Class::Bind);
        let reference = bind.and_then(|bind| bind.written("ref")).unwrap_or_default().trim();
        match bind.and_then(|bind| bind.written("match")) {
            Some("dataRef") if !reference.is_empty() => Binding::DataRef(reference),
            Some("none" | "dataRef") => Binding::None,
            _ if !self.name_id().is_some() || self.written("scope") == Some("none") => Binding::None,

            Some("global") => Binding::Global,
            _ => Binding::Once,
        }
    }

    /// The script of its `calculate` or `validate`.
    pub(crate) fn script_of(self, class: Class) -> Option<Element<'t>> {
        self.child(class)?.child(Class::Script)
    }
}
