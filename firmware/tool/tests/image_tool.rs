//! The command that `build.sh` runs.

use std::path::Path;
use std::process::Command;

/// The exit code, and all that was printed.
fn run(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_plumbline-image"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn it_makes_a_key_and_names_what_it_cannot_use() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| run(folder.path(), arguments);
    assert_eq!(run(&["new-key", "a.key"]), (Some(0), String::new()));
    let (code, public) = run(&["public-key", "a.key"]);
    assert_eq!((code, public.trim().len()), (Some(0), 64));

    std::fs::write(folder.path().join("junk"), b"\x7FELF junk").unwrap();
    let refusals: [(&[&str], _, _); _] = [
        (&["new-key", "a.key"], 1, "cannot write the key a.key"),
        (&["public-key", "b.key"], 1, "cannot read the key b.key"),
        (&["public-key", "junk"], 1, "junk is not a Plumbline key"),
        (&["pack", "a.key", "1", "junk", "junk", "out"], 1, "cannot read the program junk"),
        (&["pack"], 2, "usage"),
    ];
    for (arguments, expected_code, cause) in refusals {
        let (code, printed) = run(arguments);
        assert!(code == Some(expected_code) && printed.contains(cause), "{arguments:?}: {code:?} {printed}");
    }
    assert!(!folder.path().join("out").exists());
}
