//! The files of a new project.

pub(crate) mod workflow;

use crate::config::USUAL_OUTPUT;

/// Where a site goes if the usual folder is taken.
pub(crate) const OTHER_OUTPUT: &str = "eventbook-site";

/// What every project can use, by path. One that is not new keeps the title that its own files give it.
pub(crate) fn scaffolding(is_new: bool, output: &str) -> [(&'static str, String); 3] {
    let comment = if is_new { "" } else { "# " };
    let mut config = include_str!("files/site.toml").replace("@COMMENT@", comment);
    if output != USUAL_OUTPUT {
        config.insert_str(0, &format!("output = \"{output}\"\n"));
    }
    [
        ("site.toml", config),
        (".gitignore", format!("/{output}\n")),
        ("definition.schema.json", include_str!("files/definition.schema.json").to_owned()),
    ]
}

/// A protocol to start from, for a project that has none.
pub(crate) const PROTOCOL: [(&str, &str); 6] = [
    ("definitions/OrderPlaced/1.0.0.yml", include_str!("files/order-placed.yml")),
    ("definitions/OrderShipped/1.0.0.yml", include_str!("files/order-shipped.yml")),
    ("definitions/Meta/1.0.0.yml", include_str!("files/meta.yml")),
    ("definitions/Link/1.0.0.yml", include_str!("files/link.yml")),
    ("examples/order-placed.json", include_str!("files/order-placed.json")),
    ("examples/order-shipped.json", include_str!("files/order-shipped.json")),
];
