//! `xfa.layout`, as far as it can be answered with no page layout, and the small models `log` and `dataWindow`.

use super::{Arguments, Method};
use crate::error::ScriptResult;
use crate::form::pages::{points, points_in};
use crate::form::{FormId, Item, Model, Node, Source};
use crate::template::Class;

pub(super) fn property(node: Node, name: &str) -> Option<Item> {
    match (node, name) {
        (Node::Layout, "ready") | (Node::DataWindow, "isDefined") => Some(Item::of(true)),
        (Node::DataWindow, "currentRecordNumber" | "recordsBefore" | "recordsAfter") => Some(Item::of(0)),
        _ => None,
    }
}

pub(super) const METHODS: &[Method<Node>] = &[
    ("page", 1, |model, _, given| Ok(Item::of(span(model, given)?.map_or(0, |(first, _)| first + 1)))),
    ("pageSpan", 1, |model, _, given| Ok(Item::of(span(model, given)?.map_or(0, |(first, last)| last + 1 - first)))),
    ("absPage", 1, page_from_zero),
    ("absPageInBatch", 1, page_from_zero),
    ("sheet", 1, page_from_zero),
    ("sheetInBatch", 1, page_from_zero),
    ("absPageSpan", 1, |model, _, given| Ok(Item::of(span(model, given)?.map_or(0, |(first, last)| last + 1 - first)))),
    ("pageCount", 0, count),
    ("absPageCount", 0, count),
    ("absPageCountInBatch", 0, count),
    ("sheetCount", 0, count),
    ("sheetCountInBatch", 0, count),
    ("pageContent", 1, content),
    ("x", 1, measure),
    ("y", 1, measure),
    ("w", 1, measure),
    ("h", 1, measure),
    ("relayout", 0, |_, _, _| Ok(Item::Void)),
    ("relayoutPageArea", 0, |_, _, _| Ok(Item::Void)),
];

fn span(model: &mut Model, given: Arguments<'_>) -> ScriptResult<Option<(usize, usize)>> {
    model.page_queries.has_located = true;
    Ok(model.pages().span(model.container_of(given.form_node(0)?)))
}

fn page_from_zero(model: &mut Model, _: Node, given: Arguments<'_>) -> ScriptResult<Item> {
    Ok(Item::of(span(model, given)?.map_or(-1.0, |(first, _)| first as f64)))
}

fn count(model: &mut Model, _: Node, _: Arguments<'_>) -> ScriptResult<Item> {
    model.journal.read(Source::Structure);
    Ok(Item::of(model.pages().count))
}

/// `pageContent(page, class, onlyMasterPage)`.
fn content(model: &mut Model, _: Node, given: Arguments<'_>) -> ScriptResult<Item> {
    let (pages, page, tag) = (model.pages(), given.index(0).unwrap_or(usize::MAX), given.text(1));
    if pages.may_overflow {
        model.page_queries.listed.insert(page);
    }
    let is_master = |id: FormId| model.ancestors(id).any(|above| model[above].class == Class::PageArea);
    let wants_master = given.flag(2, false);
    let found = model.descendants(model.root()).into_iter().filter(|&id| {
        let class = model[id].class;
        let is_wanted = if tag.is_empty() { class.is_container() } else { class.tag() == tag };
        is_wanted
            && pages.span(id).is_some_and(|(first, last)| (first..=last).contains(&page))
            && (matches!(class, Class::PageArea | Class::ContentArea) || is_master(id) == wants_master)
    });
    Ok(Item::list(found.map(Node::Form)))
}

/// `x`, `y`, `w` and `h`, which are known only where the template fixes them.
fn measure(model: &mut Model, _: Node, given: Arguments<'_>) -> ScriptResult<Item> {
    let (id, side, unit) = (given.form_node(0)?, given.method, given.text(1));
    let view = model.view(id);
    let is_positioned =
        model[id].parent.is_none_or(|parent| matches!(model.view(parent).attribute("layout"), "position" | ""));
    let fixed = match side {
        "x" | "y" => is_positioned.then(|| view.attribute(side)),
        _ => view.written(side),
    };
    match fixed {
        Some(length) => {
            Ok(Item::of(crate::math::round(points(length) / points_in(if unit.is_empty() { "pt" } else { &unit }), 3)))
        }
        None => model.lacks(&format!("`xfa.layout.{side}` of a container that flows or grows")),
    }
}

/// The log goes nowhere, as in Acrobat.
pub(super) const LOG_METHODS: &[Method<Node>] = &[
    ("message", 0, |_, _, _| Ok(Item::Void)),
    ("trace", 0, |_, _, _| Ok(Item::Void)),
    ("traceActivate", 0, |_, _, _| Ok(Item::Void)),
    ("traceDeactivate", 0, |_, _, _| Ok(Item::Void)),
    ("traceEnabled", 0, |_, _, _| Ok(Item::of(false))),
];

/// A form has one record.
pub(super) const WINDOW_METHODS: &[Method<Node>] = &[
    ("record", 0, |model, _, given| {
        Ok(Some(Node::Data(model.record)).filter(|_| given.number(0).unwrap_or(0.0) == 0.0).into())
    }),
    ("isRecordGroup", 1, |model, _, given| Ok(Item::of(given.node(0)? == Node::Data(model.record)))),
    ("gotoRecord", 0, |model, _, _| model.lacks("`xfa.dataWindow.gotoRecord`")),
    ("moveCurrentRecord", 0, |model, _, _| model.lacks("`xfa.dataWindow.moveCurrentRecord`")),
];
