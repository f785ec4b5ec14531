//! Making references, and asking about them.

use super::Body::{Any, Logical, Number, Text};
use crate::openformula::area::{Area, At, MAX_COLUMNS, MAX_ROWS, Size, column_letters};
use crate::openformula::cells::Cell;
use crate::openformula::eval::Call;
use crate::openformula::syntax::{Address, Name, Rows, Style};
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};

functions! {
    /// A cell's address as text. `absolute` is 1 for `$A$1`, 2 for `A$1`, 3 for `$A1` and 4 for `A1`.
    "ADDRESS(row; column; absolute?; a1?; sheet?)" = Text(|c| address(c, '.')),
        r#"4; 2; 4; ; "Stock""# => r#""Stock.B4""#;
    /// Excel's `ADDRESS`, which puts `!` after the sheet.
    "COM.MICROSOFT.ADDRESS(row; column; absolute?; a1?; sheet?)" = Text(|c| address(c, '!')),
        r#"4; 2; 4; ; "Stock""# => r#""Stock!B4""#;
    /// How many areas a reference has.
    "AREAS(reference[])" = Number(|c| Ok(c.operand(0).areas()?.len() as f64)), "[.A1]~[.B2:.B4]" => "2";
    /// A fact about a cell: `ADDRESS`, `COL`, `CONTENTS`, `ROW`, `SHEET` or `TYPE`. Cells have no format or file here,
    /// so the other kinds give what an unformatted cell would.
    "CELL(kind; reference[]?)" = Any(cell), r#""ADDRESS"; [.B4]"# => r#""$B$4""#;
    /// The number of each column of a reference, or of the formula's own.
    "COLUMN(cells[]?)" = Any(|c| numbers(c, false)), "[.B4]" => "2";
    /// How many columns there are.
    "COLUMNS(range{})" = Number(|c| Ok(size(c)?.columns as f64)), "Stock" => "2";
    /// The text of a look-up cell's formula.
    "FORMULA(cell[])" or "FORMULATEXT" = Text(formula), "[.B4]" => r#""=[.B2]+[.B3]""#;
    /// The cell at a row and a column, from 1. With 0 for either, the whole column or row.
    "INDEX(range[]; row?; column?; area?)" = Any(index), "Stock; 2; 1" => r#""Pad""#;
    /// The cells that a text addresses, or the field or the expression that it names.
    "INDIRECT(text[]; a1?)" = Any(indirect), r#""B"&3"# => "20";
    /// Whether a look-up cell holds a formula.
    "ISFORMULA(cell[])" = Logical(|c| Ok(formula(c).is_ok())), "[.B4]" => "TRUE";
    /// Whether the value is a reference or a field.
    "ISREF(value[])"
        = Logical(|c| Ok(matches!(c.operand(0), Operand::Area(_) | Operand::Areas(_) | Operand::Field(_)))),
        "[.B4]" => "TRUE";
    /// What a look-up cell's formula would give if it read other cells in place of one or two of its own.
    "MULTIPLE.OPERATIONS(formula[]; cell[]; replacement[]; cell2[]?; replacement2[]?)" = Any(what_if),
        "[.B4]; [.B2]; [.B3]" => "40";
    /// A reference moved, and perhaps given another size.
    "OFFSET(reference[]; rows; columns; height?; width?)" = Any(offset), "[.A1]; 2; 1" => "20";
    /// The number of each row of a reference, or of the formula's own. A form's first row is 2, below the header.
    "ROW(cells[]?)" = Any(|c| numbers(c, true)), "[.B4]" => "4";
    /// How many rows there are.
    "ROWS(range{})" = Number(|c| Ok(size(c)?.rows as f64)), "Stock" => "3";
    /// The number of a sheet, given its name or a reference.
    "SHEET(sheet[]?)" = Number(sheet), r#""Stock""# => "1";
    /// How many sheets a reference spans, or how many look-up sheets there are.
    "SHEETS(reference[]?)" = Number(sheets), "" => "1";
}

fn address(call: &mut Call, separator: char) -> Calc<String> {
    let (row, column, absolute) = (call.at_least(0, 1)?, call.at_least(1, 1)?, call.at_least(2, 1)?);
    let (a1, sheet) = (call.logical_or(3, true)?, call.text(4)?);
    if row > MAX_ROWS as usize || column > MAX_COLUMNS as usize || absolute > 4 {
        return Err(ErrorValue::Value);
    }
    let (fixed_row, fixed_column) = (absolute <= 2, absolute % 2 == 1);
    let dollar = |fixed| if fixed { "$" } else { "" };
    let marked = |index, fixed| if fixed { format!("{index}") } else { format!("[{index}]") };
    let cell = match a1 {
        true => format!("{}{}{}{row}", dollar(fixed_column), column_letters(column as u32 - 1), dollar(fixed_row)),
        false => format!("R{}C{}", marked(row, fixed_row), marked(column, fixed_column)),
    };
    Ok(if sheet.is_empty() { cell } else { format!("{}{}{cell}", quoted(&sheet), if a1 { separator } else { '!' }) })
}

fn quoted(sheet: &str) -> String {
    let is_plain = sheet.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    if is_plain { sheet.into() } else { format!("'{}'", sheet.replace('\'', "''")) }
}

