//! The folder of filled forms.
//!
//! A worker writes a draft in a hidden folder. In the records' order, the draft gets its name, the journal gets the
//! outcome, and the draft is moved into place. So a file is whole or absent, and its name depends on the input alone.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use xfacalc::ProblemKind;

use super::job::Outcome;
use super::journal::{Entries, Journal};
use super::names::folded;
use super::seen::Seen;
use crate::cli::{Failure, Result};

/// Holds the journal and the drafts, and goes when the run ends.
const WORK: &str = ".xfacalc-batch";
const DRAFT: &str = "draft-";
const START_AGAIN: &str = "start again with --overwrite and no --resume, or in another folder";

/// What to make of an earlier run's files.
#[derive(Clone, Copy)]
pub(crate) struct Existing {
    pub(crate) resume: bool,
    pub(crate) overwrite: bool,
}

pub(crate) struct Folder {
    path: PathBuf,
    work: PathBuf,
    journal: Journal,
    may_overwrite: bool,
}

/// A whole file that has no name yet.
pub(super) struct Draft(TempPath);

impl Folder {
    /// `settings` is a fingerprint of what the run does, which a resumed run must share.
    pub(crate) fn open(path: &Path, settings: u64, existing: Existing) -> Result<Folder> {
        let refused = |why: &dyn std::fmt::Display| Failure::about(path.display(), why);
        let work = path.join(WORK);
        let journal = fs::create_dir_all(&work).and_then(|()| Journal::open(&work)).map_err(|why| refused(&why))?;
        let journal = journal.ok_or_else(|| refused(&"another batch is writing to this folder"))?;
        match journal.recover().map_err(|why| refused(&why))? {
            Some(earlier) if existing.resume && earlier == settings => {}
            Some(_) if existing.resume => {
                return Err(refused(&format!(
                    "the run that was cut short had another form or flags, or another xfacalc; {START_AGAIN}"
                )));
            }
            Some(_) if !existing.overwrite => {
                return Err(refused(&"a run was cut short here; go on with --resume, or start again with --overwrite"));
            }
            _ => journal.restart(settings).map_err(|why| refused(&why))?,
        }
        remove_drafts(&work).map_err(|why| refused(&why))?;
        Ok(Folder { path: path.to_owned(), work, journal, may_overwrite: existing.overwrite })
    }

    pub(super) fn begin(&self) -> Result<(Reader<'_>, Writer<'_>)> {
        let entries = self.journal.entries().map_err(|cause| self.failure(cause))?;
        let seen = Seen::new(&self.work).map_err(|cause| self.failure(cause))?;
        Ok((Reader { folder: self, entries, records: 0 }, Writer { folder: self, seen }))
    }

    pub(super) fn holds(&self, name: &str) -> bool {
        fs::metadata(self.path.join(name)).is_ok_and(|file| file.is_file() && file.len() > 0)
    }

    pub(super) fn draft(&self, bytes: &[u8]) -> Result<Draft> {
        // Opened here so that the umask applies, as to any new file.
        let made = tempfile::Builder::new().prefix(DRAFT).make_in(&self.work, |path| File::create_new(path));
        let written = made.and_then(|file| file.as_file().write_all(bytes).map(|()| file.into_temp_path()));
        written.map(Draft).map_err(|cause| self.failure(cause))
    }

    pub(super) fn finish(self) -> Result<PathBuf> {
        drop(self.journal);
        fs::remove_dir_all(&self.work).map_err(|cause| Failure::about(self.work.display(), cause))?;
        Ok(self.path)
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::about(self.path.display(), cause)
    }

    fn place(&self, Draft(draft): Draft, name: &str) -> Result<()> {
        let path = self.path.join(name);
        draft.persist(&path).map_err(|failure| Failure::about(path.display(), failure.error))
    }

    /// Why the name cannot be used, if a file from before this run has it. One with the same content is no obstacle.
    fn obstacle(&self, name: &str, Draft(draft): &Draft) -> Option<String> {
        let path = self.path.join(name);
        let existing = fs::symlink_metadata(&path).ok()?;
        if self.may_overwrite {
            // It goes before the journal hears of the new one, or a resumed run could take it for that.
            return fs::remove_file(&path).err().map(|cause| cause.to_string());
        }
        let is_same =
            existing.is_file() && fs::read(&path).is_ok_and(|old| fs::read(draft).is_ok_and(|new| old == new));
        (!is_same).then(|| "another file has that name; --overwrite replaces it".to_owned())
    }
}

fn remove_drafts(work: &Path) -> io::Result<()> {
    let drafts = fs::read_dir(work)?.flatten().filter(|file| file.file_name().to_string_lossy().starts_with(DRAFT));
    drafts.map(|file| file.path()).try_for_each(fs::remove_file)
}

/// Reads the journal in step with the records.
pub(super) struct Reader<'a> {
    folder: &'a Folder,
    entries: Entries,
    records: u64,
}

impl Reader<'_> {
    /// What the run that was cut short made of the next record, if it got that far.
    pub(super) fn next_outcome(&mut self, fingerprint: u64) -> Result<Option<Outcome>> {
        self.records += 1;
        let is_plain = |name: &String| Path::new(name).file_name().is_some_and(|last| last == name.as_str());
        match self.entries.read() {
            Ok(Some(outcome)) if outcome.fingerprint != fingerprint => {
                Err(self.folder.failure(format!("record {} has changed since it was run; {START_AGAIN}", self.records)))
            }
            Ok(outcome) if outcome.iter().flat_map(|it| &it.file).all(is_plain) => Ok(outcome),
            _ => Err(self.folder.failure(format!("the journal is damaged; {START_AGAIN}"))),
        }
    }
}

/// Gives drafts their names, in the records' order.
pub(super) struct Writer<'a> {
    folder: &'a Folder,
    seen: Seen,
}

impl Writer<'_> {
    pub(super) fn add(&mut self, record: u64, outcome: &mut Outcome, draft: Option<Draft>) -> Result<()> {
        let mut named = self.claim(record, outcome)?.zip(draft);
        if let Some((name, draft)) = &named
            && let Some(why) = self.folder.obstacle(name, draft)
        {
            outcome.add_error(ProblemKind::Document, format!("`{name}` was not written: {why}"));
            named = None;
        }
        outcome.file = named.as_ref().map(|(name, _)| name.clone());
        self.folder.journal.append(outcome).map_err(|cause| self.folder.failure(cause))?;
        match named {
            Some((name, draft)) if !self.folder.holds(&name) => self.folder.place(draft, &name),
            _ => Ok(()),
        }
    }

    /// Takes a record that the journal holds. It has a draft if its file was missing.
    pub(super) fn restore(&mut self, record: u64, outcome: &Outcome, draft: Option<Draft>) -> Result<()> {
        self.claim(record, outcome)?;
        draft.zip(outcome.file.as_ref()).map_or(Ok(()), |(draft, name)| self.folder.place(draft, name))
    }

    fn claim(&mut self, record: u64, outcome: &Outcome) -> Result<Option<String>> {
        let Some(name) = &outcome.name else { return Ok(None) };
        let wanted = name.wanted(record);
        let is_free = self.seen.insert(&folded(&wanted)).map_err(|cause| self.folder.failure(cause))?;
        Ok(Some(if is_free { wanted } else { name.second_choice(record) }))
    }
}
