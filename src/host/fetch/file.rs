//! `file:` URLs.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use url::Url;

use super::{Action, Failure, POST_NEEDS_HTTP, Reply, Transfer};

pub(super) fn transfer(transfer: &Transfer) -> Result<Reply, Failure> {
    let path = real_path(&transfer.url)?;
    let mut folders = transfer.allowed.covering(&transfer.url).filter_map(|prefix| real_path(prefix).ok());
    if !folders.any(|folder| path.starts_with(folder)) {
        return Err("a link leads out of the folder that `--allow-url` names".into());
    }
    // Opening a pipe or a device could block for ever.
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return Err("it is not an ordinary file".into());
    }
    match &transfer.action {
        Action::Get => Ok(Reply { bytes: transfer.read(File::open(path).map_err(Failure::of)?)?, charset: None }),
        Action::Put { body } => replace(&path, body).map(|()| Reply::default()).map_err(Failure::of),
        Action::Post { .. } => Err(POST_NEEDS_HTTP.into()),
    }
}

/// The path with every link followed. Its last name need not exist yet.
fn real_path(url: &Url) -> Result<PathBuf, Failure> {
    let path = url.to_file_path().map_err(|()| "it names no file on this machine")?;
    let real = path.canonicalize().or_else(|error| match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if error.kind() == io::ErrorKind::NotFound => Ok(folder.canonicalize()?.join(name)),
        _ => Err(error),
    });
    real.map_err(Failure::of)
}

/// Writes the whole file or nothing.
fn replace(path: &Path, body: &[u8]) -> io::Result<()> {
    let permissions = fs::metadata(path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // Unlike a temporary file, this gets the permissions of any new file.
    let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(path), |name| File::create_new(name))?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    draft.write_all(body)?;
    draft.persist(path)?;
    Ok(())
}
