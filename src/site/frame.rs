//! This file renders a template with the variables that every page has: `root`, `site`, `page` and
//! `nav`. They fill the *frame*, which is the head, the header and the navigation around the
//! content.

use serde::Serialize;
use tera::Context;

use super::navigation::{NavItem, navigation};
use super::page::Page;
use crate::finding::Finding;
use crate::model::{Color, address};

/// This is the background of the built-in style in dark mode.
const DARK_BACKGROUND: Color = Color::hex(0x11151c);

/// This is what differs between the frames of two pages.
pub(super) struct Frame<'a> {
    /// This is empty if the site's title is enough, as on the home page.
    pub(super) title: &'a str,
    /// This describes the page to search engines. It may be empty.
    pub(super) summary: &'a str,
    /// The navigation marks this entry as the current one.
    pub(super) current: NavItem,
}

/// This is the template variable `site`.
#[derive(Serialize)]
struct SiteView<'a> {
    title: &'a str,
    /// This is the site's word for the types that it lists, such as `event`.
    noun: &'a str,
    /// This is the URL of the logo.
    logo: Option<String>,
    /// This is the project's accent colour, if it chose one.
    accent: Option<AccentView>,
    /// This is the URL of the project's repository.
    repository: Option<&'a str>,
    /// This is where the site is published. It may be a path without a host.
    base_url: Option<&'a str>,
    /// This is the URL of the Atom feed, if the site has one.
    feed_url: Option<String>,
}

/// This is an accent colour, adjusted so that text in it can be read.
#[derive(Serialize)]
struct AccentView {
    /// This CSS colour is for a light background.
    light: String,
    /// This CSS colour is for a dark background.
    dark: String,
}

/// This is the template variable `page`. Its fields are those of [`Frame`].
#[derive(Serialize)]
struct PageView<'a> {
    title: &'a str,
    summary: &'a str,
}

impl<'a> Page<'a> {
    /// Renders `template`. Each field of `content` is a variable, beside the variables of the
    /// frame.
    pub(super) fn render(
        &self,
        template: &str,
        frame: Frame,
        content: &impl Serialize,
    ) -> Result<Vec<u8>, Finding> {
        let mut context = Context::from_serialize(content).expect("content is a struct");
        context.insert("root", &self.root);
        context.insert("site", &self.site_view());
        context.insert("page", &PageView { title: frame.title, summary: frame.summary });
        context.insert("nav", &navigation(self, frame.current));

        self.site.theme.render(template, &context)
    }

    fn site_view(&self) -> SiteView<'a> {
        let config = self.site.config;
        let library = &self.catalog.library;

        let logo = library.logo.map(|index| &library.attachments[index]);
        let accent = config.accent.map(|accent| AccentView {
            light: accent.readable_on(Color::WHITE).to_string(),
            dark: accent.readable_on(DARK_BACKGROUND).to_string(),
        });

        SiteView {
            title: &library.title,
            noun: self.catalog.noun(),
            logo: logo.map(|file| self.url(&address::of_attachment(file))),
            accent,
            repository: config.repository.as_ref().map(|url| url.0.as_str()),
            base_url: config.base_url.as_ref().map(|url| url.0.as_str()),
            feed_url: if self.site.has_feed() { Some(self.url(address::FEED)) } else { None },
        }
    }
}
