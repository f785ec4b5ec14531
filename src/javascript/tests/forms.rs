//! Scripts where forms put them, and the cases that have tripped other tools.

use super::{ORDER, fill, options, outcome, scripted, template};
use crate::{Data, ProblemKind, Value};

#[test]
fn a_calculation_follows_what_a_script_object_read() {
    let mut form = fill(&format!("{ORDER}{}", scripted("Total", "calculate", "lib.total()")), &options());
    form.set("order.Qty", 4).unwrap();
    assert_eq!(form.get("Total").unwrap(), "10".into());
}

#[test]
fn an_assignment_survives_a_script_with_no_result() {
    let body = scripted("A", "calculate", "function set() { this.rawValue = 'kept' } set()");
    assert_eq!(fill(&body, &options()).get("A").unwrap(), "kept".into());
}

#[test]
fn a_left_over_result_does_not_undo_an_assignment() {
    let value = |script| fill(&scripted("A", "calculate", script), &options()).get("A").unwrap();
    assert_eq!(value("this.rawValue = 'sum'; other = 'stray'; if (false) 1"), "sum".into());
    assert_eq!(value("other = 'result'; if (false) 1"), "result".into());
    assert_eq!(value("this.rawValue = 'sum'; if (true) 'last'"), "last".into());
}

#[test]
fn validations_that_restyle_each_other_run_once() {
    let restyle = |other: &str, mark: &str| {
        format!("lib.count(); {other}.caption.value.text.value += '{mark}'; fillColor = {other}.fillColor + '0'; true")
    };
    let body = [ORDER, &scripted("A", "validate", &restyle("B", "a")), &scripted("B", "validate", &restyle("A", "b"))];
    let mut form = fill(&body.concat(), &options());
    assert_eq!(form.problems(), []);
    assert_eq!(outcome(&mut form, None, "lib.calls"), "2");
}

#[test]
fn variables_end_with_the_script_and_globals_with_the_record() {
    let first =
        scripted("A", "initialize", "var own = 1; runs = typeof runs == 'undefined' ? 1 : runs + 1; lib.count()");
    let template = template(&format!("{ORDER}{first}{}", scripted("B", "calculate", "typeof own + runs + lib.calls")));
    for _ in 0..2 {
        assert_eq!(template.fill(Data::default(), &options()).unwrap().get("B").unwrap(), "undefined11".into());
    }
}

#[test]
fn a_script_goes_on_after_the_one_that_it_started() {
    let outer =
        scripted("A", "click", "var mine = 'a'; B.execEvent('click'); this.rawValue = mine + name + B.rawValue");
    let mut form = fill(&(outer + &scripted("B", "click", "var mine = 'b'; rawValue = mine + name")), &options());
    form.click("A").unwrap();
    assert_eq!(form.get("A").unwrap(), "aAbB".into());
}

#[test]
fn an_event_that_fires_itself_runs_once() {
    let mut form =
        fill(&scripted("A", "click", "rawValue = Number(rawValue) + 1; this.execEvent('click')"), &options());
    form.click("A").unwrap();
    assert_eq!((form.get("A").unwrap(), form.problems()), ("1".into(), vec![]));
}

#[test]
fn a_path_through_transparent_nodes_leads_back_to_its_node() {
    let body = r#"<field name="A"/><area name="Box"><field name="A"/><field name="A"/></area>
        <subform><subform><field name="A"/></subform></subform>"#;
    let script = "[1, 2, 3].map(function (n) { return xfa.resolveNode(A.all.item(n).somExpression).index }).join()";
    assert_eq!(outcome(&mut fill(body, &options()), None, script), "'1,2,3'");
}

#[test]
fn a_class_that_a_property_lacks_is_found_among_the_variables() {
    let body = r#"<variables><text name="flag">false</text></variables>
        <field name="A"><caption><value><exData>rich</exData></value></caption></field>"#;
    assert_eq!(outcome(&mut fill(body, &options()), None, "A.caption.value.resolveNode('#text').value"), "'false'");
}

#[test]
fn a_script_that_fails_leaves_the_others_to_run() {
    let list = r#"<field name="Source"><ui><choiceList/></ui><items><text>ash</text><text>elm</text></items></field>
        <field name="Copy"><ui><choiceList/></ui></field>"#;
    let copy = "var nodes = Source.items.nodes;
        for (var i = 0; i < nodes.length; i++) Copy.addItem(nodes.item(i).value.toUpperCase());
        this.rawValue = Copy.getDisplayItem(1).toLowerCase().substr(1)";
    let body = [list, &scripted("Bad", "initialize", "}}"), &scripted("Good", "initialize", copy)].concat();
    let form = fill(&body, &options());
    assert_eq!(form.get("Good").unwrap(), "lm".into());
    let problems: Vec<_> = form.problems().into_iter().map(|problem| (problem.path, problem.kind)).collect();
    assert_eq!(problems, [("order[0].Bad[0]".to_owned(), ProblemKind::Script)]);
}

#[test]
fn both_kinds_of_predicate_pick_the_same_rows() {
    let mut form = fill(ORDER, &options());
    form.set("Row[0].Qty", 1).unwrap();
    for path in ["Row.[Qty > 1]", "Row.(Qty.rawValue > 1)"] {
        let script = format!("var rows = this.resolveNodes('{path}'); rows.length + '/' + rows.item(0).index");
        assert_eq!(outcome(&mut form, None, &script), "'1/1'");
    }
    let bad = outcome(&mut form, None, "\nthis.resolveNodes('Row.(Qty.rawValue >)')");
    assert!(bad.starts_with("line 2") && bad.contains("expected a value"), "{bad}");
}

#[test]
fn a_validate_button_puts_its_messages_in_the_report() {
    let check = "if (Empty.isNull) { app.alert('Fill it in.'); xfa.host.messageBox('Then try again.') }";
    let mut form = fill(&format!("{ORDER}{}", scripted("Check", "click", check)), &options());
    assert!(form.validate().messages.is_empty());
    form.click("Check").unwrap();
    assert_eq!(form.validate().messages, ["Fill it in.", "Then try again."]);
}

#[test]
fn scripts_see_rich_text_as_plain_text() {
    let body = r#"<field name="Note"><value><exData contentType="text/html"/></value></field>"#;
    let data =
        r#"<order><Note><body xmlns="http://www.w3.org/1999/xhtml"><p>A <b>bold</b> step</p></body></Note></order>"#;
    let template = template(&format!("{body}{}", scripted("Copy", "calculate", "Note.rawValue.toUpperCase()")));
    let form = template.fill(Data::from_xml(data).unwrap(), &options()).unwrap();
    assert_eq!(form.get("Copy").unwrap(), Value::from("A BOLD STEP"));
}
