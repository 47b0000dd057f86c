//! The patches together: who is in, and what they measure at one moment.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use anyhow::anyhow;
use futures::StreamExt;
use futures::future::LocalBoxFuture;
use futures::stream::FuturesUnordered;
use plumbline_motion::Vec3;
use plumbline_motion::spine::{Frame, Shape, Site, Spine};

use super::extra;
use super::kit::Kit;
use super::post::{Order, Post, Stream, Wanted};
use super::roster::{Roster, Seat};
use crate::data_dir::DataDir;
use crate::engine::messages::{PatchCard, SpineIntent, SpineView};
use crate::engine::publisher::Publisher;
use crate::link::{self, Found};

const SCAN: Duration = Duration::from_secs(4);
/// A patch that has been silent for this long is left out, so that it holds up no other.
const SILENT_S: f64 = 1.2;
/// New patches take the first of these that is free: Wong's three, then Zhang's shoulders.
const SITES: [Site; 5] = [Site::T1, Site::S1, Site::T12, Site::LeftShoulder, Site::RightShoulder];

pub(super) struct Crew {
    pub tasks: FuturesUnordered<LocalBoxFuture<'static, ()>>,
    kit: Kit,
    /// One for each seat of the roster.
    posts: Vec<Rc<Post>>,
    folder: Option<DataDir>,
    publisher: Publisher,
    nearby: Rc<RefCell<Option<Option<Vec<Found>>>>>,
    spine: Spine,
}

impl Crew {
    pub fn new(mut kit: Kit, folder: Option<DataDir>, main: Rc<Post>, publisher: Publisher) -> Self {
        if let Some(folder) = &folder {
            kit.roster = Roster::load(folder).map_err(|error| publisher.tell(Err(error))).unwrap_or_default();
        }
        let others = kit.roster.seats.split_off(1);
        let (tasks, nearby, spine) = Default::default();
        let mut crew = Self { tasks, kit, posts: vec![main], folder, publisher, nearby, spine };
        others.into_iter().for_each(|seat| crew.seat(seat));
        crew
    }

    fn seat(&mut self, seat: Seat) {
        let (post, patch) = (
            self.posts[0].another(),
            Found { address: seat.address.clone(), name: seat.name.clone(), signal_dbm: None },
        );
        self.tasks.push(Box::pin(extra::run((self.kit.radios)(), patch, post.clone())));
        self.posts.push(post);
        self.kit.roster.seats.push(seat);
    }

    fn unseat(&mut self, index: usize) {
        self.kit.roster.seats.remove(index);
        self.posts.remove(index).want(Wanted { retired: true, ..Wanted::default() });
    }

    /// Lets every link go in good order.
    pub async fn disband(mut self) {
        (1..self.posts.len()).rev().for_each(|index| self.unseat(index));
        while self.nearby() != Some(None) && self.tasks.next().await.is_some() {}
    }

    fn save(&self) {
        if let Some(Err(error)) = self.folder.as_ref().map(|folder| self.kit.roster.save(folder)) {
            self.publisher.tell(Err(error));
        }
    }

    fn has(&self, patch: &Found) -> bool {
        self.kit.roster.seats.iter().any(|seat| seat.address == patch.address)
    }

    pub fn handle(&mut self, intent: SpineIntent) {
        let roster = &self.kit.roster;
        match intent {
            SpineIntent::Scan => return self.scan(),
            SpineIntent::Identify(site) => {
                return roster.index_of(site).iter().for_each(|&at| self.posts[at].order(Order::Identify));
            }
            SpineIntent::Add(patch) if !self.has(&patch) => {
                let free = SITES.into_iter().find(|&site| roster.index_of(site).is_none());
                match free.filter(|_| roster.seats.len() < SpineView::MOST_PATCHES) {
                    Some(site) => self.seat(Seat::new(patch, site, None)),
                    None => self.publisher.tell(Err(anyhow!("five patches are the most. Remove one first"))),
                }
            }
            SpineIntent::Remove(site) => {
                roster.index_of(site).filter(|&at| at > 0).into_iter().for_each(|at| self.unseat(at))
            }
            SpineIntent::Move { from, to } => {
                for seat in self.kit.roster.seats.iter_mut().filter(|seat| [from, to].contains(&seat.site)) {
                    seat.site = if seat.site == from { to } else { from };
                }
            }
            _ => {}
        }
        self.save();
    }

    fn scan(&mut self) {
        let (mut radio, nearby, publisher) =
            ((self.kit.radios)(), self.nearby.clone(), self.publisher.clone());
        if nearby.replace(Some(None)) != Some(None) {
            self.tasks.push(Box::pin(async move {
                let found = link::scan(radio.as_mut(), SCAN).await;
                nearby.replace(
                    found.map_err(|error| publisher.tell(Err(anyhow!(error.explained())))).ok().map(Some),
                );
            }));
        }
    }

