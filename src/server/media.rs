//! Choosing a format by `Accept`, and labelling the answer.

use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use xfacalc::Format;

use super::refusal::{Refusal, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Media {
    pub(super) format: Format,
    name: &'static str,
    extension: &'static str,
}

pub(super) const PDF: Media = Media { format: Format::Pdf, name: "application/pdf", extension: "pdf" };
pub(super) const XDP: Media = Media { format: Format::Xdp, name: "application/vnd.adobe.xdp+xml", extension: "xdp" };
pub(super) const XML: Media = Media { format: Format::Xml, name: "application/xml", extension: "xml" };
pub(super) const TEXT_XML: Media = Media { name: "text/xml", ..XML };
pub(super) const JSON: Media = Media { format: Format::Json, name: "application/json", extension: "json" };

/// The offer that the client likes best. Among equals, the one that it names soonest, and then our first.
pub(super) fn negotiate(headers: &HeaderMap, offers: &[Media]) -> Result<Media> {
    let values = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let mut ranges: Vec<_> = values.flat_map(|value| value.split(',')).filter_map(Range::parse).collect();
    if ranges.is_empty() {
        ranges.extend(Range::parse("*/*"));
    }
    let rank = |offer: &Media| {
        let fits = ranges.iter().rev().enumerate().filter_map(|(early, it)| Some((it.fit(offer)?, it.weight, early)));
        let (fit, weight, early) = fits.max()?;
        (weight > 0).then_some((weight, fit, early))
    };
    let best = offers.iter().rev().filter_map(|offer| Some((rank(offer)?, *offer))).max_by_key(|(rank, _)| *rank);
    best.map(|(_, offer)| offer).ok_or_else(|| {
        let names: Vec<_> = offers.iter().map(|offer| offer.name).collect();
        Refusal::new(StatusCode::NOT_ACCEPTABLE, format!("the answer can be {}", names.join(", ")))
    })
}

/// One entry of `Accept`.
struct Range {
    name: String,
    /// In thousandths.
    weight: u16,
}

impl Range {
    fn parse(text: &str) -> Option<Range> {
        let text = text.to_ascii_lowercase();
        let mut parts = text.split(';').map(str::trim);
        let name = parts.next().filter(|name| !name.is_empty())?.to_owned();
        let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse::<f32>().ok()).unwrap_or(1.0);
        Some(Range { name, weight: (quality * 1000.0) as u16 })
    }

    /// How exactly it names `offer`, if at all.
    fn fit(&self, offer: &Media) -> Option<u8> {
        match self.name.strip_suffix('*') {
            Some("*/") => Some(0),
            Some(kind) => offer.name.starts_with(kind).then_some(1),
            None => (self.name == offer.name).then_some(2),
        }
    }
}

pub(super) fn json(value: &impl Serialize) -> Result<Response> {
    let body = serde_json::to_vec(value).map_err(Refusal::internal)?;
    Ok(([(header::CONTENT_TYPE, JSON.name)], body).into_response())
}

/// A file to save as `stem` and the format's extension. It is never shown in place, since XML can hold scripts.
pub(super) fn download(media: Media, stem: &str, bytes: Vec<u8>) -> Response {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || it == '-';
    let stem: String =
        stem.chars().take(100).map(|it| if it.is_alphanumeric() || it == '-' { it } else { '_' }).collect();
    let (plain, extension) = (stem.replace(|it| !is_plain(it), "_"), media.extension);
    let mut disposition = format!("attachment; filename=\"{plain}.{extension}\"");
    if plain != stem {
        disposition += &format!("; filename*=UTF-8''{}.{extension}", utf8_percent_encode(&stem, NON_ALPHANUMERIC));
    }
    ([(header::CONTENT_TYPE, media.name), (header::CONTENT_DISPOSITION, &disposition)], bytes).into_response()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_liked_offer_wins() {
        for (accept, wanted) in [
            ("", Some("pdf")),
            ("*/*", Some("pdf")),
            ("application/json, text/plain, */*", Some("json")),
            ("*/*, Application/JSON", Some("json")),
            ("application/xml, application/pdf", Some("xml")),
            ("application/xml;q=0.5, application/json; q=0.9", Some("json")),
            ("application/pdf;q=0, application/*", Some("xml")),
            ("text/html", None),
            ("*/*;q=0", None),
        ] {
            let headers = HeaderMap::from_iter([(header::ACCEPT, accept.parse().unwrap())]);
            assert_eq!(negotiate(&headers, &[PDF, XML, JSON]).ok().map(|it| it.extension), wanted, "{accept}");
        }
    }

    #[test]
    fn a_name_stays_text_in_the_header() {
        let response = download(PDF, "ž\"\r\nX: ../y", Vec::new());
        let wanted = "attachment; filename=\"____X_____y.pdf\"; filename*=UTF-8''%C5%BE%5F%5F%5FX%5F%5F%5F%5F%5Fy.pdf";
        assert_eq!(response.headers()[header::CONTENT_DISPOSITION], wanted);
    }
}
