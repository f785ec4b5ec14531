//! Fills a form as a case says, and takes its steps.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::TestFile;
use super::case::{Case, Source, Step};
use crate::api::{Data, Form, Rules};
use crate::error::{Error, Result};
use crate::form::FormId;

/// A case under way.
pub(super) struct Play<'a> {
    pub(super) tests: &'a TestFile,
    pub(super) case: &'a Case,
    pub(super) form: Form,
    pub(super) failures: Vec<String>,
    /// How many messages came before the last `expect` among the steps.
    pub(super) messages_seen: usize,
    /// The fields whose scripts a failure of this `expect` has shown already.
    pub(super) explained: FxHashSet<FormId>,
}

impl TestFile {
    pub(super) fn play<'a>(&'a self, case: &'a Case) -> Result<Play<'a>> {
        let mut play = self.start(case)?;
        // Once a step cannot be taken, what follows would only fail for the same reason.
        if let Err(error) = case.steps.iter().try_for_each(|step| play.take(step)) {
            play.failures.push(error.to_string());
        }
        Ok(play)
    }

    pub(super) fn start<'a>(&'a self, case: &'a Case) -> Result<Play<'a>> {
        let template = match &case.settings.rules {
            Some(path) => Rules::from_path(path.get_ref(), &self.loading)
                .and_then(|rules| self.template.with_rules(&rules))
                .map_err(self.placed(path.span()))?,
            None => self.template.clone(),
        };
        let data = match case.data.as_ref().map(|source| source.get_ref()) {
            Some(Source::File(path)) => Data::from_path(path, &self.loading),
            Some(Source::Json(json)) => Data::from_json(json),
            None => Ok(Data::default()),
        };
        let form = data.and_then(|data| template.fill(data, &case.settings.options));
        let form = form.map_err(self.placed(case.data.as_ref().map_or(case.name.span(), |data| data.span())))?;
        Ok(Play { tests: self, case, form, failures: Vec::new(), messages_seen: 0, explained: FxHashSet::default() })
    }

    /// Says which part of the test file led to an error.
    fn placed(&self, span: Range<usize>) -> impl FnOnce(Error) -> Error {
        move |error| self.file.error(error.kind(), span, &error.to_string())
    }
}

impl Play<'_> {
    pub(super) fn take(&mut self, step: &Step) -> Result<()> {
        let (result, name) = match step {
            Step::Set((field, value)) => (self.form.set(field.get_ref(), value.clone()), field),
            Step::Click(button) => (self.form.click(button.get_ref()), button),
            Step::Fire(event) => (self.form.fire(event.get_ref()), event),
            Step::Expect(expected) => {
                self.judge(expected);
                return Ok(());
            }
        };
        result.map_err(self.tests.placed(name.span()))
    }
}
