//! All that the records of one form share.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::data::DataTree;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::locale::Locales;
use crate::options::LoadOptions;
use crate::package::Package;
use crate::picture::{Picture, PictureError};
use crate::template::{Class, Element, TemplateTree};
use crate::xml;

/// Scripts can make any number of pictures; only this many are kept, of at most this many bytes.
const MOST_PICTURES: usize = 4096;
const LONGEST_PICTURE: usize = 512;

const MOST_COPIED_NODES: usize = 20_000;

type Compiled = Result<Arc<Picture>, PictureError>;

pub(crate) struct Blueprint {
    pub(crate) package: Package,
    pub(crate) tree: TemplateTree,
    /// The data that the form was saved with, unless it is large and a record has taken it.
    data: RwLock<Option<DataTree>>,
    /// How many nodes that data has.
    pub(crate) data_len: usize,
    /// The saved `form` packet.
    pub(crate) state: Option<TemplateTree>,
    pub(crate) locales: Arc<Locales>,
    pub(crate) warnings: Vec<String>,
    /// The template's XFA version, such as 3.3.
    pub(crate) version: f64,
    /// Those that it was loaded with, for work that is given no others.
    pub(crate) limits: Limits,
    pub(super) has_inactive: bool,
    pictures: RwLock<FxHashMap<Box<str>, Compiled>>,
}

impl Blueprint {
    pub(crate) fn new(package: Package, options: &LoadOptions) -> Result<Blueprint> {
        let limits = &options.limits;
        let packet =
            package.packet("template").ok_or_else(|| Error::malformed("this is not a form: it has no template"))?;
        let document = packet.parse(limits)?;
        let (tree, unreached) = TemplateTree::read(&document, options.fragments.as_deref(), limits)
            .map_err(|error| packet.locate(error))?;
        if tree.root().child(Class::Subform).is_none() {
            return Err(Error::malformed("this is not a form: its template has no subform"));
        }
        let version = version_in(document.root_element().tag_name().namespace().unwrap_or_default());
        drop(document);
        let mut warnings = [package.warnings(), &unreached].concat();
        let state = read_state(&package, limits).unwrap_or_else(|error| {
            warnings.push(format!("the saved state cannot be read, and is left out: {error}"));
            None
        });
        let locale_set = package.packet("localeSet").map(|packet| packet.text.clone());
        let has_inactive = tree.root().descendants().any(|element| element.written("presence") == Some("inactive"));
        let data = saved_data(&package, limits)?;
        Ok(Blueprint {
            data_len: data.len(),
            data: RwLock::new(Some(data)),
            state,
            locales: Arc::new(Locales::new(locale_set, configured_locale(&package))),
            warnings,
            version,
            limits: limits.clone(),
            has_inactive,
            pictures: RwLock::default(),
            tree,
            package,
        })
    }

    /// The root subform's element.
    pub(crate) fn root(&self) -> Element<'_> {
        self.tree.root().child(Class::Subform).unwrap_or(self.tree.root())
    }

    /// The saved data, for one record to change. Large data is read again for the next, and not held twice.
    pub(crate) fn saved_data(&self) -> DataTree {
        let at_hand = if self.data_len > MOST_COPIED_NODES {
            self.data.write().unwrap_or_else(PoisonError::into_inner).take()
        } else {
            self.data.read().unwrap_or_else(PoisonError::into_inner).clone()
        };
        // It has been read once within the same limits, so this cannot fail.
        at_hand.or_else(|| saved_data(&self.package, &self.limits).ok()).unwrap_or_default()
    }

    pub(crate) fn picture(&self, clause: &str) -> Compiled {
        if let Some(known) = self.pictures.read().unwrap_or_else(PoisonError::into_inner).get(clause) {
            return known.clone();
        }
        let compiled = Picture::compile(clause).map(Arc::new);
        let mut pictures = self.pictures.write().unwrap_or_else(PoisonError::into_inner);
        if pictures.len() < MOST_PICTURES && clause.len() <= LONGEST_PICTURE {
            pictures.insert(clause.into(), compiled.clone());
        }
        compiled
    }
}

/// The `datasets` of a form's file, or the bare `data` packet that older files have.
pub(crate) fn saved_data(package: &Package, limits: &Limits) -> Result<DataTree> {
    match package.packet("datasets").or_else(|| package.packet("data")) {
        Some(packet) => Ok(DataTree::read(packet.parse(limits)?.root_element())),
        None => Ok(DataTree::default()),
    }
}

fn read_state(package: &Package, limits: &Limits) -> Result<Option<TemplateTree>> {
    let Some(packet) = package.saved_state() else { return Ok(None) };
    Ok(Some(TemplateTree::read(&packet.parse(limits)?, None, limits)?.0))
}

/// A namespace such as `http://www.xfa.org/schema/xfa-template/3.3/` ends in the version.
fn version_in(namespace: &str) -> f64 {
    const LATEST: f64 = 3.3;
    namespace.trim_end_matches('/').rsplit('/').next().and_then(|last| last.parse().ok()).unwrap_or(LATEST)
}

fn configured_locale(package: &Package) -> Option<String> {
    let mut tokens = xml::Scanner::new(&package.packet("config")?.text).skip_while(|token| token.name() != "locale");
    let name = tokens.nth(1)?.text.trim();
    (!name.is_empty() && !name.starts_with('<')).then(|| name.to_owned())
}
