//! Finds calculations that name each other.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Findings;
use super::outline;
use crate::form::{FormId, Model};
use crate::report::{ProblemKind, Severity};
use crate::template::Element;

/// How many members the message about a cycle names.
const MOST_NAMED: usize = 12;

/// For each calculated field, its script and the fields that it reads.
pub(super) type Inputs<'t> = BTreeMap<FormId, (Element<'t>, Vec<FormId>)>;

/// Reports each knot of calculations once. A calculation may read its own field, which is no cycle.
pub(super) fn find(model: &Model, inputs: &Inputs<'_>, findings: &mut Findings<'_>) {
    let (tangled, mut reported) = (tangled(inputs), FxHashSet::default());
    for (&start, (script, _)) in inputs.iter().filter(|(id, _)| tangled.contains(id)) {
        let ring = if reported.contains(&start) { Vec::new() } else { ring_through(start, inputs, &tangled) };
        if !ring.is_empty() && ring.iter().all(|member| !reported.contains(member)) {
            let name = |&id: &FormId| format!("`{}`", outline::short(&model.path(id)));
            let mut names: Vec<_> = ring.iter().take(MOST_NAMED).map(name).collect();
            names.extend((ring.len() > MOST_NAMED).then(|| format!("{} more", ring.len() - MOST_NAMED)));
            let message = format!(
                "calculations depend on each other: {} reads {}; make one of them an input, or a field of its own",
                name(&start),
                names.join(", which reads "),
            );
            findings.add(*script, None, ProblemKind::Cycle, Severity::Warning, &message);
        }
        reported.extend(ring);
    }
}

fn reads(inputs: &Inputs<'_>, id: FormId) -> impl Iterator<Item = FormId> {
    let all = inputs.get(&id).into_iter().flat_map(|(_, reads)| reads.iter().copied());
    all.filter(move |&read| read != id && inputs.contains_key(&read))
}

/// The calculations that are left once all that can be put in order have been.
fn tangled(inputs: &Inputs<'_>) -> FxHashSet<FormId> {
    let mut readers = FxHashMap::<FormId, Vec<FormId>>::default();
    inputs.keys().for_each(|&id| reads(inputs, id).for_each(|read| readers.entry(read).or_default().push(id)));
    let mut waits: FxHashMap<_, _> = inputs.keys().map(|&id| (id, reads(inputs, id).count())).collect();
    let mut ready: Vec<_> = waits.iter().filter(|(_, count)| **count == 0).map(|(&id, _)| id).collect();
    while let Some(id) = ready.pop() {
        waits.remove(&id);
        for reader in readers.remove(&id).unwrap_or_default() {
            let count = waits.entry(reader).and_modify(|count| *count -= 1).or_default();
            ready.extend((*count == 0).then_some(reader));
        }
    }
    waits.into_keys().collect()
}

/// The shortest chain of reads from `start` back to it, which ends in `start`. Empty if there is none.
fn ring_through(start: FormId, inputs: &Inputs<'_>, tangled: &FxHashSet<FormId>) -> Vec<FormId> {
    let (mut reader_of, mut pending) = (FxHashMap::default(), VecDeque::from([start]));
    while let Some(id) = pending.pop_front().filter(|_| !reader_of.contains_key(&start)) {
        for read in reads(inputs, id).filter(|read| tangled.contains(read)) {
            reader_of.entry(read).or_insert_with(|| {
                pending.push_back(read);
                id
            });
        }
    }
    let back = |id: &FormId| reader_of.get(id).copied().filter(|&reader| reader != start);
    let mut ring: Vec<_> = std::iter::successors(reader_of.contains_key(&start).then_some(start), back).collect();
    ring.reverse();
    ring
}
