//! Has Graphviz's `dot` draw a diagram.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use lexgen_compiler::diagram::Diagram;

use crate::console::{Outcome, Stop};

/// The picture as SVG, or `None` if Graphviz is not installed.
pub(super) fn draw(diagram: &Diagram) -> Outcome<Option<String>> {
    let failed = |error: io::Error| Stop::Unable(format!("cannot run Graphviz's `dot`: {error}"));
    let started = Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut dot = match started {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        started => started.map_err(failed)?,
    };
    // `dot` reads the whole graph before it writes, so this cannot block on a full pipe.
    let written = dot.stdin.take().map_or(Ok(()), |mut input| {
        input.write_all(diagram.to_dot().as_bytes())
    });
    let output = dot.wait_with_output().map_err(failed)?;
    if !output.status.success() {
        let message = format!("Graphviz's `dot` failed: {}", output.status);
        return Err(Stop::Unable(message));
    }
    written.map_err(failed)?;
    Ok(Some(String::from_utf8_lossy(&output.stdout).into_owned()))
}
