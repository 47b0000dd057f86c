//! What a patch has learnt of its own wearer's sitting and standing.

use heapless::Vec;
use serde::{Deserialize, Serialize};

use super::library::Template;
use crate::reading::Event;
use crate::signal::{Vec3, direction};

const VERSION: u8 = 1;
/// The latest are kept: this many of each kind of movement, and of sitting and of standing poses.
const OF_A_KIND: usize = 2;
/// The cosine of 4°, within which two poses are the same.
const SAME_POSE: f32 = 0.997_56;

/// The way up in the body's axes, in 127ths, in a state that the wearer named.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
struct Pose {
    seated: bool,
    up: [i8; 3],
}

impl Pose {
    fn is_near(&self, up: &Vec3) -> bool {
        direction(&self.up.map(f32::from).into()).is_some_and(|own| own.dot(up) > SAME_POSE)
    }
}

/// The wearer's own movements and poses.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Tailoring {
    templates: Vec<Template, { 3 * OF_A_KIND }>,
    poses: Vec<Pose, { 2 * OF_A_KIND }>,
}

/// How much a patch has learnt.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct TailoringCounts {
    pub sit_downs: u8,
    pub stand_ups: u8,
    /// Movements that were taken for a chair and were none.
    pub false_alarms: u8,
    pub poses: u8,
}

impl Tailoring {
    pub const MAX_BYTES: usize = 224;

    /// The form for flash. The first byte is the format version.
    pub fn to_bytes(&self) -> Vec<u8, { Self::MAX_BYTES }> {
        let mut buffer = [0; Self::MAX_BYTES];
        // A test shows that the fullest fits.
        postcard::to_slice(&(VERSION, self), &mut buffer).unwrap_or_default().iter().copied().collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let [VERSION, body @ ..] = bytes else { return None };
        let read: Self = postcard::from_bytes(body).ok()?;
        let counts = read.counts();
        let seated = read.poses.iter().filter(|pose| pose.seated).count();
        let movements = [counts.sit_downs, counts.stand_ups, counts.false_alarms].map(usize::from);
        let sound = movements.iter().sum::<usize>() == read.templates.len()
            && movements
                .into_iter()
                .chain([seated, read.poses.len() - seated])
                .all(|count| count <= OF_A_KIND);
        sound.then_some(read)
    }

    pub fn counts(&self) -> TailoringCounts {
        let count = |event| self.templates().filter(|template| template.event == event).count() as u8;
        TailoringCounts {
            sit_downs: count(Event::SitDown),
            stand_ups: count(Event::StandUp),
            false_alarms: count(Event::Other),
            poses: self.poses.len() as u8,
        }
    }

    pub(crate) fn templates(&self) -> impl Iterator<Item = Template> {
        self.templates.iter().copied()
    }

    /// Any event but a sit-down or a stand-up is kept as a false alarm.
    pub fn learn(&mut self, mut template: Template) {
        if !matches!(template.event, Event::SitDown | Event::StandUp) {
            template.event = Event::Other;
        }
        keep_latest(&mut self.templates, template, |old| old.event == template.event);
    }

    /// The wearer's latest word on a pose replaces any earlier one.
    pub(crate) fn learn_pose(&mut self, seated: bool, up: &Vec3) {
        self.poses.retain(|pose| !pose.is_near(up));
        let up = [up.x, up.y, up.z].map(|part| libm::roundf(part * 127.0) as i8);
        keep_latest(&mut self.poses, Pose { seated, up }, |old| old.seated == seated);
    }

    /// Whether the wearer said that they were sitting when they last named this pose.
    pub(crate) fn is_seated_at(&self, up: &Vec3) -> Option<bool> {
        self.poses.iter().rfind(|pose| pose.is_near(up)).map(|pose| pose.seated)
    }
}

fn keep_latest<T, const N: usize>(list: &mut Vec<T, N>, new: T, same_kind: impl Fn(&T) -> bool) {
    if list.iter().filter(|old| same_kind(old)).count() >= OF_A_KIND
        && let Some(oldest) = list.iter().position(same_kind)
    {
        list.remove(oldest);
    }
    list.extend([new]);
}
