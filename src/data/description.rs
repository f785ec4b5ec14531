//! Data descriptions: the schema that gives new nodes their namespace, their place and their null.

use std::sync::Arc;

use super::{DataId, DataTree, Datum, Role};

impl DataTree {
    /// The root element of each data description.
    pub(crate) fn descriptions(&self) -> impl Iterator<Item = DataId> {
        let is_element = |id: &DataId| self[*id].role != Role::Attribute;
        self.scan(DataTree::DATASETS, "dataDescription")
            .flat_map(move |holder| self.children(holder).filter(is_element))
    }

    /// The node of the data description that stands for `id`.
    pub(crate) fn description_of(&self, id: DataId) -> Option<DataId> {
        self.descriptions().next()?;
        let path: Vec<_> = self.ancestors(id).take_while(|&id| id != DataTree::DATA).collect();
        path.iter().rev().try_fold(DataTree::DATA, |described, &step| self.described_child(described, &self[step].name))
    }

    /// The description of a child called `name`, given its parent's. That of `xfa:data` is itself.
    pub(crate) fn described_child(&self, described: DataId, name: &str) -> Option<DataId> {
        self.described_children(described).into_iter().find(|&child| &*self[child].name == name)
    }

    /// In schema order, through the `dd:group` elements that only express sequences and choices.
    pub(crate) fn described_children(&self, described: DataId) -> Vec<DataId> {
        if described == DataTree::DATA {
            return self.descriptions().collect();
        }
        let (mut found, mut pending) = (Vec::new(), self.children(described).rev().collect::<Vec<_>>());
        while let Some(next) = pending.pop() {
            if self.namespace(next) == super::DESCRIPTION {
                pending.extend(self.children(next).rev());
            } else {
                found.push(next);
            }
        }
        found
    }

    /// Makes a child of `parent`, where the data description wants it, or else after its namesakes.
    pub(crate) fn add(&mut self, parent: DataId, name: Arc<str>, role: Role) -> DataId {
        let id = self.create(name, role);
        // An element with a default namespace passes it on; a prefix says nothing about the children.
        if self.spaces[self[parent].space.0 as usize].0.is_empty() && role != Role::Attribute {
            self[id].space = self[parent].space;
        }
        self.adopt(parent, id);
        id
    }

    /// Puts `id`, which is in no group, into `parent` as [`add`](Self::add) does.
    pub(crate) fn adopt(&mut self, parent: DataId, id: DataId) {
        let order = self.description_of(parent).map(|described| self.described_children(described)).unwrap_or_default();
        let rank =
            |tree: &Self, node: DataId| order.iter().position(|&described| tree[described].name == tree[node].name);
        let own_rank = rank(self, id);
        if let Some(described) = own_rank.map(|rank| order[rank]).filter(|_| self[id].created) {
            self[id].space = self[described].space;
            if self[described].role == Role::Attribute && self[id].role == Role::Value {
                self[id].role = Role::Attribute;
            }
        }
        let name = self[id].name.clone();
        let last_namesake = self.named(parent, &name).last().copied();
        let siblings = &self[parent].children;
        let before = match (last_namesake, own_rank) {
            _ if self[id].role == Role::Attribute => siblings.iter().rposition(|&other| self[other].is_attribute()),
            (Some(namesake), _) if self[id].role == Role::Group || own_rank.is_some() => {
                siblings.iter().rposition(|&other| other == namesake)
            }
            (_, Some(own)) => siblings
                .iter()
                .rposition(|&other| self[other].is_attribute() || rank(self, other).is_some_and(|rank| rank <= own)),
            _ => siblings.len().checked_sub(1),
        };
        self.insert(parent, before.map_or(0, |before| before + 1), id);
    }

    /// Whether the schema wants `id` left out, because it is optional and holds nothing.
    pub(super) fn is_excluded(&self, id: DataId, described: Option<DataId>, parent_described: Option<DataId>) -> bool {
        let node = &self[id];
        let Some(described) = described else {
            // What the schema does not know would make the data invalid, so it is kept only for its values.
            return parent_described.is_some() && node.created && self.is_blank(id);
        };
        match node.role {
            Role::Attribute => {
                let required = parent_described.and_then(|parent| self.hidden_attribute(parent, "reqAttrs"));
                let is_required = required.is_some_and(|names| {
                    names.split_whitespace().any(|name| name.rsplit(':').next() == Some(&node.name))
                });
                node.created && node.datum == Datum::Null && !is_required
            }
            Role::Group => node.created && self.is_optional(described) && self.is_blank(id),
            _ => self.null_type(described).as_deref() == Some("exclude") && self.is_blank(id),
        }
    }

    pub(super) fn null_type(&self, described: DataId) -> Option<Arc<str>> {
        self.hidden_attribute(described, "nullType")
    }

    fn is_optional(&self, described: DataId) -> bool {
        let is = |id, name, value| self.hidden_attribute(id, name).as_deref() == Some(value);
        let wrappers = self.ancestors(described).skip(1).take_while(|&id| self.namespace(id) == super::DESCRIPTION);
        let is_alternative = |id: DataId| self[id].parent.is_some_and(|parent| is(parent, "model", "choice"));
        std::iter::once(described).chain(wrappers).any(|id| is(id, "minOccur", "0") || is_alternative(id))
    }

    /// Whether there is no value in or below `id`.
    pub(crate) fn is_blank(&self, id: DataId) -> bool {
        self[id].datum == Datum::Null
            && crate::limits::with_stack(|| self.children(id).all(|child| self.is_blank(child)))
    }
}
