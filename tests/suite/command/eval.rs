//! `eval`: one expression, the prompt, and JSON Lines.

use serde_json::{Value as Json, json};

use super::{order, words};
use crate::support::Folder;

#[test]
fn one_expression_in_each_language() {
    let folder = order();
    folder.write("stock.csv", "Item,Count\nInk,4\nPen,5\n");
    for (line, expected) in [
        ("eval Sum(1,2)", "3\n"),
        ("eval -Abs(2)+1", "-1\n"),
        ("eval --lang javascript [1,2].length", "2\n"),
        ("eval =SUM(1;2) --lang openformula --json", "{\"value\":3}\n"),
        ("eval --lang excel --array ={1,2;3,4}*10", "10\t20\n30\t40\n"),
        ("eval --lang excel --sheets stock.csv =SUM(B2:B3)", "9\n"),
        ("eval --form order.xdp --data order.json --set Row[1].Quantity=2 --at Row[1] Amount", "76.5\n"),
    ] {
        assert_eq!(folder.run(&words(line)).exits(0).out, expected, "{line}");
    }
    assert_eq!(folder.pipe(&words("eval -"), "var a = 2\na * 3\n").exits(0).out, "6\n");
}

#[test]
fn a_name_is_in_scope_from_anywhere_unless_it_is_ambiguous() {
    let folder = order();
    let eval = |rest: &str| folder.run(&words(&format!("eval --form order.xdp --data order.xml {rest}")));
    for expression in ["Sum(Row[*].Amount)", "Subtotal", "-l javascript Subtotal.rawValue", "-l excel =Subtotal"] {
        assert_eq!(eval(expression).exits(0).out, "2452\n", "{expression}");
    }
    eval("Name").exits(1);
    eval("Amount").exits(1);
}

#[test]
fn an_error_exits_1_and_points_at_its_place() {
    let ran = Folder::with(&[]).run(&["eval", "1 + Summ(2)"]).exits(1);
    assert!(ran.out.is_empty() && ran.err.contains("did you mean `Sum`?\n  1 + Summ(2)\n      ^\n"), "{ran:?}");
    order().run(&words("eval 1 --form order.xdp --at Nowhere")).exits(2);
}

fn batch(flags: &str, input: &str) -> Vec<Json> {
    let out = Folder::with(&[]).pipe(&words(&format!("eval --batch {flags}")), input).exits(0).out;
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_line_of_a_batch_has_its_own_world() {
    let input = r#"{"id": 1, "expr": "var a = Num2Date(Date())", "locale": "de_DE", "tz": "Asia/Tokyo", "other": 0}
{"id": 2, "expr": "Num2Date(Date())"}

{"id": 3, "expr": "Num2Date(Date())", "now": "2000-01-02T00:00:00Z"}
{"id": 4, "expr": "a"}
not JSON
{"id": 6, "expr": "1", "tz": "Mars"}
{"id": 7}"#;
    let answers = batch("--now 2026-03-01T23:30:00Z", &format!("\u{FEFF}{}", input.replace('\n', "\r\n")));
    let values: Json = answers.iter().map(|answer| json!([answer["id"], answer["value"]])).collect();
    let expected = json!([
        [1, "02.03.2026"],
        [2, "Mar 1, 2026"],
        [3, "Jan 2, 2000"],
        [4, null],
        [null, null],
        [6, null],
        [7, null]
    ]);
    assert_eq!(values, expected);
    assert!(answers[3..].iter().all(|answer| answer["error"].is_string()));
}

#[test]
fn spreadsheet_errors_go_by_name() {
    let input = "{\"id\": 1, \"expr\": \"=1/0\"}\n{\"id\": 2, \"expr\": \"={1;#N/A}=1\", \"array\": true}";
    let expected = [json!({"id": 1, "error": "#DIV/0!"}), json!({"id": 2, "value": [[true, {"error": "#N/A"}]]})];
    assert_eq!(batch("--lang openformula", input), expected);
}

#[test]
fn the_prompt_keeps_variables_and_the_form() {
    let input = "\
var rate = 2
if (rate > 1) then
  Summary.Subtotal * rate
endif
:set Row[0].Quantity=900
:at Row[0]
:lang javascript
Amount.rawValue
:save out.xml
";
    let folder = order();
    let ran = folder.pipe(&words("eval --form order.xdp --data order.json"), input).exits(0);
    assert_eq!(ran.out, "2\n4904\n1034550\n");
    assert!(ran.err.contains("Order from 1 to 500") && !ran.err.contains("asset tag"), "{}", ran.err);
    assert!(folder.read("out.xml").contains("<Quantity>900</Quantity>"));
}

#[test]
fn a_piped_prompt_goes_on_after_an_error_and_exits_1() {
    for input in ["1 / 0\n5\n", "(1 +\n\n5\n", ":nothing\n5\n", "5\nif (1) then"] {
        let ran = Folder::with(&[]).pipe(&["eval"], input).exits(1);
        assert!(ran.out == "5\n" && ran.err.starts_with("error: "), "{input}: {ran:?}");
    }
}
