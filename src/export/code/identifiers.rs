//! These functions turn any text into an ASCII name that programming languages accept.

/// The word that stands for each symbol when a name is spelt out.
const SYMBOL_WORDS: [(char, &str); 32] = [
    (' ', "space"),
    ('<', "less"),
    ('>', "greater"),
    ('=', "equals"),
    ('!', "not"),
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('.', "dot"),
    (',', "comma"),
    (':', "colon"),
    (';', "semicolon"),
    ('?', "question"),
    ('@', "at"),
    ('#', "hash"),
    ('$', "dollar"),
    ('%', "percent"),
    ('^', "caret"),
    ('&', "and"),
    ('|', "or"),
    ('~', "tilde"),
    ('(', "open"),
    (')', "close"),
    ('[', "bracket"),
    (']', "endbracket"),
    ('{', "brace"),
    ('}', "endbrace"),
    ('\'', "apostrophe"),
    ('"', "quote"),
    ('`', "backtick"),
];

/// Returns `name` as a legal identifier, with its words joined by `_`.
///
/// For example, `order-id` becomes `order_id`, `größe` becomes `grosse`, and `1st` becomes `_1st`.
pub(crate) fn identifier(name: &str) -> String {
    let mut name = deunicode::deunicode(name);

    // Without this, `+1` and `-1` would both become `_1`.
    if let Some(rest) = name.strip_prefix('+') {
        name = format!("plus_{rest}");
    }

    let words: Vec<&str> = name.split(is_separator).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.chars().all(|letter| letter == '_') {
        "value".to_owned()
    } else if joined.starts_with(|first: char| first.is_ascii_digit()) {
        format!("_{joined}")
    } else {
        joined
    }
}

/// Returns `name` with a capital for each word, and without punctuation other than `_`.
///
/// For example, `order-placed.v2_x` becomes `OrderPlacedV2_x`. The result may be empty, or begin
/// with a digit.
pub(crate) fn pascal_case(name: &str) -> String {
    deunicode::deunicode(name)
        .split(is_separator)
        .map(|word| word.trim_start_matches('_'))
        .filter(|word| !word.is_empty())
        .map(capitalized)
        .collect()
}

/// Returns `name` with a capital as its first letter. `name` must be ASCII, and not empty.
pub(crate) fn capitalized(name: &str) -> String {
    name[..1].to_ascii_uppercase() + &name[1..]
}

/// Returns `name` with a word in place of each symbol, so that `a>=b` becomes
/// `a greater  equals b`.
pub(super) fn spelt_out(name: &str) -> String {
    let mut spelt = String::new();
    for letter in name.chars() {
        match SYMBOL_WORDS.iter().find(|(symbol, _)| *symbol == letter) {
            Some((_, word)) => spelt += &format!(" {word} "),
            None => spelt.push(letter),
        }
    }
    spelt
}

fn is_separator(letter: char) -> bool {
    !letter.is_ascii_alphanumeric() && letter != '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pascal_case_keeps_underscores_inside_words() {
        assert_eq!(pascal_case("order-placed.v2_x"), "OrderPlacedV2_x");
    }
}
