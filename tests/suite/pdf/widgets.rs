//! A static form's data and its widgets stay in step, both ways.

use lopdf::Object;
use xfacalc::{Data, Format, Language, LoadOptions, Options, Template};

use super::fixture::Fixture;
use super::output::Output;
use super::{assert_warns, fill, filled_pdf, open, value, warnings};
use crate::support;

fn output(values: &[(&str, &str)]) -> Output {
    Output::of(&filled_pdf(&Fixture::new().bytes(), values))
}

#[test]
fn text_is_formatted_aligned_wrapped_and_combed() {
    let address = "12 St James's Square, in the City of Westminster\nLondon";
    let output = output(&[("Fee", "1250.5"), ("Address", address), ("Code", "AB")]);
    assert_eq!([output.text("Fee", "V"), output.text("Total", "V")], ["1,250.50", "2,501.00"]);
    assert_eq!(output.drawn("Total", "Tj"), ["2,501.00"]);
    // Six digits of 5.56 points and two marks of 2.78, against the right edge at 200.
    assert_eq!(output.drawn("Total", "Td"), ["161.08,32.2"]);
    assert_eq!(output.drawn("Address", "Tj"), ["12 St James's Square, in the City of", "Westminster", "London"]);
    assert_eq!(output.drawn("Code", "Td"), ["21.665,32.2", "71.665,32.2"]);
}

#[test]
fn buttons_and_lists_take_their_own_states() {
    let mut form =
        fill(&Fixture::new().bytes(), &[("Agree", "Y"), ("Plan", "basic"), ("Country", "GR"), ("Topics", "a\nc")]);
    let mut form = fill(&form.to_bytes(Format::Pdf).unwrap(), &[("Plan", "full")]);
    let output = Output::of(&form.to_bytes(Format::Pdf).unwrap());
    assert_eq!([output.text("Agree", "V"), output.text("Agree", "AS")], ["Y", "Y"]);
    assert_eq!((output.text("Plan", "V"), output.states("Plan")), ("1".into(), vec!["Off".into(), "1".into()]));
    assert_eq!((output.text("Country", "V"), output.drawn("Country", "Tj")), ("GR".into(), vec!["Greece".into()]));
    assert_eq!([output.text("Topics", "V"), output.text("Topics", "I")], ["a,c", "0,2"]);
    assert_eq!(output.drawn("Topics", "f").len(), 2);
}

#[test]
fn an_emptied_field_is_emptied_on_the_page_and_stays_so() {
    let filled =
        filled_pdf(&Fixture::new().bytes(), &[("Name", "Ada"), ("Note", "x"), ("Agree", "Y"), ("Country", "PL")]);
    let emptied = filled_pdf(&filled, &[("Name", ""), ("Note", ""), ("Agree", "N"), ("Country", "")]);
    let output = Output::of(&emptied);
    assert!(output.drawn("Name", "Tj").is_empty() && output.drawn("Country", "Tj").is_empty());
    let mut again = open(&emptied);
    assert_eq!(["Name", "Note", "Agree", "Country"].map(|field| value(&mut again, field)), ["", "", "N", ""]);
}

#[test]
fn a_row_that_is_gone_is_emptied_and_one_with_no_widget_is_reported() {
    let mut form = fill(
        &Fixture::new().with_data("<Guest/><Guest/>").bytes(),
        &[("Guest[0].Seat", "A1"), ("Guest[1].Seat", "A2")],
    );
    let saved = form.to_bytes(Format::Pdf).unwrap();
    assert_warns(&form, &["Guest[1].Seat[0]: the PDF's pages have no widget"]);
    assert_eq!(Output::of(&saved).drawn("Seat", "Tj"), ["A1"]);

    let mut form = open(&saved);
    form.eval(Language::FormCalc, "_Guest.setInstances(0)", None).unwrap();
    let output = Output::of(&form.to_bytes(Format::Pdf).unwrap());
    assert!(output.text("Seat", "V").is_empty() && output.drawn("Seat", "Tj").is_empty());
}

#[test]
fn what_scripts_hide_and_add_reaches_the_widgets() {
    let mut form = open(&Fixture::new().bytes());
    form.click("Trim").unwrap();
    let output = Output::of(&form.to_bytes(Format::Pdf).unwrap());
    assert_eq!([output.text("Address", "F"), output.text("Name", "F")], ["6", "4"]);
    assert_eq!(output.text("Country", "Opt"), "PL,Poland,GR,Greece,RO,Romania");
}

#[test]
fn a_barcode_follows_its_value_or_is_blanked_with_a_warning() {
    let first = filled_pdf(&Fixture::new().bytes(), &[("Code", "AB")]);
    // Code 128 has three bars to a symbol: start, two letters and the check, then four to stop. One more clips.
    assert_eq!(Output::of(&first).drawn("Bars", "re").len(), 4 * 3 + 4 + 1);
    let mut form = fill(&first, &[("Code", "€")]);
    assert_eq!(Output::of(&form.to_bytes(Format::Pdf).unwrap()).drawn("Bars", "re").len(), 1);
    assert_warns(&form, &["Bars[0]: the barcode is left blank"]);
}

