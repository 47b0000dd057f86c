//! Lengths and angles through libm, so that the patch and a PC get the same bits.

pub type Vec3 = nalgebra::Vector3<f32>;

pub fn length(vector: &Vec3) -> f32 {
    libm::sqrtf(vector.dot(vector))
}

/// The unit vector along `vector`, unless it is too short to point anywhere.
pub fn direction(vector: &Vec3) -> Option<Vec3> {
    let length = length(vector);
    (length > 1e-6).then(|| vector / length)
}

/// The angle between two vectors of any length. Unlike an arccosine, it stays exact near zero.
pub fn angle_deg(a: &Vec3, b: &Vec3) -> f32 {
    libm::atan2f(length(&a.cross(b)), a.dot(b)).to_degrees()
}
