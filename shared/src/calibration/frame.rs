//! The patent's two rotations, from the sensor's axes to the body's (x left, y up, z forward).

use nalgebra::Matrix3;

use crate::signal::Vec3;

/// R0 turns `upright` onto the y axis: first about z, then about x.
pub fn r0(upright: &Vec3) -> Matrix3<f32> {
    let (sin, cos) = libm::sincosf(libm::atan2f(upright.x, upright.y));
    let about_z = Matrix3::new(cos, -sin, 0.0, sin, cos, 0.0, 0.0, 0.0, 1.0);
    let (sin, cos) = libm::sincosf(-libm::atan2f(upright.z, libm::hypotf(upright.x, upright.y)));
    Matrix3::new(1.0, 0.0, 0.0, 0.0, cos, -sin, 0.0, sin, cos) * about_z
}

/// R1 turns about y until `leaning_back`, already turned by R0, has no x and a positive z.
///
/// The patent's arcsine loses the quadrant, so this uses `atan2`.
pub fn r1(leaning_back: &Vec3) -> Matrix3<f32> {
    let (sin, cos) = libm::sincosf(libm::atan2f(-leaning_back.x, leaning_back.z));
    Matrix3::new(cos, 0.0, sin, 0.0, 1.0, 0.0, -sin, 0.0, cos)
}

/// R1 R0. Leaning back swings the sensed "up" towards the chest, so `forward` can stand for the lean.
pub fn to_body(upright: &Vec3, forward: &Vec3) -> Matrix3<f32> {
    let r0 = r0(upright);
    r1(&(r0 * forward)) * r0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_patents_worked_example() {
        let printed_r0 =
            Matrix3::new(-0.0166, -0.9999, 0.0, 0.9703, -0.0161, -0.2414, 0.2414, -0.0040, 0.9704);
        let printed_r1 = Matrix3::new(-0.9974, 0.0, 0.0724, 0.0, 1.0, 0.0, -0.0724, 0.0, -0.9974);
        // The patent leaves out the two poses. These are a walk and a 30° lean that agree with it.
        let walking = Vec3::new(240.63, -3.99, -59.87);
        let leaning_back = Vec3::new(178.69, 6.02, -171.87);

        assert!((r0(&walking) - printed_r0).amax() < 2e-4);
        assert!((r1(&(r0(&walking) * leaning_back)) - printed_r1).amax() < 2e-4);
        for (measured, rotated) in [
            ([271.0, 32.0, -148.0], [30.73, 298.16, 80.77]),
            ([310.0, -87.0, -100.0], [-83.22, 326.33, 15.88]),
            ([287.0, -76.0, 20.0], [-64.60, 274.87, -93.92]),
        ] {
            let found = to_body(&walking, &leaning_back) * Vec3::from(measured);
            assert!((found - Vec3::from(rotated)).amax() < 0.05, "{found}");
        }
    }

    #[test]
    fn a_patch_square_on_any_axis_is_turned_upright() {
        let axes = [Vec3::x(), Vec3::y(), Vec3::z(), -Vec3::x(), -Vec3::y(), -Vec3::z()];
        for up in axes {
            for forward in axes.iter().filter(|axis| axis.dot(&up) == 0.0) {
                let rotation = to_body(&up, forward);
                assert!((rotation * up - Vec3::y()).amax() < 1e-6);
                assert!((rotation * forward - Vec3::z()).amax() < 1e-6);
            }
        }
    }
}
