//! SOM paths and the object model, as scripts reach them.

use xfacalc::Language::{self, FormCalc, JavaScript};
use xfacalc::{Form, ProblemKind};

use crate::support::{form, number, rows, text, values};

fn order() -> Form {
    let list = r#"<field name="Size"><ui><choiceList/></ui><items><text>Small</text><text>Large</text></items>
        <items save="1"><text>s</text><text>l</text></items></field>"#;
    let body = [
        r#"<variables><text name="rate">0.2</text></variables>"#,
        &rows("Row", &(number("Qty", "") + &text("name", ""))),
        &format!(r#"<subform>{}</subform><area name="Box">{}</area>"#, number("Twin", ""), number("Twin", "")),
        &text("a.b", r#"<caption><value><text>Dotted</text></value></caption>"#),
        list,
    ];
    let rows = [1, 2, 3].map(|n| format!("<Row><Qty>{n}</Qty><name>r{n}</name></Row>")).concat();
    form(&body.concat(), &format!("{rows}<Twin>10</Twin><Twin>20</Twin><a.b>dot</a.b><Size>l</Size>"))
}

#[track_caller]
fn check(language: Language, at: Option<&str>, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let result = order()
            .eval(language, source, at)
            .map_or_else(|error| format!("error: {}", error.message()), |value| value.to_string());
        assert!(
            result == *expected || expected.starts_with("error: ") && result.contains(&expected[7..]),
            "{source} gave {result}"
        );
    }
}

#[test]
fn paths_select_from_the_scripts_own_place() {
    check(
        FormCalc,
        Some("Row[1].Qty"),
        &[
            ("Row.Qty", "2"),
            ("Row[-1].Qty + Row[+1].Qty", "4"),
            ("Sum(Row[*].Qty)", "6"),
            ("Sum(Row.[Qty > 1].Qty)", "5"),
            ("Twin", "20"),
            ("$form.form.Twin", "10"),
            ("form.#subform[3].Twin", "10"),
            ("form.Box.Twin", "20"),
            ("$form..Qty", "1"),
            ("Count(Row.*)", "2"),
            ("Row.name", "r2"),
            ("Row.#name", "Row"),
            ("$record.Row[2].Qty", "3"),
            ("!data.form.Size", "l"),
            ("rate * 10", "2"),
            ("variables.rate", "0.2"),
            ("instanceManager.count", "3"),
            ("Exists(Row[7])", "0"),
            ("Rwo.Qty", "error: did you mean `Row`?"),
        ],
    );
}

#[test]
fn properties_have_their_defaults_and_can_be_set() {
    check(
        JavaScript,
        None,
        &[
            (
                "[Size.presence, Size.access, Size.mandatory, Size.fillColor, Size.font.size].join()",
                "visible,open,disabled,255,255,255,10pt",
            ),
            ("Size.border.fill.color.value = '1,2,3'; Size.fillColor", "1,2,3"),
            ("Size.presence = 'hidden'; Size.presence = 'nonsense'; Size.presence", "hidden"),
            ("Size.mandatoryMessage = 'Pick'; Size.validate.message.nullTest.value", "Pick"),
            (r"this.resolveNode('a\\.b.caption.value.#text').value", "Dotted"),
            ("Size.ui.oneOfChild.className + Row.Qty.value.oneOfChild.className", "choiceListfloat"),
            ("this.resolveNode('Box.Twin').somExpression", "xfa[0].form[0].form[0].Box[0].Twin[1]"),
            ("Row.all.item(2).index + '/' + Row.all.length + '/' + _Row.max", "2/3/-1"),
            ("typeof Size.nothing + this.resolveNode('Nothing')", "undefinednull"),
            ("Size.className = 'x'", "error: `className` is read-only"),
        ],
    );
}

#[test]
fn lists_have_labels_and_values() {
    check(
        JavaScript,
        None,
        &[
            ("[Size.selectedIndex, Size.formattedValue, Size.boundItem('Small'), Size.length].join()", "1,Large,s,2"),
            ("Size.addItem('Huge', 'h'); Size.selectedIndex = 2; Size.rawValue", "h"),
            ("Size.deleteItem(0); Size.getSaveItem(0) + Size.getDisplayItem(0)", "lLarge"),
            ("Size.clearItems(); Size.length + ':' + Size.selectedIndex", "0:-1"),
            (
                "var items = Size.resolveNode('#items').nodes; Size.addItem(items.item(0).value.toUpperCase()); Size.getDisplayItem(2)",
                "SMALL",
            ),
        ],
    );
}

#[test]
fn the_data_follows_rows_as_they_come_go_and_move() {
    let quantities = "; var all = xfa.record.resolveNodes('Row[*].Qty'), out = [];
        for (var i = 0; i < all.length; i++) out.push(Number(all.item(i).value)); out.join()";
    for (change, expected) in [
        ("_Row.addInstance().Qty.rawValue = 4", "1,2,3,4"),
        ("_Row.insertInstance(0).Qty.rawValue = 4", "4,1,2,3"),
        ("_Row.removeInstance(1)", "1,3"),
        ("_Row.moveInstance(0, 2)", "2,3,1"),
        ("_Row.moveInstance(2, 0)", "3,1,2"),
        ("Row.instanceManager.setInstances(1)", "1"),
        ("Row.occur.max = '3'; _Row.addInstance()", "error: at most 3 instances"),
        ("_Row.removeInstance(3)", "error: out of bounds"),
    ] {
        check(JavaScript, None, &[(&format!("{change}{quantities}"), expected)]);
    }
}

#[test]
fn scripts_read_and_change_the_data_tree() {
    check(
        JavaScript,
        None,
        &[
            ("xfa.record.Size.value = 's'; Size.rawValue", "s"),
            (
                "var v = xfa.datasets.createNode('dataValue', 'v'); v.value = '<'; xfa.record.nodes.append(v); v.saveXML().split('\\n')[1]",
                "<v>&lt;</v>",
            ),
            (
                "var g = xfa.datasets.createNode('dataGroup', 'g'); g.loadXML('<r><x>1</x><x>2</x></r>'); g.nodes.item(1).value",
                "2",
            ),
            ("xfa.record.assignNode('p.q', 'z'); xfa.record.p.q.value", "z"),
            ("xfa.record.Row.nodes.append(xfa.record)", "error: cannot be put there"),
            ("xfa.form.formNodes(Size.dataNode).item(0).name", "Size"),
        ],
    );
}

#[test]
fn remerge_follows_the_data_and_reset_the_template() {
    let mut form = order();
    form.eval(JavaScript, "xfa.record.nodes.remove(xfa.record.Row); xfa.form.remerge()", None).unwrap();
    assert!(
        values(&form).starts_with("Row.Qty=2 Row.name=r2 Row[1].Qty=3 Row[1].name=r3 #subform"),
        "{}",
        values(&form)
    );
    form.eval(FormCalc, r#"$host.resetData("Row[1], Size")"#, None).unwrap();
    assert!(
        values(&form).starts_with("Row.Qty=2 Row.name=r2 Row[1].Qty= Row[1].name= ")
            && values(&form).ends_with("Size=")
    );
}

#[test]
fn pages_are_estimated_from_breaks() {
    let page =
        |name| format!(r#"<subform name="{name}"><breakBefore targetType="pageArea"/>{}</subform>"#, text("a", ""));
    let mut form = form(&(page("One") + &page("Two")), "");
    let pages = form.eval(FormCalc, r#"Concat($layout.page(Ref(Two.a)), "/", $layout.pageCount())"#, None).unwrap();
    assert_eq!(pages.to_string(), "2/2");
}

#[test]
fn what_we_lack_is_reported_even_when_the_script_catches_it() {
    let script = crate::support::script("javascript", "try { xfa.record.saveFilteredXML() } catch (e) {} 1");
    let report = form(&number("a", &format!("<calculate>{script}</calculate>")), "").validate();
    assert_eq!(report.problems.iter().map(|problem| problem.kind).collect::<Vec<_>>(), [ProblemKind::Unsupported]);
}

#[test]
fn page_content_over_rows_is_unsupported_unless_every_page_is_listed() {
    let pages = r#"<pageSet><pageArea><contentArea h="3in"/></pageArea></pageSet>"#;
    let body = format!(r#"{pages}{}"#, rows("Row", r#"<field name="a" h="1in"/>"#));
    for (last, expected, problems) in [("$layout.pageCount() - 1", 7, 0), ("0", 3, 1)] {
        let count = format!(
            "var n = 0\nfor page = 0 upto {last} do n = n + $layout.pageContent(page, \"field\").length endfor\nn"
        );
        let total = format!(r#"<field name="n" presence="hidden">{}</field>"#, crate::support::calculate(&count));
        let form = form(&(body.clone() + &total), &"<Row/>".repeat(7));
        assert!(values(&form).ends_with(&format!("n={expected}")), "{}", values(&form));
        assert_eq!(form.problems().len(), problems);
    }
}
