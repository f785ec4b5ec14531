//! Rules files and look-up tables.

use rust_xlsxwriter::{ExcelDateTime, Workbook};
use xfacalc::{ErrorKind, Language, Result, Rules, Sheets};

use super::*;
use crate::support::{Folder, template};

fn with_rules(rules: &str) -> Result<Template> {
    let folder = Folder::with(&[("rules.toml", rules), ("Stock.csv", "Item,Left\nbolt,5\n")]);
    template(&order()).with_rules(&Rules::from_path(folder.path("rules.toml"), &LoadOptions::default())?)
}

#[test]
fn rules_validate_every_row_and_replace_calculations() {
    let rules = r#"
        sheets = "Stock.csv"
        [names]
        Vat = 0.5
        [[rule]]
        field = "Row.Qty"
        validate = '=Qty<=VLOOKUP("bolt"; [Stock.A:.B]; 2; 0)'
        message = "Too many."
        Severity = "Warning"
        [[rule]]
        field = "Total"
        calculate = "=ROUND(SUM(Row[Amount])*(1+Vat), 2)"
        language = "excel"
        [[rule]]
        field = "Name"
        validate = "this.rawValue != null"
        language = "javascript"
        message = "Who?"
    "#;
    for text in [rules.to_owned(), format!("\u{feff}{}", rules.replace('\n', "\r"))] {
        let form = fill(&with_rules(&text).unwrap(), r#"{"Row": [{"Qty": 6, "Price": 1}, {"Qty": 5}, {"Qty": 7}]}"#);
        assert_eq!(problems(&form, ProblemKind::Rule), ["error: Who?", "warning: Too many.", "warning: Too many."]);
        assert_eq!(value(&form, "Total"), "9");
    }
}

#[test]
fn a_bad_rule_is_refused_at_load_with_its_place() {
    for (rule, message) in [
        ("field = 'Totl'\nvalidate = '=1'", "2:9: no field is called `Totl`; did you mean `Total`?"),
        ("field = 'Row[1].Qty'\nvalidate = '=1'", "2:9: a rule applies to every row of `Row`"),
        ("field = 'Total'\nvalidat = '=1'", "3:1: the key `validat` is not known; did you mean `validate`?"),
        ("field = 'Total'", "1:1: this rule needs `validate` or `calculate`"),
        ("validate = '=1'", "1:1: this rule names no `field`"),
        ("field = 'Total'\nvalidate = '=1+*2'", "3:16: "),
        ("field = 'Total'\nvalidate = '=SUMM(1)'", "did you mean `SUM`?"),
        ("field = 'Total'\nvalidate = '=1<Nmae'", "3:16: "),
        ("field = 'Total'\nvalidate = 'if ('\nlanguage = 'javascript'", "3:"),
        ("field = 'Total'\nvalidate = '=1'\nseverity = 'fatal'", "4:12: unknown variant `fatal`"),
        (
            "field = 'Total'\ncalculate = '=1'\n[[rule]]\nfield = 'Total'\ncalculate = '=2'",
            "5:9: another rule calculates `Total` too",
        ),
        ("field = ", "2:9: broken TOML"),
    ] {
        let error = with_rules(&format!("[[rule]]\n{rule}")).unwrap_err().to_string();
        assert!(error.contains("rules.toml:") && error.contains(message), "{rule}: {error}");
    }
    assert_eq!(with_rules("\n").unwrap_err().message(), "the file is empty");
    assert_eq!(with_rules("sheets = 'none.csv'").unwrap_err().kind(), ErrorKind::Io);
}

fn look_up(bytes: impl AsRef<[u8]>, formula: &str, options: &LoadOptions) -> Result<String> {
    let folder = Folder::with(&[]);
    folder.write("T.csv", bytes);
    let template = Template::empty()?.with_sheets(&Sheets::from_path(folder.path("T.csv"), options)?)?;
    Ok(template.fill(Data::default(), &Options::default())?.eval(Language::Excel, formula, None)?.to_string())
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("T").unwrap();
    sheet.write(0, 0, "Prices").unwrap().write_row(2, 0, ["Code", "Price", "From"]).unwrap();
    for (row, code, price, day) in [(3, "007", 1234.5, 13), (4, "é", 1.25, 3)] {
        let (date, format) =
            (ExcelDateTime::from_ymd(2026, 4, day).unwrap(), rust_xlsxwriter::Format::new().set_num_format("d/m/yyyy"));
        sheet
            .write(row, 0, code)
            .unwrap()
            .write(row, 1, price)
            .unwrap()
            .write_with_format(row, 2, &date, &format)
            .unwrap();
    }
    let xlsx = workbook.save_to_buffer().unwrap();
    let formula = r#"=CONCAT(T[Code])&" "&SUM(T[Price])&" "&TEXT(MIN(T[From]),"yyyy-mm-dd")"#;
    for bytes in [
        "Code,Price,From\n007,1234.5,2026-04-13\né,1.25,2026-04-03".as_bytes(),
        b"Prices;;\r\n\r\nCode;Price;From\r\n007;1.234,50;13.04.2026\r\n;;\r\n\xe9;1,250;03.04.2026\r\n",
        "\u{feff}Code\tPrice\tFrom\r007\t$1,234.50\t4/13/2026\ré\t 1.25 \t4/3/2026\r".as_bytes(),
        &xlsx,
    ] {
        assert_eq!(look_up(bytes, formula, &LoadOptions::default()).unwrap(), "007é 1235.75 2026-04-03");
    }
    let mut small = LoadOptions::default();
    small.limits.packet_bytes = 100;
    assert_eq!(look_up(&xlsx, "=1", &small).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(look_up(&xlsx[..900], "=1", &LoadOptions::default()).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn a_cell_with_two_meanings_is_refused() {
    for (table, message) in [
        ("a,b\nx,03/04/2026", "in line 2, column 2, `03/04/2026` is ambiguous"),
        ("a;b\n\nx;1.234", "in line 3, column 2, `1.234` is ambiguous"),
        ("a,b\nx,\"y\nz,1\n", "2:1: a quote opens in this row and is never closed"),
    ] {
        let error = look_up(table, "=1", &LoadOptions::default()).unwrap_err().to_string();
        assert!(error.contains("T.csv") && error.contains(message), "{error}");
    }
}
