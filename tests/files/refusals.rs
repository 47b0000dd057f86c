//! Files that cannot be analysed get a message that names the file and the cause.

use plumbline::wearer::Action;

use crate::support::{Folder, HEADER, csv, gzip, hold, plain_row, table};

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let printed = Folder::with("bad.csv", bytes).run("analyze bad.csv --json", 1);
    printed.assert_says(&["error: bad.csv: ", cause]);
    assert_eq!(printed.out, "");
}

fn walk_with(header: &str, row: impl Fn(f64, [f32; 3]) -> String) -> String {
    table(header, &hold(Action::Walk, 10), row)
}

#[test]
fn what_is_not_a_table() {
    let mut random = fastrand::Rng::with_seed(1);
    assert_refused("", "empty");
    assert_refused(gzip(" \n\n"), "empty");
    assert_refused(HEADER, "no samples");
    assert_refused([(); 4000].map(|()| random.u8(..)), "binary");
    assert_refused([0; 100], "binary");
    assert_refused(b"PK\x03\x04sheet", "zip");
    assert_refused("x".repeat(300_000), "64 KiB");
    let folder = Folder::with("other.csv", "");
    folder.run("analyze absent.csv", 1).assert_says(&["absent.csv", "no such file"]);
    folder.run("analyze .", 1).assert_says(&["directory"]);
}

#[test]
fn what_is_cut_or_damaged() {
    let text = csv(&hold(Action::Walk, 100));
    let mut packed = gzip(&text);
    for kept in [3, 500, packed.len() / 2, packed.len() - 1] {
        assert_refused(&packed[..kept], "truncated");
    }
    assert_refused(text + "110.0,0.31", "truncated in the middle of line 5002");
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert_refused(packed, "damaged");
}

#[test]
fn missing_or_ambiguous_columns() {
    assert_refused(walk_with("time_s,gx_dps,gy_dps,gz_dps", plain_row), "no acceleration");
    assert_refused(walk_with("time_s,ax_g,ay_g,note", plain_row), "no acceleration");
    assert_refused(walk_with("row,ax_g,ay_g,az_g", plain_row), "no time column");
    assert_refused("t,hip acc x,hip acc y,hip acc z,arm acc x,arm acc y,arm acc z\n", "\"arm acc x\"");
    assert_refused(walk_with(HEADER, |t, accel| plain_row(t, accel).replace('.', ",")), "decimal commas");
}

#[test]
fn acceleration_without_gravity_however_short() {
    assert_refused("Time (s),Linear Acceleration x,Linear Acceleration y,Linear Acceleration z\n", "gravity");
    let names = ["x", "y", "z"].map(|axis| format!("Linear Acceleration {axis} (m/s^2)")).join(",");
    assert_refused(format!("Time (s),{names}\n0,0.1,0,0\n0.02,0.2,0,0\n"), "gravity");
    let walk = hold(Action::Walk, 10);
    let gravity =
        [0, 1, 2].map(|axis| walk.iter().map(|it| it.accel_g[axis]).sum::<f32>() / walk.len() as f32);
    for rows in [1, 2, 40, 500] {
        for (header, scale) in
            [(HEADER, 1.0), ("time,x,y,z", 9.81), ("time,x (m/s^2),y (m/s^2),z (m/s^2)", 9.81)]
        {
            let row = |t, accel: [f32; 3]| {
                plain_row(t, [0, 1, 2].map(|axis| (accel[axis] - gravity[axis]) * scale))
            };
            assert_refused(table(header, &walk[..rows], row), "gravity");
        }
    }
}

#[test]
fn a_unit_that_the_values_contradict() {
    assert_refused(walk_with(HEADER, |t, accel| plain_row(t, accel.map(|g| g * 9.81))), "unit is wrong");
    assert_refused(walk_with("time,x,y,z", |t, accel| plain_row(t, accel.map(|g| g * 256.0))), "no unit");
}

#[test]
fn times_that_cannot_be_used() {
    let retimed = |time: fn(f64) -> f64| walk_with(HEADER, |t, accel| plain_row(time(t), accel));
    assert_refused(retimed(|t| t * 5.0), "10.0 Hz");
    assert_refused(retimed(|t| t / 20.0), "1000.0 Hz");
    assert_refused(retimed(f64::floor), "repeat the time");
    assert_refused(retimed(|t| -t), "backwards from line 3");
    assert_refused(retimed(|t| t % 5.0), "backwards from line 252");
    assert_refused(retimed(|t| if t < 15.0 { t } else { t + 1e12 }), "line 252 is more than 31 days");
}
