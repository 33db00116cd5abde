//! Makes the GitHub Actions workflow that checks pull requests and publishes the site.

use crate::source::SourcePath;

/// This is the path of the workflow, from the top of the git repository.
pub(crate) const PATH: &str = ".github/workflows/pages.yml";

/// Where the workflow gets eventbook from.
pub(crate) enum InstallSource<'a> {
    /// The workflow uses eventbook's action at a release, such as `owner/eventbook@v1.0.0`, which
    /// downloads a binary.
    Action(&'a str),
    /// The workflow builds eventbook from the git repository at this URL.
    Git(&'a str),
    /// The workflow takes the git URL from an Actions variable. A pull request from a fork cannot
    /// read such a variable.
    Unknown,
}

impl<'a> InstallSource<'a> {
    /// Prefers the URL that the user gave. Without one, a released binary knows its own action,
    /// because `EVENTBOOK_ACTION` was set when it was compiled.
    pub(crate) fn new(git_url: Option<&'a str>) -> InstallSource<'a> {
        if let Some(url) = git_url {
            InstallSource::Git(url)
        } else if let Some(action) = option_env!("EVENTBOOK_ACTION") {
            InstallSource::Action(action)
        } else {
            InstallSource::Unknown
        }
    }
}

/// Returns the text of the workflow. `folder` is the path from the top of the repository to the
/// project, and `output` is the folder that the site is built into.
pub(crate) fn text(source: &InstallSource, folder: &SourcePath, output: &str) -> String {
    include_str!("files/pages.yml")
        .replace("@OUT@", output)
        .replace("@INSTALL@\n", &install_steps(source))
        .replace("@ROOT@", &root_flag(folder.as_str()))
}

fn install_steps(source: &InstallSource) -> String {
    const FROM_GIT: &str = include_str!("files/install-from-git.yml");

    match source {
        InstallSource::Action(action) => format!("      - uses: {action}\n"),
        InstallSource::Git(url) => FROM_GIT.replace("@URL@", &format!("'{url}'")),
        InstallSource::Unknown => FROM_GIT.replace("@URL@", "${{ vars.EVENTBOOK_GIT_URL }}"),
    }
}

/// Returns the `--root` flag for a shell command, with a space in front, or nothing if the project
/// is at the top of the repository.
fn root_flag(folder: &str) -> String {
    if folder.is_empty() {
        return String::new();
    }
    if folder.chars().all(needs_no_quotes) && !folder.starts_with('-') {
        return format!(" --root {folder}");
    }

    // GitHub expands `${{ … }}` before the shell sees it. Two quotes after each `$` prevent that.
    let quoted = folder.replace('\'', r"'\''").replace('$', "$''");
    format!(" --root './{quoted}'")
}

fn needs_no_quotes(character: char) -> bool {
    character.is_alphanumeric() || "/._-".contains(character)
}

/// Checks the URL of `--install-from`. It must stay plain text in the workflow, and have no secret.
pub(crate) fn parse_git_url(text: &str) -> Result<String, &'static str> {
    const NOT_A_GIT_URL: &str = "write the URL that `git clone` takes, beginning with https://";

    let url = url::Url::parse(text).map_err(|_| NOT_A_GIT_URL)?;
    if url.password().is_some() {
        return Err("it has a password, which anyone could read in the workflow");
    }

    let has_git_scheme = ["https", "http", "ssh", "git", "file"].contains(&url.scheme());
    if !has_git_scheme || text.contains(is_special_in_workflow) {
        return Err(NOT_A_GIT_URL);
    }
    Ok(text.to_owned())
}

/// Returns whether `character` may have a meaning to YAML, to the shell or to GitHub.
fn is_special_in_workflow(character: char) -> bool {
    character.is_control() || character.is_whitespace() || "'\"`$\\{}".contains(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_own_workflow_is_the_one_that_a_released_binary_writes() {
        assert_eq!(
            text(&InstallSource::Action("./"), &SourcePath::default(), "public"),
            std::fs::read_to_string(PATH).unwrap()
        );
    }
}
