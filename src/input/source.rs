//! One record's values as they were given, in whichever format.

use std::sync::Arc;

use super::json::Json;
use super::laying::Rows;
use super::submitted::Submitted;
use crate::data::DataTree;
use crate::error::{Error, Result};
use crate::limits::{Limits, exceeded};
use crate::options::LoadOptions;
use crate::package::{Package, pdf};
use crate::xml::{self, Scanner, TokenKind};

pub(crate) enum Source {
    Json(Vec<(String, Json)>),
    /// With the warning about a repair, if there was one.
    Xml(DataTree, Option<String>),
    Form(Arc<Submitted>),
    Table(Rows),
}

impl Source {
    /// Knows the format by the content.
    pub(crate) fn from_bytes(bytes: Vec<u8>, options: &LoadOptions) -> Result<Source> {
        if bytes.len() > options.limits.file_bytes {
            return Err(exceeded("file-bytes", options.limits.file_bytes, "the file is too large"));
        }
        match first_mark(&bytes) {
            None => Err(Error::malformed("the data is empty")),
            Some(b'{' | b'[') => Source::from_json(&xml::decode_text(&bytes)?, &options.limits),
            Some(b'<') => Source::from_xml(&xml::decode(&bytes)?, options),
            _ if pdf::header_offset(&bytes).is_some() => Source::from_form(bytes, options),
            _ => Err(Error::malformed("this is not data: it is not XML, a JSON object, or a PDF")),
        }
    }

    pub(crate) fn from_json(text: &str, limits: &Limits) -> Result<Source> {
        if super::trim(text).is_empty() {
            return Err(Error::malformed("the data is empty"));
        }
        Source::of_json(Json::parse(text, limits)?)
    }

    pub(super) fn of_json(json: Json) -> Result<Source> {
        match json {
            Json::Object(members) => Ok(Source::Json(members)),
            Json::Array(_) => Err(Error::malformed("the data of one form must be a JSON object, and this is an array")),
            Json::Scalar(_) => Err(Error::malformed("the data must be a JSON object, such as {\"Name\": \"Ada\"}")),
        }
    }

    pub(crate) fn from_xml(text: &str, options: &LoadOptions) -> Result<Source> {
        let text = text.trim_start_matches('\u{feff}');
        match Scanner::new(text).find(|token| matches!(token.kind, TokenKind::Start | TokenKind::Empty)) {
            // The text is decoded already, and the mark overrules whatever encoding it declares.
            Some(root) if matches!(root.local_name(), "xdp" | "xfa") => {
                return Source::from_form(format!("\u{feff}{text}").into_bytes(), options);
            }
            Some(root) if root.local_name() == "template" && root.text.contains("xfa-template") => {
                return Err(Error::malformed("this is a form's template, which holds no data"));
            }
            _ => {}
        }
        let repaired = xml::repair_ampersands(text);
        let warning = repaired.as_ref().map(|(_, at)| format!("in the data, {at}: a stray `&` was read as text"));
        let text = repaired.as_ref().map_or(text, |(repaired, _)| repaired);
        let text = Some(text.trim_start()).filter(|body| body.starts_with("<?xml")).unwrap_or(text);
        Ok(Source::Xml(DataTree::read(xml::parse(text, &options.limits)?.root_element()), warning))
    }

    fn from_form(bytes: Vec<u8>, options: &LoadOptions) -> Result<Source> {
        Ok(Source::Form(Arc::new(Submitted::read(Package::load(bytes, options)?, &options.limits)?)))
    }

    /// The file that the values come from, if that is a form.
    pub(crate) fn package(&self) -> Option<&Package> {
        match self {
            Source::Form(submitted) => Some(&submitted.package),
            _ => None,
        }
    }
}

/// The first byte that is not white space, part of a byte-order mark, or a zero of UTF-16.
pub(super) fn first_mark(bytes: &[u8]) -> Option<u8> {
    bytes.iter().copied().find(|byte| !b"\xEF\xBB\xBF\xFE\xFF\0 \t\r\n".contains(byte))
}
