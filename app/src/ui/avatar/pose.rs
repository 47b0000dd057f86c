//! The angles of the character's joints for each thing that a wearer does.
//!
//! The character is seen from its right side. All angles are in degrees and positive forward: the
//! spine's from straight up, the limbs' from straight down.

use std::f32::consts::PI;

use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Quality};
use plumbline_motion::spine::Shape;

use crate::engine::View;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Stance {
    #[default]
    Standing,
    Sitting,
    Walking,
    Running,
    Squatting,
    Lying,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Mood {
    #[default]
    Neutral,
    Good,
    Poor,
}

impl Mood {
    pub fn of(live: &Live) -> Self {
        use Activity::{Jumping, Lying, Running, Squatting, Walking};
        match (live.quality, live.activity) {
            _ if live.sensor_fault => Self::Neutral,
            (Quality::Poor, _) => Self::Poor,
            (Quality::Good, _) | (_, Walking | Running | Jumping | Squatting | Lying) => Self::Good,
            _ => Self::Neutral,
        }
    }
}

/// What the character should show.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Subject {
    pub stance: Stance,
    pub mood: Mood,
    pub tilt_deg: f32,
    pub off_good_deg: f32,
    pub cadence_spm: f32,
    /// Replaces the stance's own pelvis, curve, head, upper arm and forearm.
    pub angles: Option<[f32; 5]>,
    /// The pelvis, and the lumbar and thoracic curves, where several patches measure them.
    pub curves: Option<[f32; 3]>,
}

impl Subject {
    pub fn new(stance: Stance, mood: Mood) -> Self {
        Self { stance, mood, ..Self::default() }
    }

    pub fn seen_in(view: &View) -> Self {
        let on_wheelchair = view.wheelchair().map(|_| Self::new(Stance::Sitting, Mood::Good));
        on_wheelchair.or(view.live.as_ref().map(Self::of)).unwrap_or_default()
    }

    pub fn of(live: &Live) -> Self {
        let stance = match live.activity {
            _ if live.sensor_fault => return Self::default(),
            Activity::Unknown | Activity::OffBody => return Self::default(),
            Activity::Sitting => Stance::Sitting,
            Activity::Lying => Stance::Lying,
            Activity::Walking => Stance::Walking,
            Activity::Running | Activity::Jumping => Stance::Running,
            Activity::Squatting => Stance::Squatting,
            _ => Stance::Standing,
        };
        Self {
            stance,
            mood: Mood::of(live),
            tilt_deg: live.lean().map_or(0.0, |lean| lean.tilt_deg),
            off_good_deg: live.off_good_deg.into(),
            cadence_spm: live.cadence_spm.into(),
            ..Self::default()
        }
    }

    /// With the back as several patches measure it. One alone sees no curve.
    pub fn shaped(self, shape: Option<&Shape>) -> Self {
        let curves = shape.filter(|shape| !shape.is_one_sensor());
        Self {
            curves: curves.map(|it| {
                [Some(it.bottom), it.lumbar, it.thoracic].map(|it| it.unwrap_or_default().flexion_deg)
            }),
            ..self
        }
    }
}

/// Declares a struct of numbers that can be blended field by field.
macro_rules! blendable {
    ($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* $field:ident,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Default)]
        pub struct $name { $($(#[$doc])* pub $field: f32,)+ }

        impl $name {
            pub fn toward(&self, other: &Self, share: f32) -> Self {
                Self { $($field: egui::lerp(self.$field..=other.$field, share),)+ }
            }

            /// The largest difference in any field.
            pub fn distance(&self, other: &Self) -> f32 {
                0.0_f32 $(.max((self.$field - other.$field).abs()))+
            }
        }
    };
}

blendable! {
    /// The body, before any stride is added. Shares run from 0 to 1.
    pub struct Pose {
        /// The angle of the spine where it leaves the hips.
        pelvis,
        /// How much further the spine has turned by the neck.
        curve,
        /// Measured curves, which add to that, each in its own part of the back.
        lumbar,
        thoracic,
        /// Positive looks down.
        head,
        thigh,
        shin,
        upper_arm,
        forearm,
        /// The share of the way onto the chair.
        seated,
        /// The share of the way onto the mat.
        reclined,
        walking,
        running,
    }
}

/// The arm and the leg on one side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limbs {
    pub thigh: f32,
    pub shin: f32,
    /// Positive lifts the toes.
    pub foot: f32,
    pub upper_arm: f32,
    pub forearm: f32,
}

