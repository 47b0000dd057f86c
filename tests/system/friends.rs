//! Real engines on virtual patches, and a real hub on loopback.

use std::path::Path;

use jiff::ToSpan;
use plumbline::coach::Goals;
use plumbline::engine::{
    Edit, Engine, HubIntent, HubView, Intent, MazeIntent, Options, Setup, Source, SyncState, View,
};
use plumbline::hub::{Address, Client, Membership};
use plumbline::wearer::Action;
use plumbline_core::reading::Quality;
use plumbline_hub::store::Store;
use plumbline_hub_api::{Age, Circle, Measure, NewComment, Terms, Work};
use proptest::prelude::*;
use serde_json::Value;
use tempfile::{TempDir, tempdir};
use tokio::sync::oneshot;

use crate::faults::FaultyRadio;
use crate::hub_database::Database;
use crate::maze::{play, stand};
use crate::support::{clock, minutes, patch_with, remembering_a, seeded, with_engine, within};

/// Only a hang takes this long.
const PATIENCE_S: f64 = 120.0;

struct Hub {
    database: Database,
    address: String,
    invitation: String,
    running: Option<(oneshot::Sender<()>, tokio::task::JoinHandle<anyhow::Result<()>>)>,
}

impl Hub {
    async fn new() -> Self {
        let database = Database::new();
        let invitation =
            plumbline_hub::access::invite(&Store::open(&database.url).await.unwrap(), 9, 1).await.unwrap();
        let mut hub = Self { database, address: "127.0.0.1:0".into(), invitation, running: None };
        hub.start().await;
        hub
    }

    async fn start(&mut self) {
        let (listener, (stop, stopped)) =
            (tokio::net::TcpListener::bind(&self.address).await.unwrap(), oneshot::channel());
        self.address = listener.local_addr().unwrap().to_string();
        let store = Store::open(&self.database.url).await.unwrap();
        self.running = Some((
            stop,
            tokio::spawn(plumbline_hub::serve(listener, store, async { stopped.await.unwrap_or(()) })),
        ));
    }

    async fn stop(&mut self) {
        let (stop, running) = self.running.take().unwrap();
        drop(stop);
        running.await.unwrap().unwrap();
    }

    async fn admit(&self, engine: &Engine, invitation: &str, name: &str) -> Circle {
        let join = HubIntent::Join {
            address: self.address.clone(),
            invitation: invitation.into(),
            name: name.into(),
            allow_plain_http: false,
        };
        after(engine, join, |_| true).await
    }
}

async fn until(engine: &Engine, shows: impl Fn(&View) -> bool) -> View {
    within(engine, PATIENCE_S, shows).await
}

async fn circle(engine: &Engine, shows: impl Fn(&Circle) -> bool) -> Circle {
    until(engine, |view| view.social.circle().is_some_and(&shows)).await.social.circle().unwrap().clone()
}

async fn after(engine: &Engine, intent: HubIntent, shows: impl Fn(&Circle) -> bool) -> Circle {
    engine.send(Intent::Hub(intent));
    circle(engine, shows).await
}

async fn hub_view(engine: &Engine, shows: impl Fn(&HubView) -> bool) -> HubView {
    until(engine, |view| view.social.hub.as_ref().is_some_and(&shows)).await.social.hub.unwrap()
}

fn demo(data: &TempDir) -> Engine {
    Engine::start(
        Options { source: Source::Demo { speed: 4.0, patches: 1 }, data_dir: Some(data.path().into()) },
        || {},
    )
}

/// A computer whose patch has logged an hour on each of these days.
fn computer(data: &Path, dates: &[&str]) -> Setup {
    let hour = |(index, date): (u32, &&str)| {
        [clock(index * 4000, &format!("{date}T10:00[UTC]")), minutes(index * 4000, 60)]
    };
    remembering_a(FaultyRadio::new(&patch_with(&(0..).zip(dates).flat_map(hour).collect::<Vec<_>>())), data)
}

fn client(data: &TempDir) -> Client {
    Membership::load(&data.path().join("hub.json")).unwrap().unwrap().client().unwrap()
}

