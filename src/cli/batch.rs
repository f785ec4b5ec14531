//! `batch`: the flags for filling many records.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use xfacalc::{Format, RecordOptions, Records, Template};

use super::arguments::{Running, is_standard, one_of, standard_input};
use super::steps::Steps;
use super::{Failure, Result, Verdict};
use crate::batch::{self, Existing, Files, Folder, Job, Pattern, ReportFile};

/// Fill one form with each of many records, on every core
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc batch order.pdf orders.jsonl > results.jsonl
  xfacalc batch order.pdf orders.xlsx --group-by OrderNumber -o filled --name '{OrderNumber}'
  xfacalc batch order.pdf returned/ --deny recalculated --report problems.xlsx --column Total

Prints one line of JSON for each record, in order. Exits 1 if any record is not valid or could not run.")]
pub(super) struct Batch {
    /// A PDF, an XDP or a bare template
    form: PathBuf,

    /// JSON Lines, CSV, xlsx, or a folder of XML, JSON or filled PDF files; - streams standard input
    records: PathBuf,

    /// Gather neighbouring rows of a table that agree in this column into one record's repeating rows
    #[arg(long, value_name = "COLUMN")]
    group_by: Option<String>,

    /// Write each filled form into this folder
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: Option<PathBuf>,

    /// What to call each file: {FIELD} is a value and {record} the record's number [default: {record}]
    #[arg(long, value_name = "PATTERN", value_parser = Pattern::parse, requires = "output")]
    name: Option<Pattern>,

    /// What to write [default: the extension of --name, or else pdf]
    #[arg(long, value_parser = one_of(super::fill::FORMATS), ignore_case = true, requires = "output")]
    format: Option<Format>,

    /// Write a static form as an ordinary PDF, with the values on its pages and no XFA
    #[arg(long, requires = "output")]
    flatten: bool,

    /// Write no file for a record that has an error
    #[arg(long, requires = "output")]
    strict: bool,

    /// Go on with a run that was cut short, and redo only what is missing
    #[arg(long, requires = "output")]
    resume: bool,

    /// Replace the files that are in the folder already
    #[arg(long, requires = "output")]
    overwrite: bool,

    /// Write a .csv or .xlsx table with a row for each record
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Add a field's value to the report. Repeats
    #[arg(long, value_name = "FIELD", requires = "report")]
    column: Vec<String>,

    /// How many records to fill at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroU16>,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    running: Running,
}

impl Batch {
    pub(super) fn run(self) -> Result<Verdict> {
        self.running.check()?;
        let job = Job {
            template: self.running.template(&self.form)?,
            options: self.running.options(),
            steps: self.steps.clone(),
            files: self.output.is_some().then(|| self.files()).transpose()?,
            columns: self.column.clone(),
            shows_source: self.records.is_dir(),
        };
        job.check()?;
        let records = self.records(&job.template)?;
        let report = self.report.as_deref().map(|path| self.report_file(path)).transpose()?;
        let folder = self.output.as_deref().map(|path| self.folder(path, &job)).transpose()?;
        let workers = self.jobs.map_or_else(super::cores, |jobs| jobs.get().into());
        Ok(batch::run(&job, records, folder, report, workers)?.into())
    }

    fn records(&self, template: &Template) -> Result<Records> {
        let mut options = RecordOptions::default();
        options.group_by.clone_from(&self.group_by);
        options.load = self.running.loading.options();
        Ok(match is_standard(&self.records) {
            true => Records::from_reader(standard_input()?, template, &options)?,
            false => Records::from_path(&self.records, template, &options)?,
        })
    }

    fn files(&self) -> Result<Files> {
        let pattern = self.name.clone().unwrap_or_default();
        let format = match (self.format, pattern.format()) {
            (Some(given), Some(named)) if given != named => {
                return Err(Failure::new("--format and the extension in --name disagree"));
            }
            (given, named) => given.or(named).unwrap_or(Format::Pdf),
        };
        let format = match (format, self.flatten) {
            (Format::Pdf, true) => Format::FlatPdf,
            (_, true) => return Err(Failure::new("--flatten writes a PDF, and this is another format")),
            (_, false) => format,
        };
        Ok(Files { pattern, format, only_valid: self.strict })
    }

    fn report_file(&self, path: &Path) -> Result<ReportFile> {
        if is_same_file(path, &self.records) {
            return Err(Failure::about(path.display(), "the report would replace the records; give it another name"));
        }
        ReportFile::create(path, &self.column)
    }

    fn folder(&self, path: &Path, job: &Job) -> Result<Folder> {
        if is_standard(path) || is_same_file(path, &self.records) {
            return Err(Failure::about(path.display(), "the filled forms need a folder of their own"));
        }
        Folder::open(path, self.fingerprint(job), Existing { resume: self.resume, overwrite: self.overwrite })
    }

    /// Stands for all that decides a record's outcome, but the record.
    fn fingerprint(&self, job: &Job) -> u64 {
        let mut hasher = DefaultHasher::new();
        // Raising a limit is one way to get past what cut a run short.
        let mut options = job.options.clone();
        options.limits = xfacalc::Limits::default();
        let settings = (env!("CARGO_PKG_VERSION"), options, &job.steps, &job.files, &job.columns, &self.group_by);
        format!("{settings:?}").hash(&mut hasher);
        for file in [Some(&self.form), self.running.rules.as_ref()] {
            file.filter(|file| file.is_file()).and_then(|file| std::fs::read(file).ok()).hash(&mut hasher);
        }
        hasher.finish()
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
