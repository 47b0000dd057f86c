//! The patch's services, and which parts of them a stranger may see.

use core::fmt::Write;

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use plumbline_core::device::Identity;
use plumbline_core::protocol::{PAIRING_UUID, PairingStatus, REPORTS_UUID, REQUESTS_UUID, SERVICE_UUID};
use trouble_host::att::{AttClient, AttCmd, AttReq};
use trouble_host::prelude::*;

const ATTRIBUTES: usize = 32;

type Table<'a> = AttributeTable<'a, NoopRawMutex, ATTRIBUTES>;

/// What the patch calls itself.
pub(super) struct Labels {
    pub name: heapless::String<16>,
    serial: heapless::String<16>,
    firmware: &'static str,
}

impl Labels {
    pub fn new(identity: &Identity) -> Self {
        let (mut name, mut serial) = (heapless::String::new(), heapless::String::new());
        // Both fit.
        write!(name, "Plumbline {:04X}", identity.serial as u16).ok();
        write!(serial, "{:016X}", identity.serial).ok();
        Self { name, serial, firmware: identity.firmware }
    }
}

/// Computers remember handles for as long as they are paired, so add new attributes only at the end.
pub(super) struct Services<'a> {
    pub server: AttributeServer<'a, NoopRawMutex, DefaultPacketPool, ATTRIBUTES, 1>,
    pub pairing: Characteristic<u8>,
    pub requests: Characteristic<()>,
    pub reports: Characteristic<()>,
    pub battery: Characteristic<u8>,
    last_handle: u16,
}

impl<'a> Services<'a> {
    pub fn new(labels: &'a Labels) -> Self {
        use CharacteristicProp::{Notify, Read, Write};

        let mut table = Table::new();
        // It fails only on a name over 22 bytes.
        GapConfig::default(&labels.name).build(&mut table).ok();

        let mut own = table.add_service(Service::new(SERVICE_UUID));
        let pairing = own.add_characteristic_small(PAIRING_UUID, [Read], 0).build();
        // Packets pass straight through, so these two hold no value.
        let requests = own.add_characteristic_small(REQUESTS_UUID, [Write], ()).build();
        let reports = own.add_characteristic_small(REPORTS_UUID, [Notify], ()).build();
        own.build();

        let mut power = table.add_service(Service::new(service::BATTERY));
        let battery =
            power.add_characteristic_small(characteristic::BATTERY_LEVEL, [Read, Notify], 0).build();
        power.build();

        let mut about = table.add_service(Service::new(service::DEVICE_INFORMATION));
        let mut last_handle = 0;
        for (uuid, text) in [
            (characteristic::MANUFACTURER_NAME_STRING, "Plumbline"),
            (characteristic::MODEL_NUMBER_STRING, "Patch"),
            (characteristic::SERIAL_NUMBER_STRING, &labels.serial),
            (characteristic::FIRMWARE_REVISION_STRING, labels.firmware),
        ] {
            last_handle = about.add_characteristic_ro(uuid, text).build().end_handle;
        }
        about.build();

        Self { server: AttributeServer::new(table), pairing, requests, reports, battery, last_handle }
    }

    /// Why this computer may not have what it asks for, if it may not.
    pub fn refusal(&self, asked: &AttClient, status: PairingStatus) -> Option<AttErrorCode> {
        if status.trusted || self.is_public(asked) {
            return None;
        }
        let written = match asked {
            AttClient::Request(AttReq::Write { handle, .. })
            | AttClient::Command(AttCmd::Write { handle, .. }) => Some(*handle),
            _ => None,
        };
        // The first two codes make a system encrypt or pair. Systems read the battery level of their own
        // accord, and that must not bring up a prompt.
        let is_the_app = [Some(self.requests.handle), self.reports.cccd_handle].contains(&written);
        Some(match status {
            PairingStatus { known: true, .. } if is_the_app => AttErrorCode::INSUFFICIENT_ENCRYPTION,
            PairingStatus { open: true, .. } if is_the_app => AttErrorCode::INSUFFICIENT_AUTHENTICATION,
            _ => AttErrorCode::INSUFFICIENT_AUTHORISATION,
        })
    }

    /// Anyone may list the services, and read the name and the pairing status.
    fn is_public(&self, asked: &AttClient) -> bool {
        let table = self.server.table();
        let is_public_handle = |handle: u16| {
            handle <= self.pairing.handle || table.uuid(handle).is_none_or(|uuid| is_declaration(&uuid))
        };
        let is_public_type = |uuid: &Uuid| {
            (1..=self.last_handle).all(|handle| table.uuid(handle) != Some(*uuid) || is_public_handle(handle))
        };
        let AttClient::Request(request) = asked else { return false };
        match request {
            AttReq::ExchangeMtu { .. } | AttReq::FindInformation { .. } => true,
            AttReq::Read { handle } | AttReq::ReadBlob { handle, .. } => is_public_handle(*handle),
            AttReq::ReadByType { attribute_type: uuid, .. }
            | AttReq::ReadByGroupType { group_type: uuid, .. } => is_public_type(uuid),
            AttReq::FindByTypeValue { att_type, .. } => is_public_type(&Uuid::new_short(*att_type)),
            _ => false,
        }
    }
}

fn is_declaration(uuid: &Uuid) -> bool {
    [declarations::PRIMARY_SERVICE, declarations::CHARACTERISTIC].map(Uuid::from).contains(uuid)
}
