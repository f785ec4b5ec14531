//! A small static form, built in each of the ways in which a PDF can hold one.

use std::collections::BTreeMap;
use std::sync::Arc;

use lopdf::encryption::crypt_filters::{Aes128CryptFilter, Aes256CryptFilter, CryptFilter};
use lopdf::xref::XrefType;
use lopdf::{
    Dictionary, Document, EncryptionState, EncryptionVersion, Object, ObjectId, Permissions, Stream, dictionary,
};

const PREAMBLE: &str = "<xdp:xdp xmlns:xdp=\"http://ns.adobe.com/xdp/\">";
const TEMPLATE: &str = include_str!("static-form.xml");
const MULTILINE: i64 = 1 << 12;
const RADIO: i64 = 1 << 15;
const COMBO: i64 = 1 << 17;
const MULTI_SELECT: i64 = 1 << 21;
const COMB: i64 = 1 << 24;

#[derive(Debug, Clone, Copy)]
pub enum Cipher {
    Rc4,
    Aes128,
    Aes256,
}

pub struct Fixture {
    document: Document,
    catalog: ObjectId,
    form: ObjectId,
    fields: BTreeMap<&'static str, ObjectId>,
}

fn text(text: &str) -> Object {
    Object::string_literal(text)
}

fn numbers<const N: usize>(numbers: [i64; N]) -> Object {
    numbers.map(Object::from).to_vec().into()
}

impl Fixture {
    /// The blank form, with no `datasets` packet.
    pub fn new() -> Fixture {
        let mut document = Document::with_version("1.7");
        document.reference_table.cross_reference_type = XrefType::CrossReferenceTable;
        let [catalog, form, pages, page, root] = [(); 5].map(|()| document.new_object_id());
        let mut fixture = Fixture { document, catalog, form, fields: BTreeMap::new() };
        let (fields, widgets) = fixture.add_fields(root);
        let document = &mut fixture.document;
        let font = document.add_object(dictionary! {
            "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica", "Encoding" => "WinAnsiEncoding",
        });
        let content = document.add_object(Stream::new(Dictionary::new(), b"2 0 0 2 0 0 cm 5 5 9 9 re f".to_vec()));
        let resources = dictionary! { "Font" => dictionary! { "Helv" => font } };
        for (id, entries) in [
            (catalog, dictionary! { "Type" => "Catalog", "Pages" => pages, "AcroForm" => form }),
            (form, dictionary! { "Fields" => vec![root.into()], "DA" => text("/Helv 10 Tf 0 g"), "DR" => resources }),
            (
                pages,
                dictionary! { "Type" => "Pages", "Kids" => vec![page.into()], "Count" => 1, "MediaBox" => numbers([0, -100, 300, 600]) },
            ),
            (page, dictionary! { "Type" => "Page", "Parent" => pages, "Contents" => content, "Annots" => widgets }),
            (root, dictionary! { "T" => text("form[0]"), "Kids" => fields }),
        ] {
            document.set_object(id, entries);
        }
        let info = document.add_object(dictionary! { "Title" => text("Membership") });
        document.trailer =
            dictionary! { "Root" => catalog, "Info" => info, "ID" => vec![text("first"), text("second")] };
        fixture.with_packets(&[("template", TEMPLATE)])
    }

    fn add_fields(&mut self, root: ObjectId) -> (Vec<Object>, Vec<Object>) {
        let options =
            |pairs: &[[&str; 2]]| pairs.iter().map(|pair| pair.map(text).to_vec().into()).collect::<Vec<Object>>();
        let fields = [
            ("Name", dictionary! { "FT" => "Tx" }),
            ("Address", dictionary! { "FT" => "Tx", "Ff" => MULTILINE }),
            ("Code", dictionary! { "FT" => "Tx", "Ff" => COMB, "MaxLen" => 4 }),
            ("Fee", dictionary! { "FT" => "Tx", "Q" => 2 }),
            ("Total", dictionary! { "FT" => "Tx", "Q" => 2, "Ff" => 1 }),
            ("Note", dictionary! { "FT" => "Tx" }),
            ("Agree", dictionary! { "FT" => "Btn", "AS" => "Off", "AP" => self.states("Y") }),
            (
                "Country",
                dictionary! { "FT" => "Ch", "Ff" => COMBO, "Opt" => options(&[["PL", "Poland"], ["GR", "Greece"]]) },
            ),
            (
                "Topics",
                dictionary! { "FT" => "Ch", "Ff" => MULTI_SELECT, "Opt" => options(&[["a", "Art"], ["b", "Birds"], ["c", "Chess"]]) },
            ),
            ("Bars", dictionary! { "FT" => "Tx", "Ff" => 1 }),
            ("Signature", dictionary! { "FT" => "Sig" }),
        ];
        let mut widgets = Vec::new();
        for (name, mut entries) in fields {
            entries.extend(&dictionary! { "T" => text(&format!("{name}[0]")), "Parent" => root });
            let id = self.add_widget(entries, &mut widgets);
            self.fields.insert(name, id);
        }
        let group = self.document.new_object_id();
        let buttons = ["0", "1"].map(|state| {
            let entries = dictionary! { "Parent" => group, "AS" => "Off", "AP" => self.states(state) };
            self.add_widget(entries, &mut widgets).into()
        });
        let entries = dictionary! {
            "FT" => "Btn", "Ff" => RADIO, "T" => text("Plan[0]"), "Parent" => root, "Kids" => buttons.to_vec(),
            "Opt" => vec![text("basic"), text("full")],
        };
        self.document.set_object(group, entries);
        self.fields.insert("Plan", group);
        let row = self.document.new_object_id();
        let seat = self.add_widget(dictionary! { "FT" => "Tx", "T" => text("Seat[0]"), "Parent" => row }, &mut widgets);
        self.document
            .set_object(row, dictionary! { "T" => text("Guest[0]"), "Parent" => root, "Kids" => vec![seat.into()] });
        self.fields.insert("Guest", row);
        (self.fields.values().map(|&id| id.into()).collect(), widgets)
    }

