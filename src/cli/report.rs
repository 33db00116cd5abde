//! What commands say to people. Colour shows only on a terminal, and a closed pipe is no error.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::Verdict;
use crate::finding::{Error, Finding, Result};
use crate::model::{Catalog, SchemaLayout};
use crate::naming::{counted, printable};
use crate::output::pretty_json;

/// Writes lines for people to stdout. Names in them steer neither a terminal nor a CI log.
pub(super) fn lines(text: impl AsRef<str>) -> Result<Verdict> {
    let harmless = |line: &str| {
        let is_command = ["::", "##["].iter().any(|start| line.trim_start().starts_with(start));
        format!("{}{}\n", if is_command { "\\" } else { "" }, printable(line))
    };
    result(text.as_ref().lines().map(harmless).collect::<String>())
}

/// Writes a command's result to stdout, as it is.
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
    findings.into_iter().for_each(|finding| say(format_args!("{}\n", finding.to_colored_text())));
}

pub(super) fn error(error: &Error) {
    const RED: &str = "\x1b[1;91merror\x1b[0m";
    match error {
        Error::Input(all) => {
            let errors = || all.iter().filter(|finding| finding.is_error());
            findings(errors());
            say(format_args!("{RED}: the input has {}", counted(errors().count(), "error")));
        }
        other => {
            let lines: Vec<_> = other.to_string().lines().map(printable).collect();
            say(format_args!("{RED}: {}", lines.join("\n| ")));
        }
    }
}

/// A warning that is about no input.
pub(super) fn warning(message: &str) {
    say(format_args!("\x1b[1;33mwarning\x1b[0m: {}", printable(message)));
}

/// Says so, if schemas were not written whole though nobody asked for that.
pub(super) fn linked_schemas(catalog: &Catalog) {
    if catalog.schema_layout == SchemaLayout::Auto && catalog.links_schemas() {
        say(
            "Self-contained schemas would be too big, so they refer to their siblings; `schemas` under [export] in site.toml chooses",
        );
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
