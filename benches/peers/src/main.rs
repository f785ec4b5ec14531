//! Times rows of quantity times price, with a sum, beside the same sheet in IronCalc.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml`

use std::time::{Duration, Instant};

use ironcalc_base::Model;
use ironcalc_base::cell::CellValue;
use xfacalc::{Data, Form, LoadOptions, Options, Template};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ROWS: i32 = 10_000;
const PRICE: f64 = 2.5;

fn quantity(row: i32) -> f64 {
    f64::from(row % 19 + 1)
}

fn template(language: &str, amount: &str, total: &str) -> String {
    let field = |name: &str, inner: &str| format!(r#"<field name="{name}"><value><float/></value>{inner}</field>"#);
    let script =
        |source| format!(r#"<calculate><script contentType="application/x-{language}">{source}</script></calculate>"#);
    let row = field("Quantity", "") + &field("Price", "") + &field("Amount", &script(amount));
    let total = field("Total", &script(total));
    format!(
        r#"<template><subform name="order"><subform name="Row"><occur min="0" max="-1"/>{row}</subform>{total}</subform></template>"#
    )
}

fn fill(template: &str, data: &str) -> Result<Form> {
    Ok(Template::from_bytes(template, &LoadOptions::default())?.fill(Data::from_xml(data)?, &Options::default())?)
}

fn sheet() -> Result<Model<'static>> {
    let mut sheet = Model::new_empty("order", "en", "UTC", "en")?;
    for row in 1..=ROWS {
        sheet.update_cell_with_number(0, row, 1, quantity(row))?;
        sheet.update_cell_with_number(0, row, 2, PRICE)?;
        sheet.set_user_input(0, row, 3, format!("=A{row}*B{row}"))?;
    }
    sheet.set_user_input(0, 1, 4, format!("=SUM(C1:C{ROWS})"))?;
    sheet.evaluate();
    Ok(sheet)
}

fn total_of(sheet: &Model) -> Option<f64> {
    if let Ok(CellValue::Number(total)) = sheet.get_cell_value_by_index(0, 1, 4) { Some(total) } else { None }
}

fn main() -> Result<()> {
    println!("| Work | xfacalc | IronCalc | Ratio |\n|---|---|---|---|");
    let total: f64 = (1..=ROWS).map(|row| quantity(row) * PRICE).sum();
    let after = |edit: f64| total + (edit - quantity(1)) * PRICE;
    let first = best(7, || sheet().and_then(|sheet| expect_number(total_of(&sheet), total).map(|()| sheet)))?;
    let (mut sheet, mut edit) = (sheet()?, 100.0);
    let again = best(20, || {
        edit += 1.0;
        sheet.update_cell_with_number(0, 1, 1, edit)?;
        sheet.evaluate();
        expect_number(total_of(&sheet), after(edit))
    })?;

    let rows: String = (1..=ROWS)
        .map(|row| format!("<Row><Quantity>{}</Quantity><Price>{PRICE}</Price></Row>", quantity(row)))
        .collect();
    let data = format!("<order>{rows}</order>");
    for (name, template) in [
        ("FormCalc", template("formcalc", "Quantity * Price", "Sum(Row[*].Amount)")),
        ("OpenFormula", template("openformula", "=Quantity*Price", "=SUM(Row[Amount])")),
    ] {
        let ours = best(7, || {
            let form = fill(&template, &data)?;
            expect_number(form.get("Total")?.as_number(), total).map(|()| form)
        })?;
        print_row(&format!("Load and calculate {ROWS} rows, {name}"), ours, first);
        let mut form = fill(&template, &data)?;
        let ours = best(20, || {
            edit += 1.0;
            form.set("Row[0].Quantity", edit)?;
            expect_number(form.get("Total")?.as_number(), after(edit))
        })?;
        print_row(&format!("One edit, {name}"), ours, again);
    }
    Ok(())
}

/// The least of several timings, which is the one that the rest of the machine disturbed least.
fn best<T>(runs: usize, mut work: impl FnMut() -> Result<T>) -> Result<Duration> {
    let mut least = Duration::MAX;
    for _ in 0..runs {
        let start = Instant::now();
        let made = std::hint::black_box(work()?);
        least = least.min(start.elapsed());
        drop(made);
    }
    Ok(least)
}

fn print_row(work: &str, ours: Duration, baseline: Duration) {
    println!("| {work} | {ours:.2?} | {baseline:.2?} | {:.3} |", ours.div_duration_f64(baseline));
}

/// A timing counts only if the work came out right.
fn expect_number(got: Option<f64>, wanted: f64) -> Result<()> {
    match got {
        Some(got) if (got - wanted).abs() <= 1e-9 * wanted.abs() => Ok(()),
        _ => Err(format!("expected {wanted}, got {got:?}").into()),
    }
}
