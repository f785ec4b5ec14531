//! Why a request cannot run, as an RFC 9457 problem.

use std::fmt::Display;

use axum::extract::rejection::PathRejection;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;
use xfacalc::ErrorKind;

pub(super) type Result<T, E = Refusal> = std::result::Result<T, E>;

#[derive(Debug, Clone)]
pub(super) struct Refusal {
    pub(super) status: StatusCode,
    /// For the client alone, never the log: it may quote the request.
    detail: String,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, detail: impl Display) -> Refusal {
        Refusal { status, detail: detail.to_string() }
    }

    pub(super) fn bad_request(detail: impl Display) -> Refusal {
        Refusal::new(StatusCode::BAD_REQUEST, detail)
    }

    pub(super) fn unprocessable(detail: impl Display) -> Refusal {
        Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
    }

    pub(super) fn internal(detail: impl Display) -> Refusal {
        Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, detail)
    }
}

impl From<xfacalc::Error> for Refusal {
    fn from(error: xfacalc::Error) -> Refusal {
        match error.kind() {
            ErrorKind::Malformed | ErrorKind::Usage | ErrorKind::Field => Refusal::bad_request(error),
            _ => Refusal::unprocessable(error),
        }
    }
}

impl From<PathRejection> for Refusal {
    fn from(rejection: PathRejection) -> Refusal {
        Refusal::new(rejection.status(), rejection.body_text())
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let Refusal { status, detail } = self;
        let title = status.canonical_reason();
        let body = json!({"type": "about:blank", "title": title, "status": status.as_u16(), "detail": detail});
        let mut response =
            (status, [(header::CONTENT_TYPE, "application/problem+json")], body.to_string()).into_response();
        let advice = match status {
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"))),
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, HeaderValue::from_static("1"))),
            _ => None,
        };
        response.headers_mut().extend(advice);
        response
    }
}
