/* A thermometer of our own at the far end of a link, and the driver that reads it.
 *
 *     cc i2c_device.c $(pkg-config --cflags --libs vserdes) */
#include <vserdes/i2c.h>

#include <stdio.h>
#include <string.h>

enum { ADDRESS = 0x48, MEASURE = 0x01 };

typedef struct thermometer {
    double ready_s;
} thermometer;

/* It takes 200 ms to measure, and ignores its address until it has. */
static bool thermometer_event(void *user, vserdes_i2c_event event, uint8_t *byte, double time_s)
{
    thermometer *self = user;
    if (event == VSERDES_I2C_START)
        return time_s >= self->ready_s;
    if (event == VSERDES_I2C_READ)
        *byte = 21;
    if (event == VSERDES_I2C_WRITE && *byte == MEASURE)
        self->ready_s = time_s + 0.2;
    return true;
}

static void read_thermometer(vserdes_i2c *link)
{
    const uint8_t command = MEASURE;
    uint8_t celsius = 0;
    vserdes_i2c_transfer(link, ADDRESS, &command, 1, NULL, 0);
    for (int tries = 0; tries < 10; tries++) {
        const double now_s = vserdes_i2c_wait(link, 0.05);
        const int error = vserdes_i2c_transfer(link, ADDRESS, NULL, 0, &celsius, 1);
        if (!error) {
            printf("%.3f s: %d C\n", now_s, celsius);
            return;
        }
        printf("%.3f s: %s\n", now_s, strerror(error));
    }
}

int main(void)
{
    vserdes_error err;
    vserdes_i2c *link = NULL;
    vserdes_request *request = vserdes_request_new("i2c", &err);
    if (request && vserdes_request_option(request, "part", "isl34341", &err))
        link = vserdes_i2c_new(request, &err);
    vserdes_request_free(request);

    thermometer device = {0};
    vserdes_result *result = NULL;
    if (link && vserdes_i2c_attach(link, ADDRESS, thermometer_event, &device, &err)) {
        read_thermometer(link);
        result = vserdes_i2c_finish(link, &err);
    } else {
        vserdes_i2c_free(link);
    }
    if (!result) {
        fprintf(stderr, "%s\n", err.message);
        return 1;
    }
    fputs(vserdes_result_text(result), stdout);
    vserdes_result_free(result);
    return 0;
}
