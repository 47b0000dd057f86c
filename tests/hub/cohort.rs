//! Insights, suggestions and the export, on made-up people whose truth is known.

use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::RowAccessor;
use plumbline_hub_api::{Age, Buzz, Change, CohortDay, Contribution, Insights, Work};

use crate::support::{Hub, Wearer};

/// Pain is `effect` higher on the days of much slouching, and mends over the weeks, as does the slouching.
fn person(seed: u64, work: Work, effect: u8) -> Contribution {
    let mut random = fastrand::Rng::with_seed(seed);
    let day = |days_ago: u16| {
        let slouches = random.bool();
        let poor_s = 2000 + 30 * u32::from(days_ago) + 6000 * u32::from(slouches);
        let pain = Some((days_ago / 20) as u8 + random.u8(0..4) + effect * u8::from(slouches));
        let (sitting_s, walking_s) = (random.u32(12_000..20_000), random.u32(1000..5000));
        CohortDay {
            days_ago,
            worn_s: 30_000,
            sitting_s,
            walking_s,
            good_s: 20_000 - poor_s,
            poor_s,
            steps: 7000,
            buzzes: 10,
            answered: 8,
            pain,
        }
    };
    let buzz = Some(Buzz { delay_s: 10, intensity_percent: 50 });
    Contribution {
        age: Age::Under45,
        work,
        upright_goal_percent: 70,
        steps_goal: 7000,
        buzz,
        days: (1..=60).map(day).collect(),
    }
}

fn add(hub: &mut Hub, given: Contribution) -> Wearer {
    let wearer = hub.join("Adalind");
    wearer.ok("PUT", "/v1/cohort", given);
    wearer
}

#[test]
fn a_real_link_shows_once_there_are_ten_others_and_goes_when_one_withdraws() {
    let mut hub = Hub::start();
    let me = add(&mut hub, person(0, Work::Seated, 2));
    let others: Vec<_> = (1..=10).map(|seed| add(&mut hub, person(seed, Work::Seated, 2))).collect();
    let Insights { group, links, .. } = me.get("/v1/cohort");
    assert_eq!(group.as_deref(), Some("people of your age and kind of work"));
    assert_eq!(links.len(), 3);
    for link in links {
        let truth = if link.habit == "slouching" { 2.0 } else { 0.0 };
        assert!(
            link.people == 10 && (link.low..=link.high).contains(&truth) && link.high - link.low < 2.0,
            "{link:?}"
        );
    }

    others[0].ok("DELETE", "/v1/cohort", ());
    let Insights { group, links, suggestions } = me.get("/v1/cohort");
    assert_eq!((group, links), (None, vec![]));
    assert!(suggestions.iter().all(|it| !it.why.contains("Others")), "{suggestions:?}");
}

#[test]
fn people_who_merely_mend_over_time_show_no_link_and_a_small_group_is_widened() {
    let mut hub = Hub::start();
    let me = add(&mut hub, person(0, Work::OnFoot, 0));
    (1..=40).for_each(|seed| {
        drop(add(&mut hub, person(seed, if seed < 10 { Work::OnFoot } else { Work::Seated }, 0)))
    });
    let Insights { group, links, .. } = me.get("/v1/cohort");
    assert_eq!((group.as_deref(), links.len()), (Some("people of your age"), 3));
    assert!(links.iter().all(|link| link.people == 40 && link.low <= 0.0 && link.high >= 0.0), "{links:?}");
}

#[test]
fn suggestions_follow_the_wearers_own_responses_and_their_peers() {
    let mut hub = Hub::start();
    (1..=10).for_each(|seed| drop(add(&mut hub, person(seed, Work::Seated, 0))));
    let mut changes = |steps, answered| {
        let mut given = person(0, Work::Seated, 0);
        given.buzz = Some(Buzz { delay_s: 60, intensity_percent: 50 });
        given.days.iter_mut().for_each(|day| (day.steps, day.answered) = (steps, answered));
        let me = add(&mut hub, given);
        let insights: Insights = me.get("/v1/cohort");
        me.ok("DELETE", "/v1/cohort", ());
        insights
            .suggestions
            .into_iter()
            .map(|it| it.change)
            .filter(|it| !matches!(it, Change::UprightGoalPercent(_)))
            .collect::<Vec<_>>()
    };
    assert_eq!(changes(3400, 1), [Change::StepsGoal(4000), Change::IntensityPercent(70)]);
    assert_eq!(changes(7200, 9), [Change::DelayS(30)]);
    assert_eq!(changes(7200, 5), []);
}

#[test]
fn the_parquet_export_needs_ten_and_has_only_those_who_opted_in_with_nothing_to_know_them_by() {
    let mut hub = Hub::start();
    let path = hub.database.folder.path().join("cohort.parquet");
    let export = ["export-cohort", path.to_str().unwrap()];
    hub.join("Outsider");
    let rare = add(&mut hub, person(0, Work::OnFoot, 0));
    assert!(String::from_utf8(hub.run(&export).stderr).unwrap().contains("needs 10") && !path.exists());

    (1..=10).for_each(|seed| drop(add(&mut hub, person(seed, Work::Seated, 0))));
    hub.says(&export);
    let reader = SerializedFileReader::new(std::fs::File::open(&path).unwrap()).unwrap();
    let rows: Vec<_> = reader.get_row_iter(None).unwrap().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 11 * 60);
    let unsaid = rows.iter().filter(|row| row.get_string(14).unwrap() == "unsaid");
    let pains: Vec<_> = unsaid.map(|row| Some(row.get_long(10).unwrap() as u8)).collect();
    assert_eq!(pains, person(0, Work::OnFoot, 0).days.iter().map(|day| day.pain).collect::<Vec<_>>());
    let text = format!("{rows:?}");
    assert!(["Adalind", "on_foot", &rare.id.to_string()].iter().all(|trace| !text.contains(trace)));
}
