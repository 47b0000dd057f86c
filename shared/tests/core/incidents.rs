//! Falls, tips and their clips. Every signal here is simulated, so these prove the rules, never accuracy.

use futures::executor::block_on;
use plumbline_core::calibration::{Calibrator, Placement, Step};
use plumbline_core::live::Battery;
use plumbline_core::log::{Bands, ClipPiece, Content, Incident, Record};
use plumbline_core::protocol::Request;
use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;

use crate::support::{Bench, blank_store, busy_minute, calibration, mount, tilted};

impl Bench {
    /// `shape` gives the tilt and the size of the acceleration, from the share of the time that has passed.
    fn go_through(&mut self, seconds: f32, shape: impl Fn(f32) -> (f32, f32)) {
        let count = (seconds * 50.0) as u32;
        for index in 0..count {
            self.now_ms += 20;
            let (tilt_deg, size_g) = shape(index as f32 / count as f32);
            let accel_g = tilted(self.now_ms, tilt_deg).accel_g.map(|axis| axis * size_g);
            block_on(self.device.handle_sample(&Sample::new(self.now_ms, accel_g)));
        }
    }

    fn land(&mut self, falling_g: f32, settling_g: f32) {
        self.go_through(0.5, |share| (85.0 * share, falling_g));
        self.go_through(0.08, |_| (85.0, 3.5));
        self.go_through(1.0, |share| (85.0, 1.0 + settling_g * (25.0 * share).sin()));
        self.hold(8, 85.0);
    }

    fn tilt(&mut self, from_deg: f32, to_deg: f32, seconds: f32) {
        self.go_through(seconds, |share| (from_deg + (to_deg - from_deg) * share, 1.0));
    }

    fn events(&mut self) -> Vec<Event> {
        let event = |(_, record): (u32, Record)| {
            if let Content::Incident(it) = record.content { Some(it.event) } else { None }
        };
        self.log_from(0).into_iter().filter_map(event).collect()
    }

    fn clips(&mut self) -> Vec<(u32, Record)> {
        self.read(0, |from| Request::ReadClips { from, max_chunks: 32 })
    }
}

fn standing() -> Bench {
    let mut bench = Bench::new(blank_store());
    bench.hold(10, 0.0);
    bench
}

fn on_a_wheelchair(tilt_deg: f32) -> Bench {
    let (mut calibrator, mut store) = (Calibrator::new(), blank_store());
    calibrator.start_in_pose(Step::SitTall);
    (0..400).for_each(|index| calibrator.handle_sample(&tilted(index * 20, 0.0)));
    calibrator.end_of_input();
    block_on(store.save_calibration(&calibrator.finish(Placement::Wheelchair).unwrap())).unwrap();
    let mut bench = Bench::new(store);
    bench.hold(10, tilt_deg);
    bench
}

#[test]
fn a_simulated_fall_is_logged_with_no_calibration_and_its_clip_outlives_a_restart() {
    let mut bench = standing();
    bench.land(0.5, 0.2);
    let mut bench = bench.restarted();
    assert_eq!(bench.events(), [Event::Fall]);
    let incident = bench.log_from(0).remove(0).1;
    assert!((9..=11).contains(&incident.uptime_s));
    let mut samples = Vec::new();
    for (_, Record { boot, uptime_s, content }) in bench.clips() {
        let Content::Clip(piece) = content else { panic!("{content:?}") };
        assert_eq!((boot, uptime_s), (incident.boot, incident.uptime_s));
        samples.extend((piece.offset..).zip(piece.accel_mg));
    }
    assert!(samples.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1));
    assert!(samples[0].0 <= -75 && samples.last().unwrap().0 >= 99);
    assert_eq!(samples.iter().min_by_key(|(_, [_, _, z])| *z).unwrap().0, 0);
}

#[test]
fn a_clip_runs_on_while_there_is_motion_but_not_for_ever() {
    let pieces = |struggle_s| {
        let mut bench = standing();
        bench.go_through(0.5, |share| (85.0 * share, 0.5));
        bench.go_through(0.08, |_| (85.0, 3.5));
        bench.go_through(struggle_s, |share| (85.0, 1.0 + 0.2 * (20.0 * struggle_s * share).sin()));
        bench.hold(30, 85.0);
        bench.clips().len()
    };
    let [short, longer, long, longest] = [1.0, 10.0, 30.0, 60.0].map(pieces);
    assert!(short < longer && longer < long && long == longest, "{short} {longer} {long} {longest}");
}

