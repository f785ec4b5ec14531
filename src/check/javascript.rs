//! Reads JavaScript, where a missing member is no error until something is done with it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline;
use super::reading::{Reading, fields_read, missing_method};
use super::specimen::{COMMON_MEMBERS, Specimen, Trail};
use crate::api::Template;
use crate::error::{Position, Result, ScriptError, ScriptResult};
use crate::form::{FormId, Item, Node};
use crate::javascript::{self, Checker, Facts, Reference};
use crate::limits::Limits;
use crate::options::Language;
use crate::report::Severity;
use crate::som::{self, Axis, Index, Step};
use crate::suggest::did_you_mean;
use crate::template::{Class, Element, ElementId};

/// What every JavaScript object has.
const OBJECT_MEMBERS: [&str; 5] = ["__proto__", "constructor", "hasOwnProperty", "toString", "valueOf"];
const VALUE_MEMBERS: [&str; 4] = ["rawValue", "formattedValue", "editValue", "isNull"];

/// The facts of all a form's JavaScript, since one script can define what another uses.
#[derive(Default)]
pub(super) struct Scripts {
    facts: FxHashMap<ElementId, ScriptResult<Facts>>,
    /// The names that some script assigns to with no `var`.
    globals: FxHashSet<String>,
    /// The members that some script assigns to, and so may add to a node.
    added: FxHashSet<String>,
}

/// The script objects that hold JavaScript. Some forms keep XML in one instead.
pub(super) fn script_objects(template: &Template) -> impl Iterator<Item = Element<'_>> {
    template.blueprint.root().descendants().filter(|element| {
        is_script_object(*element) && is_javascript(*element) && !element.text().trim_start().starts_with('<')
    })
}

fn is_script_object(element: Element<'_>) -> bool {
    element.class() == Class::Script && element.parent().is_some_and(|holder| holder.class() == Class::Variables)
}

fn is_javascript(script: Element<'_>) -> bool {
    Language::of_content_type(script.attribute("contentType")) == Some(Language::JavaScript)
}

impl Scripts {
    pub(super) fn of(template: &Template, limits: &Limits) -> Result<Scripts> {
        let (mut scripts, checker) = (Scripts::default(), Checker::new(limits)?);
        let handlers = outline::scripts(template).filter(|&script| is_javascript(script));
        for element in handlers.chain(script_objects(template)) {
            let facts = checker.facts(&javascript::Script::new(element.text()));
            for reference in facts.iter().flat_map(|facts| &facts.references).filter(|found| found.is_assigned) {
                let names = if reference.path.len() == 1 { &mut scripts.globals } else { &mut scripts.added };
                names.extend(reference.path.last().cloned());
            }
            scripts.facts.insert(element.id, facts);
        }
        Ok(scripts)
    }

    pub(super) fn read(&self, script: Element<'_>, specimen: &mut Specimen, this: FormId) -> Reading {
        let mut reading = Reading::default();
        match self.facts.get(&script.id) {
            Some(Ok(facts)) => {
                let mut reader = Reader { scripts: self, script, specimen, this: Node::Form(this), reads: Vec::new() };
                for reference in &facts.references {
                    if let Err((severity, message)) = reader.read(reference)
                        && !reference.is_guarded
                    {
                        let at = Position::of(script.text(), reference.offset);
                        // A script object is often a library, of which this form calls only a part.
                        let severity = if is_script_object(script) { Severity::Warning } else { severity };
                        reading.misses.push((severity, ScriptError::runtime(message).at(at)));
                    }
                }
                reading.reads = reader.reads;
            }
            Some(Err(error)) => reading.faults.push(error.clone()),
            None => {}
        }
        reading
    }
}

type Verdict = Result<(), (Severity, String)>;

fn fails_if(fault: Option<String>) -> Verdict {
    fault.map_or(Ok(()), |message| Err((Severity::Error, message)))
}

struct Reader<'a> {
    scripts: &'a Scripts,
    script: Element<'a>,
    specimen: &'a mut Specimen,
    this: Node,
    reads: Vec<FormId>,
}

