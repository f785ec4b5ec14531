//! The objects of a PDF file, decrypted, with object streams unpacked only when they are asked for.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use lopdf::xref::{XrefEntry, XrefRecovery};
use lopdf::{DecompressError, Dictionary, Document, Object, ObjectId, ObjectStream, Stream, dictionary};
use memchr::memmem;
use rustc_hash::FxHashMap;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::exceeded;
use crate::options::LoadOptions;

/// A parsed object is many times the size of its text, so packed objects get this fraction of `packet_bytes`.
const PACKED_SHARE: usize = 8;
const LONGEST_REFERENCE_CHAIN: usize = 32;
/// Stands in for an object stream's filter while lopdf loads, so that it leaves the stream packed.
const HIDDEN_FILTER: &str = "KeepPacked";

type Unpacked = BTreeMap<ObjectId, Object>;

pub(crate) struct Objects {
    pub(super) bytes: Vec<u8>,
    /// The trailer, the cross-reference and the objects that stand alone.
    pub(super) document: Document,
    containers: FxHashMap<u32, OnceLock<Unpacked>>,
    unpacked_bytes: AtomicUsize,
    packet_bytes: usize,
    refusal: OnceLock<Error>,
}

/// Where the PDF starts. Viewers put up with some bytes before it, but XML that merely mentions a PDF is none.
pub(crate) fn header_offset(bytes: &[u8]) -> Option<usize> {
    let at = memmem::find(&bytes[..bytes.len().min(1024)], b"%PDF-")?;
    (!bytes[..at].contains(&b'<') || bytes.trim_ascii_end().ends_with(b"%%EOF")).then_some(at)
}

impl Objects {
    pub(super) fn load(mut bytes: Vec<u8>, options: &LoadOptions) -> Result<Objects> {
        if ends_inside_an_object(&bytes) {
            return Err(Error::malformed(format!("the PDF is cut off after {} bytes", bytes.len())));
        }
        let mut document = parse(&bytes, options, false)?;
        if let Ok(Object::Dictionary(scheme)) = document.trailer.get(b"Encrypt") {
            bytes = super::update::with_scheme_as_object(&bytes, &document, scheme)?;
            document = parse(&bytes, options, false)?;
        }
        let mut document = decrypted(document, &bytes, options)?;
        if lost_objects(&document).next().is_some()
            && let Ok(rebuilt) = parse(&bytes, options, true)
            && !rebuilt.trailer.has(b"Encrypt")
            && lost_objects(&document).any(|id| rebuilt.objects.contains_key(&id))
        {
            document = rebuilt;
        }
        let containers = document.objects.iter_mut().filter_map(|(id, object)| {
            let header = &mut object.as_stream_mut().ok()?.dict;
            let filter = header.remove(HIDDEN_FILTER.as_bytes())?;
            header.set("Filter", filter);
            Some((id.0, OnceLock::new()))
        });
        let mut objects = Objects {
            containers: containers.collect(),
            bytes,
            document,
            unpacked_bytes: AtomicUsize::new(0),
            packet_bytes: options.limits.packet_bytes,
            refusal: OnceLock::new(),
        };
        if objects.was_repaired() {
            objects.unpack_all();
        }
        Ok(objects)
    }

    pub(super) fn was_repaired(&self) -> bool {
        self.document.xref_recovery.is_some()
    }

    /// Fails if an object that was asked for lay beyond a limit, and so seemed absent.
    pub(crate) fn check(&self) -> Result<()> {
        self.refusal.get().cloned().map_or(Ok(()), Err)
    }

    pub(crate) fn trailer(&self) -> &Dictionary {
        &self.document.trailer
    }

    pub(crate) fn get(&self, id: ObjectId) -> Option<&Object> {
        self.document.objects.get(&id).or_else(|| match *self.document.reference_table.get(id.0)? {
            XrefEntry::Compressed { container, .. } => {
                self.containers.get(&container)?.get_or_init(|| self.unpack(container)).get(&id)
            }
            _ => None,
        })
    }

    /// What `object` stands for. `None` for null, a missing object and a ring of references.
    pub(crate) fn resolve<'a>(&'a self, mut object: &'a Object) -> Option<&'a Object> {
        for _ in 0..LONGEST_REFERENCE_CHAIN {
            match object {
                Object::Reference(id) => object = self.get(*id)?,
                Object::Null => break,
                _ => return Some(object),
            }
        }
        None
    }

