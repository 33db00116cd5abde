//! These types describe one link in a project's prose: where it is written, what it is for, and
//! where it turned out to lead.

use crate::finding::{Code, Finding};
use crate::model::{Destination, TypeId};
use crate::source::SourcePath;

/// This is where a link is written. It decides what a relative path or a lone `#fragment` means.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// The link is in a file that defines types, a module or a service. `owner` is the type whose
    /// prose it is in, if any.
    Definition { file: &'a SourcePath, owner: Option<TypeId> },
    /// The link is in the guide with this index. A guide is a Markdown file that gets a page.
    Guide(usize),
    /// The link is in the site's configuration, so its path starts at the project's root.
    Root,
}

/// This is what a URL is used for. Only a `Link` may lead to the page of a type or to a folder.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Link,
    Image,
    /// The URL is that of an example which a definition lists.
    Example,
}

/// This is the result of following a link.
pub(super) struct Resolved {
    pub(super) destination: Destination,
    /// This says what is wrong with the link. It has no position yet, which the caller must add.
    pub(super) fault: Option<Finding>,
}

impl Resolved {
    /// Returns the result for a link that has nothing wrong with it.
    pub(super) fn to(destination: Destination) -> Self {
        Resolved { destination, fault: None }
    }

    /// Returns the result for a link that leads nowhere.
    pub(super) fn broken(code: Code, message: String, hint: &str) -> Self {
        let fault = Finding::new(code, message).help(hint);
        Resolved { destination: Destination::Nowhere, fault: Some(fault) }
    }
}
