//! Writes the data tree as XML.

use rustc_hash::FxHashSet;

use super::{DataId, DataTree, Datum, Role, XFA_DATA, XSI, is_xml_name};
use crate::{limits, xml};

impl DataTree {
    /// One node as an XML element that declares its own namespaces. `pretty` indents groups.
    pub(crate) fn to_xml(&self, id: DataId, pretty: bool) -> String {
        let mut writer = Writer { tree: self, out: String::new(), in_scope: vec![("", "")], pretty };
        writer.element(id, self.description_of(id), 0);
        writer.out
    }

    /// One node as the text of an XML file.
    pub(crate) fn to_document(&self, id: DataId) -> String {
        let mut document = self.to_xml(id, true);
        document.insert_str(0, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        document + "\n"
    }
}

pub(super) fn push_attribute(out: &mut String, prefix: &str, name: &str, value: &str) {
    out.push(' ');
    push_name(out, prefix, name);
    out.push_str("=\"");
    xml::push_attribute(out, value);
    out.push('"');
}

fn push_name(out: &mut String, prefix: &str, name: &str) {
    if !prefix.is_empty() {
        out.push_str(prefix);
        out.push(':');
    }
    out.push_str(name);
}

/// A field or a script can give a node a name that XML forbids.
fn legal(name: &str) -> std::borrow::Cow<'_, str> {
    if is_xml_name(name) {
        return name.into();
    }
    let mended: String = name.chars().map(|c| if is_xml_name(&format!("_{c}")) { c } else { '_' }).collect();
    if is_xml_name(&mended) { mended.into() } else { format!("_{mended}").into() }
}

struct Writer<'t> {
    tree: &'t DataTree,
    out: String,
    in_scope: Vec<(&'t str, &'t str)>,
    pretty: bool,
}

impl<'t> Writer<'t> {
    fn element(&mut self, id: DataId, described: Option<DataId>, depth: usize) {
        let (tree, outer) = (self.tree, self.in_scope.len());
        let node = &tree[id];
        let ((prefix, uri), name) = (self.space(id), legal(&node.name));
        self.out.push('<');
        push_name(&mut self.out, prefix, &name);
        self.declare(prefix, uri);
        let children = self.kept_children(id, described);
        self.attributes(&children);
        let mut content = children.iter().filter(|(child, _)| !tree[*child].is_attribute()).peekable();
        if content.peek().is_none() && node.datum == Datum::Null {
            self.mark_empty(id, described);
            self.out.push_str("/>");
        } else {
            self.out.push('>');
            let is_group = content.peek().is_some();
            match &node.datum {
                Datum::Rich(rich) => self.out.push_str(&rich.markup),
                datum => xml::push_text(&mut self.out, &datum.text().unwrap_or_default()),
            }
            for &(child, described) in content {
                self.indent(depth + 1);
                match &tree[child] {
                    remark if remark.role == Role::Remark => {
                        self.out.push_str(&remark.datum.text().unwrap_or_default())
                    }
                    _ => limits::with_stack(|| self.element(child, described, depth + 1)),
                }
            }
            if is_group {
                self.indent(depth);
            }
            self.out.push_str("</");
            push_name(&mut self.out, prefix, &name);
            self.out.push('>');
        }
        self.in_scope.truncate(outer);
    }

    /// The children to write, each with its description.
    fn kept_children(&self, id: DataId, described: Option<DataId>) -> Vec<(DataId, Option<DataId>)> {
        let tree = self.tree;
        let Some(parent) = described else {
            let describe = |child| (child == DataTree::DATA).then(|| tree.description_of(child)).flatten();
            return tree[id].children.iter().map(|&child| (child, describe(child))).collect();
        };
        let schema = tree.described_children(parent);
        // A blank node stays before a namesake that is written, or the rows after it would shift.
        let mut written = FxHashSet::default();
        let mut kept = Vec::new();
        for &child in tree[id].children.iter().rev() {
            let name = &*tree[child].name;
            let own = schema.iter().copied().find(|&other| &*tree[other].name == name);
            let is_needed = id == DataTree::DATA || !tree[child].is_visible() || written.contains(name);
            if is_needed || !tree.is_excluded(child, own, described) {
                written.insert(name);
                kept.push((child, own));
            }
        }
        kept.reverse();
        kept
    }

    fn attributes(&mut self, children: &[(DataId, Option<DataId>)]) {
        let tree = self.tree;
        let mut written = FxHashSet::default();
        for &(child, _) in children.iter().filter(|(child, _)| tree[*child].is_attribute()) {
            let (node, (prefix, uri)) = (&tree[child], self.space(child));
            if !prefix.is_empty() {
                self.declare(prefix, uri);
            }
            if !node.name.is_empty() && written.insert((uri, &node.name)) {
                push_attribute(&mut self.out, prefix, &legal(&node.name), &node.datum.text().unwrap_or_default());
            }
        }
    }

    /// Says what an empty element is, where a reader could not tell.
    fn mark_empty(&mut self, id: DataId, described: Option<DataId>) {
        let node = &self.tree[id];
        if node.nil || described.and_then(|described| self.tree.null_type(described)).as_deref() == Some("xsi") {
            self.declare("xsi", XSI);
            push_attribute(&mut self.out, "xsi", "nil", "true");
        } else if node.role == Role::Group
            && described.is_none()
            && self.tree.hidden_attribute(id, "dataNode").is_none()
        {
            self.declare("xfa", XFA_DATA);
            push_attribute(&mut self.out, "xfa", "dataNode", "dataGroup");
        }
    }

    fn space(&self, id: DataId) -> (&'t str, &'t str) {
        let (prefix, uri) = &self.tree.spaces[self.tree[id].space.0 as usize];
        (prefix, uri)
    }

    fn declare(&mut self, prefix: &'t str, uri: &'t str) {
        let bound = self.in_scope.iter().rev().find(|(known, _)| *known == prefix);
        if prefix != "xml" && bound.is_none_or(|(_, known)| *known != uri) {
            self.in_scope.push((prefix, uri));
            let (before, after) = if prefix.is_empty() { ("", "xmlns") } else { ("xmlns", prefix) };
            push_attribute(&mut self.out, before, after, uri);
        }
    }

    fn indent(&mut self, depth: usize) {
        if self.pretty {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", depth.min(64)));
        }
    }
}
