//! Flattening.

use xfacalc::{ErrorKind, Format, LoadOptions, Template};

use super::fixture::Fixture;
use super::output::Output;
use super::{assert_warns, fill, open};
use crate::support;

#[test]
fn a_flat_pdf_has_the_values_on_its_page_and_no_form() {
    for original in [Fixture::new().bytes(), Fixture::new().packed_bytes()] {
        let mut form = fill(&original, &[("Name", "Ada"), ("Address", "Secret"), ("Agree", "Y")]);
        form.click("Trim").unwrap();
        let flat = form.to_bytes(Format::FlatPdf).unwrap();
        let output = Output::of(&flat);
        let page = String::from_utf8(output.0.get_page_content(output.0.page_iter().next().unwrap())).unwrap();
        let steps: Vec<&str> = page.lines().filter(|line| !line.is_empty()).collect();
        // The page's own drawing leaves a scale behind, which must not reach the values.
        assert_eq!(steps[..3], ["q", "2 0 0 2 0 0 cm 5 5 9 9 re f", "Q"]);
        let places: Vec<&str> = steps.iter().filter_map(|step| Some(step.split_once(" cm /")?.0)).collect();
        assert_eq!(places[..2], ["1 0 0 1 40 550", "1 0 0 1 40 286"]);

        let streams = output.streams();
        assert!(streams.contains("(Ada) Tj") && !streams.contains("Secret") && !streams.contains("<template"));
        assert!(!String::from_utf8_lossy(&flat).contains("/Widget"));
        assert!(Template::from_bytes(flat, &LoadOptions::default()).unwrap_err().message().contains("an ordinary PDF"));
    }
}

#[test]
fn a_lost_signature_is_reported() {
    let mut form = open(&Fixture::new().signed().bytes());
    form.to_bytes(Format::FlatPdf).unwrap();
    assert_warns(&form, &["its signature is gone"]);
}

#[test]
fn a_form_with_no_pages_of_its_own_is_refused() {
    for mut form in [open(&Fixture::new().dynamic().bytes()), support::form("", "")] {
        let error = form.to_bytes(Format::FlatPdf).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("laid out"), "{error}");
    }
}
