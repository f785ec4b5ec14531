//! Finds what `use` and `usehref` point at, in this document or in a fragment file.

use std::path::{Path, PathBuf};

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::Class;
use crate::limits::Limits;
use crate::xml;

/// More files than any form is made of; it ends a chain of files that name each other.
const MOST_FILES: usize = 1000;

fn reference<'a>(node: Node<'a, '_>) -> Option<(&'a str, &'a str)> {
    let written = |name| node.attribute(name).map(str::trim).filter(|text| !text.is_empty());
    match written("usehref") {
        Some(href) => Some(href.split_once('#').unwrap_or((href, "som($template.#subform.#subform)"))),
        None => written("use").map(|target| ("", target.strip_prefix('#').unwrap_or(target))),
    }
}

pub(super) fn uses_one(node: Node<'_, '_>) -> bool {
    node.attributes().any(|attribute| attribute.name().starts_with("use")) && reference(node).is_some()
}

fn is_local(uri: &str) -> bool {
    matches!(uri, "" | ".")
}

/// How a prototype is called in a message.
pub(super) fn label(node: Node<'_, '_>) -> String {
    let id = node.attribute("id").map(|id| format!("#{id}"));
    id.unwrap_or_else(|| node.attribute("name").unwrap_or(node.tag_name().name()).to_owned())
}

/// The text of every fragment file that a template needs.
#[derive(Default)]
pub(super) struct Fragments {
    files: Vec<(PathBuf, String)>,
    /// From a document (0 is the template, then each file) and a URI, to a document or the reason why not.
    links: FxHashMap<(usize, String), Result<usize, String>>,
}

impl Fragments {
    pub(super) fn read(template: &Document<'_>, folder: Option<&Path>, limits: &Limits) -> Fragments {
        let mut fragments = Fragments::default();
        let Some(folder) = folder else { return fragments };
        let mut pending = vec![(0, folder.to_owned(), external_uris(template))];
        while let Some((from, base, uris)) = pending.pop() {
            for uri in uris {
                let link = locate(folder, &base, &uri).and_then(|path| {
                    if let Some(known) = fragments.files.iter().position(|(known, _)| *known == path) {
                        return Ok(known + 1);
                    }
                    let text = fragments.load(&path, limits)?;
                    let uris = external_uris(&xml::parse(&text, limits).map_err(|error| error.to_string())?);
                    pending.push((fragments.files.len() + 1, path.parent().unwrap_or(folder).to_owned(), uris));
                    fragments.files.push((path, text));
                    Ok(fragments.files.len())
                });
                fragments.links.insert((from, uri), link);
            }
        }
        fragments
    }

    fn load(&self, path: &Path, limits: &Limits) -> Result<String, String> {
        if self.files.len() >= MOST_FILES {
            return Err(format!("the form names more than {MOST_FILES} files"));
        }
        let bytes = crate::package::read_whole(path, limits).map_err(|error| error.message().to_owned())?;
        xml::decode(&bytes).map_err(|error| error.to_string())
    }

    pub(super) fn parse(&self, limits: &Limits) -> Vec<Option<Document<'_>>> {
        self.files.iter().map(|(_, text)| xml::parse(text, limits).ok()).collect()
    }
}

fn external_uris(document: &Document<'_>) -> Vec<String> {
    let uris = document.descendants().filter_map(reference).map(|(uri, _)| uri).filter(|uri| !is_local(uri));
    let mut uris: Vec<_> = uris.map(str::to_owned).collect();
    uris.sort_unstable();
    uris.dedup();
    uris
}

/// The file that a URI names. Links and `..` are resolved before it is checked against the allowed folder.
fn locate(folder: &Path, base: &Path, uri: &str) -> Result<PathBuf, String> {
    let path = base.join(uri.replace('\\', "/")).canonicalize().map_err(|error| error.to_string())?;
    let allowed = folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)) && path.is_file();
    if allowed { Ok(path) } else { Err("it is not a file in the folder allowed by --fragments".to_owned()) }
}

pub(super) struct Prototypes<'a> {
    documents: Vec<Option<&'a Document<'a>>>,
    fragments: &'a Fragments,
    ids: FxHashMap<usize, FxHashMap<&'a str, Node<'a, 'a>>>,
    warnings: Vec<String>,
    /// How many elements have been looked at in search of a prototype or a partner.
    pub(super) effort: usize,
}

