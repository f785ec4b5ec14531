//! The order of events, typing, and validation.

use xfacalc::{Data, Form, LoadOptions, Options, ProblemKind, RunAt, Severity, Template};

use crate::support::{button, calculate, event, form, number, script, template, text, validate, values, xdp};

fn say(what: &str) -> String {
    format!("$host.messageBox({what})")
}

/// Events that each say their own name.
fn announced(activities: &[&str]) -> String {
    activities.iter().map(|activity| event(activity, &say(&format!("\"{activity}\"")))).collect()
}

fn kinds(form: &Form) -> Vec<(ProblemKind, Severity)> {
    form.problems().iter().map(|problem| (problem.kind, problem.severity)).collect()
}

#[test]
fn a_form_opens_in_acrobats_order() {
    let ready = |model| {
        format!(
            r#"<event activity="ready" ref="${model}">{}</event>"#,
            script("formcalc", &say(&format!("\"{model}\"")))
        )
    };
    let scripts = [
        announced(&["docReady"]),
        ready("layout"),
        ready("form"),
        validate(&say("\"validate\"")),
        calculate(&say("\"calculate\"")),
        announced(&["initialize"]),
    ];
    let messages = form(&text("a", &scripts.concat()), "").validate().messages;
    assert_eq!(messages, ["initialize", "calculate", "validate", "form", "layout", "docReady"]);
}

