//! Small next steps, from a wearer's own two weeks and from their peers'.

use plumbline_hub_api::limits::LEAST_GROUP;
use plumbline_hub_api::{Change, Contribution, Suggestion};

use super::traits::Traits;

const ANSWERS_WELL: f64 = 0.7;
const IGNORES: f64 = 0.4;
const DELAYS_S: [u16; 7] = [5, 10, 15, 30, 60, 120, 300];

fn median(values: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let mut values: Vec<f64> = values.flatten().collect();
    values.sort_by(f64::total_cmp);
    (values.len() >= LEAST_GROUP).then(|| values[values.len() / 2])
}

pub fn suggest(mine: &Contribution, peers: &[&Traits]) -> Vec<Suggestion> {
    let own = Traits::of(mine);
    // What the wearer does now, and one step more if their peers do better.
    let goal = |of: fn(&Traits) -> Option<f64>, step: f64, range: [f64; 2], now: u16, unit: &str| {
        let (own, theirs) =
            (of(&own)?, median(peers.iter().map(|peer| of(peer))).map(|it| (it / step).round() * step));
        let stretch = theirs.filter(|theirs| *theirs > own);
        let goal =
            (((own / step).floor() + f64::from(stretch.is_some())) * step).clamp(range[0], range[1]) as u16;
        let peers = stretch
            .map_or(String::new(), |theirs| format!(" Others like you reach about {theirs:.0}{unit}."));
        (goal != now).then(|| (goal, format!("You have averaged {own:.0}{unit} lately.{peers}")))
    };
    let upright = goal(|it| it.upright_percent, 5.0, [50.0, 90.0], mine.upright_goal_percent, "%");
    let steps = goal(|it| it.steps, 1000.0, [2000.0, 10_000.0], mine.steps_goal, " steps a day");
    let upright = upright.map(|(goal, why)| Suggestion { change: Change::UprightGoalPercent(goal), why });
    let steps = steps.map(|(goal, why)| Suggestion { change: Change::StepsGoal(goal), why });
    [upright, steps, feedback(mine, &own, peers)].into_iter().flatten().collect()
}

fn feedback(mine: &Contribution, own: &Traits, peers: &[&Traits]) -> Option<Suggestion> {
    let (buzz, answered) = (mine.buzz?, own.answered_share?);
    let answering = peers.iter().filter(|peer| peer.answered_share >= Some(ANSWERS_WELL));
    let their_delay_s = median(answering.map(|peer| peer.delay_s.map(f64::from)));
    let (change, why) = if answered < IGNORES && buzz.intensity_percent <= 80 {
        (Change::IntensityPercent(buzz.intensity_percent + 20), "You may not be feeling it.")
    } else if answered < IGNORES {
        (
            Change::DelayS(DELAYS_S.into_iter().find(|&it| it > buzz.delay_s)?),
            "Fewer buzzes are easier to heed.",
        )
    } else if answered >= ANSWERS_WELL && their_delay_s? < f64::from(buzz.delay_s) {
        (
            Change::DelayS(DELAYS_S.into_iter().rfind(|&it| it < buzz.delay_s)?),
            "Others like you who answer as well use a shorter wait.",
        )
    } else {
        return None;
    };
    Some(Suggestion {
        change,
        why: format!("You answered {:.0}% of your buzzes lately. {why}", answered.min(1.0) * 100.0),
    })
}
