//! Rules files: calculations and validations that are kept outside the form.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;
use toml::de::DeValue;

use super::naming::{Want, plain_path};
use super::{Outline, TomlFile, TomlItem as Item, listed, one_or_many, quoted, read_sheets, trim};
use crate::error::{Error, ErrorKind, Result, ScriptError};
use crate::form::{FormId, Model, Node};
use crate::javascript::{self, Checker};
use crate::limits::Limits;
use crate::openformula::{Formula, Syntax, Workbook};
use crate::options::Language;
use crate::report::Severity;
use crate::runtime::{Compiled, Rule, Rules, Script};
use crate::template::ElementId;

/// A rules file, read and compiled, and not yet matched with a form.
pub(crate) struct RuleBook {
    file: TomlFile,
    workbook: Workbook,
    entries: Vec<Entry>,
}

struct Entry {
    field: Spanned<String>,
    calculation: Option<Spanned<Arc<Script>>>,
    validation: Option<Spanned<Arc<Rule>>>,
}

impl RuleBook {
    pub(crate) fn open(path: &Path, limits: &Limits) -> Result<RuleBook> {
        let file = TomlFile::open(path, limits)?;
        if trim(&file.text).is_empty() {
            return Err(Error::malformed("the file is empty").in_file(&file.name));
        }
        let (workbook, entries) = file.rule_book(path.parent().unwrap_or(Path::new("")), limits)?;
        Ok(RuleBook { file, workbook, entries })
    }

    /// Adds the rules to those that a template has. `specimen` has an instance of every field.
    pub(crate) fn add_to(
        &self,
        rules: &mut Rules,
        outline: &Outline,
        specimen: &mut Model,
        instance_of: impl Fn(ElementId) -> Option<FormId>,
    ) -> Result<()> {
        rules.workbook.absorb(&self.workbook).map_err(|error| error.in_file(&self.file.name))?;
        let mut calculated = Vec::new();
        for Entry { field, calculation, validation } in &self.entries {
            let want = if calculation.is_some() { Want::Field } else { Want::Container };
            let placed = |error: Error| self.file.error(error.kind(), field.span(), error.message());
            for target in targets(outline, field.get_ref(), want).map_err(placed)? {
                let scripts = calculation.iter().map(|own| (own.span(), &**own.get_ref()));
                for (span, script) in scripts.chain(validation.iter().map(|rule| (rule.span(), &rule.get_ref().script)))
                {
                    if let (Ok(Compiled::Formula(formula)), Some(this)) =
                        (script.compiled(specimen.host().limits()), instance_of(target))
                        && let Some(fault) = formula.unresolved(specimen, Node::Form(this), &rules.workbook).first()
                    {
                        return Err(self.file.fault(span, &script.source, fault));
                    }
                }
                if let Some(script) = calculation {
                    if calculated.contains(&target) {
                        return Err(placed(Error::malformed(format!(
                            "another rule calculates {} too",
                            quoted(field.get_ref())
                        ))));
                    }
                    calculated.push(target);
                    rules.calculations.insert(target, Arc::clone(script.get_ref()));
                }
                if let Some(rule) = validation {
                    rules.validations.entry(target).or_default().push(Arc::clone(rule.get_ref()));
                }
            }
        }
        Ok(())
    }
}

/// The elements that a rule's name stands for: one, or the namesakes that make the rows of a fixed table.
fn targets(outline: &Outline, name: &str, want: Want) -> Result<Vec<ElementId>> {
    let mut routes = outline.routes(name, want)?;
    let mut paths: Vec<_> = routes.iter().map(|route| plain_path(outline.element(route.target()))).collect();
    paths.dedup();
    if paths.len() > 1 {
        return Err(Error::new(ErrorKind::Field, format!("{} fits several fields: {}", quoted(name), listed(paths))));
    }
    let indexed = routes.iter().flat_map(|route| &route.hops).filter(|hop| hop.index.is_some());
    if let Some(rows) = indexed.map(|hop| outline.element(hop.element)).find(|subform| subform.occur().max > 1) {
        let message = format!("a rule applies to every row of `{}`, so leave out its index", rows.name());
        return Err(Error::new(ErrorKind::Field, message));
    }
    routes.retain(|route| {
        route.hops.iter().all(|hop| hop.index.is_none_or(|index| outline.may_have_index(hop.element, index)))
    });
    if routes.is_empty() {
        return Err(Error::new(
            ErrorKind::Field,
            format!("there is no {}: the form has no field at that index", quoted(name)),
        ));
    }
    Ok(routes.iter().map(|route| route.target()).collect())
}

