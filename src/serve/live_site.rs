//! This file keeps a loaded project in memory, and renders each file of its site on request.
//!
//! The rendering code is the same that `eventbook build` uses. A reload is quick because it renders
//! only the pages that someone is looking at, unless the project's templates have changed.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::finding::{Finding, Result};
use crate::project::Project;
use crate::site::Site;
use crate::theme::Theme;

/// The values that a [`Site`] borrows.
struct SiteInputs {
    project: Project,
    theme: Theme,
}

self_cell::self_cell!(
    /// A [`Site`] together with the values that it borrows.
    struct OwnedSite {
        owner: SiteInputs,
        #[not_covariant]
        dependent: Site,
    }
);

/// A site whose files are rendered when they are requested.
pub(super) struct LiveSite {
    site: OwnedSite,
    /// The page that was rendered last. Tabs that wait for a change request the same page again.
    last_page: Mutex<Option<RenderedPage>>,
}

struct RenderedPage {
    path: String,
    html: Vec<u8>,
}

impl LiveSite {
    /// Prepares the site of `project`. `previous` is the site that it is going to replace.
    pub(super) fn new(project: Project, previous: Option<&LiveSite>) -> Result<LiveSite> {
        let theme = Theme::load(&project.sources)?;
        let previous_theme = previous.map(|previous| &previous.inputs().theme);
        let has_new_templates = !theme.has_templates_of(previous_theme);

        let inputs = SiteInputs { project, theme };
        let site = OwnedSite::try_new(inputs, |inputs| inputs.project.site_in(&inputs.theme))?;

        // A mistake in a project's template may show on only one page. Every page is rendered once,
        // so that the user hears of it now.
        if has_new_templates {
            site.with_dependent(|_, site| site.render_all())?;
        }
        Ok(LiveSite { site, last_page: Mutex::default() })
    }

    /// Returns all the findings of the project. This runs the slow checks that loading left out.
    pub(super) fn all_findings(&self) -> Vec<Finding> {
        self.inputs().project.run_deferred_checks()
    }

    pub(super) fn has_errors(&self) -> bool {
        self.inputs().project.has_errors()
    }

    /// Returns whether the site has a file at `path`.
    pub(super) fn has(&self, path: &str) -> bool {
        self.site.with_dependent(|_, site| site.has(path))
    }

    /// Returns the content of the file at `path`.
    pub(super) fn file(&self, path: &str) -> Result<Vec<u8>> {
        if let Some(page) = &*self.lock_last_page()
            && page.path == path
        {
            return Ok(page.html.clone());
        }

        // This runs in rayon's pool, whose threads have the large stack that deep schemas need.
        let content = rayon::scope(|_| self.site.with_dependent(|_, site| site.file(path)))?;

        if path.ends_with(".html") {
            let page = RenderedPage { path: path.to_owned(), html: content.clone() };
            *self.lock_last_page() = Some(page);
        }
        Ok(content)
    }

    fn inputs(&self) -> &SiteInputs {
        self.site.borrow_owner()
    }

    fn lock_last_page(&self) -> MutexGuard<'_, Option<RenderedPage>> {
        self.last_page.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
