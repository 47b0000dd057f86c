use plumbline_core::health::ResetReason;
use plumbline_core::protocol::PairingStatus;
use trouble_host::att::{AttClient, AttCmd, AttReq};
use trouble_host::prelude::*;

use super::bonds::{Bond, Bonds, MAX_BONDS};
use super::gatt::{Labels, Services};
use super::pacing::Pacing;
use super::policy::{Circumstances, Evidence, Verdict, judge};
use super::timing::{BRISK, RELAXED};

fn computer(number: u8) -> Identity {
    Address::new(AddrKind::PUBLIC, BdAddr::new([number, 2, 3, 4, 5, 6])).into()
}

fn key(identity: Identity, key: u128, bonded: bool) -> BondInformation {
    BondInformation::new(identity, LongTermKey::new(key), SecurityLevel::Encrypted, bonded)
}

fn stored(keys: &[BondInformation]) -> Bonds {
    keys.iter().fold(Bonds::default(), |bonds, key| bonds.with(key.into()))
}

#[test]
fn pairing_opens_only_in_someones_hands() {
    use ResetReason::*;
    let open = |reset_reason, uptime_s: u64, charging, has_bonds| {
        Circumstances { reset_reason, uptime_ms: uptime_s * 1000, charging, has_bonds }.pairing_is_open()
    };
    for reason in [PowerOn, Button] {
        assert!(open(reason, 179, false, true));
        assert!(!open(reason, 180, false, true) && !open(reason, 180, false, false));
    }
    for reason in [Watchdog, Crash] {
        assert!(!open(reason, 0, false, true) && !open(reason, 0, false, false));
        assert!(open(reason, 1_000_000, true, true));
    }
    assert!(open(Requested, 0, false, false), "after a factory reset");
    assert!(!open(Requested, 0, false, true), "after an update");
}

#[test]
fn only_a_link_encrypted_with_a_stored_key_is_trusted() {
    let owner = key(computer(1), 11, true);
    let bonds = stored(std::slice::from_ref(&owner));
    let verdict = |peer, encrypted, host_keys: &[BondInformation], may_pair| {
        judge(&Evidence { peer: computer(peer), encrypted, host_keys, may_pair }, &bonds)
    };
    let untouched = [owner.clone()];
    assert_eq!(verdict(1, true, &untouched, false), Verdict::Trusted);
    assert_eq!(verdict(1, false, &untouched, true), Verdict::Unproven);
    assert_eq!(verdict(2, true, &untouched, true), Verdict::Intruder);

    for bonded in [false, true] {
        let under_the_owners_address = [key(computer(1), 99, bonded)];
        assert_eq!(verdict(1, true, &under_the_owners_address, false), Verdict::Intruder);
        assert_eq!(
            verdict(2, false, &[owner.clone(), key(computer(2), 99, bonded)], false),
            Verdict::Intruder
        );
    }
    let without_bonding = [owner.clone(), key(computer(2), 22, false)];
    assert_eq!(verdict(2, true, &without_bonding, true), Verdict::Intruder);

    let newcomer = [owner, key(computer(2), 22, true)];
    assert_eq!(verdict(2, false, &newcomer, true), Verdict::Unproven);
    assert_eq!(verdict(2, true, &newcomer, true), Verdict::Paired(Bond::from(&newcomer[1])));
}

/// The key and address are the Core Specification's sample for resolving.
#[test]
fn a_computer_that_hides_its_address_ends_up_with_one_bond() {
    let hidden: Identity = Address::random([0xAA, 0xFB, 0x0D, 0x94, 0x81, 0x70]).into();
    let irk = IdentityResolvingKey::new(0xEC02_34A3_57C8_AD05_3410_10A6_0A39_7D9B);
    let early = stored(&[key(hidden, 11, true)]);
    let host_keys = [key(Identity { irk, ..computer(1) }, 11, true)];
    let link = Evidence { peer: hidden, encrypted: true, host_keys: &host_keys, may_pair: true };
    let Verdict::Paired(bond) = judge(&link, &early) else { panic!("its real address was not stored") };
    let bonds = early.with(bond);
    assert_eq!(bonds, stored(&host_keys));
    assert_eq!(judge(&Evidence { may_pair: false, ..link }, &bonds), Verdict::Trusted);
}

