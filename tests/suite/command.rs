//! `fill` and `validate` on the command line.

use serde_json::json;

use crate::support::{Folder, number, xdp};

#[test]
fn the_report_is_the_documented_json() {
    let folder = Folder::with(&[("form.xdp", &xdp(&number("Price", ""), "<Price>2.5</Price>"))]);
    let fields = json!([{"path": "form[0].Price[0]", "value": 2.5, "display": "2.5"}]);
    let report = folder.run(&["fill", "form.xdp", "--json"]).exits(0).json();
    assert_eq!(report, json!({"valid": true, "fields": fields, "problems": [], "messages": []}));
}
