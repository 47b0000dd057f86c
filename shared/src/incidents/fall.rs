//! A fall is a drop, an impact, and a changed posture. None of that needs to know which way is up.

use super::Found;
use super::recent::Recent;
use crate::reading::Event;
use crate::signal::{RATE_HZ, angle_deg, ticks};

/// An impact is judged once it is this old.
const IMPACT: u32 = ticks(1.8);
const SECOND: u32 = ticks(1.0);
const LEAST_PEAK_MG: u32 = 1400;
const LEAST_TURN_DEG: f32 = 40.0;
/// Some of the turn comes with the impact. A knock in mid-stride, before lying down, has none.
const LEAST_SUDDEN_TURN_DEG: f32 = 20.0;
/// Speed in m/s and the peak in g add up to this much. A turn short of 70° needs more.
const LEAST_FORCE: f32 = 2.65;
const LEAST_SPEED_M_S: f32 = 0.55;
const FULL_TURN_DEG: f32 = 70.0;
const FORCE_A_DEGREE: f32 = 0.03;
/// A body that falls is partly held up all the way. Only a patch on its own is weightless for this long.
const WEIGHTLESS: (f32, u32) = (0.3, ticks(0.24));
/// A body settles for a while after it lands. A patch that is put down is this still at once.
const PUT_DOWN_G: f32 = 0.012;

pub(super) fn find(recent: &Recent) -> Option<Found> {
    let peak = recent.power(IMPACT);
    if peak < LEAST_PEAK_MG.pow(2)
        || recent.len() < IMPACT + SECOND / 2
        || (IMPACT - SECOND..IMPACT + SECOND).any(|age| recent.power(age) > peak)
    {
        return None;
    }
    let turn_deg = angle_deg(
        &recent.mean_g(IMPACT + ticks(1.5)..IMPACT + ticks(2.5)),
        &recent.mean_g(0..IMPACT - SECOND),
    );
    if turn_deg < LEAST_TURN_DEG {
        return None;
    }
    let sudden_deg = angle_deg(
        &recent.mean_g(IMPACT + ticks(0.8)..IMPACT + ticks(1.2)),
        &recent.mean_g(IMPACT - ticks(0.6)..IMPACT - ticks(0.2)),
    );
    let speed_m_s = speed_lost_m_s(recent);
    let force = speed_m_s + recent.size_g(IMPACT) - FORCE_A_DEGREE * (FULL_TURN_DEG - turn_deg).max(0.0);
    let fell = sudden_deg > LEAST_SUDDEN_TURN_DEG && speed_m_s > LEAST_SPEED_M_S && force > LEAST_FORCE;
    (fell && !was_dropped(recent) && !was_put_down(recent)).then_some(Found {
        event: Event::Fall,
        age: IMPACT,
        turn_deg,
    })
}

/// The size of the acceleration less gravity, summed with a leak that forgets the sensor's offset.
fn speed_lost_m_s(recent: &Recent) -> f32 {
    let (mut speed, mut fastest_down, mut fastest_up) = (0.0, f32::INFINITY, f32::NEG_INFINITY);
    for age in (IMPACT - ticks(0.3)..IMPACT + ticks(2.0)).rev() {
        speed = 0.96 * speed + (recent.size_g(age) - 1.0) * 9.81 / RATE_HZ;
        if age <= IMPACT {
            fastest_up = fastest_up.max(speed);
        } else if age <= IMPACT + ticks(0.6) {
            fastest_down = fastest_down.min(speed);
        }
    }
    fastest_up - fastest_down
}

fn was_dropped(recent: &Recent) -> bool {
    let mut run = 0;
    (IMPACT..IMPACT + ticks(1.5)).any(|age| {
        run = if recent.size_g(age) < WEIGHTLESS.0 { run + 1 } else { 0 };
        run >= WEIGHTLESS.1
    })
}

fn was_put_down(recent: &Recent) -> bool {
    let settling = IMPACT - ticks(0.8)..IMPACT - ticks(0.25);
    let mean_g = recent.mean_g(settling.clone());
    let squares: f32 =
        settling.clone().map(|age| recent.accel_g(age) - mean_g).map(|off_g| off_g.dot(&off_g)).sum();
    squares < settling.len() as f32 * PUT_DOWN_G * PUT_DOWN_G
}
