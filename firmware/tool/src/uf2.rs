//! Writes UF2, the format that the board's stock bootloader takes over USB.

const MAGIC_START: [u32; 2] = [0x0A32_4655, 0x9E5D_5157];
const MAGIC_END: u32 = 0x0AB1_6F30;
const HAS_FAMILY: u32 = 0x2000;
const NRF52840_FAMILY: u32 = 0xADA5_2840;
const BLOCK_BYTES: usize = 512;
/// The bootloader ignores a block of any other size.
const PAYLOAD_BYTES: usize = 256;

/// Each part is an address, which is a multiple of 256, and the bytes to put there.
pub(crate) fn write(parts: &[(u32, &[u8])]) -> Vec<u8> {
    let payloads: Vec<(u32, &[u8])> = parts
        .iter()
        .flat_map(|&(start, bytes)| (start..).step_by(PAYLOAD_BYTES).zip(bytes.chunks(PAYLOAD_BYTES)))
        .collect();
    let mut file = Vec::new();
    for (number, &(address, payload)) in (0..).zip(&payloads) {
        let fields =
            [HAS_FAMILY, address, PAYLOAD_BYTES as u32, number, payloads.len() as u32, NRF52840_FAMILY];
        let mut block: Vec<u8> = MAGIC_START.into_iter().chain(fields).flat_map(u32::to_le_bytes).collect();
        let payload_end = block.len() + PAYLOAD_BYTES;
        block.extend(payload);
        block.resize(payload_end, 0xFF);
        block.resize(BLOCK_BYTES - size_of_val(&MAGIC_END), 0);
        block.extend(MAGIC_END.to_le_bytes());
        file.extend(block);
    }
    file
}
