//! Cell addresses: `[Sheet.A1:.B2]`, `Sheet!A1:B2` and `R1C1`.

use super::cursor::{Cursor, in_name};
use crate::openformula::area::{Area, At, MAX_COLUMNS, MAX_ROWS};

/// A cell or a block of cells, as written.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::openformula) struct Address {
    /// The first sheet and the last. With no first, the formula's own; with no last, the first.
    pub sheets: [Option<String>; 2],
    pub rows: [Coordinate; 2],
    pub columns: [Coordinate; 2],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::openformula) enum Coordinate {
    /// Counted from zero. It may lie beyond the sheet.
    Fixed(u32),
    /// Counted from the formula's own cell.
    Relative(i32),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::openformula) enum Style {
    A1,
    R1C1,
}

/// One end of an address: a row, a column or both.
type Corner = (Option<Coordinate>, Option<Coordinate>);

impl Address {
    /// Reads text such as `B4`, `Sheet1.B4:C5` or `Sheet1!R4C2`, with or without square brackets.
    pub fn from_text(text: &str, style: Style) -> Option<Address> {
        let text = text.trim();
        let bare = text.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')).unwrap_or(text);
        let whole = |read: &dyn Fn(&mut Cursor) -> Option<Address>| {
            let mut cursor = Cursor::new(bare);
            read(&mut cursor).filter(|_| cursor.rest().is_empty())
        };
        whole(&|cursor| {
            let sheets = excel_sheets(cursor).unwrap_or_default();
            excel(cursor, style).map(|address| Address { sheets, ..address })
        })
        .or_else(|| whole(&|cursor| dotted(cursor, style)))
    }

    /// The cells meant from `here`, given the first sheet and the last. Nothing if they lie off the sheet.
    pub fn area(&self, sheets: [u32; 2], here: Option<At>) -> Option<Area> {
        let place = |coordinate, own: Option<u32>, count| match coordinate {
            Coordinate::Fixed(index) => Some(index).filter(|index| *index < count),
            Coordinate::Relative(distance) => own?.checked_add_signed(distance).filter(|index| *index < count),
        };
        let corner = |end: usize| {
            let row = place(self.rows[end], here.map(|at| at.row), MAX_ROWS)?;
            let column = place(self.columns[end], here.map(|at| at.column), MAX_COLUMNS)?;
            Some(Area::cell(At { sheet: sheets[end], row, column }))
        };
        Some(corner(0)?.span(corner(1)?))
    }

    pub fn is_relative(&self) -> bool {
        self.rows.iter().chain(&self.columns).any(|coordinate| matches!(coordinate, Coordinate::Relative(_)))
    }

    fn between(sheets: [Option<String>; 2], first: Corner, last: Corner) -> Option<Address> {
        let pair = |ends, count: u32| match ends {
            (Some(first), Some(last)) => Some([first, last]),
            (None, None) => Some([Coordinate::Fixed(0), Coordinate::Fixed(count - 1)]),
            _ => None,
        };
        Some(Address {
            sheets,
            rows: pair((first.0, last.0), MAX_ROWS)?,
            columns: pair((first.1, last.1), MAX_COLUMNS)?,
        })
    }

    /// In A1 style a row or a column alone is no address.
    fn single(sheets: [Option<String>; 2], corner: Corner, style: Style) -> Option<Address> {
        let complete = style == Style::R1C1 || (corner.0.is_some() && corner.1.is_some());
        Address::between(sheets, corner, corner).filter(|_| complete)
    }
}

/// What stands between OpenFormula's square brackets.
pub(super) fn dotted(cursor: &mut Cursor, style: Style) -> Option<Address> {
    let sheet = dotted_sheet(cursor)?;
    let first = corner(cursor, style)?;
    if !cursor.eat(":") {
        return Address::single([sheet, None], first, style);
    }
    let last_sheet = cursor.attempt(dotted_sheet).flatten();
    Address::between([sheet, last_sheet], first, corner(cursor, style)?)
}

/// A sheet's name, which may be empty, and the dot after it.
fn dotted_sheet(cursor: &mut Cursor) -> Option<Option<String>> {
    cursor.eat("$");
    let name = cursor.quoted("'").unwrap_or_else(|| cursor.take_while(|letter| !"[]. #$':".contains(letter)).into());
    cursor.take(".")?;
    Some(Some(name).filter(|name| !name.is_empty()))
}

/// Excel's prefix: `Sheet!`, `'My sheet'!` or `First:Last!`.
pub(super) fn excel_sheets(cursor: &mut Cursor) -> Option<[Option<String>; 2]> {
    cursor.attempt(|ahead| {
        let names = ahead.quoted("'").or_else(|| {
            let start = *ahead;
            let first = ahead.take_while(in_name);
            // In `A1:Sheet!B2` the colon is the range operator.
            if excel(&mut Cursor::new(first), Style::A1).is_none() && ahead.eat(":") {
                ahead.take_while(in_name);
            }
            (!first.is_empty()).then(|| ahead.since(start).into())
        })?;
        ahead.take("!").filter(|()| ahead.peek() != Some('='))?;
        let mut names = names.splitn(2, ':').map(String::from);
        Some([names.next(), names.next()])
    })
}

/// Excel's address with no prefix. What runs on as a name, a call or a table is none.
pub(super) fn excel(cursor: &mut Cursor, style: Style) -> Option<Address> {
    let end = |cursor: &mut Cursor| {
        let found = corner(cursor, style)?;
        let runs_on = cursor.peek().is_some_and(|next| in_name(next) || matches!(next, '(' | '['));
        (!runs_on && !matches!(found.1, Some(Coordinate::Fixed(MAX_COLUMNS..)))).then_some(found)
    };
    cursor.attempt(|ahead| {
        let first = end(ahead)?;
        let block = ahead.attempt(|further| {
            further.take(":")?;
            Address::between([None, None], first, end(further)?)
        });
        block.or_else(|| Address::single([None, None], first, style))
    })
}

fn corner(cursor: &mut Cursor, style: Style) -> Option<Corner> {
    let found = match style {
        Style::A1 => {
            let column = cursor.attempt(lettered);
            let row = cursor.attempt(|ahead| {
                ahead.eat("$");
                numbered(ahead)
            });
            (row, column)
        }
        Style::R1C1 => (cursor.attempt(|ahead| marked(ahead, "R")), cursor.attempt(|ahead| marked(ahead, "C"))),
    };
    (found != (None, None)).then_some(found)
}

fn lettered(cursor: &mut Cursor) -> Option<Coordinate> {
    cursor.eat("$");
    let letters = cursor.take_while(|letter| letter.is_ascii_alphabetic()).bytes();
    let count = letters.fold(0u32, |count, letter| count.saturating_mul(26).saturating_add(u32::from(letter & 31)));
    count.checked_sub(1).map(Coordinate::Fixed)
}

fn numbered(cursor: &mut Cursor) -> Option<Coordinate> {
    let digits = Some(cursor.digits()).filter(|digits| !digits.is_empty())?;
    digits.parse().unwrap_or(u32::MAX).checked_sub(1).map(Coordinate::Fixed)
}

/// `R`, `R4` or `R[-1]`, and the same with `C`.
fn marked(cursor: &mut Cursor, mark: &str) -> Option<Coordinate> {
    cursor.take(mark)?;
    if !cursor.eat("[") {
        return cursor.attempt(numbered).or(Some(Coordinate::Relative(0)));
    }
    let distance = cursor.take_while(|letter| letter.is_ascii_digit() || matches!(letter, '+' | '-')).parse().ok()?;
    cursor.take("]").map(|()| Coordinate::Relative(distance))
}
