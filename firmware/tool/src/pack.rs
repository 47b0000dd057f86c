//! Checks the two programs against the memory map and its budgets, and writes the two files.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, ensure};

use crate::key::SigningKey;
use crate::linked::Linked;
use crate::uf2;

/// Writes `plumbline.uf2` and `plumbline.update` in `folder`, and returns a table of memory use.
pub fn pack(
    key: &SigningKey,
    version: &str,
    bootloader: &Path,
    application: &Path,
    folder: &Path,
) -> anyhow::Result<String> {
    let (bootloader, application) = (Linked::read(bootloader)?, Linked::read(application)?);
    let table = check_budgets(&bootloader, &application)?;
    let holds = |wanted: &[u8]| application.bytes.windows(wanted.len()).any(|bytes| bytes == wanted);
    ensure!(holds(&key.public()), "the application was built for another key, so it could not be updated");
    let files = [
        ("plumbline.uf2", uf2_of(&bootloader, &application)?),
        ("plumbline.update", key.update_file(version, &application.bytes)?),
    ];
    for (name, bytes) in files {
        let path = folder.join(name);
        (fs::create_dir_all(folder).and_then(|()| fs::write(&path, bytes)))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(table)
}

fn check_budgets(bootloader: &Linked, application: &Linked) -> anyhow::Result<String> {
    let (home, slot) = (application.region("__bootloader")?, application.region("__bootloader_active")?);
    ensure!(bootloader.start == home.start, "the bootloader is not linked at {:#x}", home.start);
    ensure!(application.start == slot.start, "the application is not linked at {:#x}", slot.start);
    let statics = application.symbol("__sheap")?.saturating_sub(application.symbol("__sdata")?);
    let uses = [
        ("Bootloader flash", bootloader.bytes.len(), home.len()),
        ("Application flash", application.bytes.len(), application.symbol("__flash_budget")? as usize),
        ("Application RAM", statics as usize, application.symbol("__ram_budget")? as usize),
    ];
    let mut table = String::new();
    for (name, used, budget) in uses {
        ensure!(used <= budget, "{name} is {used} bytes, over its budget of {budget} in firmware/layout.x");
        writeln!(table, "{name:<18}{used:>7} of {budget:>6} bytes ({}%)", used * 100 / budget.max(1))?;
    }
    Ok(table)
}

/// The boot state is blanked. Left over from an earlier update, it could swap an old image in over this one.
fn uf2_of(bootloader: &Linked, application: &Linked) -> anyhow::Result<Vec<u8>> {
    let state = application.region("__bootloader_state")?;
    Ok(uf2::write(&[
        (bootloader.start, &bootloader.bytes),
        (state.start, &vec![0xFF; state.len()]),
        (application.start, &application.bytes),
    ]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn program(start: u32, flash_bytes: usize, ram_bytes: u32) -> Linked {
        let symbols = [
            ("__bootloader_start", 0x1000),
            ("__bootloader_end", 0x2000),
            ("__bootloader_state_start", 0x2000),
            ("__bootloader_state_end", 0x3000),
            ("__bootloader_active_start", 0x3000),
            ("__bootloader_active_end", 0x8000),
            ("__flash_budget", 9000),
            ("__ram_budget", 500),
            ("__sdata", 0x2000_0000),
            ("__sheap", 0x2000_0000 + ram_bytes),
        ];
        let bytes = (0..flash_bytes).map(|index| (index % 251) as u8).collect();
        Linked { start, bytes, symbols: symbols.map(|(name, value)| (name.to_owned(), value)).into() }
    }

    #[test]
    fn one_byte_over_any_budget_fails() {
        let check = |bootloader, flash, ram| {
            check_budgets(&program(0x1000, bootloader, 0), &program(0x3000, flash, ram))
                .unwrap_or_else(|error| error.to_string())
        };
        assert_eq!(check(4096, 9000, 500).matches("(100%)").count(), 3);
        assert!(check(4097, 9000, 500).starts_with("Bootloader flash is 4097 bytes, over"));
        assert!(check(4096, 9001, 500).starts_with("Application flash is 9001 bytes, over"));
        assert!(check(4096, 9000, 501).starts_with("Application RAM is 501 bytes, over"));
    }

    #[test]
    fn a_program_linked_elsewhere_is_refused() {
        assert!(check_budgets(&program(0, 4, 0), &program(0x3000, 4, 0)).is_err());
        assert!(check_budgets(&program(0x1000, 4, 0), &program(0x1000, 4, 0)).is_err());
    }

    #[test]
    fn the_blocks_of_a_uf2_put_both_programs_in_place_and_blank_the_boot_state() {
        let (bootloader, application) = (program(0x1000, 700, 0), program(0x3000, 1025, 0));
        let file = uf2_of(&bootloader, &application).unwrap();
        let blocks = 3 + 16 + 5;
        assert_eq!(file.len(), blocks as usize * 512);
        let mut flash = vec![0xF0; 0x8000];
        for (number, block) in (0..).zip(file.chunks(512)) {
            let words: Vec<u32> = block.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
            assert_eq!(&block[..8], b"UF2\nWQ]\x9E");
            assert_eq!((words[2], words[127]), (0x2000, 0x0AB1_6F30));
            assert_eq!(words[4..8], [256, number, blocks, 0xADA5_2840]);
            flash[words[3] as usize..][..256].copy_from_slice(&block[32..288]);
        }
        assert_eq!(flash[0x1000..][..700], bootloader.bytes);
        assert_eq!(flash[0x2000..0x3000], [0xFF; 0x1000]);
        assert_eq!(flash[0x3000..][..1025], application.bytes);
        assert!(flash[..0x1000].iter().chain(&flash[0x3500..]).all(|&byte| byte == 0xF0));
    }
}
