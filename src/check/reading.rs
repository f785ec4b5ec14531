//! Reads every script for what is sure to fail when it is reached.

use super::cycles::Inputs;
use super::finding::Findings;
use super::specimen::{Specimen, Trail};
use super::{javascript, outline};
use crate::api::Template;
use crate::error::{Position, Result, ScriptError};
use crate::form::{FormId, Item, Node};
use crate::formcalc::{Mention, Program, Usage};
use crate::openformula::{Formula, Workbook};
use crate::report::{Problem, Severity};
use crate::runtime::Compiled;
use crate::som::{self, Index};
use crate::template::{Class, Element};

/// What one script does wrong, and the fields whose values it names.
#[derive(Default)]
pub(super) struct Reading {
    /// What is wrong in any form: syntax, and calls of built-in functions.
    pub(super) faults: Vec<ScriptError>,
    /// What it asks for and this form lacks.
    pub(super) misses: Vec<(Severity, ScriptError)>,
    pub(super) reads: Vec<FormId>,
}

/// Reports each script's faults, and gives what each calculation reads.
pub(super) fn read_scripts<'t>(
    template: &'t Template,
    specimen: &mut Specimen,
    findings: &mut Findings<'_>,
) -> Result<Inputs<'t>> {
    let limits = specimen.model.host().limits().clone();
    let (mut inputs, in_javascript) = (Inputs::new(), javascript::Scripts::of(template, &limits)?);
    // Any name may be in a fragment that was left out, so that is reported instead.
    let left_out: Vec<_> = template.blueprint.warnings.iter().filter(|text| text.starts_with("the fragment")).collect();
    left_out.iter().for_each(|&warning| findings.add_problem(Problem::document("", warning)));
    for element in outline::scripts(template).chain(javascript::script_objects(template)) {
        let Some(this) = specimen.instance_of(outline::container_of(element).id) else { continue };
        specimen.model.context = Node::Form(this);
        specimen.model.host().start_clock();
        specimen.model.host().start_script();
        let reading = match template.logic.script(element.id).map(|script| script.compiled(&limits)) {
            Some(Ok(Compiled::Empty)) => Reading::default(),
            Some(Ok(Compiled::FormCalc(program))) => read_formcalc(program, specimen, this),
            Some(Ok(Compiled::Formula(formula))) => read_formula(formula, specimen, this, &template.rules.workbook),
            Some(Ok(Compiled::JavaScript(_))) | None => in_javascript.read(element, specimen, this),
            Some(Err(error)) => Reading { faults: vec![error], ..Reading::default() },
        };
        reading.faults.iter().for_each(|fault| findings.add_fault(element, Severity::Error, fault));
        if !reading.misses.is_empty() && left_out.is_empty() {
            let probe = first_probe(element.text(), specimen, Node::Form(this));
            let is_unguarded =
                |miss: &ScriptError| probe.is_none_or(|probe| miss.position().is_some_and(|at| at.line < probe.line));
            let unguarded = reading.misses.iter().filter(|(_, miss)| is_unguarded(miss));
            unguarded.for_each(|(severity, miss)| findings.add_fault(element, *severity, miss));
        }
        if element.parent().map(Element::class) == Some(Class::Calculate) {
            inputs.insert(this, (element, reading.reads));
        }
    }
    Ok(inputs)
}

/// Where a script first asks whether a node exists, and it does not. What follows is written for another form.
fn first_probe(source: &str, specimen: &mut Specimen, this: Node) -> Option<Position> {
    let mut is_probe = |call: &str| {
        let quoted = call.trim_start_matches('s').trim_start().strip_prefix('(')?.trim_start();
        let (path, rest) = quoted.strip_prefix(['"', '\''])?.split_once(['"', '\''])?;
        let rest = rest.trim_start().strip_prefix(')')?.trim_start();
        let is_tested = !rest.starts_with('.') || rest.starts_with(".length");
        Some(is_tested && matches!(specimen.follow(this, &som::parse(path).ok()?), Trail::Lost(..)))
    };
    let mut calls = source.match_indices("resolveNode");
    let (at, _) = calls.find(|(at, name)| is_probe(&source[at + name.len()..]) == Some(true))?;
    Some(Position::of(source, at))
}

fn read_formula(formula: &Formula, specimen: &mut Specimen, this: FormId, book: &Workbook) -> Reading {
    let this = Node::Form(this);
    let misses = formula.unresolved(&mut specimen.model, this, book).into_iter().map(|miss| (Severity::Error, miss));
    let mut reading = Reading { faults: formula.faults().collect(), misses: misses.collect(), reads: Vec::new() };
    for path in formula.paths() {
        reading.reads.extend(fields_read(specimen, this, &som::parse(&path).unwrap_or_default()));
    }
    reading
}

fn read_formcalc(program: &Program, specimen: &mut Specimen, this: FormId) -> Reading {
    let faults = program.faults(|name| specimen.model.has_method(Node::Form(this), name));
    let (mut reading, mentions) = (Reading { faults, ..Reading::default() }, program.mentions());
    let tested: Vec<_> = mentions.iter().filter(|mention| mention.usage == Usage::Test).collect();
    for mention in &mentions {
        if !tested.iter().any(|test| mention.path.starts_with(&test.path)) {
            let fault = read_mention(mention, specimen, Node::Form(this), &mut reading.reads);
            reading.misses.extend(fault.map(|message| (Severity::Error, ScriptError::runtime(message).at(mention.at))));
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
