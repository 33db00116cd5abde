//! Suggests the right name for a misspelt one.

/// The length of a name is divided by this to give the number of typing errors with which it is
/// still recognised. One error is allowed however short the name is.
const CHARACTERS_PER_EDIT: usize = 3;

/// However long a name is, it is not recognised with more typing errors than this.
const MAX_EDITS: usize = 8;

/// Returns the candidate that is closest to `wrong`, if it is close enough to be what was meant.
///
/// Letter case is ignored. Of candidates that are equally close, the first is returned.
pub(crate) fn nearest<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let allowed_edits = (wrong.chars().count() / CHARACTERS_PER_EDIT).clamp(1, MAX_EDITS);

    let mut best = None;
    let mut fewest_edits = allowed_edits + 1;
    for candidate in candidates {
        // Comparing lengths is far cheaper than counting edits.
        if candidate.len().abs_diff(wrong.len()) > allowed_edits {
            continue;
        }

        let edits = strsim::osa_distance(&wrong, &candidate.to_lowercase());
        if edits < fewest_edits {
            best = Some(candidate);
            fewest_edits = edits;
        }
    }
    best
}

/// Returns a hint that names the [`nearest`] candidate, or `otherwise` if no candidate is close.
pub(crate) fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    match nearest(wrong, candidates) {
        Some(right) => format!("did you mean `{right}`?"),
        None => otherwise.to_owned(),
    }
}
