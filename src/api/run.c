#include "api/request.h"
#include "api/result.h"

#include "base/output.h"
#include "base/text.h"

#include <locale.h>

/* Opened before the work, so that a bad name does not waste it. */
static bool open_report(vs_job *job, vs_output **report)
{
    const char *path = vs_option(job, "report");
    if (!path)
        return true;
    if (!vs_ends_with(path, ".json"))
        return vs_fail(job->err, "--report %s: the name must end in .json", path);
    *report = vs_output_open(job, path);
    return *report != NULL;
}

static bool write_report(vs_output *report, const vserdes_result *result)
{
    vs_output_write(report, result->json.bytes, result->json.size);
    return vs_output_close(report);
}

static vserdes_result *run_job(const vs_verb *verb, vs_job *job)
{
    if (job->inputs->count < verb->inputs_min) {
        vs_error_set(job->err, "an argument is missing; usage: vserdes %s %s", verb->help.name,
                     verb->help.usage);
        return NULL;
    }
    vs_output *report = NULL;
    if (!open_report(job, &report) || !verb->run(job))
        return NULL;

    vserdes_result *result = vs_result_publish(job->result, job->err);
    job->result = NULL;
    if (!result)
        return NULL;
    result->took_stdout = vs_files_took_stdout(job);
    if ((!report || write_report(report, result)) && vs_files_commit(job))
        return result;
    vserdes_result_free(result);
    return NULL;
}

vserdes_result *vserdes_run(const vserdes_request *request, vserdes_error *err)
{
    /* Numbers are written with a point, whatever locale the calling program has chosen. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t callers = uselocale(plain);

    vs_job job;
    vserdes_result *result =
        vs_request_start(request, &job, err) ? run_job(request->verb, &job) : NULL;
    vs_job_release(&job);

    uselocale(callers);
    if (plain)
        freelocale(plain);
    return result;
}