    pub(crate) fn entry<'a>(&'a self, of: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
        self.resolve(of.as_hashmap().get(key)?)
    }

    pub(crate) fn dictionary<'a>(&'a self, of: &'a Dictionary, key: &[u8]) -> Option<&'a Dictionary> {
        self.entry(of, key)?.as_dict().ok()
    }

    pub(crate) fn dictionary_at(&self, id: ObjectId) -> Option<&Dictionary> {
        self.resolve(self.get(id)?)?.as_dict().ok()
    }

    /// Empty where there is no such array.
    pub(crate) fn array<'a>(&'a self, of: &'a Dictionary, key: &[u8]) -> &'a [Object] {
        self.entry(of, key).and_then(|array| array.as_array().ok()).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn name<'a>(&'a self, of: &'a Dictionary, key: &[u8]) -> Option<&'a [u8]> {
        self.entry(of, key)?.as_name().ok()
    }

    pub(crate) fn integer(&self, of: &Dictionary, key: &[u8]) -> Option<i64> {
        self.entry(of, key)?.as_i64().ok()
    }

    pub(crate) fn numbers(&self, of: &Dictionary, key: &[u8]) -> Vec<f32> {
        self.array(of, key).iter().filter_map(|item| self.resolve(item)?.as_float().ok()).collect()
    }

    /// A string, a name or a stream, as text.
    pub(crate) fn text(&self, object: &Object) -> Option<String> {
        match self.resolve(object)? {
            Object::String(bytes, _) => Some(super::decode_string(bytes)),
            Object::Name(bytes) => {
                Some(String::from_utf8(bytes.clone()).unwrap_or_else(|_| super::decode_string(bytes)))
            }
            Object::Stream(stream) => Some(super::decode_string(&self.inflate_counted(stream).ok()?)),
            _ => None,
        }
    }

    pub(crate) fn inflate(&self, stream: &Stream) -> Result<Vec<u8>> {
        self.inflate_within(stream, self.packet_bytes)
    }

    /// Inflates a stream that shares `packet_bytes` with others, which have taken `used` of it.
    pub(super) fn inflate_after(&self, stream: &Stream, used: usize) -> Result<Vec<u8>> {
        self.inflate_within(stream, self.packet_bytes.saturating_sub(used))
    }

    fn inflate_within(&self, stream: &Stream, room: usize) -> Result<Vec<u8>> {
        let is_crypt = |filters: Vec<&[u8]>| filters.first().is_some_and(|first| *first == b"Crypt");
        let inflated = if stream.filters().is_ok_and(is_crypt) {
            without_first_filter(stream).get_plain_content_with_limit(room)
        } else {
            stream.get_plain_content_with_limit(room)
        };
        inflated.map_err(|cause| explain(&cause, self.packet_bytes))
    }

    /// Inflates a stream of which a file may have any number, under one bound for them all.
    pub(crate) fn inflate_counted(&self, stream: &Stream) -> Result<Vec<u8>> {
        self.check()?;
        let room = (self.packet_bytes / PACKED_SHARE).saturating_sub(self.unpacked_bytes.load(Ordering::Relaxed));
        let inflated = self.inflate_within(stream, room);
        match &inflated {
            Ok(content) => drop(self.unpacked_bytes.fetch_add(content.len(), Ordering::Relaxed)),
            Err(error) if error.kind() == ErrorKind::Limit => drop(self.refusal.set(error.clone())),
            Err(_) => {}
        }
        inflated
    }

    fn unpack(&self, container: u32) -> Unpacked {
        let unpacked = || {
            let packed = self.document.objects.get(&(container, 0))?.as_stream().ok()?;
            let first = usize::try_from(self.integer(&packed.dict, b"First")?).ok()?;
            let content = self.inflate_counted(packed).ok()?;
            if repeats_an_offset(content.get(..first)?) {
                return None;
            }
            let header = dictionary! { "First" => first as i64, "N" => self.integer(&packed.dict, b"N")? };
            Some(ObjectStream::new(&Stream::new(header, content)).ok()?.objects)
        };
        unpacked().unwrap_or_default()
    }

    /// Makes every packed object stand alone. With no cross-reference to say, the last copy in the file is current.
    fn unpack_all(&mut self) {
        let table = &self.document.reference_table;
        let is_rebuilt = self.document.xref_recovery == Some(XrefRecovery::Reconstructed);
        let offset = |number| match table.get(number) {
            Some(XrefEntry::Normal { offset, .. }) => *offset,
            _ => 0,
        };
        let mut containers: Vec<u32> = self.containers.keys().copied().collect();
        containers.sort_by_key(|&container| offset(container));
        let is_current = |number, holder| match table.get(number) {
            _ if is_rebuilt => offset(number) < offset(holder),
            Some(XrefEntry::Compressed { container, .. }) => *container == holder,
            _ => false,
        };
        let mut current = Unpacked::new();
        for holder in containers {
            current.extend(self.unpack(holder).into_iter().filter(|(id, _)| is_current(id.0, holder)));
        }
        for (id, object) in current {
            self.document.reference_table.insert(id.0, XrefEntry::Compressed { container: 0, index: 0 });
            self.document.max_id = self.document.max_id.max(id.0);
            self.document.objects.insert(id, object);
        }
    }
}

