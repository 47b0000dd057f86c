//! All that can leave this computer, made from what the app keeps, and the way back.

use jiff::ToSpan;
use jiff::civil::Date;
use plumbline_core::live::Live;
use plumbline_core::reading::Activity;
use plumbline_core::settings::Settings;
use plumbline_hub_api::{
    Age, Avatar, Buzz, CohortDay, Contribution, DatedGoals, Measure, PersonalCopy, Posture, Profile, Summary,
    Terms, Work, limits,
};

use crate::coach::{Cloth, Goals, Hair, Look, Plan, Reward};
use crate::history::{Digest, History, HistoryError, Totals};

/// Coarse, so that a still back sends the same each time.
const TILT_STEP_DEG: f32 = 3.0;

pub fn avatar(look: Look) -> Avatar {
    let worn = Reward::ALL.into_iter().map(|reward| u16::from(look.wears(reward)) << reward as u16).sum();
    Avatar { hair: look.hair as u8, cloth: look.cloth as u8, worn }
}

pub fn look(avatar: Avatar) -> Look {
    let mut look = Reward::ALL
        .into_iter()
        .fold(Look::default(), |look, reward| look.with(reward, avatar.worn >> reward as u16 & 1 == 1));
    look.hair = Hair::ALL.get(usize::from(avatar.hair)).copied().unwrap_or_default();
    look.cloth = Cloth::ALL.get(usize::from(avatar.cloth)).copied().unwrap_or_default();
    look
}

pub fn posture(live: &Live, look: Look) -> Posture {
    let tilt_deg =
        live.lean().map_or(0.0, |lean| (lean.tilt_deg / TILT_STEP_DEG).round() * TILT_STEP_DEG) as i16;
    Posture { activity: live.activity as u8, quality: live.quality as u8, tilt_deg, avatar: avatar(look) }
}

pub fn profile(plan: &Plan) -> Profile {
    let dated = |&(from, Goals { upright_percent, steps, longest_sit_min, repetitions })| DatedGoals {
        from,
        upright_percent,
        steps,
        longest_sit_min,
        repetitions,
    };
    Profile { goals: plan.dated_goals().iter().map(dated).collect(), avatar: avatar(plan.look) }
}

pub fn summary(&Digest { date, totals, longest_sit_s }: &Digest) -> Summary {
    let Totals { activity_s, good_s, poor_s, slouches, buzzes, answered, answer_s, steps } = totals;
    Summary {
        date,
        worn_s: totals.worn_s(),
        activity_s: activity_s.into(),
        good_s,
        poor_s,
        slouches,
        buzzes,
        answered,
        answer_s,
        steps,
        longest_sit_s,
    }
}

/// Adds the days that this computer lacks, and takes the goals and avatar. Returns how many days were new.
pub fn restore(history: &History, copy: &PersonalCopy) -> Result<u32, HistoryError> {
    let digest = |day: &Summary| {
        let Summary {
            date, good_s, poor_s, slouches, buzzes, answered, answer_s, steps, longest_sit_s, ..
        } = *day;
        let activity_s = std::array::from_fn(|at| day.activity_s.get(at).copied().unwrap_or(0));
        Digest {
            date,
            totals: Totals { activity_s, good_s, poor_s, slouches, buzzes, answered, answer_s, steps },
            longest_sit_s,
        }
    };
    let added = history.adopt_digests(
        &copy.days.iter().filter(|day| can_be_copied(day.date)).map(digest).collect::<Vec<_>>(),
    )?;
    let Some(profile) = &copy.profile else { return Ok(added) };
    Plan::edit(history, |plan| {
        let theirs = profile.goals.iter().map(
            |&DatedGoals { from, upright_percent, steps, longest_sit_min, repetitions }| {
                (
                    from,
                    Goals { upright_percent: upright_percent.min(100), steps, longest_sit_min, repetitions },
                )
            },
        );
        let mut goals: Vec<_> = plan.dated_goals().iter().copied().chain(theirs).collect();
        goals.sort_by_key(|(from, _)| *from);
        goals.into_iter().for_each(|(from, goals)| plan.set_goals(from, goals));
        plan.look = look(profile.avatar);
    })?;
    Ok(added)
}

/// A patch with a wrong clock must not hold up the other days.
pub fn can_be_copied(date: Date) -> bool {
    limits::YEARS.contains(&date.year())
}

pub fn score(history: &History, terms: &Terms) -> Result<Option<u32>, HistoryError> {
    let totals = Totals::sum(history.digests(terms.first..=terms.last)?.iter().map(|day| &day.totals));
    Ok(match terms.measure {
        Measure::Steps => (totals.worn_s() > 0).then_some(totals.steps),
        Measure::Upright => totals
            .score()
            .filter(|_| totals.judged_s() >= Goals::LEAST_JUDGED_S)
            .map(|share| (share * 1000.0).round() as u32),
    })
}

/// Finished days, without their dates or the diary's notes.
pub fn contribution(
    history: &History,
    today: Date,
    (age, work): (Age, Work),
    settings: Option<Settings>,
) -> Result<Contribution, HistoryError> {
    let dates = today.saturating_sub((limits::COHORT_DAYS as i32).days())..=today.saturating_sub(1.day());
    let (diary, goals) = (history.diary(dates.clone())?, Plan::load(history)?.goals_on(today));
    let day = |Digest { date, totals, .. }: Digest| CohortDay {
        days_ago: (today.duration_since(date).as_hours() / 24) as u16,
        worn_s: totals.worn_s(),
        sitting_s: totals.seconds_in(Activity::Sitting),
        walking_s: totals.seconds_in(Activity::Walking),
        good_s: totals.good_s.min(totals.worn_s()),
        poor_s: totals.poor_s.min(totals.worn_s()),
        steps: totals.steps,
        buzzes: totals.buzzes,
        answered: totals.answered,
        pain: diary.iter().find(|entry| entry.date == date).map(|entry| entry.pain),
    };
    Ok(Contribution {
        age,
        work,
        upright_goal_percent: goals.upright_percent,
        steps_goal: goals.steps,
        buzz: settings.map(|it| Buzz { delay_s: it.delay_s, intensity_percent: it.intensity_percent }),
        days: history.digests(dates)?.into_iter().map(day).collect(),
    })
}