    /// Takes note of which patch is the main one, and of a calibration that it has been given alone.
    pub fn follow_main(&mut self) {
        for refusal in self.posts.iter().filter_map(|post| post.heard.borrow_mut().refusal.take()) {
            self.publisher.tell(Err(anyhow!(refusal.explained())));
        }
        let Some((patch, calibration)) = self.posts[0].heard.borrow_mut().introduction.take() else { return };
        let before = self.kit.roster.clone();
        if let Some(twin) =
            before.seats.iter().rposition(|seat| seat.address == patch.address).filter(|&at| at > 0)
        {
            self.unseat(twin);
        }
        let (roster, own) = (&mut self.kit.roster, calibration.as_ref().map(Frame::of));
        if std::mem::replace(&mut roster.main_calibration, own) != own
            || roster.seats[0].address != patch.address
        {
            let site =
                calibration.filter(|_| roster.seats.len() == 1).map(|it| Site::of(it.summary().placement));
            roster.seats[0] = Seat::new(patch, site.unwrap_or(roster.seats[0].site), own);
        }
        if *roster != before {
            self.save();
        }
    }

    /// Only a patch with a frame has anything to measure, unless it is being given one.
    pub fn want(&self, wanted: Wanted, aligning: bool) {
        for (post, seat) in self.posts.iter().zip(&self.kit.roster.seats) {
            post.want(Wanted { measuring: wanted.measuring && (aligning || seat.frame.is_some()), ..wanted });
        }
    }

    pub fn now_s(&self) -> f64 {
        self.posts[0].now_s()
    }

    fn listen<T>(&self, index: usize, read: impl FnOnce(&Stream) -> Option<T>) -> Option<T> {
        let silent_s = SILENT_S * self.kit.speed.max(1.0 / self.kit.speed).sqrt();
        self.posts
            .get(index)?
            .heard
            .borrow()
            .stream
            .as_ref()
            .filter(|it| self.now_s() - it.heard_s < silent_s)
            .and_then(read)
    }

    /// The shape at the latest moment that every patch has reported.
    pub fn measure(&mut self, elapsed_s: f64) -> Option<Shape> {
        let framed = || {
            self.kit
                .roster
                .seats
                .iter()
                .enumerate()
                .filter_map(|(at, seat)| Some((at, seat.site, seat.frame?)))
        };
        let latest = framed()
            .filter_map(|(at, ..)| self.listen(at, |it| Some(it.clock.host_s(it.sensor.latest_s()?))));
        let time_s = latest.fold(f64::INFINITY, f64::min);
        let segments: Vec<_> = framed()
            .filter_map(|(at, site, frame)| {
                self.listen(at, |it| it.sensor.segment_at(it.clock.patch_s(time_s), site, &frame))
            })
            .collect();
        self.spine.measure(&segments, elapsed_s)
    }

    pub fn connected(&self) -> Vec<Site> {
        self.posts
            .iter()
            .zip(&self.kit.roster.seats)
            .filter(|(post, _)| post.is_connected())
            .map(|(_, seat)| seat.site)
            .collect()
    }

    pub fn gravity_g(&self, site: Site) -> Option<Vec3> {
        self.listen(self.kit.roster.index_of(site)?, |stream| Some(stream.sensor.gravity_g()))
    }

    /// A patch that was left out has another neutral pose, so it loses its frame.
    pub fn adopt(&mut self, sites: &[Site], frames: &[Frame]) {
        let roster = &mut self.kit.roster;
        for seat in &mut roster.seats {
            seat.frame =
                sites.iter().zip(frames).find(|(site, _)| **site == seat.site).map(|(_, frame)| *frame);
        }
        let main = &roster.seats[0];
        let for_coaching = main.frame.filter(|_| roster.main_calibration.is_none());
        if let Some(calibration) = for_coaching.and_then(|frame| frame.calibration(main.site.placement())) {
            self.posts[0].order(Order::Adopt(calibration));
        }
        self.spine = Spine::default();
        self.save();
    }

    /// On the main patch, or on another while that is lost.
    pub fn buzz(&self) {
        self.posts
            .iter()
            .filter(|post| post.is_connected())
            .take(1)
            .for_each(|post| post.order(Order::TrainingBuzz));
    }

    pub fn cards(&self) -> Vec<PatchCard> {
        let card = |(post, seat): (&Rc<Post>, &Seat)| {
            let heard = post.heard.borrow();
            PatchCard {
                name: seat.name.clone(),
                site: seat.site,
                presence: heard.presence.clone(),
                battery: heard.battery,
                calibrated: seat.frame.is_some(),
            }
        };
        self.posts.iter().zip(&self.kit.roster.seats).map(card).collect()
    }

    pub fn nearby(&self) -> Option<Option<Vec<Found>>> {
        let mut nearby = self.nearby.borrow().clone();
        nearby.iter_mut().flatten().for_each(|found| found.retain(|patch| !self.has(patch)));
        nearby
    }
}
