//! The engine's link: choosing a patch, losing it, and finding it again.

use std::time::Duration;

use plumbline::engine::{Intent, LinkState, Save, Setup, SyncState, UpdateState, View};
use plumbline::history::History;
use plumbline::link::LinkError;
use plumbline_core::health::ResetReason;
use plumbline_core::image::UpdateFile;
use plumbline_core::settings::Settings;
use tempfile::tempdir;
use tokio::time::sleep;

use crate::faults::{Call, FaultyRadio, found};
use crate::support::{folder, is_live, remembering_a, with_engine, within, worn};

fn is_lost(view: &View) -> bool {
    matches!(view.link, LinkState::Reconnecting { .. }) && view.live.is_none()
}

fn with_intensity(intensity_percent: u8) -> Settings {
    let mut settings = Settings::default();
    settings.intensity_percent = intensity_percent;
    settings
}

#[tokio::test(start_paused = true)]
async fn one_of_several_patches_is_chosen_remembered_and_forgotten() {
    let (data, patches) = (tempdir().unwrap(), vec![worn("A").0, worn("B").0]);
    let setup = || {
        Setup::real(
            Box::new(FaultyRadio { patches: patches.clone(), ..FaultyRadio::new(&patches[0]) }),
            folder(data.path()),
        )
    };
    let offers_both =
        |view: &View| matches!(&view.link, LinkState::Choosing { found, .. } if found.len() == 2);
    with_engine(setup(), async |engine| {
        within(engine, 5.0, offers_both).await;
        engine.send(Intent::Choose(found("B")));
        within(engine, 5.0, is_live).await;
    })
    .await;
    with_engine(setup(), async |engine| {
        assert_eq!(within(engine, 5.0, is_live).await.patch.unwrap().name, "B");
        engine.send(Intent::ForgetPatch);
        within(engine, 5.0, offers_both).await;
    })
    .await;
    assert_eq!(folder(data.path()).remembered_patch(), None);
}

