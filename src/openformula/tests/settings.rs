use chrono::NaiveDate;

use super::{Bench, Syntax, check};
use crate::openformula::book::Settings;

#[track_caller]
fn check_with(settings: Settings, cases: &str) {
    let mut bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
    bench.book.settings = settings;
    bench.check(cases);
}

#[test]
fn by_default_case_is_ignored_and_wildcards_match_whole_cells() {
    check(
        r#"
        ="ÉAST"="éast" => TRUE
        =COUNTIF([.A2:.A4]; "east") => 1
        =COUNTIF([.D2:.D4]; "a*b") => 2
        =COUNTIF([.D2:.D4]; "a~*b") => 1
        =COUNTIF([.D2:.D9]; "=") => 5
        =SUMIF([.C2:.C4]; "<>2"; January) => 40
        =YEAR("1/2/29")&YEAR("1/2/30") => "20291930"
        "#,
    );
}

#[test]
fn case_can_count() {
    let cases = r#"
        ="a"="A" => FALSE
        =COUNTIF([.A2:.A4]; "east*") => 0
        =SEARCH("E"; "west") => 2
    "#;
    check_with(Settings { case_sensitive: true, ..Settings::default() }, cases);
}

#[test]
fn patterns_can_be_plain_or_regular_expressions() {
    check_with(Settings { wildcards: false, ..Settings::default() }, r#"=COUNTIF([.D2:.D4]; "a*b") => 1"#);
    let cases = r#"
        =COUNTIF([.A2:.A4]; "(Ea|We)st") => 2
        =MATCH(".{7}"; [.A2:.A4]; 0) => 3
        =SEARCH("[0-9]+"; "ab12") => 3
        =COUNTIF([.A2:.A4]; "(") => #VALUE!
    "#;
    check_with(Settings { regular_expressions: true, ..Settings::default() }, cases);
}

#[test]
fn a_criterion_can_match_part_of_a_cell() {
    check_with(Settings { whole_cell: false, ..Settings::default() }, r#"=COUNTIF([.A2:.A4]; "ast") => 2"#);
}

#[test]
fn the_null_date_and_year_can_move() {
    let null_date = NaiveDate::from_ymd_opt(1904, 1, 1).unwrap();
    let cases = "=DATE(1904; 1; 3) => 2\n=YEAR(0) => 1904\n=YEAR(DATE(40; 1; 1)) => 2040";
    check_with(Settings { null_date, null_year: 1950, ..Settings::default() }, cases);
}

#[test]
fn text_is_read_and_written_in_the_locale() {
    let mut bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
    bench.options.locale = Some("de_DE".into());
    bench.check(
        r##"
        =VALUE("1.234,5") => 1234.5
        =MONTH("01.03.2026") => 3
        =TEXT(1234.5; "#,##0.00") => "1.234,50"
        =TEXT("2026-03-01"; "d. mmmm") => "1. März"
        "##,
    );
}
