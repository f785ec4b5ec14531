//! The command line, as a user meets it.

mod bad_input;
mod eval;
mod extract;
mod fill;
mod terminal;

use crate::support::{Folder, project_file};

/// A folder with the purchase order as `order.xdp`, and its data as `order.json` and `order.xml`.
fn order() -> Folder {
    let folder = Folder::with(&[]);
    for extension in ["xdp", "json", "xml"] {
        let content = std::fs::read(project_file(&format!("forms/purchase-order.{extension}"))).unwrap();
        folder.write(&format!("order.{extension}"), content);
    }
    folder
}

/// A command line whose arguments hold no spaces.
fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}
