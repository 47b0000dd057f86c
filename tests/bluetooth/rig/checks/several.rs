//! A second patch beside the first.

use anyhow::{Context, Result, ensure};
use plumbline::data_dir::DataDir;
use plumbline::engine::{Attention, Engine, Intent, Presence, Setup, SpineIntent};
use plumbline::link::{BluetoothRadio, Found};
use plumbline_core::health::ResetReason;
use plumbline_core::storage::FLASH_BYTES;
use plumbline_motion::spine::Site;

use super::{Rig, renewal};
use crate::rig::patch::{BODY_SPEED, Patch};
use crate::rig::support::eventually;

pub async fn two_patches_measure_a_curve_at_once_and_one_can_be_lost(rig: &mut Rig) -> Result<()> {
    let (first, poses) = (&rig.patch, &rig.poses);
    let second = Patch::start(
        0x3C4D,
        vec![0xFF; FLASH_BYTES as usize],
        renewal::builders_key(),
        poses.upright.clone(),
    )
    .await?;
    second.reset(ResetReason::Button).await?;
    let _decoy = second.decoy_link().await?;
    let folder = DataDir::locate(Some("/tmp/several".into()))?;
    folder.remember_patch(Some(&Found {
        address: first.address.clone(),
        name: "First".into(),
        signal_dbm: None,
    }))?;
    let mut setup = Setup::real(Box::new(BluetoothRadio::default()), folder);
    setup.kit.speed = BODY_SPEED.into();
    let (engine, running) = Engine::on_this_thread(setup);
    let run_flat = || {
        let mut world = second.world.get();
        (world.flat, world.reset) = (true, Some(ResetReason::PowerOn));
    };
    let check = async {
        let engine = engine;
        let (ask, spine) = (|intent| engine.send(Intent::Spine(intent)), || engine.view().spine);
        let connected = || spine().patches.iter().filter(|card| card.presence == Presence::Connected).count();
        eventually("the first patch", async || connected() == 1 && spine().patches[0].calibrated).await?;
        ask(SpineIntent::Attend(Attention::Connected));
        ask(SpineIntent::Scan);
        let found = || spine().nearby.clone()??.into_iter().find(|found| found.address == second.address);
        eventually("the second to be found", async || found().is_some()).await?;
        ask(SpineIntent::Add(found().context("the second patch")?));
        eventually("both links", async || connected() == 2)
            .await
            .with_context(|| format!("{:?}", spine().patches))?;
        let buzzes = first.world.get().buzzes;
        ask(SpineIntent::Identify(Site::T1));
        eventually("the second to buzz", async || second.world.get().buzzes == 1).await?;
        ensure!(first.world.get().buzzes == buzzes && !second.world.get().gyro_on);

        // Both replay one site, so its slouch stands in for the bow, and each can be posed alone.
        ask(SpineIntent::Calibrate);
        for (hold, pose) in [(1, &poses.slouching), (2, &poses.upright)] {
            let is_asked = || matches!(spine().guide, Some(plumbline::engine::GuideView::Aligning { hold: asked, .. }) if asked as u8 == hold);
            eventually("the next step", async || is_asked()).await?;
            (first.world.get().pose, second.world.get().pose) = (pose.clone(), pose.clone());
        }
        eventually("the calibration", async || spine().patches[1].calibrated).await?;
        ask(SpineIntent::Attend(Attention::Measuring));
        let bend_deg =
            || Some(spine().shape.filter(|(_, shape)| !shape.is_one_sensor())?.1.bend().flexion_deg);
        eventually("a straight back", async || bend_deg().is_some_and(|bend_deg| bend_deg.abs() < 3.0))
            .await?;
        second.world.get().pose = poses.slouching.clone();
        eventually("the curve", async || bend_deg().is_some_and(|bend_deg| bend_deg > 12.0)).await?;
        ensure!(first.world.get().gyro_on && second.world.get().gyro_on);

        run_flat();
        eventually("the first alone", async || {
            connected() == 1 && spine().shape.is_some_and(|it| it.1.is_one_sensor())
        })
        .await?;
        ask(SpineIntent::Attend(Attention::None));
        eventually("the gyroscope to rest", async || !first.world.get().gyro_on).await
    };
    let outcome = tokio::join!(running, check).1;
    // Left on the air by a failure, it would fail the later checks too.
    run_flat();
    outcome
}
