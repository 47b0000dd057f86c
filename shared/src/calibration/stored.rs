//! A finished calibration, as it is used, stored and sent.

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::error::CalibrationError;
use super::frame;
use super::guide::{Placement, Summary};
use crate::signal::{Vec3, angle_deg, length};

pub const VERSION: u8 = 1;
/// People repeat one pose to within about this much, so a slighter slouch is lost among good sits.
pub const MIN_SLOUCH_DEG: f32 = 5.0;
/// Leaves room for a file whose numbers were rounded.
const UNIT_TOLERANCE: f32 = 0.01;

/// The format. Directions are unit vectors in the sensor's axes; a pose is the way up while it was held.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stored {
    pub version: u8,
    pub placement: Placement,
    pub up: [f32; 3],
    pub forward: [f32; 3],
    pub up_from_walking: bool,
    pub lean_too_upright: bool,
    pub stand: Option<[f32; 3]>,
    pub sit: Option<[f32; 3]>,
    pub slouch: Option<[f32; 3]>,
}

/// How the patch sits on its wearer, and the poses that they showed it. It is always valid.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Calibration(Stored);

/// A calibration in the body's axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Body {
    pub from_sensor: Matrix3<f32>,
    pub placement: Placement,
    pub up_from_walking: bool,
    /// Without it, `stand` is at best how the wearer walks.
    pub stand_was_shown: bool,
    pub stand: Option<Vec3>,
    pub sit: Option<Vec3>,
    pub slouch: Option<Vec3>,
}

pub fn too_alike(good: &Vec3, slouch: &Vec3) -> bool {
    angle_deg(good, slouch) < MIN_SLOUCH_DEG
}

impl Calibration {
    /// The most that [`Self::to_bytes`] gives, with room for later versions.
    pub const MAX_BYTES: usize = 128;

    /// The form for flash and the wire. The first byte is the format version.
    pub fn to_bytes(&self) -> heapless::Vec<u8, { Self::MAX_BYTES }> {
        let mut buffer = [0; Self::MAX_BYTES];
        // The golden test shows that the fullest calibration fits.
        let written = postcard::to_slice(&self.0, &mut buffer).unwrap_or_default();
        written.iter().copied().collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CalibrationError> {
        check_version(*bytes.first().ok_or(CalibrationError::Damaged)?)?;
        match postcard::take_from_bytes::<Stored>(bytes) {
            Ok((stored, [])) => stored.try_into(),
            _ => Err(CalibrationError::Damaged),
        }
    }

    /// From the way up and the way forward in a good pose, as unit vectors in the sensor's axes.
    pub fn from_neutral_pose(
        placement: Placement,
        up: [f32; 3],
        forward: [f32; 3],
    ) -> Result<Self, CalibrationError> {
        let (stand, sit, slouch) = (Some(up), None, None);
        Stored {
            version: VERSION,
            placement,
            up,
            forward,
            up_from_walking: false,
            lean_too_upright: false,
            stand,
            sit,
            slouch,
        }
        .try_into()
    }

    /// Unit vectors in the sensor's axes.
    pub fn up_and_forward(&self) -> ([f32; 3], [f32; 3]) {
        (self.0.up, self.0.forward)
    }

    pub fn summary(&self) -> Summary {
        let Stored { placement, up, lean_too_upright, stand, sit, slouch, .. } = self.0;
        Summary {
            placement,
            has_stand: stand.is_some(),
            has_sit: sit.is_some(),
            has_slouch: slouch.is_some(),
            lean_too_upright,
            slouch_too_upright: slouch
                .is_some_and(|slouch| too_alike(&sit.unwrap_or(up).into(), &slouch.into())),
        }
    }

    pub(crate) fn body(&self) -> Body {
        let from_sensor = frame::to_body(&self.0.up.into(), &self.0.forward.into());
        let turned = |pose: Option<[f32; 3]>| pose.map(|pose| from_sensor * Vec3::from(pose));
        Body {
            from_sensor,
            placement: self.0.placement,
            up_from_walking: self.0.up_from_walking,
            stand_was_shown: self.0.stand.is_some(),
            stand: turned(self.0.stand),
            sit: turned(self.0.sit),
            slouch: turned(self.0.slouch),
        }
    }
}

fn check_version(version: u8) -> Result<(), CalibrationError> {
    if version == VERSION { Ok(()) } else { Err(CalibrationError::UnknownVersion(version)) }
}

impl TryFrom<Stored> for Calibration {
    type Error = CalibrationError;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        check_version(stored.version)?;
        let all_unit = [Some(stored.up), Some(stored.forward), stored.stand, stored.sit, stored.slouch]
            .into_iter()
            .flatten()
            .all(|vector| (length(&vector.into()) - 1.0).abs() < UNIT_TOLERANCE);
        let square = Vec3::from(stored.up).dot(&Vec3::from(stored.forward)).abs() < UNIT_TOLERANCE;
        if all_unit && square { Ok(Self(stored)) } else { Err(CalibrationError::Damaged) }
    }
}

impl From<Calibration> for Stored {
    fn from(calibration: Calibration) -> Self {
        calibration.0
    }
}