fn parse(bytes: &[u8], options: &LoadOptions, rebuild: bool) -> Result<Document> {
    let settings = lopdf::LoadOptions {
        password: options.password.clone(),
        filter: Some(keep_packed),
        max_decompressed_size: Some(options.limits.packet_bytes / PACKED_SHARE),
        force_reconstruct: rebuild,
        ..lopdf::LoadOptions::default()
    };
    crate::limits::with_stack(|| Document::load_mem_with_options(bytes, settings))
        .map_err(|cause| explain(&cause, options.limits.packet_bytes))
}

/// lopdf takes `/Encrypt` out of the trailer once it has decrypted the document.
fn decrypted(mut document: Document, bytes: &[u8], options: &LoadOptions) -> Result<Document> {
    if document.trailer.has(b"Encrypt") && document.get_encrypted().is_err() {
        document = parse(bytes, options, true)?;
    }
    if !document.trailer.has(b"Encrypt") {
        return Ok(document);
    }
    match document.get_encrypted().and_then(|scheme| scheme.get(b"Filter")?.as_name()) {
        Ok(b"Standard") => Err(Error::new(ErrorKind::Password, "the PDF is encrypted, and needs a password")),
        Ok(other) => Err(unknown_encryption(other)),
        Err(_) => Err(Error::malformed("the PDF is damaged: it is encrypted, but does not say how")),
    }
}

/// Most packed objects are a form's accessibility tags, which we never read; parsing them would be most of a load.
fn keep_packed(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    if let Object::Stream(stream) = object
        && (stream.dict.has_type(b"ObjStm") || stream.dict.has(b"First"))
    {
        let filter = stream.dict.remove(b"Filter").unwrap_or(Object::Null);
        stream.dict.remove(b"Type");
        stream.dict.set(HIDDEN_FILTER, filter);
        stream.dict.set("Filter", HIDDEN_FILTER);
    }
    // For an object that stands alone, lopdf keeps the one that it lent us and drops this.
    Some((id, Object::Null))
}

/// Objects that the cross-reference lists, but that are not where it says.
fn lost_objects(document: &Document) -> impl Iterator<Item = ObjectId> {
    let scheme = document.encryption_state.as_ref().and_then(lopdf::EncryptionState::encrypt_object_id);
    let listed = document.reference_table.entries.iter().filter_map(|(&number, entry)| match *entry {
        XrefEntry::Normal { offset: 1.., generation } => Some((number, generation)),
        _ => None,
    });
    listed.filter(move |id| !document.objects.contains_key(id) && Some(*id) != scheme)
}

fn ends_inside_an_object(bytes: &[u8]) -> bool {
    let last_end = [&b"endobj"[..], b"%%EOF"].iter().filter_map(|end| memmem::rfind(bytes, end)).max();
    last_end.is_none_or(|end| memmem::find(&bytes[end..], b" obj").is_some())
}

/// Whether an object stream's index names one place many times, to have it parsed over and over.
fn repeats_an_offset(index: &[u8]) -> bool {
    let numbers = index.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let mut offsets: Vec<usize> =
        numbers.skip(1).step_by(2).filter_map(|word| str::from_utf8(word).ok()?.parse().ok()).collect();
    offsets.sort_unstable();
    offsets.windows(4).any(|run| run[0] == run[3])
}

fn without_first_filter(stream: &Stream) -> Stream {
    let mut plain = stream.clone();
    for key in [&b"Filter"[..], b"DecodeParms"] {
        match plain.dict.get_mut(key) {
            Ok(Object::Array(items)) if !items.is_empty() => drop(items.remove(0)),
            _ => drop(plain.dict.remove(key)),
        }
    }
    plain
}

fn unknown_encryption(handler: &[u8]) -> Error {
    let cause = format!("the PDF is encrypted by `{}`; only passwords are supported", handler.escape_ascii());
    Error::new(ErrorKind::Unsupported, cause)
}

fn explain(cause: &lopdf::Error, packet_bytes: usize) -> Error {
    match cause {
        lopdf::Error::InvalidPassword => Error::new(ErrorKind::Password, "the password is wrong"),
        lopdf::Error::UnsupportedSecurityHandler(handler) => unknown_encryption(handler),
        lopdf::Error::Decompress(DecompressError::MemoryLimitExceeded { .. }) => {
            exceeded("packet-bytes", packet_bytes, "a stream of the PDF inflates too far")
        }
        _ => Error::malformed(format!("the PDF is damaged or cut off: {cause}")),
    }
}
