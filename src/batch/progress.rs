//! What standard error shows: a bar, the first bad records, and a summary.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::job::Outcome;
use crate::cli::Result;
use crate::cli::output::{GREEN, PLAIN, RED, Stream, counted};

/// Standard output has every bad record, so these few are enough here.
const MOST_SHOWN: u64 = 20;
const BAR_STEPS: f64 = 1e6;
const REDRAW: Duration = Duration::from_millis(100);

pub(super) struct Progress {
    bar: ProgressBar,
    shares_screen: bool,
    started: Instant,
    drawn: Instant,
    valid: u64,
    invalid: u64,
    failed: u64,
    files: u64,
    /// Records that the run that was cut short had done.
    kept: u64,
}

impl Progress {
    pub(super) fn start(knows_length: bool) -> Progress {
        let layout = if knows_length { "{wide_bar} {percent:>3}%  {msg}, {eta} left" } else { "{spinner} {msg}" };
        let style = ProgressStyle::with_template(layout).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(BAR_STEPS as u64), ProgressDrawTarget::stderr());
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        let (shares_screen, now) = (!bar.is_hidden() && io::stdout().is_terminal(), Instant::now());
        Progress { bar, shares_screen, started: now, drawn: now, valid: 0, invalid: 0, failed: 0, files: 0, kept: 0 }
    }

    pub(super) fn records(&self) -> u64 {
        self.valid + self.invalid + self.failed
    }

    /// Writes to standard output without breaking the bar.
    pub(super) fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        if self.shares_screen { self.bar.suspend(write) } else { write() }
    }

    pub(super) fn count(&mut self, outcome: &Outcome, is_kept: bool, share_read: Option<f64>) {
        let error = outcome.errors().next();
        *match (error, &outcome.data) {
            (None, _) => &mut self.valid,
            (Some(_), Some(_)) => &mut self.invalid,
            (Some(_), None) => &mut self.failed,
        } += 1;
        self.files += u64::from(outcome.file.is_some());
        self.kept += u64::from(is_kept);
        if let Some(error) = error.filter(|_| self.invalid + self.failed <= MOST_SHOWN) {
            let notes = Stream::diagnostics();
            let label = notes.paint(RED, format_args!("record {}", self.records()));
            let others = outcome.errors().count() - 1;
            let more = if others > 0 { format!(" (and {})", counted(others, "more error")) } else { String::new() };
            let _ = self.bar.suspend(|| notes.line(format!("{label}: {}{more}", notes.paint(PLAIN, error.sentence()))));
        }
        if self.drawn.elapsed() >= REDRAW {
            self.drawn = Instant::now();
            self.bar.set_position((share_read.unwrap_or_default() * BAR_STEPS) as u64);
            self.bar.set_message(format!("{} records, {}", HumanCount(self.records()), self.rate()));
        }
    }

    fn rate(&self) -> String {
        let rate = (self.records() - self.kept) as f64 / self.started.elapsed().as_secs_f64().max(1e-6);
        if rate < 10.0 { format!("{rate:.1} a second") } else { format!("{} a second", HumanCount(rate as u64)) }
    }

    /// Prints the summary, and tells whether every record was valid.
    pub(super) fn finish(self, folder: Option<&Path>) -> Result<bool> {
        self.bar.finish_and_clear();
        let (notes, bad) = (Stream::diagnostics(), self.invalid + self.failed);
        if bad > MOST_SHOWN {
            notes.line(format!("and {} more; standard output has them all", HumanCount(bad - MOST_SHOWN)))?;
        }
        let counts =
            [(self.valid, GREEN, "valid"), (self.invalid, RED, "not valid"), (self.failed, RED, "could not run")];
        let counts = counts.into_iter().filter(|&(count, _, what)| count > 0 || what == "valid");
        let counts: Vec<_> = counts.map(|(count, style, what)| notes.paint(style, format!("{count} {what}"))).collect();
        let (records, seconds) = (counted(self.records() as usize, "record"), self.started.elapsed().as_secs_f64());
        let mut summary = format!("{records} in {seconds:.2} s, {}: {}", self.rate(), counts.join(", "));
        if let Some(folder) = folder {
            summary +=
                &format!("; {} in {}", counted(self.files as usize, "file"), notes.paint(PLAIN, folder.display()));
        }
        if self.kept > 0 {
            summary += &format!("; {} done before", self.kept);
        }
        notes.line(summary).map(|()| bad == 0)
    }
}
