//! Exported files, which are known by the line that says that eventbook generated them.

use std::fs;
use std::io::Read;
use std::path::Path;

use walkdir::WalkDir;

use super::{Files, PlannedFile, publish};
use crate::finding::Result;
use crate::source::{GENERATED, SourcePath, is_built_site, is_generated, is_junk_name};

/// The first release wrote OpenAPI and AsyncAPI without that line. Such a file has today's keys in
/// today's order, today's version, and either today's title or a version that nobody would write.
fn is_unmarked_export(old: &[u8], new: &[u8]) -> bool {
    let [old, new] = [old, new].map(String::from_utf8_lossy);
    let keys = |text: &str| {
        let lines = || text.lines().filter(|line| !line.contains(GENERATED));
        let top =
            lines().filter(|line| line.starts_with(char::is_alphabetic) && *line != "operations:");
        let keys = lines().take(4).chain(top).filter_map(|line| line.split(':').next());
        keys.map(str::to_owned).collect::<Vec<_>>()
    };
    let is_same = |start: &str| {
        let [old, new] = [&old, &new].map(|text| text.lines().find(|line| line.starts_with(start)));
        old == new
    };
    let has_our_version = old.lines().any(|line| line == "  version: latest");
    ["openapi: ", "asyncapi: "].iter().any(|start| old.starts_with(start) && is_same(start))
        && keys(&old) == keys(&new)
        && is_same("  version:")
        && (has_our_version || is_same("  title:"))
}

impl Files {
    /// Writes these files below `folder`, and removes those in `stale`. Unless `force`, one that has
    /// the line replaces only another that has it. `before` is called when all is ready to be moved
    /// in. Returns how many were written.
    pub(crate) fn export_to(
        &self,
        folder: &Path,
        stale: &[String],
        overwrite: super::Overwrite,
        before: &dyn Fn() -> Result<()>,
    ) -> Result<usize> {
        let plan = self
            .iter()
            .map(|(path, content)| PlannedFile::whole(vec![path], move || Ok(content.into())));
        let refusal = |_: &str, old: &[u8], new: &[u8]| {
            let is_ours = !is_generated(new) || is_generated(old) || is_unmarked_export(old, new);
            (!(overwrite == super::Overwrite::Any || is_ours))
                .then_some("was not written by eventbook")
        };
        publish::overwrite(&plan.collect::<Vec<_>>(), folder, stale, &refusal, before)
    }

    /// The files below `folder` that have the line, that are not among these, and that `could_be_ours`.
    pub(crate) fn stale(&self, folder: &Path, could_be_ours: &dyn Fn(&str) -> bool) -> Vec<String> {
        let is_open = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0
                || !(is_junk_name(&name) || name == "node_modules" || is_built_site(entry.path()))
        };
        let has_line = |path: &Path| {
            let mut head = Vec::new();
            fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head)).is_ok()
                && is_generated(&head)
        };
        let entries = WalkDir::new(folder)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_open)
            .filter_map(|entry| entry.ok());
        let names = entries
            .filter(|entry| entry.file_type().is_file())
            .map(|entry| SourcePath::between(folder, entry.path()).to_string());
        names
            .filter(|name| {
                self.get(name).is_none() && could_be_ours(name) && has_line(&folder.join(name))
            })
            .collect()
    }
}
