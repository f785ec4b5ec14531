//! What a run has done so far: a line for its settings, then each record's outcome in order.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Take, Write};
use std::path::{Path, PathBuf};

use serde::de::IgnoredAny;

use super::job::Outcome;

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    /// Locked for as long as this run lasts. It is a file of its own, since on Windows a lock bars other readers.
    _lock: File,
}

/// The outcomes that the journal held when it was read.
pub(super) struct Entries(Take<BufReader<File>>);

impl Journal {
    /// Opens the journal in `folder`, or gives `None` if another run has it.
    pub(super) fn open(folder: &Path) -> io::Result<Option<Journal>> {
        let open = |path: &Path| File::options().read(true).write(true).create(true).truncate(false).open(path);
        let (path, lock) = (folder.join("journal"), open(&folder.join("lock"))?);
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(None),
            // Some network file systems have no locks.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(Journal { file: open(&path)?, path, _lock: lock })),
        }
    }

    /// The settings' fingerprint, if any record was done. A last line that was cut short is dropped.
    pub(super) fn recover(&self) -> io::Result<Option<u64>> {
        let (mut reader, mut line) = (BufReader::new(&self.file), Vec::new());
        let (mut whole, mut lines, mut settings) = (0, 0, None);
        while reader.read_until(b'\n', &mut line)? > 0 {
            if !line.ends_with(b"\n") || serde_json::from_slice::<IgnoredAny>(&line).is_err() {
                break;
            }
            settings = settings.or_else(|| serde_json::from_slice(&line).ok());
            (whole, lines) = (whole + line.len() as u64, lines + 1);
            line.clear();
        }
        self.cut(whole)?;
        Ok(settings.filter(|_| lines > 1))
    }

    pub(super) fn restart(&self, settings: u64) -> io::Result<()> {
        self.cut(0)?;
        self.write(&settings)
    }

    pub(super) fn append(&self, outcome: &Outcome) -> io::Result<()> {
        self.write(outcome)
    }

    pub(super) fn entries(&self) -> io::Result<Entries> {
        let mut lines = BufReader::new(File::open(&self.path)?).take(self.file.metadata()?.len());
        lines.skip_until(b'\n')?;
        Ok(Entries(lines))
    }

    fn cut(&self, bytes: u64) -> io::Result<()> {
        self.file.set_len(bytes)?;
        (&self.file).seek(SeekFrom::Start(bytes)).map(drop)
    }

    /// Unbuffered, so that a kill loses nothing that was written.
    fn write(&self, value: &impl serde::Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(value)?;
        line.push(b'\n');
        (&self.file).write_all(&line)
    }
}

impl Entries {
    pub(super) fn read(&mut self) -> io::Result<Option<Outcome>> {
        let mut line = Vec::new();
        self.0.read_until(b'\n', &mut line)?;
        Ok((!line.is_empty()).then(|| serde_json::from_slice(&line)).transpose()?)
    }
}