#[tokio::test]
async fn two_apps_become_friends_see_each_other_slouch_finish_a_challenge_and_solve_the_maze() {
    let (hub, folders) = (Hub::new().await, [tempdir().unwrap(), tempdir().unwrap()]);
    let [ada, bo] = &folders.each_ref().map(demo);
    let (ada_id, Circle { id: bo_id, friend_code, .. }) =
        (hub.admit(ada, &hub.invitation, "Ada").await.id, hub.admit(bo, &hub.invitation, "Bo").await);
    ada.send(Intent::Hub(HubIntent::Ask(friend_code)));
    circle(bo, |circle| circle.people.len() == 1).await;
    for (me, my_id, other, friend) in [(bo, bo_id, ada, ada_id), (ada, ada_id, bo, bo_id)] {
        assert!(!other.view().social.postures.contains_key(&my_id), "seen before consenting");
        after(me, HubIntent::Consent { friend, sees_you: true }, |circle| circle.people[0].sees_you).await;
        for (action, quality) in [(Action::SitTall, Quality::Good), (Action::Slouch, Quality::Poor)] {
            me.send(Intent::Direct(action));
            until(other, |view| {
                view.social.postures.get(&my_id).is_some_and(|it| it.quality == quality as u8)
            })
            .await;
        }
    }
    ada.send(Intent::Hub(HubIntent::Comment(bo_id, NewComment { key: 1, text: "Chin up".into() })));
    circle(bo, |circle| circle.people[0].comments.iter().any(|it| it.text == "Chin up")).await;

    let today = ada.view().today.unwrap().date;
    let terms = Terms {
        title: "Best posture this week".into(),
        measure: Measure::Upright,
        first: today - 5.days(),
        last: today + 1.day(),
    };
    ada.send(Intent::Hub(HubIntent::StartChallenge(terms)));
    let challenge = circle(bo, |circle| circle.challenges.len() == 1).await.challenges[0].id;
    bo.send(Intent::Hub(HubIntent::EnterChallenge(challenge)));
    circle(ada, |circle| {
        circle.challenges.iter().flat_map(|it| &it.standing).filter(|it| it.value > Some(0)).count() == 2
    })
    .await;
    let finished = after(ada, HubIntent::FinishChallenge(challenge), |circle| circle.challenges[0].is_over)
        .await
        .challenges;
    circle(bo, |circle| circle.challenges == finished).await;

    tokio::join!(stand(ada), stand(bo));
    ada.send(Intent::Maze(MazeIntent::Start(vec![bo_id])));
    until(bo, |view| view.social.invited_by == Some(ada_id)).await;
    bo.send(Intent::Maze(MazeIntent::Join));
    until(ada, |view| view.social.game.is_some_and(|game| game.players == 2)).await;
    let (hers, his) = tokio::join!(play(ada), play(bo));
    assert_eq!((hers, hers.players), (his, 2));

    ada.send(Intent::Hub(HubIntent::Remove(bo_id)));
    until(bo, |view| view.social.friends().count() == 0 && view.social.postures.is_empty()).await;
}

#[tokio::test]
async fn nothing_leaves_until_it_is_chosen_and_everything_can_be_taken_back() {
    let (hub, data) = (Hub::new().await, tempdir().unwrap());
    let yesterday = (jiff::Timestamp::now() - 24.hours()).to_string()[..10].to_owned();
    with_engine(computer(data.path(), &[&yesterday]), async |engine| {
        until(engine, |view| view.sync == SyncState::UpToDate).await;
        hub.admit(engine, &hub.invitation, "Ada").await;
        let (client, file) = (client(&data), data.path().join("export.json"));
        let held = async || {
            let all: Value = client.get("account").await.unwrap();
            [
                all["copy"]["days"][0].is_object(),
                all["copy"]["profile"].is_object(),
                all["cohort"]["days"][0].is_object(),
            ]
        };
        assert_eq!(held().await, [false; 3]);
        after(engine, HubIntent::KeepCopy(true), |circle| circle.has_copy).await;
        assert_eq!(held().await, [true, true, false]);
        after(engine, HubIntent::Cohort(Some((Age::Older, Work::Seated))), |circle| circle.is_in_cohort)
            .await;
        assert_eq!(held().await, [true; 3]);

        engine.send(Intent::Hub(HubIntent::Export(file.clone())));
        until(engine, |_| file.exists()).await;
        assert!(std::fs::read_to_string(&file).unwrap().contains(&yesterday));
        after(engine, HubIntent::EraseCopy, |circle| !circle.has_copy).await;
        after(engine, HubIntent::Cohort(None), |circle| !circle.is_in_cohort).await;
        assert_eq!(held().await, [false; 3]);

        engine.send(Intent::Hub(HubIntent::DeleteAccount));
        until(engine, |view| view.social.hub.is_none()).await;
        assert!(client.get::<Value>("account").await.is_err() && !data.path().join("hub.json").exists());
    })
    .await;
}

