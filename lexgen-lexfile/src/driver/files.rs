//! Writes files so that nothing is lost.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Makes `path` hold `contents`. A file is replaced in one step, and only if it would change; a
/// link is followed; a device or a pipe is written to; and `inputs` are never overwritten.
/// The first of those is the file that was named, and the others are those that it includes.
pub fn write_output(path: &Path, contents: &[u8], inputs: &[PathBuf]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return fs::write(path, contents);
    }
    let target = follow_links(path)?;
    let is_target = |input: &PathBuf| same_file::is_same_file(input, &target).unwrap_or(false);
    if let Some(index) = inputs.iter().position(is_target) {
        let message = match index {
            0 => "it is the input file",
            _ => "the input file includes it",
        };
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    if fs::read(&target).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let temporary = target.with_file_name(format!(
        ".lexgen-{}-{:?}.tmp",
        std::process::id(),
        std::thread::current().id()
    ));
    let file = File::create_new(&temporary)?;
    let permissions = existing.map(|existing| existing.permissions());
    let replaced = fill(file, contents, permissions).and_then(|()| fs::rename(&temporary, &target));
    if replaced.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    replaced
}

/// Writes and closes `file`. Windows cannot rename one that is open.
fn fill(mut file: File, contents: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    file.write_all(contents)?;
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::new(
        io::ErrorKind::InvalidInput,
        "its links go round in a circle",
    ))
}
