//! Where everything is in the site. No other module knows a URL.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::export::schemas;
use crate::model::{Attachment, Definition, Group, Guide, Type};

const UNSAFE_IN_FRAGMENT: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'\'')
    .add(b'<')
    .add(b'>')
    .add(b'`')
    .add(b'%')
    .add(b'#')
    .add(b'\\');
const UNSAFE_IN_PATH: &AsciiSet = &UNSAFE_IN_FRAGMENT.add(b'?').add(b'&').add(b':');

pub(super) const HOME: &str = "index.html";
pub(crate) const NOT_FOUND: &str = "404.html";
pub(super) const SITEMAP: &str = "sitemap.xml";
pub(super) const ARCHIVE: &str = "schemas.zip";
pub(super) const OVERVIEW_SVG: &str = "graph/overview.svg";

fn folder(ty: Type) -> String {
    format!("{}/{}", if ty.is_event() { "events" } else { "types" }, ty.slug())
}

pub(super) fn of_type(ty: Type) -> String {
    format!("{}/index.html", folder(ty))
}

pub(super) fn of_version(definition: Definition) -> String {
    format!("{}/{}.html", folder(definition.of()), definition.version())
}

pub(super) fn of_schema(definition: Definition) -> String {
    format!("schemas/{}", schemas::path(definition))
}

pub(super) fn of_neighbourhood(ty: Type) -> String {
    let folder = if ty.slug().eq_ignore_ascii_case("overview") { "graph/types" } else { "graph" };
    format!("{folder}/{}.svg", ty.slug())
}

pub(super) fn of_group(group: &Group) -> String {
    format!("groups/{}.html", group.slug)
}

pub(super) fn of_guide(guide: &Guide) -> String {
    format!("guides/{}.html", guide.slug)
}

pub(super) fn of_attachment(attachment: &Attachment) -> String {
    format!("files/{}", attachment.slug)
}

pub(crate) fn encode_path(path: &str) -> String {
    utf8_percent_encode(path, UNSAFE_IN_PATH).to_string()
}

pub(super) fn fragment(anchor: &str) -> String {
    format!("#{}", utf8_percent_encode(anchor, UNSAFE_IN_FRAGMENT))
}

/// The way from the folder of `path` up to the site's root.
pub(super) fn root_from(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}
