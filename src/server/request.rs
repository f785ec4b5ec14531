//! Reading a request: its query, its body, and the form that it names or brings.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::body::Bytes;
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use axum::response::Response;
use xfacalc::{Data, Form, LoadOptions, Options, ProblemKind, Template};

use super::Server;
use super::pool::{Cancel, PATIENCE, Ticket};
use super::refusal::{Refusal, Result};
use crate::cli::arguments::instant;

/// What the query asks for.
pub(super) struct Query {
    options: Options,
    steps: Vec<Step>,
    pub(super) flatten: bool,
    pub(super) packet: Option<String>,
}

enum Step {
    Click(String),
    Fire(String),
}

/// A query parameter: its name, JSON type and meaning. One of type `array` repeats.
pub(super) type Parameter = (&'static str, &'static str, &'static str);

pub(super) const RUNNING: &[Parameter] = &[
    ("as-typed", "boolean", "Enter the data field by field as a person would, firing the typing events."),
    ("click", "array", "Press a button. With `fire`, it applies in the order given, after the data."),
    ("fire", "array", "Fire a form-wide event, such as `preSubmit`."),
    ("reset", "boolean", "Drop the form's saved data and state first."),
    ("deny", "array", "Count the warnings of that kind as errors."),
    ("locale", "string", "The ambient locale, such as `de_DE`."),
    ("tz", "string", "The time zone, such as `Europe/Prague`."),
    ("now", "string", "Freeze the clock at an RFC 3339 time."),
    ("flatten", "boolean", "Where a PDF is the answer, make it an ordinary one with the values on its pages."),
];
pub(super) const EXTRACTING: &[Parameter] = &[("packet", "string", "Take one packet as it was saved.")];

impl Query {
    fn parse(text: &str, known: &[Parameter], options: &Options) -> Result<Query> {
        let mut query = Query { options: options.clone(), steps: Vec::new(), flatten: false, packet: None };
        for (name, value) in url::form_urlencoded::parse(text.as_bytes()) {
            if !known.iter().any(|(known, ..)| *known == name) {
                let names: Vec<_> = known.iter().map(|(name, ..)| *name).collect();
                let names = names.join(", ");
                return Err(Refusal::bad_request(format!("no parameter is called `{name}`; this route has {names}")));
            }
            query.take(&name, value.into_owned()).map_err(|why| Refusal::bad_request(format!("`{name}`: {why}")))?;
        }
        Ok(query)
    }

    fn take(&mut self, name: &str, value: String) -> Result<(), String> {
        match name {
            "as-typed" => self.options.as_typed = switch(&value)?,
            "reset" => self.options.reset = switch(&value)?,
            "flatten" => self.flatten = switch(&value)?,
            "click" => self.steps.push(Step::Click(value)),
            "fire" => self.steps.push(Step::Fire(value)),
            "deny" => self.options.deny.extend(value.split(',').map(kind).collect::<Result<Vec<_>, _>>()?),
            "locale" => self.options.locale = Some(value),
            "tz" => self.options.time_zone = Some(value),
            // The `+` of an offset reads as a space unless the client has escaped it.
            "now" => self.options.now = Some(instant(&value).or_else(|_| instant(&value.replace(' ', "+")))?),
            "packet" => self.packet = Some(value),
            _ => return Err("this parameter is not supported".to_owned()),
        }
        Ok(())
    }
}

fn switch(value: &str) -> Result<bool, &'static str> {
    match value.to_ascii_lowercase().as_str() {
        "" | "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err("write true or false"),
    }
}

fn kind(name: &str) -> Result<ProblemKind, String> {
    serde_json::from_value(name.into()).map_err(|cause| cause.to_string())
}

/// The parts of a multipart body, by name.
pub(super) struct Parts(Vec<(String, Option<String>, Bytes)>);

impl Parts {
    async fn read(request: Request, known: &[&str]) -> Result<Parts> {
        let mut multipart = Multipart::from_request(request, &()).await.map_err(|_| {
            Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "send multipart/form-data, with the form in a part `form`")
        })?;
        let refused = |error: MultipartError| Refusal::new(error.status(), error.body_text());
        let mut parts = Parts(Vec::new());
        while let Some(part) = multipart.next_field().await.map_err(refused)? {
            let name = part.name().unwrap_or_default().to_owned();
            if !known.contains(&name.as_str()) {
                let known = known.join(", ");
                return Err(Refusal::bad_request(format!("no part is called `{name}`; this route has {known}")));
            } else if parts.get(&name).is_some() {
                return Err(Refusal::bad_request(format!("the part `{name}` comes twice")));
            }
            parts.0.push((name, part.file_name().map(str::to_owned), part.bytes().await.map_err(refused)?));
        }
        Ok(parts)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Bytes> {
        self.0.iter().find(|(known, ..)| known == name).map(|(.., bytes)| bytes)
    }

    fn text(&self, name: &str) -> Option<String> {
        self.get(name).map(|bytes| String::from_utf8_lossy(bytes).into_owned())
    }

    fn file_stem(&self) -> Option<&str> {
        let (_, file, _) = self.0.iter().find(|(name, ..)| name == "form")?;
        Path::new(file.as_ref()?).file_stem()?.to_str()
    }
}

/// A request that has been read, and has a place in the queue.
pub(super) struct Admitted {
    ticket: Ticket,
    pub(super) task: Task,
}

