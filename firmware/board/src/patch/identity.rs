//! What tells this patch from others: numbers burnt in at the factory, and what its builder compiled in.

use nrf_pac::FICR;
use plumbline_firmware::update::PublicKey;

pub const VERSION: &str = env!("PLUMBLINE_VERSION", "build the firmware with firmware/build.sh");
const _: () = assert!(VERSION.len() <= 24, "the protocol carries 24 bytes of version");

/// The packing tool looks for these bytes in the image, so they are kept in one piece.
#[used]
pub static UPDATE_KEY: PublicKey = from_hex(env!("PLUMBLINE_PUBLIC_KEY", "build with firmware/build.sh"));

pub fn serial() -> u64 {
    u64::from(FICR.deviceid(1).read()) << 32 | u64::from(FICR.deviceid(0).read())
}

/// Lowest byte first.
pub fn address() -> [u8; 6] {
    let ([a, b, c, d], [e, f, ..]) =
        (FICR.deviceaddr(0).read().to_le_bytes(), FICR.deviceaddr(1).read().to_le_bytes());
    [a, b, c, d, e, f]
}

const fn from_hex(mut digits: &str) -> PublicKey {
    assert!(digits.len() == 64, "a public key is 64 hexadecimal digits");
    let (mut key, mut index) = ([0; 32], 0);
    while let Some((pair, rest)) = digits.split_at_checked(2) {
        let Ok(byte) = u8::from_str_radix(pair, 16) else { panic!("a public key is hexadecimal") };
        key[index] = byte;
        (digits, index) = (rest, index + 1);
    }
    key
}
