//! Changes to a PDF, held apart from it until they are appended or the file is rewritten.

use std::collections::BTreeMap;

use lopdf::xref::{XrefEntry, XrefType};
use lopdf::{Dictionary, Document, Object, ObjectId};

use super::writer::{Writer, failed};
use super::{Pdf, header_offset};
use crate::error::Result;

/// The highest object number that Acrobat reads.
const MOST_OBJECTS: u32 = 8_388_607;

pub(crate) struct Update<'a> {
    pub(super) pdf: &'a Pdf,
    changed: BTreeMap<ObjectId, Object>,
    next_number: u32,
}

impl<'a> Update<'a> {
    pub(crate) fn of(pdf: &'a Pdf) -> Result<Self> {
        let document = &pdf.objects.document;
        let highest = document.max_id.max(document.reference_table.max_id());
        if highest > MOST_OBJECTS {
            return Err(failed(format!("it has an object numbered {highest}")));
        }
        let size = pdf.objects.integer(&document.trailer, b"Size").and_then(|size| u32::try_from(size).ok());
        let next_number = size.filter(|&size| size <= MOST_OBJECTS).unwrap_or(0).max(highest + 1);
        Ok(Update { pdf, changed: BTreeMap::new(), next_number })
    }

    pub(crate) fn pdf(&self) -> &'a Pdf {
        self.pdf
    }

    pub(crate) fn add(&mut self, object: impl Into<Object>) -> ObjectId {
        let id = (self.next_number, 0);
        self.next_number += 1;
        self.replace(id, object);
        id
    }

    pub(crate) fn replace(&mut self, id: ObjectId, object: impl Into<Object>) {
        self.changed.insert(id, object.into());
    }

    pub(crate) fn changes(&self, id: ObjectId) -> bool {
        self.changed.contains_key(&id)
    }

    /// The object as the update leaves it.
    pub(crate) fn get(&self, id: ObjectId) -> Option<&Object> {
        self.changed.get(&id).or_else(|| self.pdf.objects.get(id))
    }

    /// Sets one entry of a dictionary, or with `None` removes it. A dictionary that is already so stays untouched.
    pub(crate) fn set(&mut self, id: ObjectId, key: &str, value: Option<Object>) {
        let Some(Object::Dictionary(current)) = self.get(id) else { return };
        if self.pdf.objects.entry(current, key.as_bytes()) == value.as_ref()
            && current.has(key.as_bytes()) == value.is_some()
        {
            return;
        }
        let mut edited = current.clone();
        match value {
            Some(value) => edited.set(key, value),
            None => drop(edited.remove(key.as_bytes())),
        }
        self.replace(id, edited);
    }

    pub(crate) fn catalog_id(&self) -> Result<ObjectId> {
        self.pdf.objects.trailer().get(b"Root").and_then(Object::as_reference).map_err(|_| failed("it has no catalog"))
    }

    /// The original bytes, then the changes and a cross-reference section of the original's kind.
    pub(crate) fn append(mut self) -> Result<Vec<u8>> {
        let objects = &self.pdf.objects;
        objects.check()?;
        let (document, origin) = (&objects.document, header_offset(&objects.bytes).unwrap_or(0));
        let encryption = document.encryption_state.as_ref();
        let mut writer = Writer::after(&objects.bytes, origin, encryption);
        let mut trailer = lasting_entries(document);
        if let Some(scheme) = encryption.and_then(lopdf::EncryptionState::encrypt_object_id) {
            trailer.set("Encrypt", scheme);
        }
        if objects.was_repaired() {
            self.list_every_object(&mut writer);
        } else {
            trailer.set("Prev", document.xref_start as i64);
        }
        for (id, object) in self.changed {
            writer.object(id, object)?;
        }
        finish_like(document, writer, trailer, self.next_number)
    }

    /// No section may lead back to a damaged one, so ours stands alone. Packed objects are written out again.
    fn list_every_object(&mut self, writer: &mut Writer) {
        let objects = &self.pdf.objects;
        for (&number, entry) in objects.document.reference_table.entries.range(1..) {
            match (entry, objects.get((number, 0))) {
                (&XrefEntry::Normal { offset: offset @ 1.., generation }, _) => {
                    writer.list((number, generation), offset as usize)
                }
                (XrefEntry::Compressed { .. }, Some(object)) => {
                    self.changed.entry((number, 0)).or_insert_with(|| object.clone());
                }
                _ => {}
            }
        }
    }
}

/// The entries of the trailer that are about the document, not about one cross-reference section.
pub(super) fn lasting_entries(document: &Document) -> Dictionary {
    let entry = |key: &'static str| Some((key, document.trailer.get(key.as_bytes()).ok()?.clone()));
    ["Root", "Info", "ID"].into_iter().filter_map(entry).collect()
}

fn finish_like(original: &Document, writer: Writer, trailer: Dictionary, next_number: u32) -> Result<Vec<u8>> {
    match original.reference_table.cross_reference_type {
        XrefType::CrossReferenceTable => writer.finish_with_table(trailer, next_number),
        XrefType::CrossReferenceStream => writer.finish_with_stream(trailer, next_number),
    }
}

/// Appends the trailer's own `/Encrypt` dictionary as an object, which is the only way in which lopdf reads one.
pub(super) fn with_scheme_as_object(bytes: &[u8], document: &Document, scheme: &Dictionary) -> Result<Vec<u8>> {
    let id = (document.reference_table.size.max(document.max_id.saturating_add(1)).min(MOST_OBJECTS), 0);
    let mut writer = Writer::after(bytes, header_offset(bytes).unwrap_or(0), None);
    writer.plain_object(id, &scheme.clone().into())?;
    let mut trailer = lasting_entries(document);
    trailer.set("Encrypt", id);
    trailer.set("Prev", document.xref_start as i64);
    finish_like(document, writer, trailer, id.0 + 1)
}
