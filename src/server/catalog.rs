//! The forms in the folder: each compiled on first use, and again when one of its files changes.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use axum::http::StatusCode;
use xfacalc::{ErrorKind, LoadOptions, Rules, Template};

use super::refusal::{Refusal, Result};
use crate::cli::{self, Failure};

/// Of files that share a name, the first of these is the form. An `.xml` may be a form's data, and then is none.
const EXTENSIONS: [&str; 8] = ["pdf", "PDF", "xdp", "XDP", "xft", "XFT", "xml", "XML"];

pub(super) struct Catalog {
    folder: PathBuf,
    options: LoadOptions,
    entries: Mutex<HashMap<String, Arc<Entry>>>,
}

struct Entry {
    form: PathBuf,
    /// The form, its rules and their look-up tables, as they were before they were read.
    sources: Vec<(PathBuf, Option<Stamp>)>,
    template: OnceLock<Result<Template>>,
}

impl Catalog {
    pub(super) fn new(folder: &Path, options: &LoadOptions) -> cli::Result<Catalog> {
        fs::read_dir(folder).map_err(|cause| Failure::about(folder.display(), cause))?;
        Ok(Catalog { folder: folder.to_owned(), options: options.clone(), entries: Mutex::default() })
    }

    /// The names of the forms, in order. Only `.xml` files are loaded to find out.
    pub(super) fn names(&self) -> Result<BTreeSet<String>> {
        let files = fs::read_dir(&self.folder).map_err(|why| Refusal::internal(format!("the forms' folder: {why}")))?;
        let stems = files.flatten().filter_map(|file| Some(file.path().file_stem()?.to_str()?.to_owned()));
        let mut names: BTreeSet<_> = stems.collect();
        self.entries().retain(|name, _| names.contains(name));
        names.retain(|name| self.file_of(name).is_some_and(|file| !is_xml(&file) || self.template(name).is_ok()));
        Ok(names)
    }

    pub(super) fn template(&self, name: &str) -> Result<Template> {
        let Some(form) = self.file_of(name) else {
            self.entries().remove(name);
            return Err(Refusal::new(StatusCode::NOT_FOUND, format!("no form is called `{name}`")));
        };
        let known = self.entries().get(name).cloned();
        let entry = known.filter(|entry| entry.form == form && entry.is_fresh()).unwrap_or_else(|| {
            let entry = Arc::new(Entry::new(form));
            let mut entries = self.entries();
            // Another request may have seen the same change.
            let same = entries.get(name).filter(|other| other.sources == entry.sources).cloned();
            let entry = same.unwrap_or(entry);
            entries.insert(name.to_owned(), Arc::clone(&entry));
            entry
        });
        entry.template.get_or_init(|| self.load(name, &entry.form)).clone()
    }

    /// Whether `name` is that of a form that has been asked for, rather than any text that a client sent.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.entries().contains_key(name)
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<String, Arc<Entry>>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn file_of(&self, name: &str) -> Option<PathBuf> {
        let may_leave = |it: char| it == '/' || (cfg!(windows) && matches!(it, '\\' | ':'));
        if name.is_empty() || name.starts_with('.') || name.contains(may_leave) {
            return None;
        }
        EXTENSIONS.iter().map(|extension| self.folder.join(format!("{name}.{extension}"))).find(|file| file.is_file())
    }

    fn load(&self, name: &str, form: &Path) -> Result<Template> {
        let refused = |status, error: xfacalc::Error| {
            if error.kind() == ErrorKind::Io {
                // It may pass with no change to the file, so the next request tries again.
                self.entries().remove(name);
            }
            tracing::warn!(form = name, cause = ?error.kind(), "cannot be loaded");
            let folder = format!("{}{MAIN_SEPARATOR}", self.folder.display()).replace("//", "/");
            let error = error.to_string();
            Refusal::new(
                status,
                format!("`{name}` cannot be loaded: {}", error.strip_prefix(&folder).unwrap_or(&error)),
            )
        };
        let status = if is_xml(form) { StatusCode::NOT_FOUND } else { StatusCode::UNPROCESSABLE_ENTITY };
        let mut template = Template::from_path(form, &self.options).map_err(|error| refused(status, error))?;
        let rules = rules_of(form);
        if rules.symlink_metadata().is_ok() {
            let ruled = Rules::from_path(rules, &self.options).and_then(|rules| template.with_rules(&rules));
            template = ruled.map_err(|error| refused(StatusCode::UNPROCESSABLE_ENTITY, error))?;
        }
        tracing::info!(form = name, "loaded");
        Ok(template)
    }
}

impl Entry {
    fn new(form: PathBuf) -> Entry {
        let stamped = |path: PathBuf| {
            let stamp = Stamp::of(&path);
            (path, stamp)
        };
        let mut sources = vec![stamped(form.clone()), stamped(rules_of(&form))];
        sources.extend(sheets_of(&rules_of(&form)).map(stamped));
        Entry { form, sources, template: OnceLock::new() }
    }

    fn is_fresh(&self) -> bool {
        self.sources.iter().all(|(path, stamp)| Stamp::of(path) == *stamp)
    }
}

fn is_xml(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
}

fn rules_of(form: &Path) -> PathBuf {
    form.with_extension("rules.toml")
}

fn sheets_of(rules: &Path) -> Option<PathBuf> {
    let table: toml::Table = fs::read_to_string(rules).ok()?.parse().ok()?;
    Some(rules.parent()?.join(table.get("sheets")?.as_str()?))
}

/// What tells one version of a file from the next.
#[derive(PartialEq)]
struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
    /// Tools that copy files keep the time of modification, but cannot keep these.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    fn of(path: &Path) -> Option<Stamp> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let file = fs::metadata(path).ok()?;
        Some(Stamp {
            bytes: file.len(),
            modified: file.modified().ok(),
            #[cfg(unix)]
            inode: (file.ino(), file.ctime(), file.ctime_nsec()),
        })
    }
}
