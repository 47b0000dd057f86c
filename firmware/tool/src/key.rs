//! A builder's Ed25519 key, and the file that holds it.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, anyhow};
use plumbline_core::image::UpdateFile;
use plumbline_core::protocol::Signature;
use salty::{Keypair, Sha512};

/// A key file is this, then the 32-byte seed in hexadecimal.
const PREFIX: &str = "plumbline-secret-key-1:";

pub struct SigningKey {
    seed: [u8; 32],
    pair: Keypair,
}

impl SigningKey {
    pub fn generate() -> anyhow::Result<Self> {
        let mut seed = [0; 32];
        getrandom::fill(&mut seed).map_err(|error| anyhow!("the system gave no random numbers: {error}"))?;
        Ok(Self { seed, pair: (&seed).into() })
    }

    pub fn load(path: &Path) -> anyhow::Result<Self> {
        let mut text = Vec::new();
        File::open(path)
            .and_then(|file| file.take(256).read_to_end(&mut text))
            .with_context(|| format!("cannot read the key {}", path.display()))?;
        let seed = seed_in(&text).with_context(|| format!("{} is not a Plumbline key", path.display()))?;
        Ok(Self { seed, pair: (&seed).into() })
    }

    /// Never overwrites: a lost key cannot be made again. On Unix, only the owner can read the file.
    pub fn save(&self, path: &Path) -> anyhow::Result<()> {
        let mut options = fs::OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let line = format!("{PREFIX}{}\n", hex(&self.seed));
        (options.write(true).create_new(true).open(path))
            .and_then(|mut file| file.write_all(line.as_bytes()).and_then(|()| file.sync_all()))
            .with_context(|| format!("cannot write the key {}", path.display()))
    }

    pub fn public(&self) -> [u8; 32] {
        self.pair.public.to_bytes()
    }

    pub fn public_hex(&self) -> String {
        hex(&self.public())
    }

    /// Signs the image's SHA-512, as embassy-boot expects.
    pub fn sign(&self, image: &[u8]) -> Signature {
        let signature = self.pair.sign(&Sha512::new().updated(image).finalize()).to_bytes();
        [0, 32].map(|half| std::array::from_fn(|index| signature[half + index]))
    }

    /// The bytes of a signed update file.
    pub fn update_file(&self, version: &str, image: &[u8]) -> anyhow::Result<Vec<u8>> {
        let file = UpdateFile { version, signature: self.sign(image), image };
        Ok(file.to_bytes().context("cannot make the update")?.collect())
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn seed_in(text: &[u8]) -> Option<[u8; 32]> {
    let digits = text.trim_ascii().strip_prefix(PREFIX.as_bytes())?;
    let digit = |byte: &u8| char::from(*byte).to_digit(16).map(|value| value as u8);
    let bytes = digits.chunks(2).map(|pair| Some(digit(pair.first()?)? << 4 | digit(pair.get(1)?)?));
    bytes.collect::<Option<Vec<u8>>>()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn a_saved_key_loads_and_is_never_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("signing.key");
        let key = SigningKey::generate().unwrap();
        key.save(&path).unwrap();
        assert!(SigningKey::generate().unwrap().save(&path).is_err());
        assert_eq!(SigningKey::load(&path).unwrap().public(), key.public());
        #[cfg(unix)]
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o077, 0);
    }

    #[test]
    fn version_1_of_the_key_file_is_read() {
        let text = format!("plumbline-secret-key-1:0a{}f1\n", "00".repeat(30));
        let seed = seed_in(text.as_bytes()).unwrap();
        assert_eq!((seed[0], seed[1], seed[31]), (0x0A, 0, 0xF1));
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

        #[test]
        fn only_64_hex_digits_make_a_key(digits in "[0-9a-f]{62,63}[0-9a-f+gé]{0,3}") {
            let valid = digits.len() == 64 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
            prop_assert_eq!(seed_in(format!("{PREFIX}{digits}").as_bytes()).is_some(), valid);
        }
    }
}
