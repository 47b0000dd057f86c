//! The spine's shape from two to five sensors, after Wong and Wong (2008) and Zhang.

mod alignment;
mod clock;
mod frame;
mod range;
mod sensor;
mod shape;
mod site;
mod twist;

pub use alignment::{Alignment, Hindrance, Hold};
pub use clock::ClockFit;
pub use frame::{Frame, Tilt};
pub use range::{Move, RangeTest, Reach};
pub use sensor::{Segment, Sensor};
pub use shape::{Shape, Spine};
pub use site::Site;
