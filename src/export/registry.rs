//! This file answers questions about all export targets (the kinds of output, such as Java) at
//! once: which one a name stands for, which keys they add to `site.toml`, and which flags they add
//! to the command line.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use indexmap::IndexMap;

use super::TARGETS;
use super::file_stem::FILE_STEM;
use super::flags::{Flag, FlagValues};
use super::target::ExportTarget;
use super::template::TemplateTarget;
use crate::config::{ExportConfig, ExportKeys, OptionsType};
use crate::finding::{Error, Result, did_you_mean};

/// A target that a user has asked for. It dereferences to its [`ExportTarget`].
#[derive(Clone, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) enum Target {
    BuiltIn(&'static dyn ExportTarget),
    /// This is the user's own template, which is asked for as `template=FILE`.
    Template(TemplateTarget),
}

impl Target {
    /// Returns the targets that a site offers as downloads.
    pub(crate) fn downloads(config: &ExportConfig) -> Vec<Target> {
        config.options()
    }

    pub(crate) fn template_path(&self) -> Option<&str> {
        match self {
            Target::BuiltIn(_) => None,
            Target::Template(template) => Some(&template.path),
        }
    }
}

impl Deref for Target {
    type Target = dyn ExportTarget;

    fn deref(&self) -> &Self::Target {
        match self {
            Target::BuiltIn(target) => *target,
            Target::Template(template) => template,
        }
    }
}

impl PartialEq for Target {
    fn eq(&self, other: &Target) -> bool {
        self.name() == other.name() && self.template_path() == other.template_path()
    }
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Target, String> {
        if let Some(path) = text.strip_prefix("template=")
            && !path.is_empty()
        {
            return Ok(Target::Template(TemplateTarget { path: path.to_owned() }));
        }
        if let Some(target) = TARGETS.iter().find(|target| target.name() == text) {
            return Ok(Target::BuiltIn(*target));
        }

        let names = TARGETS.iter().map(|target| target.name());
        let otherwise = format!("the targets are {} and template=FILE", target_list());
        Err(format!("there is no target `{text}`; {}", did_you_mean(text, names, &otherwise)))
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(text: String) -> Result<Target, String> {
        text.parse()
    }
}

impl fmt::Display for Target {
    /// Writes the target as a user asks for it.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Target::BuiltIn(target) => formatter.write_str(target.name()),
            Target::Template(template) => write!(formatter, "template={}", template.path),
        }
    }
}

/// Returns the names of the built-in targets, with commas between them.
pub(crate) fn target_list() -> String {
    let names: Vec<&str> = TARGETS.iter().map(|target| target.name()).collect();
    names.join(", ")
}

/// Returns the keys that `[export]` in `site.toml` may have: the general ones, and a table for each
/// target that has options.
pub(crate) fn config_keys() -> ExportKeys {
    let mut keys = ExportKeys::general(OptionsType::of::<Vec<Target>>());
    for target in TARGETS {
        if let Some(options_type) = target.options_type() {
            keys.add(target.name(), options_type);
        }
    }
    keys
}

/// A flag of the command line, with the targets that use it.
pub(crate) struct OfferedFlag {
    pub(crate) flag: Flag,
    pub(crate) targets: Vec<&'static dyn ExportTarget>,
}

/// Returns each flag of any target once, in the order in which `--help` shows them.
pub(crate) fn offered_flags() -> Vec<OfferedFlag> {
    let mut by_name = IndexMap::new();
    for &target in TARGETS {
        for &flag in target.flags() {
            let offered =
                by_name.entry(flag.name).or_insert(OfferedFlag { flag, targets: Vec::new() });
            offered.targets.push(target);
        }
    }

    // `--file-stem` overrides a general key, and so comes after the targets' own flags.
    let mut flags: Vec<OfferedFlag> = by_name.into_values().collect();
    flags.sort_by_key(|offered| offered.flag.name == FILE_STEM.name);
    flags
}

/// Refuses a flag that none of the `chosen` targets uses, and then lets each of those targets check
/// its own flags.
pub(crate) fn check_flags(
    chosen: &[Target],
    flags: &FlagValues,
    config: &ExportConfig,
) -> Result<()> {
    for OfferedFlag { flag, targets } in offered_flags() {
        let names: Vec<&str> = targets.iter().map(|target| target.name()).collect();
        let is_used = chosen.iter().any(|target| names.contains(&target.name()));
        if flags.has(flag) && !is_used {
            return Err(Error::Usage(format!(
                "--{} has an effect only on {}; add that target, or leave the flag out",
                flag.name,
                names.join(" or ")
            )));
        }
    }

    chosen.iter().try_for_each(|target| target.check_flags(flags, config))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn each_target_has_a_name_of_its_own() {
        let mut names = BTreeSet::from(["template"]);
        assert!(TARGETS.len() >= 10);
        for target in TARGETS {
            assert!(names.insert(target.name()), "two targets are called {}", target.name());
        }
    }

    #[test]
    fn targets_that_share_a_flag_describe_it_alike() {
        let offered = offered_flags();
        assert!(offered.len() >= 10);
        for OfferedFlag { flag, targets } in offered {
            let namesakes = targets.iter().flat_map(|target| target.flags());
            let helps: BTreeSet<&str> =
                namesakes.filter(|other| other.name == flag.name).map(|other| other.help).collect();
            assert_eq!(helps.len(), 1, "--{} means different things", flag.name);
        }
    }
}
