//! Working out a formula's value.

mod arguments;
mod branches;
mod budget;
mod calls;
mod compare;
mod labels;
mod names;
mod operators;
mod reading;

use rustc_hash::FxHashMap;

pub(super) use arguments::{Call, Origin};
pub(super) use branches::Branches;
pub(super) use compare::{nearly_equal, same_kind};
pub(super) use operators::{add, power};

use super::area::{Area, At, Size};
use super::book::Workbook;
use super::cells::Cells;
use super::syntax::{Kind, NodeId, Rows, Tree};
use super::value::{Calc, ErrorValue, Operand, Scalar};
use crate::error::ScriptError;
use crate::limits::with_stack;

/// What becomes of a range where one value is expected.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Mode {
    /// The cell in line with the formula is used.
    Scalar,
    /// Inside a list argument: as `Scalar` if the formula has a cell to be in line with, else as `Array`.
    List,
    /// The work is done for each cell.
    Array,
}

/// Where an error value first appeared, and why.
pub(super) struct Cause {
    pub error: ErrorValue,
    pub reason: Option<String>,
    pub offset: Option<usize>,
}

/// The state of one run of one formula.
pub(super) struct Evaluator<'e> {
    pub cells: &'e mut dyn Cells,
    pub book: &'e Workbook,
    /// The cell being worked out, where it is not the one that `cells` knows.
    at: Option<At>,
    mode: Mode,
    /// Whether an address must lie on a sheet that exists.
    needs_sheet: bool,
    /// How many named expressions and formula cells are under way.
    depth: usize,
    /// Bytes of the texts and arrays made so far.
    pub bytes: usize,
    /// The values of formula cells; nothing for one that is under way.
    known: FxHashMap<At, Option<Scalar>>,
    /// Cells that `MULTIPLE.OPERATIONS` reads in place of others.
    swaps: Vec<(At, At)>,
    pub cause: Option<Cause>,
    /// A limit that ends the run. No formula can catch it.
    pub stopped: Option<ScriptError>,
}

impl<'e> Evaluator<'e> {
    pub fn new(cells: &'e mut dyn Cells, book: &'e Workbook, at: Option<At>) -> Self {
        Evaluator {
            cells,
            book,
            at,
            mode: Mode::Scalar,
            needs_sheet: true,
            depth: 0,
            bytes: 0,
            known: FxHashMap::default(),
            swaps: Vec::new(),
            cause: None,
            stopped: None,
        }
    }

    /// A whole formula's one value.
    pub fn value(&mut self, tree: &Tree) -> Scalar {
        let mode = if tree.array_mode { Mode::Array } else { Mode::Scalar };
        match self.in_mode(mode, |eval| eval.node(tree, tree.root)) {
            Operand::Area(area) if tree.array_mode && area.rows > 0 => self.read(area.start),
            result => self.scalar(result),
        }
    }

    /// A whole formula's rows of values, in array mode.
    pub fn rows(&mut self, tree: &Tree) -> Vec<Vec<Scalar>> {
        let grid = self.in_mode(Mode::Array, |eval| eval.node(tree, tree.root)).grid();
        let grid = match grid.and_then(|grid| self.reserve_cells(grid.size()).map(|()| grid)) {
            Ok(grid) => grid,
            Err(error) => return vec![vec![error.into()]],
        };
        let Size { rows, columns } = grid.size();
        (0..rows).map(|row| (0..columns).map(|column| self.get(&grid, row, column)).collect()).collect()
    }

    pub fn here(&mut self) -> Option<At> {
        self.at.or_else(|| self.cells.here())
    }

    /// The row of an area's sheet that is in line with the formula. In nested tables, each has its own.
    fn row_on(&mut self, area: Area) -> Option<u32> {
        self.at.map(|at| at.row).or_else(|| self.cells.row_on(area.start.sheet))
    }

    /// Gives `error` a reason, for when it becomes the formula's result.
    pub fn explain(&mut self, error: ErrorValue, reason: impl Into<String>) -> ErrorValue {
        if self.cause.as_ref().is_none_or(|cause| cause.error != error) {
            self.cause = Some(Cause { error, reason: Some(reason.into()), offset: None });
        }
        error
    }

    fn in_mode<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = work(self);
        self.mode = outer;
        result
    }

    fn node(&mut self, tree: &Tree, id: NodeId) -> Operand {
        let node = &tree.nodes[id];
        let result = match &node.kind {
            Kind::Constant(value) => Ok(Operand::Scalar(value.clone())),
            Kind::Omitted => Ok(Operand::Omitted),
            Kind::Array { columns, items } => with_stack(|| self.inline_array(tree, *columns, items)),
            Kind::Chain(first, links) => with_stack(|| self.chain(tree, *first, links)),
            Kind::Signed { operand, minuses, percents } => {
                let operand = with_stack(|| self.node(tree, *operand));
                self.signed(operand, *minuses, *percents)
            }
            Kind::Intersected(inner) => {
                let inner = with_stack(|| self.node(tree, *inner));
                Ok(Operand::Field(self.scalar(inner)))
            }
            Kind::Call(entry, arguments) => with_stack(|| self.call(entry, tree, arguments)),
            Kind::Fault(error, reason) => Err(self.explain(*error, reason)),
            Kind::Address(address) => self.address(address).map(Operand::Area),
            Kind::Name(name) => self.name(name, Rows::Data),
            Kind::Structured(reference) => self.structured(reference).map(Operand::Area),
            Kind::Label(label) => self.label(label).map(Operand::Area),
            Kind::Crossing(labels) => self.crossing(labels).map(Operand::Area),
        };
        self.placed(result, node.offset)
    }

    /// Notes where an error value arose, unless it is only being passed on.
    #[inline]
    fn placed(&mut self, result: Calc<Operand>, offset: usize) -> Operand {
        let result = result.unwrap_or_else(Operand::from);
        if let Operand::Scalar(Scalar::Error(error)) = result {
            let known = self.cause.take().filter(|cause| cause.error == error);
            let mut cause = known.unwrap_or(Cause { error, reason: None, offset: None });
            if self.depth == 0 {
                cause.offset.get_or_insert(offset);
            }
            self.cause = Some(cause);
        }
        result
    }

    fn inline_array(&mut self, tree: &Tree, columns: usize, items: &[NodeId]) -> Calc<Operand> {
        self.array(Size::new(items.len() / columns, columns), |eval, row, column| {
            let item = eval.node(tree, items[row * columns + column]);
            eval.scalar(item)
        })
    }
}
