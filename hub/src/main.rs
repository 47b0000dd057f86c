//! `plumbline-hub`.

fn main() -> std::process::ExitCode {
    plumbline_hub::cli::main()
}