#[test]
fn a_new_bond_replaces_the_same_computers_or_else_the_oldest() {
    let full = stored(&[1, 2, 3, 4].map(|number| key(computer(number), number.into(), true)));
    let known = |bonds: &Bonds| [1, 2, 3, 4, 5].map(|number| bonds.knows(&computer(number)));
    let again = full.with((&key(computer(3), 33, true)).into());
    assert_eq!(known(&again), [true, true, true, true, false]);
    assert!(again.has_key(LongTermKey::new(33)) && !again.has_key(LongTermKey::new(3)));
    assert_eq!(known(&full.with((&key(computer(5), 5, true)).into())), [false, true, true, true, true]);
}

#[test]
fn bonds_keep_their_bytes_and_fit_the_store() {
    let identity = Identity { irk: IdentityResolvingKey::new(7), ..computer(1) };
    let golden = [&[1, 0, 1, 2, 3, 4, 5, 6, 7][..], &[0; 15], &[9], &[0; 15]].concat();
    let mut buffer = [0; 240];
    assert_eq!(postcard::to_slice(&stored(&[key(identity, 9, true)]), &mut buffer).unwrap(), golden);
    assert!(golden.len() * MAX_BONDS <= buffer.len());
    let read: Bonds = postcard::from_bytes(&golden).unwrap();
    assert!(read.iter().map(Bond::for_host).eq([key(identity, 9, true)]));
}

fn labels() -> Labels {
    let reset_reason = ResetReason::PowerOn;
    Labels::new(&plumbline_core::device::Identity { serial: 0x77_1A2B, firmware: "1.0", reset_reason })
}

#[test]
fn handles_stay_where_paired_computers_remember_them() {
    let labels = labels();
    let Services { pairing, requests, reports, battery, .. } = Services::new(&labels);
    assert_eq!([pairing.handle, requests.handle, reports.handle, battery.handle], [9, 11, 13, 17]);
    assert_eq!(labels.name, "Plumbline 1A2B");
}

#[test]
fn a_stranger_gets_no_value_by_any_kind_of_request() {
    let labels = labels();
    let services = Services::new(&labels);
    let stranger = PairingStatus { open: true, known: true, trusted: false };
    let refused = |request| services.refusal(&AttClient::Request(request), stranger).is_some();
    let mut readable = std::vec::Vec::new();
    for handle in 0..=200 {
        let Some(uuid) = services.server.table().uuid(handle) else { continue };
        assert!(refused(AttReq::Write { handle, data: &[1, 0] }));
        assert!(refused(AttReq::PrepareWrite { handle, offset: 0, value: &[1] }));
        assert!(
            services.refusal(&AttClient::Command(AttCmd::Write { handle, data: &[1] }), stranger).is_some()
        );
        let private = refused(AttReq::Read { handle });
        assert_eq!(refused(AttReq::ReadBlob { handle, offset: 0 }), private);
        assert_eq!(refused(AttReq::ReadByType { start: 1, end: u16::MAX, attribute_type: uuid }), private);
        assert_eq!(refused(AttReq::ReadByGroupType { start: 1, end: u16::MAX, group_type: uuid }), private);
        if !private && !readable.contains(&uuid) {
            readable.push(uuid);
        }
    }
    // Services, characteristics, name, appearance, and the pairing status.
    let public = [0x2800, 0x2803, 0x2A00, 0x2A01].map(Uuid::new_short);
    assert_eq!(readable, [&public[..], &[services.pairing.uuid]].concat());
    assert!(refused(AttReq::ReadMultiple { handles: &[3, 0, 17, 0] }));
    let guess =
        AttReq::FindByTypeValue { start_handle: 1, end_handle: 99, att_type: 0x2A19, att_value: &[80] };
    assert!(refused(guess));
}

#[test]
fn a_link_relaxes_except_during_an_update() {
    let mut pacing = Pacing::default();
    let steps = [
        (0, false),
        (5_000, false),
        (6_000, false),
        (7_000, true),
        (8_000, true),
        (12_000, false),
        (13_000, false),
    ];
    let asked = steps.map(|(now_ms, updating)| pacing.next(now_ms, updating));
    assert_eq!(asked, [None, Some(RELAXED), None, Some(BRISK), None, None, Some(RELAXED)]);
}
