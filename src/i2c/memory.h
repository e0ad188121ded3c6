/* The ready-made devices. Each is bytes behind a pointer: a write's first one or two bytes set the
 * pointer, high byte first, and every byte read or written moves it on. */
#ifndef VS_I2C_MEMORY_H
#define VS_I2C_MEMORY_H

#include "i2c/transfer.h"

enum { VS_I2C_MEMORY_MAX = 1 << 16, VS_EEPROM_PAGE_MAX = 128 };

typedef struct vs_i2c_memory {
    uint8_t bytes[VS_I2C_MEMORY_MAX];
    unsigned size; /* a power of two */
    unsigned pointer_bytes;
    unsigned pointer;
    unsigned pointer_bytes_seen; /* since the last start */
} vs_i2c_memory;

/* A plain register file: 256 or 65,536 byte-wide registers, which start at 0. */
void vs_registers_init(vs_i2c_memory *registers, unsigned pointer_bytes);
bool vs_registers_event(void *registers, vserdes_i2c_event event, uint8_t *byte, double time_s);

/* A 24Cxx EEPROM. A write wraps round within its page and takes effect at the stop. The chip then
 * ignores its address for the write time. Not emulated: write protection, wear. */
typedef struct vs_eeprom {
    vs_i2c_memory memory;
    const char *name; /* "24C02" */
    unsigned page_size;
    double write_s, busy_until_s;
    uint8_t page[VS_EEPROM_PAGE_MAX]; /* as it will be after the stop */
    bool page_written;
} vs_eeprom;

/* Makes it the smallest chip that holds `size` bytes, at most VS_I2C_MEMORY_MAX, and erases it. */
void vs_eeprom_init(vs_eeprom *eeprom, size_t size, double write_s);
bool vs_eeprom_event(void *eeprom, vserdes_i2c_event event, uint8_t *byte, double time_s);

#endif
