//! The files that hold a form: XDP and PDF.

mod checksum;
mod disk;
mod packet;
pub(crate) mod pdf;
mod saved;
mod xdp;

use std::sync::OnceLock;

pub(crate) use disk::read_whole;
pub use disk::write_whole;
pub(crate) use packet::Packet;
pub(crate) use saved::Filling;
pub(crate) use xdp::Xdp;

use crate::error::{Error, Result};
use crate::limits::exceeded;
use crate::options::LoadOptions;
use crate::xml;
use pdf::Pdf;

/// A form's file, cut into its packets.
pub(crate) struct Package {
    xdp: Xdp,
    pdf: Option<Pdf>,
    warnings: Vec<String>,
    template_hash: OnceLock<checksum::TemplateHash>,
    honours_state: OnceLock<bool>,
}

impl Package {
    /// Reads a PDF, an XDP or a bare packet, known by its content. It need not hold a template.
    pub(crate) fn load(bytes: Vec<u8>, options: &LoadOptions) -> Result<Package> {
        if bytes.len() > options.limits.file_bytes {
            return Err(exceeded("file-bytes", options.limits.file_bytes, "the file is too large"));
        }
        if bytes.trim_ascii().is_empty() {
            return Err(Error::malformed("the file is empty"));
        }
        let mut warnings = Vec::new();
        if pdf::header_offset(&bytes).is_some() {
            let (pdf, text) = Pdf::load(bytes, options, &mut warnings)?;
            let xdp = Xdp::from_pdf(text, &mut warnings)?;
            return Ok(Package::new(xdp, Some(pdf), warnings));
        }
        if !looks_like_xml(&bytes) {
            return Err(Error::malformed("this is not a form: it is neither a PDF nor XML"));
        }
        let xdp = Xdp::from_file(xml::decode(&bytes)?, &mut warnings)?;
        Ok(Package::new(xdp, None, warnings))
    }

    fn new(xdp: Xdp, pdf: Option<Pdf>, warnings: Vec<String>) -> Package {
        Package { xdp, pdf, warnings, template_hash: OnceLock::new(), honours_state: OnceLock::new() }
    }

    /// The first packet whose element has this local name.
    pub(crate) fn packet(&self, name: &str) -> Option<&Packet> {
        self.xdp.packet(name)
    }

    pub(crate) fn packet_names(&self) -> impl Iterator<Item = &str> {
        self.xdp.packets().iter().map(|packet| packet.name.as_str())
    }

    /// Whether the root is the `<xfa>` that came before XDP.
    pub(crate) fn has_bare_xfa_root(&self) -> bool {
        self.xdp.has_bare_xfa_root()
    }

    /// What was repaired in loading.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn xdp(&self) -> &Xdp {
        &self.xdp
    }

    pub(crate) fn pdf(&self) -> Option<&Pdf> {
        self.pdf.as_ref()
    }

    pub(crate) fn is_pdf(&self) -> bool {
        self.pdf.is_some()
    }

    /// Whether the form is a PDF whose own pages are the form.
    pub(crate) fn is_static(&self) -> bool {
        self.pdf.as_ref().is_some_and(|pdf| !pdf.needs_rendering() && !self.only_config_asks_for_rendering(pdf))
    }

    /// Some dynamic forms lack `/NeedsRendering`; their one page only asks the reader to wait.
    fn only_config_asks_for_rendering(&self, pdf: &Pdf) -> bool {
        let asks = |config: &Packet| {
            let mut tokens = xml::Scanner::new(&config.text).skip_while(|token| token.name() != "dynamicRender");
            tokens.nth(1).is_some_and(|value| value.text.trim() == "required")
        };
        !pdf.has_fields() && self.packet("config").is_some_and(asks)
    }

    /// The number of pages of a static form.
    pub(crate) fn page_count(&self) -> Option<usize> {
        self.pdf.as_ref().filter(|_| self.is_static()).map(|pdf| pdf.pages().len())
    }
}

/// Whether a `<` comes first, after any byte-order mark, white space and the zeros of UTF-16.
fn looks_like_xml(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| !b"\xEF\xBB\xBF\xFE\xFF\0 \t\r\n".contains(byte)) == Some(&b'<')
}
