fn main() {
    println!("cargo::rerun-if-changed=runner/memory.x");
    println!("cargo::rustc-link-arg-bins=-L{}/runner", std::env::var("CARGO_MANIFEST_DIR").unwrap());
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
}
