//! What a form's file holds, taken out with no script run.

use std::path::Path;

use super::{Data, Format, Template};
use crate::data::DataTree;
use crate::error::{Error, Result};
use crate::form::saved_data;
use crate::options::{LoadOptions, Options};
use crate::package::{self, Package};
use crate::report::Problem;
use crate::suggest::did_you_mean;

/// What to take from a form's file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtractPart {
    /// The saved data's root, with any values that only a static form's widgets hold.
    Xml,
    /// The same values, as JSON that fills the form again.
    Json,
    /// Every packet, as it was saved.
    Xdp,
    /// One packet as it was saved, such as `template`. It need not be sound XML.
    Packet(String),
}

/// A part of a form's file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extract {
    /// The part, as a whole XML or JSON document.
    pub text: String,
    /// Warnings about the file, such as a repair, or widgets that differ from the data.
    pub problems: Vec<Problem>,
}

impl Extract {
    /// Takes a part from a PDF or an XDP, known by its content.
    pub fn from_path(path: impl AsRef<Path>, part: &ExtractPart, options: &LoadOptions) -> Result<Extract> {
        let path = path.as_ref();
        Extract::from_bytes(package::read_whole(path, &options.limits)?, part, options)
            .map_err(|error| error.in_file(path.display()))
    }

    /// Takes a part from a file that is already in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, part: &ExtractPart, options: &LoadOptions) -> Result<Extract> {
        let package = Package::load(bytes.into(), options)?;
        let problems = package.warnings().iter().map(|warning| Problem::document("", warning)).collect();
        let text = match part {
            ExtractPart::Xdp => package.xdp().with_packets(&[]),
            ExtractPart::Packet(name) => packet(&package, name)?,
            // A submission is an XDP with data alone.
            ExtractPart::Xml if package.packet("template").is_none() => {
                let no_data = || Error::malformed("this is not a form: it has neither a template nor saved data");
                record(&saved_data(&package, &options.limits)?, "").ok_or_else(no_data)?
            }
            ExtractPart::Xml | ExtractPart::Json => {
                return values(&Template::of_package(package, options)?, part, options, problems);
            }
        };
        Ok(Extract { text, problems })
    }
}

fn packet(package: &Package, name: &str) -> Result<String> {
    let packet = package.packet(name).ok_or_else(|| {
        let mut hint = did_you_mean(name, package.packet_names());
        if hint.is_empty() {
            hint = format!("; it has {}", package.packet_names().collect::<Vec<_>>().join(", "));
        }
        Error::usage(format!("the file has no `{name}` packet{hint}"))
    })?;
    Ok(format!("{}\n", packet.text))
}

fn values(template: &Template, part: &ExtractPart, load: &LoadOptions, mut problems: Vec<Problem>) -> Result<Extract> {
    let options = Options { limits: load.limits.clone(), ..Options::default() };
    let mut form = template.merged(&Data::default(), &options)?;
    let blueprint = &template.blueprint;
    // Merging adds a node for every field, so the data goes out as it was saved unless the widgets say otherwise.
    let is_as_saved = *part == ExtractPart::Xml && form.model.problems().is_empty();
    let text = match is_as_saved.then(|| record(&blueprint.saved_data(), blueprint.root().name())).flatten() {
        Some(text) => text,
        None => {
            let format = if *part == ExtractPart::Xml { Format::Xml } else { Format::Json };
            String::from_utf8_lossy(&form.to_bytes(format)?).into_owned()
        }
    };
    problems.extend_from_slice(form.model.problems());
    Ok(Extract { text, problems })
}

fn record(data: &DataTree, root: &str) -> Option<String> {
    Some(data.to_document(data.record(root)?))
}
