//! This file lists the notations in which a document may be written.

/// The notation of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    /// JSON5 is also used to read JSON with comments, which is a subset of it.
    Json5,
    Yaml,
}

impl Syntax {
    /// Returns the notation that a file extension stands for. The extension is in lower case, and
    /// has no dot.
    pub(crate) fn of(extension: &str) -> Option<Syntax> {
        match extension {
            // Avro's schemas and protocols are JSON.
            "json" | "avsc" | "avpr" => Some(Syntax::Json),
            "jsonc" | "json5" => Some(Syntax::Json5),
            "yml" | "yaml" => Some(Syntax::Yaml),
            _ => None,
        }
    }
}
