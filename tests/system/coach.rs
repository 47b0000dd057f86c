//! Goals, streaks, rewards, tips and adaptive feedback.

use jiff::ToSpan;
use jiff::civil::{Date, date};
use plumbline::clock::Clock;
use plumbline::coach::adapt::{Change, Kind, propose};
use plumbline::coach::{Coaching, Goals, Look, Plan, Reward, Standing};
use plumbline::engine::{Edit, Intent, Setup, SyncState, View};
use plumbline::history::{ClockHour, Digest, Length, Period};
use plumbline_core::log::Content;
use plumbline_core::reading::Activity;
use plumbline_core::settings::Settings;
use tempfile::tempdir;

use crate::faults::FaultyRadio;
use crate::support::{
    Records, clock, day, digest, minutes, patch_with, remembering_a, synced, with_engine, within,
};

const FIRST: Date = date(2026, 5, 4);
const NO_HOURS: [ClockHour; 24] = [ClockHour { good_s: 0, poor_s: 0, buzzes: 0, answered: 0 }; 24];

/// One day after another, each with its hours and its score.
fn days(days: &[(u32, f32)]) -> Vec<Digest> {
    FIRST.series(1.day()).zip(days).map(|(date, &(hours, upright))| digest(date, hours, upright)).collect()
}

#[test]
fn a_missed_goal_ends_a_streak_and_a_day_not_worn_only_pauses_it() {
    let lived = days(&[(8, 0.7), (8, 0.9), (8, 0.7), (8, 0.6), (8, 0.7), (0, 0.0), (8, 0.649)]);
    assert_eq!(
        Standing::of(&lived, |_| Goals::default()),
        Standing { streak: 2, best_streak: 3, goal_days: 5 }
    );
}

#[test]
fn a_new_goal_leaves_the_past_as_it_was() {
    let (mut plan, lived) = (Plan::default(), days(&[(8, 0.6); 6]));
    plan.set_goals(FIRST + 4.days(), Goals { upright_percent: 50, ..Goals::default() });
    assert_eq!(Standing::of(&lived, |date| plan.goals_on(date)).goal_days, 2);
}

#[test]
fn only_what_is_earned_is_worn_and_the_crown_comes_last() {
    let worn = |days| {
        Reward::ALL.into_iter().filter(|&it| Look::default().within(days).wears(it)).collect::<Vec<_>>()
    };
    assert_eq!((worn(2), worn(7)), (vec![], vec![Reward::Muscles, Reward::Headband]));
    assert_eq!([0, 59, 60].map(Reward::next), [Some(Reward::Muscles), Some(Reward::Crown), None]);
}

fn proposal(
    plan: &Plan,
    lived: &[Digest],
    hours: &[ClockHour; 24],
    settings: Settings,
) -> Option<(Kind, u32, u32)> {
    let today = FIRST + (lived.len() as i32).days();
    propose(plan, today, &settings, lived, hours).map(|change| (change.kind, change.from, change.to))
}

#[test]
fn the_wait_shortens_only_for_someone_who_improves_and_has_left_it_on() {
    let two_weeks = |second| days(&[[(8, 0.6); 7], [(8, second); 7]].concat());
    let of = |plan: &Plan, lived: &[Digest]| proposal(plan, lived, &NO_HOURS, Settings::default());
    let mut plan = Plan::default();
    assert_eq!(of(&plan, &two_weeks(0.7)), Some((Kind::Sooner, 30, 20)));
    assert_eq!(of(&plan, &two_weeks(0.62)), None);
    assert_eq!(of(&plan, &days(&[(8, 0.99); 4])), None, "too few days");
    plan.changed_on = Some(FIRST + 9.days());
    assert_eq!(of(&plan, &two_weeks(0.7)), None, "too soon after a change");
    (plan.changed_on, plan.adaptive) = (None, false);
    assert_eq!(of(&plan, &two_weeks(0.7)), None);
}

#[test]
fn ignored_buzzes_get_stronger_then_rarer_and_an_undo_is_respected() {
    let mut lived = days(&[(8, 0.5); 14]);
    lived.iter_mut().for_each(|day| (day.totals.buzzes, day.totals.answered) = (10, 2));
    let of = |plan: &Plan| proposal(plan, &lived, &NO_HOURS, Settings::default());
    let past = |kind, undone_on| Change { date: FIRST, kind, from: 0, to: 0, why: String::new(), undone_on };
    let mut plan = Plan::default();
    assert_eq!(of(&plan), Some((Kind::Stronger, 60, 80)));
    plan.record(past(Kind::Stronger, Some(FIRST)));
    assert_eq!(of(&plan), Some((Kind::Rarer, 30, 45)));
    plan.record(past(Kind::Rarer, Some(FIRST)));
    assert_eq!(of(&plan), None);
}