impl<'a> Prototypes<'a> {
    pub(super) fn new(
        template: &'a Document<'a>,
        fragments: &'a Fragments,
        parsed: &'a [Option<Document<'a>>],
    ) -> Self {
        let documents = std::iter::once(Some(template)).chain(parsed.iter().map(Option::as_ref)).collect();
        Prototypes { documents, fragments, ids: FxHashMap::default(), warnings: Vec::new(), effort: 0 }
    }

    pub(super) fn into_warnings(mut self) -> Vec<String> {
        self.warnings.sort_unstable();
        self.warnings.dedup();
        self.warnings
    }

    /// The prototype of `user`. One that cannot be reached is a warning.
    pub(super) fn of(&mut self, user: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        let (uri, target) = reference(user)?;
        // Designer leaves references to its default hyphenation in forms that lack it.
        let matters = user.tag_name().name() != "hyphenation";
        self.find(user, uri, target).map_err(|warning| self.warnings.extend(matters.then_some(warning))).ok()
    }

    fn find(&mut self, user: Node<'a, 'a>, uri: &str, target: &str) -> Result<Node<'a, 'a>, String> {
        let is_home = |document: &Option<&Document<'a>>| document.is_some_and(|it| std::ptr::eq(it, user.document()));
        let home = self.documents.iter().position(is_home).unwrap_or(0);
        let link =
            if is_local(uri) { Some(Ok(home)) } else { self.fragments.links.get(&(home, uri.to_owned())).cloned() };
        let unreadable = |why: &str| format!("the fragment `{uri}` is left out: {why}");
        let number =
            link.ok_or_else(|| unreadable("allow its folder with --fragments"))?.map_err(|why| unreadable(&why))?;
        let document = self.documents[number].ok_or_else(|| unreadable("it is not XML"))?;
        let ids = self.ids.entry(number).or_insert_with(|| {
            document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect()
        });
        let path = target.strip_prefix("som(").and_then(|path| path.strip_suffix(')')).unwrap_or(target);
        let found = ids
            .get(target)
            .copied()
            .or_else(|| follow(document, (number == home).then_some(user), path, &mut self.effort));
        let class = user.tag_name().name();
        found
            .filter(|found| found.tag_name().name() == class)
            .ok_or_else(|| format!("the prototype `{uri}#{target}` is left out: there is no such {class}"))
    }
}

/// Follows the plain SOM paths that prototypes use. There is no form yet, so this walks the XML.
fn follow<'a>(
    document: &'a Document<'a>,
    user: Option<Node<'a, 'a>>,
    path: &str,
    effort: &mut usize,
) -> Option<Node<'a, 'a>> {
    let template = document.descendants().find(|node| node.tag_name().name() == "template")?;
    let mut walk = |from, path: &str| {
        path.split('.').filter(|name| !name.is_empty()).try_fold(from, |from, name| step(from, name, effort))
    };
    match path.strip_prefix("$template").or_else(|| path.strip_prefix("xfa.template")) {
        Some(rest) => walk(template, rest),
        None => user
            .into_iter()
            .flat_map(|user| user.ancestors().skip(1))
            .chain([template])
            .find_map(|from| walk(from, path)),
    }
}

fn step<'a>(from: Node<'a, 'a>, step: &str, effort: &mut usize) -> Option<Node<'a, 'a>> {
    let (name, index) = step.strip_suffix(']').and_then(|step| step.split_once('[')).unwrap_or((step, "0"));
    let index = index.parse().ok()?;
    let by_class = |class| from.children().filter(|child| child.tag_name().name() == class).nth(index);
    if let Some(class) = name.strip_prefix('#') {
        *effort += from.children().count();
        return by_class(class);
    }
    let mut named = Vec::new();
    collect_named(from, name, &mut named, effort);
    named.get(index).copied().or_else(|| by_class(name))
}

fn collect_named<'a>(parent: Node<'a, 'a>, name: &str, found: &mut Vec<Node<'a, 'a>>, effort: &mut usize) {
    for child in parent.children() {
        *effort += 1;
        let written = child.attribute("name");
        if written == Some(name) {
            found.push(child);
        } else if Class::from_tag(child.tag_name().name()).is_some_and(|class| class.is_transparent(written.is_some()))
        {
            collect_named(child, name, found, effort);
        }
    }
}
