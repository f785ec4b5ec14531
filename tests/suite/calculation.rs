//! The calculation graph.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use xfacalc::{Data, Form, Format, Language, Options, ProblemKind};

use crate::support::{button, calculate, event, form, number, rows, script, template, text, validate, values};

fn in_language(name: &str, language: &str, source: &str) -> String {
    number(name, &format!("<calculate>{}</calculate>", script(language, source)))
}

/// Totals above their rows and balances in both directions, in all three languages.
fn ledger() -> String {
    let row = [
        number("Qty", &validate("$ < 15")),
        in_language("Amount", "openformula", "=Qty*Rate"),
        number("Balance", &calculate("if ($.parent.index == 0) then Amount else Row[-1].Balance + Amount endif")),
        in_language(
            "Rest",
            "javascript",
            "Amount.rawValue + (parent.index + 1 < _Row.count ? this.resolveNode('Row[+1].Rest').rawValue : 0)",
        ),
    ];
    [
        number("Due", &calculate("if (Total > 40) then Total - Rebate else Total endif")),
        number("Total", &calculate("Sum(Row[*].Amount)")),
        in_language("Count", "excel-formula", "=COUNT(Row[Qty])"),
        rows("Row", &row.concat()),
        number("Rate", ""),
        number("Rebate", ""),
    ]
    .concat()
}

