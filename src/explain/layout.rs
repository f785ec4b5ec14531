//! Arranges a trace in columns, so that no link passes through a box.

use super::trace::Trace;

const GAP: f64 = 14.0;

/// A box, or a lane that a link takes through a column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    /// Counted away from the first entry.
    pub(super) column: usize,
    /// The height of its middle, where the first entry's is 0.
    pub(super) y: f64,
    pub(super) height: f64,
}

pub(super) struct Layout {
    /// The entries in their own order, and then the lanes.
    pub(super) slots: Vec<Slot>,
    /// The slots that each link joins and passes through, in rising columns.
    pub(super) routes: Vec<Vec<usize>>,
    /// The links that close a cycle, each from its later column to its earlier.
    pub(super) returns: Vec<[usize; 2]>,
}

impl Layout {
    pub(super) fn of(trace: &Trace, heights: impl Iterator<Item = f64>) -> Layout {
        let slots = heights.map(|height| Slot { column: 0, y: 0.0, height }).collect();
        let mut layout = Layout { slots, routes: Vec::new(), returns: Vec::new() };
        let mut links = Vec::new();
        for from in in_order(trace, &mut layout.returns) {
            for &to in trace.entries[from].links.iter().filter(|&&to| !layout.returns.contains(&[from, to])) {
                layout.slots[to].column = layout.slots[to].column.max(layout.slots[from].column + 1);
                links.push([from, to]);
            }
        }
        for [from, to] in links {
            let (first_lane, between) = (layout.slots.len(), layout.slots[from].column + 1..layout.slots[to].column);
            layout.slots.extend(between.map(|column| Slot { column, y: 0.0, height: 0.0 }));
            layout.routes.push([from].into_iter().chain(first_lane..layout.slots.len()).chain([to]).collect());
        }
        (1..=layout.last_column()).for_each(|column| layout.stack(column));
        layout
    }

    pub(super) fn last_column(&self) -> usize {
        self.slots.iter().map(|slot| slot.column).max().unwrap_or(0)
    }

    /// Puts each slot of a column as near as there is room to those that link to it.
    fn stack(&mut self, column: usize) {
        let mut pulls = vec![(0.0, 0.0); self.slots.len()];
        for pair in self.routes.iter().flat_map(|route| route.windows(2)) {
            pulls[pair[1]] = (pulls[pair[1]].0 + self.slots[pair[0]].y, pulls[pair[1]].1 + 1.0);
        }
        let members = (0..self.slots.len()).filter(|&slot| self.slots[slot].column == column);
        let mut wanted: Vec<_> = members.map(|slot| (slot, pulls[slot].0 / pulls[slot].1)).collect();
        wanted.sort_by(|one, other| one.1.total_cmp(&other.1));
        let (mut floor, mut drift) = (f64::MIN, 0.0);
        for &(slot, y) in &wanted {
            let slot = &mut self.slots[slot];
            slot.y = y.max(floor + slot.height / 2.0);
            (floor, drift) = (slot.y + slot.height / 2.0 + GAP, drift + slot.y - y);
        }
        wanted.iter().for_each(|&(slot, _)| self.slots[slot].y -= drift / wanted.len() as f64);
    }
}

/// The entries, each before those that it links to, but for the links that it adds to `returns`.
fn in_order(trace: &Trace, returns: &mut Vec<[usize; 2]>) -> Vec<usize> {
    let (mut left, mut way) = (Vec::new(), vec![(0, trace.entries[0].links.iter())]);
    while let Some((from, links)) = way.last_mut() {
        match (*from, links.next()) {
            (from, Some(&to)) if way.iter().any(|(above, _)| *above == to) => returns.push([from, to]),
            (_, Some(to)) if left.contains(to) => {}
            (_, Some(&to)) => way.push((to, trace.entries[to].links.iter())),
            (from, None) => {
                left.push(from);
                way.pop();
            }
        }
    }
    left.reverse();
    left
}
