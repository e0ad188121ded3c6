/* The controller's side of I2C: messages, and the steps that they take on a bus. */
#ifndef VS_I2C_TRANSFER_H
#define VS_I2C_TRANSFER_H

#include "vserdes/i2c.h"

enum {
    VS_I2C_ADDRESSES = 128,
    VS_I2C_BLOCK_MAX = 32, /* the longest SMBus block */
    VS_I2C_RELEASED = 0xFF /* the byte that is read when nobody drives SDA */
};

/* A start with its address byte, one data byte, or a stop. The targets fill in `acked`, or for a
 * read `byte`. The controller acknowledges a byte that it read by reading another. */
typedef struct vs_i2c_step {
    vserdes_i2c_event event;
    uint8_t byte;
    bool acked;
} vs_i2c_step;

/* Where a controller's steps go. `step` returns 0, or the errno of a step that never finished. */
typedef struct vs_i2c_port {
    int (*step)(void *user, vs_i2c_step *step);
    void *user;
    /* Optional, and asked before each step but the stop. False ends the transfer with EINTR. */
    bool (*still_wanted)(void *watcher);
    void *watcher;
} vs_i2c_port;

typedef struct vs_i2c_message {
    uint8_t address;
    bool reads;
    bool counted; /* the first byte read adds to `size`, by at most VS_I2C_BLOCK_MAX */
    uint8_t *bytes;
    size_t size;
} vs_i2c_message;

/* Sends the messages with repeated starts between them and a stop at the end. Returns 0 or an
 * errno, as a Linux adapter does: ENXIO if an address is not acknowledged, EREMOTEIO if a byte is
 * not, EPROTO for a count that is out of range, or the port's own. */
int vs_i2c_transfer(vs_i2c_port port, vs_i2c_message *messages, size_t count);

#endif