#[test]
fn it_learns_the_hours_at_which_buzzes_go_unanswered_and_lets_them_go_again() {
    let (lived, mut hours, mut settings) = (days(&[(8, 0.5); 7]), NO_HOURS, Settings::default());
    for (hour, buzzes, answered) in [(9, 30, 25), (14, 20, 2), (15, 12, 1), (20, 3, 0)] {
        hours[hour] = ClockHour { buzzes, answered, ..ClockHour::default() };
    }
    let change = propose(&Plan::default(), FIRST + 7.days(), &settings, &lived, &hours).unwrap();
    assert_eq!(change.headline(), "Buzzes are rarer from 2 pm to 4 pm");
    assert!(change.why.contains("3 of 32"));
    settings = change.made(settings);
    assert_eq!(proposal(&Plan::default(), &lived, &hours, settings), None);
    hours[14].answered = 12;
    assert_eq!(proposal(&Plan::default(), &lived, &hours, settings), Some((Kind::Hours, 3 << 14, 1 << 15)));
}

/// Six days of sitting from 9:00 to 18:00, with half of the time from `slump_hour` on slouched.
fn office_days(slump_hour: u32) -> Vec<Records> {
    let day = |index: u32| {
        let mut records = minutes(index * 86_400 + 9 * 3600, 9 * 60);
        for (uptime_s, content) in &mut records {
            if let Content::Minute(minute) = content
                && *uptime_s % 86_400 >= slump_hour * 3600
            {
                (minute.good_s, minute.poor_s) = (30, 30);
            }
        }
        records
    };
    [clock(0, "2026-05-04T00:00+00:00[UTC]")].into_iter().chain((0..6).map(day)).collect()
}

#[tokio::test(start_paused = true)]
async fn tips_come_from_the_wearers_own_pattern() {
    let headlines = async |slump_hour| {
        let coaching =
            Coaching::load(&synced(&patch_with(&office_days(slump_hour))).await, FIRST + 6.days()).unwrap();
        coaching.tips.into_iter().map(|tip| tip.headline).collect::<Vec<_>>()
    };
    assert_eq!(headlines(15).await[..2], ["You slouch most after 3 pm", "You sit for long spells"]);
    assert_eq!(headlines(24).await[0], "You sit for long spells");
}

#[tokio::test(start_paused = true)]
async fn a_week_agrees_with_its_days_and_leaves_out_one_not_worn() {
    let history = synced(&patch_with(&office_days(15))).await;
    let week = history.overview(Period::around(date(2026, 5, 7), Length::Week)).unwrap();
    assert_eq!((week.period.first, week.days.len(), week.on(date(2026, 5, 10))), (FIRST, 6, None));
    assert!(week.days.iter().all(|digest| digest.totals == day(&history, &digest.date.to_string()).totals));
    assert_eq!((week.totals.poor_s, week.has_earlier), (6 * 5400, false));
}

#[tokio::test(start_paused = true)]
async fn the_longest_sit_ends_at_a_break_or_a_gap() {
    let mut sat = minutes(0, 100);
    if let Content::Minute(minute) = &mut sat[40].1 {
        (minute.activity_s[Activity::Sitting as usize], minute.activity_s[Activity::Walking as usize]) =
            (0, 60);
    }
    let history =
        synced(&patch_with(&[clock(0, "2026-05-04T08:00+00:00[UTC]"), sat, minutes(105 * 60, 30)])).await;
    assert_eq!(day(&history, "2026-05-04").longest_sit_s, 59 * 60);
}

#[tokio::test(start_paused = true)]
async fn a_change_reaches_the_patch_with_its_reason_and_can_be_undone() {
    let (data, patch) = (tempdir().unwrap(), patch_with(&office_days(24)));
    let clock = Clock::running_from("2026-05-10T08:00+00:00[UTC]".parse().unwrap(), 1.0);
    let setup = || Setup { clock: clock.clone(), ..remembering_a(FaultyRadio::new(&patch), data.path()) };
    let delay_is = |delay_s| {
        move |view: &View| {
            view.sync == SyncState::UpToDate && view.patch.as_ref().unwrap().settings.delay_s == delay_s
        }
    };
    with_engine(setup(), async |engine| {
        let plan = within(engine, 60.0, delay_is(20)).await.coaching.unwrap().plan.clone();
        assert!(
            plan.changes.len() == 1 && plan.changes[0].why.contains("100% of the time in 6 days"),
            "{plan:?}"
        );
        engine.send(Intent::UndoChange(0));
        within(engine, 5.0, delay_is(30)).await;
        engine.send(Intent::Edit(Edit::Adaptive(false)));
        within(engine, 5.0, |view| !view.coaching.as_ref().unwrap().plan.adaptive).await;
    })
    .await;
    patch.restart().unwrap();
    with_engine(setup(), async |engine| {
        let plan = within(engine, 60.0, delay_is(30)).await.coaching.unwrap().plan.clone();
        assert!(!plan.adaptive && plan.changes[0].undone_on.is_some());
    })
    .await;
}
