//! A formula's text as a tree. Both syntaxes give the same tree.

mod address;
mod cursor;
mod parser;
mod references;
mod structured;

pub(super) use address::{Address, Style};
pub(super) use parser::parse;
pub(super) use structured::{Rows, Structured};

use super::functions::Entry;
use super::value::Scalar;

/// How a formula is spelt.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    OpenFormula,
    Excel,
}

pub(super) type NodeId = usize;

/// Nodes refer to each other by index, so that dropping a deep tree takes no stack.
#[derive(Debug)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    /// Written in braces, as `{=...}`.
    pub array_mode: bool,
}

#[derive(Debug)]
pub(super) struct Node {
    pub kind: Kind,
    /// The byte offset in the source.
    pub offset: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    Constant(Scalar),
    Omitted,
    Array {
        columns: usize,
        items: Box<[NodeId]>,
    },
    /// Operators applied from left to right. A long sum is one node, however many terms it has.
    Chain(NodeId, Box<[Link]>),
    /// The operand after so many minus signs, and before so many percent signs.
    Signed {
        operand: NodeId,
        minuses: usize,
        percents: usize,
    },
    /// Excel's `@`: the one value in line with the formula.
    Intersected(NodeId),
    Call(&'static Entry, Box<[NodeId]>),
    /// What parses but can only give an error value, with the reason.
    Fault(super::value::ErrorValue, String),
    Address(Box<Address>),
    Name(Box<Name>),
    Structured(Box<Structured>),
    Label(String),
    /// The cell where a row label and a column label cross.
    Crossing(Box<[String; 2]>),
}

#[derive(Debug)]
pub(super) struct Link {
    pub operator: Operator,
    pub offset: usize,
    pub operand: NodeId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Range,
    Intersect,
    Union,
    Power,
    Multiply,
    Divide,
    Add,
    Subtract,
    Compare(Comparison),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// The standard spellings, each before any that it starts with.
    pub const SPELLINGS: [(&str, Comparison); 6] = [
        ("<>", Comparison::NotEqual),
        ("<=", Comparison::LessOrEqual),
        (">=", Comparison::GreaterOrEqual),
        ("<", Comparison::Less),
        (">", Comparison::Greater),
        ("=", Comparison::Equal),
    ];

    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}

/// A field, a SOM path, a named expression or a table.
#[derive(Debug)]
pub(super) struct Name {
    pub text: String,
    /// The sheet whose own names are searched first.
    pub sheet: Option<String>,
    /// The cell that Excel would read this as, such as `TAX1`. A field of that name wins.
    pub cell: Option<Address>,
}

impl Name {
    pub fn new(text: String) -> Self {
        Name { text, sheet: None, cell: None }
    }
}
