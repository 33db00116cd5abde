//! The GitHub workflow that checks pull requests and publishes the site.

use crate::source::SourcePath;

pub(crate) const PATH: &str = ".github/workflows/pages.yml";

/// Where the workflow gets eventbook from.
pub(crate) enum Source<'a> {
    /// Our own action at a release, as in `owner/eventbook@v1.0.0`. It downloads a binary.
    Action(&'a str),
    Git(&'a str),
    /// The repository's Actions variables say, except to a pull request from a fork.
    Unknown,
}

impl<'a> Source<'a> {
    /// A released binary knows where it came from.
    pub(crate) fn new(git_url: Option<&'a str>) -> Source<'a> {
        match (git_url, option_env!("EVENTBOOK_ACTION")) {
            (Some(url), _) => Source::Git(url),
            (None, Some(action)) => Source::Action(action),
            (None, None) => Source::Unknown,
        }
    }
}

/// Refuses what would not stay text in a workflow, or would put a secret in it.
pub(crate) fn git_url(text: &str) -> Result<String, &'static str> {
    let is_odd = |letter: char| {
        letter.is_control() || letter.is_whitespace() || "'\"`$\\{}".contains(letter)
    };
    match url::Url::parse(text) {
        Ok(url) if url.password().is_some() => {
            Err("it has a password, which anyone could read in the workflow")
        }
        Ok(url)
            if ["https", "http", "ssh", "git", "file"].contains(&url.scheme())
                && !text.contains(is_odd) =>
        {
            Ok(text.to_owned())
        }
        _ => Err("write the URL that `git clone` takes, beginning with https://"),
    }
}

/// `folder` is the way from the top of the repository to the project.
pub(crate) fn text(source: &Source, folder: &SourcePath, output: &str) -> String {
    let from_git = |url: &str| include_str!("files/install-from-git.yml").replace("@URL@", url);
    let install = match source {
        Source::Action(action) => format!("      - uses: {action}\n"),
        Source::Git(url) => from_git(&format!("'{url}'")),
        Source::Unknown => from_git("${{ vars.EVENTBOOK_GIT_URL }}"),
    };
    let is_plain = |letter: char| letter.is_alphanumeric() || "/._-".contains(letter);
    let root = match folder.as_str() {
        "" => String::new(),
        plain if plain.chars().all(is_plain) && !plain.starts_with('-') => {
            format!(" --root {plain}")
        }
        // Two quotes between them keep `$` and `{{` from being an expression of GitHub's.
        other => format!(" --root './{}'", other.replace('\'', r"'\''").replace('$', "$''")),
    };
    include_str!("files/pages.yml")
        .replace("@OUT@", output)
        .replace("@INSTALL@\n", &install)
        .replace("@ROOT@", &root)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_own_workflow_is_the_one_that_a_released_binary_writes() {
        assert_eq!(
            text(&Source::Action("./"), &SourcePath::default(), "public"),
            std::fs::read_to_string(PATH).unwrap()
        );
    }
}
