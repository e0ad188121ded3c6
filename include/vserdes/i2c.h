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

#include <vserdes/vserdes.h>

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a device sees of the bus. It must ignore any other event, which a later version may add. */
typedef enum vserdes_i2c_event {
    VSERDES_I2C_START, /**< its address, after a start or a repeated start. Bit 0 is 1 to read */
    VSERDES_I2C_WRITE, /**< a byte for the device */
    VSERDES_I2C_READ,  /**< the device stores its next byte. None is asked for ahead of need */
    VSERDES_I2C_STOP,  /**< a stop, while it was the device addressed */
} vserdes_i2c_event;

/** A device. It returns true to acknowledge a START or a WRITE. `time_s` is simulated time. */
typedef bool (*vserdes_i2c_device)(void *user, vserdes_i2c_event event, uint8_t *byte,
                                   double time_s);

/** A running link, with the caller as the controller at one end. */
typedef struct vserdes_i2c vserdes_i2c;

/** Brings up the link that a request for the verb "i2c" describes. No command is run, so the
 *  request's inputs, "bus" and "pauses" mean nothing here. It may be freed afterwards. */
VSERDES_API vserdes_i2c *vserdes_i2c_new(const vserdes_request *request, vserdes_error *err);

/** Puts a device on the bus at the far end. It is called only from inside the functions below. */
VSERDES_API bool vserdes_i2c_attach(vserdes_i2c *link, unsigned address, vserdes_i2c_device device,
                                    void *user, vserdes_error *err);

/** Writes bytes, then after a repeated start reads some. Either count may be 0, and with both it
 *  sends only the address. Returns 0 or an errno: ENXIO if the address is not acknowledged,
 *  EREMOTEIO if a byte is not, ETIMEDOUT if the link gives no answer, EINVAL for a bad address. */
VSERDES_API int vserdes_i2c_transfer(vserdes_i2c *link, unsigned address, const uint8_t *written,
                                     size_t write_count, uint8_t *read, size_t read_count);

/** Leaves the bus idle for a time, from 0 to a day, and returns the simulated time after it. */
VSERDES_API double vserdes_i2c_wait(vserdes_i2c *link, double seconds);

/** Says what the traffic cost, and writes the request's output files. It frees the link. */
VSERDES_API vserdes_result *vserdes_i2c_finish(vserdes_i2c *link, vserdes_error *err);

/** Frees a link with no result and no files. NULL is allowed. */
VSERDES_API void vserdes_i2c_free(vserdes_i2c *link);

#ifdef __cplusplus
}
#endif

#endif
