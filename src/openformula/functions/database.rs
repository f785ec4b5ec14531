//! Summaries of the records of a table that meet a block of criteria.

use super::Body::{Any, Number};
use super::summaries::{
    deviation, largest, mean, of_cells, population_deviation, population_variance, product, smallest, sum, variance,
};
use crate::openformula::criteria::Criterion;
use crate::openformula::eval::{Call, Evaluator};
use crate::openformula::text::excerpt;
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};

functions! {
    /// `AVERAGE` of a field, over the records that meet the criteria.
    "DAVERAGE(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, mean)),
        r#"Stock; "Count"; {"Item"|"P*"}"# => "25";
    /// `COUNT` of a field, or with no field the number of records that meet the criteria.
    "DCOUNT(database[]; field?; criteria[])" = Number(|c| count(c, |value| value.as_number().is_some())),
        r#"Stock; ; {"Item"|"P*"}"# => "2";
    /// `COUNTA` of a field, or with no field the number of records that meet the criteria.
    "DCOUNTA(database[]; field?; criteria[])" = Number(|c| count(c, |value| *value != Scalar::Empty)),
        r#"Stock; "Item"; {"Count"|">5"}"# => "3";
    /// A field of the one record that meets the criteria.
    "DGET(database[]; field; criteria[])" = Any(only), r#"Stock; "Item"; {"Count"|20}"# => r#""Pad""#;
    /// `MAX` of a field, over the records that meet the criteria.
    "DMAX(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, largest)),
        r#"Stock; 2; {"Item"|"P*"}"# => "30";
    /// `MIN` of a field, over the records that meet the criteria.
    "DMIN(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, smallest)),
        r#"Stock; 2; {"Item"|"P*"}"# => "20";
    /// `PRODUCT` of a field, over the records that meet the criteria.
    "DPRODUCT(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, product)),
        r#"Stock; 2; {"Item"|"P*"}"# => "600";
    /// `STDEV` of a field, over the records that meet the criteria.
    "DSTDEV(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, deviation)),
        r#"Stock; 2; {"Count"|">5"}"# => "10";
    /// `STDEVP` of a field, over the records that meet the criteria.
    "DSTDEVP(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, population_deviation)),
        r#"Stock; 2; {"Item"|"P*"}"# => "5";
    /// `SUM` of a field, over the records that meet the criteria. The first row of these names fields; a record must
    /// meet all of any one of the other rows.
    "DSUM(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, sum)),
        r#"Stock; "Count"; {"Item"|"Ink"|"Pen"}"# => "40";
    /// `VAR` of a field, over the records that meet the criteria.
    "DVAR(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, variance)),
        r#"Stock; 2; {"Item"|"P*"}"# => "50";
    /// `VARP` of a field, over the records that meet the criteria.
    "DVARP(database[]; field; criteria[])" = Number(|c| of_cells(&selected(c)?, population_variance)),
        r#"Stock; 2; {"Item"|"P*"}"# => "25";
}

/// The column with that heading.
fn named(eval: &mut Evaluator, database: &Grid, name: &Scalar) -> Calc<usize> {
    let name = name.to_text()?;
    eval.heading(database, &name)
        .map_err(|hint| eval.explain(ErrorValue::Value, format!("the table has no field `{}`{hint}", excerpt(&name))))
}

/// For each row of criteria, its tests and their columns of the database. An empty cell tests nothing.
fn alternatives(eval: &mut Evaluator, database: &Grid, criteria: &Grid) -> Calc<Vec<Vec<(usize, Criterion)>>> {
    let size = criteria.size();
    eval.reserve_cells(size)?;
    let row_of_tests = |row| {
        let mut tests = Vec::new();
        for column in 0..size.columns {
            let (name, test) = (eval.get(criteria, 0, column), eval.get(criteria, row, column));
            if test != Scalar::Empty && test != "".into() {
                tests.push((named(eval, database, &name)?, Criterion::new(eval, test)?));
            }
        }
        Ok(tests)
    };
    if size.rows < 2 { Err(ErrorValue::Value) } else { (1..size.rows).map(row_of_tests).collect() }
}

/// The field's value in each record that meets the criteria.
fn selected(call: &mut Call) -> Calc<Vec<Scalar>> {
    let database = call.grid(0)?;
    let field = match call.value(1)? {
        Scalar::Number(number) if (1.0..database.size().columns as f64 + 1.0).contains(&number) => number as usize - 1,
        name => named(call.eval, &database, &name)?,
    };
    Ok(records(call)?.into_iter().map(|row| call.eval.get(&database, row, field)).collect())
}

fn records(call: &mut Call) -> Calc<Vec<usize>> {
    let (database, criteria) = (call.grid(0)?, call.grid(2)?);
    let eval = &mut *call.eval;
    let alternatives = alternatives(eval, &database, &criteria)?;
    let rows = eval.used(&database).rows;
    eval.spend(rows.saturating_mul(alternatives.iter().map(|tests| tests.len().max(1)).sum()))?;
    let mut meets = |row, (column, criterion): &(usize, Criterion)| {
        let value = eval.get(&database, row, *column);
        criterion.matches(eval, &value)
    };
    Ok((1..rows).filter(|row| alternatives.iter().any(|tests| tests.iter().all(|test| meets(*row, test)))).collect())
}

fn count(call: &mut Call, counts: fn(&Scalar) -> bool) -> Calc<f64> {
    let count =
        if call.has(1) { selected(call)?.iter().filter(|value| counts(value)).count() } else { records(call)?.len() };
    Ok(count as f64)
}

fn only(call: &mut Call) -> Calc<Operand> {
    match &selected(call)?[..] {
        [value] => Ok(value.clone().into()),
        [] => Err(call.eval.explain(ErrorValue::Value, "no record meets the criteria")),
        _ => Err(call.eval.explain(ErrorValue::Num, "several records meet the criteria")),
    }
}
