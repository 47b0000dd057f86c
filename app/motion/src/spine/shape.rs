//! Curves as the differences between the tilts of neighbours. They need no heading, so they never drift.

use super::frame::Tilt;
use super::sensor::Segment;
use super::site::Site;
use super::twist::Twist;

/// A sensor within this many vertebrae of T12 divides the two regions itself.
const NEAR_JUNCTION: u8 = 2;
/// A lean is borrowed in full from a neighbour that leans this much, and not at all under half of it.
const CLEAR_LEAN_DEG: f32 = 6.0;

/// The back at one moment, as changes from the neutral pose.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    /// The highest and the lowest sensor.
    pub span: [Site; 2],
    pub top: Tilt,
    pub bottom: Tilt,
    /// `None` where no two sensors span the region.
    pub thoracic: Option<Tilt>,
    pub lumbar: Option<Tilt>,
    /// No sensor is near T12, so one bend is shared between the regions by their lengths.
    pub shared: bool,
    /// Of the shoulders or the top sensor against the lowest, or of a lone sensor. `None` without a gyroscope.
    pub twist_deg: Option<f32>,
}

impl Shape {
    pub fn is_one_sensor(&self) -> bool {
        self.span[0] == self.span[1]
    }

    /// From the lowest sensor to the highest, or the lean of a lone one.
    pub fn bend(&self) -> Tilt {
        if self.is_one_sensor() { self.top } else { self.top - self.bottom }
    }
}

#[derive(Default)]
pub struct Spine {
    twist: Twist,
}

impl Spine {
    /// `segments` are of one moment, `elapsed_s` after the last. Any of them may come and go.
    pub fn measure(&mut self, segments: &[Segment], elapsed_s: f64) -> Option<Shape> {
        let chain = chain(segments);
        let (&(top_site, top), &(bottom_site, bottom)) = (chain.first()?, chain.last()?);
        let junction = Site::T12.level();
        let near = chain.iter().min_by_key(|(site, _)| site.level().abs_diff(junction))?;
        let spanning =
            chain.windows(2).find(|pair| pair[0].0.level() < junction && junction < pair[1].0.level());
        let shared = spanning.filter(|_| near.0.level().abs_diff(junction) > NEAR_JUNCTION);
        let (level, middle) = match shared {
            Some(&[(above, from), (below, to)]) => {
                let share = f32::from(junction - above.level()) / f32::from(below.level() - above.level());
                (junction, from.towards(to, share))
            }
            _ => (near.0.level(), near.1),
        };
        Some(Shape {
            span: [top_site, bottom_site],
            top,
            bottom,
            thoracic: (top_site.level() < level).then(|| top - middle),
            lumbar: (level < bottom_site.level()).then(|| middle - bottom),
            shared: shared.is_some(),
            twist_deg: self.twist.measure(segments, [top_site, bottom_site], elapsed_s),
        })
    }
}

/// The tilts from the top down. Shoulder blades slide, so they count only where the upper spine has no sensor.
fn chain(segments: &[Segment]) -> Vec<(Site, Tilt)> {
    let (shoulders, mut spine): (Vec<&Segment>, Vec<_>) =
        segments.iter().partition(|it| it.site.is_shoulder());
    spine.sort_by_key(|segment| segment.site);
    let mut chain: Vec<_> =
        (0..spine.len()).map(|at| (spine[at].site, trusted_tilt(spine[at], &spine[at + 1..]))).collect();
    if let (Some(first), Some(last)) = (shoulders.first(), shoulders.last())
        && chain.first().is_none_or(|(site, _)| *site > Site::T8)
    {
        chain.insert(0, (first.site, first.tilt.towards(last.tilt, 0.5)));
    }
    chain
}

/// People who lean back keep their neck upright, so a high sensor can leave its calibration without knowing
/// which way is forward. It still knows how far it leans, and the thoracic sensor below it knows which way.
fn trusted_tilt(segment: &Segment, below: &[&Segment]) -> Tilt {
    let guide = below.iter().find(|it| !it.doubtful && it.site.level() <= Site::T12.level() + NEAR_JUNCTION);
    let Some(guide) = guide.filter(|guide| segment.doubtful && guide.tilt.size_deg() > 0.0) else {
        return segment.tilt;
    };
    let trust = (2.0 * guide.tilt.size_deg() / CLEAR_LEAN_DEG - 1.0).clamp(0.0, 1.0);
    segment.tilt.towards(guide.tilt.scaled(segment.tilt.size_deg() / guide.tilt.size_deg()), trust)
}
