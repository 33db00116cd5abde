//! Proposes strings for a schema that has `contentEncoding` or `contentMediaType`.
//!
//! Only draft 7 and the one before it let a validator check these keywords. A reader expects a
//! fitting value in any draft, so these strings are tried before all others.

use std::iter;

use serde_json::Value;

use super::goal::Goal;
use super::string::MAX_LENGTH;
use crate::model::MediaType;
use crate::source::BaseEncoding;

/// A content is tried with up to this many bytes more than `minLength` seems to ask for. That is
/// enough to reach the next block of any encoding.
const MAX_EXTRA_BYTES: usize = 5;

/// What a goal says about the content of a string.
pub(super) struct Content<'g> {
    /// This is `None` for an encoding in which plain text stands for itself, such as `8bit`.
    encoding: Option<BaseEncoding>,
    media_type: Option<MediaType<'g>>,
}

impl<'g> Content<'g> {
    pub(super) fn of(goal: &Goal<'g>) -> Content<'g> {
        let mut encodings = goal.values_of("contentEncoding").filter_map(Value::as_str);
        let mut media_types = goal.values_of("contentMediaType").filter_map(Value::as_str);
        Content {
            encoding: encodings.find_map(BaseEncoding::named),
            media_type: media_types.find_map(MediaType::parse),
        }
    }

    /// Returns strings with this content that are likely to have a length that `goal` allows.
    pub(super) fn candidates(&self, goal: &Goal) -> Vec<Value> {
        if self.encoding.is_none() && self.media_type.is_none() {
            return Vec::new();
        }
        let min_length = goal.size_range("minLength", "maxLength").min;
        if min_length > MAX_LENGTH {
            return Vec::new();
        }
        let min_bytes = self.encoding.map_or(min_length, |encoding| encoding.capacity(min_length));

        // Numbered samples get past any list of values that a `not` rules out.
        let numbered = (1..=goal.excluded_count() + 1).map(|number| number.to_string());
        let samples = iter::once(self.sample().to_owned()).chain(numbered);

        // Each kind of sample may be followed by spaces.
        let mut texts = Vec::new();
        for sample in samples {
            for byte_count in min_bytes..=min_bytes + MAX_EXTRA_BYTES {
                texts.push(self.encode(format!("{sample:byte_count$}")));
            }
        }
        texts.dedup();
        texts.into_iter().map(Value::String).collect()
    }

    /// Returns false for a string that cannot be decoded, or that should hold JSON and does not.
    pub(super) fn fits(&self, value: &Value) -> bool {
        let Some(text) = value.as_str() else { return true };
        let decoded = match self.encoding {
            Some(encoding) => encoding.decode(text),
            None => Some(text.as_bytes().to_vec()),
        };
        let Some(bytes) = decoded else { return false };

        !self.media_type.is_some_and(MediaType::is_json)
            || serde_json::from_slice::<Value>(&bytes).is_ok()
    }

    fn sample(&self) -> &'static str {
        match self.media_type {
            Some(media_type) if media_type.is_json() => "{}",
            Some(media_type) if media_type.has_syntax("xml") => "<example/>",
            Some(media_type) if media_type.has_syntax("html") => "<p>Example</p>",
            _ => "example",
        }
    }

    fn encode(&self, content: String) -> String {
        match self.encoding {
            Some(encoding) => encoding.encode(content.as_bytes()),
            None => content,
        }
    }
}
