//! The list of fields, the JSON Schema and the example.

use serde_json::json;
use xfacalc::FieldKind;

use super::*;
use crate::support::{button, template};

const REQUIRED: &str = r#"<validate nullTest="error"/>"#;

fn application() -> Template {
    let name =
        caption("Last name:") + REQUIRED + r#"<value><text maxChars="20"/></value>"# + &bound_to("$.person.surname");
    let row =
        "<draw><value><text>Trips</text></value></draw>".to_owned() + &countries("To", "") + &number("Days", REQUIRED);
    let trips = format!(r#"<subform name="Trip"><occur min="0" max="5"/>{row}</subform>"#);
    let total = number("Total", &(calculate("1") + "<assist><toolTip>All days</toolTip></assist>"));
    template(&(text("f1_09", &name) + &trips + &total + &check_box("Agree", "Y", UNBOUND) + &button("Send", "")))
}

#[test]
fn fields_are_listed_once_with_what_a_person_needs_to_fill_them() {
    let fields = application().fields().unwrap();
    let kinds: Vec<_> = fields.iter().map(|field| field.kind.to_string()).collect();
    assert_eq!(kinds, ["text", "choice", "number", "number", "checkbox", "button"]);
    let [name, to, _, total, agree, send] = &fields[..] else { panic!() };
    assert_eq!((name.caption.as_deref(), name.binding.as_deref()), (Some("Last name"), Some("$record.person.surname")));
    assert_eq!((name.required, name.max_length, name.repeating), (true, Some(20), false));
    let to = serde_json::to_value(to).unwrap();
    assert_eq!(
        (&to["path"], &to["binding"], &to["repeating"]),
        (&json!("form[0].Trip[0].To[0]"), &json!("$record.Trip[*].To"), &json!(true))
    );
    assert_eq!(to["choices"][1], json!({"value": "PE", "label": "Peru"}));
    assert_eq!(
        to["sections"],
        json!([{"path": "form[0].Trip[0]", "name": "Trip", "title": "Trips", "rows": {"min": 0, "max": 5}}])
    );
    assert_eq!(
        (total.calculated, total.caption.as_deref(), &agree.binding, send.kind),
        (true, Some("All days"), &None, FieldKind::Button)
    );
}

#[test]
fn a_filled_form_lists_the_fields_of_its_report() {
    let form = fill(&application(), r#"{"Trip": [{}, {}]}"#);
    assert!(form.fields().iter().map(|field| &field.path).eq(form.validate().fields.iter().map(|field| &field.path)));
}

#[test]
fn the_schema_has_types_bounds_choices_and_captions() {
    let expected = json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema", "title": "form", "type": "object", "required": ["person"],
        "properties": {
            "person": {"type": "object", "required": ["surname"], "properties": {
                "surname": {"title": "Last name", "type": "string", "minLength": 1, "maxLength": 20},
            }},
            "Trip": {"type": "array", "maxItems": 5, "items": {"type": "object", "title": "Trips", "required": ["Days"], "properties": {
                "To": {"enum": ["FR", "PE", null], "x-labels": {"FR": "France", "PE": "Peru"}},
                "Days": {"type": "number"},
            }}},
            "Total": {"title": "All days", "type": ["number", "null"], "readOnly": true},
            "Agree": {"enum": [true, false, "Y", "0", null]},
        },
    });
    assert_eq!(application().json_schema().unwrap().parse::<Json>().unwrap(), expected);
}

#[test]
fn the_example_has_what_people_type_and_fills_the_form() {
    let example = application().example_json().unwrap();
    let expected = json!({"person": {"surname": "text"}, "Trip": [{"To": null, "Days": 0}], "Agree": false});
    assert_eq!(example.parse::<Json>().unwrap(), expected);
    assert_eq!(fill(&application(), example).problems(), []);
}