#[tokio::test]
async fn days_wait_out_an_absent_hub_and_a_restart_and_a_second_computer_restores_them_once() {
    let (mut hub, [first, second]) = (Hub::new().await, [tempdir().unwrap(), tempdir().unwrap()]);
    let (dates, goals) =
        (["2026-03-02", "2026-03-03", "2026-03-04"], Goals { steps: 4321, ..Goals::default() });
    with_engine(computer(first.path(), &dates[..1]), async |engine| {
        hub.admit(engine, &hub.invitation, "Ada").await;
        engine.send(Intent::Hub(HubIntent::KeepCopy(true)));
        hub_view(engine, |hub| hub.days_copied == Some(1)).await;
    })
    .await;

    // Scenario L10: with the hub gone, the patch still syncs and the app still coaches.
    hub.stop().await;
    let mut code = None;
    with_engine(computer(first.path(), &dates), async |engine| {
        hub_view(engine, |hub| hub.trouble.is_some()).await;
        engine.send(Intent::Edit(Edit::Goals(goals)));
        let view = until(engine, |view| {
            view.sync == SyncState::UpToDate && view.coaching.as_ref().is_some_and(|it| it.goals() == goals)
        })
        .await;
        assert_eq!((view.today.unwrap().earlier, view.notice), (dates[2].parse().ok(), None));
        hub.start().await;
        hub_view(engine, |hub| hub.days_copied == Some(3) && hub.trouble.is_none()).await;
        engine.send(Intent::Hub(HubIntent::InviteComputer));
        code = hub_view(engine, |hub| hub.computer_code.is_some()).await.computer_code;
    })
    .await;

    with_engine(computer(second.path(), &[]), async |engine| {
        hub.admit(engine, &code.unwrap(), "").await;
        engine.send(Intent::Hub(HubIntent::KeepCopy(true)));
        for news in ["3 days", "0 days"] {
            engine.send(Intent::Hub(HubIntent::RestoreCopy));
            until(engine, |view| view.news.as_ref().is_some_and(|it| it.contains(news))).await;
        }
        engine.send(Intent::ShowDay(dates[1].parse().ok()));
        let view = until(engine, |view| view.shown_day.as_ref().is_some_and(|day| day.is_summary_only)).await;
        assert_eq!((view.shown_day.unwrap().totals.steps, view.coaching.unwrap().goals()), (60, goals));
    })
    .await;
}

#[tokio::test]
async fn what_is_not_a_hub_or_not_an_invitation_is_refused_in_words() {
    let (hub, data) = (Hub::new().await, tempdir().unwrap());
    with_engine(computer(data.path(), &[]), async |engine| {
        let elsewhere = format!("{}/elsewhere", hub.address);
        for (address, why) in [
            (&*hub.address, "invitation"),
            ("ftp://127.0.0.1", "looks like"),
            (&elsewhere, "not a Plumbline hub"),
        ] {
            let (invitation, name) = ("WRONG".into(), "Ada".into());
            engine.send(Intent::Hub(HubIntent::Join {
                address: address.into(),
                invitation,
                name,
                allow_plain_http: false,
            }));
            within(engine, 20.0, |view| view.notice.as_ref().is_some_and(|it| it.contains(why))).await;
        }
        assert!(engine.view().social.hub.is_none() && !data.path().join("hub.json").exists());
    })
    .await;
}

#[test]
fn plain_http_is_refused_beyond_loopback_unless_it_is_allowed() {
    let parsed = |text, allow| Address::parse(text, allow).map(|it| it.as_str().to_owned()).ok();
    for text in
        ["http://hub.example", "HTTP://192.0.2.1:80", "http://localhost.example", "http://127.0.0.1.example"]
    {
        assert_eq!([parsed(text, false), parsed(text, true)], [None, Some(text.to_lowercase())]);
    }
    assert_eq!(parsed("http://127.0.0.1@hub.example", true), None);
    assert_eq!(parsed(" hub.example/back/ ", true).unwrap(), "https://hub.example/back");
    assert_eq!(parsed("[::1]:7463", false).unwrap(), "http://[::1]:7463");
}

const VERSION_1: &str = r#"{"version": 1, "address": "http://127.0.0.1:7463", "allow_plain_http": false, "token": "ADA",
    "keeps_copy": true, "profile_sent": {"goals": [], "avatar": {"hair": 1, "cloth": 2, "worn": 5}}, "cohort": ["under45", "seated"]}"#;

fn loaded(bytes: &[u8]) -> anyhow::Result<Option<Membership>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Membership::load(file.path())
}

#[test]
fn a_membership_of_version_1_opens_and_a_newer_one_says_so() {
    let membership = loaded(VERSION_1.as_bytes()).unwrap().unwrap();
    assert_eq!((membership.keeps_copy, membership.cohort), (true, Some((Age::Under45, Work::Seated))));
    let error = loaded(VERSION_1.replacen('1', "2", 1).as_bytes()).err().unwrap();
    assert!(format!("{error:#}").contains("newer"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_address_that_is_accepted_reads_back_the_same(text in r"(https?://)?(localhost|[a-c0-9.:\[\]/@% é]{0,12})(:[0-9]{0,6})?") {
        if let Ok(address) = Address::parse(&text, false) {
            prop_assert_eq!(Address::parse(address.as_str(), false).unwrap(), address);
        }
    }

    #[test]
    fn a_damaged_membership_opens_or_names_its_file(at in 0..VERSION_1.len(), byte: u8) {
        let mut bytes = VERSION_1.as_bytes().to_vec();
        bytes[at] = byte;
        prop_assert!(loaded(&bytes).map_or_else(|error| error.to_string().starts_with("cannot use"), |it| it.is_some()));
    }
}
