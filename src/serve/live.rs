//! A site whose files are rendered when they are asked for, by the code that `build` uses.

use std::sync::{Mutex, PoisonError};

use crate::finding::{Finding, Result};
use crate::project::Project;
use crate::site::Site;
use crate::theme::Theme;

self_cell::self_cell!(
    struct Loaded {
        owner: (Project, Theme),
        #[not_covariant]
        dependent: Site,
    }
);

pub(super) struct LiveSite {
    loaded: Loaded,
    /// The page that was last asked for, by its path. Tabs that wait for a change ask for it again.
    last_page: Mutex<Option<(String, Vec<u8>)>>,
}

impl LiveSite {
    /// Templates that `earlier` did not have are tried on every page, to find their faults now.
    pub(super) fn open(project: Project, earlier: Option<&LiveSite>) -> Result<LiveSite> {
        let theme = Theme::load(&project.sources)?;
        let is_tried = theme.has_templates_of(earlier.map(|site| &site.loaded.borrow_owner().1));
        let loaded = Loaded::try_new((project, theme), |(project, theme)| project.site_in(theme))?;
        if !is_tried {
            loaded.with_dependent(|_, site| site.render_all())?;
        }
        Ok(LiveSite { loaded, last_page: Mutex::default() })
    }

    pub(super) fn findings(&self) -> Vec<Finding> {
        self.loaded.borrow_owner().0.with_advice()
    }

    pub(super) fn has_errors(&self) -> bool {
        self.loaded.borrow_owner().0.has_errors()
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.loaded.with_dependent(|_, site| site.has(path))
    }

    pub(super) fn file(&self, path: &str) -> Result<Vec<u8>> {
        let last_page = || self.last_page.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, content)) = last_page().as_ref().filter(|(last, _)| last == path) {
            return Ok(content.clone());
        }
        // The pool's threads have the stack that deep schemas need.
        let content = rayon::scope(|_| self.loaded.with_dependent(|_, site| site.file(path)))?;
        if path.ends_with(".html") {
            *last_page() = Some((path.to_owned(), content.clone()));
        }
        Ok(content)
    }
}
