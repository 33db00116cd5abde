//! The command line. Each command is one file: arguments in, a library call, a report out.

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
mod list;
mod lookup;
mod progress;
mod report;
mod serve;
mod traffic;
mod validate;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::config::Dialect;
use crate::finding::{Error, Finding, Result};
use crate::project::{Options, Project};

/// Room for schemas that are nested right up to the limits. Only what is used is ever mapped.
const STACK_BYTES: usize = 64 * 1024 * 1024;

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

/// How a command that ran to its end went.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Fine,
    /// It found something wrong, and has said what.
    Faulty,
}

#[derive(Args)]
#[command(next_help_heading = "Project")]
struct ProjectArgs {
    /// The project's folder
    #[arg(long, value_name = "DIR", default_value = ".", alias = "cwd")]
    root: PathBuf,
    /// The configuration [default: site.toml in the root, if it is there]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// A folder of definitions, or one file; repeatable [default: definitions/ in the root, else the root]
    #[arg(long, value_name = "DIR", aliases = ["in", "input", "src", "types"])]
    definitions: Vec<PathBuf>,
    /// Skip the definition files whose paths contain this text; repeatable
    #[arg(long, value_name = "TEXT")]
    ignore: Vec<String>,
    /// The form of the definitions [default: detected]
    #[arg(long, value_name = "NAME")]
    dialect: Option<Dialect>,
}

impl ProjectArgs {
    fn options(&self) -> Options {
        Options {
            config: self.config.clone(),
            definitions: self.definitions.clone(),
            dialect: self.dialect,
            ignore: self.ignore.clone(),
            ..Options::new(&self.root)
        }
    }

    fn load(&self) -> Result<Project> {
        Project::load(&self.options()).map_err(|error| self.locate_error(error))
    }

    fn locate_error(&self, error: Error) -> Error {
        match error {
            Error::Input(findings) => Error::Input(self.locate(findings)),
            other => other,
        }
    }

    /// `findings` with their files named from the current folder, where editors can follow them.
    fn locate(&self, findings: Vec<Finding>) -> Vec<Finding> {
        let located = findings.into_iter().map(|finding| {
            match finding.file().map(|file| self.root.join(file)) {
                Some(path) => finding.in_file(path.strip_prefix(".").unwrap_or(&path).display()),
                None => finding,
            }
        });
        located.collect()
    }
}

/// Runs the `eventbook` program on this process's arguments.
pub fn run() -> ExitCode {
    let command = Cli::parse().command;
    let work = move || match command {
        // From outside the pool, each parallel step wakes its threads anew, and they may then share a core for a while.
        Command::Build(command) => rayon::scope(|_| command.run()),
        Command::Serve(command) => command.run(),
        Command::Links(command) => command.run(),
        Command::Example(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Init(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Bump(command) => command.run(),
        Command::Editions(command) => command.run(),
        Command::Validate(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Export(command) => command.run(),
    };
    // A pool that exists already serves as well.
    let _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global();
    let outcome = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(Error::Usage(format!("cannot start a thread: {error}"))),
    };
    ExitCode::from(match outcome {
        Ok(Verdict::Fine) => 0,
        Ok(Verdict::Faulty) => 1,
        Err(error) => {
            report::error(&error);
            if matches!(error, Error::Input(_)) { 1 } else { 2 }
        }
    })
}
