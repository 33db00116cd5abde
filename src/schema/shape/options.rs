//! What to call the options of a choice.

use serde_json::Value;

use super::{Choice, Shape};
use crate::schema::keyword;

const MOST_NAMED_FIELDS: usize = 3;

fn bare(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

impl<'a> Shape<'a> {
    /// Its title, the type that it refers to, its discriminator's value, or else what it holds.
    pub(crate) fn option_name(&self) -> String {
        let title = self.get("title").and_then(Value::as_str).filter(|title| title.len() <= 60);
        let only = |shape: &Shape| {
            shape.values().filter(|values| values.len() == 1).map(|values| bare(values[0]))
        };
        let marked = || {
            self.fields()
                .iter()
                .find_map(|field| Some(format!("{} is {}", field.name, only(&field.shape)?)))
        };
        let named = title.map(str::to_owned).or_else(|| self.referrer()?.target_name());
        named.or_else(|| only(self)).or_else(marked).unwrap_or_else(|| self.contents())
    }

    fn contents(&self) -> String {
        let mut names = self.required();
        if names.is_empty() {
            names = self.fields().iter().map(|field| field.name).collect();
        }
        if !names.is_empty() {
            let more = if names.len() > MOST_NAMED_FIELDS { ", …" } else { "" };
            names.truncate(MOST_NAMED_FIELDS);
            return format!("with {}{more}", names.join(", "));
        }
        let types = self.type_name().map_or_else(|| self.types().join(" or "), str::to_owned);
        let item =
            self.items().map(|items| items.types().join(" or ")).filter(|item| !item.is_empty());
        let first_rule = || {
            self.members().find_map(|member| {
                member.value.as_object()?.keys().find(|key| keyword::is_rule(key))
            })
        };
        match (item, self.get("format")) {
            (Some(item), _) => format!("{types} of {item}"),
            (None, Some(format)) if self.type_name().is_none() => bare(format),
            _ if !types.is_empty() => types,
            _ => first_rule().map_or("anything".to_owned(), |key| format!("by {key}")),
        }
    }
}

impl<'a> Choice<'a> {
    /// The fields that each option requires, if that is all that the options say.
    pub(crate) fn required_lists(&self) -> Option<Vec<Vec<&'a str>>> {
        let list = |option: &Shape<'a>| {
            let mut keys =
                option.members().flat_map(|member| member.value.as_object().into_iter().flatten());
            let says_no_more =
                keys.all(|(key, held)| key == "required" || key == "type" && held == "object");
            Some(option.required()).filter(|names| says_no_more && !names.is_empty())
        };
        self.options.iter().map(list).collect::<Option<Vec<_>>>().filter(|lists| !lists.is_empty())
    }
}