#[test]
fn a_barcode_script_reads_the_data_nodes_that_its_manifest_lists() {
    let manifest = r#"<variables><manifest name="Listed"><ref>$form.form.Name.dataNode</ref></manifest></variables>"#;
    let script = support::script("javascript", "Listed.evaluate().item(0).value");
    let body =
        [manifest, &support::text("Name", ""), &support::text("Bars", &format!("<calculate>{script}</calculate>"))];
    let mut form = support::form(&body.concat(), "<Name>Ada</Name>");
    form.set("Name", "Grace").unwrap();
    assert_eq!(value(&mut form, "Bars"), "Grace");
}

#[test]
fn letters_that_the_font_lacks_are_embedded_or_reported() {
    let mut form =
        fill(&Fixture::new().bytes(), &[("Name", "Łódź Ωμέγα Жук"), ("Note", "a\u{10FFFD}"), ("Address", "Zoë €")]);
    let output = Output::of(&form.to_bytes(Format::Pdf).unwrap());
    assert_eq!([output.text("Name", "V"), output.text("Note", "V")], ["Łódź Ωμέγα Жук", "a\u{10FFFD}"]);
    assert_eq!(output.unicode_map("Address"), None);
    let is_reported =
        |field| warnings(&form).iter().any(|warning| warning.contains(&format!("{field}[0]: no installed font")));
    assert!(is_reported("Note"));
    // Which of the two holds depends on the machine's fonts.
    let is_embedded = output
        .unicode_map("Name")
        .is_some_and(|map| ["<0141>", "<03A9>", "<0416>"].iter().all(|letter| map.contains(letter)));
    assert_ne!(is_embedded, is_reported("Name"));
}

#[test]
fn text_stays_text_in_an_appearance() {
    let text = r") Tj 0 0 9 9 re f (\";
    assert_eq!(output(&[("Name", text)]).drawn("Name", "Tj"), [text]);
}

fn filled_by_another_tool() -> Fixture {
    let text = Object::string_literal;
    Fixture::new()
        .with_data("<Code>DATA</Code><Agree>N</Agree><Address>Only data</Address>")
        .with_widget_value("Name", text("Ada"))
        .with_widget_value("Fee", text("1,000.00"))
        .with_widget_value("Note", text("unbound"))
        .with_widget_value("Code", text("PAGE"))
        .with_widget_value("Agree", "Y")
        .with_widget_value("Plan", "1")
        .with_widget_value("Country", text("Poland"))
}

#[test]
fn values_in_widgets_alone_are_read_and_data_wins() {
    let mut form = open(&filled_by_another_tool().bytes());
    let values = ["Name", "Total", "Note", "Code", "Agree", "Plan", "Country"].map(|field| value(&mut form, field));
    assert_eq!(values, ["Ada", "2000", "unbound", "DATA", "Y", "full", "PL"]);
    let differs = "Code[0]: the widget holds `PAGE` and the data `DATA`";
    assert_warns(
        &form,
        &[differs, "Name[0]: the value is read from the PDF's widgets", "Address[0]: the value is in the XFA data"],
    );

    let saved = form.to_bytes(Format::Pdf).unwrap();
    assert_warns(&open(&saved), &[]);
    assert_eq!(Output::of(&saved).drawn("Name", "Tj"), ["Ada"]);
}

#[test]
fn extract_and_data_see_the_values_in_widgets() {
    let folder = support::Folder::with(&[]);
    folder.write("filled.pdf", filled_by_another_tool().bytes());
    folder.write("blank.pdf", Fixture::new().bytes());
    assert!(folder.run(&["extract", "filled.pdf"]).exits(0).out.contains("<name>Ada</name>"));
    folder.run(&["fill", "blank.pdf", "--data", "filled.pdf", "-o", "out.xml"]).exits(0);
    assert!(folder.read("out.xml").contains("<name>Ada</name>"));
}

#[test]
fn the_callers_data_and_a_reset_beat_the_widgets() {
    let template = Template::from_bytes(filled_by_another_tool().bytes(), &LoadOptions::default()).unwrap();
    let mut form = template.fill(Data::from_xml("<form><Fee/></form>").unwrap(), &Options::default()).unwrap();
    assert_eq!([value(&mut form, "Fee"), value(&mut form, "Name")], ["", "Ada"]);
    let mut options = Options::default();
    options.reset = true;
    let saved = template.fill(Data::default(), &options).unwrap().to_bytes(Format::Pdf).unwrap();
    assert_eq!(value(&mut open(&saved), "Name"), "");
}

#[test]
fn a_box_that_holds_a_namesakes_state_is_off() {
    assert_eq!(value(&mut open(&Fixture::new().with_widget_value("Agree", "2").bytes()), "Agree"), "N");
}
