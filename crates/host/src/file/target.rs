//! What a path to be written turns out to be.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Target {
    /// The process's standard output or error. Writing through it keeps their lines in order.
    Stream(File),
    /// A device, a pipe, or a file that the caller's shell has opened, as `/dev/fd/3`.
    InPlace,
    /// An ordinary file, with links followed, and its permissions if it exists.
    Replace { file: PathBuf, permissions: Option<Permissions> },
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if let Some(old) = &old {
            if old.is_dir() {
                return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"));
            } else if let Some(stream) = own_stream(old) {
                return Ok(Self::Stream(stream));
            } else if !old.is_file() {
                return Ok(Self::InPlace);
            }
        }
        let Some(file) = follow(path)? else { return Ok(Self::InPlace) };
        let permissions = old.map(|old| old.permissions());
        // Renaming asks only the folder's leave, so the file's own is asked here. The mode binds
        // even the superuser, under whom many containers run.
        let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
        if let Some(permissions) = &permissions
            && (permissions.readonly()
                || File::options().write(true).open(&file).is_err_and(is_denied))
        {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(Self::Replace { file, permissions })
    }
}

/// The end of a chain of links, which need not exist, or `None` if it leads through a descriptor.
fn follow(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        let folder = path.parent().unwrap_or(&path);
        if !folder.is_dir() {
            return Err(io::Error::new(ErrorKind::NotFound, "there is no such folder"));
        }
        let lists_descriptors = |real: PathBuf| {
            real.ends_with("fd") && (real.starts_with("/proc") || real == Path::new("/dev/fd"))
        };
        if fs::canonicalize(folder).is_ok_and(lists_descriptors) {
            return Ok(None);
        } else if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(fs::read_link(&path)?);
    }
    Err(io::Error::new(ErrorKind::InvalidFilename, "its links go round in a circle"))
}

#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    let streams = [io::stdout().as_fd(), io::stderr().as_fd()].map(|fd| fd.try_clone_to_owned());
    streams.into_iter().flatten().map(File::from).find(|own| own.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}
