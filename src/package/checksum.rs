//! The checksum that ties a `form` packet to the template and the data that it was saved with.
//!
//! Adobe's software hashes the two packets as it would write them itself, so their spelling is made Adobe's first.

use base64::Engine;
use sha1::{Digest, Sha1};

use crate::xml::{Scanner, Token, TokenKind};

/// The template's part of a checksum, which every record shares.
#[derive(Clone)]
pub(super) struct TemplateHash(Sha1);

impl TemplateHash {
    pub(super) fn of(template: &str) -> Self {
        TemplateHash(Sha1::new_with_prefix(respell(template)))
    }

    pub(super) fn checksum(&self, datasets: &str) -> String {
        let digest = self.0.clone().chain_update(respell(datasets)).finalize();
        base64::engine::general_purpose::STANDARD.encode(digest)
    }
}

fn respell(packet: &str) -> String {
    let mut out = String::with_capacity(packet.len() + packet.len() / 4);
    for token in Scanner::new(packet) {
        match token.kind {
            TokenKind::Start => push_start_tag(&mut out, &token),
            TokenKind::End => push_end_tag(&mut out, &token),
            TokenKind::Empty => {
                push_start_tag(&mut out, &token);
                push_end_tag(&mut out, &token);
            }
            _ => out.push_str(token.text),
        }
    }
    out
}

/// Namespace declarations come first, by prefix. The other attributes keep their order.
fn push_start_tag(out: &mut String, tag: &Token) {
    let is_declaration = |name: &str| name.starts_with("xmlns");
    let push = |out: &mut String, (name, value)| out.extend([" ", name, "=\"", value, "\""]);
    out.extend(["<", tag.name()]);
    let after_name = out.len();
    let mut declarations = Vec::new();
    for attribute in tag.attributes() {
        if is_declaration(attribute.0) { declarations.push(attribute) } else { push(out, attribute) }
    }
    if !declarations.is_empty() {
        let others = out.split_off(after_name);
        declarations.sort_unstable();
        declarations.into_iter().for_each(|declaration| push(out, declaration));
        out.push_str(&others);
    }
    out.push('>');
}

fn push_end_tag(out: &mut String, tag: &Token) {
    out.extend(["</", tag.name(), ">"]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_are_respelt_and_all_else_is_kept() {
        let written = "<a z='1'  xmlns:p=\"p\" b=\"&amp;\" xmlns=\"d\"\n> <!-- c --><?p i?><e\n/>&#xD;</a\n>";
        let expected = "<a xmlns=\"d\" xmlns:p=\"p\" z=\"1\" b=\"&amp;\"> <!-- c --><?p i?><e></e>&#xD;</a>";
        assert_eq!(respell(written), expected);
    }

    #[test]
    fn the_checksum_is_the_sha1_of_the_template_and_then_the_data() {
        // The test vector of FIPS 180 for "abc".
        assert_eq!(TemplateHash::of("ab").checksum("c"), "qZk+NkcGgWq6PiVxeFDCbJzQ2J0=");
    }
}
