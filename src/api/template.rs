//! A form as it was loaded, from which any number of records are filled.

use std::fmt;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::{Data, Form};
use crate::data::DataTree;
use crate::error::Result;
use crate::form::{Blueprint, Model};
use crate::host::Host;
use crate::input::{self, Keystrokes, Laid, Outline, Unfinished};
use crate::options::{LoadOptions, Options};
use crate::package::{self, Package};
use crate::runtime::{Logic, Rules, Runtime};
use crate::save;

/// A form, loaded and compiled once. It is cheap to clone, and threads can share it.
#[derive(Clone)]
pub struct Template {
    pub(crate) blueprint: Arc<Blueprint>,
    pub(crate) logic: Arc<Logic>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) outline: Arc<Outline>,
}

impl Template {
    /// Loads a PDF, an XDP or a bare template, known by its content, with the default [`LoadOptions`].
    pub fn open(path: impl AsRef<Path>) -> Result<Template> {
        Template::from_path(path, &LoadOptions::default())
    }

    /// As [`open`](Self::open), with a password, other limits, or a folder of fragments.
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Template> {
        let path = path.as_ref();
        Template::from_bytes(package::read_whole(path, &options.limits)?, options)
            .map_err(|error| error.in_file(path.display()))
    }

    /// Loads a form that is already in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, options: &LoadOptions) -> Result<Template> {
        Template::of_package(Package::load(bytes.into(), options)?, options)
    }

    pub(super) fn of_package(package: Package, options: &LoadOptions) -> Result<Template> {
        let blueprint = Arc::new(Blueprint::new(package, options)?);
        Ok(Template {
            logic: Arc::new(Logic::new(&blueprint.tree)),
            outline: Arc::new(Outline::new(Arc::clone(&blueprint))),
            blueprint,
            rules: Arc::default(),
        })
    }

    /// A form with no fields, for expressions that need none.
    pub fn empty() -> Result<Template> {
        Template::from_bytes(r#"<template><subform name="form"/></template>"#, &LoadOptions::default())
    }

    /// Lays `data` over the form's saved data, merges, and runs the scripts that run when a form opens.
    ///
    /// What is wrong with the values is no error: [`Form::validate`] reports it.
    pub fn fill(&self, data: Data, options: &Options) -> Result<Form> {
        self.fill_after(data, options, |_| {})
    }

    /// As [`fill`](Self::fill), calling `prepare` before any script runs.
    pub(crate) fn fill_after(&self, data: Data, options: &Options, prepare: fn(&Runtime)) -> Result<Form> {
        let (mut form, laid, unfinished) = self.filled_in(&data, options)?;
        if options.as_typed && !data.is_empty() {
            let keystrokes = Keystrokes::of(form.model, laid, unfinished);
            let mut tree = self.saved_data(options);
            keystrokes.prepare(&mut tree);
            let mut form = self.merge(tree, options)?;
            prepare(&form.runtime);
            keystrokes.type_into(&mut form.model, &form.runtime, &self.outline)?;
            return Ok(form);
        }
        prepare(&form.runtime);
        form.runtime.open(&mut form.model, !data.is_empty());
        unfinished.finish(&mut form.model, &form.runtime);
        Ok(form)
    }

    /// The form merged with its data, before any script has run.
    pub(crate) fn merged(&self, data: &Data, options: &Options) -> Result<Form> {
        Ok(self.filled_in(data, options)?.0)
    }

    fn filled_in(&self, data: &Data, options: &Options) -> Result<(Form, Laid, Unfinished)> {
        let mut tree = self.saved_data(options);
        let laid = data.source.as_ref().map(|source| input::lay(source, &self.outline, &mut tree)).unwrap_or_default();
        let mut form = self.merge(tree, options)?;
        let mut unfinished = input::fill_in(&mut form.model, &form.runtime, &laid)?;
        let submitted = data.source.as_ref().and_then(|source| source.package());
        if let Some(pdf) = submitted.filter(|package| package.is_static()).and_then(Package::pdf) {
            let taken = save::take_widget_values(&mut form.model, pdf, |_, _| true);
            unfinished.add(&mut form.model, &taken);
        }
        Ok((form, laid, unfinished))
    }

    fn saved_data(&self, options: &Options) -> DataTree {
        let mut tree = self.blueprint.saved_data();
        if options.reset {
            let saved: Vec<_> = tree.children(DataTree::DATA).collect();
            tree.detach_all(&saved);
        }
        tree
    }

    fn merge(&self, tree: DataTree, options: &Options) -> Result<Form> {
        let host = Rc::new(Host::new(options, Arc::clone(&self.blueprint.locales))?);
        let runtime = Rc::new(Runtime::new(Arc::clone(&self.logic), Arc::clone(&self.rules)));
        let mut model = Model::new(Arc::clone(&self.blueprint), tree, host, Rc::clone(&runtime) as _);
        model.merge()?;
        if !options.reset {
            model.restore_state()?;
            save::read_widgets(&mut model);
        }
        Ok(Form { model, runtime, outline: Arc::clone(&self.outline) })
    }
}

impl fmt::Debug for Template {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Template").field("root", &self.blueprint.root().name()).finish_non_exhaustive()
    }
}
