//! Where everything is in the site. No other module knows a URL.

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::export::{Target, version_path};
use crate::model::{
    Area, Attachment, Channel, Definition, Group, Guide, Original, Sample, Service, Type,
};
use crate::naming::FileNames;
use crate::output::Files;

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
pub(super) const MODEL: &str = "catalog.json";
pub(super) const LLMS: &str = "llms.txt";
pub(super) const ARCHIVE: &str = "schemas.zip";
pub(super) const OVERVIEW_SVG: &str = "graph/overview.svg";
pub(super) const EXPLORER: &str = "graph/index.html";
pub(super) const EXPLORER_DATA: &str = "graph/data.js";
pub(super) const SEARCH_INDEX: &str = "search-index.js";
pub(super) const LINK_TYPES: &str = "links/index.html";
pub(super) const EDITIONS: &str = "editions/index.html";
pub(super) const CHANGES: &str = "changes/index.html";
pub(super) const FEED: &str = "changes/feed.xml";
/// The parts of the search index are in this folder.
pub(super) const SEARCH: &str = "search/";
pub(super) const SERVICES: &str = "services/index.html";
pub(super) const SERVICE_MAP_SVG: &str = "graph/services/map.svg";
pub(super) const CHANNELS: &str = "channels/index.html";

/// The address in `folder` of a page for each of `names`, beside the folder's index.
pub(super) fn pages_in<'a>(
    folder: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> IndexMap<&'a str, String> {
    let mut slugs = FileNames::reserving(&["index"]);
    names.into_iter().map(|name| (name, format!("{folder}/{}.html", slugs.name(name)))).collect()
}

fn folder(ty: Type) -> String {
    folder_of(ty.slug(), ty.is_filed_as_event())
}

pub(super) fn folder_of(slug: &str, is_event: bool) -> String {
    format!("{}/{slug}", if is_event { "events" } else { "types" })
}

pub(super) fn of_type(ty: Type) -> String {
    format!("{}/index.html", folder(ty))
}

pub(super) fn of_version(definition: Definition) -> String {
    if !definition.version().is_numbered() {
        return of_type(definition.of());
    }
    format!("{}/{}.html", folder(definition.of()), definition.version())
}

pub(super) fn of_changes(ty: Type) -> String {
    format!("{}/changes.html", folder(ty))
}

pub(super) fn of_schema(definition: Definition) -> String {
    format!("schemas/{}", version_path(definition))
}

pub(super) fn of_original(definition: Definition, original: &Original) -> String {
    format!("schemas/{}/{}.{}", definition.of().slug(), definition.version(), original.extension)
}

pub(super) fn of_service(service: Service) -> String {
    format!("services/{}.html", service.slug())
}

pub(super) fn of_area(area: &Area) -> String {
    format!("services/areas/{}.html", area.slug)
}

pub(super) fn of_channel(channel: Channel) -> String {
    format!("channels/{}.html", channel.slug())
}

pub(super) fn of_latest_schema(ty: Type) -> String {
    format!("schemas/{}/latest.json", ty.slug())
}

pub(super) fn of_info(definition: Definition) -> String {
    format!("info/{}", version_path(definition))
}

/// The target's file if it has just one, and else an archive of them.
pub(super) fn of_download(target: &Target, files: &Files) -> String {
    match files.iter().map(|(name, _)| name).collect::<Vec<_>>()[..] {
        [only] if !only.contains('/') => format!("downloads/{}/{only}", target.name()),
        _ => format!("downloads/{}.zip", target.name()),
    }
}

pub(super) fn of_neighbourhood(ty: Type) -> String {
    of_diagram(ty.slug())
}

pub(super) fn of_diagram(slug: &str) -> String {
    let folder = if slug.eq_ignore_ascii_case("overview") { "graph/types" } else { "graph" };
    format!("{folder}/{slug}.svg")
}

pub(super) fn of_group(group: &Group) -> String {
    of_group_slug(&group.slug)
}

pub(super) fn of_group_slug(slug: &str) -> String {
    format!("groups/{slug}.html")
}

pub(super) fn of_guide(guide: &Guide) -> String {
    format!("guides/{}.html", guide.slug)
}

pub(super) fn of_attachment(attachment: &Attachment) -> String {
    format!("files/{}", attachment.slug)
}

pub(super) fn of_sample(sample: &Sample) -> String {
    format!("files/{}", sample.slug)
}

pub(crate) fn encode_path(path: &str) -> String {
    utf8_percent_encode(path, UNSAFE_IN_PATH).to_string()
}

pub(super) fn fragment(anchor: &str) -> String {
    format!("#{}", utf8_percent_encode(anchor, UNSAFE_IN_FRAGMENT))
}

/// The state that a page's script starts in.
pub(super) fn query(pairs: &[(&str, &str)]) -> String {
    format!(
        "?{}",
        url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    )
}

/// The way from the folder of `path` up to the site's root.
pub(super) fn root_from(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}
