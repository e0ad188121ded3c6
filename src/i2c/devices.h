/* --remote and --local: ready-made devices, as ADDRESS=KIND[:FILE]. */
#ifndef VS_I2C_DEVICES_H
#define VS_I2C_DEVICES_H

#include "i2c/bus.h"

/* Attaches a device for each value of the option. They live as long as the job. */
bool vs_i2c_attach_option(vs_job *job, const char *option, double eeprom_write_s, vs_i2c_bus *bus);

#endif
