//! Turning a finished form into a file: its data, its saved state, and its widgets and their appearances.

mod appearance;
mod flatten;
mod layout;
mod read_widgets;
mod state;
mod widgets;

pub(crate) use read_widgets::{read_widgets, take_widget_values};

use crate::data::DataTree;
use crate::error::{Error, ErrorKind, Result};
use crate::form::Model;
use crate::package::Filling;
use crate::package::pdf::{Certification, Pdf, Update};
use crate::report::Problem;
use widgets::Fate;

const XML_SIGNATURE: &str = "http://www.w3.org/2000/09/xmldsig#";

/// A file's bytes, and warnings about what it does not hold or show.
pub(crate) struct Saved {
    pub(crate) bytes: Vec<u8>,
    pub(crate) problems: Vec<Problem>,
}

/// The whole form as an XDP.
pub(crate) fn xdp(model: &Model) -> Vec<u8> {
    model.blueprint.package.filled_xdp(&filling(model)).into_bytes()
}

/// The form's own PDF with the values appended, or a new dynamic PDF for a form that has none.
pub(crate) fn pdf(model: &Model) -> Result<Saved> {
    let package = &model.blueprint.package;
    let Some(pdf) = package.pdf() else {
        return Ok(Saved { bytes: package.new_dynamic_pdf(&filling(model))?, problems: portability_warnings(model) });
    };
    if pdf.certification() == Some(Certification::NoChanges) {
        let cause = "the PDF is certified with no changes allowed, so filling it would void the certification; \
                     save the data or an XDP instead";
        return Err(Error::new(ErrorKind::Unsupported, cause));
    }
    let mut problems = protection_warnings(pdf);
    if package
        .packet("datasets")
        .is_some_and(|data| data.text.contains(XML_SIGNATURE) && data.text.contains("SignatureValue"))
    {
        problems.push(Problem::document("", "the data carries an XML signature, which saving it again may void"));
    }
    let mut update = Update::of(pdf)?;
    package.fill_pdf(&filling(model), &mut update)?;
    widgets::bring_in_step(model, &mut update, Fate::Kept, &mut problems)?;
    Ok(Saved { bytes: update.append()?, problems })
}

/// An ordinary PDF with a static form's values on its pages.
pub(crate) fn flattened(model: &Model) -> Result<Saved> {
    let package = &model.blueprint.package;
    let Some(pdf) = package.pdf().filter(|_| package.is_static()) else {
        let form = if package.is_pdf() { "this form is dynamic" } else { "this form is not a PDF" };
        let cause = format!("only a static PDF can be flattened: {form}, so its pages would have to be laid out first");
        return Err(Error::new(ErrorKind::Unsupported, cause));
    };
    let lost =
        |path: &str, what| Problem::document(path, format!("flattening rewrites the file, so its {what} is gone"));
    let mut problems: Vec<Problem> = pdf.signed_fields().map(|field| lost(&field.name, "signature")).collect();
    problems.extend(pdf.certification().map(|_| lost("", "certification")));
    let mut update = Update::of(pdf)?;
    widgets::bring_in_step(model, &mut update, Fate::Flattened, &mut problems)?;
    Ok(Saved { bytes: flatten::flatten(update)?, problems })
}

fn filling(model: &Model) -> Filling {
    Filling { datasets: model.data.to_xml(DataTree::DATASETS, false), state: state::saved_state(model) }
}

fn protection_warnings(pdf: &Pdf) -> Vec<Problem> {
    let signed = "the form is already signed; viewers will report that it was changed after the signature";
    let mut problems: Vec<Problem> = pdf.signed_fields().map(|field| Problem::document(&field.name, signed)).collect();
    if pdf.rights_exclude_filling() {
        problems.push(Problem::document(
            "",
            "the PDF's usage rights do not cover filling, so Adobe Reader may switch them off",
        ));
    }
    if pdf.encryption_excludes_filling() {
        problems.push(Problem::document("", "the PDF's permissions do not allow filling it"));
    }
    problems
}

/// What an XDP may rely on that a viewer will not find in the PDF.
fn portability_warnings(model: &Model) -> Vec<Problem> {
    let package = &model.blueprint.package;
    let mut problems = Vec::new();
    if package.has_bare_xfa_root() {
        problems.push(Problem::document("", "the form is older than XDP, and viewers may not open it"));
    }
    if package.packet("template").is_some_and(|template| refers_to_other_files(&template.text)) {
        problems.push(Problem::document(
            "",
            "the form uses fragments or images from other files, which the PDF does not hold",
        ));
    }
    problems
}

fn refers_to_other_files(template: &str) -> bool {
    let is_outside = |target: &str| !matches!(target.split('#').next(), Some("" | "."));
    crate::xml::Scanner::new(template).filter(|token| token.text.starts_with('<') && token.text.contains("href")).any(
        |tag| {
            tag.attributes().any(|(name, target)| {
                (name == "usehref" || name == "href" && tag.name() == "image") && is_outside(target)
            })
        },
    )
}