#[tokio::test(start_paused = true)]
async fn c6_a_new_intensity_is_felt_in_a_test_buzz_and_survives_a_reboot() {
    let (data, (patch, _)) = (tempdir().unwrap(), worn("A"));
    with_engine(
        remembering_a(FaultyRadio { mtu: 23, ..FaultyRadio::new(&patch) }, data.path()),
        async |engine| {
            within(engine, 5.0, is_live).await;
            engine.send(Intent::ChangeSettings(with_intensity(25)));
            assert_eq!(engine.view().settings_save, Save::Saving);
            within(engine, 1.0, |view| view.settings_save == Save::Saved).await;
            patch.restart().unwrap();
            within(engine, 5.0, is_lost).await;
            assert_eq!(within(engine, 5.0, is_live).await.patch.unwrap().settings, with_intensity(25));
            engine.send(Intent::TestBuzz);
            within(engine, 1.0, |view| view.live.is_some_and(|live| live.buzz_count == 1)).await;
            assert_eq!(patch.take_buzz().unwrap().pulses().next().unwrap().intensity_percent, 25);
        },
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_change_that_the_patch_never_confirmed_is_not_shown_as_saved() {
    let (data, radio) = (tempdir().unwrap(), FaultyRadio::new(&worn("A").0));
    let faults = radio.faults.clone();
    with_engine(remembering_a(radio, data.path()), async |engine| {
        within(engine, 5.0, is_live).await;
        faults.loss.set(1.0);
        engine.send(Intent::ChangeSettings(with_intensity(25)));
        within(engine, 5.0, |view| matches!(view.settings_save, Save::Failed(_))).await;
        faults.loss.set(0.0);
        assert_eq!(within(engine, 15.0, is_live).await.patch.unwrap().settings, Settings::default());
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn l1_silence_shows_as_lost_within_5_s_and_the_link_comes_back_by_itself() {
    let (data, radio) = (tempdir().unwrap(), FaultyRadio::new(&worn("A").0));
    let faults = radio.faults.clone();
    with_engine(remembering_a(radio, data.path()), async |engine| {
        within(engine, 5.0, is_live).await;
        faults.loss.set(1.0);
        within(engine, 5.0, is_lost).await;
        sleep(Duration::from_secs(600)).await;
        faults.loss.set(0.0);
        let view = within(engine, 15.0, |view| is_live(view) && view.sync == SyncState::UpToDate).await;
        assert!(view.live.unwrap().next_record >= 11, "the patch logged on while away");
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn l2_no_call_that_hangs_stops_the_app() {
    for call in [Call::Scan, Call::Connect, Call::Send, Call::Receive] {
        let (data, radio) = (tempdir().unwrap(), FaultyRadio::new(&worn("A").0));
        let faults = radio.faults.clone();
        faults.hanging.replace(vec![call, Call::Close]);
        with_engine(Setup::real(Box::new(radio), folder(data.path())), async |engine| {
            if call != Call::Scan {
                engine.send(Intent::Choose(found("A")));
            }
            sleep(Duration::from_secs(1)).await;
            let date = "2020-02-02".parse().unwrap();
            engine.send(Intent::ShowDay(Some(date)));
            within(engine, 0.1, |view| view.shown_day.as_ref().is_some_and(|day| day.date == date)).await;
            within(engine, 60.0, |view| {
                is_lost(view) || matches!(view.link, LinkState::Unavailable(LinkError::TimedOut(_)))
            })
            .await;
            faults.hanging.replace(vec![Call::Close]);
            engine.send(Intent::Choose(found("A")));
            within(engine, 10.0, is_live).await;
        })
        .await;
    }
}

#[tokio::test(start_paused = true)]
async fn l4_the_app_names_what_is_wrong_with_bluetooth_and_recovers_when_it_is_mended() {
    for (cause, advice) in [
        (LinkError::NoAdapter, "adapter"),
        (LinkError::BluetoothOff, "Switch Bluetooth on"),
        (LinkError::PermissionDenied, "permission"),
    ] {
        let (data, radio) = (tempdir().unwrap(), FaultyRadio::new(&worn("A").0));
        let faults = radio.faults.clone();
        faults.unavailable.replace(Some(cause.clone()));
        assert!(cause.explained().contains(advice));
        with_engine(remembering_a(radio, data.path()), async |engine| {
            within(engine, 1.0, |view| view.link == LinkState::Unavailable(cause.clone())).await;
            faults.unavailable.replace(None);
            within(engine, 10.0, is_live).await;
        })
        .await;
    }
}

#[test]
fn l4_the_systems_errors_are_told_apart() {
    let from_dbus =
        |name: &str| LinkError::from(btleplug::Error::Other(format!("D-Bus error: no ({name})").into()));
    assert_eq!(from_dbus("org.freedesktop.DBus.Error.FileNotFound"), LinkError::NoAdapter);
    assert_eq!(from_dbus("org.freedesktop.DBus.Error.ServiceUnknown"), LinkError::NoAdapter);
    assert_eq!(from_dbus("org.freedesktop.DBus.Error.AccessDenied"), LinkError::PermissionDenied);
    assert_eq!(from_dbus("org.bluez.Error.NotReady"), LinkError::BluetoothOff);
    assert_eq!(LinkError::from(btleplug::Error::PermissionDenied), LinkError::PermissionDenied);
    assert!(from_dbus("org.bluez.Error.Novel").to_string().contains("org.bluez.Error.Novel"));
}

#[test]
fn l4_the_macos_bundle_declares_bluetooth_use() {
    let plist = include_str!("../../assets/macos/Info.plist");
    let (_, reason) = plist.split_once("<key>NSBluetoothAlwaysUsageDescription</key>").unwrap();
    assert!(reason.trim_start().starts_with("<string>Plumbline"));
}

#[tokio::test(start_paused = true)]
async fn a_factory_reset_saves_the_log_then_erases_and_forgets_the_patch() {
    let (data, radio) = (tempdir().unwrap(), FaultyRadio::new(&worn("A").0));
    let faults = radio.faults.clone();
    with_engine(remembering_a(radio, data.path()), async |engine| {
        within(engine, 70.0, |view| view.live.is_some_and(|live| live.next_record == 2)).await;
        engine.send(Intent::FactoryReset);
        within(engine, 5.0, |view| matches!(view.link, LinkState::Choosing { .. })).await;
        assert_eq!(
            (faults.unpaired.take(), folder(data.path()).remembered_patch()),
            (vec!["A".into()], None)
        );
        assert_eq!(History::open(&folder(data.path()).history()).unwrap().audit().unwrap().records, 2);
        engine.send(Intent::Choose(found("A")));
        let view = within(engine, 5.0, |view| view.health.is_some()).await;
        assert_eq!(
            (view.patch.unwrap().calibration, view.health.unwrap().reset_reason),
            (None, ResetReason::Requested)
        );
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_patch_is_not_erased_while_its_log_cannot_be_saved() {
    let (data, (patch, _)) = (tempdir().unwrap(), worn("A"));
    std::fs::write(folder(data.path()).history(), [0x5A; 8192]).unwrap();
    with_engine(remembering_a(FaultyRadio::new(&patch), data.path()), async |engine| {
        within(engine, 5.0, is_live).await;
        engine.send(Intent::FactoryReset);
        within(engine, 1.0, |view| view.notice.is_some()).await;
        patch.restart().unwrap();
        within(engine, 5.0, is_lost).await;
        assert!(within(engine, 5.0, is_live).await.patch.unwrap().calibration.is_some());
    })
    .await;
}

/// Makes the virtual patch, which has no firmware to replace, seem to accept every part of an update.
#[expect(clippy::ptr_arg, reason = "it has to be a `Tamper`")]
fn accepting(packet: &mut Vec<u8>) {
    if packet[1] == 2 {
        packet[1] = 1;
    }
}

#[tokio::test(start_paused = true)]
async fn l7_the_window_tells_how_an_update_really_ended() {
    let (data, (patch, _)) = (tempdir().unwrap(), worn("A"));
    let update_to = |version: &str| {
        let file = UpdateFile { version, signature: [[1; 32]; 2], image: &[7; 5000] };
        let path = data.path().join("plumbline.update");
        std::fs::write(&path, file.to_bytes().unwrap().collect::<Vec<u8>>()).unwrap();
        Intent::UpdateFirmware(path)
    };
    let failed = |says: &'static str| move |view: &View| matches!(&view.update, UpdateState::Failed(cause) if cause.contains(says));
    let radio = FaultyRadio::new(&patch);
    let faults = radio.faults.clone();
    faults.tamper_received.set(Some(accepting));
    with_engine(remembering_a(radio, data.path()), async |engine| {
        within(engine, 5.0, is_live).await;
        engine.send(Intent::UpdateFirmware(data.path().join("patch.json")));
        within(engine, 1.0, failed("patch.json")).await;

        faults.cut_at.set(Some(faults.carried.get() + 20));
        engine.send(update_to("9.0.0"));
        within(engine, 5.0, failed("The connection")).await;
        faults.cut_at.set(None);

        for (version, runs) in [("9.0.0", false), (env!("CARGO_PKG_VERSION"), true)] {
            within(engine, 10.0, is_live).await;
            engine.send(update_to(version));
            within(engine, 5.0, |view| matches!(view.update, UpdateState::Installing { .. })).await;
            patch.restart().unwrap();
            let installed = |view: &View| view.update == UpdateState::Installed { version: version.into() };
            within(engine, 10.0, |view| if runs { installed(view) } else { failed("went back")(view) }).await;
        }
    })
    .await;
}
