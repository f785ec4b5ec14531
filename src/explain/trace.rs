//! Follows the calculation graph from one field, nearest first, and leaves out what only repeats.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Description, Facts, Subject};
use crate::form::FormId;
use crate::template::ElementId;

/// Of the rows of one column, this many are shown.
const ROWS_SHOWN: usize = 3;
/// The most that one entry is shown to be tied to.
const MOST_LINKS: usize = 40;
/// Once there are this many entries, no more are opened.
const MOST_ENTRIES: usize = 150;
const MOST_DEPTH: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Causes,
    Effects,
}

/// A graph whose first entry is the field that was asked about.
#[derive(Debug, Clone)]
pub(super) struct Trace {
    pub(super) entries: Vec<Entry>,
}

#[derive(Debug, Clone)]
pub(super) struct Entry {
    /// `None` for an entry that stands for what was left out.
    subject: Option<Subject>,
    pub(super) description: Description,
    /// The entry from which it was first reached, and under which it is written in full.
    pub(super) parent: Option<usize>,
    pub(super) links: Vec<usize>,
}

impl Entry {
    pub(super) fn is_summary(&self) -> bool {
        self.subject.is_none()
    }
}

impl Trace {
    pub(super) fn of(facts: &Facts<'_>, field: FormId, way: Way) -> Trace {
        let mut tracer = Tracer { facts, way, trace: Trace { entries: Vec::new() }, known: FxHashMap::default() };
        tracer.reach(Subject::Value(field), None);
        let mut next = 0;
        while let Some(entry) = tracer.trace.entries.get(next) {
            if let Some(subject) = entry.subject {
                tracer.open(next, subject);
            }
            next += 1;
        }
        tracer.trace
    }

    /// An entry, the one that it was reached from, and so on to the first.
    pub(super) fn lineage(&self, entry: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(entry), |&below| self.entries[below].parent)
    }
}

struct Tracer<'a> {
    facts: &'a Facts<'a>,
    way: Way,
    trace: Trace,
    known: FxHashMap<Subject, usize>,
}

impl Tracer<'_> {
    fn next_to(&self, subject: Subject, is_first: bool) -> Vec<Subject> {
        match self.way {
            Way::Causes => self.facts.causes(subject, is_first),
            Way::Effects => self.facts.effects(subject),
        }
    }

    /// What the rows of one column have in common.
    fn column_of(&self, subject: Subject) -> (Option<ElementId>, &str) {
        let model = self.facts.model();
        match subject {
            Subject::Value(id) => (model[id].element, "value"),
            Subject::Properties(id) => (model[id].element, "properties"),
            Subject::Validation(id) => (model[id].element, "validation"),
            Subject::Data(id) => (None, model.data[id].name()),
        }
    }

    fn open(&mut self, entry: usize, subject: Subject) {
        let next = self.next_to(subject, entry == 0);
        let lineage: Vec<_> = self.trace.lineage(entry).filter_map(|above| self.trace.entries[above].subject).collect();
        // A running balance reads the row before, and that the row before it, for as long as the table is.
        let turns = lineage.iter().filter(|&&above| self.column_of(above) == self.column_of(subject)).count();
        if turns >= ROWS_SHOWN || lineage.len() > MOST_DEPTH || self.trace.entries.len() > MOST_ENTRIES {
            return self.sum_up_all(entry, next);
        }
        let columns = self.by_column(next);
        for rows in columns.iter().take(MOST_LINKS) {
            let shown = if rows.len() > ROWS_SHOWN + 1 { ROWS_SHOWN } else { rows.len() };
            rows[..shown].iter().for_each(|&row| self.reach(row, Some(entry)));
            if let [_, .., last] = rows[shown..] {
                let last = self.facts.describe(last, false).name;
                self.sum_up(entry, format!("… and {} more, as far as {last}", rows.len() - shown));
            }
        }
        if let more @ 1.. = columns.iter().skip(MOST_LINKS).map(Vec::len).sum::<usize>() {
            self.sum_up(entry, format!("… and {more} more"));
        }
    }

    /// In each column, the rows with problems come first.
    fn by_column(&self, subjects: Vec<Subject>) -> Vec<Vec<Subject>> {
        let (mut columns, mut positions) = (Vec::<Vec<Subject>>::new(), FxHashMap::default());
        for subject in subjects {
            let position = *positions.entry(self.column_of(subject)).or_insert(columns.len());
            columns.resize(columns.len().max(position + 1), Vec::new());
            columns[position].push(subject);
        }
        let long = columns.iter_mut().filter(|rows| rows.len() > ROWS_SHOWN + 1);
        long.for_each(|rows| rows.sort_by_cached_key(|&row| !self.facts.has_problems(row)));
        columns
    }

    fn reach(&mut self, subject: Subject, from: Option<usize>) {
        let entries = &mut self.trace.entries;
        let entry = *self.known.entry(subject).or_insert_with(|| {
            let description = self.facts.describe(subject, from.is_none());
            entries.push(Entry { subject: Some(subject), description, parent: from, links: Vec::new() });
            entries.len() - 1
        });
        if let Some(from) = from.filter(|&from| !entries[from].links.contains(&entry)) {
            entries[from].links.push(entry);
        }
    }

    /// Links an entry to what is shown already, and counts all else that lies beyond it.
    fn sum_up_all(&mut self, entry: usize, next: Vec<Subject>) {
        let (shown, mut pending): (Vec<_>, Vec<_>) = next.into_iter().partition(|next| self.known.contains_key(next));
        shown.into_iter().take(MOST_LINKS).for_each(|subject| self.reach(subject, Some(entry)));
        let mut beyond = FxHashSet::default();
        while let Some(subject) = pending.pop() {
            if !self.known.contains_key(&subject) && beyond.insert(subject) {
                pending.extend(self.next_to(subject, false));
            }
        }
        if !beyond.is_empty() {
            self.sum_up(entry, format!("… and so on, through {} more", beyond.len()));
        }
    }

    fn sum_up(&mut self, from: usize, name: String) {
        let (summary, description) = (self.trace.entries.len(), Description { name, ..Description::default() });
        self.trace.entries.push(Entry { subject: None, description, parent: Some(from), links: Vec::new() });
        self.trace.entries[from].links.push(summary);
    }
}