impl Reader<'_> {
    fn read(&mut self, reference: &Reference) -> Verdict {
        let Some((first, members)) = reference.path.split_first() else { return Ok(()) };
        let start = match first.as_str() {
            "this" if is_script_object(self.script) => return Ok(()),
            "this" => self.this,
            "xfa" => Node::Xfa,
            _ if javascript::is_global(first) || self.scripts.globals.contains(first) => return Ok(()),
            _ => match self.specimen.model.lookup(self.this, first) {
                Ok(Some(Item::Node(node))) => node,
                Ok(None)
                    if !self.scripts.added.contains(first) && !self.specimen.model.has_method(self.this, first) =>
                {
                    return Err(self.unknown_name(first, reference.is_called && members.is_empty()));
                }
                _ => return Ok(()),
            },
        };
        self.read_members(start, members, reference)
    }

    fn read_members(&mut self, mut node: Node, members: &[String], reference: &Reference) -> Verdict {
        for (at, name) in members.iter().enumerate() {
            let is_last = at + 1 == members.len();
            let may_be_added = self.scripts.added.contains(name) || OBJECT_MEMBERS.contains(&name.as_str());
            if let Some(object) = self.specimen.model.script_object(node) {
                let must_exist = (reference.is_called || !is_last) && !may_be_added;
                return fails_if(must_exist.then(|| self.missing_export(node, object.element, name)).flatten());
            } else if !self.specimen.is_known(node) {
                break;
            } else if is_last && reference.is_called {
                return if may_be_added { Ok(()) } else { self.read_call(node, name, reference) };
            }
            self.note_read(node, name, is_last && reference.is_assigned);
            match self.specimen.model.member(node, name) {
                Ok(Some(Item::Node(member))) => node = member,
                Ok(None) if self.specimen.model.has_method(node, name) => break,
                Ok(None) if is_last => return self.misspelt_member(node, name, reference.is_assigned),
                Ok(None) if !may_be_added => {
                    return fails_if(Some(self.specimen.explain(&named(name), node, false)));
                }
                _ => break,
            }
        }
        Ok(())
    }

    fn note_read(&mut self, node: Node, member: &str, is_assigned: bool) {
        if let (Node::Form(id), false) = (node, is_assigned) {
            self.reads.extend(VALUE_MEMBERS.contains(&member).then_some(id));
        }
    }

    /// A path given to `resolveNode` may find nothing, unless the script goes on from what it finds.
    fn read_call(&mut self, node: Node, method: &str, reference: &Reference) -> Verdict {
        fails_if(missing_method(self.specimen, &[node], method))?;
        let Some(path) = reference.argument.as_deref().filter(|_| method == "resolveNode") else { return Ok(()) };
        let steps = som::parse(path).map_err(|error| (Severity::Error, error.message().to_owned()))?;
        let call = &self.script.text()[reference.offset..];
        let after = call.split_once('(').and_then(|(_, rest)| rest.trim_start().get(path.len() + 2..));
        let member = after.and_then(|rest| rest.trim_start().strip_prefix(')')?.trim_start().strip_prefix('.'));
        // `xfa` searches from whichever container is running, which for a script object is its caller.
        let has_context = node != Node::Xfa || !is_script_object(self.script) || path.starts_with("xfa.");
        let (Some(member), true) = (member, has_context) else { return Ok(()) };
        let context = if node == Node::Xfa { self.this } else { node };
        let is_assignment = |rest: &str| rest.trim_start().strip_prefix('=').is_some_and(|rest| !rest.starts_with('='));
        if member.strip_prefix("rawValue").is_some_and(|rest| !is_assignment(rest)) {
            self.reads.extend(fields_read(self.specimen, context, &steps));
        }
        match self.specimen.follow(context, &steps) {
            Trail::Lost(at, holder) => fails_if(Some(self.specimen.explain(&steps[at], holder, at == 0))),
            _ => Ok(()),
        }
    }

    /// A script may keep members of its own on a node, so only a near miss of a real one is reported.
    fn misspelt_member(&mut self, node: Node, name: &str, is_assigned: bool) -> Verdict {
        const SHORTEST: usize = 5;
        let model = &mut self.specimen.model;
        let is_near = |real: &&str| {
            name.len() >= SHORTEST && (real.eq_ignore_ascii_case(name) || strsim::osa_distance(real, name) == 1)
        };
        let mut near = COMMON_MEMBERS.split_whitespace().filter(is_near);
        let Some(real) = near.find(|real| matches!(model.property(node, real), Ok(Some(_)))) else { return Ok(()) };
        let outcome = if is_assigned { "setting it changes nothing" } else { "it is undefined" };
        Err((
            Severity::Warning,
            format!("{} has no `{name}`, so {outcome}; did you mean `{real}`?", model.describe(node)),
        ))
    }

    fn missing_export(&mut self, node: Node, object: ElementId, name: &str) -> Option<String> {
        let declared = &self.scripts.facts.get(&object)?.as_ref().ok()?.declared;
        let model = &mut self.specimen.model;
        let exists = declared.iter().any(|known| known == name)
            || model.has_method(node, name)
            || !matches!(model.property(node, name), Ok(None));
        let hint = did_you_mean(name, declared.iter().map(String::as_str));
        (!exists).then(|| format!("the script object `{}` declares no `{name}`{hint}", model.name_of(node)))
    }

    /// The usual cause is a name that another script declares, and so keeps to itself.
    fn unknown_name(&self, name: &str, is_function: bool) -> (Severity, String) {
        let tree = &self.specimen.model.blueprint.tree;
        let declared =
            |id: ElementId| self.scripts.facts.get(&id).into_iter().flatten().flat_map(|facts| &facts.declared);
        let owners = self.scripts.facts.keys().filter(|&&id| declared(id).any(|known| known == name));
        let owner = owners.map(|&id| tree.get(id)).min_by_key(|&owner| (!is_script_object(owner), owner.id));
        let fault = if is_function {
            format!("unknown function `{name}`")
        } else {
            format!("nothing in scope is called `{name}`")
        };
        match owner {
            Some(object) if is_script_object(object) => {
                (Severity::Error, format!("{fault}; did you mean `{}.{name}`?", object.name()))
            }
            Some(_) => (
                Severity::Warning,
                format!("{fault}; another script declares one, but only a script object shares its names"),
            ),
            None if is_function => {
                let known = declared(self.script.id).map(String::as_str).chain(javascript::globals());
                (Severity::Error, fault + &did_you_mean(name, known))
            }
            None => (Severity::Error, self.specimen.explain(&named(name), self.this, true)),
        }
    }
}

fn named(name: &str) -> Step<'_> {
    Step::new(Axis::Child, name, Index::Inferred)
}
