//! XHTML inside a value: its plain text for scripts, and its markup for saving.

use roxmltree::Node;

use crate::xml;

const XHTML: &str = "http://www.w3.org/1999/xhtml";

pub(super) fn is_body(node: Node<'_, '_>) -> bool {
    node.tag_name().namespace() == Some(XHTML)
}

/// The text below `holder`. In XHTML, paragraphs and breaks end lines, and white space collapses.
pub(crate) fn plain_text(holder: Node<'_, '_>) -> String {
    let texts = holder.descendants().filter(Node::is_text).filter_map(|node| node.text());
    if !holder.children().any(|child| is_body(child) || child.has_tag_name("body")) {
        return texts.collect();
    }
    let (mut out, mut after_block) = (String::new(), false);
    for node in holder.descendants() {
        match (node.tag_name().name(), node.text().filter(|_| node.is_text())) {
            ("p" | "div" | "li", _) if std::mem::replace(&mut after_block, true) => end_line(&mut out),
            ("br", _) => end_line(&mut out),
            (_, Some(text)) if keeps_spaces(node) => out.push_str(&text.replace('\u{a0}', " ")),
            (_, Some(text)) => push_collapsed(&mut out, text),
            _ => {}
        }
    }
    out.truncate(out.trim_end_matches(' ').len());
    out
}

fn keeps_spaces(text: Node<'_, '_>) -> bool {
    text.parent().and_then(|span| span.attribute("style")).is_some_and(|style| style.contains("xfa-spacerun"))
}

fn end_line(out: &mut String) {
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}

fn push_collapsed(out: &mut String, text: &str) {
    for character in text.chars() {
        if !character.is_ascii_whitespace() {
            out.push(character);
        } else if !out.is_empty() && !out.ends_with([' ', '\n']) {
            out.push(' ');
        }
    }
}

/// The content of `holder` as it was written, with the namespaces that it takes from outside declared.
pub(crate) fn inner_xml(holder: Node<'_, '_>) -> String {
    let mut out = String::new();
    for child in holder.children() {
        if child.is_text() {
            xml::push_text(&mut out, child.text().unwrap_or_default());
            continue;
        }
        let source = &holder.document().input_text()[child.range()];
        let name_end = if child.is_element() { 1 + qualified_name(child).len() } else { 0 };
        out.push_str(&source[..name_end]);
        let start_tag = &source[..child.first_child().map_or(source.len(), |first| offset_in(child, first))];
        for namespace in child.namespaces() {
            let declaration = namespace.name().map_or("xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
            let is_used = namespace.name().is_none_or(|prefix| source.contains(&format!("{prefix}:")));
            let is_declared =
                start_tag.split(declaration.as_str()).skip(1).any(|rest| rest.trim_start().starts_with('='));
            if is_used && !is_declared {
                super::write::push_attribute(&mut out, "", &declaration, namespace.uri());
            }
        }
        out.push_str(&source[name_end..]);
    }
    out
}

fn offset_in(parent: Node<'_, '_>, child: Node<'_, '_>) -> usize {
    let (outer, start) = (parent.range(), child.range().start);
    if outer.contains(&start) { start - outer.start } else { outer.len() }
}

/// An element's name with its prefix, as written.
pub(super) fn qualified_name<'a>(element: Node<'_, 'a>) -> &'a str {
    let tag = element.document().input_text().get(element.range().start + 1..).unwrap_or_default();
    &tag[..tag.bytes().position(|byte| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>')).unwrap_or(tag.len())]
}