fn cell(call: &mut Call) -> Calc<Operand> {
    let (kind, at) = (call.text(0)?.to_uppercase(), call.area_or_here(1)?.start);
    Ok(match kind.as_str() {
        "COL" => (f64::from(at.column) + 1.0).into(),
        "ROW" => (f64::from(at.row) + 1.0).into(),
        "SHEET" => (f64::from(at.sheet) + 1.0).into(),
        "CONTENTS" => call.eval.read(at).into(),
        "TYPE" => match call.eval.read(at) {
            Scalar::Empty => "b".into(),
            Scalar::Text(_) => "l".into(),
            _ => "v".into(),
        },
        "ADDRESS" => {
            let is_elsewhere = call.eval.here().map_or(0, |here| here.sheet) != at.sheet;
            let sheet = call.eval.cells.sheet_name(at.sheet).filter(|_| is_elsewhere);
            let prefix = sheet.map(|name| format!("${}.", quoted(name))).unwrap_or_default();
            format!("{prefix}${}${}", column_letters(at.column), at.row + 1).as_str().into()
        }
        "FILENAME" | "PREFIX" => "".into(),
        "FORMAT" => "G".into(),
        "COLOR" | "PARENTHESES" => 0.0.into(),
        "PROTECT" => 1.0.into(),
        "WIDTH" => 10.0.into(),
        _ => return Err(call.eval.unreadable(&kind, "a kind of fact about a cell")),
    })
}

fn numbers(call: &mut Call, of_rows: bool) -> Calc<Operand> {
    let area = call.area_or_here(0)?;
    let (first, size) = match of_rows {
        true => (area.start.row, Size::new(area.size().rows, 1)),
        false => (area.start.column, Size::new(1, area.size().columns)),
    };
    let number = |step: usize| Scalar::Number(f64::from(first) + step as f64 + 1.0);
    if size == Size::ONE { Ok(number(0).into()) } else { call.eval.array(size, |_, row, column| number(row + column)) }
}

fn size(call: &Call) -> Calc<Size> {
    call.area(0).map(Area::size).or_else(|_| Ok(call.grid(0)?.size()))
}

fn formula(call: &mut Call) -> Calc<String> {
    match call.eval.cells.cell(call.area(0)?.start) {
        Cell::Formula(formula) => Ok(formula.source.to_string()),
        Cell::Value(_) => Err(ErrorValue::NotAvailable),
    }
}

fn index(call: &mut Call) -> Calc<Operand> {
    let (mut row, mut column, area) = (call.at_least(1, 0)?, call.at_least(2, 0)?, call.at_least(3, 1)?);
    let grid = match call.operand(0).areas() {
        Ok(areas) => Grid::Area(*areas.get(area - 1).ok_or(ErrorValue::Ref)?),
        Err(_) if area > 1 => return Err(ErrorValue::Ref),
        Err(_) => call.grid(0)?,
    };
    let size = grid.size();
    if size.rows == 1 && !call.has(2) {
        (row, column) = (0, row);
    }
    if row > size.rows || column > size.columns {
        return Err(call.eval.explain(ErrorValue::Ref, "the range does not reach that far"));
    }
    call.eval.slice(&grid, row.checked_sub(1), column.checked_sub(1))
}

fn indirect(call: &mut Call) -> Calc<Operand> {
    let text = call.text(0)?;
    let style = if call.logical_or(1, true)? { Style::A1 } else { Style::R1C1 };
    match Address::from_text(&text, style) {
        Some(address) => call.eval.address(&address).map(Operand::Area),
        None => call.eval.name(&Name::new(text.to_string()), Rows::Data).map_err(|_| ErrorValue::Ref),
    }
}

fn what_if(call: &mut Call) -> Calc<Operand> {
    let at = |index| call.area(index).map(|area| area.start);
    let swaps = (1..call.count()).step_by(2).map(|index| Ok((at(index)?, at(index + 1)?))).collect::<Calc<Vec<_>>>()?;
    let formula = at(0)?;
    Ok(call.eval.read_with(formula, &swaps).into())
}

fn offset(call: &mut Call) -> Calc<Operand> {
    let area = call.area(0)?;
    let mut side = |index, first: u32, count: u32, most: u32| {
        let (first, count) = (f64::from(first) + call.whole(index)?, call.whole_or(index + 2, count.into())?);
        let fits = first >= 0.0 && count >= 1.0 && first + count <= most.into();
        if fits { Ok((first as u32, count as u32)) } else { Err(ErrorValue::Ref) }
    };
    let (row, rows) = side(1, area.start.row, area.rows, MAX_ROWS)?;
    let (column, columns) = side(2, area.start.column, area.columns, MAX_COLUMNS)?;
    Ok(Operand::Area(Area { start: At { row, column, ..area.start }, rows, columns, ..area }))
}

fn sheet(call: &mut Call) -> Calc<f64> {
    let index = match call.operand(0) {
        Operand::Scalar(Scalar::Text(name)) => call.eval.sheet(name)?,
        _ => call.area_or_here(0)?.start.sheet,
    };
    Ok(f64::from(index) + 1.0)
}

fn sheets(call: &mut Call) -> Calc<f64> {
    if !call.has(0) {
        return Ok(call.eval.book.sheet_names().len() as f64);
    }
    Ok(call.operand(0).areas()?.iter().map(|area| f64::from(area.sheets)).sum())
}