/// All that is needed to answer a request, on a worker's thread.
pub(super) struct Task {
    server: Arc<Server>,
    /// The form of the catalog. With none, the form is among the parts.
    name: Option<String>,
    pub(super) query: Query,
    pub(super) parts: Parts,
}

impl Admitted {
    /// A request for a form of the catalog, whose body is data.
    pub(super) async fn named(server: Arc<Server>, name: String, request: Request) -> Result<Admitted> {
        let body = |request| async {
            let data =
                Bytes::from_request(request, &()).await.map_err(|it| Refusal::new(it.status(), it.body_text()))?;
            Ok(Parts(vec![("data".to_owned(), None, data)]))
        };
        Admitted::read(server, Some(name), request, RUNNING, body).await
    }

    /// A multipart request, which brings its form or, where `parts` allows it, a `name`.
    pub(super) async fn multipart(
        server: Arc<Server>,
        request: Request,
        parameters: &[Parameter],
        parts: &[&str],
    ) -> Result<Admitted> {
        Admitted::read(server, None, request, parameters, |request| Parts::read(request, parts)).await
    }

    async fn read<Reading: Future<Output = Result<Parts>>>(
        server: Arc<Server>,
        name: Option<String>,
        request: Request,
        parameters: &[Parameter],
        body: impl FnOnce(Request) -> Reading,
    ) -> Result<Admitted> {
        let most = server.settings.max_body;
        let too_large = || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format!("a body may hold {most} bytes"));
        let length = request.headers().get(header::CONTENT_LENGTH).and_then(|it| it.to_str().ok()?.parse::<u64>().ok());
        if length.is_some_and(|length| length > most as u64) {
            return Err(too_large());
        }
        let mut query = Query::parse(request.uri().query().unwrap_or_default(), parameters, &server.settings.options)?;
        let ticket = server.pool.admit()?;
        let parts = match tokio::time::timeout(PATIENCE, body(request)).await {
            Ok(Err(refusal)) if refusal.status == StatusCode::PAYLOAD_TOO_LARGE => Err(too_large()),
            Ok(read) => read,
            Err(_) => Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, format!("a body must arrive within {PATIENCE:?}"))),
        }?;
        let name = name.or_else(|| parts.text("name"));
        if name.is_none() {
            query.options.allow_urls.clear();
        }
        Ok(Admitted { ticket, task: Task { server, name, query, parts } })
    }

    pub(super) async fn run(
        self,
        work: impl Fn(&Task, Cancel) -> Result<Response> + Send + Sync + 'static,
    ) -> Result<Response> {
        let Admitted { ticket, task } = self;
        let (server, can_restart) = (Arc::clone(&task.server), task.query.options.allow_urls.is_empty());
        server.pool.run(ticket, can_restart, move |cancel| work(&task, cancel)).await
    }
}

impl Task {
    /// What to call a file made from the form.
    pub(super) fn stem(&self) -> &str {
        self.name.as_deref().or_else(|| self.parts.file_stem()).unwrap_or("form")
    }

    /// What the client sent gets neither the server's password nor its fragments.
    fn load_options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.limits = self.server.settings.load.limits.clone();
        options.password = self.parts.text("password");
        options
    }

    /// Reads the form that came with the request.
    pub(super) fn upload<T>(&self, read: impl FnOnce(&[u8], &LoadOptions) -> xfacalc::Result<T>) -> Result<T> {
        let bytes = self.parts.get("form").ok_or_else(|| Refusal::bad_request("the part `form` is missing"))?;
        Ok(read(bytes, &self.load_options()).map_err(|error| error.in_file("form"))?)
    }

    pub(super) fn template(&self) -> Result<Template> {
        match &self.name {
            Some(name) => self.server.catalog.template(name),
            None => self.upload(|bytes, options| Template::from_bytes(bytes, options)),
        }
    }

    fn data(&self) -> Result<Data> {
        let Some(bytes) = self.parts.get("data").filter(|bytes| !bytes.is_empty()) else { return Ok(Data::default()) };
        // A copy of an encrypted form comes back encrypted.
        let mut options = self.load_options();
        if self.name.is_some() {
            options.password.clone_from(&self.server.settings.load.password);
        }
        Ok(Data::from_bytes(&bytes[..], &options).map_err(|error| error.in_file("data"))?)
    }

    /// The form, filled with the data, after the query's steps.
    pub(super) fn fill(&self, template: &Template, cancel: Cancel) -> Result<Form> {
        let mut options = self.query.options.clone();
        options.cancel = Some(Arc::clone(&cancel));
        let mut form = template.fill(self.data()?, &options)?;
        for step in &self.query.steps {
            may_go_on(&form, &cancel)?;
            match step {
                Step::Click(button) => form.click(button)?,
                Step::Fire(event) => form.fire(event)?,
            }
        }
        in_time(&form).map(|()| form)
    }
}

/// A form whose scripts were cut short has no answer to give.
pub(super) fn in_time(form: &Form) -> Result<()> {
    form.overrun().map_or(Ok(()), |cause| Err(Refusal::unprocessable(cause)))
}

/// Steps that run no script would not notice that they were cancelled.
pub(super) fn may_go_on(form: &Form, cancel: &Cancel) -> Result<()> {
    if cancel.load(Ordering::Relaxed) { Err(Refusal::unprocessable("the run was cancelled")) } else { in_time(form) }
}
