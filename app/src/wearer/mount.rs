//! What a patch at one place on the simulated person measures.

use nalgebra::{Quaternion, UnitQuaternion, Vector3};
use plumbline_motion::spine::{Frame, Site};

use super::moves::Pose;

const NOISE_G: f32 = 0.003;
const GYRO_OFFSET_DPS: Vector3<f32> = Vector3::new(0.4, -0.2, 0.3);

/// The person at one sample.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    pub(super) pose: Pose,
    /// The acceleration along the left, the vertical and the way that they face.
    pub(super) level_g: Vector3<f32>,
}

#[derive(Debug, Clone)]
pub struct Mount {
    site: Site,
    pub(super) random: fastrand::Rng,
    body_to_sensor: UnitQuaternion<f32>,
    /// While the gyroscope is on, how the sensor was turned at the last sample.
    turned: Option<UnitQuaternion<f32>>,
}

impl Mount {
    /// Stuck on at an arbitrary angle.
    pub fn new(seed: u64, site: Site) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let [w, x, y, z] = [(); 4].map(|()| bell(&mut random));
        Self {
            site,
            random,
            body_to_sensor: UnitQuaternion::from_quaternion(Quaternion::new(w, x, y, z)),
            turned: None,
        }
    }

    /// What a perfect calibration would find.
    pub fn frame(&self) -> Frame {
        let [up, forward] = [Vector3::y(), Vector3::z()].map(|axis| (self.body_to_sensor * axis).into());
        Frame { up, forward, doubtful: false }
    }

    /// The acceleration in g, and with the gyroscope's rate in hertz the rotation in degrees a second.
    pub fn read(
        &mut self,
        Moment { pose, level_g }: &Moment,
        gyro_hz: Option<f32>,
    ) -> ([f32; 3], Option<[f32; 3]>) {
        let above = f32::from(Site::T12.level()) - f32::from(self.site.level());
        let curve_deg =
            if above > 0.0 { pose.thoracic_deg * above / 11.0 } else { pose.lumbar_deg * above / 6.0 };
        let about = |axis, angle_deg: f32| UnitQuaternion::from_axis_angle(&axis, angle_deg.to_radians());
        let mut to_body = about(Vector3::x_axis(), -(pose.tilt_deg + curve_deg));
        if pose.side_deg != 0.0 || pose.twist_deg != 0.0 {
            let share = (7.0 + above) / 18.0;
            to_body = about(Vector3::z_axis(), -pose.side_deg * share)
                * to_body
                * about(Vector3::y_axis(), pose.twist_deg * share);
        }
        let accel_g =
            (self.body_to_sensor * (to_body * level_g)).map(|axis| axis + NOISE_G * bell(&mut self.random));
        let before = self.turned.take();
        let gyro_dps = gyro_hz.map(|rate_hz| {
            let now = *self.turned.insert(self.body_to_sensor * to_body);
            ((before.unwrap_or(now) * now.inverse()).scaled_axis().map(f32::to_degrees) * rate_hz
                + GYRO_OFFSET_DPS)
                .into()
        });
        (accel_g.into(), gyro_dps)
    }
}

/// Close to a standard normal variate, but bounded.
fn bell(random: &mut fastrand::Rng) -> f32 {
    2.0 * (random.f32() + random.f32() + random.f32()) - 3.0
}
