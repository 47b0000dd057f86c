//! The last five seconds, which a fall is judged on and its clip begins with.

use heapless::HistoryBuf;

use crate::signal::{Vec3, length};

/// An age is in ticks, and the newest has age 0.
#[derive(Debug, Clone, Default)]
pub(super) struct Recent(HistoryBuf<[i16; 3], 128>);

impl Recent {
    pub fn push(&mut self, accel_g: &Vec3) {
        self.0.write([accel_g.x, accel_g.y, accel_g.z].map(|axis| (axis * 1e3) as i16));
    }

    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// An age beyond the oldest reads as the oldest.
    pub fn mg(&self, age: u32) -> [i16; 3] {
        let (Some(newest), count) = (self.0.recent_index(), self.0.len()) else { return [0; 3] };
        self.0.as_slice()[(newest + count - (age as usize).min(count - 1)) % count]
    }

    pub fn accel_g(&self, age: u32) -> Vec3 {
        let [x, y, z] = self.mg(age);
        Vec3::new(x.into(), y.into(), z.into()) * 1e-3
    }

    pub fn size_g(&self, age: u32) -> f32 {
        length(&self.accel_g(age))
    }

    /// In thousandths of a g, squared. It costs no square root.
    pub fn power(&self, age: u32) -> u32 {
        self.mg(age).iter().map(|&axis| u32::from(axis.unsigned_abs()).pow(2)).sum()
    }

    pub fn mean_g(&self, ages: core::ops::Range<u32>) -> Vec3 {
        ages.clone().fold(Vec3::zeros(), |sum, age| sum + self.accel_g(age)) / ages.len() as f32
    }
}
