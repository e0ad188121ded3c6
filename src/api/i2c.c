#include "vserdes/i2c.h"

#include "api/request.h"
#include "api/run.h"
#include "link/i2c/session.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double longest_wait_s = 86400;

struct vserdes_i2c {
    vs_job job;
    vs_error err; /* the job's, since the caller's lasts for one call */
    vs_output *report;
    vs_i2c_session *session;
};

static bool start(vserdes_i2c *link, const vserdes_request *request)
{
    if (!vs_request_start(request, &link->job, &link->err))
        return false;
    if (strcmp(request->verb->help.name, "i2c") != 0)
        return vs_fail(&link->err, "the request must be for the verb \"i2c\"");
    if (vs_open_report(&link->job, &link->report))
        link->session = vs_i2c_session_open(&link->job);
    return link->session != NULL;
}

vserdes_i2c *vserdes_i2c_new(const vserdes_request *request, vserdes_error *err)
{
    vserdes_i2c *link = calloc(1, sizeof *link);
    if (!link) {
        (void)vs_fail_memory(err);
        return NULL;
    }
    const vs_locales locales = vs_enter_plain_locale();
    const bool started = start(link, request);
    vs_leave_plain_locale(locales);
    if (started)
        return link;
    vs_error_set(err, "%s", link->err.message);
    vserdes_i2c_free(link);
    return NULL;
}

bool vserdes_i2c_attach(vserdes_i2c *link, unsigned address, vserdes_i2c_device device, void *user,
                        vserdes_error *err)
{
    if (!device)
        return vs_fail(err, "a device needs a function");
    const vs_i2c_target target = {(uint8_t)address, device, user, "the program's own", false};
    return vs_i2c_check_address(address, err) &&
           vs_i2c_bus_attach(&link->session->buses[VS_I2C_REMOTE], target, err);
}

int vserdes_i2c_transfer(vserdes_i2c *link, unsigned address, const uint8_t *written,
                         size_t write_count, uint8_t *read, size_t read_count)
{
    if (address >= VS_I2C_ADDRESSES)
        return EINVAL;
    vs_i2c_message messages[2];
    size_t count = 0;
    if (write_count > 0 || read_count == 0)
        messages[count++] =
            (vs_i2c_message){(uint8_t)address, .bytes = (uint8_t *)written, .size = write_count};
    if (read_count > 0)
        messages[count++] =
            (vs_i2c_message){(uint8_t)address, .reads = true, .bytes = read, .size = read_count};
    return vs_i2c_transfer(vs_i2c_session_port(link->session), messages, count);
}

double vserdes_i2c_wait(vserdes_i2c *link, double seconds)
{
    if (seconds > 0)
        vs_i2c_session_wait(link->session, fmin(seconds, longest_wait_s));
    return link->session->ready_s;
}

vserdes_result *vserdes_i2c_finish(vserdes_i2c *link, vserdes_error *err)
{
    const vs_locales locales = vs_enter_plain_locale();
    vserdes_result *result =
        vs_i2c_session_finish(link->session) ? vs_conclude(&link->job, link->report) : NULL;
    vs_leave_plain_locale(locales);
    if (!result)
        vs_error_set(err, "%s", link->err.message);
    vserdes_i2c_free(link);
    return result;
}

void vserdes_i2c_free(vserdes_i2c *link)
{
    if (!link)
        return;
    vs_i2c_session_free(link->session);
    vs_job_release(&link->job);
    free(link);
}
