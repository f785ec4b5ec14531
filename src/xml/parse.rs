//! Parsing within the limits, with errors that say where and why.

use memchr::memmem;
use roxmltree::{Document, NodeId, ParsingOptions};
use rustc_hash::FxHashSet;

use super::scan::{Scanner, TokenKind};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::{Limits, exceeded};

/// Parses `text`. The tree is no deeper than the limit, so its users may recurse.
pub(crate) fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Document<'a>> {
    refuse_entities(text)?;
    check_prefixes(text, limits)?;
    let nodes_limit = u32::try_from(limits.xml_nodes).unwrap_or(u32::MAX);
    let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|cause| explain(&cause, text, limits))?;
    check_depth(&document, limits)?;
    Ok(document)
}

/// An entity can read another file or grow without bound, and no form needs one.
pub(crate) fn refuse_entities(text: &str) -> Result<()> {
    let prolog = Scanner::new(text).take_while(|token| !matches!(token.kind, TokenKind::Start | TokenKind::Empty));
    let mut declarations = prolog.filter(|token| token.kind == TokenKind::Declaration);
    let Some(doctype) = declarations.next() else { return Ok(()) };
    match text[doctype.start..].find("<!ENTITY") {
        None => Ok(()),
        Some(at) => Err(Error::new(ErrorKind::Limit, "the XML declares an entity: the limit on entities is 0")
            .at(Position::of(text, doctype.start + at))),
    }
}

/// The parser copies the prefixes in scope to each element that declares one, and searches them for every name.
fn check_prefixes(text: &str, limits: &Limits) -> Result<()> {
    const USUAL: usize = 64;
    let most = limits.xml_depth.max(USUAL);
    let mut spelt = FxHashSet::default();
    let mut prefixes =
        memmem::find_iter(text.as_bytes(), "xmlns:").map(|at| text[at + "xmlns:".len()..].split(['=', ':']).next());
    if prefixes.all(|prefix| spelt.len() + usize::from(spelt.insert(prefix)) <= most) {
        return Ok(());
    }
    let mut in_scope = Vec::new();
    for token in Scanner::new(text) {
        if token.kind == TokenKind::End {
            in_scope.pop();
        } else if matches!(token.kind, TokenKind::Start | TokenKind::Empty) {
            let own = token.attributes().filter(|(name, _)| name.starts_with("xmlns:")).count();
            let count = in_scope.last().unwrap_or(&0) + own;
            if count > most {
                let refusal = exceeded("xml-depth", limits.xml_depth, "too many namespaces are in scope");
                return Err(refusal.at(Position::of(text, token.start)));
            }
            in_scope.extend((token.kind == TokenKind::Start).then_some(count));
        }
    }
    Ok(())
}

fn check_depth(document: &Document, limits: &Limits) -> Result<()> {
    let mut open: Vec<NodeId> = Vec::new();
    for node in document.descendants().filter(roxmltree::Node::is_element) {
        let parent = node.parent().map(|parent| parent.id());
        while open.pop_if(|last| Some(*last) != parent).is_some() {}
        open.push(node.id());
        if open.len() > limits.xml_depth {
            let place = Position::of(document.input_text(), node.range().start);
            return Err(exceeded("xml-depth", limits.xml_depth, "elements nest too deeply").at(place));
        }
    }
    Ok(())
}

fn explain(cause: &roxmltree::Error, text: &str, limits: &Limits) -> Error {
    use roxmltree::Error::*;
    let end = || Position::of(text, text.len());
    let message = match cause {
        NodesLimitReached => return exceeded("xml-nodes", limits.xml_nodes, "the XML has too many nodes"),
        NoRootNode => return Error::malformed("the XML has no element").at(end()),
        UnclosedRootNode | UnexpectedEndOfStream => {
            return Error::malformed("the XML is cut off: it ends before its elements are closed").at(end());
        }
        UnexpectedCloseTag(expected, found, _) => format!("expected </{expected}>, found </{found}>"),
        MalformedEntityReference(_) => "an `&` starts no reference; write it as `&amp;`".to_owned(),
        _ => cause.to_string().replace(&format!(" at {}", cause.pos()), ""),
    };
    Error::malformed(format!("broken XML: {message}")).at(Position::new(cause.pos().row, cause.pos().col))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        parse(text, &Limits { xml_nodes: 200_000, ..Limits::default() }).unwrap_err().to_string()
    }

    #[test]
    fn errors_give_the_place_and_the_cause() {
        assert_eq!(refusal("<a>\n<b></a>"), "line 2, column 4: broken XML: expected </b>, found </a>");
        assert!(refusal("<a>\n<b>").starts_with("line 2, column 4: the XML is cut off"));
    }

    #[test]
    fn limits_are_named() {
        assert!(refusal(&("<a>".repeat(100_000) + &"</a>".repeat(100_000))).contains("`xml-depth` is 256"));
        assert!(refusal(&format!("<a>{}</a>", "<b/>".repeat(200_000))).contains("`xml-nodes` is 200000"));
    }

    #[test]
    fn a_doctype_is_read_but_entities_are_refused() {
        assert!(parse("<!DOCTYPE a SYSTEM 'a.dtd'><a/>", &Limits::default()).is_ok());
        let nested = "<!DOCTYPE a [<!ENTITY b 'x'><!ENTITY c '&b;&b;'>]><a>&c;</a>";
        assert_eq!(refusal(nested), "line 1, column 14: the XML declares an entity: the limit on entities is 0");
    }
}
