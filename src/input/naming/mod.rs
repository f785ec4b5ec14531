//! From the name that a caller writes to a field of the form.
//!
//! This file matches the name with the template, which gives routes. `search` follows them through a form's rows.

mod search;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

pub(super) use search::{add_along, search_along};

use super::{Outline, fold, quoted, trim};
use crate::error::{Error, ErrorKind, Result};
use crate::form::{FormId, Model};
use crate::som::{self, Axis, Index, Step};
use crate::suggest;
use crate::template::{Class, Element, ElementId};

/// What a name should stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    /// A field or an exclusion group; a button only if nothing else fits.
    Field,
    /// A button if one fits, else any field.
    Button,
    Subform,
    /// A field if one fits, else any container.
    Container,
}

impl Want {
    fn admits(self, element: Element<'_>) -> bool {
        match self {
            Want::Field | Want::Button => element.class().is_fillable(),
            Want::Subform => !element.class().is_fillable(),
            Want::Container => true,
        }
    }

    fn prefers(self, element: Element<'_>) -> bool {
        match self {
            Want::Field => element.widget() != Class::Button,
            Want::Button => element.widget() == Class::Button,
            Want::Subform | Want::Container => element.class().is_fillable(),
        }
    }
}

/// The field that `name` stands for, as the form is now.
pub(crate) fn find(model: &Model, outline: &Outline, name: &str, want: Want) -> Result<FormId> {
    search_along(model, &[model.root()], &outline.routes(name, want)?, name)
}

/// As [`find`], adding the rows that the name asks for. An error adds none.
pub(crate) fn find_or_add(model: &mut Model, outline: &Outline, name: &str, want: Want) -> Result<FormId> {
    add_along(model, &[model.root()], &outline.routes(name, want)?, name)
}

/// One container on the way to a field, with the index that the name gives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Hop {
    pub(super) element: ElementId,
    pub(super) index: Option<usize>,
}

/// One way in which a name fits the template.
#[derive(Debug, Clone)]
pub(super) struct Route {
    /// The subform in which the name is looked for.
    scope: ElementId,
    /// Every container below the scope, down to the one that is named.
    pub(super) hops: Vec<Hop>,
    /// The name starts at the root subform, so that an index which is left out is 0, as in SOM.
    is_rooted: bool,
    /// The name leaves out no named subform of its scope.
    is_whole: bool,
    /// The name is spelt in the template's own case.
    pub(super) is_exact: bool,
}

impl Route {
    pub(super) fn target(&self) -> ElementId {
        self.hops.last().map_or(self.scope, |hop| hop.element)
    }
}

/// The containers of a template by their folded names. A nameless one goes by its class, such as `#field`.
pub(super) struct Directory(FxHashMap<String, Vec<ElementId>>);

impl Directory {
    pub(super) fn of(root: Element<'_>) -> Directory {
        let (mut by_name, mut pending) = (FxHashMap::<_, Vec<_>>::default(), vec![root]);
        while let Some(element) = pending.pop() {
            by_name.entry(fold(&written_name(element))).or_default().push(element.id);
            let is_nameable = |class: Class| class.is_container() && !matches!(class, Class::Draw | Class::ContentArea);
            pending.extend(element.children().filter(|child| is_nameable(child.class())));
        }
        by_name.values_mut().for_each(|elements| elements.sort_unstable());
        Directory(by_name)
    }
}

