//! This file parses the flags that the export targets add to `eventbook export`.
//!
//! Each target describes its own flags, so they are given to clap here by hand and not derived.

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::export::flags::{Flag, FlagKind, FlagValue, FlagValues};
use crate::export::{OfferedFlag, offered_flags};

/// The values of the targets' flags.
pub(super) struct TargetFlags(pub(super) FlagValues);

impl clap::Args for TargetFlags {
    fn augment_args(command: Command) -> Command {
        command
            .next_help_heading("Targets")
            .args(offered_flags().iter().map(argument))
            .args(ignored_arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        TargetFlags::augment_args(command)
    }
}

impl clap::FromArgMatches for TargetFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = TargetFlags(FlagValues::default());
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for OfferedFlag { flag, .. } in offered_flags() {
            if let Some(value) = given_value(flag, matches) {
                self.0.insert(flag, value);
            }
        }
        Ok(())
    }
}

/// Describes one flag to clap.
fn argument(OfferedFlag { flag, targets }: &OfferedFlag) -> Arg {
    let titles: Vec<&str> = targets.iter().map(|target| target.title()).collect();
    let argument = Arg::new(flag.name)
        .long(flag.name)
        .aliases(flag.aliases)
        .short_aliases(flag.short_alias)
        .help(format!("{}: {}", titles.join(" and "), flag.help));

    match flag.kind {
        FlagKind::Switch => argument.action(ArgAction::SetTrue),
        FlagKind::Boolean => argument
            .value_name("BOOL")
            .value_parser(value_parser!(bool))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        FlagKind::Text { value_name } => argument.value_name(value_name),
        FlagKind::List { value_name } => {
            argument.value_name(value_name).value_delimiter(',').action(ArgAction::Append)
        }
    }
}

/// Returns the flags that have no effect. Scripts that were written for the tool json-schema-to
/// pass them.
fn ignored_arguments() -> [Arg; 2] {
    let docs = Arg::new("docs")
        .long("docs")
        .short_alias('D')
        .help("Accepted for json-schema-to's sake. Descriptions always become comments");
    let bundle = Arg::new("bundle")
        .long("bundle")
        .short_alias('b')
        .help("Accepted for json-schema-to's sake, where it has no effect either");
    [docs, bundle].map(|argument| argument.action(ArgAction::SetTrue).hide(true))
}

/// Returns the value of `flag`, or `None` if it was not given.
fn given_value(flag: Flag, matches: &ArgMatches) -> Option<FlagValue> {
    match flag.kind {
        FlagKind::Switch if matches.get_flag(flag.name) => Some(FlagValue::Switch),
        FlagKind::Switch => None,
        FlagKind::Boolean => matches.get_one(flag.name).copied().map(FlagValue::Boolean),
        FlagKind::Text { .. } => matches.get_one(flag.name).cloned().map(FlagValue::Text),
        FlagKind::List { .. } => {
            matches.get_many(flag.name).map(|texts| FlagValue::List(texts.cloned().collect()))
        }
    }
}
