//! Pictures that cannot be read, and bindings that lead nowhere.

use rustc_hash::FxHashSet;

use super::finding::Findings;
use super::specimen::Specimen;
use crate::data::{DataId, DataTree};
use crate::error::Position;
use crate::form::Blueprint;
use crate::report::{ProblemKind, Severity};
use crate::som;
use crate::suggest::did_you_mean;
use crate::template::{Binding, Class};

pub(super) fn check_pictures(blueprint: &Blueprint, findings: &mut Findings<'_>) {
    let pictures = blueprint.root().descendants().filter(|element| element.class() == Class::Picture);
    for picture in pictures.filter(|picture| !picture.text().trim().is_empty()) {
        if let Err(error) = blueprint.picture(picture.text()) {
            let offset = picture.text().chars().take(error.position.saturating_sub(1)).map(char::len_utf8).sum();
            let message = format!("{}; the field behaves as if it had no such picture", error.message);
            let at = Position::of(picture.text(), offset);
            findings.add(picture, Some(at), ProblemKind::Document, Severity::Error, &message);
        }
    }
}

/// Only a `dataRef` is held to the data description: a binding by name is the default, which few authors mean.
pub(super) fn check_bindings(specimen: &Specimen, findings: &mut Findings<'_>) {
    let (model, mut reported) = (&specimen.model, FxHashSet::default());
    for element in model.blueprint.root().descendants() {
        let (Binding::DataRef(path), Some(bind)) = (element.binding(), element.child(Class::Bind)) else { continue };
        if let Err(error) = som::parse(path) {
            findings.add(bind, None, ProblemKind::Document, Severity::Error, error.message());
        }
        let data = specimen.instance_of(element.id).and_then(|id| model[id].data);
        let Some((stray, described)) = data.and_then(|data| first_undescribed(&model.data, model.record, data)) else {
            continue;
        };
        let (data, name) = (&model.data, &**model.data[stray].name());
        if !starts_further_up(data, path, name, described) && reported.insert((described, name)) {
            let known = data.described_children(described);
            let hint = Some(did_you_mean(name, known.iter().map(|&child| &**data[child].name())))
                .filter(|hint| !hint.is_empty())
                .unwrap_or_else(|| "; data that holds this value does not fit the schema".to_owned());
            let message = format!("the data description has no `{name}` in `{}`{hint}", data[described].name());
            let at = bind.attribute("ref").rfind(name).map(|offset| Position::of(bind.attribute("ref"), offset));
            findings.add(bind, at, ProblemKind::Document, Severity::Warning, &message);
        }
    }
}

/// Whether a path starts at a bare name that the description has in an outer group, where SOM's scope finds it.
fn starts_further_up(data: &DataTree, path: &str, stray: &str, described: DataId) -> bool {
    let steps = som::parse(path).unwrap_or_default();
    steps.split_first().is_some_and(|(first, rest)| {
        rest.iter().all(|step| step.name != stray)
            && data.ancestors(described).any(|above| data.described_child(above, &first.name).is_some())
    })
}

/// The topmost node on the way from the record to `id` that the description lacks, and its parent's description.
fn first_undescribed(data: &DataTree, record: DataId, id: DataId) -> Option<(DataId, DataId)> {
    let mut way: Vec<_> = data.ancestors(id).collect();
    way.truncate(way.iter().position(|&above| above == record)?);
    let mut described = data.description_of(record)?;
    for &step in way.iter().rev() {
        match data.described_child(described, data[step].name()) {
            Some(child) => described = child,
            None => return Some((step, described)),
        }
    }
    None
}
