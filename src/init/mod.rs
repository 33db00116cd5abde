//! The files of a new project.

pub(crate) mod workflow;

/// What every project can use, by path.
pub(crate) const SCAFFOLDING: [(&str, &str); 3] = [
    ("site.toml", include_str!("files/site.toml")),
    (".gitignore", "/public\n"),
    ("definition.schema.json", include_str!("files/definition.schema.json")),
];

/// A protocol to start from, for a project that has none.
pub(crate) const PROTOCOL: [(&str, &str); 6] = [
    ("definitions/OrderPlaced/1.0.0.yml", include_str!("files/order-placed.yml")),
    ("definitions/OrderShipped/1.0.0.yml", include_str!("files/order-shipped.yml")),
    ("definitions/Meta/1.0.0.yml", include_str!("files/meta.yml")),
    ("definitions/Link/1.0.0.yml", include_str!("files/link.yml")),
    ("examples/order-placed.json", include_str!("files/order-placed.json")),
    ("examples/order-shipped.json", include_str!("files/order-shipped.json")),
];
