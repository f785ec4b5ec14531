//! Finds the test files that the paths on the command line stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cli::{Failure, Result};

const EXTENSION: &str = "test.toml";

/// Where a form's tests are kept.
pub(super) fn beside(form: &Path) -> PathBuf {
    form.with_extension(EXTENSION)
}

/// Each file once, and those of a folder in the order of their names.
pub(super) fn test_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        let is_form = ["pdf", "xdp", "xml"].iter().any(|extension| ends_in(path, extension));
        if path.metadata().map_err(|cause| Failure::about(path.display(), cause))?.is_dir() {
            search(path, &mut found)?;
        } else if is_form {
            found.extend(Some(beside(path)).filter(|tests| tests.exists()));
        } else {
            found.push(path.clone());
        }
    }
    let mut seen = HashSet::new();
    found.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    Ok(found)
}

/// Passes over what is hidden, and follows no link to a folder, which could lead in a circle.
fn search(folder: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    let entries = folder.read_dir().and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|cause| Failure::about(folder.display(), cause))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&entry.path(), found)?;
        } else if ends_in(&entry.path(), EXTENSION) {
            found.push(entry.path());
        }
    }
    Ok(())
}

fn ends_in(path: &Path, extension: &str) -> bool {
    path.to_string_lossy().to_lowercase().ends_with(&format!(".{extension}"))
}
