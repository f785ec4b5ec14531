//! Which task read which source, kept so that it can be followed both ways in a few bytes an edge.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::form::{FormId, Source};

/// One read. A task's edges lie together, and a source's are linked.
#[derive(Clone, Copy)]
struct Edge {
    source: Source,
    task: u32,
    /// One more than the position of the source's next edge, or 0 at the end.
    next: u32,
}

#[derive(Default)]
pub(super) struct Edges {
    edges: Vec<Edge>,
    /// Each task's edges. Those outside any range are stale, and go once they outnumber the rest.
    of_task: Vec<Range<u32>>,
    live: usize,
    /// The start of each source's list. Nearly all sources are values, so those are kept by position.
    of_value: Vec<u32>,
    of_other: FxHashMap<Source, u32>,
}

/// The entry for a node in a table that grows as nodes are made.
pub(super) fn slot<T: Default + Clone>(table: &mut Vec<T>, id: FormId) -> &mut T {
    if table.len() <= id.index() {
        table.resize(id.index() + 1, T::default());
    }
    &mut table[id.index()]
}

impl Edges {
    pub(super) fn count(&self) -> usize {
        self.live
    }

    pub(super) fn reads(&self, task: u32) -> impl ExactSizeIterator<Item = Source> {
        let Range { start, end } = self.of_task.get(task as usize).cloned().unwrap_or_default();
        self.edges[start as usize..end as usize].iter().map(|edge| edge.source)
    }

    pub(super) fn readers(&self, source: Source) -> impl Iterator<Item = u32> {
        let first = match source {
            Source::Value(node) => self.of_value.get(node.index()),
            other => self.of_other.get(&other),
        };
        let positions = std::iter::successors(first.and_then(|first| first.checked_sub(1)), |&at| {
            self.edges[at as usize].next.checked_sub(1)
        });
        positions.filter_map(|at| {
            Some(self.edges[at as usize].task).filter(|&task| self.of_task[task as usize].contains(&at))
        })
    }

    pub(super) fn set_reads(&mut self, task: u32, reads: &[Source]) {
        if self.reads(task).eq(reads.iter().copied()) {
            return;
        }
        self.link(task, reads.iter().copied());
        if self.edges.len() > 2 * self.live + 4096 {
            let old = std::mem::take(self);
            (0..old.of_task.len() as u32).for_each(|task| self.link(task, old.reads(task)));
        }
    }

    fn link(&mut self, task: u32, reads: impl Iterator<Item = Source>) {
        let start = self.edges.len() as u32;
        for source in reads {
            let first = match source {
                Source::Value(node) => slot(&mut self.of_value, node),
                other => self.of_other.entry(other).or_default(),
            };
            self.edges.push(Edge { source, task, next: *first });
            *first = self.edges.len() as u32;
        }
        if self.of_task.len() <= task as usize {
            self.of_task.resize(task as usize + 1, 0..0);
        }
        let own = start..self.edges.len() as u32;
        self.live = self.live + own.len() - self.of_task[task as usize].len();
        self.of_task[task as usize] = own;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readers_follow_the_latest_reads_however_often_they_change() {
        let (mut edges, sources) = (Edges::default(), [Source::Value(FormId::FORM), Source::Structure]);
        edges.set_reads(0, &sources);
        for turn in 0..10_001 {
            edges.set_reads(1, &[sources[turn % 2]]);
        }
        assert_eq!(sources.map(|source| edges.readers(source).collect::<Vec<_>>()), [vec![1, 0], vec![0]]);
        assert!(edges.edges.len() < 5000);
    }
}
