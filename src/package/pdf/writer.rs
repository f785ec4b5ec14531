//! Writing objects, and the cross-reference section that ends a file or an update.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use lopdf::{Dictionary, EncryptionState, Object, ObjectId, Stream, StringFormat, dictionary};
use sha1::{Digest, Sha1};

use crate::error::{Error, Result};

/// Below this, setting up the compressor costs more than it saves.
const SMALLEST_COMPRESSED: usize = 1024;
const FREE_LIST_HEAD: (usize, u16) = (0, u16::MAX);

/// A stream of `content`, compressed if that is worth the time.
pub(crate) fn stream(mut header: Dictionary, content: Vec<u8>) -> Stream {
    if content.len() >= SMALLEST_COMPRESSED {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        if let Ok(compressed) = encoder.write_all(&content).and_then(|()| encoder.finish()) {
            header.set("Filter", "FlateDecode");
            return Stream::new(header, compressed);
        }
    }
    Stream::new(header, content)
}

pub(super) struct Writer<'a> {
    out: Vec<u8>,
    /// Where the PDF's header is. Offsets count from there.
    origin: usize,
    /// Where this writer's own bytes start.
    start: usize,
    encryption: Option<&'a EncryptionState>,
    /// The offset and generation of each object, by number.
    entries: BTreeMap<u32, (usize, u16)>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(version: &str, encryption: Option<&'a EncryptionState>) -> Self {
        let header = [b"%PDF-", version.as_bytes(), b"\n%\xE2\xE3\xCF\xD3\n"].concat();
        Writer::after(&header, 0, encryption)
    }

    pub(super) fn after(original: &[u8], origin: usize, encryption: Option<&'a EncryptionState>) -> Self {
        let mut out = Vec::with_capacity(original.len() + (64 << 10));
        out.extend_from_slice(original);
        if !original.ends_with(b"\n") {
            out.push(b'\n');
        }
        Writer { start: out.len(), out, origin, encryption, entries: BTreeMap::from([(0, FREE_LIST_HEAD)]) }
    }

    /// Lists an object that the file already holds.
    pub(super) fn list(&mut self, (number, generation): ObjectId, offset: usize) {
        self.entries.insert(number, (offset, generation));
    }

    pub(super) fn object(&mut self, id: ObjectId, mut object: Object) -> Result<()> {
        if let Some(encryption) = self.encryption {
            lopdf::encryption::encrypt_object(encryption, id, &mut object).map_err(failed)?;
        }
        self.plain_object(id, &object)
    }

    pub(super) fn plain_object(&mut self, id: ObjectId, object: &Object) -> Result<()> {
        self.list(id, self.offset());
        self.push(&format!("{} {} obj\n", id.0, id.1));
        lopdf::Writer::write_object(&mut self.out, object).map_err(failed)?;
        self.push("\nendobj\n");
        Ok(())
    }

    /// Ends the file with a cross-reference table. `size` is one more than the highest object number.
    pub(super) fn finish_with_table(mut self, mut trailer: Dictionary, size: u32) -> Result<Vec<u8>> {
        self.complete(&mut trailer, size);
        let (start, mut table) = (self.offset(), String::from("xref\n"));
        for (first, count) in self.runs() {
            table += &format!("{first} {count}\n");
            for (&number, (offset, generation)) in self.entries.range(first..first + count) {
                table += &format!("{offset:010} {generation:05} {} \n", if number == 0 { 'f' } else { 'n' });
            }
        }
        self.push(&(table + "trailer\n"));
        lopdf::Writer::write_object(&mut self.out, &trailer.into()).map_err(failed)?;
        self.push(&format!("\nstartxref\n{start}\n%%EOF\n"));
        Ok(self.out)
    }

    /// Ends the file with a cross-reference stream, which takes the unused object number `number`.
    pub(super) fn finish_with_stream(mut self, mut trailer: Dictionary, number: u32) -> Result<Vec<u8>> {
        self.complete(&mut trailer, number + 1);
        let start = self.offset();
        self.list((number, 0), start);
        let mut rows = Vec::with_capacity(7 * self.entries.len());
        for (&number, &(offset, generation)) in &self.entries {
            rows.push(u8::from(number != 0));
            rows.extend(u32::try_from(offset).map_err(failed)?.to_be_bytes());
            rows.extend(generation.to_be_bytes());
        }
        let index: Vec<Object> =
            self.runs().into_iter().flat_map(|(first, count)| [first.into(), count.into()]).collect();
        trailer.extend(&dictionary! { "Type" => "XRef", "W" => vec![1.into(), 4.into(), 2.into()], "Index" => index });
        self.plain_object((number, 0), &stream(trailer, rows).into())?;
        self.push(&format!("startxref\n{start}\n%%EOF\n"));
        Ok(self.out)
    }

    /// The first half of `/ID` names the document, and an encryption key depends on it. The second names this version.
    fn complete(&self, trailer: &mut Dictionary, size: u32) {
        trailer.set("Size", size);
        let version = Object::String(Sha1::digest(&self.out[self.start..])[..16].to_vec(), StringFormat::Hexadecimal);
        match trailer.get(b"ID").and_then(Object::as_array).ok().and_then(|id| id.first().cloned()) {
            Some(document) => trailer.set("ID", vec![document, version]),
            None if !trailer.has(b"Encrypt") => trailer.set("ID", vec![version.clone(), version]),
            None => {}
        }
    }

    /// The first number and the length of each run of consecutive objects.
    fn runs(&self) -> Vec<(u32, u32)> {
        let numbers: Vec<u32> = self.entries.keys().copied().collect();
        numbers.chunk_by(|before, number| before + 1 == *number).map(|run| (run[0], run.len() as u32)).collect()
    }

    fn offset(&self) -> usize {
        self.out.len() - self.origin
    }

    fn push(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }
}

pub(super) fn failed(cause: impl std::fmt::Display) -> Error {
    Error::malformed(format!("the PDF cannot be written: {cause}"))
}
