//! Which page a container is on, with no page layout.
//!
//! A static form's pages are its PDF's. A dynamic form's are estimated from its breaks and its page-sized subforms.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{FormId, Model, View};
use crate::template::Class;

#[derive(Debug, Default)]
pub(crate) struct Pages {
    pub(crate) count: usize,
    /// The first and the last page of each container that is on one, from 0.
    spans: FxHashMap<FormId, (usize, usize)>,
    /// Whether some subform has rows that could flow onto pages which the estimate lacks.
    pub(crate) may_overflow: bool,
}

impl Pages {
    pub(crate) fn span(&self, id: FormId) -> Option<(usize, usize)> {
        self.spans.get(&id).copied()
    }
}

/// Walks the body, turning the page at each break.
struct Estimate<'m> {
    model: &'m Model,
    pages: Pages,
    page: usize,
    /// The height in points of what is on this page so far, where the template says.
    used: f64,
    has_content: bool,
    room: f64,
}

impl Model {
    pub(crate) fn pages(&self) -> Rc<Pages> {
        Rc::clone(self.pages.borrow_mut().get_or_insert_with(|| Rc::new(self.count_pages())))
    }

    fn count_pages(&self) -> Pages {
        let areas = self.blueprint.root().descendants().filter(|element| element.class() == Class::ContentArea);
        let room = areas.map(|area| points(area.attribute("h"))).fold(0.0, f64::max);
        let mut estimate =
            Estimate { model: self, pages: Pages::default(), page: 0, used: 0.0, has_content: false, room };
        estimate.place(self.root(), true);
        let mut pages = estimate.pages;
        pages.count = pages.span(self.root()).map_or(1, |(_, last)| last + 1);
        let masters = self.descendants(self.root()).into_iter().filter(|&id| self[id].class == Class::PageArea);
        for (nth, master) in masters.enumerate() {
            let page = nth.min(pages.count - 1);
            pages.spans.extend(self.descendants(master).into_iter().map(|id| (id, (page, page))));
        }
        if let Some(count) = self.blueprint.package.page_count() {
            (pages.count, pages.may_overflow) = (count.max(1), false);
            self.place_widgets(&mut pages);
        }
        pages
    }

    /// Puts each field on its widget's page, and whatever has no widget on the page of the field before it.
    fn place_widgets(&self, pages: &mut Pages) {
        let Some(pdf) = self.blueprint.package.pdf() else { return };
        let mut known: FxHashMap<FormId, (usize, usize)> = FxHashMap::default();
        self.each_field(|field, path| {
            for page in pdf.field(path).into_iter().flat_map(|field| &field.widgets).filter_map(|widget| widget.page) {
                for id in self.ancestors(field) {
                    let span = known.entry(id).or_insert((page, page));
                    *span = (span.0.min(page), span.1.max(page));
                }
            }
        });
        let last = pages.count - 1;
        for (&id, span) in &mut pages.spans {
            let on_one_page =
                self.ancestors(id).skip(1).find_map(|above| known.get(&above).filter(|span| span.0 == span.1));
            *span = on_one_page.copied().unwrap_or((span.0.min(last), span.1.min(last)));
        }
        pages.spans.extend(known);
    }
}

impl Estimate<'_> {
    fn place(&mut self, id: FormId, in_flow: bool) {
        let (model, view) = (self.model, self.model.view(id));
        if !view.class.is_container()
            || view.class == Class::PageSet
            || matches!(view.attribute("presence"), "hidden" | "inactive")
        {
            return;
        }
        let flows =
            view.class == Class::SubformSet || view.class == Class::Subform && view.attribute("layout") != "position";
        let is_root = id == model.root();
        if in_flow {
            let height = if flows { 0.0 } else { points(view.attribute("h")) };
            if breaks(view, Class::BreakBefore, "before") || self.room > 0.0 && self.used + height > self.room + 1.0 {
                self.turn();
            }
            self.used += height;
            self.has_content |= !flows && !is_root;
            self.pages.may_overflow |= model[id].manager.is_some_and(|manager| model.count(manager) > 1);
        }
        let first = self.page;
        let children_flow = in_flow && (flows || is_root) && view.attribute("layout") != "row";
        for &child in model.children(id) {
            crate::limits::with_stack(|| self.place(child, children_flow));
        }
        self.has_content |= in_flow && flows && !children_flow;
        let last = if self.has_content { self.page } else { self.page.saturating_sub(1).max(first) };
        self.pages.spans.insert(id, (first, last));
        if in_flow && breaks(view, Class::BreakAfter, "after") {
            self.turn();
        }
    }

    fn turn(&mut self) {
        if self.has_content {
            (self.page, self.used, self.has_content) = (self.page + 1, 0.0, false);
        }
    }
}

/// Whether a subform breaks on that side. A break with a script is conditional, and is taken as not made.
fn breaks(subform: View<'_>, class: Class, side: &str) -> bool {
    let is_page = |target: &str| matches!(target, "pageArea" | "contentArea" | "pageEven" | "pageOdd");
    let is_made =
        |own: View<'_>| is_page(own.attribute("targetType")) && own.child(Class::Script).text().trim().is_empty();
    subform.children_of(class).any(is_made) || is_page(subform.child(Class::Break).attribute(side))
}

/// A measurement such as `12.7mm`, in points. With no unit it is in inches.
pub(crate) fn points(measurement: &str) -> f64 {
    let measurement = measurement.trim();
    let (number, unit) = measurement.split_at(measurement.find(char::is_alphabetic).unwrap_or(measurement.len()));
    number.trim().parse().map_or(0.0, |number: f64| number * points_in(unit))
}

pub(crate) fn points_in(unit: &str) -> f64 {
    match unit {
        "pt" => 1.0,
        "mm" => 72.0 / 25.4,
        "cm" => 72.0 / 2.54,
        "mp" => 0.001,
        _ => 72.0,
    }
}
