//! This file defines the filters that templates can use beside Tera's own. `docs/theming.md` lists
//! them.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use tera::{Kwargs, State, Tera, Value};

use crate::markdown::{code_span, escape, plain};
use crate::naming::words;

/// A name up to this length fits on one line of a phone's screen.
const MAX_UNBROKEN_NAME_BYTES: usize = 20;

pub(super) fn register_filters(tera: &mut Tera) {
    register_text_filter(tera, "plain", plain);
    register_text_filter(tera, "code", code_span);
    register_text_filter(tera, "cell", table_cell);
    register_text_filter(tera, "snake_case", str::to_snake_case);
    register_text_filter(tera, "camel_case", str::to_lower_camel_case);
    register_text_filter(tera, "pascal_case", str::to_upper_camel_case);
    register_text_filter(tera, "constant_case", str::to_shouty_snake_case);

    tera.register_filter("json", to_json);
    tera.register_filter("humps", with_break_points);
}

/// Registers a filter that has no arguments and turns one string into another.
fn register_text_filter(tera: &mut Tera, name: &'static str, filter: fn(&str) -> String) {
    tera.register_filter(name, move |text: &str, _: Kwargs, _: &State| filter(text));
}

/// Makes `markdown` fit in a cell of a Markdown table, which ends at a `|` or at the end of the
/// line.
fn table_cell(markdown: &str) -> String {
    // A `|` that is escaped already must not be escaped twice.
    let escaped = markdown.replace("\\|", "|").replace('|', "\\|");
    escaped.replace("\n\n", "<br>").replace('\n', " ")
}

fn to_json(value: Value, _: Kwargs, _: &State) -> Result<String, tera::Error> {
    serde_json::to_string(&value).map_err(tera::Error::message)
}

/// Returns `name` as HTML. A long name may wrap between its words, as in
/// `Test<wbr>Case<wbr>Started`.
fn with_break_points(name: &str, _: Kwargs, _: &State) -> Value {
    if name.len() <= MAX_UNBROKEN_NAME_BYTES {
        return Value::safe_string(&escape(name));
    }

    let escaped_words: Vec<_> = words(name).into_iter().map(escape).collect();
    Value::safe_string(&escaped_words.join("<wbr>"))
}