fn written_name(element: Element<'_>) -> Cow<'_, str> {
    if element.name_id().is_some() { element.name().into() } else { format!("#{}", element.class().tag()).into() }
}

impl Outline {
    pub(super) fn element(&self, id: ElementId) -> Element<'_> {
        self.blueprint.tree.get(id)
    }

    /// The ways in which a path, or the tail of one, fits the template. There is at least one.
    pub(super) fn routes(&self, name: &str, want: Want) -> Result<Vec<Route>> {
        let steps = steps_of(name)?;
        let routes = self.matches(&steps, &[self.blueprint.root().id], want);
        if routes.is_empty() { Err(self.unknown(name, &steps, want)) } else { Ok(routes) }
    }

    /// As `routes`, for a key that stands in the data of `scopes`. What lies right there comes before what lies deeper.
    pub(super) fn routes_of_key(&self, key: &str, scopes: &[ElementId], want: Want) -> Vec<Route> {
        let mut routes = self.matches(&steps_of(key).unwrap_or_default(), scopes, want);
        routes.retain(|route| want != Want::Field || self.element(route.target()).widget() != Class::Button);
        narrow(&mut routes, |route| route.is_whole);
        routes
    }

    /// Whether an element has this index among its namesakes, when each of those occurs once.
    pub(super) fn may_have_index(&self, id: ElementId, index: usize) -> bool {
        let owner = |element: Element<'_>| {
            std::iter::successors(element.parent(), |above| above.parent())
                .find(|above| !above.is_transparent())
                .map(|e| e.id)
        };
        let element = self.element(id);
        let namesakes = self.directory().0.get(&fold(element.name())).into_iter().flatten().map(|&id| self.element(id));
        let mut siblings =
            namesakes.filter(|&other| other.name_id() == element.name_id() && owner(other) == owner(element));
        !element.name_id().is_some() || siblings.nth(index).is_some_and(|other| other.id == id)
    }

    /// The route to one element, with no index.
    pub(super) fn route_to(&self, target: ElementId) -> Route {
        let scope = self.blueprint.root().id;
        let way = std::iter::successors(Some(self.element(target)), |element| element.parent());
        let mut hops: Vec<_> = way.take_while(|e| e.id != scope).map(|e| Hop { element: e.id, index: None }).collect();
        hops.reverse();
        Route { scope, hops, is_rooted: false, is_whole: true, is_exact: true }
    }

    fn matches(&self, steps: &[Step<'_>], scopes: &[ElementId], want: Want) -> Vec<Route> {
        const MOST_DOTS: usize = 8;
        let mut routes = self.matches_as_split(steps, scopes, want);
        // A field's own name may hold dots, which people do not escape.
        for start in (0..steps.len().saturating_sub(1)).rev().take(MOST_DOTS) {
            if !routes.is_empty() || steps[start].index != Index::Inferred {
                break;
            }
            let name = steps[start..].iter().map(|step| &*step.name).collect::<Vec<_>>().join(".");
            let joined = Step { axis: Axis::Child, name: name.into(), index: steps[steps.len() - 1].index };
            routes = self.matches_as_split(&[&steps[..start], &[joined]].concat(), scopes, want);
        }
        narrow(&mut routes, |route| route.is_exact);
        narrow(&mut routes, |route| want.prefers(self.element(route.target())));
        routes
    }

    fn matches_as_split(&self, steps: &[Step<'_>], scopes: &[ElementId], want: Want) -> Vec<Route> {
        let Some(last) = steps.last() else { return Vec::new() };
        let key = if last.axis == Axis::Class { format!("#{}", fold(&last.name)) } else { fold(&last.name) };
        let targets = self.directory().0.get(&key).into_iter().flatten().map(|&id| self.element(id));
        targets.filter(|&target| want.admits(target)).filter_map(|target| self.route(target, steps, scopes)).collect()
    }

    /// Matches the steps, from the last, with the target and the containers around it.
    fn route(&self, target: Element<'_>, mut steps: &[Step<'_>], scopes: &[ElementId]) -> Option<Route> {
        let mut route = Route { scope: target.id, hops: Vec::new(), is_rooted: false, is_whole: true, is_exact: true };
        let (mut element, mut may_skip) = (target, false);
        loop {
            let (is_scope, mut index) = (scopes.contains(&element.id), None);
            match steps.split_last().and_then(|(step, rest)| Some((step, rest, fits(step, element)?))) {
                Some((step, rest, is_exact)) if !is_scope || element.id == self.blueprint.root().id => {
                    (steps, may_skip) = (rest, step.axis == Axis::Descendant);
                    (route.is_exact, route.is_rooted) = (route.is_exact && is_exact, is_scope);
                    if let Index::At(written) = step.index {
                        index = Some(written);
                    }
                }
                _ if element.id == target.id => return None,
                _ if is_scope || element.is_transparent() => {}
                _ if steps.is_empty() || may_skip => route.is_whole = false,
                _ => return None,
            }
            if is_scope {
                route.scope = element.id;
                route.hops.reverse();
                return (steps.is_empty() && index.unwrap_or(0) == 0).then_some(route);
            }
            route.hops.push(Hop { element: element.id, index });
            element = element.parent()?;
        }
    }

    fn unknown(&self, name: &str, steps: &[Step<'_>], want: Want) -> Error {
        let is_subform = || !self.matches(steps, &[self.blueprint.root().id], Want::Container).is_empty();
        let message = match want {
            Want::Field | Want::Button if is_subform() => format!("{} is a subform, not a field", quoted(name)),
            _ => format!("no field is called {}{}", quoted(name), self.suggestion(name, want, std::iter::empty())),
        };
        Error::new(ErrorKind::Field, message)
    }

    /// The end of a message about a name that fits nothing: the paths of the fields that it may have meant.
    pub(super) fn suggestion<'a>(&'a self, name: &str, want: Want, others: impl Iterator<Item = &'a str>) -> String {
        const MOST: usize = 3;
        let steps = steps_of(name).unwrap_or_default();
        let last = steps.last().map_or(name, |step| &step.name);
        let admitted = |ids: &'a Vec<ElementId>| ids.iter().map(|&id| self.element(id)).filter(|&e| want.admits(e));
        let names: Vec<_> = self.directory().0.values().flat_map(admitted).map(Element::name).chain(others).collect();
        let mut near = suggest::nearest(last, names.iter().copied(), MOST);
        if near.is_empty() && last.len() >= 4 {
            let part = last.to_lowercase();
            near.extend(names.iter().filter(|name| name.to_lowercase().contains(&part)));
            near.sort_unstable_by_key(|name| (name.len(), *name));
            near.dedup();
        }
        let mut near: Vec<String> = near.into_iter().take(MOST).map(str::to_owned).collect();
        if steps.len() > 1 {
            let namesakes = near.iter().filter_map(|name| self.directory().0.get(&fold(name))).flat_map(admitted);
            let mut paths: Vec<_> = namesakes.map(plain_path).collect();
            paths.sort_by_cached_key(|path| strsim::levenshtein(path, &name[..name.floor_char_boundary(256)]));
            paths.dedup();
            near = paths;
        }
        let near: Vec<_> = near.iter().take(MOST).map(|name| quoted(name)).collect();
        if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) }
    }
}

