/* vserdes: I2C across a link, from a program's own code, to devices of its own.
 *
 *     vserdes_request *request = vserdes_request_new("i2c", &err);
 *     vserdes_request_option(request, "part", "isl34341", &err);
 *     vserdes_i2c *link = vserdes_i2c_new(request, &err);
 *     vserdes_i2c_attach(link, 0x48, my_sensor, &state, &err);
 *     int error = vserdes_i2c_transfer(link, 0x48, &index, 1, reading, 2);
 *
 * Addresses have 7 bits. Time is simulated, and passes only inside these calls. */
#ifndef VSERDES_I2C_H
#define VSERDES_I2C_H

#include "vserdes/vserdes.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a device sees of the bus. */
typedef enum vserdes_i2c_event {
    VSERDES_I2C_START, /**< its address, after a start or a repeated start. Bit 0 is 1 to read */
    VSERDES_I2C_WRITE, /**< a byte for the device */
    VSERDES_I2C_READ,  /**< the device stores its next byte. None is asked for ahead of need */
    VSERDES_I2C_STOP,  /**< a stop, while it was the device addressed */
} vserdes_i2c_event;

/** A device. It returns true to acknowledge a START or a WRITE. `time_s` is simulated time. */
typedef bool (*vserdes_i2c_device)(void *user, vserdes_i2c_event event, uint8_t *byte,
                                   double time_s);

#ifdef __cplusplus
}
#endif

#endif
