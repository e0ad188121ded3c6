#include "i2c/transfer.h"

#include <errno.h>

static int take_step(vs_i2c_port port, vs_i2c_step *step)
{
    if (port.still_wanted && !port.still_wanted(port.watcher))
        return EINTR;
    return port.step(port.user, step);
}

static int put_byte(vs_i2c_port port, vserdes_i2c_event event, uint8_t byte, int if_refused)
{
    vs_i2c_step step = {.event = event, .byte = byte};
    const int error = take_step(port, &step);
    if (error)
        return error;
    return step.acked ? 0 : if_refused;
}

static int write_bytes(vs_i2c_port port, const vs_i2c_message *message)
{
    int error = 0;
    for (size_t i = 0; i < message->size && !error; i++)
        error = put_byte(port, VSERDES_I2C_WRITE, message->bytes[i], EREMOTEIO);
    return error;
}

static int read_bytes(vs_i2c_port port, vs_i2c_message *message)
{
    for (size_t i = 0; i < message->size; i++) {
        vs_i2c_step step = {.event = VSERDES_I2C_READ};
        const int error = take_step(port, &step);
        if (error)
            return error;
        message->bytes[i] = step.byte;
        if (i == 0 && message->counted) {
            if (step.byte == 0 || step.byte > VS_I2C_BLOCK_MAX)
                return EPROTO;
            message->size += step.byte;
        }
    }
    return 0;
}

int vs_i2c_transfer(vs_i2c_port port, vs_i2c_message *messages, size_t count)
{
    int error = 0;
    for (vs_i2c_message *message = messages; message < messages + count && !error; message++) {
        const uint8_t address_byte = (uint8_t)(message->address << 1 | message->reads);
        error = put_byte(port, VSERDES_I2C_START, address_byte, ENXIO);
        if (!error)
            error = message->reads ? read_bytes(port, message) : write_bytes(port, message);
    }
    const int stop_error = port.step(port.user, &(vs_i2c_step){.event = VSERDES_I2C_STOP});
    return error ? error : stop_error;
}
