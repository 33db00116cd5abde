//! Lists the kinds of findings. Each has a code, such as `dangling-ref`, which stays the same from
//! release to release, and a level that it has unless the project gives it another.

use super::Severity;

/// The level that a code has unless `[checks]` in `site.toml` gives it another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DefaultLevel {
    /// The finding is an error that no setting can lower, because a part of the input is unusable,
    /// and what is built from the rest would be wrong.
    Fatal,
    Error,
    Warning,
    /// The finding is reported only if `site.toml` gives it a level.
    Off,
}

/// Defines [`Code`] from a table. Each row has a variant, its public name and its default level.
macro_rules! codes {
    ($($variant:ident $name:literal $default:ident,)*) => {
        /// What kind of problem a finding is. `docs/checks.md` explains each code.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Code { $($variant,)* }

        impl Code {
            pub(crate) const ALL: &[Code] = &[$(Code::$variant,)*];

            /// Returns the name that users see and configure, such as `dangling-ref`.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            fn default_level(self) -> DefaultLevel {
                match self { $(Code::$variant => DefaultLevel::$default,)* }
            }
        }
    };
}

// Findings at the same position are sorted in the order of these rows.
codes! {
    Config "config" Fatal,
    Unreadable "unreadable" Fatal,
    Encoding "encoding" Fatal,
    Syntax "syntax" Fatal,
    DuplicateKey "duplicate-key" Error,
    Limit "limit" Fatal,
    OutsideRoot "outside-root" Fatal,
    NoDefinitions "no-definitions" Fatal,
    InvalidDefinition "invalid-definition" Fatal,
    DuplicateVersion "duplicate-version" Fatal,
    DanglingRef "dangling-ref" Fatal,
    RefCycle "ref-cycle" Fatal,
    Template "template" Fatal,
    NameMismatch "name-mismatch" Error,
    VersionMismatch "version-mismatch" Error,
    UnknownTarget "unknown-target" Error,
    UnknownEditionVersion "unknown-edition-version" Error,
    DuplicateAbbreviation "duplicate-abbreviation" Error,
    ConflictingTargets "conflicting-targets" Error,
    InvalidSchema "invalid-schema" Error,
    EnumDescription "enum-description" Error,
    EmbeddedType "embedded-type" Warning,
    DuplicateName "duplicate-name" Warning,
    InvalidName "invalid-name" Warning,
    EmptyDefinition "empty-definition" Warning,
    NoTargets "no-targets" Warning,
    UnknownKeyword "unknown-keyword" Warning,
    IgnoredKeyword "ignored-keyword" Warning,
    UnknownDraft "unknown-draft" Warning,
    UnknownRequired "unknown-required" Warning,
    RefusedValue "refused-value" Warning,
    RefusedField "refused-field" Warning,
    ContainsMismatch "contains-mismatch" Warning,
    MissingHistory "missing-history" Warning,
    HistoryEdition "history-edition" Warning,
    VersionStep "version-step" Warning,
    SkippedFile "skipped-file" Warning,
    UnreadFile "unread-file" Warning,
    UnusedSetting "unused-setting" Warning,
    OutsideRef "outside-ref" Warning,
    GuessedRef "guessed-ref" Warning,
    UnportablePattern "unportable-pattern" Warning,
    DeadLink "dead-link" Warning,
    DeadAnchor "dead-anchor" Warning,
    MisspeltLink "misspelt-link" Warning,
    UnsafeLink "unsafe-link" Warning,
    UndrawnDiagram "undrawn-diagram" Warning,
    MissingExample "missing-example" Warning,
    UnreadableExample "unreadable-example" Warning,
    UnreadPayload "unread-payload" Warning,
    UnlistedMessage "unlisted-message" Warning,
    IncompatibleReceiver "incompatible-receiver" Warning,
    UnsentEvent "unsent-event" Off,
    UnreceivedEvent "unreceived-event" Off,
    LossyExport "lossy-export" Warning,
    UnlockedNumbers "unlocked-numbers" Warning,
    MissingInImplementation "missing-in-implementation" Error,
    NotInDomainModel "not-in-domain-model" Error,
    WrongImplementation "wrong-implementation" Error,
    ChangedVersion "changed-version" Error,
    Schema "schema" Error,
    UnknownType "unknown-type" Error,
    InvalidCloudEvent "invalid-cloudevent" Error,
    UnjudgedPayload "unjudged-payload" Error,
    MissingLink "missing-link" Error,
    RepeatedLink "repeated-link" Error,
    IllegalTarget "illegal-target" Error,
    DeprecatedEvent "deprecated-event" Warning,
    UnknownLink "unknown-link" Warning,
    DuplicateId "duplicate-id" Warning,
    TypeMismatch "type-mismatch" Warning,
    UnportableCloudEvent "unportable-cloudevent" Warning,
}

impl Code {
    /// Returns whether this code is an error that `site.toml` may neither lower nor turn off.
    pub(crate) fn is_fatal(self) -> bool {
        self.default_level() == DefaultLevel::Fatal
    }

    /// Returns whether this code is reported only where `site.toml` gives it a level.
    pub(super) fn is_off_by_default(self) -> bool {
        self.default_level() == DefaultLevel::Off
    }

    /// Returns the severity that a new finding with this code has.
    pub(super) fn default_severity(self) -> Severity {
        match self.default_level() {
            DefaultLevel::Fatal | DefaultLevel::Error => Severity::Error,
            DefaultLevel::Warning | DefaultLevel::Off => Severity::Warning,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_code_at_its_level() {
        let manual = std::fs::read_to_string("docs/checks.md").unwrap();
        for code in Code::ALL {
            let level = match code.default_level() {
                DefaultLevel::Fatal => "always an error",
                DefaultLevel::Error => "error",
                DefaultLevel::Warning => "warning",
                DefaultLevel::Off => "off",
            };
            assert!(
                manual.contains(&format!("| `{}` | {level} |", code.name())),
                "{}",
                code.name()
            );
        }
    }
}
