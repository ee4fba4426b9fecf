//! Where a path really leads: to a file, or to a descriptor that is already open.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const MOST_LINKS: usize = 40;

/// What `/dev/stderr` or `/dev/fd/3` names. The file behind it belongs to whoever opened it, so it
/// is added to and never replaced.
pub enum Descriptor {
    StandardOutput,
    StandardError,
    /// With its entry in a folder of descriptors.
    Other(PathBuf),
}

impl Descriptor {
    /// The descriptor that `path` leads to, however it is spelled or linked.
    pub fn behind(path: &Path) -> Option<Descriptor> {
        links(path).take(MOST_LINKS).find_map(|entry| Descriptor::at(&entry))
    }

    fn at(entry: &Path) -> Option<Descriptor> {
        let folder = fs::canonicalize(folder_of(entry)).ok()?;
        let number = entry.file_name()?;
        let is_own = folder == Path::new("/dev/fd")
            || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
        if !(folder.ends_with("fd") && (is_own || folder.starts_with("/proc"))) {
            return None;
        }
        Some(match number.to_str() {
            Some("1") if is_own => Descriptor::StandardOutput,
            Some("2") if is_own => Descriptor::StandardError,
            _ => Descriptor::Other(folder.join(number)),
        })
    }
}

/// Opens the entry of a descriptor so as to write after all that it holds.
pub fn append_to(entry: &Path) -> io::Result<File> {
    let mode = fs::symlink_metadata(entry).map_err(|_| io::Error::other("it is not open"))?;
    // Linux opens the file anew, and would allow what the descriptor itself does not.
    if mode.permissions().readonly() {
        return Err(io::Error::other("it is open only for reading"));
    }
    File::options().append(true).open(entry)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Follows symbolic links, even to a file that does not exist yet.
pub fn link_target(path: &Path) -> io::Result<PathBuf> {
    match links(path).take(MOST_LINKS + 1).enumerate().last() {
        Some((..MOST_LINKS, target)) => Ok(target),
        _ => Err(io::Error::other("its symbolic links form a loop")),
    }
}

/// The path, and then wherever each symbolic link points.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow)
}
