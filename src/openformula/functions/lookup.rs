//! Finding a value in a row or a column.

use std::cmp::Ordering;

use super::Body::{Any, Number};
use crate::openformula::area::Size;
use crate::openformula::book::Settings;
use crate::openformula::criteria::Criterion;
use crate::openformula::eval::{Call, Evaluator, same_kind};
use crate::openformula::text::excerpt;
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};

functions! {
    /// `VLOOKUP` on its side: searches the first row, and gives the value in another.
    "HLOOKUP(key; table{}; row; sorted?)" = Any(|c| in_table(c, false)), r#"2; {1;2|"a";"b"}; 2"# => r#""b""#;
    /// Finds the last sorted value that is not above the key. Gives the result at that place, or with no results the
    /// far side of the table.
    "LOOKUP(key; sorted{}; results{}?)" = Any(lookup), r#"75; {0;50;80}; {"C";"B";"A"}"# => r#""B""#;
    /// The place of the key in a row or a column. Type 0 seeks an equal value; 1, the default, the last not above it
    /// in ascending values; -1 the last not below it in descending values.
    "MATCH(key; values{}; type?)" = Number(place), r#""Pen"; [.A2:.A4]; 0"# => "3";
    /// Searches a table's first column, and gives the value in another. Pass 0 for `sorted` to seek an equal value;
    /// otherwise the last that is not above the key is taken.
    "VLOOKUP(key; table{}; column; sorted?)" = Any(|c| in_table(c, true)), r#""Pad"; Stock; 2; 0"# => "20";
    /// The result beside the key. Match 0, the default, seeks an equal value; -1 also the next below; 1 also the next
    /// above; 2 a wildcard pattern. A negative direction searches from the end.
    "XLOOKUP(key; keys{}; results{}; missing?; match?; direction?)" = Any(cross),
        "20; Stock[Count]; Stock[Item]" => r#""Pad""#;
}

/// The first column of a grid, or its first row.
struct Line {
    grid: Grid,
    is_column: bool,
}

impl Line {
    /// Along the longer side.
    fn along(grid: Grid) -> Line {
        Line { is_column: grid.size().rows >= grid.size().columns || grid.size().rows == 0, grid }
    }

    /// A grid that is only one row or one column.
    fn only(grid: Grid) -> Calc<Line> {
        let line = Line::along(grid);
        if line.measure(line.grid.size()).1 == 1 { Ok(line) } else { Err(ErrorValue::NotAvailable) }
    }

    /// The length and the breadth.
    fn measure(&self, size: Size) -> (usize, usize) {
        if self.is_column { (size.rows, size.columns) } else { (size.columns, size.rows) }
    }

    fn get(&self, eval: &mut Evaluator, index: usize, across: usize) -> Scalar {
        if self.is_column { eval.get(&self.grid, index, across) } else { eval.get(&self.grid, across, index) }
    }

    fn length(&self, eval: &mut Evaluator) -> usize {
        self.measure(eval.used(&self.grid)).0
    }

