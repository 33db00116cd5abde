//! This file writes the `/** */` comments that Java and TypeScript have in common.

/// Returns `doc` as a `/** */` comment whose lines begin with `indent`, or an empty string if
/// `doc` is blank.
pub(crate) fn block_comment(doc: &str, indent: &str) -> String {
    // A description must not be able to end the comment and go on as code.
    let doc = doc
        .trim()
        .replace("*/", "*&#47;")
        .replace(|letter: char| letter.is_control() && letter != '\n', " ");

    let lines: Vec<&str> = doc.lines().collect();
    match lines[..] {
        [] => String::new(),
        [line] => format!("{indent}/** {line} */\n"),
        _ => {
            let mut comment = format!("{indent}/**\n");
            for line in lines {
                comment += format!("{indent} * {line}").trim_end();
                comment.push('\n');
            }
            comment + indent + " */\n"
        }
    }
}
