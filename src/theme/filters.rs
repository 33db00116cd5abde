//! The filters that templates can use. `docs/theming.md` lists them.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use tera::{Kwargs, State, Tera, Value};

use crate::markdown::{code_span, escape, plain};
use crate::naming::words;

pub(super) fn register_filters(tera: &mut Tera) {
    type Filter = fn(&str) -> String;
    let of_text: [(_, Filter); 7] = [
        ("plain", plain),
        ("code", code_span),
        ("cell", |markdown| {
            markdown
                .replace("\\|", "|")
                .replace('|', "\\|")
                .replace("\n\n", "<br>")
                .replace('\n', " ")
        }),
        ("snake_case", |name| name.to_snake_case()),
        ("camel_case", |name| name.to_lower_camel_case()),
        ("pascal_case", |name| name.to_upper_camel_case()),
        ("constant_case", |name| name.to_shouty_snake_case()),
    ];
    for (name, filter) in of_text {
        tera.register_filter(name, move |text: &str, _: Kwargs, _: &State| filter(text));
    }
    tera.register_filter("json", |value: Value, _: Kwargs, _: &State| {
        serde_json::to_string(&value).map_err(tera::Error::message)
    });
    tera.register_filter("humps", humps);
}

/// Lets a long name wrap at its humps.
fn humps(name: &str, _: Kwargs, _: &State) -> Value {
    /// Anything shorter fits a phone's line.
    const LONG: usize = 20;
    let pieces = if name.len() > LONG { words(name) } else { vec![name] };
    Value::safe_string(&pieces.into_iter().map(escape).collect::<Vec<_>>().join("<wbr>"))
}
