#include "i2c/memory.h"

#include "base/macros.h"

#include <string.h>

/* Takes a written byte as part of the pointer, unless that is complete. */
static bool took_as_pointer(vs_i2c_memory *memory, uint8_t byte)
{
    if (memory->pointer_bytes_seen == memory->pointer_bytes)
        return false;
    const unsigned shift = 8 * (memory->pointer_bytes - ++memory->pointer_bytes_seen);
    memory->pointer = (memory->pointer & ~(0xFFU << shift)) | (unsigned)byte << shift;
    memory->pointer %= memory->size;
    return true;
}

static uint8_t *next_byte(vs_i2c_memory *memory)
{
    uint8_t *byte = &memory->bytes[memory->pointer];
    memory->pointer = (memory->pointer + 1) % memory->size;
    return byte;
}

void vs_registers_init(vs_i2c_memory *registers, unsigned pointer_bytes)
{
    memset(registers, 0, sizeof *registers);
    registers->pointer_bytes = pointer_bytes;
    registers->size = 1U << 8 * pointer_bytes;
}

bool vs_registers_event(void *registers, vserdes_i2c_event event, uint8_t *byte, double time_s)
{
    (void)time_s;
    vs_i2c_memory *memory = registers;
    if (event == VSERDES_I2C_START)
        memory->pointer_bytes_seen = 0;
    else if (event == VSERDES_I2C_READ)
        *byte = *next_byte(memory);
    else if (event == VSERDES_I2C_WRITE && !took_as_pointer(memory, *byte))
        *next_byte(memory) = *byte;
    return true;
}

/* The 24C04 to 24C16 are left out: each answers at several bus addresses. */
static const struct eeprom_model {
    const char *name;
    unsigned size, page_size, pointer_bytes;
} models[] = {
    {"24C02", 256, 8, 1},     {"24C32", 4096, 32, 2},   {"24C64", 8192, 32, 2},
    {"24C128", 16384, 64, 2}, {"24C256", 32768, 64, 2}, {"24C512", 65536, 128, 2},
};

void vs_eeprom_init(vs_eeprom *eeprom, size_t size, double write_s)
{
    const struct eeprom_model *model = models;
    while (model->size < size && model + 1 < models + VS_COUNT(models))
        model++;
    memset(eeprom, 0, sizeof *eeprom);
    memset(eeprom->memory.bytes, 0xFF, model->size);
    eeprom->memory.size = model->size;
    eeprom->memory.pointer_bytes = model->pointer_bytes;
    eeprom->name = model->name;
    eeprom->page_size = model->page_size;
    eeprom->write_s = write_s;
}

static unsigned page_start(const vs_eeprom *eeprom)
{
    return eeprom->memory.pointer - eeprom->memory.pointer % eeprom->page_size;
}

static void write_to_page(vs_eeprom *eeprom, uint8_t byte)
{
    const unsigned start = page_start(eeprom), offset = eeprom->memory.pointer - start;
    if (!eeprom->page_written)
        memcpy(eeprom->page, eeprom->memory.bytes + start, eeprom->page_size);
    eeprom->page_written = true;
    eeprom->page[offset] = byte;
    eeprom->memory.pointer = start + (offset + 1) % eeprom->page_size;
}

bool vs_eeprom_event(void *eeprom, vserdes_i2c_event event, uint8_t *byte, double time_s)
{
    vs_eeprom *chip = eeprom;
    switch (event) {
    case VSERDES_I2C_START:
        chip->memory.pointer_bytes_seen = 0;
        chip->page_written = false;
        return time_s >= chip->busy_until_s;
    case VSERDES_I2C_WRITE:
        if (!took_as_pointer(&chip->memory, *byte))
            write_to_page(chip, *byte);
        break;
    case VSERDES_I2C_READ:
        *byte = *next_byte(&chip->memory);
        break;
    case VSERDES_I2C_STOP:
        if (chip->page_written) {
            memcpy(chip->memory.bytes + page_start(chip), chip->page, chip->page_size);
            chip->busy_until_s = time_s + chip->write_s;
        }
        break;
    }
    return true;
}
