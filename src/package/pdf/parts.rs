//! The streams that `/XFA` cuts the XDP into.

use std::ops::Range;

use lopdf::{Dictionary, Object};

use super::writer::failed;
use super::{Objects, Update, encode_string, stream};
use crate::error::{Error, Result};
use crate::package::packet::Origin;
use crate::package::xdp::{Edit, Xdp, declare_utf8};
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

impl Update<'_> {
    /// Writes again the streams that `edits` touch. An added packet gets a stream of its own where it can.
    pub(in crate::package) fn edit_xfa(&mut self, xdp: &Xdp, edits: &[Edit]) -> Result<()> {
        let parts = &self.pdf.parts;
        if let [only] = &parts[..] {
            let whole = self.replace_part(&only.stream, xdp.whole(edits));
            return self.set_xfa(only.name.clone().map_or(whole.clone(), |name| vec![name, whole].into()));
        }
        // Viewers join the streams before they decode them, so encodings cannot be mixed.
        let recodes = parts.iter().any(|part| part.is_foreign);
        let (mut entries, mut waiting, mut next_part) = (Vec::new(), edits, 0);
        while let Some(first) = parts.get(next_part) {
            let stands_before = |edit: &&Edit| edit.span.end == first.span.start;
            let (added, rest) = waiting.split_at(waiting.iter().take_while(stands_before).count());
            self.add_parts(added, &mut entries);
            // A packet may be cut across several streams, which then become one.
            let (mut end, mut count) = (first.span.end, 0);
            next_part += 1;
            while let Some(edit) = rest.get(count).filter(|edit| edit.span.start < end) {
                while let Some(part) = parts.get(next_part).filter(|_| end < edit.span.end) {
                    (end, next_part) = (part.span.end, next_part + 1);
                }
                count += 1;
            }
            let (inside, rest) = rest.split_at(count);
            waiting = rest;
            let mut target = first.stream.clone();
            if recodes || !inside.is_empty() {
                target = self.replace_part(&first.stream, xdp.edited(first.span.start..end, inside));
            }
            entries.extend(first.name.iter().cloned().chain([target]));
        }
        self.add_parts(waiting, &mut entries);
        self.set_xfa(entries.into())
    }

    fn add_parts(&mut self, added: &[Edit], entries: &mut Vec<Object>) {
        for edit in added {
            let id = self.add(stream(Dictionary::new(), edit.text.as_bytes().to_vec()));
            entries.extend([encode_string(edit.name), id.into()]);
        }
    }

    fn replace_part(&mut self, old: &Object, text: String) -> Object {
        let new = stream(Dictionary::new(), text.into_bytes());
        let Ok(id) = old.as_reference() else { return self.add(new).into() };
        self.replace(id, new);
        id.into()
    }

    /// Changes the innermost object that holds `/XFA`, and nothing at all if it is the same.
    fn set_xfa(&mut self, xfa: Object) -> Result<()> {
        let pdf = self.pdf;
        let (catalog, form) = pdf.catalog().zip(pdf.acro_form()).ok_or_else(|| failed("it has no form"))?;
        let reference = |holder: &Dictionary, key: &[u8]| holder.get(key).and_then(Object::as_reference).ok();
        if form.get(b"XFA").is_ok_and(|old| *old == xfa || pdf.objects.resolve(old) == Some(&xfa)) {
            return Ok(());
        }
        let mut edited = form.clone();
        edited.set("XFA", xfa.clone());
        match (reference(form, b"XFA"), reference(catalog, b"AcroForm")) {
            (Some(array), _) => self.replace(array, xfa),
            (None, Some(form)) => self.replace(form, edited),
            (None, None) => self.set(self.catalog_id()?, "AcroForm", Some(edited.into())),
        }
        Ok(())
    }
}
