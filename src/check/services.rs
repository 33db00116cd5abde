//! Services against each other.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::config::Levels;
use crate::diff::{Refusal, refusal};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition, Direction, Traffic};

/// An example that is longer than this is cut short.
const LONGEST_EXAMPLE: usize = 2000;

/// A finding for each receiver whose schema refuses something that a sender may send it.
pub(super) fn receivers(
    catalog: &Catalog,
    is_sound: &(dyn Fn(Definition) -> bool + Sync),
) -> Vec<Finding> {
    let pairs = catalog.all_sent().flat_map_iter(|sent| {
        sent.counterparts().into_iter().filter_map(move |received| {
            let ids = [sent.definition()?.id, received.definition()?.id];
            (ids[0] != ids[1]).then_some((ids, [sent, received]))
        })
    });
    let mut by_definitions = BTreeMap::<_, Vec<_>>::new();
    for (ids, pair) in pairs.collect::<Vec<_>>() {
        by_definitions.entry(ids).or_default().push(pair);
    }
    let findings = by_definitions.into_par_iter().flat_map_iter(|(ids, mut pairs)| {
        let [sent, received] = ids.map(|id| catalog.definition(id));
        let found =
            (is_sound(sent) && is_sound(received)).then(|| refusal(sent, received)).flatten();
        // Each receiver is told once, of the first sender.
        pairs.sort_by_key(|[_, received]| received.id.service);
        pairs.dedup_by_key(|[_, received]| received.id.service);
        pairs.into_iter().filter_map(move |pair| Some(finding(pair, found.as_ref()?)))
    });
    findings.collect()
}

fn finding([sent, received]: [Traffic; 2], refusal: &Refusal) -> Finding {
    let name = |traffic: Traffic| match traffic.definition() {
        Some(own) if own.version().is_numbered() => {
            format!("{}@{}", own.of().message_name(), own.version())
        }
        own => own.map(|own| own.of().message_name().to_owned()).unwrap_or_default(),
    };
    let channel =
        sent.channel().map(|channel| format!(" on `{}`", channel.name())).unwrap_or_default();
    let (sender, receiver) = (sent.service().name(), received.service().name());
    let example = refusal.example.as_ref().map(|value| {
        let text = value.to_string();
        let end = text.floor_char_boundary(LONGEST_EXAMPLE);
        format!(". For example: {}{}", &text[..end], if end < text.len() { "…" } else { "" })
    });
    let message = format!(
        "`{receiver}` refuses what `{sender}` may send as `{}`{channel}. From the receiver's schema to the sender's: {}{}",
        name(sent),
        refusal.reason,
        example.unwrap_or_default()
    );
    let hint = format!(
        "make `{}` of `{receiver}` accept it, or let both refer to one definition; the sender is in `{}`",
        name(received),
        sent.action().origin.path()
    );
    received.action().origin.mark_key(Finding::new(Code::IncompatibleReceiver, message).help(hint))
}

/// The events that no service sends, and those that none receives, if `levels` asks for them.
pub(super) fn unused(catalog: &Catalog, levels: &Levels) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (code, direction) in
        [(Code::UnsentEvent, Direction::Send), (Code::UnreceivedEvent, Direction::Receive)]
    {
        if !levels.mentions(code) {
            continue;
        }
        for event in catalog.types().filter(|ty| ty.has_no_service(direction)) {
            let finding =
                Finding::new(code, format!("no service {} `{}`", direction.verb(), event.label()));
            let hint =
                "add the service's document, or name the service under `[[services]]` in site.toml";
            findings.push(event.latest().schema().mark_key(finding.help(hint)));
        }
    }
    findings
}
