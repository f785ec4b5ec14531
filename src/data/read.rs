//! Reads XML into the data tree, by XFA's rules for groups, values and null.

use std::sync::Arc;

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::rich_text::{self, qualified_name};
use super::{DESCRIPTION, DataId, DataTree, Datum, RichText, Role, XFA_DATA, XSI};
use crate::limits;

/// Whether `name` can be written as an element's name.
pub(crate) fn is_xml_name(name: &str) -> bool {
    let starts = |c: char| c.is_ascii_alphabetic() || c == '_' || c >= 'À' && c.is_alphabetic();
    name.starts_with(starts)
        && name.chars().all(|c| starts(c) || c.is_ascii_digit() || matches!(c, '-' | '.' | '·' | '\u{300}'..='\u{36f}'))
}

impl DataTree {
    /// Reads `xfa:datasets`, `xfa:data`, or a bare data root.
    pub(crate) fn read(root: Node<'_, '_>) -> DataTree {
        let mut tree = DataTree::default();
        tree.nodes.reserve(root.document().descendants().len() / 2);
        let mut reader = Reader { tree: &mut tree, names: FxHashSet::default() };
        if is_xfa(root, "datasets") {
            reader.datasets(root);
        } else if is_xfa(root, "data") {
            reader.content(root, DataTree::DATA);
        } else {
            let record = reader.element(root);
            tree.append(DataTree::DATA, record);
        }
        tree
    }

    /// Reads one element into this tree, in no group yet.
    pub(crate) fn read_element(&mut self, element: Node<'_, '_>) -> DataId {
        Reader { tree: self, names: FxHashSet::default() }.element(element)
    }
}

fn is_xfa(node: Node<'_, '_>, name: &str) -> bool {
    let tag = node.tag_name();
    let in_datasets = || name == "datasets" || node.parent().is_some_and(|parent| is_xfa(parent, "datasets"));
    tag.name() == name && tag.namespace().map_or_else(in_datasets, |uri| uri.contains("xfa-data"))
}

struct Reader<'t> {
    tree: &'t mut DataTree,
    names: FxHashSet<Arc<str>>,
}

impl Reader<'_> {
    fn datasets(&mut self, datasets: Node<'_, '_>) {
        let data = datasets.children().find(|child| is_xfa(*child, "data"));
        for child in datasets.children().filter(Node::is_element) {
            if Some(child) == data {
                self.tree.detach(DataTree::DATA);
                self.tree.append(DataTree::DATASETS, DataTree::DATA);
                self.content(child, DataTree::DATA);
            } else {
                let other = self.element(child);
                self.tree.append(DataTree::DATASETS, other);
            }
        }
    }

    fn node(&mut self, qualified: &str, uri: Option<&str>, role: Role) -> DataId {
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        let name = self.names.get(local).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(local);
            self.names.insert(name.clone());
            name
        });
        let id = self.tree.create(name, role);
        self.tree[id].created = false;
        if let Some(uri) = uri {
            self.tree.set_namespace(id, prefix, uri);
        }
        id
    }

    fn element(&mut self, element: Node<'_, '_>) -> DataId {
        let role = role_of(element);
        let id = self.node(qualified_name(element), element.tag_name().namespace(), role);
        self.declarations(element, id);
        self.attributes(element, id);
        let nil = element.attribute((XSI, "nil")).map(|nil| matches!(nil.trim(), "true" | "1"));
        self.tree[id].nil = nil == Some(true);
        if role == Role::Group {
            limits::with_stack(|| self.content(element, id));
        } else if nil != Some(true) {
            self.tree[id].datum = match datum_of(element) {
                Datum::Null if nil.is_some() => Datum::Text("".into()),
                datum => datum,
            };
        }
        id
    }

    /// Keeps the prefixes that an element declares, since a value such as `xsi:type` may name one.
    fn declarations(&mut self, element: Node<'_, '_>, id: DataId) {
        for namespace in element.namespaces() {
            let Some(prefix) = namespace.name() else { continue };
            let inherited = element.parent().and_then(|parent| parent.lookup_namespace_uri(Some(prefix)));
            if inherited != Some(namespace.uri()) {
                let declaration = self.node(&format!("{prefix}:"), Some(namespace.uri()), Role::Hidden);
                self.tree.append(id, declaration);
            }
        }
    }

    fn attributes(&mut self, element: Node<'_, '_>, id: DataId) {
        for attribute in element.attributes() {
            let role = match (attribute.namespace(), attribute.name()) {
                (Some(XSI), "nil") | (Some(XFA_DATA), "dataNode") => continue,
                (Some(XSI | XFA_DATA | DESCRIPTION), _) => Role::Hidden,
                _ => Role::Attribute,
            };
            let written = element.document().input_text().get(attribute.range_qname());
            let qualified = written.filter(|name| name.ends_with(attribute.name())).unwrap_or(attribute.name());
            let child = self.node(qualified, attribute.namespace(), role);
            self.tree[child].datum = text_datum(attribute.value());
            self.tree.append(id, child);
        }
    }

    fn content(&mut self, group: Node<'_, '_>, id: DataId) {
        for child in group.children().filter(|child| !child.is_text()) {
            let node = if child.is_element() {
                self.element(child)
            } else {
                let remark = self.node("", None, Role::Remark);
                self.tree[remark].datum = text_datum(&child.document().input_text()[child.range()]);
                remark
            };
            self.tree.append(id, node);
        }
    }
}

fn role_of(element: Node<'_, '_>) -> Role {
    let has_text =
        || element.children().any(|child| child.is_text() && !child.text().unwrap_or_default().trim().is_empty());
    let declared = element.attribute((XFA_DATA, "dataNode")).or_else(|| element.attribute((DESCRIPTION, "dataNode")));
    match (declared, element.first_element_child()) {
        (Some("dataGroup"), _) if !has_text() => Role::Group,
        (Some("dataValue"), _) | (_, None) => Role::Value,
        (_, Some(first)) if rich_text::is_body(first) || element.has_attribute((XFA_DATA, "contentType")) => {
            Role::Value
        }
        _ if has_text() => Role::Value,
        _ => Role::Group,
    }
}

fn datum_of(element: Node<'_, '_>) -> Datum {
    match element.first_child() {
        None => Datum::Null,
        Some(only) if only.is_text() && only.next_sibling().is_none() => {
            let text = only.text().unwrap_or_default();
            if element.attribute((XFA_DATA, "contentType")) == Some("text/html") {
                escaped_html(text)
            } else {
                text_datum(text)
            }
        }
        Some(_) => rich(&rich_text::plain_text(element), rich_text::inner_xml(element)),
    }
}

/// Rich text that arrives as CDATA or escaped.
fn escaped_html(text: &str) -> Datum {
    let wrapped = format!("<holder><body>{text}</body></holder>");
    let Ok(document) = crate::xml::parse(&wrapped, &limits::Limits::default()) else { return text_datum(text) };
    let mut markup = String::new();
    if text.contains('<') && !text.contains("]]>") {
        markup = format!("<![CDATA[{text}]]>");
    } else {
        crate::xml::push_text(&mut markup, text);
    }
    rich(&rich_text::plain_text(document.root_element()), markup)
}

fn rich(text: &str, markup: String) -> Datum {
    Datum::Rich(Arc::new(RichText { text: text.into(), markup }))
}

fn text_datum(text: &str) -> Datum {
    if text.is_empty() { Datum::Null } else { Datum::Text(text.into()) }
}
