//! Finds the files of a GraphQL schema.
//!
//! A repository may have one schema in several forms: as SDL, as the result of an introspection
//! query, and as eventbook's own export. SDL is preferred to an introspection result, and
//! hand-written SDL to an export.

use super::Graphql;
use crate::graphql::{SDL_EXTENSIONS, is_introspection};
use crate::inventory::{Content, Evidence, File, Format, FormatKind, Input, Recognition, Role};

impl Format for Graphql {
    fn name(&self) -> &'static str {
        "graphql"
    }

    fn description(&self) -> &'static str {
        "GraphQL SDL, or introspection JSON"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &SDL_EXTENSIONS
    }

    fn kind(&self) -> FormatKind {
        FormatKind::Model
    }

    fn recognise(&self, evidence: Evidence) -> Option<Recognition> {
        match evidence {
            Evidence::Extension => Some(Recognition::Candidate),
            Evidence::Value(value) if is_introspection(value) => Some(Recognition::Candidate),
            Evidence::Value(_) | Evidence::BrokenText(_) => None,
        }
    }

    fn claim_files(&self, input: &Input, files: &mut [File]) {
        // Beside definitions in another format, GraphQL in a folder such as `tests` or `generated`
        // was probably made from those.
        let has_other_formats = input.dialect.is_none() && files.iter().any(File::is_definition);
        let mut candidates: Vec<&mut File> = files
            .iter_mut()
            .filter(|file| file.content == Content::Candidate { format: &Graphql })
            .collect();
        if has_other_formats {
            candidates.retain(|file| !file.is_in_example_folder() && !file.is_in_derived_folder());
        }

        let has_sdl = candidates.iter().any(|file| is_sdl(file));
        let has_handwritten_sdl =
            candidates.iter().any(|file| is_sdl(file) && !input.sources.is_generated(&file.path));

        for file in candidates {
            if !is_sdl(file) && has_sdl {
                let reason = "it is an introspection result, and the SDL is there too";
                file.set_role(Role::Skipped, reason);
            } else if is_sdl(file)
                && input.sources.is_generated(&file.path)
                && (has_handwritten_sdl || has_other_formats)
            {
                file.set_role(Role::Skipped, "eventbook exported it");
            } else {
                file.set_role(Role::Definition(&Graphql), "it is a GraphQL schema");
            }
        }
    }
}

/// Returns whether a candidate is SDL. The others are introspection results, which are JSON.
fn is_sdl(file: &File) -> bool {
    file.document.is_none()
}
