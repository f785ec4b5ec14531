//! The data tree: the user's XML, as XFA sees it. It also holds the other packets that scripts read.

mod description;
mod overlay;
mod read;
pub(crate) mod rich_text;
mod write;

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use read::is_xml_name;

const XFA_DATA: &str = "http://www.xfa.org/schema/xfa-data/1.0/";
const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
const DESCRIPTION: &str = "http://ns.adobe.com/data-description/";

/// Up to this many children, a scan is quicker than an index.
const SCAN: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DataId(NonZeroU32);

impl DataId {
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Group,
    Value,
    /// A value that is written as an attribute.
    Attribute,
    /// An attribute that scripts and bindings do not see, such as a namespace declaration.
    Hidden,
    /// A comment or a processing instruction.
    Remark,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) enum Datum {
    #[default]
    Null,
    Text(Arc<str>),
    /// A number and its decimal places, spelt only when it is read or saved.
    Fixed(f64, u8),
    Rich(Arc<RichText>),
}

/// Rich text or mixed content: scripts see the text, and the markup is saved.
#[derive(Debug, PartialEq)]
pub(crate) struct RichText {
    pub(crate) text: Arc<str>,
    pub(crate) markup: String,
}

impl Datum {
    pub(crate) fn text(&self) -> Option<Arc<str>> {
        match self {
            Datum::Null => None,
            Datum::Text(text) => Some(text.clone()),
            Datum::Fixed(number, places) => Some(format!("{:.*}", usize::from(*places), number + 0.0).into()),
            Datum::Rich(rich) => Some(rich.text.clone()),
        }
    }
}

/// A prefix and its URI, by number. Zero is no namespace.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Space(u32);

#[derive(Debug, Clone)]
pub(crate) struct DataNode {
    name: Arc<str>,
    space: Space,
    parent: Option<DataId>,
    children: Children,
    pub(crate) datum: Datum,
    pub(crate) role: Role,
    /// Null is spelt `xsi:nil`.
    nil: bool,
    /// It came from the caller, not from the form's file.
    pub(crate) given: bool,
    /// The merge or a script made it.
    pub(crate) created: bool,
}

/// Most nodes are values, for which this is one empty pointer.
#[derive(Debug, Clone, Default)]
#[expect(clippy::box_collection, reason = "a third of the size of an empty vector")]
struct Children(Option<Box<Vec<DataId>>>);

impl Children {
    fn to_mut(&mut self) -> &mut Vec<DataId> {
        self.0.get_or_insert_default()
    }
}

impl std::ops::Deref for Children {
    type Target = [DataId];

    fn deref(&self) -> &[DataId] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }
}

impl DataNode {
    pub(crate) fn name(&self) -> &Arc<str> {
        &self.name
    }

    pub(crate) fn parent(&self) -> Option<DataId> {
        self.parent
    }

    pub(crate) fn text_bytes(&self) -> usize {
        let value = match &self.datum {
            Datum::Text(text) => text.len(),
            Datum::Rich(rich) => rich.markup.len(),
            Datum::Null | Datum::Fixed(..) => 0,
        };
        self.name.len() + value
    }

    fn is_visible(&self) -> bool {
        !matches!(self.role, Role::Hidden | Role::Remark)
    }
}

/// The children of one node that share a name.
#[derive(Debug, Clone)]
pub(crate) enum Namesakes<Id> {
    None,
    One([Id; 1]),
    Many(Arc<Vec<Id>>),
}

impl<Id: Copy> Namesakes<Id> {
    pub(crate) fn push(&mut self, id: Id) {
        match self {
            Namesakes::None => *self = Namesakes::One([id]),
            Namesakes::One([first]) => *self = Namesakes::Many(Arc::new(vec![*first, id])),
            Namesakes::Many(all) => Arc::make_mut(all).push(id),
        }
    }
}

impl<Id> std::ops::Deref for Namesakes<Id> {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        match self {
            Namesakes::None => &[],
            Namesakes::One(only) => only,
            Namesakes::Many(all) => all,
        }
    }
}

