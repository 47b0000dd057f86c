//! Fits the shipped library of transitions to the scripted tasks of `sisfall`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::ensure;
use plumbline_core::calibration::Calibration;
use plumbline_core::reading::Event;
use plumbline_core::sensing::Sensing;
use plumbline_core::transitions::{Library, Movement, Shape, Template};

use super::sets::{Entry, read_index};
use crate::analysis::calibrate::survey;
use crate::recordings::{Recording, RecordingError};

/// Each of these files holds one sit-down and then one stand-up.
const CHAIR_TASKS: [&str; 4] = ["D07", "D08", "D09", "D10"];
/// Stairs, turning in bed, squatting, bending, stumbling and jumping.
const OTHER_TASKS: [&str; 7] = ["D05", "D06", "D14", "D15", "D16", "D18", "D19"];
/// A rise sooner than this after a drop is its echo.
const SEATED_MS: u64 = 2600;
/// The event, whether the trunk rises, and the number of templates.
const KINDS: [(Event, bool, usize); 4] = [
    (Event::SitDown, false, 8),
    (Event::StandUp, true, 8),
    (Event::Other, false, 16),
    (Event::Other, true, 16),
];
const ROUNDS: usize = 15;

/// The library's bytes. People whose numbers divide by three are left out, to measure it on.
pub fn fit_library(folder: &Path) -> anyhow::Result<Vec<u8>> {
    let mut people = BTreeMap::<_, Vec<Entry>>::new();
    for entry in read_index(folder)?.into_iter().filter(|entry| entry.set == "sisfall") {
        let number = entry.person.trim_start_matches(char::is_alphabetic).parse::<u32>();
        if !number.is_ok_and(|number| number.is_multiple_of(3)) {
            people.entry(entry.person.clone()).or_default().push(entry);
        }
    }
    let mut examples = Vec::new();
    for files in people.values() {
        let Some(walk) = files.iter().find(|entry| entry.activity == "D01") else { continue };
        let Some(calibration) = survey(&folder.join(&walk.file))?.calibration else { continue };
        for entry in files {
            let has_chair = CHAIR_TASKS.contains(&entry.activity.as_str());
            if has_chair || OTHER_TASKS.contains(&entry.activity.as_str()) {
                examples.extend(label(&movements(&folder.join(&entry.file), calibration)?, has_chair));
            }
        }
    }
    let mut templates = Vec::new();
    for (event, rises, count) in KINDS {
        let of_kind =
            examples.iter().filter(|(known, movement)| (*known, movement.rise_m > 0.0) == (event, rises));
        let shapes = typical(of_kind.map(|(_, movement)| movement.shape).collect(), count);
        ensure!(
            event == Event::Other || !shapes.is_empty(),
            "{}: it holds no chair to fit. Its index.csv must list D01, and D07 to D10, of sisfall",
            folder.display()
        );
        templates.extend(shapes.into_iter().map(|shape| Template { event, shape }));
    }
    Ok(Library::bytes_of(&templates).collect())
}

/// Each rise and drop, with its time. They do not depend on the library in use.
fn movements(path: &Path, calibration: Calibration) -> Result<Vec<(u64, Movement)>, RecordingError> {
    let (mut recording, mut sensing, mut found) = (Recording::open(path)?, Sensing::new(), Vec::new());
    sensing.set_calibration(Some(calibration));
    while let Some(row) = recording.next_row().transpose()? {
        sensing.handle_sample(&row.sample);
        found.extend(sensing.poll_movement().map(|movement| (row.sample.time_ms, movement)));
    }
    Ok(found)
}

/// The files have no labels, so the largest drop with a later rise is taken for the chair.
fn label(movements: &[(u64, Movement)], has_chair: bool) -> Vec<(Event, Movement)> {
    let pairs = movements.iter().flat_map(|down| movements.iter().map(move |up| (down, up)));
    let chair = pairs
        .filter(|((down_ms, down), (up_ms, up))| {
            has_chair && down.rise_m < 0.0 && up.rise_m > 0.0 && up_ms.saturating_sub(*down_ms) > SEATED_MS
        })
        .map(|((down_ms, down), (up_ms, up))| (up.rise_m - down.rise_m, *down_ms, *up_ms))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let event_at = |time_ms| match chair {
        Some((_, down_ms, _)) if time_ms == down_ms => Some(Event::SitDown),
        Some((_, _, up_ms)) if time_ms == up_ms => Some(Event::StandUp),
        None if has_chair => None,
        _ => Some(Event::Other),
    };
    movements.iter().filter_map(|&(time_ms, movement)| Some((event_at(time_ms)?, movement))).collect()
}

/// K-means under the library's own distance, from seeds spread evenly by size, so with no chance in it.
fn typical(mut shapes: Vec<Shape>, count: usize) -> Vec<Shape> {
    let count = count.min(shapes.len());
    shapes.sort_by_key(|shape| shape.0.iter().map(|&step| i32::from(step).pow(2)).sum::<i32>());
    let mut centres: Vec<_> =
        (0..count).map(|at| shapes[(2 * at + 1) * shapes.len() / (2 * count)]).collect();
    for _ in 0..ROUNDS {
        let mut groups = vec![Vec::new(); count];
        for shape in &shapes {
            let distances = centres.iter().map(|centre| centre.distance(shape));
            if let Some((group, _)) = groups.iter_mut().zip(distances).min_by(|a, b| a.1.total_cmp(&b.1)) {
                group.push(*shape);
            }
        }
        for (centre, group) in centres.iter_mut().zip(groups).filter(|(_, group)| !group.is_empty()) {
            let sum = |at: usize| group.iter().map(|shape| f32::from(shape.0[at])).sum::<f32>();
            *centre = Shape(std::array::from_fn(|at| (sum(at) / group.len() as f32).round() as i8));
        }
    }
    centres
}
