//! Who may use the server, and what their forms may reach.

use super::client::Server;
use super::{VALIDATE, doubler};
use crate::support::{Folder, calculate, text, xdp};

#[test]
fn a_token_guards_all_but_the_page_health_and_the_description() {
    let server = Server::start(&[("double.xdp", &doubler())], &["--token", "s3cret"]);
    for request in ["GET /v1/forms", "GET /metrics", "POST /v1/fill", "POST /page/view", "POST /page/pdf"] {
        assert_eq!(server.ask(request, &[], "").refuses(401, "Bearer").header("www-authenticate"), "Bearer");
    }
    for wrong in ["Bearer s3cre", "Bearer s3crett", "Bearer ", "Basic s3cret", "s3cret"] {
        server.ask("GET /v1/forms", &[&format!("Authorization: {wrong}")], "").refuses(401, "token");
    }
    server.ask("GET /v1/forms", &["Authorization: bearer s3cret", "Host: forms.example"], "").ok();
    for path in ["/", "/page/main.js", "/healthz", "/openapi.json"] {
        server.get(path).ok();
    }
}

#[test]
fn another_address_needs_a_token() {
    // The folder is missing too, so that nothing would listen even if the check let this pass.
    let run = |flags: &[&str]| {
        let mut command = Folder::with(&[]).command(&["serve", "missing", "--listen", "0.0.0.0:0"]);
        let output =
            command.args(flags).current_dir(std::env::temp_dir()).env_remove("XFACALC_TOKEN").output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(run(&[]).contains("--no-auth"));
    assert!(run(&["--token", " "]).contains("one word"));
    assert!(run(&["--no-auth"]).starts_with("error: missing: "));
    assert!(run(&["--token", "x"]).starts_with("error: missing: "));
}

#[test]
fn with_no_token_other_sites_are_refused() {
    let server = Server::start(&[("double.xdp", &doubler())], &[]);
    let (request, own) = (format!("POST {VALIDATE}"), format!("Origin: http://{}", server.address));
    let refused: [&[&str]; 7] = [
        &["Origin: https://site.example"],
        &["Origin: null"],
        &["Origin: http://127.0.0.1:1"],
        &["Sec-Fetch-Site: same-site"],
        &["Host: site.example", "Origin: http://site.example", "Sec-Fetch-Site: same-origin"],
        &["Host: localhost.site.example"],
        &["Host: 127.0.0.1.site.example:80"],
    ];
    for headers in refused {
        server.ask(&request, headers, "").refuses(403, "this server");
    }
    for header in [&own, "Host: LocalHost:8080", "Host: [::1]:8080", "Sec-Fetch-Site: same-origin"] {
        server.ask(&request, &[header], "").ok();
    }
    server.ask("GET /", &["Sec-Fetch-Site: cross-site"], "").ok();

    let open = Server::start(&[], &["--no-auth"]);
    open.ask("GET /v1/forms", &["Host: forms.example"], "").ok();
    open.ask("GET /v1/forms", &["Origin: https://site.example"], "").refuses(403, "origins");
}

#[test]
fn an_uploaded_form_reaches_nothing_that_a_served_one_may() {
    let private = Folder::with(&[("note.txt", "classified")]);
    private
        .write("part.xdp", xdp(r#"<field name="Part" id="part"><value><text>classified</text></value></field>"#, ""));
    let folder = private.path("").display().to_string();
    let prefix = format!("file://{folder}");
    let fetching = text("Fetched", &calculate(&format!(r#"Get("{prefix}note.txt")"#)));
    let form = xdp(&(fetching + r#"<field name="Included" usehref="part.xdp#part"/>"#), "");
    let server = Server::start(&[("nosy.xdp", &form)], &["--allow-url", &prefix, "--fragments", &folder]);
    for field in ["Fetched", "Included"] {
        assert_eq!(server.post("/v1/forms/nosy/validate", "").value(field), "classified");
    }
    for path in ["/v1/validate", "/v1/fill", "/page/view"] {
        let reply = server.upload(path, "application/json", &[("form", form.as_bytes())]).ok().text();
        assert!(!reply.contains("classified"), "{reply}");
    }
}

#[cfg(unix)]
#[test]
fn the_log_is_json_and_holds_nothing_that_a_client_sent() {
    let mut server = Server::start(&[("double.xdp", &doubler())], &[]);
    server.post(VALIDATE, r#"{"Count": "private"}"#).ok();
    server.post(VALIDATE, "<private").refuses(400, "data");
    server.post(&format!("{VALIDATE}?click=private"), "").refuses(400, "private");
    server.get("/v1/forms/private/fields").refuses(404, "private");
    server.get("/private").refuses(404, "route");
    server.await_metric(r#"xfacalc_requests_total{route="/v1/forms/{name}/validate",status="400"} 2"#);
    let everything = server.get("/metrics").text();
    let log = server.terminate();
    assert!(!(everything + &log).contains("private"), "{log}");
    let lines: Vec<serde_json::Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.iter().filter(|line| line["message"] == "loaded").count(), 1);
    assert_eq!(lines.iter().filter(|line| line["form"] == "double" && line["status"] == 400).count(), 2);
}
