//! A new PDF around a form that has none. The viewer lays out its pages.

use std::borrow::Cow;

use lopdf::{Dictionary, Object, ObjectId, dictionary};

use super::encode_string;
use super::writer::{Writer, stream};
use crate::error::Result;
use crate::package::xdp::{DECLARATION, WRAPPER_END, WRAPPER_START};
use crate::xml::{Scanner, Token, TokenKind};

const TEMPLATE_NAMESPACE: &str = "http://www.xfa.org/schema/xfa-template/3.3/";
const EMPTY_CONFIG: &str = "<config xmlns=\"http://www.xfa.org/schema/xci/3.0/\"></config>";
const RENDER_SETTING: [&str; 3] = ["acrobat", "acrobat7", "dynamicRender"];
/// The one page, for viewers that know no XFA.
const NOTICE: &str = "BT /Helv 16 Tf 72 700 Td (This is an XFA form, and this viewer cannot show it.) Tj\n\
    /Helv 12 Tf 0 -28 Td (Open it in Adobe Acrobat Reader or in Firefox.) Tj ET\n";

const CATALOG: ObjectId = (1, 0);
const FORM: ObjectId = (2, 0);
const PAGES: ObjectId = (3, 0);
const PAGE: ObjectId = (4, 0);
const CONTENT: ObjectId = (5, 0);
const FONT: ObjectId = (6, 0);

/// A dynamic XFA PDF of these named packets. An empty one is left out.
pub(crate) fn create(packets: &[(&str, &str)]) -> Result<Vec<u8>> {
    let preamble = format!("{DECLARATION}\n{WRAPPER_START}");
    let parts = [&[("preamble", &*preamble)], packets, &[("postamble", WRAPPER_END)]].concat();
    let mut writer = Writer::new("1.7", None);
    let (mut xfa, mut number) = (Vec::new(), FONT.0 + 1);
    for (name, text) in parts.into_iter().filter(|(_, text)| !text.is_empty()) {
        writer.object((number, 0), stream(Dictionary::new(), text.into()).into())?;
        xfa.extend([encode_string(name), (number, 0).into()]);
        number += 1;
    }
    writer.object(CONTENT, stream(Dictionary::new(), NOTICE.into()).into())?;
    for (id, entries) in skeleton(xfa) {
        writer.object(id, entries.into())?;
    }
    writer.finish_with_table(dictionary! { "Root" => CATALOG }, number)
}

fn skeleton(xfa: Vec<Object>) -> [(ObjectId, Dictionary); 5] {
    let resources = dictionary! { "Font" => dictionary! { "Helv" => FONT } };
    let extensions = dictionary! { "ADBE" => dictionary! { "BaseVersion" => "1.7", "ExtensionLevel" => 8 } };
    let catalog = dictionary! {
        "Type" => "Catalog", "Pages" => PAGES, "AcroForm" => FORM, "NeedsRendering" => true, "Extensions" => extensions,
    };
    let form = dictionary! {
        "Fields" => Vec::new(), "DA" => encode_string("/Helv 0 Tf 0 g"), "DR" => resources.clone(), "XFA" => xfa,
    };
    let page = dictionary! {
        "Type" => "Page", "Parent" => PAGES, "Contents" => CONTENT, "Resources" => resources,
        "MediaBox" => [0, 0, 612, 792].map(Object::from).to_vec(),
    };
    let pages = dictionary! { "Type" => "Pages", "Kids" => vec![PAGE.into()], "Count" => 1 };
    [(CATALOG, catalog), (FORM, form), (PAGES, pages), (PAGE, page), (FONT, standard_font("Helvetica"))]
}

/// One of the fonts that every viewer has.
pub(crate) fn standard_font(name: &str) -> Dictionary {
    dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => name, "Encoding" => "WinAnsiEncoding" }
}

/// Viewers know a template by its namespace, which one written by hand may lack.
pub(crate) fn template_for_viewers(template: &str) -> Cow<'_, str> {
    let is_bare = |root: &Token| root.name() == "template" && root.attributes().all(|(name, _)| name != "xmlns");
    match Scanner::new(template).next() {
        Some(root) if is_bare(&root) => {
            template.replacen("<template", &format!("<template xmlns=\"{TEMPLATE_NAMESPACE}\""), 1).into()
        }
        _ => template.into(),
    }
}

/// `config`, changed to tell Acrobat that it must lay the form out itself.
pub(crate) fn config_for_rendering(config: Option<&str>) -> String {
    with_setting(config.unwrap_or(EMPTY_CONFIG), &RENDER_SETTING, "required")
}

/// `element`, with `value` as the content of the descendant that `path` leads to. Missing steps are added.
fn with_setting(element: &str, path: &[&str], value: &str) -> String {
    let mut scanner = Scanner::new(element);
    let Some(start) = scanner.next() else { return String::new() };
    let content = match start.kind {
        TokenKind::Start => element.get(start.end()..element.rfind('<').unwrap_or(0)).unwrap_or_default(),
        _ => "",
    };
    let content = match path {
        [] => value.to_owned(),
        [step, rest @ ..] => match child(content, step) {
            Some((from, to)) => {
                [&content[..from], &with_setting(&content[from..to], rest, value), &content[to..]].concat()
            }
            None => content.to_owned() + &with_setting(&format!("<{step}/>"), rest, value),
        },
    };
    format!("{}>{content}</{}>", start.text.trim_end_matches(['/', '>']), start.name())
}

fn child(content: &str, name: &str) -> Option<(usize, usize)> {
    let mut scanner = Scanner::new(content);
    loop {
        let tag = scanner.find(|token| matches!(token.kind, TokenKind::Start | TokenKind::Empty))?;
        let end = scanner.skip_element(&tag)?;
        if tag.name() == name {
            return Some((tag.start, end));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_config_asks_for_rendering_and_keeps_the_rest() {
        let setting = "<acrobat7><dynamicRender>required</dynamicRender></acrobat7>";
        for (before, after) in [
            ("<config/>", format!("<config><acrobat>{setting}</acrobat></config>")),
            (
                "<config><acrobat><a/></acrobat><b/></config>",
                format!("<config><acrobat><a/>{setting}</acrobat><b/></config>"),
            ),
            (
                "<config><acrobat><acrobat7><dynamicRender>forbidden</dynamicRender></acrobat7></acrobat></config>",
                format!("<config><acrobat>{setting}</acrobat></config>"),
            ),
        ] {
            assert_eq!(config_for_rendering(Some(before)), after);
        }
    }
}
