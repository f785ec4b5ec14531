//! A module uses only the layers below its own, as docs/architecture.md draws them.

use std::path::{Path, PathBuf};

use crate::support::project_file;

const LAYERS: &[&[&str]] = &[
    &["error", "host", "limits", "locale", "math", "options", "picture", "report", "suggest", "value", "xml"],
    &["data", "package", "template"],
    &["form", "merge", "som"],
    LANGUAGES,
    &["runtime"],
    &["input", "save"],
    &["check", "explain", "formtest", "schema", "api"],
];
const LANGUAGES: &[&str] = &["formcalc", "javascript", "openformula"];
/// These belong to the binary, where the compiler keeps them to the public API.
pub const FRONT_ENDS: &[&str] = &["batch", "cli", "main", "server"];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// The source files of a module, without its tests.
pub fn sources(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        Vec::new()
    } else if path.is_dir() {
        path.read_dir().unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect()
    } else {
        vec![path.to_owned()]
    }
}

/// The first name after each `crate::`, or each name in the braces after it.
fn modules_used(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric()).next()).collect()
}

#[test]
fn no_module_reaches_up_and_no_language_knows_another() {
    let (mut breaches, mut uses) = (Vec::new(), 0);
    for entry in Path::new(&project_file("src")).read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" || FRONT_ENDS.contains(&module) {
            continue;
        }
        let own = layer_of(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
        for file in sources(&path) {
            for used in modules_used(&std::fs::read_to_string(&file).unwrap()) {
                let is_api_type = matches!(used, "Template" | "Form" | "Data");
                let Some(layer) = layer_of(if is_api_type { "api" } else { used }) else { continue };
                uses += 1;
                if layer > own || LANGUAGES.contains(&module) && LANGUAGES.contains(&used) && used != module {
                    breaches.push(format!("{} uses `{used}`", file.display()));
                }
            }
        }
    }
    assert!(uses > 100, "only {uses} uses were found");
    assert_eq!(breaches, [""; 0]);
}
