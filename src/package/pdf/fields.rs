//! The AcroForm fields that stand for a static form's XFA fields in viewers that know no XFA.

use std::sync::OnceLock;

use lopdf::{Dictionary, Object, ObjectId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Objects, Pdf};

/// Bounds the memory that names take, and with it the depth of the tree.
const LONGEST_NAME: usize = 4096;
const MOST_ANCESTORS: usize = 256;
const RADIO: i64 = 1 << 15;
pub(crate) const PUSH_BUTTON: i64 = 1 << 16;
const COMBO: i64 = 1 << 17;

#[derive(Default)]
pub(super) struct Fields {
    list: Vec<Field>,
    by_name: FxHashMap<String, usize>,
    by_plain_name: OnceLock<FxHashMap<String, usize>>,
}

/// An AcroForm field that has widgets.
#[derive(Debug)]
pub(crate) struct Field {
    /// The full name, which is the XFA field's SOM path, such as `form1[0].#subform[0].Name[0]`.
    pub(crate) name: String,
    pub(crate) id: ObjectId,
    pub(crate) kind: FieldKind,
    /// The text, the chosen items, or the name of the state that is on. Empty for no value.
    pub(crate) values: Vec<String>,
    pub(crate) widgets: Vec<Widget>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FieldKind {
    Text,
    CheckBox,
    Radio,
    PushButton,
    ComboBox,
    ListBox,
    Signature,
}

/// One place where a field shows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Widget {
    pub(crate) id: ObjectId,
    /// The page's index, from 0.
    pub(crate) page: Option<usize>,
}

impl Pdf {
    pub(crate) fn fields(&self) -> &[Field] {
        &self.fields.get_or_init(|| self.read_fields()).list
    }

    /// The field with this SOM path.
    ///
    /// A nameless subform's number shifts when a sibling comes or goes, so a path that fits none is tried without them.
    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        let fields = self.fields.get_or_init(|| self.read_fields());
        let plain_names = || fields.list.iter().map(|field| without_nameless(&field.name)).zip(0..).collect();
        let by_plain_name = || fields.by_plain_name.get_or_init(plain_names).get(&without_nameless(name));
        fields.list.get(*fields.by_name.get(name).or_else(by_plain_name)?)
    }

    fn read_fields(&self) -> Fields {
        let objects = &self.objects;
        let mut fields = Fields::default();
        let Some(form) = self.acro_form() else { return fields };
        let page_of = self.pages_of_annotations();
        let mut seen = FxHashSet::default();
        let mut waiting: Vec<_> = references(objects.array(form, b"Fields")).rev().map(|id| (id, None)).collect();
        let mut named: Vec<(ObjectId, String)> = Vec::new();
        while let Some((id, mut owner)) = waiting.pop() {
            let Some(node) = objects.dictionary_at(id).filter(|_| seen.insert(id)) else { continue };
            if let Some(part) = objects.entry(node, b"T").and_then(|part| objects.text(part)) {
                let parent: Option<&(ObjectId, String)> = owner.and_then(|owner| named.get(owner));
                let name = parent.map_or_else(|| part.clone(), |(_, parent)| format!("{parent}.{part}"));
                if name.len() > LONGEST_NAME {
                    continue;
                }
                owner = Some(named.len());
                named.push((id, name));
            }
            let kids = objects.array(node, b"Kids");
            waiting.extend(references(kids).rev().map(|kid| (kid, owner)));
            if let Some((field, name)) = owner.and_then(|owner| named.get(owner)).filter(|_| kids.is_empty()) {
                fields.add(objects, *field, name, Widget { id, page: page_of.get(&id).copied() });
            }
        }
        fields
    }

    fn pages_of_annotations(&self) -> FxHashMap<ObjectId, usize> {
        let mut seen = FxHashSet::default();
        let pages = self.pages().iter().enumerate();
        let lists = pages
            .filter_map(|(index, &id)| Some((index, self.objects.array(self.objects.dictionary_at(id)?, b"Annots"))));
        let lists = lists.filter(|(_, annotations)| seen.insert(annotations.as_ptr()));
        lists.flat_map(|(index, annotations)| references(annotations).map(move |id| (id, index))).collect()
    }
}

impl Fields {
    fn add(&mut self, objects: &Objects, id: ObjectId, name: &str, widget: Widget) {
        if let Some(field) = self.list.last_mut().filter(|last| last.id == id) {
            field.widgets.push(widget);
        } else if let Some(node) = objects.dictionary_at(id)
            && let Some(kind) = kind_of(objects, node)
        {
            self.by_name.entry(name.to_owned()).or_insert(self.list.len());
            let values = values_of(objects, node, kind);
            self.list.push(Field { name: name.to_owned(), id, kind, values, widgets: vec![widget] });
        }
    }
}

impl Objects {
    /// An entry of a field, widget or page, or of the nearest ancestor that has it.
    pub(crate) fn inherited<'a>(&'a self, node: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
        let ancestors = std::iter::successors(Some(node), |node| self.dictionary(node, b"Parent"));
        ancestors.take(MOST_ANCESTORS).find_map(|node| self.entry(node, key))
    }
}

fn without_nameless(path: &str) -> String {
    path.split_inclusive('.').filter(|step| !step.starts_with("#subform[")).collect()
}

fn references(items: &[Object]) -> impl DoubleEndedIterator<Item = ObjectId> {
    items.iter().filter_map(|item| item.as_reference().ok())
}

fn kind_of(objects: &Objects, node: &Dictionary) -> Option<FieldKind> {
    let flags = objects.inherited(node, b"Ff").and_then(|flags| flags.as_i64().ok()).unwrap_or(0);
    Some(match objects.inherited(node, b"FT")?.as_name().ok()? {
        b"Tx" => FieldKind::Text,
        b"Btn" if flags & PUSH_BUTTON != 0 => FieldKind::PushButton,
        b"Btn" if flags & RADIO != 0 => FieldKind::Radio,
        b"Btn" => FieldKind::CheckBox,
        b"Ch" if flags & COMBO != 0 => FieldKind::ComboBox,
        b"Ch" => FieldKind::ListBox,
        b"Sig" => FieldKind::Signature,
        _ => return None,
    })
}

fn values_of(objects: &Objects, node: &Dictionary, kind: FieldKind) -> Vec<String> {
    let items = match objects.inherited(node, b"V") {
        Some(Object::Array(items)) => items.as_slice(),
        other => other.map_or(&[][..], std::slice::from_ref),
    };
    let is_off = |value: &str| value == "Off" && matches!(kind, FieldKind::CheckBox | FieldKind::Radio);
    items.iter().filter_map(|item| objects.text(item)).filter(|value| !value.is_empty() && !is_off(value)).collect()
}
