//! Teaching and correcting over the link, with the demo's person.

use std::cell::Cell;
use std::rc::Rc;

use plumbline::link::Client;
use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Event};
use plumbline_core::transitions::{TailoringCounts, TeachingState};

use crate::faults::FaultyRadio;
use crate::support::worn;

#[tokio::test(start_paused = true)]
async fn c8_the_demo_person_teaches_both_movements_and_corrects_a_state() {
    let (patch, _) = worn("A");
    let mut radio = FaultyRadio::new(&patch);
    let mut client = Client::connect(&mut radio, "A").await.unwrap();
    let live = Rc::new(Cell::new(Live::default()));
    let latest = live.clone();
    client.stream_live(move |live| latest.set(live)).await.unwrap();
    for event in [Event::SitDown, Event::StandUp] {
        client.teach(event).await.unwrap();
        while !live.get().teaching.is_some_and(|it| it.event == event && it.state.is_over()) {
            client.listen().await.unwrap();
        }
        assert_eq!(live.get().teaching.unwrap().state, TeachingState::Learnt, "{event:?}");
    }
    let counts = client.correct_activity(Activity::Sitting).await.unwrap();
    assert_eq!((counts.sit_downs, counts.stand_ups, counts.poses), (1, 1, 1));
    client.listen().await.unwrap();
    assert_eq!(live.get().activity, Activity::Sitting);

    patch.restart().unwrap();
    let mut client = Client::connect(&mut radio, "A").await.unwrap();
    assert_eq!(client.tailoring().await.unwrap(), counts);
    assert_eq!(client.forget_tailoring().await.unwrap(), TailoringCounts::default());
}
