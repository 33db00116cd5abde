//! Every reader, and all that is made from what it reads.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use crate::config::Target;
use crate::model::change::Step;
use crate::project::{Options, Project, next_version_text};
use crate::source::{PathRules, stays_inside};
use crate::theme::Theme;

const TARGETS: [Target; 7] = [
    Target::Markdown,
    Target::Typescript,
    Target::Java,
    Target::Graphql,
    Target::Protobuf,
    Target::Openapi,
    Target::Asyncapi,
];

/// Writes the files of `packed`, each of which begins with a line `=== path`.
fn unpack(packed: &str, folder: &Path) {
    for file in format!("\n{packed}").split("\n=== ") {
        let (path, content) = file.split_once('\n').unwrap_or_default();
        if stays_inside(path, PathRules::Windows) {
            let path = folder.join(path);
            // The file system refuses some names, and those files are left out.
            let _ = path.parent().map(fs::create_dir_all);
            let _ = fs::write(path, content);
        }
    }
}

pub(super) fn run(packed: &str) {
    // `site.toml` may name any folder, and a fuzzer must not wander over the disk.
    let config = packed.split("=== ").filter(|file| file.to_lowercase().contains("site.toml"));
    let leads_out =
        |file: &str| ["..", "\"/", "'/", "\\", "\n/"].iter().any(|way| file.contains(way));
    if config.into_iter().any(leads_out) {
        return;
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    unpack(packed, folder.path());
    let options = Options::new(folder.path());
    let Ok(project) = Project::load_with_errors(&options, Arc::default()) else { return };
    project.findings().iter().for_each(|finding| assert!(!finding.to_string().is_empty()));
    let Ok(theme) = Theme::load(&project.sources) else { return };
    if let Ok(site) = project.site() {
        assert!(site.iter().all(|(path, _)| stays_inside(path, PathRules::Windows)));
    }
    if project.has_errors() {
        return;
    }
    let lock = project.protobuf_lock(None).map(|(_, lock)| lock).unwrap_or_default();
    let mut exporter = project.exporter(project.catalog().latest(), &theme, lock);
    for target in &TARGETS {
        if let Ok(files) = exporter.export(target, "../", &|_| unreachable!("no template is named"))
        {
            assert!(files.iter().all(|(path, _)| stays_inside(path, PathRules::Windows)));
        }
    }
    for latest in project.catalog().types().map(|ty| ty.latest()) {
        if latest.data().is_fixed
            && let Some(next) = Step::Minor.after(latest.version())
        {
            drop(next_version_text(latest, &next, Some("A note."), &project.config.limits));
        }
    }
}