impl TomlFile {
    /// Places a fault of a script in the file, exactly if the script is written there with no escapes.
    fn fault(&self, span: Range<usize>, source: &str, fault: &ScriptError) -> Error {
        let within = fault.position().zip(self.text.get(span.clone()).and_then(|written| written.find(source))).map(
            |(at, start)| {
                let lines: usize =
                    source.split_inclusive('\n').take(at.line.saturating_sub(1) as usize).map(str::len).sum();
                start
                    + lines
                    + source[lines..]
                        .chars()
                        .take(at.column.saturating_sub(1) as usize)
                        .map(char::len_utf8)
                        .sum::<usize>()
            },
        );
        self.malformed(span.start + within.unwrap_or(0)..span.end, fault.message())
    }

    fn rule_book(&self, folder: &Path, limits: &Limits) -> Result<(Workbook, Vec<Entry>)> {
        let document = self.parse()?;
        let keys = self.keys(&document, &["sheets", "names", "settings", "rule"])?;
        let mut workbook = Workbook::default();
        if let Some(settings) = keys.get("settings") {
            workbook.settings = self.typed(settings)?;
        }
        for name in keys.get("sheets").map_or(&[][..], |item| one_or_many(item)) {
            let path = folder.join(trim(&self.typed::<String>(name)?).replace('\\', "/"));
            let sheets =
                read_sheets(&path, limits, workbook.settings.clone()).and_then(|sheets| workbook.absorb(&sheets));
            sheets.map_err(|error| self.error(error.kind(), name.span(), &error.to_string()))?;
        }
        for (name, item) in keys.get("names").map(|names| self.table(names)).transpose()?.into_iter().flatten() {
            let source = match item.get_ref() {
                DeValue::Integer(_) | DeValue::Float(_) => format!("={}", self.typed::<f64>(item)?),
                _ => self.typed(item)?,
            };
            let compile = |syntax| Formula::compile(&source, syntax, limits);
            let formula = compile(Syntax::OpenFormula).or_else(|fault| compile(Syntax::Excel).map_err(|_| fault));
            let fault = formula.as_ref().ok().and_then(|formula| formula.faults().next());
            let formula = fault.map_or(formula, Err);
            workbook.define(trim(name.get_ref()), formula.map_err(|fault| self.fault(item.span(), &source, &fault))?);
        }
        let rules = keys.get("rule").map_or(&[][..], |item| one_or_many(item));
        Ok((workbook, rules.iter().map(|rule| self.entry(rule, limits)).collect::<Result<_>>()?))
    }

    fn entry(&self, rule: &Item<'_>, limits: &Limits) -> Result<Entry> {
        let keys =
            self.keys(self.table(rule)?, &["field", "calculate", "validate", "message", "severity", "language"])?;
        let field = keys.get("field").ok_or_else(|| self.malformed(rule.span(), "this rule names no `field`"))?;
        let language = keys.get("language").map_or(Ok(Language::OpenFormula), |item| self.word(item))?;
        let script = |key| keys.get(key).map(|item| self.script(item, language, limits)).transpose();
        let calculation = script("calculate")?.map(|(span, script)| Spanned::new(span, Arc::new(script)));
        let validation = match (script("validate")?, keys.get("message").or(keys.get("severity"))) {
            (Some((span, script)), _) => {
                let message = keys.get("message").map(|item| self.typed::<String>(item)).transpose()?;
                let message = message.filter(|message| !trim(message).is_empty());
                let severity = keys.get("severity").map_or(Ok(Severity::Error), |item| self.word(item))?;
                Some(Spanned::new(span, Arc::new(Rule { script, message, severity })))
            }
            (None, _) if calculation.is_none() => {
                return Err(self.malformed(rule.span(), "this rule needs `validate` or `calculate`"));
            }
            (None, Some(item)) => {
                return Err(self.malformed(item.span(), "only a rule with `validate` has a message and a severity"));
            }
            (None, None) => None,
        };
        Ok(Entry { field: Spanned::new(field.span(), self.typed(field)?), calculation, validation })
    }

    fn script(&self, item: &Item<'_>, language: Language, limits: &Limits) -> Result<(Range<usize>, Script)> {
        let script = Script::new(language, &self.typed::<String>(item)?);
        let fault = match script.compiled(limits) {
            Ok(Compiled::Empty) => Some(ScriptError::syntax("this script is empty")),
            Ok(Compiled::Formula(formula)) => formula.faults().next(),
            Ok(Compiled::JavaScript(_)) => Checker::new(limits)?.facts(&javascript::Script::new(&script.source)).err(),
            Ok(_) => None,
            Err(fault) => Some(fault),
        };
        match fault {
            Some(fault) => Err(self.fault(item.span(), &script.source, &fault)),
            None => Ok((item.span(), script)),
        }
    }
}