    fn add_widget(&mut self, mut entries: Dictionary, widgets: &mut Vec<Object>) -> ObjectId {
        let top = 590 - 44 * widgets.len() as i64;
        entries.extend(&dictionary! { "Type" => "Annot", "Subtype" => "Widget", "F" => 4, "Rect" => numbers([40, top - 40, 240, top]) });
        let id = self.document.add_object(entries);
        widgets.push(id.into());
        id
    }

    fn states(&mut self, on: &str) -> Dictionary {
        let mark = Stream::new(dictionary! { "BBox" => numbers([0, 0, 200, 40]) }, b"10 10 20 20 re f".to_vec());
        dictionary! { "N" => Dictionary::from_iter([(on, self.document.add_object(mark).into())]) }
    }

    fn with_packets(mut self, packets: &[(&str, &str)]) -> Fixture {
        let parts = [&[("preamble", PREAMBLE)], packets, &[("postamble", "</xdp:xdp>")]].concat();
        let xfa: Vec<Object> =
            parts.into_iter().flat_map(|(name, packet)| [text(name), self.add_stream(packet)]).collect();
        self.with_entry(|fixture| fixture.form, "XFA", xfa)
    }

    fn add_stream(&mut self, content: &str) -> Object {
        self.document.add_object(Stream::new(Dictionary::new(), content.into())).into()
    }

    fn with_entry(mut self, holder: impl FnOnce(&Fixture) -> ObjectId, key: &str, value: impl Into<Object>) -> Fixture {
        self.document.get_dictionary_mut(holder(&self)).unwrap().set(key, value);
        self
    }

    pub fn with_data(self, record: &str) -> Fixture {
        let namespace = "http://www.xfa.org/schema/xfa-data/1.0/";
        let datasets = format!(
            "<xfa:datasets xmlns:xfa=\"{namespace}\"><xfa:data><form>{record}</form></xfa:data></xfa:datasets>"
        );
        self.with_packets(&[("template", TEMPLATE), ("datasets", &datasets)])
    }

    pub fn in_one_stream(mut self) -> Fixture {
        let xfa = self.add_stream(&format!("{PREAMBLE}{TEMPLATE}</xdp:xdp>"));
        self.with_entry(|fixture| fixture.form, "XFA", xfa)
    }

    /// As a tool that knows no XFA leaves it.
    pub fn with_widget_value(self, field: &str, value: impl Into<Object>) -> Fixture {
        self.with_entry(|fixture| fixture.fields[field], "V", value)
    }

    pub fn dynamic(self) -> Fixture {
        self.with_entry(|fixture| fixture.catalog, "NeedsRendering", true)
    }

    fn add_signature(&mut self, method: &str, terms: Dictionary) -> ObjectId {
        let reference = dictionary! { "TransformMethod" => method, "TransformParams" => terms };
        self.document.add_object(dictionary! { "Type" => "Sig", "Reference" => vec![reference.into()] })
    }

    /// `method` is `UR3` for usage rights, and `DocMDP` for a certification.
    pub fn with_permission(mut self, method: &str, terms: Dictionary) -> Fixture {
        let permissions = Dictionary::from_iter([(method, self.add_signature(method, terms).into())]);
        self.with_entry(|fixture| fixture.catalog, "Perms", permissions)
    }

    /// Signed by a person, which locks `Name`.
    pub fn signed(mut self) -> Fixture {
        let signature = self.add_signature(
            "FieldMDP",
            dictionary! { "Action" => "Include", "Fields" => vec![text("form[0].Name[0]")] },
        );
        self.with_widget_value("Signature", signature)
    }

    pub fn encrypted(mut self, cipher: Cipher, user_password: &str) -> Fixture {
        let (document, owner_password, permissions) = (&self.document, "owner", Permissions::all());
        let filters = |filter: Arc<dyn CryptFilter>| BTreeMap::from([(b"StdCF".to_vec(), filter)]);
        let (stream_filter, string_filter, encrypt_metadata) = (b"StdCF".to_vec(), b"StdCF".to_vec(), true);
        let version = match cipher {
            Cipher::Rc4 => {
                EncryptionVersion::V2 { document, owner_password, user_password, key_length: 128, permissions }
            }
            Cipher::Aes128 => EncryptionVersion::V4 {
                document,
                crypt_filters: filters(Arc::new(Aes128CryptFilter)),
                encrypt_metadata,
                stream_filter,
                string_filter,
                owner_password,
                user_password,
                permissions,
            },
            Cipher::Aes256 => EncryptionVersion::V5 {
                file_encryption_key: &[7; 32],
                crypt_filters: filters(Arc::new(Aes256CryptFilter)),
                encrypt_metadata,
                stream_filter,
                string_filter,
                owner_password,
                user_password,
                permissions,
            },
        };
        let state = EncryptionState::try_from(version).unwrap();
        self.document.encrypt(&state).unwrap();
        self
    }

    /// With `/Encrypt` written out in the trailer.
    pub fn with_direct_encryption(mut self) -> Fixture {
        let scheme = self.document.get_encrypted().unwrap().clone();
        self.document.trailer.set("Encrypt", scheme);
        self
    }

    /// With a cross-reference table.
    pub fn bytes(mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.document.save_to(&mut bytes).unwrap();
        bytes
    }

    /// With object streams and a cross-reference stream.
    pub fn packed_bytes(mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.document.save_modern(&mut bytes).unwrap();
        bytes
    }
}
