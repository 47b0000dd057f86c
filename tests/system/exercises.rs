//! Teaching and counting, from the simulated person to the history.

use std::time::Duration;

use plumbline::engine::{Chore, Edit, Engine, Exercise, Intent, View, Workout};
use plumbline::export::Format;
use plumbline::virtual_patch::Person;
use plumbline::wearer::Action;
use plumbline_motion::exercise::Phase;
use tokio::time::sleep;

use crate::faults::FaultyRadio;
use crate::support::{is_live, remembering_a, with_engine, within, worn};

const NAME: &str = "=Bow";

async fn bow(person: &Person, times: u32, held_s: u64) {
    for (action, seconds) in [(Action::Bow, held_s), (Action::Stand, 2)].repeat(times as usize) {
        person.direct(action);
        sleep(Duration::from_secs(seconds)).await;
    }
}

async fn teach(engine: &Engine, person: &Person) {
    within(engine, 10.0, is_live).await;
    person.direct(Action::Stand);
    engine.send(Intent::Exercise(Exercise::Teach(NAME.into())));
    within(engine, 10.0, |view| matches!(view.workout, Some(Workout::Teaching(_, Phase::Ready)))).await;
    bow(person, 1, 9).await;
    let view = within(engine, 5.0, |view| view.workout.is_none()).await;
    assert_eq!((&view.exercises[..], view.notice), (&[NAME.to_owned()][..], None));
}

fn logged(view: &View) -> u32 {
    view.today.iter().flat_map(|day| &day.repetitions).map(|it| it.count).sum()
}

#[tokio::test(start_paused = true)]
async fn an_exercise_taught_once_is_counted_logged_exported_and_imported() {
    let ((patch, person), folder) = (worn("A"), tempfile::tempdir().unwrap());
    let [library, counts] = ["library.json", "counts.csv"].map(|name| folder.path().join(name));
    with_engine(remembering_a(FaultyRadio::new(&patch), folder.path()), async |engine| {
        teach(engine, &person).await;
        engine.send(Intent::Exercise(Exercise::Count));
        sleep(Duration::from_secs(2)).await;
        bow(&person, 8, 2).await;
        for action in [Action::Walk, Action::Run, Action::Stand] {
            person.direct(action);
            sleep(Duration::from_secs(12)).await;
        }
        bow(&person, 2, 4).await;
        engine.send(Intent::Exercise(Exercise::Stop));
        assert_eq!(logged(&within(engine, 2.0, |view| view.workout.is_none()).await), 10);

        engine.send(Intent::Chore(Chore::Export(Format::Exercises, counts.clone())));
        engine.send(Intent::Chore(Chore::ExportMotions(library.clone())));
        within(engine, 2.0, |_| library.exists()).await;
        assert!(std::fs::read_to_string(&counts).unwrap().contains(",'=Bow,10"));
        engine.send(Intent::Edit(Edit::ForgetMotion(NAME.into())));
        assert_eq!(logged(&within(engine, 2.0, |view| view.exercises.is_empty()).await), 10);
        engine.send(Intent::Chore(Chore::ImportMotions(library.clone())));
        within(engine, 2.0, |view| view.exercises.len() == 1).await;
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_lost_link_keeps_the_count_and_idleness_ends_it() {
    let ((patch, person), folder) = (worn("A"), tempfile::tempdir().unwrap());
    with_engine(remembering_a(FaultyRadio::new(&patch), folder.path()), async |engine| {
        teach(engine, &person).await;
        engine.send(Intent::Exercise(Exercise::Count));
        sleep(Duration::from_secs(2)).await;
        bow(&person, 3, 2).await;
        patch.restart().unwrap();
        let view = within(engine, 10.0, |view| view.workout.is_none()).await;
        assert!(logged(&view) == 3 && view.notice.unwrap().contains("out of reach"));

        within(engine, 30.0, is_live).await;
        engine.send(Intent::Exercise(Exercise::Count));
        within(engine, 2.0, |view| view.workout.is_some()).await;
        let view = within(engine, 610.0, |view| view.workout.is_none()).await;
        assert!(view.notice.unwrap().contains("ten minutes"));
    })
    .await;
}
