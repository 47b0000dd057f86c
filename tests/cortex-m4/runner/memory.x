/* QEMU's mps2-an386. Its RAM has room for the patch's whole flash chip and a recording. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM : ORIGIN = 0x20000000, LENGTH = 4M
}
