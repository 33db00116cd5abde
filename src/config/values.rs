//! Forms of value that several parts of `site.toml` share.

use serde::{Deserialize, Deserializer};

pub(crate) fn one_or_many<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected text, or a list of texts")]
    enum Written {
        One(String),
        Many(Vec<String>),
    }
    Ok(match Written::deserialize(deserializer)? {
        Written::One(one) => vec![one],
        Written::Many(many) => many,
    })
}

/// An `http` or `https` URL that ends in `/`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct WebUrl(pub(crate) String);

impl TryFrom<String> for WebUrl {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match url::Url::parse(text.trim_end_matches('/').trim_end_matches(".git")) {
            Ok(url) if ["http", "https"].contains(&url.scheme()) => {
                Ok(WebUrl(format!("{}/", url.as_str().trim_end_matches('/'))))
            }
            _ => Err(format!("`{text}` is not a URL such as `https://example.com/protocol`")),
        }
    }
}

/// Where the site is published: a web URL, or just a path from a host's root. It ends in `/`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct BaseUrl(pub(crate) String);

impl BaseUrl {
    /// The URL, unless it is only a path.
    pub(crate) fn with_host(&self) -> Option<&str> {
        Some(self.0.as_str()).filter(|url| !url.starts_with('/'))
    }
}

impl TryFrom<String> for BaseUrl {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.starts_with('/') && !text.starts_with("//") {
            true => Ok(BaseUrl(format!("{}/", text.trim_end_matches('/')))),
            false => WebUrl::try_from(text).map(|url| BaseUrl(url.0)),
        }
    }
}
