//! Makes the facts for the keys that several kinds of object have, and that nothing else on a page
//! shows.

use serde_json::Value;

use crate::model::{ApiObject, Fact};
use crate::read::api::details::link_fact;

/// Returns the facts of a server, a channel or an operation. `shown` is a text that the page has
/// already, so a title or a summary that is this text is not repeated.
pub(in crate::read::api) fn of_object(object: &ApiObject, shown: Option<&str>) -> Vec<Fact> {
    let mut facts = Vec::new();
    for (key, label) in [("title", "Title"), ("summary", "Summary")] {
        if let Some(text) = object.text(key)
            && shown.map(str::trim) != Some(text)
        {
            facts.push(Fact::words(label, text));
        }
    }

    if object.fields.get("deprecated") == Some(&Value::Bool(true)) {
        facts.push(Fact::words("Deprecated", "yes"));
    }
    facts.extend(documentation(object));
    facts
}

/// Returns the facts of a message, other than its name, title, content type, correlation id and
/// tags.
pub(in crate::read::api) fn of_message(message: &ApiObject, bindings: Option<&Value>) -> Vec<Fact> {
    let mut facts = Vec::new();
    facts.extend(bindings.and_then(|bindings| key(&bindings["kafka"]["key"])));
    facts.extend(message.text("messageId").map(|id| Fact::values("Id", [id.to_owned()])));
    facts.extend(documentation(message));
    facts
}

/// Sums up the `schema` of a message's key. The page has the whole of it among the bindings.
fn key(schema: &Value) -> Option<Fact> {
    let ty = schema["type"].as_str()?.to_owned();
    let text = schema["description"].as_str().unwrap_or_default().to_owned();
    Some(Fact { text, ..Fact::values("Key", [ty]) })
}

/// Returns a fact that says where a request has the address for its reply, if it has one.
pub(in crate::read::api) fn reply_address(operation: &ApiObject, label: &str) -> Option<Fact> {
    let address = &operation.fields.get("reply")?["address"];
    let location = address["location"].as_str()?.trim().to_owned();
    let text = address["description"].as_str().unwrap_or_default().to_owned();
    Some(Fact { text, ..Fact::values(label, [location]) })
}

fn documentation(object: &ApiObject) -> Option<Fact> {
    let url = object.fields.get("externalDocs")?["url"].as_str()?;
    link_fact("Documentation", None, Some(url.to_owned()))
}
