//! The two packets that filling changes: `datasets`, and `form`, which holds the state that data cannot.

use super::checksum::TemplateHash;
use super::pdf::{self, Update};
use super::{Package, Packet};
use crate::error::Result;
use crate::xml::{Scanner, TokenKind};

const FORM_NAMESPACE: &str = "http://www.xfa.org/schema/xfa-form/2.8/";

/// What a filled form adds to its file.
pub(crate) struct Filling {
    /// The whole `datasets` element.
    pub(crate) datasets: String,
    /// The content of the `form` element. Empty when there is no state to keep.
    pub(crate) state: String,
}

impl Package {
    /// The `form` packet, if Acrobat would restore it: its checksum must fit the template and the data.
    pub(crate) fn saved_state(&self) -> Option<&Packet> {
        let form = self.packet("form")?;
        let is_honoured = || {
            let mut tags =
                Scanner::new(&form.text).filter(|tag| matches!(tag.kind, TokenKind::Start | TokenKind::Empty));
            let stated = tags.next().and_then(|root| root.attributes().find(|(name, _)| *name == "checksum"));
            let datasets = self.packet("datasets").map(Packet::as_written).unwrap_or_default();
            tags.next().is_some() && stated.is_some_and(|(_, sum)| sum == self.template_hash().checksum(&datasets))
        };
        self.honours_state.get_or_init(is_honoured).then_some(form)
    }

    /// The text of an `.xdp` file that holds `filling`.
    pub(crate) fn filled_xdp(&self, filling: &Filling) -> String {
        let form = self.form_packet(filling);
        self.xdp.with_packets(&[("datasets", &filling.datasets), ("form", &form)])
    }

    /// Adds `filling` to an update of the form's own PDF.
    pub(crate) fn fill_pdf(&self, filling: &Filling, update: &mut Update) -> Result<()> {
        let form = self.form_packet(filling);
        update.edit_xfa(&self.xdp, &self.xdp.edits(&[("datasets", &filling.datasets), ("form", &form)]))
    }

    /// A new PDF that holds the form and `filling`, and leaves the pages to the viewer.
    pub(crate) fn new_dynamic_pdf(&self, filling: &Filling) -> Result<Vec<u8>> {
        let template = pdf::template_for_viewers(self.packet("template").map_or("", |packet| &packet.text));
        let config = pdf::config_for_rendering(self.packet("config").map(|packet| packet.text.as_str()));
        let form = sealed(filling, || TemplateHash::of(&template).checksum(&filling.datasets));
        let is_replaced = |name| matches!(name, "config" | "template" | "datasets" | "form");
        let others = self.xdp.packets().iter().map(|packet| (packet.name.as_str(), packet.text.as_str()));
        let mut packets = vec![("config", &*config), ("template", &*template)];
        packets.extend(others.filter(|(name, _)| !is_replaced(name)));
        packets.extend([("datasets", &*filling.datasets), ("form", &*form)]);
        pdf::create(&packets)
    }

    /// Empty where the file has no such packet and needs none.
    fn form_packet(&self, filling: &Filling) -> String {
        if filling.state.is_empty() && self.packet("form").is_none() {
            return String::new();
        }
        sealed(filling, || self.template_hash().checksum(&filling.datasets))
    }

    fn template_hash(&self) -> &TemplateHash {
        let template = || self.packet("template").map(Packet::as_written).unwrap_or_default();
        self.template_hash.get_or_init(|| TemplateHash::of(&template()))
    }
}

fn sealed(filling: &Filling, checksum: impl FnOnce() -> String) -> String {
    if filling.state.is_empty() {
        return format!("<form xmlns=\"{FORM_NAMESPACE}\"/>");
    }
    format!("<form checksum=\"{}\" xmlns=\"{FORM_NAMESPACE}\">{}</form>", checksum(), filling.state)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LoadOptions;

    fn load(bytes: impl Into<Vec<u8>>) -> Package {
        Package::load(bytes.into(), &LoadOptions::default()).unwrap()
    }

    fn filling() -> Filling {
        Filling { datasets: "<datasets><a>1</a></datasets>".into(), state: "<subform name=\"a\"/>".into() }
    }

    #[test]
    fn saved_state_holds_until_the_data_or_the_template_changes() {
        let xdp = load("<template><subform name='a'/></template>").filled_xdp(&filling());
        assert!(load(xdp.as_str()).saved_state().unwrap().text.contains("<subform name=\"a\"/>"));
        assert!(load(xdp.replace("<a>1", "<a>2")).saved_state().is_none());
        assert!(load(xdp.replace("name='a'", "name='b'")).saved_state().is_none());
        assert!(load(xdp.replace("checksum=", "other=")).saved_state().is_none());
    }

    #[test]
    fn a_new_pdf_is_dynamic_and_keeps_the_state_and_unknown_packets() {
        let pdf = load(load("<xdp><template/><mine>x</mine></xdp>").new_dynamic_pdf(&filling()).unwrap());
        assert_eq!(pdf.packet_names().collect::<Vec<_>>(), ["config", "template", "mine", "datasets", "form"]);
        assert!(pdf.is_pdf() && !pdf.is_static() && pdf.warnings().is_empty());
        assert!(pdf.saved_state().is_some());
    }
}
