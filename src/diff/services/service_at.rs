//! This file has [`ServiceAt`], a handle to one version of a service.

use crate::model::{Action, Catalog, ChannelData, MessageId, Service, ServiceVersion};

/// A service at one of its versions.
#[derive(Clone, Copy)]
pub(crate) struct ServiceAt<'a> {
    pub(crate) service: Service<'a>,
    pub(crate) version: &'a ServiceVersion,
}

impl<'a> ServiceAt<'a> {
    pub(crate) fn latest(service: Service<'a>) -> Self {
        ServiceAt { service, version: service.latest() }
    }

    /// Returns every version of `service`.
    pub(in crate::diff) fn all(service: Service<'a>) -> Vec<Self> {
        service.versions().iter().map(|version| ServiceAt { service, version }).collect()
    }

    pub(in crate::diff) fn is_latest(self) -> bool {
        std::ptr::eq(self.version, self.service.latest())
    }

    pub(in crate::diff) fn catalog(self) -> &'a Catalog {
        self.service.catalog
    }

    pub(in crate::diff) fn channel_of(self, action: &Action) -> Option<&'a ChannelData> {
        Some(&self.version.channels[action.channel?])
    }

    pub(super) fn version_name(self) -> &'a str {
        self.version.version.as_deref().unwrap_or("latest")
    }

    pub(super) fn event_name(self, id: MessageId) -> &'a str {
        self.catalog().message(id).of().message_name()
    }
}
