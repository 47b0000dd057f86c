//! Turns a calibration to follow a patch that has moved on its wearer.

use nalgebra::Matrix3;

use super::stored::{Calibration, Stored};
use crate::signal::{Vec3, direction};

/// "Forward" is no pose, so it is carried by a lean back of about 20°.
const LEAN: f32 = 0.36;
/// The cosine of 55°. Nobody sits tall further than this from how they walk.
const COULD_BE_A_SIT: f32 = 0.57;

impl Calibration {
    /// With every direction put through `map`, which must bend angles only a little.
    pub(crate) fn mapped(&self, map: &dyn Fn(Vec3) -> Vec3) -> Self {
        let old = Stored::from(*self);
        let unit = |pose: Vec3| direction(&pose).and_then(|pose| direction(&map(pose))).unwrap_or_default();
        let pose = |pose: Option<[f32; 3]>| pose.map(|pose| unit(pose.into()).into());
        let up = unit(old.up.into());
        let lean = unit(Vec3::from(old.up) + Vec3::from(old.forward) * LEAN);
        let forward = direction(&up.cross(&lean).cross(&up)).unwrap_or_default().into();
        let (stand, sit, slouch) = (pose(old.stand), pose(old.sit), pose(old.slouch));
        Stored { up: up.into(), forward, stand, sit, slouch, ..old }.try_into().unwrap_or(*self)
    }

    /// For a patch that now reads each pose turned by `turn`, in the body's axes as they were.
    pub(crate) fn turned(&self, turn: &Matrix3<f32>) -> Self {
        let from_sensor = self.body().from_sensor;
        let to_sensor = from_sensor.transpose();
        self.mapped(&|pose| to_sensor * (turn * (from_sensor * pose)))
    }

    /// So that `up`, in the sensor's axes, is the wearer's good sit or stand.
    pub(crate) fn realigned(&self, up: &Vec3, seated: bool) -> Self {
        let (stored, body) = (Stored::from(*self), self.body());
        let seen = body.from_sensor * up;
        let own = if seated { body.sit } else { body.stand };
        let shown = Some((*up).into());
        // A pose that was never shown says nothing about a slip, and the next walk would undo a turn.
        let recorded = match own {
            None if seen.y > COULD_BE_A_SIT && seated => Stored { sit: shown, ..stored }.try_into().ok(),
            None if seen.y > COULD_BE_A_SIT && !body.up_from_walking => {
                Stored { stand: shown, ..stored }.try_into().ok()
            }
            _ => None,
        };
        recorded.unwrap_or_else(|| self.turned(&slip_between(&own.unwrap_or(Vec3::y()), &seen)))
    }
}

/// The turn that takes `was` to `is`, both unit vectors in the body's axes.
///
/// One direction leaves a turn about itself open. A patch lies flat on the skin, so this tips it as a
/// move along the spine's curve would, then spins it about the forward axis.
pub(crate) fn slip_between(was: &Vec3, is: &Vec3) -> Matrix3<f32> {
    let tipped_y = libm::sqrtf((was.y * was.y + was.z * was.z - is.z * is.z).max(0.0));
    let (sin, cos) = sin_cos_between([was.y, was.z], [tipped_y, is.z]);
    let tip = Matrix3::new(1.0, 0.0, 0.0, 0.0, cos, -sin, 0.0, sin, cos);
    let (sin, cos) = sin_cos_between([was.x, tipped_y], [is.x, is.y]);
    Matrix3::new(cos, -sin, 0.0, sin, cos, 0.0, 0.0, 0.0, 1.0) * tip
}

fn sin_cos_between(from: [f32; 2], to: [f32; 2]) -> (f32, f32) {
    let turn = Vec3::new(from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1], 0.0);
    direction(&turn).map_or((0.0, 1.0), |turn| (turn.x, turn.y))
}
