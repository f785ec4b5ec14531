//! The streams that `/XFA` cuts the XDP into.

use std::ops::Range;

use lopdf::Object;

use super::objects::Objects;
use crate::error::{Error, Result};
use crate::package::packet::Origin;
use crate::package::xdp::declare_utf8;
use crate::xml;

/// One stream of the XFA: usually one packet, but it may be the whole XDP.
pub(super) struct Part {
    /// Its name in the array. `None` when `/XFA` is one stream.
    name: Option<Object>,
    stream: Object,
    /// Where its text stands in the whole XDP.
    span: Range<usize>,
    /// Whether it is not UTF-8, so that what we write could not stand beside it.
    is_foreign: bool,
}

/// The parts, and their text joined.
pub(super) fn read(objects: &Objects, xfa: &Object) -> Result<(Vec<Part>, String)> {
    let entries: Vec<(Option<&Object>, &Object)> = match objects.resolve(xfa) {
        Some(Object::Array(items)) => items.as_chunks().0.iter().map(|[name, stream]| (Some(name), stream)).collect(),
        _ => vec![(None, xfa)],
    };
    let (mut parts, mut whole) = (Vec::new(), String::new());
    for (name, stream) in entries {
        let (text, is_foreign) = read_text(objects, stream, whole.len()).map_err(|error| {
            let name = name.and_then(|name| objects.text(name));
            Origin::Pdf.locate(name.as_deref().unwrap_or("XFA"), &error)
        })?;
        let start = whole.len();
        whole.push_str(if start == 0 { &text } else { without_declaration(&text) });
        parts.push(Part { name: name.cloned(), stream: stream.clone(), span: start..whole.len(), is_foreign });
    }
    Ok((parts, whole))
}

fn read_text(objects: &Objects, stream: &Object, bytes_before: usize) -> Result<(String, bool)> {
    let Some(Object::Stream(stream)) = objects.resolve(stream) else {
        return Err(Error::malformed("the PDF is damaged or cut off: the stream is missing"));
    };
    let bytes = objects.inflate_after(stream, bytes_before)?;
    let text = declare_utf8(xml::decode(&bytes)?);
    let is_foreign = text.as_bytes() != bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    Ok((text, is_foreign))
}

fn without_declaration(text: &str) -> &str {
    text.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>")).map_or(text, |(_, rest)| rest)
}
