//! This file names the kinds of file that a site has. A *resource* says what one file is without
//! making it, so the whole site can be listed cheaply. One resource may be at several paths.

use crate::model::{ChannelId, DefinitionId, ServiceId, TypeId};

/// This is what one file of the site is. A `usize` is an index into the catalog's or the site's
/// list of such things.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Resource {
    // These are pages.
    Home,
    NotFound,
    /// This is the page of one version of a type.
    Definition(DefinitionId),
    /// This page compares the versions of one type.
    Changes(TypeId),
    /// This page lists what changed in the whole catalog.
    Changelog,
    Explorer,
    LinkTypes,
    LinkType(usize),
    Editions,
    Edition(usize),
    Group(usize),
    Services,
    Service(ServiceId),
    /// This is the page of one set of services, in a catalog that has too many for one map.
    Area(usize),
    Channels,
    Channel(ChannelId),
    Guide(usize),
    Redirect(RedirectTarget),

    // These are diagrams in files of their own.
    OverviewSvg,
    NeighbourhoodSvg(TypeId),
    ServiceMapSvg,

    // These are for programs to read.
    Sitemap,
    /// This is the changelog as an Atom feed.
    Feed,
    LlmsTxt,
    ExplorerData,
    /// This is `search-index.js`, which lists the names that can be searched for.
    SearchNames,
    /// This is `catalog.json`, which has the `Info` of the latest version of every type.
    CatalogJson,
    Schema(DefinitionId),
    /// This is the JSON that describes one version.
    Info(DefinitionId),
    /// This is a schema at the path that an earlier release of eventbook gave it.
    FormerSchema(usize),
    /// This is an `Info` file at the path that an earlier release of eventbook gave it.
    FormerInfo(usize),

    // These are for readers to download.
    /// This is the zip file of all schemas.
    Archive,
    /// This is a version in the format that it was written in, such as Avro.
    Original(DefinitionId),
    /// This is an example file. The index is its position among those of the version.
    Sample(DefinitionId, usize),
    /// This is a file of the project that something links to, such as an image.
    Attachment(usize),
    /// This is the output of an export target.
    Download(usize),

    /// This file matters only by being there, as `.nojekyll` does.
    Empty,
    /// This is a static file of the theme, which is copied as it is.
    Static,
}

/// This is the page that a redirect leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum RedirectTarget {
    Version(DefinitionId),
    Changes(TypeId),
    Group(usize),
}
