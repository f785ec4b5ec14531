//! Naming a field by its path or by a tail of it.

use xfacalc::{ErrorKind, Language};

use super::*;
use crate::support::{button, event, form};

fn sample() -> Form {
    let body = [
        format!(r#"<subform><area name="Body">{}</area></subform>"#, text("Twin", "") + &text("Twin", "")),
        subform("Ship", &text("City", ""))
            + &subform("Bill", &(text("City", "") + &button("Copy", "City = Ship.City"))),
        text("Sec.1", "") + &order(),
    ];
    let data =
        "<Twin>a</Twin><Twin>b</Twin><Ship><City>Oslo</City></Ship><Bill><City>Rome</City></Bill><Sec.1>dot</Sec.1>
        <Row><Qty>1</Qty></Row><Row><Qty>2</Qty></Row>";
    form(&body.concat(), data)
}

#[test]
fn a_path_or_a_tail_that_fits_one_field_names_it() {
    let form = sample();
    for (name, expected) in [
        ("form[0].#subform[0].Body[0].Twin[1]", "b"),
        ("xfa[0].form[0].form[0].Twin[1]", "b"),
        ("Body.Twin[1]", "b"),
        ("form.Twin", "a"),
        ("Bill.City", "Rome"),
        (" ship.city ", "Oslo"),
        ("Row[1].Qty", "2"),
        ("form..Row[1].Qty", "2"),
        (r"Sec\.1", "dot"),
        ("form.Sec.1", "dot"),
    ] {
        assert_eq!(value(&form, name), expected, "{name}");
    }
    for field in form.validate().fields {
        assert_eq!(form.get(&field.path).unwrap(), field.value, "{}", field.path);
    }
}

#[test]
fn a_name_that_fits_none_or_several_says_so() {
    let form = sample();
    for (name, message) in [
        ("Totl", "no field is called `Totl`; did you mean `Total`?"),
        ("Amou", "no field is called `Amou`; did you mean `Amount`?"),
        ("Shp.City", "no field is called `Shp.City`; did you mean `form.Ship.City` or `form.Bill.City`?"),
        ("City", "`City` fits several fields: `form[0].Ship[0].City[0]`, `form[0].Bill[0].City[0]`"),
        ("Qty", "`Qty` fits several fields: `form[0].Row[0].Qty[0]`, `form[0].Row[1].Qty[0]`"),
        ("Row[2].Qty", "there is no `Row[2].Qty`: `Row` has 2 rows, and indexes start at 0"),
        ("Twin[2]", "there is no `Twin[2]`: the form has no field at that index, and indexes start at 0"),
        ("Ship", "`Ship` is a subform, not a field"),
        ("Row[*].Qty", "`Row[*].Qty` must name one field, so each index in it must be a number from 0"),
        ("", "no field is called ``"),
    ] {
        let error = form.get(name).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Field, message));
    }
}

#[test]
fn buttons_and_subforms_are_named_in_the_same_way() {
    let mut form = sample();
    form.click("Copy").unwrap();
    assert_eq!(value(&form, "Bill.City"), "Oslo");
    assert_eq!(form.eval(Language::FormCalc, "Qty", Some("Row[1]")).unwrap(), 2.into());
}

#[test]
fn an_index_past_the_last_row_adds_rows_and_initializes_them() {
    let item = text("Sku", "") + &text("Tag", &event("initialize", r#"$ = "new""#));
    let flat = format!(r#"<subform><occur max="-1"/>{}</subform>"#, text("Line", ""));
    let mut form = form(&(rows("Box", &rows("Item", &item)) + &flat), "");
    form.set("Box[1].Item[2].Sku", "x").unwrap();
    form.set("Line[2]", "y").unwrap();
    let json = json_of(&mut form);
    assert_eq!((&json["Box"][1]["Item"][2]["Sku"], &json["Box"][1]["Item"][0]["Tag"]), (&"x".into(), &"new".into()));
    assert_eq!(
        (&json["Box"][0]["Item"], &json["Line"]),
        (&serde_json::json!([]), &serde_json::json!([null, null, "y"]))
    );
}

#[test]
fn a_name_that_fails_adds_no_row() {
    let mut form = sample();
    let before = (form.validate(), json_of(&mut form));
    assert_eq!(form.set("Row[5].Qty[1]", 1).unwrap_err().kind(), ErrorKind::Field);
    assert_eq!(form.set("Row[18446744073709551615].Qty", 1).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!((form.validate(), json_of(&mut form)), before);
}
