//! A site whose files are rendered when they are asked for, by the code that `build` uses.

use crate::finding::{Finding, Result};
use crate::project::Project;
use crate::site::Site;
use crate::theme::Theme;

self_cell::self_cell!(
    pub(super) struct LiveSite {
        owner: (Project, Theme),
        #[not_covariant]
        dependent: Site,
    }
);

impl LiveSite {
    /// Templates that `earlier` did not have are tried on every page, to find their faults now.
    pub(super) fn open(project: Project, earlier: Option<&LiveSite>) -> Result<LiveSite> {
        let theme = Theme::load(&project.sources)?;
        let is_tried = theme.has_templates_of(earlier.map(|site| &site.borrow_owner().1));
        let live = LiveSite::try_new((project, theme), |(project, theme)| project.site_in(theme))?;
        if !is_tried {
            live.with_dependent(|_, site| site.render_all())?;
        }
        Ok(live)
    }

    pub(super) fn findings(&self) -> Vec<Finding> {
        self.borrow_owner().0.with_advice()
    }

    pub(super) fn has_errors(&self) -> bool {
        self.borrow_owner().0.has_errors()
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.with_dependent(|_, site| site.has(path))
    }

    pub(super) fn file(&self, path: &str) -> Result<Vec<u8>> {
        // The pool's threads have the stack that deep schemas need.
        rayon::scope(|_| self.with_dependent(|_, site| site.file(path)))
    }
}
