//! Reads a node's properties as they now stand, whether they are defaults, the template's or a script's.

use super::node::is_child;
use super::{FormId, Mark, Model};
use crate::template::{Class, Element};

/// A node or a property, which need not be written: `view.child(Border).child(Edge).attribute("thickness")`.
#[derive(Clone, Copy)]
pub(crate) struct View<'m> {
    model: &'m Model,
    pub(crate) class: Class,
    /// `None` for a property that no script has reached.
    pub(crate) node: Option<FormId>,
    pub(crate) element: Option<Element<'m>>,
    /// The colour of a border's fill is white by default, and any other colour black.
    in_border_fill: bool,
}

impl Model {
    pub(crate) fn view(&self, id: FormId) -> View<'_> {
        let classes = self.ancestors(id).map(|id| self[id].class);
        let in_border_fill = match self[id].class {
            Class::Color => classes.skip(1).take(2).eq([Class::Fill, Class::Border]),
            Class::Fill => classes.take(2).eq([Class::Fill, Class::Border]),
            _ => false,
        };
        View { model: self, class: self[id].class, node: Some(id), element: self.element(id), in_border_fill }
    }
}

impl<'m> View<'m> {
    fn below(self, class: Class, element: Option<Element<'m>>) -> View<'m> {
        let in_border_fill = match class {
            Class::Fill => self.class == Class::Border,
            Class::Color => self.class == Class::Fill && self.in_border_fill,
            _ => false,
        };
        View { model: self.model, class, node: None, element, in_border_fill }
    }

    /// The properties that the template or a script has written.
    pub(crate) fn children(self) -> impl Iterator<Item = View<'m>> {
        let model = self.model;
        let nodes = self.node.and_then(|id| model[id].properties());
        let elements = self.element.filter(|_| nodes.is_none()).into_iter().flat_map(Element::children);
        let elements = elements.filter(move |child| !is_child(self.class, child.class()));
        let nodes = nodes.unwrap_or_default().iter().filter(|&&id| !model[id].is(Mark::Implied));
        nodes.map(|&id| model.view(id)).chain(elements.map(move |child| self.below(child.class(), Some(child))))
    }

    pub(crate) fn children_of(self, class: Class) -> impl Iterator<Item = View<'m>> {
        self.children().filter(move |child| child.class == class)
    }

    pub(crate) fn written_child(self, class: Class) -> Option<View<'m>> {
        if self.node.is_some_and(|id| self.model[id].properties().is_some()) {
            return self.children_of(class).next();
        }
        let element = self.element?.child(class).filter(|_| !is_child(self.class, class))?;
        Some(self.below(class, Some(element)))
    }

    /// The first property of that class, or its defaults.
    pub(crate) fn child(self, class: Class) -> View<'m> {
        self.written_child(class).unwrap_or_else(|| self.below(class, None))
    }

    /// The one child out of its class's alternatives, such as the widget of a `ui`, if it is written.
    pub(crate) fn one_of(self) -> Option<View<'m>> {
        let alternatives = self.class.one_of();
        self.children().find(|child| alternatives.contains(&child.class))
    }

    /// An attribute, if the template or a script has written it.
    pub(crate) fn written(self, name: &str) -> Option<&'m str> {
        let set = self.node.and_then(|id| self.model[id].attributes().iter().find(|(known, _)| **known == *name));
        let own_element = self.element.filter(|_| self.class != Class::InstanceManager);
        set.map(|(_, text)| &**text).or_else(|| own_element?.written(name))
    }

    /// An attribute, or its default.
    pub(crate) fn attribute(self, name: &str) -> &'m str {
        let white = || (self.in_border_fill && name == "value").then_some("255,255,255");
        self.written(name).or_else(white).or_else(|| self.class.default_of(name)).unwrap_or_default()
    }

    pub(crate) fn name(self) -> &'m str {
        match self.node {
            Some(id) => self.model.name(id),
            None => self.element.map_or("", Element::name),
        }
    }

    /// The text of a property. A field's value is [`Model::value`] instead.
    pub(crate) fn text(self) -> &'m str {
        match self.node.map(|id| &self.model[id]) {
            Some(node) if node.is(Mark::Rewritten) => node.value.as_text().unwrap_or_default(),
            _ => self.element.map_or("", Element::text),
        }
    }

    /// The text under `value`, as a caption or a draw has it.
    pub(crate) fn content(self) -> &'m str {
        self.child(Class::Value).one_of().map_or("", View::text)
    }

    /// A field's widget, such as its `choiceList`.
    pub(crate) fn widget(self) -> View<'m> {
        let ui = self.child(Class::Ui);
        let written = ui.one_of().filter(|widget| widget.class != Class::DefaultUi);
        written.unwrap_or_else(|| ui.below(self.element.map_or(Class::TextEdit, Element::widget), None))
    }

    /// The form's own message for a test such as `nullTest`. One with no name serves every test.
    pub(crate) fn message(self, test: &str) -> Option<&'m str> {
        let texts = || self.child(Class::Validate).child(Class::Message).children_of(Class::Text);
        let named = |name| texts().find(|text| text.name() == name && !text.text().trim().is_empty());
        named(test).or_else(|| named("")).map(View::text)
    }
}
