//! Writes the reference page from the declarations, and checks that the page in docs/ is that one.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use super::{FAMILIES, all, find};

const PAGE: &str = "docs/formcalc-functions.md";

const OPENING: &str = "\
# FormCalc functions

<!-- Made from src/formcalc/builtins/ by `UPDATE_DOCS=1 cargo test --lib formcalc::builtins::manual`. -->

Names may be written in any case. `[x]` is optional. `x...` stands for one or more values, and takes sets such as
`Row[*].Amount`. Most functions give null when given null. [FormCalc](formcalc.md) describes the language.
";

fn page() -> String {
    let mut page = String::from(OPENING);
    for (family, functions) in FAMILIES {
        write!(page, "\n## {family}\n\n| Function | Gives | Example | Result |\n|---|---|---|---|\n").unwrap();
        for function in *functions {
            let (script, result) = function.example;
            writeln!(page, "| `{}` | {} | `{script}` | `{result}` |", function.signature(), function.help).unwrap();
        }
    }
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(PAGE);
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, page()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page(), "{PAGE} is out of date; run this test with UPDATE_DOCS=1");
}

#[test]
fn each_function_is_declared_once_and_in_full() {
    for function in all() {
        assert_eq!(find(&function.name.to_uppercase()).unwrap().help, function.help, "{}", function.name);
        assert!(function.help.ends_with('.'), "{}", function.name);
        assert!(function.example.0.contains(&format!("{}(", function.name)), "{}", function.name);
    }
}
