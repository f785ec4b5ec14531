//! The page at `/`, and the two routes that only it uses. They are no part of the API.
//!
//! The server keeps nothing, so the page sends all that the user has done, and gets the form as it then is.

mod parts;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::response::Response;
use axum::routing::{get, post};
use serde::Deserialize;
use serde_json::json;
use xfacalc::{ErrorKind, Form, Format, Language, Template, Value};

use super::handlers::typed;
use super::pool::Cancel;
use super::refusal::{Refusal, Result};
use super::request::{Admitted, Task, in_time, may_go_on};
use super::{Server, Shared, media};

const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: [(&str, &str, &str); 8] = [
    ("/", "text/html; charset=utf-8", include_str!("index.html")),
    ("/page/style.css", "text/css; charset=utf-8", include_str!("style.css")),
    ("/page/icon.svg", "image/svg+xml", include_str!("icon.svg")),
    ("/page/api.js", SCRIPT, include_str!("api.js")),
    ("/page/controls.js", SCRIPT, include_str!("controls.js")),
    ("/page/dom.js", SCRIPT, include_str!("dom.js")),
    ("/page/main.js", SCRIPT, include_str!("main.js")),
    ("/page/sheet.js", SCRIPT, include_str!("sheet.js")),
];
const PARTS: &[&str] = &["name", "form", "steps"];

pub(super) fn assets() -> Router<Arc<Server>> {
    let add =
        |router: Router<_>, (path, media_type, text)| router.route(path, get(async move || typed(media_type, text)));
    ASSETS.into_iter().fold(Router::new(), add)
}

pub(super) fn actions() -> Router<Arc<Server>> {
    Router::new().route("/page/view", post(view)).route("/page/pdf", post(pdf))
}

async fn view(State(server): Shared, request: Request) -> Result<Response> {
    let work = |task: &Task, cancel| {
        let template = task.template()?;
        let form = replay(task, &template, cancel)?;
        let report = form.validate();
        let parts = parts::arrange(&template.fields()?, &form.fields(), &report.fields);
        media::json(&json!({"parts": parts, "problems": report.problems, "messages": report.messages}))
    };
    Admitted::multipart(server, request, &[], PARTS).await?.run(work).await
}

async fn pdf(State(server): Shared, request: Request) -> Result<Response> {
    let work = |task: &Task, cancel| {
        let mut form = replay(task, &task.template()?, cancel)?;
        let bytes = form.to_bytes(Format::Pdf)?;
        in_time(&form).map(|()| media::download(media::PDF, task.stem(), bytes))
    };
    Admitted::multipart(server, request, &[], PARTS).await?.run(work).await
}

#[derive(Deserialize)]
struct Step {
    action: Action,
    path: String,
    #[serde(default)]
    value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Set,
    Click,
    /// A row after those of which the path is the first.
    Add,
    Remove,
}

fn replay(task: &Task, template: &Template, cancel: Cancel) -> Result<Form> {
    let steps = task.parts.get("steps").map(|steps| serde_json::from_slice::<Vec<Step>>(steps));
    let steps = steps.transpose().map_err(|cause| Refusal::bad_request(format!("steps: {cause}")))?;
    let mut form = task.fill(template, Arc::clone(&cancel))?;
    for Step { action, path, value } in steps.unwrap_or_default() {
        let path = path.as_str();
        let taken = match action {
            Action::Set if value.is_empty() => form.set(path, Value::Null),
            Action::Set => form.set(path, value),
            Action::Click => form.click(path),
            Action::Add => add_row(&mut form, path),
            Action::Remove => run(&mut form, "$.instanceManager.removeInstance($.instanceIndex)", path),
        };
        match taken {
            // The user was quicker than the answer to an earlier step, which took this field or row away.
            Err(error) if error.kind() == ErrorKind::Field => {}
            taken => taken?,
        }
        may_go_on(&form, &cancel)?;
    }
    Ok(form)
}

fn add_row(form: &mut Form, first: &str) -> xfacalc::Result<()> {
    let added = run(form, "$.instanceManager.addInstance(1)", first);
    let place = first.strip_suffix("[0]").and_then(|path| path.rsplit_once('.'));
    let is_name = |name: &str| name.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '-'));
    match (added, place) {
        // With no row, the instance manager is found by its name.
        (Err(error), Some((parent, name))) if error.kind() == ErrorKind::Field && is_name(name) => {
            run(form, &format!("$.resolveNode(\"_{name}\").addInstance(1)"), parent)
        }
        (added, _) => added,
    }
}

fn run(form: &mut Form, formcalc: &str, at: &str) -> xfacalc::Result<()> {
    form.eval(Language::FormCalc, formcalc, Some(at)).map(drop)
}
