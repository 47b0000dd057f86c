//! Where a walk was recorded, by the shipped model.

use std::sync::LazyLock;

use plumbline_motion::location::{Gait, Location, Model, Verdict};

/// A wearer is told that the patch is misplaced only on this much.
const SURE: f64 = 0.8;

/// `plumbline train --locations` makes it.
static SHIPPED: LazyLock<Option<Model>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../../assets/locations.json")).ok());

/// `None` without any walking.
pub fn locate(gaits: &[Gait]) -> Option<Verdict> {
    SHIPPED.as_ref()?.locate(gaits)
}

/// The limb that the sensor is plainly on. Without a gyroscope it is never plain.
pub fn on_a_limb(gaits: &[Gait]) -> Option<Location> {
    let verdict = locate(gaits).filter(|_| gaits.iter().all(|gait| gait.has_gyro))?;
    (!verdict.location.is_trunk() && verdict.confidence >= SURE).then_some(verdict.location)
}
