//! Cutting an XDP into packets with no full parse, and putting it together again.

use std::borrow::Cow;
use std::ops::Range;

use super::packet::{Origin, Packet};
use crate::error::{Error, Position, Result};
use crate::xml::{self, Scanner, Token, TokenKind};

pub(super) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
pub(super) const WRAPPER_START: &str = "<xdp:xdp xmlns:xdp=\"http://ns.adobe.com/xdp/\">";
pub(super) const WRAPPER_END: &str = "</xdp:xdp>";
/// Real files have about ten of each. Finding a packet may cost a pass over the text, so there must be a bound.
const MOST_PACKETS: usize = 200;
const MOST_NAMESPACES: usize = 50;

/// The XML of a form, with the place of each packet in it.
pub(crate) struct Xdp {
    text: String,
    packets: Vec<Packet>,
    /// The local name of the element around the packets, if there is one.
    wrapper: Option<String>,
    /// Where a new packet goes.
    end_of_packets: usize,
}

/// A packet's new text. The span is empty for a packet that is added.
pub(super) struct Edit<'a> {
    pub(super) name: &'a str,
    pub(super) span: Range<usize>,
    pub(super) text: Cow<'a, str>,
}

impl Xdp {
    pub(super) fn from_file(text: String, warnings: &mut Vec<String>) -> Result<Xdp> {
        Xdp::split(declare_utf8(text), true, warnings)
    }

    pub(super) fn from_pdf(text: String, warnings: &mut Vec<String>) -> Result<Xdp> {
        Xdp::split(text, false, warnings).map_err(|error| match error.position() {
            Some(at) => Error::new(error.kind(), format!("in the PDF's XFA, {at}: {}", error.message())),
            None => error,
        })
    }

    fn split(text: String, is_file: bool, warnings: &mut Vec<String>) -> Result<Xdp> {
        xml::refuse_entities(&text)?;
        let Outline { mut packets, wrapper, end_of_packets, .. } = Outline::of(&text, is_file)?;
        let wrapper = wrapper.map(|tag| tag.local_name().to_owned());
        let with_data = packets.iter_mut().filter(|packet| matches!(&*packet.name, "datasets" | "data" | "form"));
        warnings.extend(with_data.filter_map(Packet::repair_ampersands));
        Ok(Xdp { text, packets, wrapper, end_of_packets })
    }

    pub(super) fn packets(&self) -> &[Packet] {
        &self.packets
    }

    pub(super) fn packet(&self, name: &str) -> Option<&Packet> {
        self.packets.iter().find(|packet| packet.name == name)
    }

    pub(super) fn has_bare_xfa_root(&self) -> bool {
        self.wrapper.as_deref() == Some("xfa")
    }

    /// The text of a whole `.xdp` file, with the named packets replaced or added. An empty text drops its packet.
    pub(crate) fn with_packets(&self, new: &[(&str, &str)]) -> String {
        self.whole(&self.edits(new))
    }

    /// The whole text after `edits`, inside a wrapper even if it had none.
    pub(super) fn whole(&self, edits: &[Edit]) -> String {
        if self.wrapper.is_some() {
            return self.edited(0..self.text.len(), edits);
        }
        let start = self.packets.first().map_or(0, |packet| packet.span.start);
        let packets = self.edited(start..self.end_of_packets, edits);
        format!("{DECLARATION}\n{WRAPPER_START}\n{packets}\n{WRAPPER_END}\n")
    }

    /// The changes that put `new` packets in place, and those that were repaired, in the order of the text.
    pub(super) fn edits<'a>(&'a self, new: &[(&'a str, &'a str)]) -> Vec<Edit<'a>> {
        let span = |name| self.packet(name).map_or(self.end_of_packets..self.end_of_packets, |old| old.span.clone());
        let mut edits: Vec<Edit> =
            new.iter().map(|&(name, text)| Edit { name, span: span(name), text: text.into() }).collect();
        edits.retain(|edit| !edit.span.is_empty() || !edit.text.is_empty());
        for packet in &self.packets {
            let text = packet.as_written();
            if text.len() != packet.span.len() && edits.iter().all(|edit| edit.span != packet.span) {
                edits.push(Edit { name: &packet.name, span: packet.span.clone(), text });
            }
        }
        edits.sort_by_key(|edit| edit.span.start);
        edits
    }

    /// A stretch of the text, after `edits`, which lie inside it.
    pub(super) fn edited(&self, stretch: Range<usize>, edits: &[Edit]) -> String {
        let mut out = String::with_capacity(stretch.len() + edits.iter().map(|edit| edit.text.len()).sum::<usize>());
        let mut written = stretch.start;
        for edit in edits {
            out.push_str(&self.text[written..edit.span.start]);
            out.push_str(&edit.text);
            written = edit.span.end;
        }
        out + &self.text[written..stretch.end]
    }
}

/// Makes the declaration true of the decoded text.
pub(super) fn declare_utf8(mut text: String) -> String {
    let names_another = |(name, value): (&str, &str)| {
        name.split_ascii_whitespace().last() == Some("encoding") && !value.eq_ignore_ascii_case("utf-8")
    };
    if let Some(first) = Scanner::new(&text).next()
        && first.name() == "?xml"
        && first.attributes().any(names_another)
    {
        text.replace_range(..first.end(), DECLARATION);
    }
    text
}

struct Outline<'a> {
    text: &'a str,
    is_file: bool,
    packets: Vec<Packet>,
    wrapper: Option<Token<'a>>,
    end_of_packets: usize,
}

