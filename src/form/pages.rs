//! Which page a container is on, with no page layout.
//!
//! A static form's pages are its PDF's. A dynamic form's are estimated from its breaks and the sizes in its template.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FormId, Model, View};
use crate::error::ScriptError;
use crate::limits::with_stack;
use crate::template::Class;

/// Sizes are rounded as they are converted between units, so this many points too many still fit.
const SLACK: f64 = 1.0;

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

/// What the running script has asked about pages whose content is only estimated.
#[derive(Debug, Default)]
pub(crate) struct PageQueries {
    pub(super) listed: FxHashSet<usize>,
    pub(super) has_located: bool,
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

    /// Ends a script. One that lists every page, and never asks where a node is, meets the same nodes in any layout.
    pub(crate) fn judge_page_queries(&mut self) {
        let PageQueries { listed, has_located } = std::mem::take(&mut self.page_queries);
        if !listed.is_empty() && (has_located || (0..self.pages().count).any(|page| !listed.contains(&page))) {
            self.note_unsupported(&ScriptError::unsupported(
                "`xfa.layout.pageContent` over flowing rows needs page layout",
            ));
        }
    }

    fn count_pages(&self) -> Pages {
        let areas = self.blueprint.root().descendants().filter(|element| element.class() == Class::ContentArea);
        let room = areas.map(|area| points(area.attribute("h"))).fold(0.0, f64::max);
        let mut estimate =
            Estimate { model: self, pages: Pages::default(), page: 0, used: 0.0, has_content: false, room };
        estimate.place(self.root());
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
    fn place(&mut self, id: FormId) {
        let (model, view) = (self.model, self.model.view(id));
        if !takes_space(view) {
            return;
        }
        if breaks(view, Class::BreakBefore, "before") {
            self.turn();
        }
        self.pages.may_overflow |= model[id].manager.is_some_and(|manager| model.count(manager) > 1);
        let flows = match view.class {
            Class::Subform => matches!(view.attribute("layout"), "tb" | "table") && view.written("h").is_none(),
            class => class == Class::SubformSet,
        };
        if flows || id == model.root() {
            model.children(id).iter().for_each(|&child| with_stack(|| self.place(child)));
            let spans = model.children(id).iter().filter_map(|&child| self.pages.span(child));
            let span = spans.reduce(|(first, _), (_, last)| (first, last));
            self.pages.spans.extend(span.map(|span| (id, span)));
        } else {
            self.place_whole(id);
        }
        if breaks(view, Class::BreakAfter, "after") {
            self.turn();
        }
    }

    fn place_whole(&mut self, id: FormId) {
        let height = self.model.height_of(id);
        if self.room > 0.0 && self.used + height > self.room + SLACK {
            self.turn();
        }
        (self.used, self.has_content) = (self.used + height, self.has_content || height > 0.0 || self.room == 0.0);
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            self.pages.spans.insert(next, (self.page, self.page));
            pending.extend(self.model.children(next).iter().filter(|&&child| takes_space(self.model.view(child))));
        }
    }

    fn turn(&mut self) {
        if self.has_content {
            (self.page, self.used, self.has_content) = (self.page + 1, 0.0, false);
        }
    }
}

impl Model {
    /// The least height of a container, in points. Text that makes a field grow is not measured.
    fn height_of(&self, id: FormId) -> f64 {
        let view = self.view(id);
        if let Some(fixed) = view.written("h") {
            return points(fixed);
        }
        let children = self.children(id).iter().filter(|&&child| takes_space(self.view(child)));
        let sized = children.map(|&child| (self.view(child), with_stack(|| self.height_of(child))));
        let content = match view.attribute("layout") {
            _ if view.class == Class::SubformSet => sized.map(|(_, height)| height).sum(),
            "tb" | "table" => sized.map(|(_, height)| height).sum(),
            "row" | "rl-row" => sized.map(|(_, height)| height).fold(0.0, f64::max),
            "lr-tb" | "rl-tb" => wrapped_height(sized, view.written("w").map_or(f64::INFINITY, points)),
            _ => sized.map(|(child, height)| points(child.attribute("y")) + height).fold(0.0, f64::max),
        };
        let margin = view.child(Class::Margin);
        points(view.attribute("minH"))
            .max(content + points(margin.attribute("topInset")) + points(margin.attribute("bottomInset")))
    }
}

/// The height of containers that are set side by side in lines of this width.
fn wrapped_height<'m>(sized: impl Iterator<Item = (View<'m>, f64)>, width: f64) -> f64 {
    let (mut above, mut line_height, mut line_width) = (0.0, 0.0_f64, 0.0);
    for (child, height) in sized {
        let own_width = child.written("w").or_else(|| child.written("minW")).map_or(width, points);
        if line_width + own_width > width + SLACK {
            (above, line_height, line_width) = (above + line_height, 0.0, 0.0);
        }
        (line_height, line_width) = (line_height.max(height), line_width + own_width);
    }
    above + line_height
}

fn takes_space(view: View<'_>) -> bool {
    view.class.is_container()
        && view.class != Class::PageSet
        && !matches!(view.attribute("presence"), "hidden" | "inactive")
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
