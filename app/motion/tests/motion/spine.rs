//! A simulated spine whose angles are known. `--nocapture` prints the figures.

use plumbline_motion::orientation::Kind;
use plumbline_motion::spine::{Alignment, Frame, Hindrance, Hold, RangeTest, Sensor, Shape, Site, Spine};
use plumbline_motion::{Quat, Vec3};
use proptest::prelude::*;

use crate::simulated::{Chip, RATE_HZ, attitude, eased, seeded};

const WONG: [Site; 3] = [Site::T1, Site::T12, Site::S1];
const STEP_S: f64 = 1.0 / RATE_HZ;
const MOVE_S: f64 = 1.5;

/// The pelvis, the lumbar curve and the thoracic curve, each as flexion, side and twist.
type Pose = [[f64; 3]; 3];
const UPRIGHT: Pose = [[0.0; 3]; 3];

fn along(axis: usize, angles: [f64; 3]) -> Pose {
    angles.map(|angle| std::array::from_fn(|at| if at == axis { angle } else { 0.0 }))
}

/// Each pose in turn, with how long it lasts, the move into it included.
struct Script(Vec<(Pose, f64)>);

impl Script {
    /// The pose, and whether it is still on its way.
    fn at(&self, mut time_s: f64) -> (Pose, bool) {
        let mut from = UPRIGHT;
        for &(to, length_s) in &self.0 {
            if time_s < length_s {
                let blend = |part: usize| {
                    std::array::from_fn(|axis| {
                        from[part][axis] + (to[part][axis] - from[part][axis]) * eased(time_s / MOVE_S)
                    })
                };
                return (std::array::from_fn(blend), time_s < MOVE_S && from != to);
            }
            (from, time_s) = (to, time_s - length_s);
        }
        (from, false)
    }

    /// A sensor sits on the skin at the end of a chain of rods, so it is flung about as a real one is.
    fn path(&self, site: Site, time_s: f64) -> (Quat, Vec3) {
        let [pelvis, lumbar, thoracic] = self.at(time_s).0.map(Vec3::from);
        let at = |level: u8| {
            let above = |from: u8, count: f64| (f64::from(from.saturating_sub(level)) / count).min(1.0);
            attitude((pelvis + lumbar * above(25, 6.0) + thoracic * above(19, 11.0)).into())
        };
        let rods: Vec3 = (site.level()..=28).map(|level| at(level) * Vec3::y() * 0.028).sum();
        (at(site.level()), rods - at(site.level()) * Vec3::z() * 0.06)
    }
}

struct Back {
    patches: Vec<(Site, Chip, Sensor, Frame)>,
    spine: Spine,
    time_s: f64,
}

impl Back {
    fn new(sites: &[Site], seed: u64, accel_offset_g: f64) -> Self {
        let patch = |(index, &site): (u64, &Site)| {
            let chip = Chip::new(seed * 10 + index, accel_offset_g);
            let frame = chip.true_frame();
            (site, chip, Sensor::new(Kind::default(), RATE_HZ), frame)
        };
        Self { patches: (0..).zip(sites).map(patch).collect(), spine: Spine::default(), time_s: 0.0 }
    }

    fn perform(&mut self, script: &Script, mut each: impl FnMut(&Self, Shape, (Pose, bool))) {
        let samples = (script.0.iter().map(|(_, length_s)| length_s).sum::<f64>() * RATE_HZ) as u32;
        let started_s = self.time_s;
        for _ in 0..samples {
            self.time_s += STEP_S;
            let segments = self.patches.iter_mut().filter_map(|(site, chip, sensor, frame)| {
                sensor.handle(&chip.read(self.time_s, |time_s| script.path(*site, time_s - started_s)));
                sensor.segment_at(self.time_s, *site, frame)
            });
            let shape = self.spine.measure(&segments.collect::<Vec<_>>(), STEP_S).unwrap();
            each(self, shape, script.at(self.time_s - started_s));
        }
    }

    fn end_of(&mut self, poses: &[(Pose, f64)]) -> Shape {
        let mut last = None;
        self.perform(&Script(poses.to_vec()), |_, shape, _| last = Some(shape));
        last.unwrap()
    }

