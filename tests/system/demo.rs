//! The demo, as the engine shows it.

use plumbline::engine::{Intent, Options, Save, Setup, Source, SyncState, View};
use plumbline::wearer::Action;
use plumbline_core::calibration::{Placement, Step, StepState};
use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Quality};
use tempfile::{TempDir, tempdir};

use crate::support::{folder, is_live, with_engine, within};

pub fn demo(data: &TempDir) -> Setup {
    Setup::open(&Options {
        source: Source::Demo { speed: 1.0, patches: 1 },
        data_dir: Some(data.path().to_owned()),
    })
    .unwrap()
}

fn live(shows: impl Fn(Live) -> bool) -> impl Fn(&View) -> bool {
    move |view| view.live.is_some_and(&shows)
}

#[tokio::test(start_paused = true)]
async fn the_first_minute_shows_a_good_sit_a_slouch_a_buzz_and_a_walk() {
    let data = tempdir().unwrap();
    with_engine(demo(&data), async |engine| {
        within(engine, 3.0, live(|live| (live.activity, live.quality) == (Activity::Sitting, Quality::Good)))
            .await;
        within(engine, 12.0, live(|live| live.quality == Quality::Poor && live.countdown.is_some())).await;
        within(engine, 12.0, live(|live| live.buzz_count == 1)).await;
        within(engine, 8.0, live(|live| live.quality == Quality::Good)).await;
        within(engine, 15.0, live(|live| live.activity == Activity::Standing)).await;
        within(engine, 12.0, live(|live| live.activity == Activity::Walking)).await;
        within(engine, 25.0, live(|live| live.activity == Activity::Sitting)).await;
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn it_has_four_weeks_of_history_and_leaves_the_real_one_alone() {
    let data = tempdir().unwrap();
    with_engine(demo(&data), async |engine| {
        let mut day = within(engine, 5.0, |view| view.sync == SyncState::UpToDate).await.today.unwrap();
        let mut days = 0;
        while let Some(earlier) = day.earlier {
            engine.send(Intent::ShowDay(Some(earlier)));
            day = within(engine, 1.0, |view| view.shown_day.as_ref().unwrap().date == earlier)
                .await
                .shown_day
                .unwrap();
            assert!(day.totals.worn_s() > 10 * 3600 && day.uncertain_minutes == 0);
            days += 1;
        }
        assert_eq!(days, 27, "all but one day off");
    })
    .await;
    assert!(!folder(data.path()).history().exists());
}

#[tokio::test(start_paused = true)]
async fn the_person_follows_the_prompts_and_a_failed_step_is_repeated_alone() {
    let data = tempdir().unwrap();
    let reached = |step, state| {
        live(move |live| live.calibrating.is_some_and(|at| (at.step, at.state) == (step, state)))
    };
    with_engine(demo(&data), async |engine| {
        within(engine, 1.0, is_live).await;
        engine.send(Intent::StartStep(Step::Walk));
        engine.send(Intent::Direct(Action::SitTall));
        within(engine, 2.0, live(|live| live.calibrating.is_some())).await;
        engine.send(Intent::Direct(Action::SitTall));
        within(engine, 300.0, reached(Step::Walk, StepState::FailedNoWalking)).await;
        for step in [Step::Walk, Step::LeanBack, Step::SitTall, Step::Slouch] {
            engine.send(Intent::StartStep(step));
            within(engine, 60.0, reached(step, StepState::Done)).await;
        }
        engine.send(Intent::FinishCalibration(Placement::MidBack));
        within(engine, 1.0, |view| view.calibration_save == Save::Saved).await;
        within(
            engine,
            10.0,
            live(|live| (live.activity, live.quality) == (Activity::Sitting, Quality::Good)),
        )
        .await;
    })
    .await;
    with_engine(demo(&data), async |engine| {
        let summary = within(engine, 1.0, is_live).await.patch.unwrap().calibration.unwrap();
        assert_eq!((summary.placement, summary.has_slouch), (Placement::MidBack, true));
    })
    .await;
}
