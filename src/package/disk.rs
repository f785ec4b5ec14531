//! Reading a file within the limit, and writing one whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::limits::{Limits, exceeded};

/// The bytes of a file. An endless one, such as a device, is refused at the limit.
pub(crate) fn read_whole(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let failed = |cause| Error::io(path, &cause);
    let file = File::open(path).map_err(failed)?;
    let most = limits.file_bytes as u64;
    let size = file.metadata().map_err(failed)?.len();
    if size <= most {
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(most.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() <= limits.file_bytes {
            return Ok(bytes);
        }
    }
    Err(exceeded("file-bytes", limits.file_bytes, "the file is too large").in_file(path.display()))
}

/// Writes `bytes` as `Form::save` does, so that a failure leaves what was at `path` as it was.
///
/// A link is followed, a file keeps its permissions, and a device or pipe is written in place.
pub fn write_whole(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    let path = path.as_ref();
    let written = match fs::metadata(path) {
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(old) => replace(&follow_links(path), bytes, Some(old.permissions())),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => replace(&follow_links(path), bytes, None),
        Err(cause) => Err(cause),
    };
    written.map_err(|cause| Error::io(path, &cause))
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(64).last().unwrap_or_default()
}

fn replace(path: &Path, bytes: &[u8], old: Option<fs::Permissions>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened here so that the umask applies, as to any new file.
    let temporary = tempfile::Builder::new().prefix(".xfacalc-").make_in(folder, |path| File::create_new(path))?;
    let mut file = temporary.as_file();
    if let Some(permissions) = &old {
        file.set_permissions(permissions.clone())?;
    }
    file.write_all(bytes)?;
    if old.is_some() {
        // A crash must not cost the old file and the new.
        file.sync_data()?;
    }
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_link_is_followed_and_permissions_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        symlink("file", &link).unwrap();
        write_whole(&link, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        write_whole(&link, b"new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert!(link.is_symlink());
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_failed_write_names_the_file_and_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("locked.pdf");
        fs::write(&file, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write_whole(&file, b"new").unwrap_err().to_string().ends_with("locked.pdf: the file is read-only"));
        assert_eq!(fs::read(&file).unwrap(), b"old");
    }

    #[test]
    fn an_endless_file_is_refused() {
        let limits = Limits { file_bytes: 10, ..Limits::default() };
        assert!(read_whole(Path::new("/dev/zero"), &limits).unwrap_err().message().contains("`file-bytes` is 10"));
    }
}
