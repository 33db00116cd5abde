//! Makes the next version of a type by copying its latest file, for `eventbook bump`.
//!
//! This file chooses the types and names the new files. `next_version.rs` makes the text of each,
//! and `history.rs` adds the entry to its `_history`.

mod history;
mod next_version;

use std::ops::Range;
use std::path::PathBuf;

pub(crate) use next_version::next_version_text;

use super::{Project, lookup};
use crate::config::Pattern;
use crate::finding::{Error, Result};
use crate::model::change::Step;
use crate::model::{Definition, Type, Version};
use crate::output;
use crate::source::{SourcePath, encode_like};

/// Which types get a new version, and what is written in it.
pub(crate) struct Bump<'a> {
    pub(crate) step: Step,
    /// A name, an id or an abbreviation, or a glob for any of these.
    pub(crate) pattern: &'a str,
    /// What the history says about the new version.
    pub(crate) history_entry: Option<&'a str>,
}

/// A replacement of some bytes of a file's text.
struct Edit {
    range: Range<usize>,
    text: String,
}

impl Edit {
    fn insert(offset: usize, text: String) -> Edit {
        Edit { range: offset..offset, text }
    }
}

impl Project {
    /// Writes the next version of each matching type, and returns the paths of the new files.
    ///
    /// Adding a `_history` to a plain JSON Schema makes eventbook read it as an event definition,
    /// whose page has a different URL. `on_page_move` is called for each type to which that
    /// happens.
    pub(crate) fn bump(&self, bump: &Bump, on_page_move: impl Fn(Type)) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for ty in self.types_matching(bump.pattern)? {
            let latest = ty.latest();
            let version = version_after(latest, bump.step)?;
            let text =
                next_version_text(latest, &version, bump.history_entry, &self.config.limits)?;

            if bump.history_entry.is_some() && self.is_plain_by_content(latest.path()) {
                on_page_move(ty);
            }

            // The copy has the encoding and the line ends of the original.
            let content = encode_like(&self.sources.bytes(latest.path())?, &text);
            files.push((self.path_for_version(latest.path(), &version), content));
        }

        output::create_all(&files)?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    /// Returns the types that `glob` matches. The list is never empty.
    fn types_matching(&self, glob: &str) -> Result<Vec<Type<'_>>> {
        let pattern = Pattern::from_argument(glob)?;
        let types: Vec<_> = self.catalog.types().filter(|ty| matches(&pattern, *ty)).collect();
        if !types.is_empty() {
            return Ok(types);
        }

        // The lookup knows more spellings of a name, and suggests one if it fails too.
        Ok(vec![lookup::find_type(&self.catalog, glob)?])
    }

    /// Returns the path of a file beside `original` that is named for `version`.
    fn path_for_version(&self, original: &SourcePath, version: &Version) -> PathBuf {
        let name = original.file_name().replacen(original.stem(), version.as_str(), 1);
        self.options.root.join(original.parent().join(&name).as_str())
    }
}

fn matches(pattern: &Pattern, ty: Type) -> bool {
    pattern.matches(ty.name())
        || pattern.matches(ty.slug())
        || ty.abbreviation().is_some_and(|abbreviation| pattern.matches(abbreviation))
}

fn version_after(latest: Definition, step: Step) -> Result<Version> {
    if latest.data().is_immutable
        && let Some(version) = step.after(latest.version())
    {
        return Ok(version);
    }

    Err(Error::Usage(format!(
        "`{}` is not named for a semantic version, as `1.0.0.json` is; \
         copy it to the next version yourself",
        latest.path()
    )))
}