impl<Id: Copy> FromIterator<Id> for Namesakes<Id> {
    fn from_iter<Ids: IntoIterator<Item = Id>>(ids: Ids) -> Self {
        let mut all = Namesakes::None;
        ids.into_iter().for_each(|id| all.push(id));
        all
    }
}

#[derive(Debug, Clone)]
pub(crate) struct DataTree {
    nodes: Vec<DataNode>,
    spaces: Vec<(Arc<str>, Arc<str>)>,
    /// Where each of `spaces` stands, for those beyond a quick scan.
    later_spaces: FxHashMap<(Arc<str>, Arc<str>), usize>,
    /// The children of large groups by name, built on first use.
    indexes: FxHashMap<DataId, FxHashMap<Arc<str>, Namesakes<DataId>>>,
    /// The names of the lists of rows that the caller's data replaced.
    replaced: FxHashSet<Arc<str>>,
    revision: u64,
}

impl Index<DataId> for DataTree {
    type Output = DataNode;

    fn index(&self, id: DataId) -> &DataNode {
        &self.nodes[id.index()]
    }
}

impl IndexMut<DataId> for DataTree {
    fn index_mut(&mut self, id: DataId) -> &mut DataNode {
        &mut self.nodes[id.index()]
    }
}

impl Default for DataTree {
    /// `xfa:datasets` with an empty `xfa:data`.
    fn default() -> Self {
        let spaces = vec![("".into(), "".into()), ("xfa".into(), XFA_DATA.into())];
        let mut tree = DataTree {
            nodes: Vec::new(),
            spaces,
            later_spaces: Default::default(),
            indexes: Default::default(),
            replaced: Default::default(),
            revision: 0,
        };
        for name in ["datasets", "data"] {
            let id = tree.create(name.into(), Role::Group);
            tree[id].space = Space(1);
        }
        tree.append(DataTree::DATASETS, DataTree::DATA);
        tree
    }
}

impl DataTree {
    pub(crate) const DATASETS: DataId = DataId(NonZeroU32::MIN);
    pub(crate) const DATA: DataId = DataId(NonZeroU32::MIN.saturating_add(1));

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The bytes in all names and values, with shared ones counted for each node.
    pub(crate) fn text_bytes(&self) -> usize {
        let in_nodes = self.nodes.iter().map(DataNode::text_bytes);
        in_nodes.chain(self.spaces.iter().map(|(prefix, uri)| prefix.len() + uri.len())).sum()
    }

    /// How many nodes were read, from the form's file or the caller, and not made by the merge.
    pub(crate) fn given_len(&self) -> usize {
        self.nodes.iter().filter(|node| node.given || !node.created).count()
    }

