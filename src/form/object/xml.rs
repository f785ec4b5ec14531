//! `loadXML` and `saveXML`.

use std::sync::Arc;

use crate::data::{DataId, DataTree, Datum, RichText, Role, rich_text};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{FormId, Mark, Model, Node, Source};
use crate::template::Class;
use crate::{limits, xml};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

impl Model {
    pub(super) fn load_xml(
        &mut self,
        node: Node,
        text: &str,
        ignores_root: bool,
        overwrites: bool,
    ) -> ScriptResult<()> {
        self.host().spend(text.len() / 64)?;
        let document = xml::parse(text.trim(), self.host().limits()).map_err(|error| {
            let error = ScriptError::from(error);
            ScriptError::new(error.kind(), format!("`loadXML` cannot read its text: {}", error.message()))
        })?;
        let root = document.root_element();
        match node {
            Node::Data(id) => self.load_data(id, root, ignores_root, overwrites),
            Node::Form(id) if self[id].class == Class::ExData => {
                self.load_rich_text(id, if root.has_tag_name("exData") { root } else { document.root() })
            }
            _ => self.lacks(&format!("`loadXML` on {}", self.describe(node))),
        }
    }

    fn load_data(
        &mut self,
        id: DataId,
        root: roxmltree::Node<'_, '_>,
        ignores_root: bool,
        overwrites: bool,
    ) -> ScriptResult<()> {
        self.check_depth(self.data.ancestors(id).count())?;
        let mut loaded = self.data.read_element(root);
        let mut target = id;
        // The text may be a whole `xfa:datasets` or `xfa:data`, as `saveXML` gives it.
        let is_wrapper =
            |data: &DataTree, id: DataId, name| &**data[id].name() == name && data.namespace(id).contains("xfa-data");
        if matches!(id, DataTree::DATA | DataTree::DATASETS) && is_wrapper(&self.data, loaded, "datasets") {
            loaded = self.data.scan(loaded, "data").next().unwrap_or(loaded);
        }
        let is_all_data = is_wrapper(&self.data, loaded, "data") && matches!(id, DataTree::DATA | DataTree::DATASETS);
        if is_all_data {
            target = DataTree::DATA;
        }
        let takes_content = ignores_root || is_all_data;
        if takes_content && self.data[loaded].role == Role::Value && self.data[target].role != Role::Group {
            self.set_datum(target, self.data[loaded].datum.clone());
            return Ok(());
        }
        let old: Vec<_> = self.data.children(target).filter(|&child| overwrites && child != DataTree::DATA).collect();
        let was_bound = old.iter().flat_map(|&child| self.data.descendants(child)).any(|below| self.is_bound(below));
        self.data.detach_all(&old);
        let new = if takes_content { self.data.children(loaded).collect() } else { vec![loaded] };
        self.data.detach_all(&new);
        new.into_iter().for_each(|child| self.data.append(target, child));
        self.journal.changed(Source::Structure);
        if was_bound {
            self.remerge()?;
        }
        Ok(())
    }

    fn load_rich_text(&mut self, content: FormId, holder: roxmltree::Node<'_, '_>) -> ScriptResult<()> {
        let text: Arc<str> = rich_text::plain_text(holder).into();
        self.set_content(content, &crate::Value::Text(text.clone()))?;
        if let Some(data) = self.field_behind(content).and_then(|field| self[field].data) {
            self.data[data].datum = Datum::Rich(Arc::new(RichText { text, markup: rich_text::inner_xml(holder) }));
        }
        Ok(())
    }

    pub(super) fn save_xml(&mut self, node: Node, pretty: bool) -> ScriptResult<String> {
        let mut out = DECLARATION.to_owned();
        match node {
            Node::Data(id) => {
                let below = self.data.descendants(id);
                self.host().check_string(below.iter().map(|&below| self.data[below].text_bytes()).sum())?;
                below.into_iter().for_each(|below| self.journal.read(Source::Data(below)));
                self.journal.read(Source::Structure);
                out.push_str(&self.data.to_xml(id, pretty));
            }
            Node::Form(id) => self.write_node(&mut out, id)?,
            _ => return self.lacks(&format!("`saveXML` on {}", self.describe(node))),
        }
        self.host().spend(out.len() / 64)?;
        self.host().check_string(out.len())?;
        Ok(out)
    }

    fn write_node(&mut self, out: &mut String, id: FormId) -> ScriptResult<()> {
        self.host().check_string(out.len())?;
        self.check_size()?;
        let (tag, view) = (self[id].class.tag(), self.view(id));
        out.extend(["<", tag]);
        let written = view.element.into_iter().flat_map(|element| element.attributes()).map(|(name, _)| name);
        let mut names: Vec<_> = written.chain(self[id].attributes().iter().map(|(name, _)| &**name)).collect();
        names.sort_unstable();
        names.dedup();
        let attributes = names.into_iter().filter_map(|name| Some((name, view.written(name)?)));
        for (name, text) in [("name", view.name())].into_iter().filter(|(_, name)| !name.is_empty()).chain(attributes) {
            out.extend([" ", name, "=\""]);
            xml::push_attribute(out, text);
            out.push('"');
        }
        out.push('>');
        match self.markup(id) {
            Some(markup) => out.push_str(markup),
            None if self[id].class.holds_text() => {
                xml::push_text(out, &self.content_value(id).unwrap_or_default().to_text())
            }
            None => {}
        }
        for child in self.children_of(Node::Form(id)).iter() {
            if let Node::Form(child) = *child {
                limits::with_stack(|| self.write_node(out, child))?;
            }
        }
        out.extend(["</", tag, ">"]);
        Ok(())
    }

    /// The XHTML of a content element, unless plain text has replaced it.
    fn markup(&self, content: FormId) -> Option<&str> {
        let field = self.field_behind(content);
        if let Some(Datum::Rich(rich)) = field.and_then(|field| self[field].data).map(|data| &self.data[data].datum) {
            return Some(&rich.markup);
        }
        let element = self.element(content).filter(|element| !element.markup().is_empty())?;
        let is_kept =
            field.map_or(!self[content].is(Mark::Rewritten), |field| self.value(field).to_text() == element.text());
        is_kept.then(|| element.markup())
    }
}
