//! Reads every script for what is sure to fail when it is reached.

use super::cycles::Inputs;
use super::finding::Findings;
use super::specimen::{Specimen, Trail};
use super::{javascript, outline};
use crate::api::Template;
use crate::error::{Result, ScriptError};
use crate::form::{FormId, Item, Node};
use crate::formcalc::{Mention, Program, Usage};
use crate::openformula::{Formula, Workbook};
use crate::report::Severity;
use crate::runtime::Compiled;
use crate::som::{self, Index};
use crate::template::{Class, Element};

/// What one script does wrong, and the fields whose values it is sure to name.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) faults: Vec<(Severity, ScriptError)>,
    pub(super) reads: Vec<FormId>,
}

impl Reading {
    fn of_errors(errors: impl IntoIterator<Item = ScriptError>) -> Reading {
        Reading { faults: errors.into_iter().map(|error| (Severity::Error, error)).collect(), reads: Vec::new() }
    }
}

/// Reports each script's faults, and gives what each calculation reads.
pub(super) fn read_scripts<'t>(
    template: &'t Template,
    specimen: &mut Specimen,
    findings: &mut Findings<'_>,
) -> Result<Inputs<'t>> {
    let limits = specimen.model.host().limits().clone();
    let (mut inputs, in_javascript) = (Inputs::new(), javascript::Scripts::of(template, &limits)?);
    for element in outline::scripts(template, &limits).chain(javascript::script_objects(template)) {
        let Some(this) = specimen.instance_of(outline::container_of(element).id) else { continue };
        specimen.model.context = Node::Form(this);
        specimen.model.host().start_clock();
        specimen.model.host().start_script();
        let reading = match template.logic.script(element.id).map(|script| script.compiled(&limits)) {
            Some(Ok(Compiled::Empty)) => Reading::default(),
            Some(Ok(Compiled::FormCalc(program))) => read_formcalc(program, specimen, this),
            Some(Ok(Compiled::Formula(formula))) => read_formula(formula, specimen, this, &template.rules.workbook),
            Some(Ok(Compiled::JavaScript(_))) | None => in_javascript.read(element, specimen, this),
            Some(Err(error)) => Reading::of_errors([error]),
        };
        reading.faults.iter().for_each(|(severity, fault)| findings.add_fault(element, *severity, fault));
        if element.parent().map(Element::class) == Some(Class::Calculate) {
            inputs.insert(this, (element, reading.reads));
        }
    }
    Ok(inputs)
}

fn read_formula(formula: &Formula, specimen: &mut Specimen, this: FormId, book: &Workbook) -> Reading {
    let this = Node::Form(this);
    let mut reading = Reading::of_errors(formula.faults().chain(formula.unresolved(&mut specimen.model, this, book)));
    for path in formula.paths() {
        reading.reads.extend(fields_read(specimen, this, &som::parse(&path).unwrap_or_default()));
    }
    reading
}

fn read_formcalc(program: &Program, specimen: &mut Specimen, this: FormId) -> Reading {
    let faults = program.faults(|name| specimen.model.has_method(Node::Form(this), name));
    let (mut reading, mentions) = (Reading::of_errors(faults), program.mentions());
    let tested: Vec<_> = mentions.iter().filter(|mention| mention.usage == Usage::Test).collect();
    for mention in &mentions {
        if !tested.iter().any(|test| mention.path.starts_with(&test.path)) {
            let fault = read_mention(mention, specimen, Node::Form(this), &mut reading.reads);
            reading.faults.extend(fault.map(|message| (Severity::Error, ScriptError::runtime(message).at(mention.at))));
        }
    }
    reading
}

fn read_mention(mention: &Mention, specimen: &mut Specimen, this: Node, reads: &mut Vec<FormId>) -> Option<String> {
    let steps = som::parse(&mention.path).ok()?;
    if mention.usage == Usage::Read {
        let owner = steps.len() - usize::from(steps.last().is_some_and(|last| last.name == "rawValue"));
        reads.extend(fields_read(specimen, this, &steps[..owner]));
    }
    match (specimen.follow(this, &steps), &mention.usage) {
        (Trail::Lost(at, node), _) => Some(specimen.explain(&steps[at], node, at == 0)),
        (Trail::Found(nodes), Usage::Call(method)) => missing_method(specimen, &nodes, method),
        _ => None,
    }
}

/// The fields that a path names. One that steps to a neighbouring row names none, since it cannot close a cycle.
pub(super) fn fields_read(specimen: &mut Specimen, this: Node, steps: &[som::Step<'_>]) -> Vec<FormId> {
    let is_plain = steps.iter().all(|step| !matches!(step.index, Index::Relative(_) | Index::Where(..)));
    let items = if is_plain { specimen.model.follow(this, steps).unwrap_or_default() } else { Vec::new() };
    let field = |item: &Item| match item {
        Item::Node(Node::Form(id)) if specimen.model[*id].class.is_fillable() => Some(*id),
        _ => None,
    };
    items.iter().filter_map(field).collect()
}

/// Why a method cannot be called on any of these nodes.
pub(super) fn missing_method(specimen: &mut Specimen, nodes: &[Node], method: &str) -> Option<String> {
    let lacks = |&node: &Node| specimen.is_known(node) && !specimen.model.has_method(node, method);
    let first = nodes.first().filter(|_| nodes.iter().all(lacks))?;
    specimen.model.call(*first, method, &[]).err().map(|error| error.message().to_owned())
}
