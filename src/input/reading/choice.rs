//! Check boxes, radio groups and lists, which take a value, a label, or yes and no.

use std::borrow::Cow;
use std::sync::Arc;

use super::Unread;
use crate::form::{FormId, Model};
use crate::input::{fold, listed, trim};
use crate::template::{Class, Element};
use crate::value::{Value, parse_number};

const YES: &str = "true yes y on 1 x ✓ ✔ checked ja wahr oui vrai si sí sì sim verdadero vero ano tak da да はい";
const NO: &str = "false no n off 0 unchecked nein falsch non faux não falso nee ne nie nu nej нет いいえ";

/// A value that a field offers, and its label.
pub(crate) type Offer<'m> = (Cow<'m, str>, Cow<'m, str>);

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    let word = fold(text);
    let is_among = |words: &str| words.split(' ').any(|known| known == word);
    (is_among(YES) || is_among(NO)).then(|| is_among(YES))
}

/// What a list or a radio group offers.
pub(crate) fn options_of(model: &Model, id: FormId) -> Vec<Offer<'_>> {
    if model.is_choice_list(id) {
        return model.choices(id).map(|choice| (choice.value.into(), choice.label.into())).collect();
    }
    let offer = |member| (model.on_value(member).to_text().into_owned().into(), model.label(member).into());
    model.group_members(id).map(offer).collect()
}

/// Whether a person can only pick from the list, and not type into it.
pub(crate) fn is_closed_list(model: &Model, id: FormId) -> bool {
    model.view(id).widget().attribute("textEntry") != "1"
}

pub(super) fn is_listed(model: &Model, id: FormId, text: &str) -> bool {
    model.choice_for(id, text).is_some()
}

pub(super) fn of_check_button(model: &Model, id: FormId, text: &Arc<str>) -> Result<Arc<str>, Unread> {
    let (on, off) = (model.on_value(id), model.off_value(id));
    let neutral = model.choices(id).nth(2).map(|choice| choice.value);
    if on.to_text() == **text || off.to_text() == **text || neutral == Some(text) {
        return Ok(Arc::clone(text));
    }
    let is = |state: &Value| is_like(&state.to_text(), text);
    let state = match yes_or_no(text) {
        _ if is(&on) => &on,
        _ if is(&off) || trim(text).is_empty() => &off,
        Some(true) => &on,
        Some(false) => &off,
        None => return Err(format!("is neither yes nor no, nor the box's own value `{on}`").into()),
    };
    Ok(state.to_text().into())
}

pub(super) fn of_group(model: &Model, id: FormId, text: &Arc<str>) -> Result<Arc<str>, Unread> {
    if model.member_for(id, &Value::Text(Arc::clone(text))).is_some() {
        return Ok(Arc::clone(text));
    }
    let mut offers = options_of(model, id);
    let labelled = offers.len();
    let names: Vec<_> =
        model.group_members(id).zip(&offers).map(|(m, o)| (o.0.clone(), (&**model.name(m)).into())).collect();
    offers.extend(names);
    match pick(&offers[..labelled], text)?.or(pick(&offers[labelled..], text).unwrap_or_default()) {
        Some(value) => Ok(value.into()),
        None if model.group_members(id).any(|member| model.off_value(member).to_text() == **text) => {
            Ok(Arc::clone(text))
        }
        None if trim(text).is_empty() || yes_or_no(text) == Some(false) => Ok(Arc::default()),
        None if labelled == 1 && yes_or_no(text) == Some(true) => Ok((&*offers[0].0).into()),
        None => Err(none_of(&offers[..labelled]).into()),
    }
}

pub(super) fn of_list(model: &Model, id: FormId, text: &Arc<str>) -> Result<Arc<str>, Unread> {
    if model.choices(id).any(|choice| choice.value == &**text) || model.default_of(id).to_text() == **text {
        return Ok(Arc::clone(text));
    }
    let offers = options_of(model, id);
    let one = |text: &str| match pick(&offers, text)? {
        Some(value) => Ok(value),
        None if trim(text).is_empty() => Ok(""),
        None => {
            Err(Unread { fault: none_of(&offers), may_be_listed_later: offers.is_empty() || may_change(model, id) })
        }
    };
    let several =
        |parts: Vec<&str>| parts.into_iter().map(one).collect::<Result<Vec<_>, _>>().map(|all| all.join("\n"));
    if !model.element(id).is_some_and(Element::is_multi_select) {
        return Ok(one(text)?.into());
    }
    let by_lines = several(text.lines().collect());
    Ok(by_lines.or_else(|unread| several(text.split([';', ',']).collect()).map_err(|_| unread))?.into())
}

/// The value of the option that `text` stands for, by the first test that any option passes.
fn pick<'o>(offers: &'o [Offer<'_>], text: &str) -> Result<Option<&'o str>, Unread> {
    let answer = yes_or_no(text);
    let is_answer = |word: &str| answer.is_some() && parse_number(text).is_none() && yes_or_no(word) == answer;
    let tests: [&dyn Fn(&Offer<'_>) -> bool; 6] = [
        &|(value, _)| value == text,
        &|(_, label)| label == text,
        &|(value, _)| is_like(value, text),
        &|(_, label)| is_like(label, text),
        &|(_, label)| offers.len() <= 3 && is_answer(label),
        &|(value, _)| offers.len() <= 3 && parse_number(value).is_none() && is_answer(value),
    ];
    for test in tests {
        let mut values: Vec<&str> = offers.iter().filter(|offer| test(offer)).map(|(value, _)| &**value).collect();
        values.dedup();
        match values[..] {
            [] => {}
            [only] => return Ok(Some(only)),
            _ => {
                return Err(format!("fits several choices, whose values are {}; give the value", listed(values)).into());
            }
        }
    }
    Ok(None)
}

/// Whether two texts differ only in case and spaces, or spell one number.
fn is_like(known: &str, text: &str) -> bool {
    fold(known) == fold(text) || parse_number(known).is_some_and(|number| parse_number(text) == Some(number))
}

fn none_of(offers: &[Offer<'_>]) -> String {
    let labels = offers.iter().map(|(value, label)| if trim(label).is_empty() { value } else { label });
    format!("is none of its choices: {}", listed(labels.filter(|label| !trim(label).is_empty())))
}

/// Whether a script could change a list's items: one adds items, and the list has events or is named in a script.
pub(crate) fn may_change(model: &Model, id: FormId) -> bool {
    let scripts = || model.blueprint.root().descendants().filter(|e| e.class() == Class::Script).map(Element::text);
    let has_scripts = model.element(id).is_some_and(|list| list.descendants().any(|e| e.class() == Class::Script));
    scripts().any(|script| ["addItem", "setItems", ".items", "#items"].iter().any(|word| script.contains(word)))
        && (has_scripts || scripts().any(|script| script.contains(&**model.name(id))))
}
