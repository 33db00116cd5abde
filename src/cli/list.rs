//! `eventbook list` prints the role that eventbook gave to each file of a project, such as a
//! definition or a guide, and why.

use super::{ProjectArgs, Verdict, report};
use crate::finding::Result;
use crate::naming::{counted, printable};
use crate::project::{ListedFile, Project};

/// Show what each file was taken for, and why
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook list --format json")]
pub(super) struct List {
    /// The form of the answer
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    project: ProjectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl List {
    pub(super) fn run(self) -> Result<Verdict> {
        let options = self.project.options();
        let files = Project::list(&options).map_err(|error| options.locate_error(error))?;

        match self.format {
            Format::Text => print_text(&files)?,
            Format::Json => report::json(&serde_json::json!({ "files": files }))?,
        }
        Ok(Verdict::Fine)
    }
}

/// Prints a line for each file that could have been input, and a count of the others.
fn print_text(files: &[ListedFile]) -> Result<()> {
    let (notable, others): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.is_notable);
    report::lines(notable.into_iter().map(line).collect::<String>())?;

    if !others.is_empty() {
        report::say(format_args!(
            "Left out: {} of other kinds, which --format json lists",
            counted(others.len(), "file")
        ));
    }
    Ok(())
}

fn line(file: &ListedFile) -> String {
    // A type without version numbers has the one version `latest`, which is not worth showing.
    let target = match (&file.type_id, &file.version) {
        (Some(id), Some(version)) if version != "latest" => format!(" -> {id}@{version}"),
        (Some(id), _) => format!(" -> {id}"),
        (None, _) => String::new(),
    };

    let line = format!("{:10}  {}{target}  ({})", file.role.name(), file.path, file.reason);
    printable(&line.replace(char::is_control, " ")) + "\n"
}
