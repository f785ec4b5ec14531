//! `check` and `check --exercise`.

use std::time::Duration;

use xfacalc::{CheckReport, Data, Options, ProblemKind};

use crate::support::*;

fn calculated(name: &str, language: &str, source: &str) -> String {
    number(name, &format!("<calculate>{}</calculate>", script(language, source)))
}

/// A form with something of everything to refer to, and `body`.
fn among_others(body: &str) -> String {
    let library =
        script("javascript", "function twice(n) { return 2 * n; }").replace("<script", r#"<script name="Tools""#);
    let table = rows("Row", &number("Amount", ""));
    format!(
        r#"<variables>{library}</variables>{}{table}<subform name="Box">{}</subform>{body}"#,
        number("Price", ""),
        text("Inner", "")
    )
}

/// Each finding, as `message; hint`.
fn said(check: &CheckReport) -> Vec<String> {
    check
        .problems
        .iter()
        .map(|it| format!("{}; {}", it.problem.message, it.hint.as_deref().unwrap_or_default()))
        .collect()
}

fn checked(body: &str) -> Vec<String> {
    said(&template(body).check(&Options::default()).unwrap())
}

fn exercised(body: &str) -> CheckReport {
    template(body).exercise(Data::default(), &Options::default()).unwrap()
}

#[test]
fn finds_each_sort_of_fault_in_each_language() {
    for (language, source, expected) in [
        ("formcalc", "if (Price) then 1", "endif"),
        ("formcalc", "Prise * 2", "nothing in scope is called `Prise`; did you mean `Price`?"),
        ("formcalc", "Sum(Row[*].Amont)", "has no `Amont`; did you mean `Amount`?"),
        ("formcalc", "Inner", "did you mean `form.Box.Inner`?"),
        ("formcalc", "Summ(1)", "unknown function `Summ`; did you mean `Sum`?"),
        ("formcalc", "Abs(1, 2)", "takes 1 argument, not 2"),
        ("formcalc", "_Row.addInstanse(1)", "did you mean `addInstance`?"),
        ("javascript", "var x = ;", "expected a value, found `;`"),
        ("javascript", "Prise.rawValue", "did you mean `Price`?"),
        ("javascript", "Box.Iner.rawValue", "did you mean `Inner`?"),
        ("javascript", "Price.rawvalue", "so it is undefined; did you mean `rawValue`?"),
        ("javascript", "xfa.resolveNode('Row[1].Amont').rawValue", "did you mean `Amount`?"),
        ("javascript", "Tools.twise(1)", "declares no `twise`; did you mean `twice`?"),
        ("javascript", "twice(1)", "did you mean `Tools.twice`?"),
        ("javascript", "parseFlot('1')", "did you mean `parseFloat`?"),
        ("javascript", "xfa.host.MessageBox('a')", "did you mean `messageBox`?"),
        ("openformula", "=SUM(1;", "expected"),
        ("openformula", "=Prise*2", "did you mean `Price`?"),
        ("openformula", "=SUMM(1)", "did you mean `SUM`?"),
        ("excel-formula", "=ABS(1,2)", "argument"),
        ("excel-formula", "=SUM(Row[Amont])", "did you mean `Amount`?"),
    ] {
        let found = checked(&among_others(&calculated("Total", language, source)));
        assert!(found.len() == 1 && found[0].contains(expected), "{source}: {found:?}");
    }
}

#[test]
fn is_quiet_about_what_works() {
    for (language, source) in [
        ("formcalc", "Row[7].Amount + Sum(Row[*].Amount) + $ + $record.any.thing"),
        ("formcalc", "if (Exists(Other)) then Other.Field else 0 endif"),
        ("formcalc", "if (xfa.resolveNode(\"Other\") <> null) then\nOther.Field endif"),
        ("javascript", "if (this.resolveNodes('Other').length > 0)\n Other.rawValue"),
        ("javascript", "typeof Other == 'undefined' ? 0 : 1"),
        ("javascript", "try { Other.rawValue } catch (e) {}"),
        ("javascript", "count = 1; count + Tools.twice(Row.Amount.rawValue) + Math.PI"),
        ("javascript", "this.mine = {}; this.mine.size + Price.toString() + xfa.__proto__.x"),
        ("javascript", "if (Box.Optional) app.alert(event.target.path); this.border.fill.color.value"),
        ("excel-formula", "=SUM(Row[Amount])*Price"),
    ] {
        assert_eq!(checked(&among_others(&calculated("Total", language, source))), [""; 0], "{source}");
    }
}

#[test]
fn reports_two_slips_on_one_line() {
    assert_eq!(checked(&among_others(&calculated("Total", "formcalc", "Prise + Boks.Inner"))).len(), 2);
}

#[test]
fn finds_a_cycle_across_languages_but_none_in_a_running_balance() {
    let ring = calculated("A", "formcalc", "B + 1")
        + &calculated("B", "javascript", "C.rawValue")
        + &calculated("C", "openformula", "=A");
    let found = checked(&(ring + &calculated("After", "formcalc", "A")));
    assert_eq!(found.len(), 1, "{found:?}");
    assert!(found[0].contains("`form.A` reads `form.B`, which reads `form.C`, which reads `form.A`"), "{found:?}");
    let balance = calculated("Opening", "formcalc", "Row[-1].Closing") + &calculated("Closing", "formcalc", "Opening");
    assert_eq!(checked(&rows("Row", &balance)), [""; 0]);
}

#[test]
fn finds_bad_pictures_and_bindings_that_miss_the_description() {
    let bound = |name, path| text(name, &format!(r#"<bind match="dataRef" ref="{path}"/>"#));
    let body =
        number("Price", "<format><picture>num{zz9</picture></format>") + &bound("A", "$.city") + &bound("B", "$.citty");
    let description = r#"<dd:dataDescription xmlns:dd="http://ns.adobe.com/data-description/" dd:name="form">
        <form><city/></form></dd:dataDescription></xfa:datasets>"#;
    let folder = Folder::with(&[("form.xdp", &xdp(&body, "").replace("</xfa:datasets>", description))]);
    let found = folder.run(&["check", "form.xdp", "--json"]).exits(1).json()["problems"].take();
    assert_eq!(found.as_array().unwrap().len(), 2, "{found}");
    assert_eq!(found[0]["excerpt"]["part"], "display picture");
    assert_eq!(found[1]["message"], "the data description has no `citty` in `form`");
    assert_eq!((&found[1]["path"], &found[1]["hint"]), (&"form[0].B[0]".into(), &"did you mean `city`?".into()));
}

#[test]
fn blames_a_missing_fragment_and_not_the_names_that_it_may_hold() {
    let body = r#"<subform usehref="parts.xdp#som($template.form.Address)"/>"#.to_owned()
        + &calculated("A", "formcalc", "Address.Zip");
    let found = checked(&body);
    assert!(found.len() == 1 && found[0].contains("parts.xdp"), "{found:?}");
}

#[test]
fn points_at_the_line_and_column_of_the_file() {
    let body = number("Price", "") + "\n" + &calculated("Total", "formcalc", "\n  if (1 < Prise) then 1 endif");
    let out = Folder::with(&[("form.xdp", &xdp(&body, ""))]).run(&["check", "form.xdp"]).exits(1).out;
    for part in
        ["--> form.xdp:4:14", "if (1 < Prise) then", " ^^^^^\n", "calculate script of form.Total", "help: did you mean"]
    {
        assert!(out.contains(part), "{part}\n{out}");
    }
}

#[test]
fn finds_nothing_in_the_sample_forms() {
    for form in ["purchase-order.xdp", "purchase-order.pdf", "expense-claim.xdp"] {
        let found = Folder::with(&[])
            .run(&["check", &project_file(&format!("forms/{form}")), "--exercise", "--json"])
            .exits(0)
            .json();
        assert_eq!(found["scripts"], found["scripts_run"], "{form}");
    }
}

#[test]
fn exercises_every_field_whatever_the_buttons_take_away() {
    let fails = |activity| event(activity, "1 / 0");
    let row = button("Remove", "_Row.removeInstance(0)") + &button("Other", "1 / 0") + &text("Cell", &fails("exit"));
    let hidden = format!(
        r#"<subform name="Later" presence="hidden" access="protected">{}</subform>"#,
        number("Late", &fails("change"))
    );
    let body =
        button("Again", "xfa.form.remerge()") + &button("Clear", "xfa.host.resetData()") + &rows("Row", &row) + &hidden;
    let check = exercised(&body);
    let paths: Vec<_> = check.problems.iter().map(|finding| finding.problem.path.as_str()).collect();
    assert_eq!(paths, ["form[0].Row[0].Other[0]", "form[0].Row[0].Cell[0]", "form[0].Later[0].Late[0]"]);
    assert_eq!((check.scripts, check.scripts_run), (6, 6));
}

#[test]
fn does_not_blame_a_calculation_that_only_ran_too_early() {
    let body = calculated("Share", "formcalc", "1 / Whole") + &calculated("Whole", "formcalc", "4");
    assert_eq!(said(&exercised(&body)), [""; 0]);
}

#[test]
fn gives_up_on_a_form_whose_every_button_hangs() {
    let body: String = (0..200).map(|n| button(&format!("B{n}"), "while (1) do endwhile")).collect();
    let mut options = Options::default();
    (options.limits.time, options.limits.steps) = (Duration::from_millis(20), usize::MAX);
    let check = template(&body).exercise(Data::default(), &options).unwrap();
    assert!(check.scripts_run < 10, "{}", check.scripts_run);
    let gave_up = |it: &xfacalc::Problem| it.kind == ProblemKind::Script && it.message.starts_with("not every field");
    assert!(check.problems.iter().any(|finding| gave_up(&finding.problem)));
}
