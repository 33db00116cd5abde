//! This file writes data as JSON for the scripts that run on a site's pages.

use serde::Serialize;

/// Returns `data` as JSON that is safe inside a `<script>` element, because it cannot hold
/// `</script>`.
pub(super) fn script_json(data: &impl Serialize) -> String {
    let json = serde_json::to_string(data).expect("our values have only text for keys");
    json.replace('<', "\\u003c")
}

/// Returns a script that puts `data` in the global `variable`. A script is used in place of a JSON
/// file because a page that was opened from `file://` can load scripts but cannot fetch.
pub(super) fn data_script(variable: &str, data: &impl Serialize) -> Vec<u8> {
    format!("window.{variable} = {};\n", script_json(data)).into_bytes()
}
