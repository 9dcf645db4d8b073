//! Writes files so that nothing is lost.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Makes `path` hold `contents`. A file is replaced in one step, and only if it would change; a
/// link is followed; a device or a pipe is written to; and `input` is never overwritten.
pub fn write_output(path: &Path, contents: &[u8], input: Option<&Path>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return fs::write(path, contents);
    }
    let target = follow_links(path)?;
    if input.is_some_and(|input| same_file::is_same_file(input, &target).unwrap_or(false)) {
        return Err(io::Error::new(
            io::ErrorKind::InvalidInput,
            "it is the input file",
        ));
    }
    if fs::read(&target).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let temporary = target.with_file_name(format!(
        ".lexgen-{}-{:?}.tmp",
        std::process::id(),
        std::thread::current().id()
    ));
    let mut file = File::create_new(&temporary)?;
    let written = file.write_all(contents);
    let written = written.and_then(|()| {
        existing.map_or(Ok(()), |existing| {
            file.set_permissions(existing.permissions())
        })
    });
    drop(file);
    written
        .and_then(|()| fs::rename(&temporary, &target))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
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