    /// Makes a node that is in no group yet.
    pub(crate) fn create(&mut self, name: Arc<str>, role: Role) -> DataId {
        let id = DataId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32));
        let (space, children, datum) = (Space::default(), Children::default(), Datum::Null);
        let node =
            DataNode { name, space, parent: None, children, datum, role, nil: false, given: false, created: true };
        self.nodes.push(node);
        id
    }

    /// The children that scripts and bindings see, attributes first.
    pub(crate) fn children(&self, id: DataId) -> impl DoubleEndedIterator<Item = DataId> + Clone {
        self[id].children.iter().copied().filter(|&child| self[child].is_visible())
    }

    /// Rises whenever a node joins or leaves a group.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn named(&mut self, parent: DataId, name: &str) -> Namesakes<DataId> {
        if self[parent].children.len() <= SCAN {
            return self.scan(parent, name).collect();
        }
        if !self.indexes.contains_key(&parent) {
            let mut index = FxHashMap::default();
            for child in self.children(parent) {
                index.entry(self[child].name.clone()).or_insert(Namesakes::None).push(child);
            }
            self.indexes.insert(parent, index);
        }
        self.indexes.get(&parent).and_then(|index| index.get(name)).cloned().unwrap_or(Namesakes::None)
    }

    /// As [`named`](Self::named), with no index.
    pub(crate) fn scan(&self, parent: DataId, name: &str) -> impl Iterator<Item = DataId> {
        self.children(parent).filter(move |&child| &*self[child].name == name)
    }

    pub(crate) fn ancestors(&self, id: DataId) -> impl Iterator<Item = DataId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// This node and the visible ones below it, in document order.
    pub(crate) fn descendants(&self, id: DataId) -> Vec<DataId> {
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            found.push(next);
            pending.extend(self.children(next).rev());
        }
        found
    }

    /// Adds `child`, which must be in no group, as the last child.
    pub(crate) fn append(&mut self, parent: DataId, child: DataId) {
        self.insert(parent, self[parent].children.len(), child);
    }

    /// Moves `child` to just before `sibling`.
    pub(crate) fn move_before(&mut self, child: DataId, sibling: DataId) {
        let Some(parent) = self[sibling].parent.filter(|_| child != sibling) else { return };
        self.detach(child);
        let at = self[parent].children.iter().rposition(|&other| other == sibling).unwrap_or(0);
        self.insert(parent, at, child);
    }

    fn insert(&mut self, parent: DataId, at: usize, child: DataId) {
        self.revision += 1;
        self[child].parent = Some(parent);
        self[parent].children.to_mut().insert(at, child);
        if self[parent].role == Role::Value && matches!(self[child].role, Role::Group | Role::Value) {
            self[parent].role = Role::Group;
        }
        if self[parent].children.len() > SCAN && self[child].is_visible() {
            let name = self[child].name.clone();
            let is_last = self[parent].children[at + 1..].iter().all(|&later| self[later].name != name);
            match self.indexes.get_mut(&parent) {
                Some(index) if is_last => index.entry(name).or_insert(Namesakes::None).push(child),
                _ => drop(self.indexes.remove(&parent)),
            }
        }
    }

    pub(crate) fn detach(&mut self, id: DataId) {
        self.detach_all(&[id]);
    }

    /// Takes nodes out of their groups, visiting each group once.
    pub(crate) fn detach_all(&mut self, ids: &[DataId]) {
        self.revision += 1;
        let parents: FxHashSet<_> = ids.iter().filter_map(|&id| self[id].parent.take()).collect();
        for parent in parents {
            let mut children = std::mem::take(&mut self[parent].children);
            children.to_mut().retain(|&child| self[child].parent.is_some());
            self[parent].children = children;
            self.indexes.remove(&parent);
        }
    }

    pub(crate) fn rename(&mut self, id: DataId, name: Arc<str>) {
        self[id].name = name;
        if let Some(parent) = self[id].parent {
            self.indexes.remove(&parent);
        }
    }

    pub(crate) fn namespace(&self, id: DataId) -> &str {
        &self.spaces[self[id].space.0 as usize].1
    }

    pub(crate) fn set_namespace(&mut self, id: DataId, prefix: &str, uri: &str) {
        self[id].space = self.space(prefix, uri);
    }

    fn space(&mut self, prefix: &str, uri: &str) -> Space {
        let known = self.spaces.iter().take(SCAN).position(|known| (&*known.0, &*known.1) == (prefix, uri));
        Space(known.unwrap_or_else(|| {
            *self.later_spaces.entry((prefix.into(), uri.into())).or_insert_with_key(|space| {
                self.spaces.push(space.clone());
                self.spaces.len() - 1
            })
        }) as u32)
    }

    /// An attribute that bindings do not see, such as `dd:nullType` or `xfa:contentType`.
    pub(crate) fn hidden_attribute(&self, id: DataId, name: &str) -> Option<Arc<str>> {
        let mut attributes =
            self[id].children.iter().map(|&child| &self[child]).take_while(|child| child.is_attribute());
        attributes.find(|child| child.role == Role::Hidden && &*child.name == name)?.datum.text()
    }

    /// The record: the first group under `xfa:data`, or the one called `name` where there are several.
    pub(crate) fn record(&self, name: &str) -> Option<DataId> {
        let roots = self.children(DataTree::DATA).filter(|&root| self[root].role != Role::Attribute);
        let named = roots.clone().find(|&root| &*self[root].name == name);
        named.or_else(|| roots.clone().find(|&root| self[root].role == Role::Group)).or_else(|| roots.clone().next())
    }
}

impl DataNode {
    fn is_attribute(&self) -> bool {
        matches!(self.role, Role::Attribute | Role::Hidden)
    }
}