impl<'a> Outline<'a> {
    fn of(text: &'a str, is_file: bool) -> Result<Self> {
        let mut outline = Outline { text, is_file, packets: Vec::new(), wrapper: None, end_of_packets: 0 };
        let mut scanner = Scanner::new(text);
        while let Some(token) = scanner.next() {
            match token.kind {
                TokenKind::Start | TokenKind::Empty => outline.element(token, &mut scanner)?,
                TokenKind::End if outline.wrapper.is_some_and(|wrapper| wrapper.name() == token.name()) => {
                    outline.end_of_packets = token.start;
                    return Ok(outline);
                }
                TokenKind::End => {
                    return Err(outline.error(token.start, format!("broken XML: </{}> closes nothing", token.name())));
                }
                TokenKind::CutOff => return Err(outline.cut_off("a tag")),
                _ => {}
            }
        }
        match outline.wrapper {
            _ if outline.packets.is_empty() => Err(outline.error(text.len(), "the XML holds no form".into())),
            // Viewers put up with a PDF that lacks the closing tag.
            Some(wrapper) if is_file => Err(outline.cut_off(&format!("<{}>", wrapper.name()))),
            _ => Ok(outline),
        }
    }

    fn element(&mut self, start: Token<'a>, scanner: &mut Scanner<'a>) -> Result<()> {
        let name = start.local_name();
        if self.wrapper.is_none() && self.packets.is_empty() {
            if matches!(name, "xdp" | "xfa") {
                self.wrapper = Some(start);
                return Ok(());
            }
            if self.is_file && !matches!(name, "template" | "datasets") {
                let cause = format!("this is not a form: its root is <{}>, not <xdp:xdp> or <template>", start.name());
                return Err(self.error(start.start, cause));
            }
        }
        if self.packets.len() == MOST_PACKETS {
            return Err(self.error(start.start, format!("there are more than {MOST_PACKETS} packets")));
        }
        let origin = if self.is_file { Origin::File(Position::of(self.text, start.start)) } else { Origin::Pdf };
        let end = scanner.skip_element(&start);
        let attributes = self.wrapper.iter().flat_map(Token::attributes);
        let namespaces: Vec<_> =
            attributes.filter(|(name, _)| name.starts_with("xmlns")).take(MOST_NAMESPACES).collect();
        let packet = Packet::new(self.text, &start, end.unwrap_or(self.text.len()), &namespaces, origin);
        if end.is_none() {
            // A parser can tell a file that is cut off from a tag that is misspelt.
            let cause = packet.parse(&crate::Limits::default()).err();
            return Err(cause.unwrap_or_else(|| self.cut_off(&format!("<{}>", start.name()))));
        }
        self.end_of_packets = packet.span.end;
        self.packets.push(packet);
        Ok(())
    }

    fn cut_off(&self, inside: &str) -> Error {
        self.error(self.text.len(), format!("the XML is cut off: it ends inside {inside}"))
    }

    fn error(&self, offset: usize, cause: String) -> Error {
        Error::malformed(cause).at(Position::of(self.text, offset))
    }
}

#[cfg(test)]
mod tests {
    use crate::package::Package;
    use crate::{Limits, LoadOptions, Result};

    fn load(text: &str) -> Result<Package> {
        Package::load(text.into(), &LoadOptions::default())
    }

    fn refusal(text: &str) -> String {
        load(text).err().unwrap().to_string()
    }

    #[test]
    fn a_packet_gets_the_wrappers_namespaces_and_errors_get_the_files_place() {
        let package = load("<xdp xmlns:x='urn:x'>\n<config/>\n <template><x:a></x:b></template></xdp>").unwrap();
        assert_eq!(package.packet_names().collect::<Vec<_>>(), ["config", "template"]);
        let error = package.packet("template").unwrap().parse(&Limits::default()).unwrap_err();
        assert_eq!(error.to_string(), "line 3, column 17: broken XML: expected </x:a>, found </x:b>");
    }

    #[test]
    fn a_stray_ampersand_in_the_data_is_repaired_with_a_warning() {
        let package = load("<xdp><template/>\n<datasets>R&D</datasets></xdp>").unwrap();
        assert_eq!(package.warnings(), ["line 2, column 12: a stray `&` was read as text"]);
        assert_eq!(package.xdp().with_packets(&[]), "<xdp><template/>\n<datasets>R&amp;D</datasets></xdp>");
    }

    #[test]
    fn packets_are_replaced_added_and_dropped_and_the_rest_is_kept() {
        let package = load("<?xml version='1.0' encoding='latin1'?><xdp><a/><!-- c --><b>1</b><z/></xdp>").unwrap();
        let text = package.xdp().with_packets(&[("n", "<n/>"), ("b", "<b>2</b>"), ("a", ""), ("absent", "")]);
        assert_eq!(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?><xdp><!-- c --><b>2</b><z/><n/></xdp>");
    }

    #[test]
    fn a_bare_template_gains_a_wrapper() {
        let text = load("<?xml version='1.0'?><template/>").unwrap().xdp().with_packets(&[("form", "<form/>")]);
        assert!(text.ends_with("xdp/\">\n<template/><form/>\n</xdp:xdp>\n"), "{text}");
        assert!(load("<xfa><template/></xfa>").unwrap().has_bare_xfa_root());
    }

    #[test]
    fn what_is_no_form_is_refused() {
        assert_eq!(refusal(" \n"), "the file is empty");
        assert!(refusal("{}").contains("neither a PDF nor XML"));
        assert!(refusal("<html/>").contains("its root is <html>"));
        assert!(refusal("<xdp>\n<template><a>").starts_with("line 2, column 14: the XML is cut off"));
        assert!(refusal("<xdp><template/>").ends_with("cut off: it ends inside <xdp>"));
    }
}
