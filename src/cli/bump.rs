use super::{ProjectArgs, Verdict, lookup, report};
use crate::config::Pattern;
use crate::finding::{Error, Result};
use crate::model::Type;
use crate::model::change::Step;
use crate::naming::printable;
use crate::project::next_version;
use crate::source::encode_like;

/// Copy the latest version of each matching type to the next
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eventbook bump minor 'Parcel*' --history-entry 'Add the depot code.'"
)]
pub(super) struct Bump {
    /// How big a step to take
    step: Step,
    /// A name or an abbreviation, or a glob for either
    pattern: String,
    /// What the history says about the new version
    #[arg(long, value_name = "TEXT")]
    history_entry: Option<String>,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Bump {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let pattern = Pattern::try_from(self.pattern.clone())
            .map_err(|error| Error::Usage(error.to_string()))?;
        let matches = |ty: &Type| {
            pattern.matches(ty.name())
                || pattern.matches(ty.slug())
                || ty.abbreviation().is_some_and(|a| pattern.matches(a))
        };
        let mut types: Vec<_> = project.catalog().types().filter(matches).collect();
        if types.is_empty() {
            types.push(lookup::find_type(project.catalog(), &self.pattern)?);
        }
        let mut files = Vec::new();
        for latest in types.into_iter().map(Type::latest) {
            let path = latest.path();
            let next =
                if latest.data().is_fixed { self.step.after(latest.version()) } else { None };
            let next = next.ok_or_else(|| {
                Error::Usage(format!("`{path}` is not named for a semantic version, as `1.0.0.json` is; copy it to the next version yourself"))
            })?;
            let content =
                next_version(latest, &next, self.history_entry.as_deref(), &project.config.limits)?;
            if self.history_entry.is_some() && project.is_plain_by_content(path) {
                report::warning(&format!(
                    "a `_history` makes the JSON Schema `{}` an event definition, which moves its page; to prevent that, set `dialect = \"json-schema\"` in site.toml",
                    printable(latest.of().name())
                ));
            }
            let name = path.file_name().replacen(path.stem(), next.as_str(), 1);
            let content = encode_like(&project.sources.bytes(path)?, &content);
            files.push((self.project.root.join(path.parent().join(&name).as_str()), content));
        }
        crate::output::create_all(&files)?;
        let paths = files
            .iter()
            .map(|(path, _)| format!("{}\n", path.strip_prefix(".").unwrap_or(path).display()));
        report::lines(paths.collect::<String>())
    }
}
