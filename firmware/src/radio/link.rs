//! Serves one computer, from its connecting to its going.

use embassy_futures::select::{Either3, select3};
use embassy_futures::yield_now;
use embassy_time::{Duration, Instant, Timer, with_timeout};
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::device::Updater;
use plumbline_core::health::Fault;
use plumbline_core::protocol::{MAX_PACKET, PairingStatus};
use trouble_host::prelude::{
    AttErrorCode, Connection, DefaultPacketPool as Pool, GattConnection, GattConnectionEvent, GattEvent,
    RequestedConnParams, Stack,
};

use super::bonds::Bonds;
use super::controller::Controller;
use super::gatt::{Labels, Services};
use super::pacing::{Pacing, Watched};
use super::policy::{self, Circumstances, Evidence, Verdict};
use super::timing::SUPERVISION_TIMEOUT_MS;
use crate::shared::Shared;

const ATT_HEADER: usize = 3;
/// How often a link is looked at when nothing happens.
const TICK: Duration = Duration::from_secs(1);
/// Lets the app ask once more, if the answer that ordered the restart was lost.
const RESTART_GRACE: Duration = Duration::from_secs(2);
/// A link that takes nothing for longer than its supervision timeout is stuck.
const STUCK: Duration = Duration::from_millis(SUPERVISION_TIMEOUT_MS as u64 + 1000);

/// What outlasts a link.
pub(super) struct Patch<'a, F, U> {
    pub shared: &'a Shared<F>,
    pub updater: &'a mut U,
    pub labels: Labels,
    pub bonds: Bonds,
}

/// The link is over, or is to be ended.
struct Over;

/// Returns whether the computer was trusted.
pub(super) async fn serve<C: Controller, F: NorFlash, U: Updater>(
    stack: &Stack<'_, C, Pool>,
    connection: Connection<'_, Pool>,
    patch: &mut Patch<'_, F, U>,
) -> bool {
    // A request to pair can come before the device is free to be asked. The verdict does not rest on this.
    connection.set_bondable(true).ok();
    let Patch { shared, updater, labels, bonds } = patch;
    // Built for each link, so that no one inherits a subscription.
    let services = Services::new(labels);
    let Ok(gatt) = connection.with_attribute_server(&services.server) else { return false };
    let mut link = Link {
        stack,
        gatt: &gatt,
        services: &services,
        shared,
        updater: Watched { updater: *updater, used: false },
        bonds,
        since: Instant::now(),
        status: PairingStatus::default(),
        may_pair: false,
        pacing: Pacing::default(),
        battery_percent: None,
        restart_at: None,
        gone: false,
    };
    let Err(Over) = link.run().await;
    if !link.gone {
        gatt.raw().disconnect();
        // The controller cannot advertise until it has let go.
        let gone = async {
            while !matches!(
                gatt.raw().next().await,
                trouble_host::prelude::ConnectionEvent::Disconnected { .. }
            ) {}
        };
        with_timeout(STUCK, gone).await.ok();
    }
    link.status.trusted
}

struct Link<'a, 'stack, 'host, 'labels, C, F, U> {
    stack: &'a Stack<'host, C, Pool>,
    gatt: &'a GattConnection<'stack, 'a, Pool>,
    services: &'a Services<'labels>,
    shared: &'a Shared<F>,
    updater: Watched<'a, U>,
    bonds: &'a mut Bonds,
    since: Instant,
    status: PairingStatus,
    may_pair: bool,
    pacing: Pacing,
    battery_percent: Option<u8>,
    restart_at: Option<Instant>,
    gone: bool,
}

impl<C: Controller, F: NorFlash, U: Updater> Link<'_, '_, '_, '_, C, F, U> {
    /// One loop does everything in turn, so nothing is ever cancelled halfway through a write to flash.
    async fn run(&mut self) -> Result<core::convert::Infallible, Over> {
        let mut more_to_send = true;
        loop {
            let pause = async { if more_to_send { yield_now().await } else { Timer::after(TICK).await } };
            match select3(self.gatt.next(), self.shared.fed.wait(), pause).await {
                Either3::First(GattConnectionEvent::Disconnected { .. }) => {
                    self.gone = true;
                    return Err(Over);
                }
                Either3::First(GattConnectionEvent::Gatt { event }) => self.answer(event).await?,
                _ => self.review().await?,
            }
            if self.status.trusted {
                self.keep_pace().await;
                self.tell_battery().await?;
                more_to_send = self.send_packet().await?;
            } else {
                more_to_send = false;
            }
        }
    }

