//! Files that users keep still open, with the same values. Those in tests/stored/ are never edited or made again.

use xfacalc::{Data, Form, Language, LoadOptions, Options, RecordOptions, Records, Rules, Sheets, Template, TestFile};

use crate::support::{self, project_file};

const GUEST: &str = "Guest=Zoë <Müller> & Co Arrival=2026-03-02 Breakfast=Y Extras=cot\nparking";
const ROOMS: &str = "Room.Kind=double Room.Nights=3 Room.Rate=180.5 Room.Cost=541.5 \
                     Room[1].Kind=single Room[1].Nights=2 Room[1].Rate=120 Room[1].Cost=240";

fn stored(name: &str) -> String {
    project_file(&format!("tests/stored/{name}"))
}

fn template(name: &str) -> Template {
    Template::open(stored(name)).unwrap()
}

fn data(name: &str) -> Data {
    Data::from_path(stored(name), &LoadOptions::default()).unwrap()
}

fn fill(template: &Template, data: Data) -> Form {
    template.fill(data, &Options::default()).unwrap()
}

fn values(form: &Form) -> String {
    support::values(form).replace("booking.", "")
}

#[test]
fn a_filled_pdf_and_xdp_keep_their_values_and_state() {
    for name in ["filled.pdf", "filled.xdp"] {
        let mut form = fill(&template(name), Data::default());
        let keys = "Key.Number= Key[1].Number=007";
        assert_eq!(values(&form), format!("{GUEST} Remark=late {ROOMS} {keys} Total=781.5 Deposit=100 CheckIn="));
        assert_eq!(form.problems(), [], "{name}");
        let changed = form.eval(Language::FormCalc, r#"Concat(Arrival.access, " ", Extras.getDisplayItem(3))"#, None);
        assert_eq!(changed.unwrap().as_text(), Some("readOnly sauna"), "{name}");
    }
}

#[test]
fn a_filled_static_pdf_agrees_with_its_widgets() {
    let form = fill(&template("filled-static.pdf"), Data::default());
    let found = ["Name", "Total", "Note", "Agree", "Country", "Plan"].map(|field| form.get(field).unwrap().to_string());
    assert_eq!(found, ["Zoë", "2469", "unbound", "Y", "GR", "full"]);
    assert_eq!(form.problems(), []);
}

#[test]
fn data_fills_the_blank_form() {
    for (name, remark) in [("data.xml", ""), ("data.json", "late")] {
        let form = fill(&template("booking.xdp"), data(name));
        assert_eq!(values(&form), format!("{GUEST} Remark={remark} {ROOMS} Total=781.5 Deposit=390.75 CheckIn="));
        assert_eq!(form.problems(), [], "{name}");
    }
}

#[test]
fn records_fill_it_one_by_one() {
    let template = template("booking.xdp");
    for (name, group_by) in [("records.csv", Some("Guest")), ("records.jsonl", None)] {
        let mut options = RecordOptions::default();
        options.group_by = group_by.map(String::from);
        let records = Records::from_path(stored(name), &template, &options).unwrap();
        let totals = records.map(|record| fill(&template, record.into_data().unwrap()).get("Total").unwrap());
        assert_eq!(totals.collect::<Vec<_>>(), [781.5.into(), 95.into()], "{name}");
    }
}

#[test]
fn rules_read_their_table() {
    let rules = Rules::from_path(stored("booking.rules.toml"), &LoadOptions::default()).unwrap();
    let form = fill(&template("booking.xdp").with_rules(&rules).unwrap(), data("data.xml"));
    assert_eq!(form.get("Deposit").unwrap(), 156.3.into());
    let problems: Vec<_> =
        form.problems().iter().map(|it| format!("{} {} {}", it.severity, it.kind, it.path)).collect();
    assert_eq!(problems, ["warning rule booking[0].Room[1].Rate[0]", "warning recalculated booking[0].Deposit[0]"]);
}

#[test]
fn a_json_workbook_gives_its_cells_names_and_tables() {
    let sheets = Sheets::from_path(stored("sheets.json"), &LoadOptions::default()).unwrap();
    let mut form = fill(&Template::empty().unwrap().with_sheets(&sheets).unwrap(), Data::default());
    assert_eq!(form.eval(Language::OpenFormula, "=SUM(Items[Count])*Packs+[Stock.B3]", None).unwrap(), 42.into());
}

#[test]
fn a_locale_file_is_used() {
    let mut options = Options::default();
    options.locale_folders = vec![stored("locales").into()];
    let form = template("booking.xdp").fill(data("data.xml"), &options).unwrap();
    assert_eq!(form.values().find(|field| field.path.ends_with("Total[0]")).unwrap().display, "Franken 781.50");
}

#[test]
fn a_test_file_passes() {
    let report = TestFile::from_path(stored("booking.test.toml"), &LoadOptions::default()).unwrap().run("").unwrap();
    assert_eq!(report.cases.iter().map(|case| case.failures.join("\n")).collect::<Vec<_>>(), ["", ""]);
}