#[derive(Debug, Clone)]
enum Edit {
    Set(&'static str, Option<i32>),
    SetQuantity(usize, Option<i32>),
    Insert(usize),
    Remove(usize),
    Move(usize, usize),
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let (value, place) = (|| prop::option::weighted(0.9, 0..20), || 0..8_usize);
    let edit = prop_oneof![
        1 => (prop_oneof![Just("Rate"), Just("Rebate")], value()).prop_map(|(name, value)| Edit::Set(name, value)),
        3 => (place(), value()).prop_map(|(row, value)| Edit::SetQuantity(row, value)),
        2 => place().prop_map(Edit::Insert),
        1 => place().prop_map(Edit::Remove),
        1 => (place(), place()).prop_map(|(from, to)| Edit::Move(from, to)),
    ];
    prop::collection::vec(edit, 1..20)
}

fn apply(form: &mut Form, edit: &Edit) {
    let count = form.eval(Language::FormCalc, "_Row.count", None).unwrap().as_number().unwrap() as usize;
    let call = match *edit {
        Edit::Set(name, value) => return form.set(name, value).unwrap(),
        Edit::Insert(at) => format!("_Row.insertInstance({})", at % (count + 1)),
        _ if count == 0 => return,
        Edit::SetQuantity(row, value) => return form.set(&format!("Row[{}].Qty", row % count), value).unwrap(),
        Edit::Remove(at) => format!("_Row.removeInstance({})", at % count),
        Edit::Move(from, to) => format!("_Row.moveInstance({}, {})", from % count, to % count),
    };
    form.eval(Language::FormCalc, &call, None).unwrap();
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn edits_recalculated_one_by_one_equal_a_fresh_calculation(edits in edits()) {
        let template = template(&ledger());
        let fill = |xml: &str| template.fill(Data::from_xml(xml).unwrap(), &Options::default()).unwrap();
        let mut edited = fill("<form><Row><Qty>1</Qty></Row><Rate>2</Rate></form>");
        for edit in &edits {
            apply(&mut edited, edit);
            let saved = String::from_utf8(edited.to_bytes(Format::Xml).unwrap()).unwrap();
            prop_assert_eq!(edited.validate(), fill(&saved).validate(), "after {:?}", edit);
        }
    }
}

/// A calculation that also says, in a message, that it ran.
fn announced(name: &str, formula: &str) -> String {
    number(name, &calculate(&format!("$host.messageBox(\"{name}\")\n{formula}")))
}

#[test]
fn an_edit_reruns_only_its_dependents_and_each_once() {
    let body = [
        announced("d", "b + c"),
        announced("c", "b + a"),
        announced("b", "a"),
        announced("other", "z"),
        number("a", ""),
        number("z", ""),
    ];
    let mut form = form(&body.concat(), "<a>1</a><z>1</z>");
    let before = form.validate().messages.len();
    form.set("a", 2).unwrap();
    assert_eq!(form.validate().messages[before..], ["b", "c", "d"]);
    assert_eq!(form.get("d").unwrap(), 6.into());
}

#[test]
fn a_balance_that_runs_upwards_is_calculated_twice_a_row_at_most() {
    let rest = announced("Rest", "if (Exists(Row[+1])) then Row[+1].Rest + 1 else 1 endif");
    let form = form(&rows("Row", &rest), &"<Row/>".repeat(300));
    assert_eq!(form.get("Row[0].Rest").unwrap(), 300.into());
    assert!(form.validate().messages.len() <= 600);
}

#[test]
fn a_cycle_settles_if_it_can_and_is_named_if_it_cannot() {
    let settles =
        form(&(number("Tax", &calculate("Round(Total * 0.1, 2)")) + &number("Total", &calculate("90 + Tax"))), "");
    assert_eq!((values(&settles).as_str(), settles.problems().len()), ("Tax=10 Total=100", 0));
    let body = [number("a", &calculate("b + 1")), number("b", &calculate("a + 1")), number("after", &calculate("a"))];
    let problems = form(&body.concat(), "").problems();
    assert_eq!(problems.iter().map(|problem| problem.kind).collect::<Vec<_>>(), [ProblemKind::Cycle]);
    assert!(problems[0].message.ends_with(": form[0].a[0], form[0].b[0]"), "{problems:?}");
}

#[test]
fn a_calculation_that_assigns_to_what_it_reads_runs_once_more() {
    let body = number("a", &calculate("var seen = b\nb = 5\nseen")) + &number("b", "");
    assert_eq!(values(&form(&body, "<b>1</b>")), "a=5 b=5");
    let counter = form(&(number("a", &calculate("b = b + 1")) + &number("b", "")), "");
    assert_eq!((values(&counter).as_str(), counter.problems().len()), ("a=2 b=2", 0));
}

#[test]
fn an_error_names_its_place_and_the_other_scripts_still_run() {
    let body = number("a", &calculate("1 +\n  Totl")) + &number("Total", &calculate("2"));
    let form = form(&body, "");
    let problem = &form.problems()[0];
    assert_eq!((problem.path.as_str(), problem.kind), ("form[0].a[0]", ProblemKind::Script));
    assert!(
        problem.message.starts_with("calculate script, line 2, column 3: ") && problem.message.ends_with("`Total`?"),
        "{problem:?}"
    );
    assert_eq!(values(&form), "a= Total=2");
}

#[test]
fn an_error_that_later_values_cure_is_not_reported() {
    assert_eq!(form(&(number("a", &calculate("1 / b")) + &number("b", &calculate("4"))), "").problems(), []);
}

#[test]
fn a_method_with_no_result_leaves_a_calculated_field_alone() {
    let body =
        in_language("a", "javascript", "this.rawValue = 3; b.execCalculate()") + &number("b", &calculate("a * 2"));
    assert_eq!(values(&form(&body, "")), "a=3 b=6");
}

#[test]
fn an_inactive_subform_calculates_once_it_is_active() {
    let body = format!(r#"<subform name="Part" presence="inactive">{}</subform>"#, number("a", &calculate("1")));
    let mut form = form(&(body + &button("Go", r#"Part.presence = "hidden""#)), "");
    assert_eq!(values(&form), "Part.a= Go=");
    form.click("Go").unwrap();
    assert_eq!(values(&form), "Part.a=1 Go=");
}

#[test]
fn a_new_row_is_initialized_before_the_script_that_added_it_goes_on() {
    let row = rows("Row", &(text("a", &event("initialize", r#"$ = "fresh""#)) + &text("b", "")));
    let mut form = form(&(row + &button("Add", "_Row.addInstance()\nRow.b = Row.a")), "");
    form.click("Add").unwrap();
    assert_eq!(values(&form), "Row.a=fresh Row.b=fresh Add=");
}

#[test]
fn a_form_that_remerges_as_it_opens_still_opens() {
    let body = event("initialize", "$form.remerge()") + &number("a", &calculate("7"));
    assert_eq!(values(&form(&body, "")), "a=7");
}

#[test]
fn a_word_that_a_script_happens_to_yield_leaves_a_number_alone() {
    let body = in_language("a", "javascript", "b.access = 'readOnly'") + &text("b", "");
    assert_eq!(values(&form(&body, "<a>5</a>")), "a=5 b=");
}
