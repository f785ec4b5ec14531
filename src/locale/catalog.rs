//! Finds a locale by name: in the form, then the caller's folders, then the built-in files, then CLDR.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::locale_set::{LocaleSet, normal_name};
use super::{Locale, cldr, language_of};
use crate::error::{Error, Result};

/// Scripts can make up names without end.
const MOST_CACHED: usize = 256;

macro_rules! files {
    ($($language:literal)*) => { [$(($language, include_str!(concat!("../../locales/", $language, ".xml")))),*] };
}

/// Each language's file.
pub(super) const BUILT_IN: &[(&str, &str)] =
    &files!("cs" "de" "en" "es" "fr" "it" "ja" "nl" "pl" "pt" "ro" "sv" "tr" "zh");

/// The locales of one template.
#[derive(Debug)]
pub(crate) struct Locales {
    form: Arc<FormSet>,
    ambient: Option<String>,
    catalogs: Mutex<FxHashMap<Vec<PathBuf>, Arc<Catalog>>>,
}

/// A form's `localeSet` packet, read when a locale is first wanted.
#[derive(Debug)]
struct FormSet {
    xml: Option<String>,
    set: OnceLock<LocaleSet>,
}

/// A template's locales together with those of a caller's folders.
#[derive(Debug)]
pub(crate) struct Catalog {
    form: Arc<FormSet>,
    folders: LocaleSet,
    cache: Cache,
}

#[derive(Debug, Default)]
struct Cache(Mutex<FxHashMap<String, Option<Arc<Locale>>>>);

impl Locales {
    /// `ambient` is the locale that the form's configuration names.
    pub(crate) fn new(locale_set_xml: Option<String>, ambient: Option<String>) -> Locales {
        let form = Arc::new(FormSet { xml: locale_set_xml, set: OnceLock::new() });
        Locales { form, ambient, catalogs: Mutex::default() }
    }

    pub(crate) fn ambient(&self) -> Option<&str> {
        self.ambient.as_deref()
    }

    /// Reads the folders, once for each template.
    pub(crate) fn catalog(&self, folders: &[PathBuf]) -> Result<Arc<Catalog>> {
        let mut catalogs = self.catalogs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(catalog) = catalogs.get(folders) {
            return Ok(Arc::clone(catalog));
        }
        let mut set = LocaleSet::default();
        folders.iter().try_for_each(|folder| read_folder(folder, &mut set))?;
        let catalog = Arc::new(Catalog { form: Arc::clone(&self.form), folders: set, cache: Cache::default() });
        catalogs.insert(folders.to_vec(), Arc::clone(&catalog));
        Ok(catalog)
    }
}

impl FormSet {
    fn get(&self) -> &LocaleSet {
        self.set.get_or_init(|| {
            let mut set = LocaleSet::default();
            // A packet that is no locale set defines nothing, and the built-in locales serve.
            let _ = self.xml.as_deref().map(|xml| set.read(xml));
            set
        })
    }
}

impl Catalog {
    pub(crate) fn find(&self, name: &str) -> Option<Arc<Locale>> {
        self.cache.get(name, || self.resolve(&normal_name(name)?))
    }

    fn resolve(&self, name: &str) -> Option<Arc<Locale>> {
        let inherited = || standard(name).or_else(|| self.resolve(name.rsplit_once('_')?.0));
        let layers: Vec<_> = [&self.folders, self.form.get()].into_iter().filter(|set| set.defines(name)).collect();
        if layers.is_empty() {
            return inherited();
        }
        let mut locale = inherited().as_deref().cloned().unwrap_or_default();
        name.clone_into(&mut locale.name);
        layers.iter().for_each(|set| set.apply(name, &mut locale));
        Some(Arc::new(locale))
    }
}

impl Cache {
    fn get(&self, name: &str, make: impl FnOnce() -> Option<Arc<Locale>>) -> Option<Arc<Locale>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(locale) = known.get(name) {
            return locale.clone();
        }
        let locale = make();
        if known.len() < MOST_CACHED && name.len() < MOST_CACHED {
            known.insert(name.to_owned(), locale.clone());
        }
        locale
    }
}

/// The locale as it is when neither the form nor the caller defines it.
fn standard(name: &str) -> Option<Arc<Locale>> {
    static CACHE: LazyLock<Cache> = LazyLock::new(Cache::default);
    CACHE.get(name, || built_in(name).or_else(|| cldr::locale(name)).map(Arc::new))
}

fn built_in(name: &str) -> Option<Locale> {
    let mut locale = Locale::default();
    if locale.name == name {
        return Some(locale);
    }
    let (_, xml) = BUILT_IN.iter().find(|(language, _)| *language == language_of(name))?;
    let mut set = LocaleSet::default();
    set.read(xml).ok()?;
    name.clone_into(&mut locale.name);
    set.apply(name, &mut locale);
    set.defines(name).then_some(locale)
}

fn read_folder(folder: &Path, set: &mut LocaleSet) -> Result<()> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|cause| Error::io(folder, &cause))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")));
    files.sort();
    files.iter().try_for_each(|file| {
        let bytes = std::fs::read(file).map_err(|cause| Error::io(file, &cause))?;
        crate::xml::decode(&bytes).and_then(|xml| set.read(&xml)).map_err(|error| error.in_file(file.display()))
    })
}
