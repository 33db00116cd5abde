//! Where everything is in the site. No other module knows a URL.

use std::borrow::Cow;

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{Area, Attachment, Channel, Definition, Group, Guide, Original, Sample, Service, Type};
use crate::naming::FileNames;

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

pub(crate) const HOME: &str = "index.html";
pub(crate) const NOT_FOUND: &str = "404.html";
pub(crate) const SITEMAP: &str = "sitemap.xml";
pub(crate) const MODEL: &str = "catalog.json";
pub(crate) const LLMS: &str = "llms.txt";
pub(crate) const ARCHIVE: &str = "schemas.zip";
pub(crate) const OVERVIEW_SVG: &str = "graph/overview.svg";
pub(crate) const EXPLORER: &str = "graph/index.html";
pub(crate) const EXPLORER_DATA: &str = "graph/data.js";
pub(crate) const SEARCH_INDEX: &str = "search-index.js";
pub(crate) const LINK_TYPES: &str = "links/index.html";
pub(crate) const EDITIONS: &str = "editions/index.html";
pub(crate) const CHANGES: &str = "changes/index.html";
pub(crate) const FEED: &str = "changes/feed.xml";
/// The parts of the search index are in this folder.
pub(crate) const SEARCH: &str = "search/";
pub(crate) const SERVICES: &str = "services/index.html";
pub(crate) const SERVICE_MAP_SVG: &str = "graph/services/map.svg";
pub(crate) const CHANNELS: &str = "channels/index.html";

/// The address in `folder` of a page for each of `names`, beside the folder's index.
pub(crate) fn pages_in<'a>(
    folder: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> IndexMap<&'a str, String> {
    let mut slugs = FileNames::reserving(&["index"]);
    names.into_iter().map(|name| (name, format!("{folder}/{}.html", slugs.name(name)))).collect()
}

fn folder(ty: Type) -> String {
    folder_of(ty.slug(), ty.is_filed_as_event())
}

pub(crate) fn folder_of(slug: &str, is_event: bool) -> String {
    [if is_event { "events" } else { "types" }, slug].join("/")
}

/// The slug of the type, if `path` is the address of a type's page or schema.
pub(crate) fn slug_in(path: &str) -> Option<&str> {
    path.split('/').nth(1)
}

pub(crate) fn of_type(ty: Type) -> String {
    [&folder(ty), "/index.html"].concat()
}

pub(crate) fn of_version(definition: Definition) -> String {
    if !definition.version().is_numbered() {
        return of_type(definition.of());
    }
    [&folder(definition.of()), "/", definition.version().as_str(), ".html"].concat()
}

pub(crate) fn of_changes(ty: Type) -> String {
    format!("{}/changes.html", folder(ty))
}

/// `<Name>/<version>.json`.
pub(crate) fn version_path(definition: Definition) -> String {
    json_in("", definition)
}

fn json_in(folder: &str, definition: Definition) -> String {
    [folder, definition.of().slug(), "/", definition.version().as_str(), ".json"].concat()
}

pub(crate) fn of_schema(definition: Definition) -> String {
    json_in("schemas/", definition)
}

pub(crate) fn of_original(definition: Definition, original: &Original) -> String {
    format!("schemas/{}/{}.{}", definition.of().slug(), definition.version(), original.extension)
}

pub(crate) fn of_service(service: Service) -> String {
    format!("services/{}.html", service.slug())
}

pub(crate) fn of_area(area: &Area) -> String {
    format!("services/areas/{}.html", area.slug)
}

pub(crate) fn of_channel(channel: Channel) -> String {
    format!("channels/{}.html", channel.slug())
}

pub(crate) fn of_latest_schema(ty: Type) -> String {
    format!("schemas/{}/latest.json", ty.slug())
}

pub(crate) fn of_info(definition: Definition) -> String {
    json_in("info/", definition)
}

pub(crate) fn of_neighbourhood(ty: Type) -> String {
    of_diagram(ty.slug())
}

pub(crate) fn of_diagram(slug: &str) -> String {
    let folder = if slug.eq_ignore_ascii_case("overview") { "graph/types" } else { "graph" };
    format!("{folder}/{slug}.svg")
}

pub(crate) fn of_group(group: &Group) -> String {
    of_group_slug(&group.slug)
}

pub(crate) fn of_group_slug(slug: &str) -> String {
    format!("groups/{slug}.html")
}

pub(crate) fn of_guide(guide: &Guide) -> String {
    format!("guides/{}.html", guide.slug)
}

pub(crate) fn of_attachment(attachment: &Attachment) -> String {
    format!("files/{}", attachment.slug)
}

pub(crate) fn of_sample(sample: &Sample) -> String {
    format!("files/{}", sample.slug)
}

pub(crate) fn encode_path(path: &str) -> String {
    Cow::from(utf8_percent_encode(path, UNSAFE_IN_PATH)).into_owned()
}

pub(crate) fn fragment(anchor: &str) -> String {
    format!("#{}", utf8_percent_encode(anchor, UNSAFE_IN_FRAGMENT))
}

/// The state that a page's script starts in.
pub(crate) fn query(pairs: &[(&str, &str)]) -> String {
    format!(
        "?{}",
        url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    )
}

/// The way from the folder of `path` up to the site's root.
pub(crate) fn root_from(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}
