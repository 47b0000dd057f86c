//! A file as people really save it gives the same samples as a clean one.

use plumbline::recordings::{Options, Recording};
use plumbline::wearer::Action;
use plumbline_core::sample::Sample;

use crate::support::{Folder, HEADER, act, csv, gzip, plain_row, read, table};

const G: f32 = 9.806_65;

fn clean() -> Vec<Sample> {
    act(&[(Action::Walk, 6)])
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    let (samples, warnings) = read(bytes).unwrap();
    assert_eq!((samples.len(), warnings), (clean().len(), vec![]));
    for (sample, wanted) in samples.iter().zip(clean()) {
        let close = sample.accel_g.iter().zip(wanted.accel_g).all(|(a, b)| (a - b).abs() < 1e-5);
        assert!(close && sample.time_ms == wanted.time_ms, "{sample:?} for {wanted:?}");
    }
}

#[track_caller]
fn assert_clean_table(header: &str, row: impl Fn(f64, [f32; 3]) -> String) {
    assert_clean(table(header, &clean(), row));
}

#[test]
fn encodings_and_compression() {
    let text = csv(&clean());
    assert_clean([gzip(&text[..999]), gzip(&text[999..])].concat());
    for text in [format!("\u{feff}{text}"), text] {
        assert_clean(&text);
        assert_clean(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_clean(gzip(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()));
    }
    let text = table("t (µs),X (m/s²),Y (m/s²),Z (m/s²)", &clean(), |t, it| {
        plain_row(t * 1e6, it.map(|g| g * G))
    });
    assert_clean(encoding_rs::WINDOWS_1252.encode(&text).0);
}

#[test]
fn separators_and_line_ends() {
    let text = csv(&clean());
    for ending in ["\r\n", "\r", "\r\r\n", "\n\n", "\n,,,\n", ",\n", "\n# note\n"] {
        assert_clean(text.replace('\n', ending));
    }
    for separator in [";", "\t", " | ", "  "] {
        assert_clean(text.replace(',', separator).replace('.', ","));
    }
    assert_clean(text.trim_end());
    assert_clean(format!("sep=,\n\"My walk, 5\" of it\n\n{}", text.to_uppercase()));
    assert_clean_table(HEADER, |t, [x, y, z]| {
        format!(r#""{t}";"{x}";"{y}";"{z}""#).replace('.', ",").replace(';', ",")
    });
    assert_clean_table(&format!("note,{HEADER}"), |t, it| {
        format!("\"a, \"\"b\"\"\nc\",{}", plain_row(t, it))
    });
    assert_clean_table("time,ax,ay,az\nms,mg,mg,mg", |t, it| plain_row(t * 1e3, it.map(|g| g * 1e3)));
}

#[test]
fn the_headers_of_common_loggers() {
    let phyphox = r#""Time (s)","Acceleration x (m/s^2)","Acceleration y (m/s^2)","Acceleration z (m/s^2)""#;
    assert_clean_table(phyphox, |t, [x, y, z]| format!("{t:E},{:E},{:E},{:E}", x * G, y * G, z * G));
    assert_clean_table("time,seconds_elapsed,z,y,x", |t, [x, y, z]| {
        format!("{:.0},{t},{},{},{}", 1.7e18 + t * 1e9, z * G, y * G, x * G)
    });
    assert_clean_table("\ntime,gFx,gFy,gFz,ax (m/s^2),ay (m/s^2),az (m/s^2),", |t, it| {
        plain_row(t, it) + ",0,0,0,"
    });
    assert_clean_table(
        "epoc (ms),timestamp (+0100),elapsed (s),x-axis (g),y-axis (g),z-axis (g)",
        |t, it| format!("0,2020-01-01T10.00.00.000,{}", plain_row(t, it)),
    );
    let axes = "Accelerometer X,Accelerometer Y,Accelerometer Z";
    assert_clean_table(&format!("--- format M/d/yyyy at 50 Hz ---\n{axes}"), |_, [x, y, z]| {
        format!("{x},{y},{z}")
    });
    assert_clean_table(&format!("Timestamp,{axes}"), |t, [x, y, z]| {
        format!("6/14/2018 12:08:{t:06.3},{x},{y},{z}")
    });
}

#[test]
fn time_in_any_unit_from_any_start() {
    for per_second in [1.0, 1e3, 1e6, 1e9] {
        assert_clean_table("timestamp,ax,ay,az", |t, it| plain_row((1.7e9 + t) * per_second, it));
    }
}

#[test]
fn both_ends_of_the_range_of_rates_are_read() {
    for (slower, last_ms) in [(4.0, 23_920), (0.1, 598)] {
        let (samples, _) = read(table(HEADER, &clean(), |t, it| plain_row(t * slower, it))).unwrap();
        assert_eq!((samples.len(), samples[299].time_ms), (300, last_ms));
    }
}

#[test]
fn an_isolated_bad_row_is_skipped_with_a_warning() {
    let text = csv(&clean());
    for (row, kind) in [
        ("1.99,,0,1", "blank"),
        ("1.99,NaN,0,1", "blank"),
        ("1.99,#N/A,0,1", "unreadable"),
        ("1.99,0,1", "unreadable"),
        ("1.99,0,5,0,1", "unreadable"),
        ("1.99,999,0,1", "impossible"),
        ("1.99,1e300,0,1", "impossible"),
        ("1.99,0,0,0", "impossible"),
        ("1.98,0,0,1", "mistimed"),
        ("0.5,0,0,1", "mistimed"),
        ("9e9,0,0,1", "mistimed"),
    ] {
        let (samples, warnings) = read(text.replace("\n2,", &format!("\n{row}\n2,"))).unwrap();
        assert_eq!(samples, clean(), "{row}");
        assert!(
            matches!(&warnings[..], [only] if only.contains(kind) && only.contains("line 102")),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_spike_in_every_second_does_not_hide_gravity() {
    let text =
        table("time,x,y,z", &clean(), |t, it| plain_row(t, if t.fract() == 0.5 { [9999.0; 3] } else { it }));
    let (samples, warnings) = read(text).unwrap();
    assert_eq!(samples.len(), 294);
    assert!(warnings[0].starts_with("skipped 6 impossible samples"), "{warnings:?}");
}

#[test]
fn other_columns_are_read_only_on_request() {
    let header = format!("{HEADER},wx (rad/s),wy (rad/s),wz (rad/s),mx_ut,my_ut,mz_ut,label");
    let folder =
        Folder::with("all.csv", table(&header, &clean(), |t, it| plain_row(t, it) + ",1,0,0,4,5,6,walking"));
    let first_row = |options| {
        let row = Recording::open_with(&folder.0.path().join("all.csv"), &options).unwrap().next_row();
        row.unwrap().map(|row| (row.sample.gyro_dps, row.mag_ut, row.label)).unwrap()
    };
    assert_eq!(first_row(Options::default()), (None, None, None));
    assert_eq!(
        first_row(Options { gyroscope: true, magnetometer: true, label: true, on_read: None }),
        (Some([1f32.to_degrees(), 0.0, 0.0]), Some([4.0, 5.0, 6.0]), Some("walking".into()))
    );
}
