//! The command line. This module only parses arguments and prints results.
//!
//! Each command has a file of its name, whose `run` has the work done elsewhere, mostly in
//! `project/`, and reports what came back. Start reading at [`run`], and then at any command.
//! `report.rs` does the printing, with `findings.rs` for `check` and `validate`.
//!
//! The doc comments on the structs and enums that clap parses are the text of `--help`.

mod baseline;
mod build;
mod bump;
mod check;
mod completions;
mod convert;
mod diff;
mod editions;
mod example;
mod export;
mod export_flags;
mod findings;
mod init;
mod links;
mod links_text;
mod list;
mod progress;
mod project_args;
mod report;
mod serve;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use project_args::ProjectArgs;

use crate::finding::{Error, Result};

/// Each thread gets this much stack, which is room for schemas that are nested as deeply as
/// `[limits]` in `site.toml` allows. Only the part that is used takes memory.
const STACK_BYTES: usize = 64 * 1024 * 1024;

/// The program exits with this status if it found something wrong in the input.
const EXIT_FAULTY_INPUT: u8 = 1;

/// The program exits with this status if it could not do what was asked.
const EXIT_CANNOT_RUN: u8 = 2;

#[derive(Parser)]
#[command(name = "eventbook", version, about, arg_required_else_help = true, max_term_width = 100)]
#[command(after_help = "Example:\n  eventbook serve --watch --open")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Build),
    Serve(serve::Serve),
    Init(init::Init),
    Check(check::Check),
    List(list::List),
    Links(links::Links),
    Example(example::Example),
    Diff(diff::Diff),
    Bump(bump::Bump),
    Editions(editions::Editions),
    Validate(validate::Validate),
    Export(export::Export),
    Convert(convert::Convert),
    Completions(completions::Completions),
}

/// The result of a command that ran to its end.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Fine,
    /// The command found something wrong, and has already said what.
    Faulty,
}

/// Runs the `eventbook` program on this process's arguments.
pub fn run() -> ExitCode {
    let command = Cli::parse().command;

    match run_with_big_stacks(command) {
        Ok(Verdict::Fine) => ExitCode::SUCCESS,
        Ok(Verdict::Faulty) => ExitCode::from(EXIT_FAULTY_INPUT),
        Err(error) => {
            report::error(&error);
            match error {
                Error::Input(_) => ExitCode::from(EXIT_FAULTY_INPUT),
                _ => ExitCode::from(EXIT_CANNOT_RUN),
            }
        }
    }
}

/// Runs `command` on a new thread, since the size of the main thread's stack cannot be chosen.
fn run_with_big_stacks(command: Command) -> Result<Verdict> {
    // This fails only if there is a thread pool already, and that one serves as well.
    let _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global();

    let thread = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || command.run())
        .map_err(|error| Error::Usage(format!("cannot start a thread: {error}")))?;
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

impl Command {
    fn run(self) -> Result<Verdict> {
        match self {
            // A build runs inside the thread pool. From outside, each parallel step would wake the
            // pool's threads anew, and they might then share one core for a while.
            Command::Build(command) => rayon::scope(|_| command.run()),
            Command::Serve(command) => command.run(),
            Command::Init(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::List(command) => command.run(),
            Command::Links(command) => command.run(),
            Command::Example(command) => command.run(),
            Command::Diff(command) => command.run(),
            Command::Bump(command) => command.run(),
            Command::Editions(command) => command.run(),
            Command::Validate(command) => command.run(),
            Command::Export(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Completions(command) => command.run(),
        }
    }
}