    fn equal(&self, eval: &mut Evaluator, key: &Scalar, settings: &Settings, backwards: bool) -> Calc<Option<usize>> {
        let criterion = Criterion::equal_to(eval, key.clone(), settings)?;
        let candidates = match self.grid {
            Grid::Area(area) if self.is_column && criterion.is_plain() => eval.candidates(area, key),
            _ => None,
        };
        for step in in_order(candidates.as_ref().map_or_else(|| self.length(eval), Vec::len), backwards) {
            eval.spend(1)?;
            let index = candidates.as_ref().map_or(step, |places| places[step]);
            let value = self.get(eval, index, 0);
            if value != Scalar::Empty && criterion.matches(eval, &value) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The last of sorted values that is not `beyond` the key. Values of other kinds are passed over.
    fn sorted(&self, eval: &mut Evaluator, key: &Scalar, beyond: Ordering) -> Calc<Option<usize>> {
        let (mut low, mut high, mut found) = (0, self.length(eval), None);
        while low < high && *key != Scalar::Empty {
            let middle = low.midpoint(high);
            let fitting =
                (middle..high).map(|index| (index, self.get(eval, index, 0))).find(|(_, value)| same_kind(value, key));
            eval.spend(fitting.as_ref().map_or(high, |(index, _)| index + 1) - middle)?;
            match fitting {
                Some((index, value)) if eval.compare(&value, key)? != beyond => (low, found) = (index + 1, Some(index)),
                _ => high = middle,
            }
        }
        Ok(found)
    }

    /// The value nearest to the key among those on one `side` of it, in any order.
    fn nearest(&self, eval: &mut Evaluator, key: &Scalar, side: Ordering, backwards: bool) -> Calc<Option<usize>> {
        let mut best: Option<(usize, Scalar)> = None;
        for index in in_order(self.length(eval), backwards) {
            eval.spend(1)?;
            let value = self.get(eval, index, 0);
            let is_candidate = same_kind(&value, key) && eval.compare(&value, key)? == side;
            if is_candidate && best.as_ref().is_none_or(|(_, best)| eval.compare(best, &value) == Ok(side)) {
                best = Some((index, value));
            }
        }
        Ok(best.map(|(index, _)| index))
    }

    /// Searches as the type of `MATCH` says.
    fn find(&self, eval: &mut Evaluator, key: &Scalar, kind: f64) -> Calc<usize> {
        let found = match kind {
            0.0 => self.equal(eval, key, &eval.book.settings, false)?,
            _ => self.sorted(eval, key, if kind > 0.0 { Ordering::Greater } else { Ordering::Less })?,
        };
        found.ok_or_else(|| missing(eval, key))
    }
}

fn in_order(length: usize, backwards: bool) -> impl Iterator<Item = usize> {
    (0..length).map(move |step| if backwards { length - 1 - step } else { step })
}

fn missing(eval: &mut Evaluator, key: &Scalar) -> ErrorValue {
    let reason = match key {
        Scalar::Empty => "the value to look up is empty".into(),
        key => format!("\"{}\" is not in the table", excerpt(&key.to_string())),
    };
    eval.explain(ErrorValue::NotAvailable, reason)
}

fn in_table(call: &mut Call, is_column: bool) -> Calc<Operand> {
    let (key, line) = (call.value(0)?, Line { grid: call.grid(1)?, is_column });
    let (across, sorted) = (call.at_least(2, 1)?, call.logical_or(3, call.count() < 4)?);
    if across > line.measure(line.grid.size()).1 {
        return Err(call.eval.explain(ErrorValue::Ref, "the table does not reach that far"));
    }
    let index = line.find(call.eval, &key, f64::from(sorted))?;
    Ok(line.get(call.eval, index, across - 1).into())
}

fn place(call: &mut Call) -> Calc<f64> {
    let (key, line) = (call.value(0)?, Line::only(call.grid(1)?)?);
    let kind = call.number_or(2, f64::from(call.count() < 3))?;
    Ok(line.find(call.eval, &key, kind)? as f64 + 1.0)
}

fn lookup(call: &mut Call) -> Calc<Operand> {
    let (key, line) = (call.value(0)?, Line::along(call.grid(1)?));
    let index = line.find(call.eval, &key, 1.0)?;
    if call.has(2) {
        return Ok(Line::only(call.grid(2)?)?.get(call.eval, index, 0).into());
    }
    Ok(line.get(call.eval, index, line.measure(line.grid.size()).1.saturating_sub(1)).into())
}

fn cross(call: &mut Call) -> Calc<Operand> {
    let (key, results) = (call.value(0)?, call.grid(2)?);
    let mut keys = Line::only(call.grid(1)?).map_err(|_| ErrorValue::Value)?;
    keys.is_column &= keys.grid.size() != Size::ONE || results.size().rows == 1;
    let (mode, backwards) = (call.whole(4)?, call.whole(5)? < 0.0);
    if keys.measure(keys.grid.size()).0 != keys.measure(results.size()).0 || !(-1.0..=2.0).contains(&mode) {
        return Err(ErrorValue::Value);
    }
    let settings = Settings {
        wildcards: mode == 2.0,
        case_sensitive: call.eval.book.settings.case_sensitive,
        ..Settings::default()
    };
    let mut found = keys.equal(call.eval, &key, &settings, backwards)?;
    if found.is_none() && mode.abs() == 1.0 {
        found = keys.nearest(call.eval, &key, mode.total_cmp(&0.0), backwards)?;
    }
    match found {
        Some(index) if keys.is_column => call.eval.slice(&results, Some(index), None),
        Some(index) => call.eval.slice(&results, None, Some(index)),
        None if call.has(3) => Ok(call.operand(3).clone()),
        None => Err(missing(call.eval, &key)),
    }
}
