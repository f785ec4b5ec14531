//! What the template says about how a field's value is drawn.

use super::appearance::{Align, Barcode, Insets, Paragraph};
use crate::form::{View, points};
use crate::template::Class;

/// The default module of a barcode is a quarter of a millimetre wide.
const USUAL_MODULE: f32 = 0.709;

fn length(view: View, attribute: &str) -> f32 {
    points(view.attribute(attribute)).max(0.0) as f32
}

/// A widget's rectangle already leaves out the field's caption and margin.
pub(super) fn paragraph(field: View) -> Paragraph {
    let (para, margin) = (field.child(Class::Para), field.widget().child(Class::Margin));
    let inset = |own, widgets| length(para, own) + length(margin, widgets);
    Paragraph {
        margins: Insets {
            left: inset("marginLeft", "leftInset"),
            right: inset("marginRight", "rightInset"),
            top: inset("spaceAbove", "topInset"),
            bottom: inset("spaceBelow", "bottomInset"),
        },
        down: match para.attribute("vAlign") {
            "middle" => Align::Middle,
            "bottom" => Align::End,
            _ => Align::Start,
        },
        line_height: Some(length(para, "lineHeight")).filter(|&height| height > 0.0),
    }
}

pub(super) fn barcode(widget: View) -> Barcode {
    let given = |attribute| widget.written(attribute).map(|_| length(widget, attribute)).filter(|&size| size > 0.0);
    let module_width = given("moduleWidth").unwrap_or(USUAL_MODULE);
    let asks_for = |attribute| !matches!(widget.attribute(attribute), "" | "none");
    Barcode {
        symbology: widget.attribute("type").to_owned(),
        module_width,
        module_height: given("moduleHeight").unwrap_or(3.0 * module_width),
        error_correction: widget.attribute("errorCorrectionLevel").trim().parse().unwrap_or(0),
        has_checksum: asks_for("checksum"),
        is_prepared: asks_for("dataPrep")
            || widget.child(Class::Encrypt).children().any(|key| !key.text().trim().is_empty()),
        text_location: widget.attribute("textLocation").to_owned(),
    }
}
