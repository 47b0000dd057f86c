INCLUDE layout.x
MEMORY { FLASH : ORIGIN = __bootloader_active_start, LENGTH = __bootloader_active_end - __bootloader_active_start }
