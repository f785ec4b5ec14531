//! What a PDF holds beside its form: pages, attachments and document properties.

use lopdf::{Dictionary, Object, ObjectId, Stream};
use rustc_hash::FxHashSet;

use super::{Objects, Pdf};
use crate::error::Result;

/// A file embedded in the PDF.
pub(crate) struct Attachment<'a> {
    /// Its key in the PDF, by which scripts ask for it.
    pub(crate) name: String,
    pub(crate) file_name: String,
    pub(crate) description: Option<String>,
    pub(crate) mime_type: Option<String>,
    stream: &'a Stream,
    objects: &'a Objects,
}

impl Attachment<'_> {
    pub(crate) fn size(&self) -> usize {
        let parameters = self.objects.dictionary(&self.stream.dict, b"Params");
        let stated = parameters.and_then(|parameters| usize::try_from(self.objects.integer(parameters, b"Size")?).ok());
        stated.unwrap_or_else(|| self.bytes().map_or(0, |bytes| bytes.len()))
    }

    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        self.objects.inflate(self.stream)
    }
}

impl Pdf {
    /// The pages, in order.
    pub(crate) fn pages(&self) -> &[ObjectId] {
        self.pages.get_or_init(|| {
            let root = self.catalog().and_then(|catalog| catalog.get(b"Pages").ok());
            let leaves = self.leaves(root).into_iter().filter(|(_, node)| !node.has_type(b"Pages"));
            leaves.filter_map(|(id, _)| id).collect()
        })
    }

    pub(crate) fn attachments(&self) -> Vec<Attachment<'_>> {
        let names = self.catalog().and_then(|catalog| self.objects.dictionary(catalog, b"Names"));
        let leaves = self.leaves(names.and_then(|names| names.get(b"EmbeddedFiles").ok()));
        let pairs = leaves.into_iter().flat_map(|(_, leaf)| self.objects.array(leaf, b"Names").as_chunks().0);
        pairs.filter_map(|[name, file]| self.attachment(name, file)).collect()
    }

    fn attachment<'a>(&'a self, name: &Object, file: &'a Object) -> Option<Attachment<'a>> {
        let objects = &self.objects;
        let text = |of: &Dictionary, key: &[u8]| objects.text(of.get(key).ok()?);
        let file = objects.resolve(file)?.as_dict().ok()?;
        let streams = objects.dictionary(file, b"EF")?;
        let stream = objects.entry(streams, b"F").or_else(|| objects.entry(streams, b"UF"))?.as_stream().ok()?;
        let name = objects.text(name)?;
        Some(Attachment {
            file_name: text(file, b"UF").or_else(|| text(file, b"F")).unwrap_or_else(|| name.clone()),
            description: text(file, b"Desc"),
            mime_type: text(&stream.dict, b"Subtype"),
            name,
            stream,
            objects,
        })
    }

    /// The entries of the Info dictionary, such as `Title`.
    pub(crate) fn info(&self) -> Vec<(String, String)> {
        let entries = self.objects.dictionary(self.objects.trailer(), b"Info").into_iter().flat_map(Dictionary::iter);
        entries.filter_map(|(key, value)| Some((super::decode_string(key), self.objects.text(value)?))).collect()
    }

    /// The nodes with no `/Kids` under `root`, in order. A node that a ring leads back to is passed over.
    fn leaves<'a>(&'a self, root: Option<&'a Object>) -> Vec<(Option<ObjectId>, &'a Dictionary)> {
        let (mut waiting, mut seen, mut leaves) = (Vec::from_iter(root), FxHashSet::default(), Vec::new());
        while let Some(next) = waiting.pop() {
            let Some(Object::Dictionary(node)) = self.objects.resolve(next) else { continue };
            let kids = self.objects.array(node, b"Kids");
            if kids.is_empty() {
                leaves.push((next.as_reference().ok(), node));
            } else if seen.insert(kids.as_ptr()) {
                waiting.extend(kids.iter().rev());
            }
        }
        leaves
    }
}