    fn align(&mut self, bow: Pose) -> Result<(), Alignment> {
        let (mut alignment, mut frames) = (Alignment::default(), None);
        self.perform(&Script(vec![(UPRIGHT, 4.0), (bow, 6.0), (UPRIGHT, 9.0)]), |back, _, _| {
            let gravities: Vec<_> = back.patches.iter().map(|patch| Some(patch.2.gravity_g())).collect();
            frames = frames.take().or_else(|| alignment.handle(STEP_S, &gravities));
        });
        self.patches.iter_mut().zip(frames.ok_or(alignment)?).for_each(|(patch, frame)| patch.3 = frame);
        Ok(())
    }
}

/// Forward, back, left, right and the two twists, as a supple person makes them.
fn six_moves() -> Script {
    let moves = [
        (0, [20.0, 25.0, 23.0]),
        (0, [-5.0, -12.0, -8.0]),
        (1, [-2.0, -12.0, -14.0]),
        (1, [2.0, 12.0, 14.0]),
        (2, [-5.0, -5.0, -25.0]),
        (2, [5.0, 5.0, 25.0]),
    ];
    Script(
        [(UPRIGHT, 4.0)]
            .into_iter()
            .chain(moves.into_iter().flat_map(|(axis, angles)| [(along(axis, angles), 4.0), (UPRIGHT, 4.0)]))
            .collect(),
    )
}

/// The worst RMS error among both curves in both planes and the twist: still, and moving.
fn errors_deg(accel_offset_g: f64) -> [f64; 2] {
    let mut squares = [[(0.0, 0.0); 5]; 2];
    for seed in 0..12 {
        let mut back = Back::new(&WONG, seed, accel_offset_g);
        back.align(along(0, [22.0, 10.0, 8.0])).unwrap();
        back.perform(&six_moves(), |_, shape, ([_, lumbar, thoracic], moving)| {
            let (upper, lower) = (shape.thoracic.unwrap(), shape.lumbar.unwrap());
            let found = [
                upper.flexion_deg,
                upper.side_deg,
                lower.flexion_deg,
                lower.side_deg,
                shape.twist_deg.unwrap(),
            ];
            let truths = [thoracic[0], thoracic[1], lumbar[0], lumbar[1], lumbar[2] + thoracic[2]];
            for (sum, (found, truth)) in
                squares[usize::from(moving)].iter_mut().zip(found.into_iter().zip(truths))
            {
                *sum = (sum.0 + (f64::from(found) - truth).powi(2), sum.1 + 1.0);
            }
        });
    }
    let errors = squares.map(|angles| angles.map(|(sum, count)| f64::sqrt(sum / count)));
    println!("accelerometer offsets to {accel_offset_g} g: {errors:.2?}");
    errors.map(|angles| angles.into_iter().fold(0.0, f64::max))
}

#[test]
fn with_datasheet_noise_the_error_is_under_a_degree_still_and_one_and_a_half_moving() {
    let [still, moving] = errors_deg(0.0);
    assert!(still < 1.0 && moving < 1.5, "{still} and {moving}");
}

#[test]
fn the_neutral_pose_takes_out_most_of_the_accelerometers_offsets() {
    assert!(errors_deg(0.04).iter().all(|&error_deg| error_deg < 2.3), "40 mg is 2.3° by itself");
}

#[test]
fn whatever_sensors_there_are_give_what_they_can() {
    let curves = |sites: &[Site]| {
        let shape = Back::new(sites, 1, 0.0).end_of(&[(UPRIGHT, 4.0), (along(0, [5.0, 12.0, 22.0]), 8.0)]);
        ([shape.thoracic, shape.lumbar].map(|curve| curve.map(|it| it.flexion_deg.round())), shape.shared)
    };
    assert_eq!(
        curves(&[Site::S1, Site::T1, Site::T12, Site::LeftShoulder]),
        ([Some(22.0), Some(12.0)], false)
    );
    assert_eq!(curves(&[Site::T1, Site::S1]), ([Some(22.0), Some(12.0)], true));
    assert_eq!(curves(&[Site::T1, Site::T12]), ([Some(22.0), None], false));
    assert_eq!(curves(&[Site::T1, Site::T4]), ([Some(6.0), None], false));
    assert_eq!(curves(&[Site::T12, Site::S1]), ([None, Some(12.0)], false));
    assert_eq!(curves(&[Site::LeftShoulder, Site::RightShoulder, Site::T12]), ([Some(20.0), None], false));
    assert_eq!(curves(&[Site::T12]), ([None, None], false));
}

