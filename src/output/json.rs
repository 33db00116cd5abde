//! This file sets the layout of the indented JSON files that eventbook writes, such as schemas and
//! the manifest of a site.

use std::io::{self, Write};

use serde::Serialize;

/// Writes `value` as JSON, indented by two spaces and with a final newline.
pub(crate) fn write_pretty_json(value: &impl Serialize, mut out: impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")
}

/// Returns the bytes that [`write_pretty_json`] writes.
pub(crate) fn pretty_json(value: &impl Serialize) -> Vec<u8> {
    let mut json = Vec::new();
    write_pretty_json(value, &mut json).expect("our values have only text for keys");
    json
}
