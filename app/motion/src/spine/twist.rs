//! Twist, as a difference of headings. Gravity says nothing of it, so without a magnetometer it drifts.

use std::collections::BTreeMap;

use super::sensor::Segment;
use super::site::Site;
use crate::share;

/// At rest, a twist under this is taken for drift. A larger one is believed for a minute.
const DRIFT_DEG: f32 = 8.0;
const REST_S: [f64; 2] = [2.0, 60.0];
const FADE_S: f64 = 4.0;

/// What reads as no twist, for as long as the same two runs of the filters go on.
struct Zero {
    between: (u32, Option<(Site, u32)>),
    heading_deg: f32,
}

#[derive(Default)]
pub(super) struct Twist(BTreeMap<Site, Zero>);

fn wrapped(angle_deg: f32) -> f32 {
    (angle_deg + 180.0).rem_euclid(360.0) - 180.0
}

impl Twist {
    pub fn measure(&mut self, segments: &[Segment], [top, bottom]: [Site; 2], elapsed_s: f64) -> Option<f32> {
        self.0.retain(|site, _| segments.iter().any(|segment| segment.site == *site));
        let base = segments.iter().find(|segment| segment.site == bottom && top != bottom);
        let has_shoulders = base.is_some() && segments.iter().any(|segment| segment.site.is_shoulder());
        let upper =
            segments.iter().filter(|it| if has_shoulders { it.site.is_shoulder() } else { it.site == top });
        let twists: Vec<f32> = upper.filter_map(|upper| self.of(upper, base, elapsed_s)).collect();
        (!twists.is_empty()).then(|| twists.iter().sum::<f32>() / twists.len() as f32)
    }

    fn of(&mut self, upper: &Segment, base: Option<&Segment>, elapsed_s: f64) -> Option<f32> {
        let heading_deg = wrapped(upper.heading_deg? - base.map_or(Some(0.0), |base| base.heading_deg)?);
        if upper.has_compass && base.is_some_and(|base| base.has_compass) {
            return Some(heading_deg);
        }
        let between = (upper.run, base.map(|base| (base.site, base.run)));
        let zero = self.0.entry(upper.site).or_insert(Zero { between, heading_deg });
        if zero.between != between {
            *zero = Zero { between, heading_deg };
        }
        let twist_deg = wrapped(heading_deg - zero.heading_deg);
        let still_s = base.map_or(upper.still_s, |base| base.still_s.min(upper.still_s));
        if still_s > REST_S[usize::from(twist_deg.abs() > DRIFT_DEG)] {
            zero.heading_deg += twist_deg * share(elapsed_s, FADE_S) as f32;
        }
        Some(twist_deg)
    }
}
