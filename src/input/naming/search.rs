//! Follows the routes of a name through a form's rows, and adds those that are missing.

use super::{Hop, Route, narrow};
use crate::error::{Error, ErrorKind, Result};
use crate::form::{FormId, Key, Model};
use crate::input::{listed, quoted};
use crate::limits;
use crate::template::{Class, Element};

/// A search stops once it has more fields than a message lists.
const ENOUGH: usize = 11;

/// The one field that the routes lead to from `scopes`.
pub(in crate::input) fn search_along(model: &Model, scopes: &[FormId], routes: &[Route], name: &str) -> Result<FormId> {
    let mut search = Search::run(model, scopes, routes);
    if !search.found.is_empty() {
        search.lacking.clear();
    }
    match search.verdict(name)? {
        Verdict::Field(id) => Ok(id),
        Verdict::Add(rows) => Err(search.absent(name, Some((rows.manager, "has", model.count(rows.manager))))),
    }
}

/// As [`search_along`], adding rows where the form allows it. An error leaves the form as it was.
pub(in crate::input) fn add_along(
    model: &mut Model,
    scopes: &[FormId],
    routes: &[Route],
    name: &str,
) -> Result<FormId> {
    let (mut counts, born) = (Vec::new(), model.journal.born.len());
    let error = loop {
        match Search::run(model, scopes, routes).verdict(name) {
            Ok(Verdict::Field(id)) => return Ok(id),
            Ok(Verdict::Add(Rows { manager, count, .. })) => {
                counts.push((manager, model.count(manager)));
                if let Err(error) = model.set_instances(manager, count) {
                    break Error::new(ErrorKind::Limit, format!("{} cannot be added: {error}", quoted(name)));
                }
            }
            Err(error) => break error,
        }
    };
    for (manager, count) in counts.into_iter().rev() {
        model.remove_instances(manager, count..model.count(manager));
    }
    model.journal.born.truncate(born);
    Err(error)
}

/// The rows that a name needs.
#[derive(Clone, Copy)]
struct Rows {
    manager: FormId,
    count: usize,
    /// The name asks for them by an index, and does not merely pass through a subform that has none.
    is_asked: bool,
}

enum Verdict {
    Field(FormId),
    Add(Rows),
}

struct Search<'m> {
    model: &'m Model,
    /// Whether an index that is left out means 0, or any.
    takes_first: bool,
    found: Vec<FormId>,
    lacking: Vec<Rows>,
    /// A list that cannot grow as far as the name asks.
    full: Option<FormId>,
}

impl<'m> Search<'m> {
    fn run(model: &'m Model, scopes: &[FormId], routes: &[Route]) -> Search<'m> {
        let attempt = |takes_first: bool| {
            let mut search = Search { model, takes_first, found: Vec::new(), lacking: Vec::new(), full: None };
            for route in routes.iter().filter(|route| route.is_rooted || !takes_first) {
                for &scope in scopes.iter().filter(|&&scope| model[scope].element == Some(route.scope)) {
                    search.walk(scope, &route.hops);
                }
            }
            search
        };
        let first = attempt(true);
        let mut search = if first.found.is_empty() && first.lacking.is_empty() { attempt(false) } else { first };
        search.heed_transparent_indexes(routes);
        search
    }

    fn element(&self, hop: Hop) -> Element<'m> {
        self.model.blueprint.tree.get(hop.element)
    }

    fn walk(&mut self, owner: FormId, hops: &[Hop]) {
        let Some(last) = hops.len().checked_sub(1) else { return self.found.push(owner) };
        let at = hops.iter().position(|&hop| !self.element(hop).is_transparent()).unwrap_or(last);
        let (element, rest) = (self.element(hops[at]), &hops[at + 1..]);
        let key = if element.name_id().is_some() { Key::Name(element.name_id()) } else { Key::Class(element.class()) };
        let namesakes = self.model.members(owner, key);
        // An index on a nameless subform says which namesake is meant, so 0 is not assumed after it.
        let is_placed = hops[..at].iter().any(|hop| hop.index.is_some());
        let index = hops[at].index.or((self.takes_first && !is_placed).then_some(0));
        let candidates = index.map_or(&namesakes[..], |index| namesakes.get(index..=index).unwrap_or_default());
        let mut is_there = false;
        for &id in candidates.iter().filter(|&&id| self.model[id].element == Some(element.id)) {
            if self.found.len().max(self.lacking.len()) >= ENOUGH {
                return;
            }
            is_there = true;
            limits::with_stack(|| self.walk(id, rest));
        }
        let is_last = namesakes.last().is_none_or(|&last| self.model[last].element <= Some(element.id));
        let missing = index.map_or(1, |index| index.saturating_add(1).saturating_sub(namesakes.len()));
        if !is_there && missing > 0 && (is_last || index.is_none()) {
            self.note_lacking(owner, &hops[..=at], missing);
        }
    }