#[test]
fn only_this_sides_scripts_run() {
    let field = |side| text(side, &format!(r#"<calculate><script runAt="{side}">1</script></calculate>"#));
    let template = template(&["client", "server", "both"].map(field).concat());
    let mut options = Options::default();
    assert_eq!(values(&template.fill(Data::default(), &options).unwrap()), "client=1 server= both=1");
    options.run_at = RunAt::Server;
    assert_eq!(values(&template.fill(Data::default(), &options).unwrap()), "client= server=1 both=1");
}

#[test]
fn typing_fires_a_change_for_each_key_before_the_value_is_committed() {
    let change = event("change", &say(r#"Concat($event.change, "|", $event.newText, "|", $)"#));
    let mut form = form(&text("a", &(change + &announced(&["enter", "exit"]))), "<a>old</a>");
    form.set("a", "xy").unwrap();
    assert_eq!(form.validate().messages, ["enter", "x|x|old", "y|xy|old", "exit"]);
}

#[test]
fn a_key_that_a_script_rewrites_is_no_problem_and_one_that_it_drops_is() {
    let filter = event(
        "change",
        r#"if ($event.change == "-") then $event.change = "" else $event.change = Upper($event.change) endif"#,
    );
    let mut form = form(&text("a", &filter), "");
    form.set("a", "a-b").unwrap();
    assert_eq!((values(&form).as_str(), kinds(&form)), ("a=AB", vec![(ProblemKind::Input, Severity::Error)]));
    form.set("a", "cd").unwrap();
    assert_eq!((values(&form).as_str(), kinds(&form)), ("a=CD", vec![]));
}

#[test]
fn typing_stops_at_max_chars() {
    let mut form = form(&text("a", r#"<value><text maxChars="2"/></value>"#), "");
    form.set("a", "abc").unwrap();
    assert_eq!((values(&form).as_str(), kinds(&form)), ("a=ab", vec![(ProblemKind::Input, Severity::Error)]));
}

#[test]
fn a_field_out_of_reach_takes_its_value_with_no_events() {
    let mut form =
        form(&format!(r#"<field name="a" presence="hidden">{}</field>"#, announced(&["enter", "change", "exit"])), "");
    form.set("a", "x").unwrap();
    assert_eq!((values(&form).as_str(), form.validate().messages.len()), ("a=x", 0));
}

#[test]
fn override_decides_what_typing_does_to_a_calculated_field() {
    for (level, expected, problems) in [("error", "a=4 b=2", 1), ("warning", "a=9 b=2", 0), ("ignore", "a=9 b=2", 0)] {
        let field = number("a", &format!(r#"<calculate override="{level}"><script>b * 2</script></calculate>"#));
        let mut form = form(&(field + &number("b", "")), "<b>1</b>");
        form.set("a", 9).unwrap();
        form.set("b", 2).unwrap();
        assert_eq!((values(&form).as_str(), form.problems().len()), (expected, problems), "{level}");
    }
}

#[test]
fn a_subform_hears_the_events_of_its_fields_if_it_listens() {
    let listener = format!(
        r#"<event activity="click" listen="refAndDescendents">{}</event>"#,
        script("formcalc", &say("$event.target.name"))
    );
    let remote = format!(r#"<event activity="click" ref="Go">{}</event>"#, script("formcalc", &say("$.name")));
    let mut form = form(&(listener + &button("Go", "0") + &text("far", &remote)), "");
    form.click("Go").unwrap();
    assert_eq!(form.validate().messages, ["Go", "far"]);
}

#[test]
fn a_buttons_checks_are_in_the_messages() {
    let check = button("Check", &format!("if (not $form.execValidate()) then {} endif", say("a.errorText")));
    let mut form = form(&(text("a", r#"<validate nullTest="error"/>"#) + &check), "");
    form.click("Check").unwrap();
    assert_eq!(form.validate().messages, ["a is required"]);
}

#[test]
fn each_test_has_the_forms_own_level_and_message() {
    use {ProblemKind::*, Severity::*};
    let tests = r#"<validate nullTest="warning" formatTest="warning" scriptTest="error"><picture>num{99}</picture><script>$ ne 13</script>
        <message><text name="nullTest">Needed.</text><text name="scriptTest">Unlucky.</text></message></validate>"#;
    for (value, expected) in [
        ("12", None),
        ("", Some((Required, Warning, "Needed."))),
        ("13", Some((Rule, Error, "Unlucky."))),
        ("123", Some((Format, Warning, "a must fit the picture num{99}"))),
        ("many", Some((Format, Error, "a must be a number, and is `many`"))),
    ] {
        let saved = Template::from_bytes(xdp(&number("a", tests), &format!("<a>{value}</a>")), &LoadOptions::default());
        let problems = saved.unwrap().fill(Data::default(), &Options::default()).unwrap().problems();
        let found: Vec<_> =
            problems.iter().map(|problem| (problem.kind, problem.severity, problem.message.as_str())).collect();
        assert_eq!(found, Vec::from_iter(expected), "{value}");
    }
}

#[test]
fn an_empty_field_cannot_fail_its_script_and_a_broken_script_has_not_passed() {
    assert_eq!(kinds(&form(&text("a", &validate("0")), "")), []);
    assert_eq!(kinds(&form(&text("a", &validate("Nothing")), "")), [(ProblemKind::Script, Severity::Warning)]);
    assert_eq!(kinds(&form(&text("a", &validate("Nothing")), "<a>x</a>")), [(ProblemKind::Script, Severity::Error)]);
}

#[test]
fn an_altered_total_is_reported_and_can_be_denied() {
    let template = template(&(number("a", "") + &number("Total", &calculate("a * 2"))));
    let fill = |total: &str, options: &Options| {
        template.fill(Data::from_xml(&format!("<form><a>2</a>{total}</form>")).unwrap(), options).unwrap()
    };
    let mut options = Options::default();
    assert_eq!(kinds(&fill("<Total>4.00</Total>", &options)), []);
    assert_eq!(kinds(&fill("", &options)), []);
    assert_eq!(kinds(&fill("<Total>1</Total>", &options)), [(ProblemKind::Recalculated, Severity::Warning)]);
    options.deny.push(ProblemKind::Recalculated);
    assert!(!fill("<Total>1</Total>", &options).validate().valid);
}

#[test]
fn a_script_in_an_unknown_language_is_never_a_silence() {
    let form = form(&text("a", r#"<calculate><script contentType="application/x-perl">1</script></calculate>"#), "");
    assert_eq!(kinds(&form), [(ProblemKind::Unsupported, Severity::Error)]);
}
