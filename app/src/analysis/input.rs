//! A recording to analyse, and how to read it.

use std::path::Path;

use plumbline_core::sensing::Model;

use crate::recordings::OnRead;

pub struct Input<'a> {
    pub path: &'a Path,
    /// Follows the one pass that reads the whole file.
    pub on_read: Option<OnRead>,
    pub model: Model,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, on_read: None, model: Model::default() }
    }
}
