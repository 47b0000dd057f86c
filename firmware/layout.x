/* The chip's flash, and the budgets. Both programs and the packing tool take them from here.
 * Updates do not replace the bootloader, so an address that changes needs a flash over USB. */

/* The stock UF2 bootloader starts whatever is at 0x27000, and writes no further than 0xEA000. */
__bootloader_start        = 0x27000;
__bootloader_end          = 0x2C000;
__bootloader_state_start  = 0x2C000;
__bootloader_state_end    = 0x2D000;
__bootloader_active_start = 0x2D000;
__bootloader_active_end   = 0x8B000;
__bootloader_dfu_start    = 0x8B000;
__bootloader_dfu_end      = 0xEA000;

__flash_budget  = 352K;
__ram_budget    = 96K;
/* The stack gets all that statics leave, which is at least this. */
__stack_reserve = 128K;

/* Nordic's boot record keeps the first 8 bytes. */
MEMORY { RAM : ORIGIN = 0x20000008, LENGTH = 256K - 8 }

ASSERT(__bootloader_dfu_end - __bootloader_dfu_start == __bootloader_active_end - __bootloader_active_start + 4K,
       "the update slot must be one page longer than the application's");
ASSERT(__flash_budget <= __bootloader_active_end - __bootloader_active_start, "the flash budget exceeds the slot");
ASSERT(__ram_budget + __stack_reserve <= LENGTH(RAM), "the RAM budget eats into the stack's reserve");
