//! What the linker made: the bytes that go to flash, and the symbols of `layout.x`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, ensure};
use elf::ElfBytes;
use elf::abi::PT_LOAD;
use elf::endian::LittleEndian;

const CHIP_FLASH_BYTES: u64 = 1024 * 1024;

pub(crate) struct Linked {
    /// The address of the first byte.
    pub start: u32,
    pub bytes: Vec<u8>,
    pub symbols: HashMap<String, u32>,
}

impl Linked {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let read = || Self::parse(&std::fs::read(path)?);
        read().with_context(|| format!("cannot read the program {}", path.display()))
    }

    fn parse(file: &[u8]) -> anyhow::Result<Self> {
        let elf = ElfBytes::<LittleEndian>::minimal_parse(file)?;
        let segments = elf.segments().context("it is not linked")?;
        let loaded: Vec<_> = segments.iter().filter(|it| it.p_type == PT_LOAD && it.p_filesz > 0).collect();
        let start = loaded.iter().map(|segment| segment.p_paddr).min().context("it is empty")?;
        let mut bytes = Vec::new();
        for segment in &loaded {
            let end = segment.p_paddr.saturating_add(segment.p_filesz);
            ensure!(end <= CHIP_FLASH_BYTES, "it loads {:#x}, which is not in flash", segment.p_paddr);
            let span = (segment.p_paddr - start) as usize..(end - start) as usize;
            bytes.resize(bytes.len().max(span.end), 0xFF);
            bytes[span].copy_from_slice(elf.segment_data(segment)?);
        }
        let (table, names) = elf.symbol_table()?.context("it has no symbols")?;
        let symbols = table
            .iter()
            .filter_map(|symbol| {
                Some((names.get(symbol.st_name as usize).ok()?.into(), symbol.st_value as u32))
            })
            .collect();
        Ok(Self { start: start as u32, bytes, symbols })
    }

    pub fn symbol(&self, name: &str) -> anyhow::Result<u32> {
        self.symbols.get(name).copied().with_context(|| format!("the program has no symbol {name}"))
    }

    /// From the symbol `NAME_start` to `NAME_end`.
    pub fn region(&self, name: &str) -> anyhow::Result<Range<u32>> {
        Ok(self.symbol(&format!("{name}_start"))?..self.symbol(&format!("{name}_end"))?)
    }
}
