//! The build script of both programs: links each by its own `memory.x` and the shared `layout.x`.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rerun-if-changed=../layout.x");
    if var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        let folder = var("CARGO_MANIFEST_DIR").expect("cargo sets this");
        for argument in [&format!("-L{folder}"), &format!("-L{folder}/.."), "-Tlink.x", "--nmagic"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}
