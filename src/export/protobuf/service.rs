//! A service for each type that has calls.

use super::{Writer, comment};
use crate::export::code::{Body, Call, Names, Ty, Usage, identifier, pascal};

impl<'a> Writer<'_, 'a> {
    /// The message that carries a request or a result.
    fn carrier(&mut self, ty: Option<&Ty<'a>>, call: &Call<'a>) -> String {
        let Some(ty) = ty else {
            let wanted =
                pascal(call.owner.data().remote.empty_message.as_deref().unwrap_or("Noop"));
            if !self.helpers.contains_key(&wanted) {
                let name = self.names.claim(&identifier(&wanted));
                self.message(&name, "No value.", Vec::new());
                self.helpers.insert(wanted.clone(), name);
            }
            return self.helpers[&wanted].clone();
        };
        let usage = Usage { within: &call.operation.name, field: "", origin: call.owner.schema() };
        let (label, name) = self.ty(ty, usage);
        match (self.program.plain(ty).0, ty) {
            (Ty::Named(index), _)
                if !matches!(self.program.declarations[index].body, Body::Enum { .. }) =>
            {
                name
            }
            // A list or a scalar that has a name of its own gives it to its message.
            (plain, Ty::Named(index)) if plain != *ty => {
                self.wrapper(label, name, Some(&self.declared[*index].clone()))
            }
            _ => self.wrapper(label, name, None),
        }
    }

    pub(super) fn service(&mut self, calls: &[Call<'a>]) {
        let (owner, place) = (calls[0].owner, self.parts.len());
        let name = format!(
            "{}{}",
            pascal(owner.of().name()),
            pascal(owner.data().remote.suffix.as_deref().unwrap_or("Service"))
        );
        let (mut text, mut names) = (
            format!("service {} {{\n", self.names.claim(&identifier(&name))),
            Names::new("", str::to_owned),
        );
        let own_names: Vec<_> =
            calls.iter().map(|call| names.claim(&identifier(&call.operation.name))).collect();
        for (call, own) in calls.iter().zip(&own_names) {
            let request = if call.request.is_some() || call.arguments.is_empty() {
                self.carrier(call.request.as_ref(), call)
            } else {
                let name = self.names.claim(&identifier(&format!("{}Input", pascal(own))));
                let fields = self.fields(own, &call.arguments);
                self.message(&name, "", fields);
                name
            };
            let result = self.carrier(call.result.as_ref().map(|result| &result.ty), call);
            // Inside a service, a method hides a message of the same name.
            let [request, result] = [request, result].map(|name| {
                if own_names.contains(&name) { format!(".{}.{name}", self.package) } else { name }
            });
            let stream = if call.operation.kind == crate::model::OperationKind::Subscription {
                "stream "
            } else {
                ""
            };
            text += &format!(
                "{}  rpc {own}({request}) returns ({stream}{result});\n",
                comment(&call.doc, "  ")
            );
        }
        self.parts.insert(place, text + "}\n");
    }
}
