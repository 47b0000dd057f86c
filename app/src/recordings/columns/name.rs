//! What the name of one column says about it.
//!
//! Names are compared without case, spaces or punctuation, so `ax_g`, `AX (g)` and `Ax [G]` are one name.

pub const METRES_PER_S2_IN_G: f32 = 1.0 / 9.806_65;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sensor {
    Accelerometer,
    /// Acceleration with gravity removed.
    LinearAcceleration,
    Gyroscope,
    Magnetometer,
}

/// One axis of a sensor.
#[derive(Debug, Clone, PartialEq)]
pub struct Channel {
    pub sensor: Sensor,
    /// The name without its axis and unit, which the three axes share.
    pub stem: String,
    /// 0, 1 or 2 for x, y or z.
    pub axis: usize,
    /// What converts it to g, degrees a second or microtesla, if the name gives a unit.
    pub scale: Option<f32>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Meaning {
    /// Of several time columns, the one with the highest `rank` is used.
    Time {
        unit_s: Option<f64>,
        rank: u8,
    },
    Channel(Channel),
    Label,
    Other,
}

const SENSOR_UNITS: [(&str, Sensor, f32); 14] = [
    ("g", Sensor::Accelerometer, 1.0),
    ("mg", Sensor::Accelerometer, 1e-3),
    ("ms2", Sensor::Accelerometer, METRES_PER_S2_IN_G),
    ("mss", Sensor::Accelerometer, METRES_PER_S2_IN_G),
    ("mps2", Sensor::Accelerometer, METRES_PER_S2_IN_G),
    ("msec2", Sensor::Accelerometer, METRES_PER_S2_IN_G),
    ("dps", Sensor::Gyroscope, 1.0),
    ("degs", Sensor::Gyroscope, 1.0),
    ("degsec", Sensor::Gyroscope, 1.0),
    ("rads", Sensor::Gyroscope, 1f32.to_degrees()),
    ("radsec", Sensor::Gyroscope, 1f32.to_degrees()),
    ("ut", Sensor::Magnetometer, 1.0),
    ("t", Sensor::Magnetometer, 1e6),
    ("gauss", Sensor::Magnetometer, 100.0),
];

const TIME_UNITS: [(&[&str], f64); 4] = [
    (&["s", "sec", "secs", "seconds"], 1.0),
    (&["ms", "msec", "millis", "milliseconds"], 1e-3),
    (&["us", "usec", "micros", "microseconds"], 1e-6),
    (&["ns", "nsec", "nanos", "nanoseconds"], 1e-9),
];

pub fn meaning_of(name: &str) -> Meaning {
    let name = compact(name);
    match name.as_str() {
        "label" => Meaning::Label,
        _ => time(&name).or_else(|| channel(&name).map(Meaning::Channel)).unwrap_or(Meaning::Other),
    }
}

fn compact(name: &str) -> String {
    let name = name.replace(['µ', 'μ'], "u").replace('²', "2").replace('°', "deg").to_lowercase();
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().replace("axis", "")
}

fn time(name: &str) -> Option<Meaning> {
    // Digits after the name are a time zone, as in `timestamp (+0100)`.
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches("utc");
    let is_time = |stem: &str| {
        matches!(
            stem,
            "t" | "time" | "elapsedtime" | "timeelapsed" | "elapsed" | "epoch" | "epoc" | "unixtime"
        ) || matches!(stem, "datetime" | "reltime" | "relativetime" | "sampletime")
            || stem.ends_with("timestamp")
    };
    if is_time(name) || matches!(name, "ts" | "timestamps") {
        return Some(Meaning::Time { unit_s: None, rank: 1 });
    }
    for (spellings, unit_s) in TIME_UNITS {
        for unit in spellings {
            let stem =
                name.strip_suffix(unit).or_else(|| name.strip_prefix(unit).filter(|rest| *rest == "elapsed"));
            // A stopwatch is finer than a calendar clock, and is never set back.
            let rank = match stem {
                Some("") if unit.len() > 2 => 2,
                Some(stem) if is_time(stem) => 3 + u8::from(stem.contains("elapsed")),
                _ => continue,
            };
            return Some(Meaning::Time { unit_s: Some(unit_s), rank });
        }
    }
    (name == "date").then_some(Meaning::Time { unit_s: None, rank: 0 })
}

fn channel(name: &str) -> Option<Channel> {
    let with_unit = SENSOR_UNITS.iter().find_map(|&(unit, measured_by, scale)| {
        let (stem, axis) = split_axis(name.strip_suffix(unit)?)?;
        let sensor = if stem.is_empty() { measured_by } else { sensor_named(stem)? };
        let unit_fits = sensor == measured_by
            || (sensor, measured_by) == (Sensor::LinearAcceleration, Sensor::Accelerometer);
        unit_fits.then(|| Channel { sensor, stem: stem.into(), axis, scale: Some(scale) })
    });
    with_unit.or_else(|| {
        let (stem, axis) = split_axis(name)?;
        let sensor = if stem.is_empty() { Sensor::Accelerometer } else { sensor_named(stem)? };
        Some(Channel { sensor, stem: stem.into(), axis, scale: is_g_force(stem).then_some(1.0) })
    })
}

fn split_axis(name: &str) -> Option<(&str, usize)> {
    let find = |strip: fn(&str, char) -> Option<&str>| {
        "xyz".chars().enumerate().find_map(|(axis, letter)| Some((strip(name, letter)?, axis)))
    };
    find(|name, letter| name.strip_suffix(letter)).or_else(|| find(|name, letter| name.strip_prefix(letter)))
}

/// "g-force" always includes gravity, and is its own unit.
pub fn is_g_force(stem: &str) -> bool {
    matches!(stem, "gf" | "gforce")
}

fn sensor_named(stem: &str) -> Option<Sensor> {
    let has = |words: &[&str]| words.iter().any(|word| stem.contains(word));
    if stem == "a" || is_g_force(stem) || (has(&["acc"]) && !has(&["accura", "angular"])) {
        let linear = has(&["linear", "linacc", "acclin", "user", "free", "dynamic", "without", "nograv"]);
        Some(if linear { Sensor::LinearAcceleration } else { Sensor::Accelerometer })
    } else if matches!(stem, "g" | "w") || has(&["gyr", "rotationrate"]) {
        Some(Sensor::Gyroscope)
    } else if stem == "m" || has(&["mag"]) {
        Some(Sensor::Magnetometer)
    } else {
        None
    }
}
