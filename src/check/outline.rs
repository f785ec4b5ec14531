//! What a template's parts are called, with no data merged.

use crate::api::Template;
use crate::template::{Class, Element};

/// The `script` elements of events, calculations and validations that are not blank.
pub(crate) fn scripts(template: &Template) -> impl Iterator<Item = Element<'_>> {
    let can_run = |element: &Element<'_>| {
        element.class() == Class::Script
            && matches!(element.attribute("binding"), "" | "XFA")
            && matches!(element.parent().map(Element::class), Some(Class::Event | Class::Calculate | Class::Validate))
            && template.logic.script(element.id).is_some()
    };
    template.blueprint.root().descendants().filter(can_run)
}

/// The field or subform that is or holds an element.
pub(crate) fn container_of(element: Element<'_>) -> Element<'_> {
    ancestors(element).find(|above| above.class().is_container()).unwrap_or(element)
}

pub(crate) fn ancestors(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    std::iter::successors(Some(element), |below| below.parent())
}

/// The SOM path of the first instance of an element's container, as a report spells it.
pub(crate) fn path(element: Element<'_>) -> String {
    let containers = ancestors(element).filter(|above| above.class().is_container() && above.parent().is_some());
    let mut steps: Vec<_> = containers.map(step).collect();
    steps.reverse();
    steps.join(".")
}

fn step(container: Element<'_>) -> String {
    let owner = ancestors(container).skip(1).find(|above| !above.is_transparent()).unwrap_or(container);
    let is_namesake = |other: &Element<'_>| match container.name() {
        "" => other.class() == container.class(),
        _ => other.name_id() == container.name_id() && other.class().is_container(),
    };
    let (mut index, mut pending) = (0, vec![owner]);
    while let Some(holder) = pending.pop() {
        for member in holder.children().take_while(|member| member.id < container.id) {
            index += usize::from(is_namesake(&member));
            pending.extend(member.is_transparent().then_some(member));
        }
    }
    match container.name() {
        "" => format!("#{}[{index}]", container.class().tag()),
        name => format!("{}[{index}]", name.replace('.', "\\.")),
    }
}

/// What an element is to its container, such as "click script" or "display picture".
pub(crate) fn role(element: Element<'_>) -> String {
    let holder = element.parent().unwrap_or(element);
    match (element.class(), holder.class()) {
        (Class::Script, Class::Variables) => format!("script object `{}`", element.name()),
        (Class::Script, Class::Event) => format!("{} script", holder.attribute("activity")),
        (Class::Picture, Class::Format) => "display picture".to_owned(),
        (Class::Picture, Class::Ui) => "edit picture".to_owned(),
        (Class::Bind, _) => "binding".to_owned(),
        (own, above) => format!("{} {}", above.tag(), own.tag()),
    }
}

/// A path as people write it, without the indexes that are 0.
pub(crate) fn short(path: &str) -> String {
    path.replace("[0]", "")
}
