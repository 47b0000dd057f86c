//! The steps of `firmware/build.sh` that run on the PC.

use std::path::Path;
use std::process::ExitCode;

use plumbline_image::{SigningKey, pack};

const USAGE: &str = "usage: plumbline-image new-key KEY
       plumbline-image public-key KEY
       plumbline-image pack KEY VERSION BOOTLOADER_ELF APPLICATION_ELF FOLDER";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let printed = match arguments.iter().map(Path::new).collect::<Vec<_>>()[..] {
        [command, key] if command == "new-key" => {
            SigningKey::generate().and_then(|new| new.save(key)).map(|()| String::new())
        }
        [command, key] if command == "public-key" => SigningKey::load(key).map(|key| key.public_hex() + "\n"),
        [command, key, version, bootloader, application, folder] if command == "pack" => {
            SigningKey::load(key)
                .and_then(|key| pack(&key, &version.to_string_lossy(), bootloader, application, folder))
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match printed {
        Ok(text) => print!("{text}"),
        Err(error) => {
            eprintln!("error: {error:#}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