    /// Finds the subform, the last of `hops` or a nameless one around it, whose new rows would give `missing` more.
    fn note_lacking(&mut self, owner: FormId, hops: &[Hop], missing: usize) {
        let (model, wanted) = (self.model, hops[hops.len() - 1]);
        for subform in hops.iter().rev().map(|hop| model.blueprint.tree.get(hop.element)) {
            let managers = model.members(owner, Key::Name(subform.manager_name()));
            let is_own =
                |id: &FormId| model[*id].class == Class::InstanceManager && model[*id].element == Some(subform.id);
            let Some(manager) = managers.iter().copied().rfind(is_own) else { continue };
            let is_namesake = |other: &Element<'_>| other.name_id() == self.element(wanted).name_id();
            let each = if subform.id == wanted.element { 1 } else { subform.descendants().filter(is_namesake).count() };
            let (count, occur) = (model.count(manager).saturating_add(missing.div_ceil(each)), model.occur(manager));
            if count <= occur.max {
                if self.lacking.iter().all(|known| known.manager != manager) {
                    self.lacking.push(Rows { manager, count, is_asked: wanted.index.is_some() });
                }
                return;
            } else if occur.max > 1 {
                self.full = Some(manager);
            }
        }
    }

    /// The index of a nameless subform counts named ones too, and so shifts as rows come and go. It must hold only
    /// where the subform itself repeats, or where it tells several fields apart.
    fn heed_transparent_indexes(&mut self, routes: &[Route]) {
        let model = self.model;
        let holds = |id: FormId, only_rows: bool| {
            let route = routes.iter().find(|route| Some(route.target()) == model[id].element);
            let hops = route.into_iter().flat_map(|route| route.hops.iter().rev());
            hops.zip(model.ancestors(id)).skip(1).all(|(hop, above)| {
                let matters = || model[above].is_transparent() && (!only_rows || is_row(model, above));
                hop.index.is_none_or(|index| !matters() || model.index_of(above) == index)
            })
        };
        self.found.retain(|&id| holds(id, true));
        narrow(&mut self.found, |&id| holds(id, false));
    }

    fn verdict(&mut self, name: &str) -> Result<Verdict> {
        let model = self.model;
        if !self.found.is_empty() {
            self.lacking.retain(|rows| rows.is_asked);
        }
        // Fields that are bound to one data node hold one value.
        let is_one_value = |first: FormId| {
            let is_same = |&id: &FormId| model[id].data == model[first].data && !model.is_check_button(id);
            model[first].class.is_fillable() && model[first].data.is_some() && self.found.iter().all(is_same)
        };
        match (&self.found[..], &self.lacking[..]) {
            ([], []) => Err(self.absent(name, self.full.map(|list| (list, "may have at most", model.occur(list).max)))),
            ([only], []) => Ok(Verdict::Field(*only)),
            ([first, ..], []) if is_one_value(*first) => Ok(Verdict::Field(*first)),
            ([], [rows]) => Ok(Verdict::Add(*rows)),
            (found, lacking) => {
                let new_rows = lacking.iter().map(|rows| {
                    let parent = model[rows.manager].parent.map(|parent| model.path(parent)).unwrap_or_default();
                    format!("{parent}.{}[{}]", self.rows_name(rows.manager), rows.count - 1)
                });
                let paths = listed(found.iter().map(|&id| model.path(id)).chain(new_rows));
                Err(Error::new(ErrorKind::Field, format!("{} fits several fields: {paths}", quoted(name))))
            }
        }
    }

    fn rows_name(&self, manager: FormId) -> &str {
        self.model.element(manager).map(Element::name).filter(|name| !name.is_empty()).unwrap_or("#subform")
    }

    fn absent(&self, name: &str, bound: Option<(FormId, &str, usize)>) -> Error {
        let cause = bound.map_or("the form has no field at that index".to_owned(), |(manager, verb, count)| {
            format!("`{}` {verb} {count} {}", self.rows_name(manager), if count == 1 { "row" } else { "rows" })
        });
        Error::new(ErrorKind::Field, format!("there is no {}: {cause}, and indexes start at 0", quoted(name)))
    }
}

fn is_row(model: &Model, id: FormId) -> bool {
    model[id].manager.is_some_and(|manager| model.occur(manager).max > 1)
}
