//! From source text to a tree in which every variable and function is already resolved.

mod accessor;
mod expression;
mod lexer;
mod parser;
mod scope;
mod statement;
mod tree;

pub(super) use parser::parse;
pub(super) use scope::Scope;
pub(super) use tree::*;
