//! What commands say to people. Colour shows only on a terminal, and a closed pipe is no error.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::Verdict;
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::naming::counted;
use crate::output::pretty_json;

/// Writes a command's result to stdout.
pub(super) fn result(text: impl AsRef<[u8]>) -> Result<Verdict> {
    let mut stdout = io::stdout().lock();
    flushed(stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()))
}

pub(super) fn flushed(written: io::Result<()>) -> Result<Verdict> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io(Path::new("stdout"))(error))
        }
        _ => Ok(Verdict::Fine),
    }
}

pub(super) fn json(value: &impl serde::Serialize) -> Result<Verdict> {
    result(pretty_json(value))
}

/// Writes a line of progress or diagnosis to stderr.
pub(super) fn say(line: impl Display) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

pub(super) fn findings<'a>(findings: impl IntoIterator<Item = &'a Finding>) {
    findings.into_iter().for_each(|finding| say(format_args!("{}\n", finding.render(true))));
}

pub(super) fn error(error: &Error) {
    const RED: &str = "\x1b[1;91merror\x1b[0m";
    match error {
        Error::Input(all) => {
            let errors = || all.iter().filter(|finding| finding.is_error());
            findings(errors());
            say(format_args!("{RED}: the input has {}", counted(errors().count(), "error")));
        }
        other => say(format_args!("{RED}: {other}")),
    }
}

/// A few warnings in full, or many as one line.
pub(super) fn warnings(warnings: &[Finding]) {
    const FEW: usize = 3;
    if warnings.len() <= FEW {
        return findings(warnings);
    }
    let mut by_code = BTreeMap::<_, usize>::new();
    warnings.iter().for_each(|warning| *by_code.entry(warning.code()).or_default() += 1);
    let counts: Vec<_> = by_code.iter().map(|(code, count)| format!("{count} {code}")).collect();
    say(format_args!(
        "\x1b[1;33m{}\x1b[0m ({}); `eventbook check` shows them",
        counted(warnings.len(), "warning"),
        counts.join(", ")
    ));
}
