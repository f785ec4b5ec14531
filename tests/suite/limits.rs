//! Whatever a form or its data asks for, the answer is a refusal that names a limit. Each case runs on a small stack.

use std::io::{Cursor, Write};
use std::time::Duration;

use xfacalc::{Data, Format, Limits, LoadOptions, Options, Template};

use crate::support::*;

const DEEP: usize = 100_000;
/// FormCalc that leaves 16 KiB of text in `big`.
const BIG: &str = r#"var big = "x" for i = 1 upto 14 do big = Concat(big, big) endfor"#;

fn tight() -> Limits {
    let mut limits = Limits::default();
    (limits.xml_nodes, limits.rows, limits.steps) = (20_000, 1000, 100_000);
    (limits.packet_bytes, limits.string_bytes, limits.memory_bytes) = (4 << 20, 1 << 20, 2 << 20);
    limits.time = Duration::from_secs(60);
    limits
}

/// The errors and problems that come of loading, filling and saving a form.
fn complaints(form: String, data: &str, limits: Limits) -> String {
    let (mut load, mut options, data) = (LoadOptions::default(), Options::default(), data.to_owned());
    (load.limits, options.limits) = (limits.clone(), limits);
    let run = move || -> xfacalc::Result<String> {
        let data = if data.is_empty() { Data::default() } else { Data::from_bytes(data, &load)? };
        let mut form = Template::from_bytes(form, &load)?.fill(data, &options)?;
        let problems = form.validate().problems.into_iter().map(|problem| problem.message);
        Ok(problems.chain(form.to_bytes(Format::Pdf).err().map(|error| error.to_string())).collect())
    };
    let worker = std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap();
    worker.join().unwrap().unwrap_or_else(|error| error.to_string())
}

#[track_caller]
fn assert_names(said: &str, limit: &str, case: &str) {
    assert!(said.contains(&format!("the limit `{limit}`")), "{case:.200}\nshould pass {limit}, and gave: {said:.400}");
}

fn assert_forms_refused(cases: &[(&str, String)]) {
    for (limit, body) in cases {
        assert_names(&complaints(xdp(body, ""), "", tight()), limit, body);
    }
}

/// A form whose one calculation is `source`, with some things for it to work on.
fn running(language: &str, source: &str) -> String {
    let list = r#"<field name="list"><ui><choiceList open="multiSelect"/></ui></field><subform name="part"/>"#;
    let own = text("own", &format!("<calculate>{}</calculate>", script(language, source)));
    [rows("row", &text("cell", "")), text("note", ""), list.to_owned(), own].concat()
}

