//! This file decides where everything is in the built site. Only the addresses of downloads, and
//! some that redirect from the first release's URLs, are put together in `site/` instead.
//!
//! An *address* is the path of a file from the site's root, such as
//! `events/OrderPlaced/1.0.0.html`. It is not percent-encoded. To link to one, a page joins
//! [`root_from`] and [`encode_path`]. A *slug* is a name that has been made safe and unique for use
//! in such a path.

use std::borrow::Cow;

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{Area, Attachment, Channel, Definition, Group, Guide, Original, Sample, Service, Type};
use crate::naming::FileNames;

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

/// Returns the address of a type's main page, which shows its latest version.
pub(crate) fn of_type(ty: Type) -> String {
    [&type_folder(ty), "/index.html"].concat()
}

/// Returns the address of the page of one version. A type without versions has only its main page.
pub(crate) fn of_version(definition: Definition) -> String {
    if !definition.version().is_numbered() {
        return of_type(definition.of());
    }
    [&type_folder(definition.of()), "/", definition.version().as_str(), ".html"].concat()
}

/// Returns the address of the page that compares the versions of a type.
pub(crate) fn of_changes(ty: Type) -> String {
    format!("{}/changes.html", type_folder(ty))
}

fn type_folder(ty: Type) -> String {
    folder_of(ty.slug(), ty.is_declared_event())
}

/// Returns the folder that has the pages of the type with this slug.
pub(crate) fn folder_of(slug: &str, is_declared_event: bool) -> String {
    let parent = if is_declared_event { "events" } else { "types" };
    [parent, slug].join("/")
}

/// Returns the slug of the type, supposing that `path` is the address of a type's page or schema.
pub(crate) fn slug_in(path: &str) -> Option<&str> {
    path.split('/').nth(1)
}

/// Returns the address of a version's JSON Schema.
pub(crate) fn of_schema(definition: Definition) -> String {
    json_file_in("schemas/", definition)
}

/// Returns the address that always has the JSON Schema of a type's latest version.
pub(crate) fn of_latest_schema(ty: Type) -> String {
    format!("schemas/{}/latest.json", ty.slug())
}

/// Returns the address of a version's schema in the schema language that it was written in, such as
/// Avro.
pub(crate) fn of_original(definition: Definition, original: &Original) -> String {
    format!("schemas/{}/{}.{}", definition.of().slug(), definition.version(), original.extension)
}

/// Returns the address of the JSON file that describes a version's fields and links.
pub(crate) fn of_info(definition: Definition) -> String {
    json_file_in("info/", definition)
}

/// Returns `<slug>/<version>.json`, which is the path of a version's file in an export or an
/// archive.
pub(crate) fn version_path(definition: Definition) -> String {
    json_file_in("", definition)
}

/// Returns the path of a version's JSON file below `folder`, which is empty or ends with `/`.
fn json_file_in(folder: &str, definition: Definition) -> String {
    [folder, definition.of().slug(), "/", definition.version().as_str(), ".json"].concat()
}

/// Returns the address of the diagram of a type and the types that it is related to.
pub(crate) fn of_neighbourhood(ty: Type) -> String {
    of_diagram(ty.slug())
}

/// Returns the address of the neighbourhood diagram for the type with this slug.
pub(crate) fn of_diagram(slug: &str) -> String {
    // The diagram of a type that is called `Overview` must not replace `OVERVIEW_SVG`.
    let folder = if slug.eq_ignore_ascii_case("overview") { "graph/types" } else { "graph" };
    format!("{folder}/{slug}.svg")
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

/// Maps each of `names` to the address of a page in `folder`. No name gets `index.html`, even if it
/// is `index`.
pub(crate) fn pages_in<'a>(
    folder: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> IndexMap<&'a str, String> {
    let mut slugs = FileNames::reserving(&["index"]);
    names.into_iter().map(|name| (name, format!("{folder}/{}.html", slugs.name(name)))).collect()
}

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

/// Returns the relative URL of the site's root from the file at `path`: `../../` for `a/b/c.html`.
pub(crate) fn root_from(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}

/// Percent-encodes an address, so that it can be the path of a URL.
pub(crate) fn encode_path(path: &str) -> String {
    Cow::from(utf8_percent_encode(path, UNSAFE_IN_PATH)).into_owned()
}

/// Returns the end of a URL that leads to an anchor, beginning with `#`.
pub(crate) fn fragment(anchor: &str) -> String {
    format!("#{}", utf8_percent_encode(anchor, UNSAFE_IN_FRAGMENT))
}

/// Returns a query string, beginning with `?`. It gives a page's script the state to start in.
pub(crate) fn query(pairs: &[(&str, &str)]) -> String {
    let encoded = url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    format!("?{encoded}")
}
