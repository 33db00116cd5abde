//! Tests of the program as its users run it. One binary, so that it links once.
//!
//! Those under `corpora` are ignored by a plain `cargo test`, because they need the reference
//! corpora or other tools. `.ci/run` runs them.

mod archives;
mod bad_input;
mod baseline;
mod brief;
mod budgets;
mod bump;
mod changelog;
mod check;
mod cloud_events;
mod consumers;
mod corpora;
mod deprecation;
mod dialects;
mod diff;
mod editions;
mod encodings;
mod example;
mod explanations;
mod export;
mod flattening;
mod generated;
mod git;
mod growth;
mod guides;
mod implementation;
mod init;
mod keeping;
mod library;
mod limits;
mod live;
mod meaning;
mod messaging;
mod mishaps;
mod output;
mod pages;
mod properties;
mod prose;
mod publishing;
mod released;
mod repositories;
mod serve;
mod settings;
mod sharing;
mod support;
mod trust;
mod tutorial;
mod unjudged;
mod validate;
mod verdicts;
mod wire_names;
mod workflows;
