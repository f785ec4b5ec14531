//! The one table of routes, from which both the router and the OpenAPI description are made.

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::handler::Handler;
use axum::http::StatusCode;
use axum::middleware::from_fn_with_state;
use axum::routing::{MethodRouter, get, post};
use serde_json::{Value, json};
use utoipa::openapi::path::{HttpMethod, Operation};

use super::handlers::*;
use super::refusal::Refusal;
use super::request::{EXTRACTING, Parameter, RUNNING};
use super::{Access, Server, guard, observe, page};

/// The request bodies, responses and schemas that routes name.
const COMPONENTS: &str = include_str!("components.json");

struct Route {
    path: String,
    is_post: bool,
    operation: Operation,
    handler: MethodRouter<Arc<Server>>,
    parameters: &'static [Parameter],
    body: Option<&'static str>,
    answer: &'static str,
    needs_token: bool,
}

fn routes() -> [Route; 11] {
    [
        Route::new(__path_list_forms, list_forms, "Forms"),
        Route::new(__path_list_fields, list_fields, "Fields"),
        Route::new(__path_get_schema, get_schema, "Json"),
        Route::new(__path_validate, validate, "Report").taking("Data", RUNNING),
        Route::new(__path_fill, fill, "Filled").taking("Data", RUNNING),
        Route::new(__path_validate_upload, validate_upload, "Report").taking("FormAndData", RUNNING),
        Route::new(__path_fill_upload, fill_upload, "Filled").taking("FormAndData", RUNNING),
        Route::new(__path_extract, extract, "Extracted").taking("Form", EXTRACTING),
        Route::new(__path_metrics, metrics, "Metrics"),
        Route::new(__path_health, health, "Json").public(),
        Route::new(__path_openapi, openapi, "Json").public(),
    ]
}

impl Route {
    fn new<P: utoipa::Path, T: 'static>(_: P, handler: impl Handler<T, Arc<Server>>, answer: &'static str) -> Route {
        let is_post = P::methods().contains(&HttpMethod::Post);
        let handler = if is_post { post(handler) } else { get(handler) };
        let (path, operation) = (P::path(), P::operation());
        Route { path, is_post, operation, handler, parameters: &[], body: None, answer, needs_token: true }
    }

    fn taking(self, body: &'static str, parameters: &'static [Parameter]) -> Route {
        Route { body: Some(body), parameters, ..self }
    }

    fn public(self) -> Route {
        Route { needs_token: false, ..self }
    }

    fn describe(&self, access: &Access) -> serde_json::Result<Value> {
        let component = |kind: &str, name: &str| json!({"$ref": format!("#/components/{kind}/{name}")});
        let name = self.path.contains("{name}").then(|| component("parameters", "Name"));
        let query = self.parameters.iter().map(|&(name, kind, description)| {
            let schema = if kind == "array" {
                json!({"type": kind, "items": {"type": "string"}})
            } else {
                json!({"type": kind})
            };
            json!({"name": name, "in": "query", "description": description, "schema": schema})
        });
        let mut operation = serde_json::to_value(&self.operation)?;
        operation["parameters"] = name.into_iter().chain(query).collect();
        if let Some(body) = self.body {
            operation["requestBody"] = component("requestBodies", body);
        }
        operation["responses"] =
            json!({"200": component("responses", self.answer), "default": component("responses", "Refusal")});
        if self.needs_token && matches!(access, Access::Token(_)) {
            operation["security"] = json!([{"token": []}]);
        }
        Ok(operation)
    }
}

pub(super) fn router(server: &Arc<Server>) -> Router {
    let token = from_fn_with_state(Arc::clone(server), guard::token);
    let mut router = page::assets().merge(page::actions().route_layer(token.clone()));
    for Route { path, handler, needs_token, .. } in routes() {
        router = router.route(&path, if needs_token { handler.route_layer(token.clone()) } else { handler });
    }
    router
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such route; /openapi.json lists them"))
        .method_not_allowed_fallback(async || Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "see the `Allow` header"))
        .layer(DefaultBodyLimit::max(server.settings.max_body))
        .layer(from_fn_with_state(Arc::clone(server), guard::browsers))
        .layer(from_fn_with_state(Arc::clone(server), observe::request))
        .with_state(Arc::clone(server))
}

pub(super) fn description(access: &Access) -> serde_json::Result<Value> {
    let mut paths = json!({});
    for route in routes() {
        paths[&route.path][if route.is_post { "post" } else { "get" }] = route.describe(access)?;
    }
    Ok(json!({
        "openapi": "3.1.0",
        "info": {"title": "xfacalc", "version": env!("CARGO_PKG_VERSION"), "description": env!("CARGO_PKG_DESCRIPTION")},
        "paths": paths,
        "components": serde_json::from_str::<Value>(COMPONENTS)?,
    }))
}
