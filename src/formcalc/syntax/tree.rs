//! The syntax tree. Its nodes sit in flat vectors, so no depth of nesting can overflow the stack when it is dropped.

use std::ops::{Index, Range};

use crate::error::{Position, ScriptError};
use crate::formcalc::builtins::{Body, Builtin, Intrinsic};
pub(crate) use crate::som::Axis;
use crate::value::Value;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub exprs: Vec<Expr>,
    pub blocks: Vec<Block>,
    pub functions: Vec<Function>,
    /// How many variables are declared. Each declaration has a slot of its own.
    pub slots: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ExprId(pub usize);

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct BlockId(pub usize);

#[derive(Debug, Clone, Copy)]
pub(crate) struct FunctionId(pub usize);

/// A variable's place among the variables of its script.
pub(crate) type Slot = usize;

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Index<BlockId> for Tree {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id.0]
    }
}

impl Index<FunctionId> for Tree {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

/// A list of expressions.
#[derive(Debug)]
pub(crate) struct Block {
    pub statements: Box<[Statement]>,
    /// The steps that running it counts for: one, and more if it is very long.
    pub cost: usize,
}

/// A function that the script declares.
#[derive(Debug, Default)]
pub(crate) struct Function {
    pub name: Box<str>,
    pub parameters: usize,
    /// The parameters, then every variable declared in the body.
    pub slots: Range<Slot>,
    pub body: BlockId,
}

/// An expression that can only stand in a list. Like any other, it has a value.
#[derive(Debug)]
pub(crate) enum Statement {
    Simple(ExprId),
    Declare(Slot, ExprId),
    AssignVariable(Slot, ExprId, Position),
    Assign(Box<Accessor>, ExprId),
    If { branches: Box<[(ExprId, BlockId)]>, otherwise: Option<BlockId> },
    While { condition: ExprId, body: BlockId, at: Position },
    For(Box<Count>),
    ForEach { variable: Slot, values: Box<[ExprId]>, body: BlockId, at: Position },
    Do(BlockId),
    Break,
    Continue,
}

/// A `for` loop.
#[derive(Debug)]
pub(crate) struct Count {
    pub variable: Slot,
    pub from: ExprId,
    pub to: ExprId,
    pub step: Option<ExprId>,
    pub downward: bool,
    pub body: BlockId,
    pub at: Position,
}

/// What the specification calls a simple expression.
#[derive(Debug)]
pub(crate) enum Expr {
    Literal(Value),
    /// What compiles but fails once evaluated, such as `nan`.
    Failure(ScriptError),
    Variable(Slot, Position),
    Unary(UnaryOperator, ExprId),
    /// Operators applied from left to right, so that a long sum is flat.
    Chain(ExprId, Box<[Link]>),
    /// Stands at every few levels of nested operators, to have the stack checked there and not at each.
    Deep(ExprId),
    Accessor(Box<Accessor>),
    Call(Box<Call>),
}

#[derive(Debug)]
pub(crate) struct Link {
    pub operator: Operator,
    pub operand: ExprId,
    pub at: Position,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Minus,
    Plus,
    Not,
}

impl UnaryOperator {
    pub fn sign(self) -> Option<&'static str> {
        match self {
            UnaryOperator::Minus => Some("-"),
            UnaryOperator::Plus => Some("+"),
            UnaryOperator::Not => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub name: Box<str>,
    pub callee: Callee,
    pub arguments: Box<[ExprId]>,
    pub at: Position,
}

impl Call {
    pub fn intrinsic(&self) -> Option<Intrinsic> {
        match self.callee {
            Callee::Builtin(Builtin { body: Body::Intrinsic(intrinsic), .. }) => Some(*intrinsic),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Callee {
    Builtin(&'static Builtin),
    Declared(FunctionId),
    /// As in Acrobat, this is an error only if the call is reached.
    Unknown,
}

/// A path to objects of the form, such as `Row[*].Amount` or `$host.messageBox("Hi")`.
#[derive(Debug)]
pub(crate) struct Accessor {
    pub start: Start,
    pub steps: Box<[Step]>,
    /// Inside a predicate, names are looked up from each candidate.
    pub in_predicate: bool,
    pub at: Position,
}

impl Accessor {
    pub fn ends_in_method(&self) -> bool {
        self.steps.last().is_some_and(Step::is_method)
    }

    pub fn ends_in_all_children(&self) -> bool {
        self.steps.last().is_some_and(|step| step.axis == Axis::AllChildren)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// The first step is looked up in the form.
    Form,
    /// The first step names this variable. Unless it holds a reference, the form is searched instead.
    Variable(Slot),
    /// The steps follow the result of a function, as in `Ref(Total).name`.
    Result(ExprId),
}

#[derive(Debug)]
pub(crate) struct Step {
    pub axis: Axis,
    pub name: Box<str>,
    pub pick: Pick,
    pub at: Position,
}

/// What follows the name in a step.
#[derive(Debug)]
pub(crate) enum Pick {
    Inferred,
    /// `[n]`
    At(ExprId),
    /// `[+n]` or `[-n]`
    Relative(ExprId),
    /// `[*]`
    All,
    /// `.[condition]`
    Where(ExprId),
    /// `.(condition)`, which is JavaScript.
    WhereJavaScript(Box<str>),
    /// `(arguments)`
    Method(Box<[ExprId]>),
}

impl Step {
    pub fn is_method(&self) -> bool {
        matches!(self.pick, Pick::Method(_))
    }

    /// Whether the step stands for a set of objects, however many it finds.
    pub fn is_set(&self) -> bool {
        self.axis == Axis::AllChildren || matches!(self.pick, Pick::All)
    }
}