fn many(count: usize, body: &str) -> String {
    format!(r#"<subform name="many"><occur min="{count}" max="-1"/>{body}</subform>"#)
}

fn bound(path: &str) -> String {
    text("bound", &format!(r#"<bind match="dataRef" ref="{path}"/>"#))
}

#[test]
fn scripts_that_never_end() {
    let each_other = |own, other| text(own, &event("click", &format!(r#"{other}.execEvent("click")"#)));
    assert_forms_refused(&[
        ("steps", running("formcalc", "while (1) do endwhile")),
        ("steps", running("javascript", "for (;;) { try { for (;;) {} } catch (e) {} finally { continue } }")),
        ("steps", running("javascript", "/(a+)+b/.test('a'.repeat(99))")),
        ("call-depth", running("formcalc", "func f() do f() endfunc f()")),
        ("call-depth", running("formcalc", r#"note = "Eval(note)" Eval(note)"#)),
        ("call-depth", running("javascript", "function f() { f() } f()")),
        ("call-depth", each_other("a", "b") + &each_other("b", "a") + &event("initialize", r#"a.execEvent("click")"#)),
        ("call-depth", many(1, &event("initialize", "_many.addInstance(1)"))),
        ("string-bytes", running("formcalc", r#"var s = "x" while (1) do s = Concat(s, s) endwhile"#)),
        ("string-bytes", running("javascript", "var s = 'x'; for (;;) s += s")),
        ("string-bytes", running("openformula", r#"REPT(REPT("x"; 30000); 30000)"#)),
        ("memory-bytes", running("javascript", "var all = []; for (;;) all.push(all.join())")),
    ]);
}

#[test]
fn the_clock_stops_what_steps_do_not() {
    let mut limits = Limits::default();
    (limits.steps, limits.time) = (usize::MAX, Duration::from_millis(20));
    for (language, source) in [("formcalc", "while (1) do xfa.form.remerge() endwhile"), ("javascript", "for (;;) {}")]
    {
        assert_names(&complaints(xdp(&running(language, source), ""), "", limits.clone()), "time", source);
    }
}

#[test]
fn deep_nesting() {
    let brackets = format!("{}1{}", "(".repeat(DEEP / 4), ")".repeat(DEEP / 4));
    let languages = ["formcalc", "javascript", "openformula", "excel-formula"];
    assert_forms_refused(&languages.map(|language| ("script-nesting", running(language, &brackets))));
    let nest =
        "var top = part; for (;;) { var next = xfa.form.createNode('subform'); top.nodes.append(next); top = next }";
    let prefixes: String = (0..300).map(|number| format!(r#" xmlns:p{number}="u""#)).collect();
    assert_forms_refused(&[
        ("xml-depth", "<subform>".repeat(1000) + &"</subform>".repeat(1000)),
        ("xml-depth", format!("<subform{prefixes}/>")),
        ("xml-depth", running("javascript", nest)),
        ("xml-depth", running("formcalc", &format!(r#"$record.assignNode("{}a", "1")"#, "a.".repeat(1000)))),
        ("xml-depth", bound(&format!("$.{}a", "a.".repeat(DEEP)))),
    ]);
    let json = format!("{}1{}", r#"{"a":"#.repeat(DEEP), "}".repeat(DEEP));
    assert!(complaints(xdp("", ""), &json, tight()).contains("nests more than 127 levels"));
}

#[test]
fn what_is_just_within_the_limits_fits_the_stack() {
    let brackets = format!("{}1{}", "(".repeat(190), ")".repeat(190));
    let fields = ["formcalc", "javascript", "openformula"].map(|language| running(language, &brackets)).concat();
    let body = r#"<subform name="s">"#.repeat(240) + &fields + &"</subform>".repeat(240);
    assert_eq!(complaints(xdp(&body, &("<s>".repeat(240) + &"</s>".repeat(240))), "", Limits::default()), "");
}

#[test]
fn too_many_nodes() {
    let halves = |level| format!(r##"<subform name="a" use="#p{level}"/><subform name="b" use="#p{level}"/>"##);
    let doubling: String =
        (1..40).map(|level| format!(r#"<subform id="p{level}">{}</subform>"#, halves(level - 1))).collect();
    let crowd = text("a", "").repeat(1000);
    assert_forms_refused(&[
        ("rows", many(999_999_999, "")),
        ("rows", running("formcalc", "_row.setInstances(999999999)")),
        ("rows", running("javascript", "for (;;) _row.addInstance(1)")),
        ("xml-nodes", many(999, &many(999, &many(999, "")))),
        ("xml-nodes", format!(r#"<proto><subform id="p0"/>{doubling}</proto>{}"#, halves(39))),
        ("xml-nodes", format!(r##"<subform id="p">{crowd}</subform><subform use="#p">{crowd}</subform>"##)),
        ("xml-nodes", text("z", "") + &r#"<field use="$template.form.z"/>"#.repeat(1000)),
        ("xml-nodes", bound("$.a[999999999]")),
        ("xml-nodes", running("formcalc", r#"$record.assignNode("a[999999999]", "1")"#)),
        ("xml-nodes", running("formcalc", "while (1) do part.nodes.append(part.clone(1)) endwhile")),
        ("xml-nodes", running("formcalc", r#"while (1) do $record.loadXML("<a><b/><b/><b/></a>") endwhile"#)),
        ("xml-nodes", running("javascript", "list.setItems(','.repeat(99999))")),
        ("xml-nodes", running("javascript", r"list.rawValue = 'a\n'.repeat(99999)")),
        ("xml-nodes", running("formcalc", &format!("_row.setInstances(9) Count(form{})", ".row[*].parent".repeat(40)))),
    ]);
}

#[test]
fn a_binding_that_goes_up_and_down_selects_each_node_once() {
    let body = bound(&format!("${}.b", ".a[*].parent".repeat(40)));
    assert_eq!(values(&form(&body, "<a/><a/><a/><b>found</b>")), "bound=found");
}

#[test]
fn too_much_text() {
    let long = "x".repeat(10_000);
    let with_big = |source: &str| running("formcalc", &format!("{BIG} _row.setInstances(500) {source}"));
    let required =
        format!(r#"<validate nullTest="error"><message><text name="nullTest">{long}</text></message></validate>"#);
    assert_forms_refused(&[
        ("memory-bytes", many(500, &text("a", &format!("<value><text>{long}</text></value>")))),
        ("memory-bytes", many(500, &text(&long, ""))),
        ("memory-bytes", many(500, &text("a", &required))),
        ("memory-bytes", many(500, &text("a", &calculate("Space(10000)")))),
        ("memory-bytes", with_big("row[*].cell = big")),
        ("memory-bytes", with_big("row[*].cell.id = big")),
        ("memory-bytes", with_big("while (1) do list.addItem(big) endwhile")),
        ("memory-bytes", with_big(r#"while (1) do $data.createNode("dataValue", big) endwhile"#)),
        ("memory-bytes", with_big("note.id = big while (1) do note.clone(1) endwhile")),
        ("memory-bytes", many(500, &text("a", r#"<bind match="global"/>"#)) + &with_big("many.a = big")),
        ("string-bytes", with_big("for i = 0 upto 99 do row[i].cell = big endfor $record.saveXML()")),
    ]);
}

#[test]
fn scripts_and_pictures_that_are_too_long() {
    let sum = "1+".repeat(DEEP) + "1";
    let languages = ["formcalc", "javascript", "openformula"];
    assert_forms_refused(&languages.map(|language| ("memory-bytes", running(language, &sum.replace('1', "a")))));
    let picture = text("a", &format!("<validate><picture>{}</picture></validate>", "9".repeat(DEEP)));
    assert!(complaints(xdp(&picture, "<a>1</a>"), "", tight()).contains("the picture is too long"));
}

#[test]
fn the_command_refuses_to_list_more_than_fits() {
    let folder = Folder::with(&[("form.xdp", &xdp(&many(500, &text(&"x".repeat(10_000), "")), ""))]);
    let report = folder.run(&["validate", "form.xdp", "--json", "--limit", "memory-bytes=1M"]).exits(1).json();
    assert_eq!(report["fields"], serde_json::json!([]));
    assert_names(&report["problems"].to_string(), "memory-bytes", "long names");
}

#[test]
fn describing_a_form_keeps_to_the_limits_that_it_was_loaded_with() {
    let folder = Folder::with(&[("form.xdp", &xdp(&many(10, &text("a", "")), ""))]);
    for command in ["fields", "schema"] {
        assert_names(&folder.run(&[command, "form.xdp", "--limit", "rows=5"]).exits(2).err, "rows", command);
    }
}

#[test]
fn too_many_dependencies() {
    let row = text("a", "") + &text("b", &calculate("Count(form.many[*].a)"));
    assert_forms_refused(&[("memory-bytes", many(900, &row))]);
}

#[test]
fn text_that_is_replaced_does_not_add_up() {
    let source = format!("{BIG} for i = 1 upto 500 do note = Concat(big, i) endfor 1");
    assert_eq!(complaints(xdp(&running("formcalc", &source), ""), "", tight()), "");
}

#[test]
fn a_password_shows_one_character_for_each_of_its_own() {
    let filled = form(r#"<field name="a"><ui><passwordEdit passwordChar="xyz"/></ui></field>"#, "<a>né</a>");
    assert_eq!(filled.validate().fields[0].display, "xx");
}

#[test]
fn entities_are_refused_with_no_advice_to_raise_a_limit() {
    let form = format!(r#"<!DOCTYPE a [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>{}"#, xdp("", "&b;"));
    let ran = Folder::with(&[("form.xdp", &form)]).run(&["validate", "form.xdp"]).exits(2);
    assert!(ran.err.contains("declares an entity") && !ran.err.contains("--limit"), "{ran:?}");
}

#[test]
fn workbooks_that_unfold() {
    let row = |rows: u32, columns: u32, text: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell office:value-type="string"
                table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell></table:table-row>"#
        )
    };
    let folder = Folder::with(&[]);
    for (limit, content) in [
        ("packet-bytes", " ".repeat(2 << 20)),
        ("packet-bytes", row(100, 100, r#"<text:s text:c="30000"/>"#)),
        ("xml-nodes", row(6000, 16_000, "")),
        ("xml-nodes", row(6000, 1, "") + &row(1, 16_000, "")),
    ] {
        let mut book = zip::ZipWriter::new(Cursor::new(Vec::new()));
        book.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
        write!(book, r#"<table:table table:name="S">{content}</table:table>"#).unwrap();
        folder.write("book.ods", book.finish().unwrap().into_inner());
        let ran = folder.run(&["eval", "1", "--sheets", "book.ods", "--limit", "packet-bytes=1M"]);
        assert_names(&ran.exits(2).err, limit, &content);
    }
}
