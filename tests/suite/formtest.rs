//! `test`: the file format, which is a promise, and the command.

use std::path::Path;

use crate::support::*;

fn order() -> String {
    let row = number("Quantity", &validate("$ < 20")) + &number("Amount", &calculate("Quantity * 1.5"));
    let total = calculate("Sum(Row[*].Amount)") + "<format><picture>num{z,zz9.99}</picture></format>";
    let body = [
        rows("Row", &row),
        number("Total", &total),
        text("Today", &calculate(r#"Num2Date(Date(), "YYYY-MM-DD")"#)),
        text("Rate", ""),
        button("Add", r#"_Row.addInstance(1) xfa.host.messageBox("Added.")"#),
        button("Fetch", r#"Rate = Get("https://rates.example/eur")"#),
    ];
    xdp(&body.concat(), "")
}

fn with_tests(tests: &str) -> Folder {
    Folder::with(&[("order.xdp", &order()), ("order.test.toml", tests), ("two.json", r#"{"Row": [{"Quantity": 2}]}"#)])
}

const EVERY_KEY: &str = r#"
form = "order.xdp"
now = 2026-03-01T23:30:00Z
tz = "Europe/Prague"
urls = { "https://rates.example/eur" = "1,08 €" }

[[case]]
name = "Steps"
data = { Row = [{ Quantity = 2 }] }
steps = [
    { click = "Add" },
    { expect = { messages = ["Added."], holds = ["_Row.count == 2"] } },
    { set = { "Row[1].Quantity" = 1000 } },
    { click = "Fetch" },
    { fire = "preSubmit" },
]

[case.expect]
valid = false
messages = []
problems = [{ field = "Row[1].Quantity", kind = "rule", severity = "error" }]
values = { Total = 1503, Today = 2026-03-02, Rate = "1,08 €", Row = [{ Amount = 3 }, { Amount = 1500 }] }
display.Total = "1,503.00"

[[case]]
name = "Settings"
data = "two.json"
tz = "UTC"
locale = "de_DE"
locales = []
seed = 7
answer = "no"
response = "text"
run-at = "client"
reset = true
as-typed = false
deny = ["recalculated"]
expect = { values = { Today = "2026-03-01", Rate = "" }, display = { Total = "3,00" } }
"#;

#[test]
fn reads_every_key_however_the_file_was_saved() {
    let utf16: Vec<_> = format!("\u{FEFF}{EVERY_KEY}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        EVERY_KEY.replace('\n', "\r"),
        format!("\u{FEFF}{}", EVERY_KEY.replace('\n', "\r\n")),
        EVERY_KEY.replace("name =", "NAME ="),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        let folder = with_tests("");
        folder.write("order.test.toml", bytes);
        assert!(folder.run(&["test", "."]).exits(0).out.ends_with("2 cases passed\n"));
    }
}

#[test]
fn every_sort_of_expectation_can_fail() {
    for (rest, said) in [
        ("expect.values.Total = 4", "order.test.toml:4:15: Total is 3; expected 4"),
        ("expect.values.Total = 4", "calculate (FormCalc): Sum(Row[*].Amount)"),
        ("expect.values.Total = ''", "Total is 3; expected empty"),
        ("expect.values.Totl = 3", "did you mean"),
        ("expect.values.'Row[1].Amount' = 0", "Row[1].Amount"),
        ("expect.display.Total = '3'", r#"3.00"; expected "3""#),
        ("expect.valid = false", "the form is valid"),
        (
            "steps = [{ set.'Row[0].Quantity' = 30 }]\nexpect.valid = true",
            "but there is the `rule` error at Row[0].Quantity",
        ),
        ("steps = [{ set.'Row[0].Quantity' = 30 }]\nexpect.problems = []", "did not expect the `rule` error"),
        ("expect.problems = [{ kind = 'rule' }]", "expected some `rule` problem; there is none"),
        ("expect.messages = ['Added.']", "the messages are []"),
        ("expect.holds = ['Total > 3']", "does not hold"),
        ("steps = [{ click = 'Fetch' }]\nexpect.values.Total = 3", "did not expect the `script` warning at Fetch"),
        ("steps = [{ click = 'Gone' }]\nexpect.values.Total = 3", "order.test.toml:4:20"),
    ] {
        let out = with_tests(&format!("[[case]]\nname = 'x'\ndata = 'two.json'\n{rest}"))
            .run(&["test", "order.xdp"])
            .exits(1)
            .out;
        assert!(out.contains(said), "{said}\n{out}");
    }
}

#[test]
fn a_mistake_in_the_file_is_an_error_with_its_place() {
    for (tests, said) in [
        ("[[case]]\nname = 'x'\nexpect.vales.Total = 1", ":3:8: the key `vales` is not known; did you mean `values`?"),
        ("[[case]]\nname = 'x'\n[case.expect]", ":2:8: this case expects nothing"),
        ("[[case]]\nexpect.valid = true", ":1:1: this case has no `name`"),
        ("[[case]]\nname = 'x'\nexpect.valid = 'maybe'", ":3:16: "),
        ("[[case]]\nname = 'x'\nsteps = [{ click = 'Add', fire = 'preSave' }]", ":3:10: a step has one key"),
        ("[[case]]\nname = 'x'\ndata = 'none.json'\nexpect.valid = true", ":3:8: none.json"),
        ("now = 2026-03-01", ":1:7: write a time with its offset"),
        ("tz = 'Mars/Olympus'", ":1:6: "),
        ("form = 'none.xdp'", ":1:8: none.xdp"),
        ("[[case]\n", ":1:"),
    ] {
        let err = with_tests(tests).run(&["test", "order.test.toml"]).exits(2).err;
        assert!(err.contains(&format!("order.test.toml{said}")), "{said}\n{err}");
    }
}

#[test]
fn an_accent_is_the_same_however_it_is_encoded() {
    let case = "[[case]]\nname = 'x'\ndata = 'two.json'\nsteps = [{ set.Rate = 'Zo\u{EB}' }]\nexpect.values.Rate = 'Zoe\u{308}'";
    with_tests(case).run(&["test", "."]).exits(0);
}

#[test]
fn finding_no_case_is_a_failure() {
    Folder::with(&[]).run(&["test", "."]).exits(1);
    with_tests("").run(&["test", "."]).exits(1);
    with_tests(EVERY_KEY).run(&["test", ".", "--filter", "none such"]).exits(1);
}

#[test]
fn lists_the_scripts_that_the_chosen_cases_never_ran() {
    let out = with_tests(EVERY_KEY).run(&["test", ".", "--filter", "settings", "--coverage"]).exits(0).out;
    assert!(out.contains("4 of 6 scripts ran") && out.contains("order.xdp:2: the click script of form.Fetch"), "{out}");
}

#[test]
fn writes_junit_with_the_users_text_as_text() {
    let tests = "[[case]]\nname = \"a <b> & \\\"c\\\" \\u0001\"\nexpect.holds = '0'\n[[case]]\nname = 'd'\ndata = 'two.json'\nexpect.valid = true";
    let xml = with_tests(tests).run(&["test", ".", "--junit", "-"]).exits(1).out;
    let report = roxmltree::Document::parse(&xml).unwrap();
    let suite = report.root_element().first_element_child().unwrap();
    assert_eq!((suite.attribute("tests"), suite.attribute("failures")), (Some("2"), Some("1")));
    let failed = suite.first_element_child().unwrap();
    assert_eq!(failed.attribute("name"), Some("a <b> & \"c\" \\u{1}"));
    assert!(failed.first_element_child().unwrap().has_tag_name("failure"));
}

#[test]
fn records_a_case_that_passes_until_the_form_changes() {
    let folder = Folder::with(&[("forms/order.xdp", &order()), ("two.json", r#"{"Row": [{"Quantity": 2}]}"#)]);
    let record =
        ["test", "--record", "forms/order.xdp", "-d", "two.json", "--click", "Add", "--set", "Row[1].Quantity=30"];
    folder.run(&record).exits(0);
    let recorded = folder.read("forms/order.test.toml");
    assert!(recorded.contains("data = \"../two.json\"") && recorded.contains("Total = 48\n"), "{recorded}");
    folder.run(&["test", "forms"]).exits(0);
    assert!(folder.run(&record).exits(2).err.contains("exists"));
    folder.write("forms/order.xdp", order().replace("1.5", "2"));
    folder.run(&["test", "forms"]).exits(1);
}

fn sample_files() -> Vec<(String, Vec<u8>)> {
    let entries = Path::new(&project_file("forms")).read_dir().unwrap().map(|entry| entry.unwrap());
    let files = entries.filter(|entry| entry.path().is_file());
    files.map(|entry| (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn the_sample_forms_pass_their_tests_which_run_every_script() {
    let out = Folder::with(&[]).run(&["test", &project_file("forms"), "--coverage"]).exits(0).out;
    assert!(!out.contains("never ran"), "{out}");
}

/// A script with each of its operators changed in turn, and then one that gives a constant.
fn broken_versions(source: &str) -> Vec<String> {
    let swaps =
        [(" + ", " - "), (" - ", " + "), (" * ", " + "), (" / ", " * "), (")+", ")-"), ("]*[", "]+["), ("+1", "+2")];
    let slips = swaps.iter().flat_map(|&(old, new)| {
        source.match_indices(old).map(move |(at, _)| [&source[..at], new, &source[at + old.len()..]].concat())
    });
    slips.chain(["4242".to_owned()]).collect()
}

#[test]
fn breaking_any_calculation_of_a_sample_form_fails_a_test_that_names_it() {
    let (files, mut tried) = (sample_files(), 0);
    for (name, bytes) in files.iter().filter(|(name, _)| name.ends_with(".xdp")) {
        let (folder, text) = (Folder::with(&[]), str::from_utf8(bytes).unwrap());
        let own = files
            .iter()
            .filter(|(other, _)| !other.ends_with(".test.toml") || other.replace(".test.toml", ".xdp") == *name);
        own.for_each(|(name, bytes)| folder.write(&format!("forms/{name}"), bytes));
        folder.run(&["test", "forms"]).exits(0);
        let form = roxmltree::Document::parse(text).unwrap();
        for calculation in form.descendants().filter(|node| node.has_tag_name("calculate")) {
            let field = calculation.parent().unwrap().attribute("name").unwrap();
            let Some(source) = calculation.children().find(|child| child.has_tag_name("script")) else { continue };
            let span = source.first_child().unwrap().range();
            for broken in broken_versions(&text[span.clone()]) {
                folder.write(&format!("forms/{name}"), [&text[..span.start], &broken, &text[span.end..]].concat());
                let ran = folder.run(&["test", "forms"]);
                assert!(ran.code == 1 && ran.out.contains(&format!("{field} is ")), "{field}: {broken}\n{}", ran.out);
                tried += 1;
            }
        }
    }
    assert!(tried > 20, "{tried}");
}
