//! Links between habits and pain. Each person is compared only with themselves, and then counts once.

use plumbline_hub_api::limits::LEAST_GROUP;
use plumbline_hub_api::{Age, Contribution, Insights, Link, Work};

use super::suggestions::suggest;
use super::traits::{HABITS, Traits, mean};

/// Student's t for 99%, at these degrees of freedom and above.
const STUDENT_T: [(usize, f64); 6] =
    [(120, 2.617), (60, 2.660), (30, 2.750), (20, 2.845), (14, 2.977), (0, 3.250)];

/// The group is the narrowest that has ten others with a diary, or else everyone.
pub fn insights(mine: &Contribution, others: &[Traits]) -> Insights {
    let same_work = |other: &&Traits| mine.work != Work::Unsaid && other.work == mine.work;
    let same_age = |other: &&Traits| mine.age != Age::Unsaid && other.age == mine.age;
    let narrow: [(&str, Vec<&Traits>); 3] = [
        ("people of your age and kind of work", others.iter().filter(same_work).filter(same_age).collect()),
        ("people with your kind of work", others.iter().filter(same_work).collect()),
        ("people of your age", others.iter().filter(same_age).collect()),
    ];
    let everyone =
        (others.len() >= LEAST_GROUP).then(|| ("everyone else who takes part", others.iter().collect()));
    let (group, peers) = narrow.into_iter().find(|(_, peers)| !links(peers).is_empty()).or(everyone).unzip();
    let peers = peers.unwrap_or_default();
    Insights { group: group.map(str::to_owned), links: links(&peers), suggestions: suggest(mine, &peers) }
}

fn links(peers: &[&Traits]) -> Vec<Link> {
    let link = |(index, habit): (usize, &str)| {
        let each: Vec<f64> = peers.iter().filter_map(|peer| peer.differences[index]).collect();
        let (people, points) = (each.len(), mean(&each));
        let (_, t) = STUDENT_T.into_iter().find(|(freedom, _)| people >= LEAST_GROUP && people > *freedom)?;
        let variance = each.iter().map(|it| (it - points).powi(2)).sum::<f64>() / (people - 1) as f64;
        let margin = t * (variance / people as f64).sqrt();
        // Coarse figures say less about whoever joined last.
        let [points, low, high] =
            [(points * 10.0).round(), ((points - margin) * 10.0).floor(), ((points + margin) * 10.0).ceil()]
                .map(|it| it / 10.0);
        Some(Link { habit: habit.into(), people: people as u32, points, low, high })
    };
    HABITS.into_iter().enumerate().filter_map(link).collect()
}
