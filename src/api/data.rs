//! The values that a caller gives for one record.

use crate::data::DataTree;
use crate::error::Result;
use crate::form::Blueprint;
use crate::limits::Limits;
use crate::template::Class;
use crate::{merge, xml};

/// Values to fill a form with. The default is none, which leaves the form's saved data as it is.
#[derive(Debug, Clone, Default)]
pub struct Data {
    tree: Option<DataTree>,
}

impl Data {
    /// Reads a data root, `xfa:data` or `xfa:datasets`.
    pub fn from_xml(text: &str) -> Result<Data> {
        Ok(Data { tree: Some(DataTree::read(xml::parse(text, &Limits::default())?.root_element())) })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tree.is_none()
    }

    pub(crate) fn lay_over(&self, saved: &mut DataTree, blueprint: &Blueprint) {
        let root = blueprint.root();
        let Some((given, from)) = self.tree.as_ref().and_then(|tree| Some((tree, tree.record(root.name())?))) else {
            return;
        };
        let record = merge::record_in(saved, root.name());
        let is_list = |name: &str| {
            root.descendants()
                .any(|element| element.class() == Class::Subform && element.name() == name && element.occur().max > 1)
        };
        saved.overlay(record, given, from, &is_list);
    }
}
