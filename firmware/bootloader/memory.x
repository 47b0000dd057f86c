INCLUDE layout.x
MEMORY { FLASH : ORIGIN = __bootloader_start, LENGTH = __bootloader_end - __bootloader_start }
