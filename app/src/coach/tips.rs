//! Tips chosen from the wearer's own patterns, each with a routine that suits it.

use super::goals::Goals;
use super::routines::{self, Routine};
use crate::history::{ClockHour, Digest, Totals};
use crate::words;

const LEAST_DAYS: usize = 3;
/// The worst stretch of the day is this long, and must be this much worse than the rest.
const STRETCH_HOURS: usize = 3;
const WORSE_BY: f32 = 0.08;
const LEAST_STRETCH_S: f32 = 3.0 * 3600.0;
const LEAST_HOUR_S: u32 = 1800;

#[derive(Debug, Clone, PartialEq)]
pub struct Tip {
    pub headline: String,
    pub advice: String,
    pub routine: &'static Routine,
}

pub(super) fn choose(recent: &[Digest], hours: &[ClockHour; 24], goals: Goals) -> Vec<Tip> {
    let days: Vec<&Digest> =
        recent.iter().filter(|day| day.totals.judged_s() >= Goals::LEAST_JUDGED_S).collect();
    let tip = |headline: &str, advice: &str, routine| Tip {
        headline: headline.into(),
        advice: advice.into(),
        routine,
    };
    if days.len() < LEAST_DAYS {
        let advice = "After three days of wearing the patch, tips here come from your own habits.";
        return vec![tip("Start by finding your neutral spine", advice, &routines::NEUTRAL_SPINE)];
    }
    let totals = Totals::sum(days.iter().map(|day| &day.totals));
    let found =
        [worst_time(hours), long_sits(&days, goals), few_steps(&totals, days.len(), goals), ignored(&totals)];
    let mut tips: Vec<Tip> = found.into_iter().flatten().collect();
    if tips.is_empty() {
        let advice = "No time of day stands out. Even a good posture needs changing often.";
        tips.push(tip("Keep moving", advice, &routines::REACH_UP));
    }
    tips
}

fn worst_time(hours: &[ClockHour; 24]) -> Option<Tip> {
    let sum = |hours: &[ClockHour]| {
        let sum = hours.iter().fold(ClockHour::default(), |sum, &hour| sum.plus(hour));
        (sum.poor_s as f32, sum.good_s as f32 + sum.poor_s as f32)
    };
    let (all_poor_s, all_s) = sum(hours);
    let stretches = hours.windows(STRETCH_HOURS).enumerate();
    // A stretch that starts before the wearer is up would name the wrong hour.
    let worn =
        stretches.filter(|(_, stretch)| stretch[0].good_s.saturating_add(stretch[0].poor_s) >= LEAST_HOUR_S);
    let (from, within, rest, _) = worn
        .map(|(from, stretch)| (from, sum(stretch)))
        .filter(|(_, (_, judged_s))| judged_s.min(all_s - judged_s) >= LEAST_STRETCH_S)
        .map(|(from, (poor_s, judged_s))| {
            let rest = (all_poor_s - poor_s) / (all_s - judged_s);
            (from, poor_s / judged_s, rest, poor_s - rest * judged_s)
        })
        // The most slouching beyond the usual, so that a stretch seldom worn does not win on its share.
        .max_by(|a, b| a.3.total_cmp(&b.3))?;
    (within >= rest + WORSE_BY).then(|| Tip {
        headline: format!("You slouch most after {}", words::hour(from)),
        advice: format!(
            "That is {} of the time until {}, against {} at other hours. Try a stretch just before.",
            words::percent(within),
            words::hour(from + STRETCH_HOURS),
            words::percent(rest)
        ),
        routine: &routines::OPEN_THE_CHEST,
    })
}

fn long_sits(days: &[&Digest], goals: Goals) -> Option<Tip> {
    let limit_s = u32::from(goals.longest_sit_min) * 60;
    let over = days.iter().filter(|day| day.longest_sit_s > limit_s).count();
    (2 * over > days.len()).then(|| Tip {
        headline: "You sit for long spells".into(),
        advice: format!(
            "On {over} of {} days you sat for over {} without a break. A minute on your feet is enough.",
            days.len(),
            words::span(limit_s)
        ),
        routine: &routines::STAND_AND_LEAN_BACK,
    })
}

fn few_steps(totals: &Totals, days: usize, goals: Goals) -> Option<Tip> {
    let daily = totals.steps / days as u32;
    (daily < goals.steps.into()).then(|| Tip {
        headline: "A little more walking would reach your goal".into(),
        advice: format!(
            "You average {} steps a day, of {}.",
            words::count(daily),
            words::count(goals.steps.into())
        ),
        routine: &routines::WALKING_BREAK,
    })
}

fn ignored(totals: &Totals) -> Option<Tip> {
    let share = totals.answered_share().filter(|&share| totals.buzzes >= 10 && share < 0.5)?;
    Some(Tip {
        headline: "Most buzzes go unanswered".into(),
        advice: format!(
            "You straighten up after {} of them. Practise the move, so that it takes no thought.",
            words::percent(share)
        ),
        routine: &routines::ROUND_AND_ARCH,
    })
}
