//! Reading and writing XML text.

mod encoding;
mod escape;
mod parse;
mod scan;

pub(crate) use encoding::{decode, decode_text};
pub(crate) use escape::{push_attribute, push_text, repair_ampersands};
pub(crate) use parse::{parse, refuse_entities};
pub(crate) use scan::{Scanner, Token, TokenKind};
