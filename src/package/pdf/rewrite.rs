//! Writing a PDF afresh, with only the objects that its catalog still leads to.

use lopdf::{Dictionary, Object, ObjectId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Update;
use super::update::lasting_entries;
use super::writer::{Writer, failed};
use crate::error::Result;
use crate::limits::with_stack;

impl Update<'_> {
    /// A whole new file, encrypted as the original is. Whatever refers to a `dropped` object loses the reference.
    pub(crate) fn rewrite(self, dropped: &FxHashSet<ObjectId>) -> Result<Vec<u8>> {
        let document = &self.pdf.objects.document;
        let encryption = document.encryption_state.as_ref();
        let mut writer = Writer::new(&document.version, encryption);
        let mut copier = Copier { update: &self, dropped, numbers: FxHashMap::default(), found: Vec::new() };
        let mut trailer = lasting_entries(document);
        copier.renumber_entries(&mut trailer);
        let mut written = 0;
        while let Some(&old) = copier.found.get(written as usize) {
            let mut object = self.get(old).cloned().unwrap_or(Object::Null);
            copier.renumber(&mut object);
            written += 1;
            writer.object((written, 0), object)?;
        }
        if let Some(encryption) = encryption {
            written += 1;
            writer.plain_object((written, 0), &encryption.encode().map_err(failed)?.into())?;
            trailer.set("Encrypt", (written, 0));
        }
        self.pdf.objects.check()?;
        writer.finish_with_table(trailer, written + 1)
    }
}

struct Copier<'a> {
    update: &'a Update<'a>,
    dropped: &'a FxHashSet<ObjectId>,
    numbers: FxHashMap<ObjectId, u32>,
    /// The old ids, in the order of their new numbers.
    found: Vec<ObjectId>,
}

impl Copier<'_> {
    fn renumber(&mut self, object: &mut Object) {
        match object {
            Object::Reference(id) if self.dropped.contains(id) => *object = Object::Null,
            Object::Reference(id) => {
                let number = self.numbers.entry(*id).or_insert_with(|| {
                    self.found.push(*id);
                    self.found.len() as u32
                });
                *id = (*number, 0);
            }
            Object::Array(items) => {
                items.retain(|item| !self.tags_a_dropped_object(item));
                with_stack(|| items.iter_mut().for_each(|item| self.renumber(item)));
            }
            Object::Dictionary(entries) => self.renumber_entries(entries),
            Object::Stream(stream) => {
                stream.dict.set("Length", stream.content.len() as i64);
                self.renumber_entries(&mut stream.dict);
            }
            _ => {}
        }
    }

    fn renumber_entries(&mut self, entries: &mut Dictionary) {
        entries.as_hashmap_mut().retain(|_, value| !self.tags_a_dropped_object(value));
        with_stack(|| entries.iter_mut().for_each(|(_, value)| self.renumber(value)));
    }

    /// Whether this is the accessibility tree's pointer to an annotation that is gone.
    fn tags_a_dropped_object(&self, object: &Object) -> bool {
        let object = object.as_reference().ok().and_then(|id| self.update.get(id)).unwrap_or(object);
        let Object::Dictionary(tag) = object else { return false };
        matches!(tag.as_hashmap().get(&b"Obj"[..]), Some(Object::Reference(id)) if self.dropped.contains(id))
    }
}
