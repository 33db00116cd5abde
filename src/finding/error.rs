//! Defines the crate's public error type. It tells three things apart: faults in the input, which
//! are findings, a request that cannot be carried out, and a failure of the system.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::Finding;

/// Why a piece of work stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input has errors. Every finding is here, warnings included.
    Input(Vec<Finding>),
    /// The request cannot be carried out as it was put.
    Usage(String),
    /// The system refused to read or write a file.
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// The error that the system reported.
        source: io::Error,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Combines the results of several tasks, so that all faults in the input are reported at once.
    ///
    /// Returns the values if every task succeeded. An error that is not about the input, such as a
    /// full disk, takes precedence over findings.
    pub(crate) fn gather<T>(results: Vec<Result<T>>) -> Result<Vec<T>> {
        let mut values = Vec::new();
        let mut findings = Vec::new();
        for result in results {
            match result {
                Ok(value) => values.push(value),
                Err(Error::Input(found)) => findings.extend(found),
                Err(other) => return Err(other),
            }
        }

        findings.sort();
        findings.dedup();
        if findings.is_empty() { Ok(values) } else { Err(Error::Input(findings)) }
    }

    /// Applies `change` to each finding, if this error is about the input.
    pub(crate) fn map_findings(self, change: impl FnMut(Finding) -> Finding) -> Error {
        match self {
            Error::Input(findings) => Error::Input(findings.into_iter().map(change).collect()),
            other => other,
        }
    }

    /// Returns a function for `map_err` that adds `path` to an I/O error.
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |source| Error::Io { path: path.to_owned(), source }
    }
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Self {
        Error::Input(vec![finding])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(findings) => {
                let errors = findings.iter().filter(|finding| finding.is_error());
                let rendered: Vec<String> = errors.map(Finding::to_string).collect();
                formatter.write_str(&rendered.join("\n\n"))
            }
            Error::Usage(message) => formatter.write_str(message),
            Error::Io { path, source } => write!(formatter, "{}: {source}", path.display()),
        }
    }
}

impl std::error::Error for Error {}
