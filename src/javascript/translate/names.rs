//! Which names a script declares, where, and which it leaves free.

use rustc_hash::FxHashSet;

/// Blocks are numbered in the order in which they open. The script itself is block 0.
pub(super) struct Names<'a> {
    blocks: Vec<Block<'a>>,
    current: usize,
    declared: FxHashSet<(usize, &'a str)>,
    pub(super) uses: Vec<Use<'a>>,
    /// The block and the offset of the `(` of each direct call of `eval`.
    pub(super) evals: Vec<(usize, usize)>,
}

struct Block<'a> {
    parent: Option<usize>,
    kind: BlockKind,
    names: Vec<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockKind {
    Function,
    Plain,
    /// The body of the `with` statement at this offset.
    With(usize),
}

/// One mention of a name, or of the script's own `this`.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub(super) name: &'a str,
    pub(super) start: usize,
    /// The end of the dotted path that starts with the name.
    pub(super) path_end: usize,
    pub(super) role: Role,
    pub(super) in_try: bool,
    pub(super) block: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// Called, with or without `new`.
    Callee,
    /// The whole operand of `typeof`.
    Probed,
    /// Both key and value in an object literal.
    Shorthand,
}

impl<'a> Names<'a> {
    pub(super) fn new() -> Self {
        let blocks = vec![Block { parent: None, kind: BlockKind::Function, names: Vec::new() }];
        Names { blocks, current: 0, declared: FxHashSet::default(), uses: Vec::new(), evals: Vec::new() }
    }

    /// How much has been noted. A block may be a function, which costs the compiler more.
    pub(super) fn len(&self) -> usize {
        8 * self.blocks.len() + self.declared.len() + self.uses.len()
    }

    pub(super) fn current(&self) -> usize {
        self.current
    }

    pub(super) fn open(&mut self, kind: BlockKind) {
        self.blocks.push(Block { parent: Some(self.current), kind, names: Vec::new() });
        self.current = self.blocks.len() - 1;
    }

    pub(super) fn close(&mut self) {
        self.current = self.blocks[self.current].parent.unwrap_or(0);
    }

    /// A `hoisted` name, such as a `var`, belongs to the whole function.
    pub(super) fn declare(&mut self, name: &'a str, hoisted: bool) {
        let holds = |block: &usize| !hoisted || self.blocks[*block].kind == BlockKind::Function;
        let block = self.outwards(self.current).find(holds).unwrap_or(0);
        if self.declared.insert((block, name)) {
            self.blocks[block].names.push(name);
        }
    }

    fn outwards(&self, block: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(block), |&block| self.blocks[block].parent)
    }

    pub(super) fn is_declared(&self, used: &Use<'a>) -> bool {
        self.outwards(used.block).any(|block| self.declared.contains(&(block, used.name)))
    }

    pub(super) fn top_level(&self) -> &[&'a str] {
        &self.blocks[0].names
    }

    pub(super) fn visible_in(&self, block: usize) -> impl Iterator<Item = &'a str> {
        self.outwards(block).flat_map(|block| self.blocks[block].names.iter().copied())
    }

    /// The offset of the outermost `with` statement around a block.
    pub(super) fn with_around(&self, block: usize) -> Option<usize> {
        let offset = |block: usize| if let BlockKind::With(at) = self.blocks[block].kind { Some(at) } else { None };
        self.outwards(block).filter_map(offset).last()
    }
}
