//! The kinds of value that several settings in `site.toml` share: lists of texts, and URLs.

use serde::{Deserialize, Deserializer};

/// Reads a setting that may be a list of texts, or one text without the brackets.
pub(crate) fn one_or_many<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected text, or a list of texts")]
    enum OneOrMany {
        One(String),
        Many(Vec<String>),
    }

    match OneOrMany::deserialize(deserializer)? {
        OneOrMany::One(text) => Ok(vec![text]),
        OneOrMany::Many(texts) => Ok(texts),
    }
}

/// An `http` or `https` URL. It always ends in `/`, so that a path can be appended to it.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct WebUrl(pub(crate) String);

impl TryFrom<String> for WebUrl {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        // Without `.git`, the URL for cloning a repository is the URL of its web page.
        let trimmed = text.trim_end_matches('/').trim_end_matches(".git");

        match url::Url::parse(trimmed) {
            Ok(url) if matches!(url.scheme(), "http" | "https") => {
                Ok(WebUrl(with_final_slash(url.as_str())))
            }
            _ => Err(format!("`{text}` is not a URL such as `https://example.com/protocol`")),
        }
    }
}

/// Where the site is published. This is a web URL, or just a path from the root of a host, such as
/// `/protocol/`. It always ends in `/`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct BaseUrl(pub(crate) String);

impl BaseUrl {
    /// Returns the URL, or None if it is only a path.
    pub(crate) fn with_host(&self) -> Option<&str> {
        if self.0.starts_with('/') { None } else { Some(&self.0) }
    }
}

impl TryFrom<String> for BaseUrl {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        // What follows two slashes is a host, and not a path.
        let is_path = text.starts_with('/') && !text.starts_with("//");
        if is_path {
            return Ok(BaseUrl(with_final_slash(&text)));
        }

        let WebUrl(url) = WebUrl::try_from(text)?;
        Ok(BaseUrl(url))
    }
}

fn with_final_slash(url: &str) -> String {
    format!("{}/", url.trim_end_matches('/'))
}
