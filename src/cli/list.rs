use super::{ProjectArgs, Verdict, report};
use crate::finding::Result;
use crate::naming::{counted, printable};
use crate::project::{Listed, Project};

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
        let files = Project::list(&self.project.options())
            .map_err(|error| self.project.locate_error(error))?;
        if let Format::Json = self.format {
            return report::json(&serde_json::json!({ "files": files }));
        }
        let (notable, others): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.is_notable);
        report::lines(
            notable
                .into_iter()
                .map(|file| printable(line(file).trim_end()) + "\n")
                .collect::<String>(),
        )?;
        if !others.is_empty() {
            report::say(format_args!(
                "Left out: {} of other kinds, which --format json lists",
                counted(others.len(), "file")
            ));
        }
        Ok(Verdict::Fine)
    }
}

fn line(file: &Listed) -> String {
    let subject = match (&file.ty, &file.version) {
        (Some(ty), Some(version)) if version != "latest" => format!(" -> {ty}@{version}"),
        (Some(ty), _) => format!(" -> {ty}"),
        _ => String::new(),
    };
    let line = format!("{:10}  {}{subject}  ({})", file.role, file.path, file.reason);
    line.replace(char::is_control, " ") + "\n"
}