    /// Brings the computer's standing up to date.
    async fn review(&mut self) -> Result<(), Over> {
        let mut device = self.shared.device.lock().await;
        let connection = self.gatt.raw();
        let open = Circumstances {
            reset_reason: device.health().reset_reason,
            uptime_ms: Instant::now().as_millis(),
            charging: device.battery().is_some_and(|battery| battery.charging),
            has_bonds: !self.bonds.is_empty(),
        }
        .pairing_is_open();
        self.may_pair |= open;
        connection.set_bondable(self.may_pair).map_err(|_| Over)?;

        let peer = connection.peer_identity();
        let encrypted = connection.security_level().map_err(|_| Over)?.encrypted();
        let verdict = self.stack.with_bond_information(|host_keys| {
            policy::judge(&Evidence { peer, encrypted, host_keys, may_pair: self.may_pair }, self.bonds)
        });
        let trusted = match verdict {
            Verdict::Intruder => return Err(Over),
            Verdict::Unproven => false,
            Verdict::Trusted => true,
            Verdict::Paired(bond) => {
                let bonds = self.bonds.with(bond);
                if device.store_mut().save_bonds(&bonds).await.is_err() {
                    device.handle_fault(Fault::Storage).await;
                    return Err(Over);
                }
                // The host still holds the key of a bond that has made way, and would take it for a new one.
                for old in self.bonds.iter().filter(|old| !bonds.knows(&old.for_host().identity)) {
                    self.stack.remove_bond_information(old.for_host().identity).ok();
                }
                *self.bonds = bonds;
                true
            }
        };
        self.status = PairingStatus { open, known: self.bonds.knows(&peer), trusted };

        if device.wants_restart() {
            self.restart_at.get_or_insert(Instant::now() + RESTART_GRACE);
        }
        let outstayed = !trusted && self.since.elapsed().as_millis() >= policy::patience_ms(self.may_pair);
        if outstayed || self.restart_at.is_some_and(|at| Instant::now() >= at) { Err(Over) } else { Ok(()) }
    }

    async fn answer(&mut self, event: GattEvent<'_, '_, Pool>) -> Result<(), Over> {
        if self.review().await.is_err() {
            // An event that is merely dropped is granted.
            drop(event.into_payload());
            return Err(Over);
        }
        let Services { server, pairing, requests, .. } = self.services;
        pairing.set(server, &self.status.to_byte()).ok();
        if self.status.trusted {
            self.tell_battery().await.ok();
        }
        let mut packet = None;
        let reply = match (self.services.refusal(&event.payload().incoming(), self.status), event) {
            (Some(code), event) => event.reject(code),
            (None, GattEvent::Write(write)) if write.handle() == requests.handle => {
                packet = write.with_data(|_, bytes| heapless::Vec::<u8, MAX_PACKET>::from_slice(bytes).ok());
                match packet {
                    Some(_) => write.accept_unprocessed(),
                    None => write.reject(AttErrorCode::INVALID_ATTRIBUTE_VALUE_LENGTH),
                }
            }
            (None, event) => event.accept(),
        };
        self.send(async {
            reply?.send().await;
            Ok(())
        })
        .await?;

        if let Some(packet) = packet {
            let mut device = self.shared.device.lock().await;
            device.handle_packet(&packet, &mut self.updater).await;
            if let Some(buzz) = device.poll_buzz() {
                self.shared.buzz.signal(buzz);
            }
            self.shared.asked.signal(());
        }
        Ok(())
    }

    /// Returns whether there was one.
    async fn send_packet(&mut self) -> Result<bool, Over> {
        let max_packet = usize::from(self.gatt.raw().att_mtu()).saturating_sub(ATT_HEADER);
        let packet =
            self.shared.device.lock().await.poll_packet(Instant::now().as_millis(), max_packet).await;
        let Some(packet) = packet else { return Ok(false) };
        self.send(self.services.reports.notify_raw(self.gatt, &packet, false)).await.map(|()| true)
    }

    async fn tell_battery(&mut self) -> Result<(), Over> {
        let percent = self.shared.device.lock().await.battery().map(|battery| battery.percent);
        match (core::mem::replace(&mut self.battery_percent, percent) == percent, percent) {
            (false, Some(percent)) => {
                self.send(self.services.battery.notify(self.gatt, &percent, true)).await
            }
            _ => Ok(()),
        }
    }

    async fn keep_pace(&mut self) {
        let busy = core::mem::take(&mut self.updater.used) || self.shared.device.lock().await.streams().gyro;
        let Some(pace) = self.pacing.next(Instant::now().as_millis(), busy) else { return };
        let wanted = RequestedConnParams {
            min_connection_interval: Duration::from_millis(pace.min_interval_ms.into()),
            max_connection_interval: Duration::from_millis(pace.max_interval_ms.into()),
            max_latency: pace.latency,
            supervision_timeout: Duration::from_millis(SUPERVISION_TIMEOUT_MS.into()),
            ..Default::default()
        };
        // A computer is free to refuse, and the link works at any pace.
        with_timeout(STUCK, self.gatt.raw().update_connection_params(self.stack, &wanted)).await.ok();
    }

    async fn send(&self, sending: impl Future<Output = Result<(), trouble_host::Error>>) -> Result<(), Over> {
        if let Ok(Ok(())) = with_timeout(STUCK, sending).await {
            return Ok(());
        }
        if self.gatt.raw().is_connected() {
            self.shared.device.lock().await.handle_fault(Fault::Radio).await;
        }
        Err(Over)
    }
}
