//! Two soft notes, through the system's own player. Linking an audio library would need its headers to build.

use std::f32::consts::TAU;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const RATE_HZ: u32 = 22_050;
/// When each note starts, and its pitch.
const NOTES: [(f32, f32); 2] = [(0.0, 659.3), (0.16, 880.0)];

/// A second of 16-bit mono WAV.
fn wav() -> Vec<u8> {
    let sample = |index: u32| {
        let note = |(start_s, hz): (f32, f32)| {
            let age_s = (index as f32 / RATE_HZ as f32 - start_s).max(0.0);
            (TAU * hz * age_s).sin() * (age_s * 200.0).min(1.0) * (-7.0 * age_s).exp()
        };
        ((NOTES.map(note).iter().sum::<f32>() * 7000.0) as i16).to_le_bytes()
    };
    let bytes = 2 * RATE_HZ;
    let word = u32::to_le_bytes;
    // PCM and one channel, the rates, then two bytes a frame and 16 bits.
    let format = [word(16), [1, 0, 1, 0], word(RATE_HZ), word(2 * RATE_HZ), [2, 0, 16, 0]];
    let header =
        [&[*b"RIFF", word(36 + bytes), *b"WAVE", *b"fmt "][..], &format, &[*b"data", word(bytes)]].concat();
    header.into_iter().flatten().chain((0..RATE_HZ).flat_map(sample)).collect()
}

fn players(file: &Path) -> Vec<Command> {
    if cfg!(windows) {
        let mut shell = Command::new("powershell");
        shell
            .args(["-NoProfile", "-Command", "(New-Object Media.SoundPlayer $env:CHIME).PlaySync()"])
            .env("CHIME", file);
        return vec![shell];
    }
    let player = |name| {
        let mut player = Command::new(name);
        player.arg(file);
        player
    };
    ["afplay", "pw-play", "paplay", "aplay"].map(player).into()
}

/// Blocks until it has been played.
pub fn play() -> io::Result<()> {
    let mut file = tempfile::Builder::new().suffix(".wav").tempfile()?;
    file.write_all(&wav())?;
    let path = file.into_temp_path();
    let played = players(&path).iter_mut().any(|player| {
        player
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|it| it.success())
    });
    played
        .then_some(())
        .ok_or_else(|| io::Error::other("no player worked. On Linux it needs pw-play, paplay or aplay"))
}