#[test]
fn a_high_sensor_in_doubt_takes_its_direction_from_the_one_below() {
    let mut back = Back::new(&WONG, 1, 0.0);
    let frame = &mut back.patches[0].3;
    (frame.forward, frame.doubtful) = (frame.forward.map(|axis| -axis), true);
    let shape = back.end_of(&[(UPRIGHT, 4.0), (along(0, [0.0, 12.0, 20.0]), 8.0)]);
    assert_eq!(shape.thoracic.unwrap().flexion_deg.round(), 20.0);
}

#[test]
fn a_held_twist_fades_after_a_minute_unless_there_is_a_magnetometer() {
    let twist_deg = |has_compass: bool, held_s: f64| {
        let mut back = Back::new(&[Site::LeftShoulder, Site::RightShoulder, Site::S1], 2, 0.0);
        back.patches.iter_mut().for_each(|patch| patch.1.has_compass = has_compass);
        back.end_of(&[(UPRIGHT, 10.0), (along(2, [40.0, 10.0, 22.0]), held_s)]).twist_deg.unwrap()
    };
    for (has_compass, held_s, expected_deg) in [(false, 30.0, 30.0), (false, 100.0, 0.0), (true, 100.0, 30.0)]
    {
        let found_deg = twist_deg(has_compass, held_s);
        assert!((found_deg - expected_deg).abs() < 2.0, "{found_deg} after {held_s} s");
    }
}

#[test]
fn a_bow_that_leaves_the_pelvis_behind_is_waited_for_and_named() {
    let (mut back, mut alignment) = (Back::new(&WONG, 1, 0.0), Alignment::default());
    back.perform(&Script(vec![(UPRIGHT, 4.0), (along(0, [5.0, 20.0, 10.0]), 20.0)]), |back, _, _| {
        let gravities: Vec<_> = back.patches.iter().map(|patch| Some(patch.2.gravity_g())).collect();
        assert_eq!(alignment.handle(STEP_S, &gravities), None);
    });
    assert_eq!((alignment.hold, alignment.hindrance), (Hold::Bow, Some(Hindrance::TooLittle(2))));
    alignment.handle(STEP_S, &[Some(Vec3::z()), None, Some(Vec3::z())]);
    assert_eq!((alignment.hindrance, alignment.share_done()), (Some(Hindrance::Unheard(1)), 0.0));
}

#[test]
fn the_range_test_finds_each_move_with_three_patches_and_with_one() {
    for (sites, expected) in [
        (&WONG[..], [48.0, 20.0, 26.0, 26.0, 30.0, 30.0]),
        (&WONG[..1], [68.0, 25.0, 28.0, 28.0, 35.0, 35.0]),
    ] {
        let mut back = Back::new(sites, 3, 0.0);
        let mut test = RangeTest::new(&back.end_of(&[(UPRIGHT, 5.0)]));
        back.perform(&six_moves(), |_, shape, _| test.handle(STEP_S, Some(&shape)));
        let near = test
            .reach
            .degrees
            .iter()
            .zip(expected)
            .all(|(found, expected)| (found.unwrap() - expected).abs() <= 2.0);
        assert!(test.is_finished() && near, "{:?}", test.reach);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_site_is_refused_or_spelt_back(text in "[CTLSctlsé+-]?[0-9]{0,2}|\\PC*") {
        if let Ok(site) = text.parse::<Site>() {
            prop_assert_eq!(site.to_string(), text.to_uppercase());
        }
    }
}
