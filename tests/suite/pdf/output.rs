//! Reads a written PDF with lopdf alone, as a viewer that knows no XFA would.

use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object};

pub struct Output(pub Document);

impl Output {
    pub fn of(bytes: &[u8]) -> Output {
        Output::with_password(bytes, None)
    }

    /// Fails unless the cross-reference can be read as it is written.
    pub fn with_password(bytes: &[u8], password: Option<&str>) -> Output {
        let options = lopdf::LoadOptions { password: password.map(Into::into), ..Default::default() };
        let document = Document::load_mem_with_options(bytes, options).unwrap();
        assert_eq!(document.xref_recovery, None);
        Output(document)
    }

    pub fn entry<'a>(&'a self, of: &'a Dictionary, key: &str) -> Option<&'a Object> {
        of.get_deref(key.as_bytes(), &self.0).ok()
    }

    fn dictionary<'a>(&'a self, of: &'a Dictionary, key: &str) -> &'a Dictionary {
        self.entry(of, key).unwrap().as_dict().unwrap()
    }

    pub fn field(&self, name: &str) -> &Dictionary {
        let is_named =
            |field: &&Dictionary| self.entry(field, "T").is_some_and(|own| text(own) == format!("{name}[0]"));
        self.0.objects.values().flat_map(Object::as_dict).find(is_named).unwrap()
    }

    /// An entry of a field as text, with an array's items joined by commas.
    pub fn text(&self, name: &str, key: &str) -> String {
        self.entry(self.field(name), key).map(text).unwrap_or_default()
    }

    /// The state of each button of a group.
    pub fn states(&self, name: &str) -> Vec<String> {
        let kids = self.entry(self.field(name), "Kids").unwrap().as_array().unwrap();
        let kids = kids.iter().map(|kid| self.0.get_dictionary(kid.as_reference().unwrap()).unwrap());
        kids.map(|kid| text(kid.get(b"AS").unwrap())).collect()
    }

    fn appearance(&self, name: &str) -> &lopdf::Stream {
        self.entry(self.dictionary(self.field(name), "AP"), "N").unwrap().as_stream().unwrap()
    }

    /// The operands of each use of `operator` in the field's appearance.
    pub fn drawn(&self, name: &str, operator: &str) -> Vec<String> {
        let content = Content::decode(&self.appearance(name).get_plain_content().unwrap()).unwrap();
        let uses = content.operations.into_iter().filter(|step| step.operator == operator);
        uses.map(|step| text(&step.operands.into())).collect()
    }

    /// The map from codes to letters of the first font in the field's appearance that has one.
    pub fn unicode_map(&self, name: &str) -> Option<String> {
        let fonts = self.dictionary(self.dictionary(&self.appearance(name).dict, "Resources"), "Font");
        let mut fonts = fonts.iter().map(|(_, font)| self.0.get_dictionary(font.as_reference().unwrap()).unwrap());
        fonts.find_map(|font| self.entry(font, "ToUnicode")).map(text)
    }

    /// The XFA: one stream's text, or each part's name and text.
    pub fn xfa(&self) -> Vec<String> {
        match self.entry(self.dictionary(self.0.catalog().unwrap(), "AcroForm"), "XFA").unwrap() {
            Object::Array(parts) => parts.iter().map(|part| text(self.0.dereference(part).unwrap().1)).collect(),
            whole => vec![text(whole)],
        }
    }

    /// The text of every stream.
    pub fn streams(&self) -> String {
        self.0.objects.values().filter(|object| object.as_stream().is_ok()).map(text).collect()
    }
}

fn text(object: &Object) -> String {
    match object {
        Object::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(","),
        Object::Name(name) => String::from_utf8_lossy(name).into_owned(),
        Object::String(bytes, _) if bytes.is_ascii() => String::from_utf8_lossy(bytes).into_owned(),
        Object::String(..) => lopdf::decode_text_string(object).unwrap(),
        Object::Stream(stream) => String::from_utf8_lossy(&stream.get_plain_content().unwrap()).into_owned(),
        other => other.as_float().unwrap().to_string(),
    }
}
