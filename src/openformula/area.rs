//! Cells and blocks of cells, counted from zero.

pub(super) const MAX_ROWS: u32 = 1 << 20;
pub(super) const MAX_COLUMNS: u32 = 1 << 14;

/// The place of one cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct At {
    pub(super) sheet: u32,
    pub(super) row: u32,
    pub(super) column: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Size {
    pub rows: usize,
    pub columns: usize,
}

impl Size {
    pub const ONE: Size = Size::new(1, 1);

    pub const fn new(rows: usize, columns: usize) -> Self {
        Size { rows, columns }
    }

    pub fn cells(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    /// The smallest size that holds both.
    pub fn cover(self, other: Size) -> Size {
        Size::new(self.rows.max(other.rows), self.columns.max(other.columns))
    }

    /// Each row and column, row by row.
    pub fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (row, column)))
    }
}

/// A block of cells on one or more sheets. It has no rows when it is the body of an empty table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Area {
    pub start: At,
    pub sheets: u32,
    pub rows: u32,
    pub columns: u32,
}

impl Area {
    pub fn cell(at: At) -> Self {
        Area { start: at, sheets: 1, rows: 1, columns: 1 }
    }

    /// The top left of a sheet.
    pub fn of_sheet(sheet: u32, size: Size) -> Self {
        Area::cell(At { sheet, row: 0, column: 0 }).part(0, 0, size)
    }

    pub fn size(self) -> Size {
        Size::new(self.rows as usize, self.columns as usize)
    }

    pub fn is_cell(self) -> bool {
        self.sheets == 1 && self.rows == 1 && self.columns == 1
    }

    /// The cell so far from the top left, on the first sheet.
    pub fn at(self, row: usize, column: usize) -> At {
        let At { sheet, row: top, column: left } = self.start;
        At { sheet, row: top.saturating_add(row as u32), column: left.saturating_add(column as u32) }
    }

    /// The block of `size` that starts so far from the top left.
    pub fn part(self, row: usize, column: usize, size: Size) -> Area {
        Area { start: self.at(row, column), sheets: self.sheets, rows: size.rows as u32, columns: size.columns as u32 }
    }

    /// One block for each sheet.
    pub fn layers(self) -> impl Iterator<Item = Area> {
        (self.start.sheet..self.end().sheet).map(move |sheet| Area {
            start: At { sheet, ..self.start },
            sheets: 1,
            ..self
        })
    }

    pub fn contains(self, at: At) -> bool {
        self.overlap(Area::cell(at)).is_some()
    }

    /// The smallest block that holds both.
    pub fn span(self, other: Area) -> Area {
        Area::between(self.start.each(other.start, u32::min), self.end().each(other.end(), u32::max))
    }

    pub fn overlap(self, other: Area) -> Option<Area> {
        let both = Area::between(self.start.each(other.start, u32::max), self.end().each(other.end(), u32::min));
        (both.sheets > 0 && both.rows > 0 && both.columns > 0).then_some(both)
    }

    /// The corner just outside the block.
    fn end(self) -> At {
        self.start.each(At { sheet: self.sheets, row: self.rows, column: self.columns }, u32::saturating_add)
    }

    fn between(start: At, end: At) -> Area {
        let At { sheet: sheets, row: rows, column: columns } = end.each(start, u32::saturating_sub);
        Area { start, sheets, rows, columns }
    }
}

impl At {
    fn each(self, other: At, combine: fn(u32, u32) -> u32) -> At {
        At {
            sheet: combine(self.sheet, other.sheet),
            row: combine(self.row, other.row),
            column: combine(self.column, other.column),
        }
    }
}

/// A column's letters: `A` for 0, `AA` for 26.
pub(super) fn column_letters(column: u32) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => letter.into(),
        more => format!("{}{letter}", column_letters(more - 1)),
    }
}
