//! This file writes a Protobuf service for each type that declares *calls*, which are operations
//! such as queries or remote procedures.
//!
//! A method takes exactly one message and returns one, so any other request or result is wrapped
//! in a message.

use super::Writer;
use super::syntax::comment;
use crate::export::code::{Call, NameScope, TypeExpr, Usage, identifier, pascal_case};
use crate::model::OperationKind;

impl<'a> Writer<'_, 'a> {
    /// Writes the service that has these `calls`, which are all declared by the same type.
    pub(super) fn add_service(&mut self, calls: &[Call<'a>]) {
        let owner = calls[0].owner;
        let suffix = owner.data().remote.suffix.as_deref().unwrap_or("Service");
        let wanted_name = pascal_case(owner.of().name()) + &pascal_case(suffix);
        let name = self.scope.claim(&identifier(&wanted_name));

        let mut scope = NameScope::case_sensitive();
        let methods: Vec<String> =
            calls.iter().map(|call| scope.claim(&identifier(&call.operation.name))).collect();

        // The service goes before the messages that are made for its methods.
        let position = self.blocks.len();

        let mut body = String::new();
        for (call, method) in calls.iter().zip(&methods) {
            let request = self.request_message(call, method);
            let result = self.message_for(call.result.as_ref().map(|result| &result.ty), call);
            let is_stream = call.operation.kind == OperationKind::Subscription;

            body += &comment(&call.doc, "  ");
            body += &format!(
                "  rpc {method}({}) returns ({}{});\n",
                self.qualify_if_hidden(request, &methods),
                if is_stream { "stream " } else { "" },
                self.qualify_if_hidden(result, &methods),
            );
        }
        self.blocks.insert(position, format!("service {name} {{\n{body}}}\n"));
    }

    /// Returns the name of the message that `call` takes. A call that has only separate arguments
    /// gets a new message with a field for each.
    fn request_message(&mut self, call: &Call<'a>, method: &str) -> String {
        if call.request.is_some() || call.arguments.is_empty() {
            return self.message_for(call.request.as_ref(), call);
        }

        let name = self.scope.claim(&identifier(&format!("{}Input", pascal_case(method))));
        let fields = self.fields(method, &call.arguments);
        self.add_message(&name, "", &fields);
        name
    }

    /// Returns the name of the message that carries a request or a result of type `ty`.
    fn message_for(&mut self, ty: Option<&TypeExpr<'a>>, call: &Call<'a>) -> String {
        let Some(ty) = ty else { return self.empty_message(call) };
        let usage = Usage::of_schema(&call.operation.name, call.owner.schema());
        let field_type = self.field_type(ty, usage);

        // A record or a union is a message already.
        let resolved = self.program.resolve(ty).ty;
        if let TypeExpr::Named(index) = resolved
            && !self.program.is_enum(index)
        {
            return field_type.name;
        }

        // A list or a scalar that has an alias gives that name to its wrapper.
        let alias_name = match ty {
            TypeExpr::Named(index) if resolved != *ty => {
                Some(self.declaration_names[*index].clone())
            }
            _ => None,
        };
        self.wrapper(field_type, alias_name)
    }

    /// Returns the name of the message that stands for no value. It is written the first time that
    /// it is asked for.
    fn empty_message(&mut self, call: &Call<'a>) -> String {
        let configured = call.owner.data().remote.empty_message.as_deref();
        let wanted_name = pascal_case(configured.unwrap_or("Noop"));
        if let Some(name) = self.empty_messages.get(&wanted_name) {
            return name.clone();
        }

        let name = self.scope.claim(&identifier(&wanted_name));
        self.add_message(&name, "No value.", &[]);
        self.empty_messages.insert(wanted_name, name.clone());
        name
    }

    /// Inside a service, a method hides a message of the same name. Such a message is named with
    /// its package in front.
    fn qualify_if_hidden(&self, message: String, methods: &[String]) -> String {
        if methods.contains(&message) { format!(".{}.{message}", self.package) } else { message }
    }
}
