//! The protocol in this repository, which is the first thing that a newcomer sees.

use std::path::Path;

use crate::support::{Project, Run, Site, eventbook};

fn build() -> Site {
    let scratch = Project::new();
    let mut command = eventbook(Path::new(env!("CARGO_MANIFEST_DIR")), "build --strict --out");
    command.arg(scratch.path("out"));
    Run::of(command, b"").succeeds();
    Site::open(&scratch.path("out"))
}

#[test]
fn builds_without_a_warning_or_a_dead_link_and_always_the_same() {
    let site = build();
    site.crawl();
    let home = site.page("index.html");
    assert_eq!(home.texts("svg a.node:not(.service)").len(), 12);
    assert_eq!(home.texts("svg a.service").len(), 4);
    assert!(!site.mentions("__eventbook"));
    assert!(site == build());
}
