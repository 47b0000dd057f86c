//! Sends a firmware update between the link's other work, and shows how it goes.

use std::path::Path;

use plumbline_core::health::{Fault, Health};

use super::messages::UpdateState;
use super::publisher::Publisher;
use crate::link::{Client, LinkError};
use crate::update::{Package, Upload};

/// An update on its way. It outlives a connection, because the patch restarts to install it.
#[derive(Default)]
pub(super) struct Updating {
    upload: Option<Upload>,
    version: String,
    /// A rise shows a rollback, even to firmware of the same version.
    rollbacks_before: u32,
}

fn rollbacks(health: Option<&Health>) -> u32 {
    health.map_or(0, |health| health.faults.of(Fault::UpdateRolledBack))
}

fn show(publisher: &Publisher, state: UpdateState) {
    publisher.update(|view| view.update = state);
}

impl Updating {
    pub fn is_sending(&self) -> bool {
        self.upload.is_some()
    }

    pub fn start(&mut self, path: &Path, publisher: &Publisher) {
        match Package::open(path) {
            Ok(package) => {
                let rollbacks_before = rollbacks(publisher.view().health.as_ref());
                *self = Self {
                    version: package.version().to_owned(),
                    upload: Some(Upload::new(package)),
                    rollbacks_before,
                };
                show(publisher, UpdateState::Sending { sent: 0, total: 1 });
            }
            Err(error) => self.stop(UpdateState::Failed(error.to_string()), publisher),
        }
    }

    pub fn stop(&mut self, state: UpdateState, publisher: &Publisher) {
        self.upload = None;
        show(publisher, state);
    }

    pub async fn send_piece(&mut self, client: &mut Client, publisher: &Publisher) -> Result<(), LinkError> {
        let Some(upload) = &mut self.upload else { return Ok(()) };
        match upload.step(client).await {
            Ok(progress) if progress.finished => {
                self.stop(UpdateState::Installing { version: self.version.clone() }, publisher)
            }
            Ok(progress) => {
                show(publisher, UpdateState::Sending { sent: progress.sent, total: progress.total })
            }
            Err(error) => {
                self.stop(UpdateState::Failed(error.explained()), publisher);
                return error.unless_refusal();
            }
        }
        Ok(())
    }

    pub fn link_ended(&mut self, publisher: &Publisher) {
        if self.is_sending() {
            let cause =
                "The connection ended part of the way through. The patch keeps its old firmware: try again.";
            self.stop(UpdateState::Failed(cause.to_owned()), publisher);
        }
    }

    /// Judges an update by what the patch says on a new connection.
    pub fn reconnected(&mut self, firmware: &str, publisher: &Publisher) {
        let view = publisher.view();
        if !matches!(view.update, UpdateState::Installing { .. } | UpdateState::Installed { .. }) {
            return;
        }
        let state = if firmware == self.version && rollbacks(view.health.as_ref()) <= self.rollbacks_before {
            UpdateState::Installed { version: self.version.clone() }
        } else {
            UpdateState::Failed(format!(
                "The new firmware did not start properly, so the patch went back to {firmware}."
            ))
        };
        show(publisher, state);
    }
}