#[test]
fn a_simulated_drop_taking_off_and_lying_down_are_no_falls() {
    let [mut dropped, mut put_down, mut lain] = [(); 3].map(|()| standing());
    dropped.land(0.02, 0.2);
    put_down.land(0.5, 0.0);
    lain.tilt(0.0, 85.0, 1.5);
    lain.hold(8, 85.0);
    for mut bench in [dropped, put_down, lain] {
        assert_eq!((bench.events(), bench.clips()), (vec![], vec![]));
    }
}

#[test]
fn a_simulated_wheelchair_tips_past_20_degrees_and_falls_suddenly_past_30() {
    for (to_deg, seconds, events) in [
        (17.0, 0.5, &[][..]),
        (25.0, 1.0, &[Event::Tip]),
        (-25.0, 1.0, &[Event::Tip]),
        (36.0, 3.0, &[Event::Tip]),
        (80.0, 0.7, &[Event::Fall]),
    ] {
        let mut bench = on_a_wheelchair(0.0);
        bench.tilt(0.0, to_deg, seconds);
        bench.hold(30, to_deg);
        assert_eq!(bench.events(), events, "{to_deg}");
    }
}

#[test]
fn a_simulated_wheelchair_is_guarded_against_a_low_battery_a_slope_and_a_car_ride() {
    let mut flat = on_a_wheelchair(0.0);
    flat.device.handle_battery(Battery { percent: 3, charging: false });
    flat.tilt(0.0, 80.0, 0.7);
    let mut already_tilted = on_a_wheelchair(24.0);
    already_tilted.tilt(24.0, 50.0, 0.5);
    let mut in_a_car = on_a_wheelchair(0.0);
    in_a_car
        .go_through(4.0, |share| (if ((share * 40.0) as u32).is_multiple_of(2) { 22.0 } else { -22.0 }, 1.0));
    in_a_car.go_through(20.0, |share| {
        (if ((share * 20.0) as u32).is_multiple_of(2) { 28.0 } else { -28.0 }, 1.0)
    });
    for (mut bench, tilt_deg) in [(flat, 80.0), (already_tilted, 50.0), (in_a_car, 0.0)] {
        bench.hold(5, tilt_deg);
        assert_eq!(bench.events(), [], "{tilt_deg}");
    }
}

#[test]
fn clips_overwrite_older_clips_and_never_history() {
    let mut store = blank_store();
    block_on(store.append(0, Content::Minute(busy_minute()))).unwrap();
    let piece = ClipPiece { offset: i16::MIN, accel_mg: [[i16::MIN; 3]; ClipPiece::SAMPLES].into() };
    (0..30_000).for_each(|_| block_on(store.append(u32::MAX, Content::Clip(piece.clone()))).unwrap());
    let mut bench = Bench::new(mount(store.into_flash()));
    assert_eq!(bench.minutes(), [busy_minute()]);
    let clips = bench.clips();
    assert!((3500..5000).contains(&clips.len()) && clips.last().unwrap().0 == 29_999);
    assert_eq!(clips[0].1.content, Content::Clip(piece));
}

#[test]
fn the_time_at_each_tilt_is_logged() {
    let mut store = blank_store();
    block_on(store.save_calibration(&calibration())).unwrap();
    let mut bench = Bench::new(store);
    bench.hold(7200, 2.0);
    bench.hold(3780, 17.0);
    let bands =
        |(_, record): (u32, Record)| if let Content::Bands(it) = record.content { Some(it) } else { None };
    let [Bands { pitch_s, roll_s }] = bench.log_from(0).into_iter().filter_map(bands).collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert!(
        pitch_s[0].abs_diff(7200) < 10 && pitch_s[3].abs_diff(3630) < 40 && roll_s[0] >= 10_800,
        "{pitch_s:?}"
    );
}

#[test]
fn their_records_keep_their_bytes_and_the_longest_fit() {
    let record = |content| Record { boot: 2, uptime_s: 120, content };
    let incident = record(Content::Incident(Incident { event: Event::Fall, peak_decig: 35, turn_deg: 85 }));
    assert_eq!(incident.to_bytes(), [3, 2, 120, 6, 35, 85]);
    let piece = record(Content::Clip(ClipPiece { offset: -2, accel_mg: [[1, 256, -1]].into() }));
    assert_eq!(piece.to_bytes(), [5, 2, 120, 254, 255, 1, 0, 0, 1, 255, 255]);
    assert_eq!(Request::ReadClips { from: 9, max_chunks: 4 }.encode(7), [29, 7, 9, 4]);
    let bands = Content::Bands(Bands { pitch_s: [u16::MAX; 13], roll_s: [u16::MAX; 13] });
    let longest = Record { boot: u32::MAX, uptime_s: u32::MAX, content: bands };
    assert_eq!((longest.to_bytes()[0], Record::from_bytes(&longest.to_bytes())), (4, Ok(longest)));
}
