//! The contents of the files that `eventbook init` writes.
//!
//! The texts are in the folder `files/`, where a word such as `@OUT@` marks a place to fill in.
//! Start reading at [`project_files`]. `workflow.rs` makes the GitHub workflow, and
//! `project/init.rs` decides which files a folder needs and writes them.

pub(crate) mod workflow;

use crate::config::DEFAULT_OUTPUT;

/// The site goes into this folder if the default one already has other files in it.
pub(crate) const FALLBACK_OUTPUT: &str = "eventbook-site";

/// This goes into the `site.toml` of a project that eventbook has never built or exported.
const NO_FORMER_ADDRESSES: &str = "\
# No earlier release of eventbook has published this project, so it needs no redirects or old names.
former_addresses = \"never\"

";

/// A new project gets this small protocol to start from. Each entry is a path and its content.
const STARTER_PROTOCOL: [(&str, &str); 6] = [
    ("definitions/OrderPlaced/1.0.0.yml", include_str!("files/order-placed.yml")),
    ("definitions/OrderShipped/1.0.0.yml", include_str!("files/order-shipped.yml")),
    ("definitions/Meta/1.0.0.yml", include_str!("files/meta.yml")),
    ("definitions/Link/1.0.0.yml", include_str!("files/link.yml")),
    ("examples/order-placed.json", include_str!("files/order-placed.json")),
    ("examples/order-shipped.json", include_str!("files/order-shipped.json")),
];

/// Whether the folder that is being set up has definitions already.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ProjectAge {
    New,
    Existing,
}

/// Whether eventbook has built or exported the project before, as it can without a `site.toml`.
#[derive(Clone, Copy)]
pub(crate) enum History {
    None,
    UsedBefore,
}

/// Returns the path and the content of each file that a project should have, apart from the
/// workflow. `output` is the folder that its site is built into.
pub(crate) fn project_files(
    age: ProjectAge,
    history: History,
    output: &str,
) -> Vec<(&'static str, String)> {
    let mut files = vec![
        ("site.toml", site_toml(age, history, output)),
        (".gitignore", format!("/{output}\n")),
        ("definition.schema.json", include_str!("files/definition.schema.json").to_owned()),
    ];

    if age == ProjectAge::New {
        files.extend(STARTER_PROTOCOL.map(|(path, content)| (path, content.to_owned())));
    }
    files
}

fn site_toml(age: ProjectAge, history: History, output: &str) -> String {
    // An existing project keeps the title that its own files give it, so ours is commented out.
    let comment = if age == ProjectAge::Existing { "# " } else { "" };

    // A project that has been published may have links and code that rely on the URLs and type
    // names that an earlier release of eventbook gave it. Without the setting, those are kept.
    let former_addresses = match history {
        History::None => NO_FORMER_ADDRESSES,
        History::UsedBefore => "",
    };

    let text = include_str!("files/site.toml")
        .replace("@COMMENT@", comment)
        .replace("@FORMER_ADDRESSES@", former_addresses);

    if output == DEFAULT_OUTPUT { text } else { format!("output = \"{output}\"\n{text}") }
}
