//! The PDF around an XFA form.

mod catalog;
mod create;
mod fields;
mod objects;
mod parts;
mod protection;
mod rewrite;
mod text;
mod update;
mod widget;
mod writer;

use std::sync::OnceLock;

use lopdf::{Dictionary, ObjectId};

pub(crate) use create::standard_font;
pub(super) use create::{config_for_rendering, create, template_for_viewers};
pub(crate) use fields::{Field, FieldKind, PUSH_BUTTON};
pub(crate) use objects::{Objects, header_offset};
pub(crate) use protection::Certification;
pub(crate) use text::{decode_string, encode_string};
pub(crate) use update::Update;
pub(crate) use widget::{HIDDEN, NO_VIEW, PRINT};
pub(crate) use writer::stream;

use crate::error::{Error, Result};
use crate::options::LoadOptions;
use parts::Part;

/// A PDF that holds XFA. What is not needed to read the packets is read on first use.
pub(crate) struct Pdf {
    objects: Objects,
    parts: Vec<Part>,
    pages: OnceLock<Vec<ObjectId>>,
    fields: OnceLock<fields::Fields>,
}

impl Pdf {
    /// The PDF, and the text of its XFA.
    pub(super) fn load(bytes: Vec<u8>, options: &LoadOptions, warnings: &mut Vec<String>) -> Result<(Pdf, String)> {
        let objects = Objects::load(bytes, options)?;
        if objects.was_repaired() {
            warnings.push("the PDF's cross-reference is damaged, and was repaired".into());
        }
        let mut pdf = Pdf { objects, parts: Vec::new(), pages: OnceLock::new(), fields: OnceLock::new() };
        let read = match pdf.acro_form().and_then(|form| form.get(b"XFA").ok()) {
            Some(xfa) => parts::read(&pdf.objects, xfa),
            None => Err(pdf.why_no_xfa()),
        };
        pdf.objects.check()?;
        let (parts, text) = read?;
        pdf.parts = parts;
        Ok((pdf, text))
    }

    fn why_no_xfa(&self) -> Error {
        let lacks_its_form = |catalog: &Dictionary| catalog.has(b"AcroForm") && self.acro_form().is_none();
        Error::malformed(if self.catalog().is_none_or(lacks_its_form) {
            "the PDF is damaged: its catalog or its form cannot be read"
        } else if self.has_fields() {
            "the PDF holds no XFA: it is an AcroForm, which an ordinary PDF form filler can fill"
        } else {
            "the PDF holds no XFA: it is an ordinary PDF, with no form"
        })
    }

    pub(crate) fn objects(&self) -> &Objects {
        &self.objects
    }

    pub(crate) fn catalog(&self) -> Option<&Dictionary> {
        self.objects.dictionary(self.objects.trailer(), b"Root")
    }

    pub(crate) fn acro_form(&self) -> Option<&Dictionary> {
        self.objects.dictionary(self.catalog()?, b"AcroForm")
    }

    pub(super) fn needs_rendering(&self) -> bool {
        let flag = self.catalog().and_then(|catalog| self.objects.entry(catalog, b"NeedsRendering"));
        flag.is_some_and(|flag| flag.as_bool().unwrap_or(false))
    }

    pub(super) fn has_fields(&self) -> bool {
        self.acro_form().is_some_and(|form| !self.objects.array(form, b"Fields").is_empty())
    }
}