/// An element's path with no indexes, and without what may be left out.
pub(super) fn plain_path(element: Element<'_>) -> String {
    let around = std::iter::successors(element.parent(), |above| above.parent());
    let named = around.filter(|above| above.class().is_container() && !above.is_transparent());
    let mut names: Vec<_> = [element].into_iter().chain(named).map(|e| written_name(e).replace('.', "\\.")).collect();
    names.reverse();
    names.join(".")
}

/// Whether a step names an element, and if so whether in its own case.
fn fits(step: &Step<'_>, element: Element<'_>) -> Option<bool> {
    match step.axis {
        Axis::Class => (element.class().tag() == step.name && !element.name_id().is_some()).then_some(true),
        _ if element.name() == step.name => Some(true),
        _ => (fold(element.name()) == fold(&step.name)).then_some(false),
    }
}

fn steps_of(name: &str) -> Result<Vec<Step<'_>>> {
    let mut steps = som::parse(trim(name)).map_err(|error| Error::new(ErrorKind::Field, error.message()))?;
    let prefix = match &steps.iter().take(3).map(|step| &*step.name).collect::<Vec<_>>()[..] {
        ["xfa" | "$xfa", "form", _] => 2,
        ["$form" | "$", _, ..] => 1,
        _ => 0,
    };
    steps.drain(..prefix);
    if steps.iter().any(|step| !matches!(step.index, Index::Inferred | Index::At(_)) || step.axis == Axis::AllChildren)
    {
        let message = format!("{} must name one field, so each index in it must be a number from 0", quoted(name));
        return Err(Error::new(ErrorKind::Field, message));
    }
    Ok(steps)
}

/// Keeps those that pass a test, unless none does.
fn narrow<T>(all: &mut Vec<T>, passes: impl Fn(&T) -> bool) {
    if all.len() > 1 && all.iter().any(&passes) {
        all.retain(passes);
    }
}