impl Pose {
    pub fn of(subject: &Subject) -> Self {
        let standing = Self { upper_arm: -3.0, forearm: 12.0, ..Self::default() };
        let (base, tilt_limits) = match subject.stance {
            Stance::Standing => (standing, (-20.0, 75.0)),
            Stance::Sitting => (
                Self { thigh: 88.0, shin: -3.0, upper_arm: 8.0, forearm: 72.0, seated: 1.0, ..standing },
                (-35.0, 45.0),
            ),
            Stance::Walking => (Self { pelvis: 2.0, forearm: 20.0, walking: 1.0, ..standing }, (-8.0, 25.0)),
            Stance::Running => (
                Self { pelvis: 7.0, upper_arm: -12.0, forearm: 78.0, running: 1.0, ..standing },
                (-5.0, 15.0),
            ),
            Stance::Squatting => {
                (Self { thigh: 80.0, shin: -30.0, upper_arm: 70.0, forearm: 90.0, ..standing }, (20.0, 50.0))
            }
            Stance::Lying => {
                let legs = Self { thigh: 87.0, shin: 86.0, reclined: 1.0, ..standing };
                return Self { pelvis: -88.0, head: -82.0, upper_arm: 84.0, forearm: 102.0, ..legs };
            }
        };
        if let Some([pelvis, curve, head, upper_arm, forearm]) = subject.angles {
            return Self { pelvis, curve, head, upper_arm, forearm, ..base };
        }
        if let Some([pelvis, lumbar, thoracic]) =
            subject.curves.map(|it| it.map(|angle| angle.clamp(-45.0, 60.0)))
        {
            return Self { pelvis, lumbar, thoracic, head: 0.6 * (pelvis + lumbar + thoracic), ..base };
        }
        let tilt = subject.tilt_deg.clamp(tilt_limits.0, tilt_limits.1);
        if subject.mood == Mood::Poor {
            return base.slumped(tilt, subject.off_good_deg);
        }
        Self { pelvis: base.pelvis + 0.85 * tilt, curve: 0.35 * tilt, head: 0.5 * tilt, ..base }
    }

    /// At the lower back a slouch may tilt the patch backward or hardly at all, so the verdict rounds the
    /// back, and the tilt only moves the whole curve.
    fn slumped(self, tilt: f32, off_good_deg: f32) -> Self {
        let depth = (0.8 + off_good_deg / 120.0).min(1.05);
        Self {
            pelvis: -14.0 * depth + 0.6 * tilt,
            curve: (62.0 + 10.0 * self.seated) * depth,
            head: 20.0 * depth,
            upper_arm: 2.0 + 8.0 * self.seated,
            forearm: self.forearm + 14.0 * self.seated - 4.0,
            ..self
        }
    }

    /// One side's limbs at `stride_rad` through a pair of steps. The other side is half a turn on.
    pub fn limbs(&self, stride_rad: f32) -> Limbs {
        let swing = stride_rad.sin();
        // The knee folds while the leg is off the ground and coming forward.
        let fold = (0.5 + 0.5 * (stride_rad + 0.55).cos()).powi(2);
        let thigh = self.walking * (5.0 + 23.0 * swing) + self.running * (16.0 + 38.0 * swing);
        let knee = self.walking * (3.0 + 48.0 * fold) + self.running * (20.0 + 85.0 * fold);
        let arm = -swing * (22.0 * self.walking + 40.0 * self.running);
        // Getting down to the mat goes through a crouch, so that it does not look like a fall.
        let crouch = (PI * self.reclined).sin() * (1.0 - self.seated);
        Limbs {
            thigh: self.thigh + thigh + 70.0 * crouch,
            shin: self.shin + thigh - knee - 15.0 * crouch,
            foot: 0.75 * (thigh - knee) + 78.0 * self.reclined.powi(3),
            upper_arm: self.upper_arm + arm,
            forearm: self.forearm + 1.2 * arm,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sitting(mood: Mood, tilt_deg: f32) -> Pose {
        Pose::of(&Subject { tilt_deg, ..Subject::new(Stance::Sitting, mood) })
    }

    #[test]
    fn poor_posture_is_rounder_than_any_good_one_whichever_way_the_patch_tilts() {
        let roundest_good = sitting(Mood::Good, 90.0).curve;
        for tilt_deg in [-40.0, -12.0, 0.0, 3.0, 40.0] {
            assert!(sitting(Mood::Poor, tilt_deg).curve > roundest_good + 30.0, "at {tilt_deg}°");
        }
    }

    #[test]
    fn the_spine_follows_the_tilt() {
        for mood in [Mood::Good, Mood::Poor] {
            assert!(
                [-10.0, 0.0, 10.0].map(|tilt| sitting(mood, tilt).pelvis).is_sorted_by(|a, b| a + 2.0 < *b)
            );
        }
    }

    #[test]
    fn a_faulty_sensor_invents_no_posture() {
        let mut live = Live::default();
        (live.activity, live.quality, live.sensor_fault) = (Activity::Sitting, Quality::Poor, true);
        assert_eq!(Subject::of(&live), Subject::default());
    }
}
