//! Writes what the commands print. A command's result goes to stdout, and all else to stderr.
//!
//! Colour shows only on a terminal. A closed pipe, as after `| head`, is no error.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::finding::{Error, Finding, Result};
use crate::model::{Catalog, SchemaLayout};
use crate::naming::{counted, printable};
use crate::output::pretty_json;

const BOLD_RED: &str = "\x1b[1;91m";
const BOLD_YELLOW: &str = "\x1b[1;33m";
const RESET: &str = "\x1b[0m";

/// If there are more warnings than this, [`warnings`] prints only their counts.
const MAX_WARNINGS_IN_FULL: usize = 3;

/// Writes lines for people to stdout. The text may quote the input, so control characters are made
/// printable, and a line that a CI service would take for a command gets a `\` in front.
pub(super) fn lines(text: impl AsRef<str>) -> Result<()> {
    let mut harmless = String::new();
    for line in text.as_ref().lines() {
        if is_ci_command(line) {
            harmless.push('\\');
        }
        harmless += &printable(line);
        harmless.push('\n');
    }
    raw(harmless)
}

/// Returns whether a CI service would take `line` in its log for a command.
fn is_ci_command(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("::") || line.starts_with("##[")
}

/// Writes `value` to stdout as JSON.
pub(super) fn json(value: &impl serde::Serialize) -> Result<()> {
    raw(pretty_json(value))
}

/// Writes `bytes` to stdout as they are.
pub(super) fn raw(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    check_stdout(stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()))
}

/// Turns the result of writing to stdout into our own, in which a closed pipe is no error.
pub(super) fn check_stdout(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.map_err(Error::io(Path::new("stdout"))),
    }
}

/// Writes a line of progress or diagnosis to stderr.
pub(super) fn say(line: impl Display) {
    // If stderr cannot be written to, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// Writes each finding in full to stderr.
pub(super) fn findings<'a>(findings: impl IntoIterator<Item = &'a Finding>) {
    for finding in findings {
        say(format_args!("{}\n", finding.to_colored_text()));
    }
}

/// Writes the error that ended a command to stderr.
pub(super) fn error(error: &Error) {
    let summary = if let Error::Input(all) = error {
        let errors: Vec<_> = all.iter().filter(|finding| finding.is_error()).collect();
        findings(errors.iter().copied());
        format!("the input has {}", counted(errors.len(), "error"))
    } else {
        // The message may quote the input, so each further line gets `| ` in front. It then cannot
        // pass for a CI command or for a message of its own.
        let lines: Vec<_> = error.to_string().lines().map(printable).collect();
        lines.join("\n| ")
    };
    say(format_args!("{BOLD_RED}error{RESET}: {summary}"));
}

/// Writes a warning that is not a finding to stderr.
pub(super) fn warning(message: &str) {
    say(format_args!("{BOLD_YELLOW}warning{RESET}: {}", printable(message)));
}

/// Writes a few warnings in full, or many as one line with a count for each code.
pub(super) fn warnings(warnings: &[Finding]) {
    if warnings.len() <= MAX_WARNINGS_IN_FULL {
        findings(warnings);
        return;
    }

    let mut count_by_code = BTreeMap::<_, usize>::new();
    for warning in warnings {
        *count_by_code.entry(warning.code()).or_default() += 1;
    }
    let counts: Vec<_> =
        count_by_code.iter().map(|(code, count)| format!("{count} {code}")).collect();

    say(format_args!(
        "{BOLD_YELLOW}{}{RESET} ({}); `eventbook check` shows them",
        counted(warnings.len(), "warning"),
        counts.join(", ")
    ));
}

/// Tells the user if the written schemas have `$ref`s to each other's files because self-contained
/// ones would be too big. It says nothing if a setting asked for that.
pub(super) fn linked_schemas(catalog: &Catalog) {
    if catalog.schema_layout == SchemaLayout::Auto && catalog.links_schemas() {
        say(
            "Self-contained schemas would be too big, so they refer to their siblings; `schemas` under [export] in site.toml chooses",
        );
    }
}

/// Returns `path` for printing, without a leading `./`.
pub(super) fn short_path(path: &Path) -> impl Display {
    path.strip_prefix(".").unwrap_or(path).display()
}
