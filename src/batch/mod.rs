//! Many records against one form.
//!
//! `pipeline` hands the records to threads, where `job` fills each. Their outcomes come back in order, and go to the
//! `folder`, the `report`, standard output and the `progress` bar. Nothing here holds memory for a finished record.

mod folder;
mod job;
mod journal;
mod names;
mod pipeline;
mod progress;
mod report;
mod seen;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};

use xfacalc::{Record, Records};

use crate::cli::output::escaped_json;
use crate::cli::{Failure, Result};
use folder::{Draft, Reader, Writer};
pub(crate) use folder::{Existing, Folder};
use job::Outcome;
pub(crate) use job::{Files, Job};
pub(crate) use names::Pattern;
use progress::Progress;
pub(crate) use report::ReportFile;

/// A record on its way to a worker.
struct Item {
    record: Record,
    /// What the run that was cut short made of it.
    earlier: Option<Outcome>,
    fingerprint: u64,
    /// How much of the input had been read, from 0 to 1.
    progress: Option<f64>,
}

/// A record on its way out.
struct Done {
    outcome: Outcome,
    draft: Option<Draft>,
    is_in_journal: bool,
    progress: Option<f64>,
}

/// Runs every record, and tells whether all were valid.
pub(crate) fn run(
    job: &Job,
    mut records: Records,
    folder: Option<Folder>,
    report: Option<ReportFile>,
    workers: usize,
) -> Result<bool> {
    let (mut earlier, writer) = folder.as_ref().map(Folder::begin).transpose()?.unzip();
    let mut sink = Sink { writer, report, progress: Progress::start(records.progress().is_some()) };
    let items = std::iter::from_fn(|| next_item(&mut records, earlier.as_mut()).transpose());
    pipeline::run(items, workers, |item| work(job, folder.as_ref(), item?), |done| sink.take(done))?;

    let Sink { writer, report, progress } = sink;
    drop((earlier, writer));
    report.map(ReportFile::finish).transpose()?;
    let path = folder.map(Folder::finish).transpose()?;
    progress.finish(path.as_deref())
}

fn next_item(records: &mut Records, journal: Option<&mut Reader>) -> Result<Option<Item>> {
    let Some(record) = records.next() else { return Ok(None) };
    let mut item = Item { record, earlier: None, fingerprint: 0, progress: records.progress() };
    if let Some(journal) = journal {
        let mut hasher = DefaultHasher::new();
        item.record.hash(&mut hasher);
        item.fingerprint = hasher.finish();
        item.earlier = journal.next_outcome(item.fingerprint)?;
    }
    Ok(Some(item))
}

fn work(job: &Job, folder: Option<&Folder>, item: Item) -> Result<Done> {
    let Item { record, earlier, fingerprint, progress } = item;
    let is_in_journal = earlier.is_some();
    let is_there = |name: &String| folder.is_some_and(|folder| folder.holds(name));
    let (outcome, file) = match earlier {
        Some(earlier) if earlier.file.as_ref().is_none_or(is_there) => (earlier, None),
        Some(earlier) => {
            // It keeps the name that it had, even if its values come out otherwise today.
            let (mut outcome, file) = job.run(record, fingerprint);
            (outcome.name, outcome.file) = (earlier.name, file.as_ref().and(earlier.file));
            (outcome, file)
        }
        None => job.run(record, fingerprint),
    };
    let draft = folder.zip(file).map(|(folder, bytes)| folder.draft(&bytes)).transpose()?;
    Ok(Done { outcome, draft, is_in_journal, progress })
}

/// Where outcomes go, one at a time and in order.
struct Sink<'a> {
    writer: Option<Writer<'a>>,
    report: Option<ReportFile>,
    progress: Progress,
}

impl Sink<'_> {
    fn take(&mut self, Done { mut outcome, draft, is_in_journal, progress }: Done) -> Result<()> {
        let number = self.progress.records() + 1;
        let is_kept = is_in_journal && draft.is_none();
        match &mut self.writer {
            Some(writer) if is_in_journal => writer.restore(number, &outcome, draft)?,
            Some(writer) => writer.add(number, &mut outcome, draft)?,
            None => {}
        }
        if let Some(report) = &mut self.report {
            report.add(number, &outcome)?;
        }
        let line = outcome.line(number);
        match self.progress.aside(|| io::stdout().write_all(escaped_json(&line).as_bytes())).map_err(Failure::of_output)
        {
            // The files are still wanted.
            Err(Failure::ClosedPipe) if self.writer.is_some() || self.report.is_some() => {}
            written => written?,
        }
        self.progress.count(&outcome, is_kept, progress);
        Ok(())
    }
}
