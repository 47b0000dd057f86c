//! Labelled shapes, and the search for the nearest.

use serde::{Deserialize, Serialize};

use super::shape::{POINTS, Shape};
use crate::reading::Event;

const VERSION: u8 = 1;
const TEMPLATE_BYTES: usize = 1 + 2 * POINTS;

/// A known movement. [`Event::Other`] marks one that is no chair, such as a bend or a stair.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Template {
    pub event: Event,
    pub shape: Shape,
}

impl Template {
    fn from_bytes([event, shape @ ..]: &[u8; TEMPLATE_BYTES]) -> Self {
        Self { event: Event::from(*event), shape: Shape(shape.map(u8::cast_signed)) }
    }

    fn bytes(&self) -> impl Iterator<Item = u8> + use<> {
        [self.event.into()].into_iter().chain(self.shape.0.map(i8::cast_unsigned))
    }
}

/// Templates as bytes: a version, and then for each its event and its shape.
#[derive(Debug, Clone, Copy)]
pub struct Library<'a>(&'a [[u8; TEMPLATE_BYTES]]);

impl<'a> Library<'a> {
    /// Fitted by `plumbline train` on SisFall (Sucerquia et al. 2017, CC BY 4.0).
    pub const SHIPPED: Library<'static> =
        Library::from_bytes(include_bytes!("../../../assets/transitions.library"))
            .expect("`plumbline train` wrote it");

    /// `None` for another version, or a template that is cut short.
    pub const fn from_bytes(bytes: &'a [u8]) -> Option<Self> {
        let [VERSION, templates @ ..] = bytes else { return None };
        let (templates, []) = templates.as_chunks() else { return None };
        Some(Self(templates))
    }

    pub fn bytes_of(templates: &[Template]) -> impl Iterator<Item = u8> {
        [VERSION].into_iter().chain(templates.iter().flat_map(Template::bytes))
    }

    pub fn templates(self) -> impl Iterator<Item = Template> {
        self.0.iter().map(Template::from_bytes)
    }
}

/// How far a movement is from the nearest template of the event that it may be, and of no chair.
#[derive(Debug, Clone, Copy)]
pub struct Likeness {
    pub to_event: f32,
    pub to_other: f32,
}

impl Likeness {
    /// `shapes` are one movement at several speeds.
    pub fn of(shapes: &[Shape], event: Event, templates: impl Iterator<Item = Template>) -> Self {
        let mut likeness = Self { to_event: 1.0, to_other: 1.0 };
        for template in templates {
            let nearest = match template.event {
                Event::Other => &mut likeness.to_other,
                known if known == event => &mut likeness.to_event,
                _ => continue,
            };
            *nearest = shapes.iter().map(|shape| shape.distance(&template.shape)).fold(*nearest, f32::min);
        }
        likeness
    }

    /// The likeness to two libraries together.
    pub fn or(self, other: Self) -> Self {
        Self { to_event: self.to_event.min(other.to_event), to_other: self.to_other.min(other.to_other) }
    }
}
