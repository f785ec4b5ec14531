//! Form tests: cases in a TOML file beside the form.
//!
//! `case` says what a file holds and `read` reads it. `run` takes a case's steps, `judge` compares the outcome with
//! what was expected, and `record` writes an outcome down as an expectation.

mod case;
mod judge;
mod read;
mod record;
mod run;

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use crate::api::Template;
use crate::check::{outline, place};
use crate::error::Result;
use crate::input::TomlFile;
use crate::options::LoadOptions;
use crate::template::Element;
use case::Case;

/// A file of test cases, with the form that they test.
pub struct TestFile {
    file: TomlFile,
    form: PathBuf,
    template: Template,
    loading: LoadOptions,
    cases: Vec<Case>,
}

/// What came of running a [`TestFile`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TestReport {
    /// The cases that ran, in the file's order.
    pub cases: Vec<CaseOutcome>,
    /// How many event, calculate and validate scripts of the form hold some code.
    pub scripts: usize,
    /// Where to find each of those that no case ran.
    pub scripts_not_run: Vec<String>,
}

/// What came of one case.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CaseOutcome {
    /// The case's name.
    pub name: String,
    /// None if it passed. The first line of each says where and what; the rest shows the script behind it.
    pub failures: Vec<String>,
    /// How long it took.
    pub time: Duration,
}

impl TestFile {
    /// Reads the file and loads its form.
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<TestFile> {
        let path = path.as_ref();
        let tests = TestFile::read(TomlFile::open(path, &options.limits)?, path, options)?;
        match tests.cases.iter().find(|case| !case.expects_something()) {
            Some(idle) => {
                Err(tests.file.malformed(idle.name.span(), "this case expects nothing; give it a `[case.expect]`"))
            }
            None => Ok(tests),
        }
    }

    /// Runs the cases whose names contain `filter`, in any letter case. They reach no network.
    ///
    /// A case that fails is no error; one whose data or rules cannot be read is.
    pub fn run(&self, filter: &str) -> Result<TestReport> {
        let (mut cases, mut ran, filter) = (Vec::new(), FxHashSet::default(), filter.to_lowercase());
        for case in self.cases.iter().filter(|case| case.name.get_ref().to_lowercase().contains(&filter)) {
            let (start, played) = (Instant::now(), self.play(case)?);
            ran.extend(played.form.runtime.scripts_run());
            cases.push(CaseOutcome {
                name: case.name.get_ref().clone(),
                failures: played.failures,
                time: start.elapsed(),
            });
        }
        let has_code = |script: &Element<'_>| {
            self.template.logic.script(script.id).is_some_and(|script| script.has_code(&self.loading.limits))
        };
        let scripts: Vec<_> = outline::scripts(&self.template).filter(has_code).collect();
        let not_run = scripts.iter().filter(|script| !ran.contains(&script.id));
        Ok(TestReport {
            cases,
            scripts: scripts.len(),
            scripts_not_run: not_run.map(|&it| self.whereabouts(it)).collect(),
        })
    }

    /// Runs the last case of `draft`, which has no `expect` yet, and gives the draft with what happened written in.
    ///
    /// Paths in the draft start from `path`, where the caller means to save it. Nothing is written here.
    pub fn record(path: impl AsRef<Path>, draft: &str, options: &LoadOptions) -> Result<String> {
        let path = path.as_ref();
        record::complete(&TestFile::read(TomlFile::of_text(path, draft), path, options)?, draft)
    }

    fn whereabouts(&self, script: Element<'_>) -> String {
        let line = place::in_file(&self.template.blueprint, script, None).map(|at| format!(":{}", at.line));
        let (role, path) = (outline::role(script), outline::short(&outline::path(script)));
        format!("{}{}: the {role} of {path}", self.form.display(), line.unwrap_or_default())
    }
}

impl fmt::Debug for TestFile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TestFile").field("form", &self.form).finish_non_exhaustive()
    }
}
