//! What each route answers.

use serde_json::{Value, json};

use super::client::Server;
use super::{FILL, VALIDATE, doubler};
use crate::support::{calculate, number, rows, text, xdp};

fn server() -> Server {
    Server::start(&[("double.xdp", &doubler())], &[])
}

#[test]
fn only_forms_are_listed_and_their_answers_are_the_commands() {
    let form = doubler();
    let files = [("double.xdp", &*form), ("double.xml", "<form/>"), ("data.xml", "<form/>"), ("bare.xml", &form)];
    let server = Server::start(&files, &[]);
    assert_eq!(server.get("/v1/forms").json(), json!({"forms": [{"name": "bare"}, {"name": "double"}]}));
    let run = |arguments: &[&str]| server.folder.pipe(arguments, r#"{"Count": 12}"#).json();
    assert_eq!(server.get("/v1/forms/double/fields").json(), run(&["fields", "forms/double.xdp", "--json"]));
    assert_eq!(server.get("/v1/forms/double/schema").json(), run(&["schema", "forms/double.xdp"]));
    let report = server.post(VALIDATE, r#"{"Count": 12}"#).json();
    assert_eq!(report, run(&["validate", "forms/double.xdp", "--data", "-", "--json"]));
    assert_eq!(report["valid"], false);
}

#[test]
fn accept_picks_the_format_and_each_format_is_data_again() {
    let server = server();
    for (accept, start) in
        [("application/pdf", "%PDF"), ("application/vnd.adobe.xdp+xml", "<xdp:xdp"), ("application/xml", "<?xml")]
    {
        let file = server.ask(&format!("POST {FILL}"), &[&format!("Accept: {accept}")], r#"{"Count": 11}"#).ok();
        assert!(file.text().starts_with(start), "{accept}");
        assert_eq!((file.header("content-type"), file.header("xfacalc-valid")), (accept, "false"));
        assert_eq!(server.post(VALIDATE, file.body).value("Total"), 22);
    }
    assert_eq!(server.post(FILL, "").ok().header("content-disposition"), r#"attachment; filename="double.pdf""#);
    assert_eq!(server.ask(&format!("POST {FILL}"), &["Accept: application/json"], r#"{"Count":1}"#).value("Total"), 2);
}

#[test]
fn the_query_stands_for_flags() {
    let clock = xdp(&text("Day", &calculate(r#"Num2Date(Date(), "D MMMM")"#)), "");
    let server = Server::start(&[("double.xdp", &doubler()), ("clock.xdp", &clock)], &[]);
    assert_eq!(server.post(&format!("{VALIDATE}?click=More&click=More&as-typed"), r#"{"Count":1}"#).value("Total"), 6);
    let altered = r#"{"Count": 1, "Total": 5}"#;
    assert_eq!(server.post(VALIDATE, altered).json()["valid"], true);
    assert_eq!(server.post(&format!("{VALIDATE}?deny=input,recalculated"), altered).json()["valid"], false);
    let query = "now=2026-03-01T23:30:00+00:00&tz=Europe/Prague&locale=de_DE";
    assert_eq!(server.post(&format!("/v1/forms/clock/validate?{query}"), "").value("Day"), "2 März");
}

#[test]
fn a_form_can_come_with_the_request() {
    let (server, form) = (Server::start(&[], &[]), doubler());
    let parts: [(&str, &[u8]); 2] = [("form", form.as_bytes()), ("data", br#"{"Count": 4}"#)];
    assert_eq!(server.upload("/v1/validate", "*/*", &parts).value("Total"), 8);
    let pdf = server.upload("/v1/fill", "*/*", &parts).ok().body;
    let extract = |path, accept| server.upload(path, accept, &[("form", &pdf)]).ok().text();
    assert!(extract("/v1/extract", "*/*").contains("<Count>4"));
    assert!(extract("/v1/extract", "application/json").contains(r#""Total": 8"#));
    assert!(extract("/v1/extract?packet=template", "*/*").contains("<calculate>"));
}

#[test]
fn every_refusal_is_a_problem_document() {
    let server = Server::start(&[("double.xdp", &doubler()), ("broken.xdp", "<template>")], &[]);
    server.folder.write("outside.xdp", doubler());
    for (request, body, status, words) in [
        ("GET /nothing", "", 404, "no such route"),
        ("GET /v1/forms/other/fields", "", 404, "`other`"),
        ("GET /v1/forms/..%2Foutside/fields", "", 404, "no form"),
        ("GET /v1/forms/%FF/fields", "", 400, "UTF-8"),
        ("GET /v1/forms/broken/fields", "", 422, "loaded: broken.xdp"),
        ("GET /v1/fill", "", 405, "Allow"),
        ("POST /v1/fill", "{}", 415, "multipart"),
        ("POST /v1/forms/double/validate", "{\n\"Count\": }", 400, "data:2:"),
        ("POST /v1/forms/double/validate?allow-url=x", "", 400, "`allow-url`"),
        ("POST /v1/forms/double/validate?reset=maybe", "", 400, "true or false"),
        ("POST /v1/forms/double/validate?deny=all", "", 400, "recalculated"),
        ("POST /v1/forms/double/validate?tz=Mars", "", 400, "Mars"),
        ("POST /v1/forms/double/validate?click=Mor", "", 400, "More"),
        ("POST /v1/forms/double/validate?click=More.[1==1]", "", 400, "More"),
        ("POST /v1/forms/double/fill?flatten", "", 422, "flatten"),
    ] {
        server.ask(request, &[], body).refuses(status, words);
    }
    server.ask(&format!("POST {FILL}"), &["Accept: text/html"], "").refuses(406, "application/pdf");
    server.upload("/v1/fill", "*/*", &[("data", b"{}")]).refuses(400, "`form` is missing");
    server.upload("/v1/fill", "*/*", &[("name", b"double")]).refuses(400, "no part is called `name`");
    server.upload("/v1/fill", "*/*", &[("form", b"hello")]).refuses(400, "form");
}

#[test]
fn a_form_its_rules_and_their_tables_are_read_again_when_they_change() {
    let form = |total: u8| xdp(&number("Total", &calculate(&total.to_string())), "");
    let server = Server::start(&[], &[]);
    let total_after = |file: &str, content: &str| {
        server.folder.write(&format!("forms/{file}"), content);
        server.post("/v1/forms/a.b/validate", "").value("Total")
    };
    assert_eq!(total_after("a.b.xdp", &form(1)), 1);
    assert_eq!(total_after("a.b.xdp", &form(22)), 22);
    assert_eq!(total_after("Rates.csv", "3\n"), 22);
    let rules = "sheets = 'Rates.csv'\n[[rule]]\nfield = 'Total'\ncalculate = '=[Rates.A1]'";
    assert_eq!(total_after("a.b.rules.toml", rules), 3);
    assert_eq!(total_after("Rates.csv", "44\n"), 44);
    server.folder.write("forms/a.b.rules.toml", "[[rule");
    server.post("/v1/forms/a.b/validate", "").refuses(422, "a.b.rules.toml");
    std::fs::remove_file(server.folder.path("forms/a.b.xdp")).unwrap();
    server.post("/v1/forms/a.b/validate", "").refuses(404, "a.b");
}

#[test]
fn the_description_fits_the_routes_and_their_answers() {
    let server = server();
    let description = server.get("/openapi.json").json();
    let text = description.to_string();
    for reference in text.split("\"$ref\":\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        assert!(description.pointer(reference).is_some(), "{reference}");
    }
    let paths = description["paths"].as_object().unwrap();
    assert_eq!(paths.len(), 11);
    for (path, item) in paths {
        let (method, operation) = item.as_object().unwrap().iter().next().unwrap();
        let reply = server.ask(&format!("{} {}", method.to_uppercase(), path.replace("{name}", "double")), &[], "");
        assert!(matches!(reply.status, 200 | 415) && operation["summary"].is_string(), "{path}");
    }
    let keys = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let report = server.post(VALIDATE, r#"{"Count": 12}"#).json();
    for (name, real) in [("Report", &report), ("FieldValue", &report["fields"][0]), ("Problem", &report["problems"][0])]
    {
        assert_eq!(keys(&description["components"]["schemas"][name]["properties"]), keys(real));
    }
}

#[test]
fn the_page_replays_its_steps() {
    let form = xdp(&(rows("Row", &number("Price", "")) + &number("Sum", &calculate("Count(Row[*].Price)"))), "");
    let server = Server::start(&[("rows.xdp", &form)], &[]);
    assert!(server.get("/").ok().header("content-security-policy").starts_with("default-src 'none'"));
    let view = |steps: &[&Value]| {
        let steps = json!(steps).to_string();
        server.upload("/page/view", "*/*", &[("name", b"rows"), ("steps", steps.as_bytes())]).json()["parts"].clone()
    };
    let add = json!({"action": "add", "path": view(&[])[0]["path"]});
    let set = json!({"action": "set", "path": "form[0].Row[1].Price[0]", "value": "5"});
    let remove = json!({"action": "remove", "path": "form[0].Row[0]"});
    let parts = view(&[&add, &add, &set, &remove]);
    assert_eq!(parts[0]["children"].as_array().unwrap().len(), 1);
    assert_eq!((&parts[0]["children"][0]["children"][0]["value"], &parts[1]["value"]), (&json!("5"), &json!("1")));
}

#[test]
fn the_interface_is_as_listed() {
    let description = Server::start(&[("double.xdp", &doubler())], &[]).get("/openapi.json").json();
    let mut lines = Vec::new();
    for (path, item) in description["paths"].as_object().unwrap() {
        for (method, operation) in item.as_object().unwrap() {
            let route = format!("{} {path}", method.to_uppercase());
            let names = operation["parameters"].as_array().into_iter().flatten().filter_map(|it| it["name"].as_str());
            lines.extend(names.map(|name| format!("{route}?{name}")));
            lines.push(route);
        }
    }
    crate::interface::assert_listed("routes", lines);
}
