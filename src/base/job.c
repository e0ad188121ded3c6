#include "base/job.h"

#include "base/output.h"
#include "base/quantity.h"
#include "base/text.h"

#include <math.h>

static bool start_result(vs_job *job)
{
    job->result = vs_result_new();
    if (!job->result)
        return false;
    job->arena = &job->result->arena;
    job->inputs = vs_value_new(job->arena, VS_ARRAY);
    job->options = vs_value_new(job->arena, VS_OBJECT);
    return !job->arena->failed;
}

static bool give_up(vs_job *job)
{
    vs_job_release(job);
    return vs_fail_memory(job->err);
}

bool vs_job_init(vs_job *job, vs_error *err)
{
    *job = (vs_job){.err = err, .seed = 1, .threads = vs_cpu_cores(), .cpu = vs_cpu_detect()};
    job->files = vs_files_new();
    return (job->files && start_result(job)) || give_up(job);
}

bool vs_job_trial(vs_job *trial, const vs_job *parent)
{
    *trial = *parent;
    trial->parent_arena = parent->arena;
    trial->progress = NULL;
    if (!start_result(trial))
        return give_up(trial);
    VS_EACH (input, parent->inputs)
        vs_put_copy(trial->inputs, NULL, input);
    VS_EACH (option, parent->options)
        vs_put_copy(trial->options, option->key, option);
    return !trial->arena->failed || give_up(trial);
}

void vs_job_release(vs_job *job)
{
    if (!job->parent_arena)
        vs_files_free(job->files);
    else if (job->result && job->result->arena.failed)
        job->parent_arena->failed = true;
    vs_result_free(job->result);
    job->files = NULL;
    job->result = NULL;
}

bool vs_job_progress(vs_job *job, const char *what, double fraction)
{
    if (job->progress && !job->progress(job->progress_user, what, fraction))
        return vs_fail(job->err, "interrupted");
    return true;
}

void vs_option_set(vs_job *job, const char *name, const char *value)
{
    vs_put(job->options, name, VS_ARRAY);
    if (value)
        vs_option_add(job, name, value);
}

void vs_option_add(vs_job *job, const char *name, const char *value)
{
    vs_value *list = vs_get(job->options, name);
    vs_put_text(list ? list : vs_put(job->options, name, VS_ARRAY), NULL, "%s", value);
}

const vs_value *vs_option_list(const vs_job *job, const char *name)
{
    return vs_get(job->options, name);
}

const char *vs_option(const vs_job *job, const char *name)
{
    const vs_value *list = vs_option_list(job, name);
    return list && list->last ? list->last->text : NULL;
}

bool vs_option_count(vs_job *job, const char *name, uint64_t min, uint64_t max, uint64_t *count)
{
    const char *text = vs_option(job, name);
    return !text || vs_parse_count(text, min, max, count, job->err) ||
           vs_fail_at(job->err, "--%s", name);
}

bool vs_option_quantity(vs_job *job, const char *name, const char *unit, double min, double max,
                        double *value)
{
    const char *text = vs_option(job, name);
    double number = NAN;
    if (!text)
        return true;
    if (!vs_parse_quantity(text, unit, &number, job->err))
        return vs_fail_at(job->err, "--%s", name);
    if (number < min || number > max)
        return vs_fail(job->err, "--%s: %s is not from %s to %s", name, vs_si(number, unit).text,
                       vs_si(min, unit).text, vs_si(max, unit).text);
    *value = number;
    return true;
}

bool vs_option_choice(vs_job *job, const char *name, const char *const *choices, unsigned *index)
{
    const char *text = vs_option(job, name), *list = "";
    for (unsigned i = 0; text && choices[i]; i++) {
        if (vs_same(text, choices[i])) {
            *index = i;
            return true;
        }
        const char *joint = i == 0 ? "" : choices[i + 1] ? ", " : " or ";
        list = vs_arena_printf(job->arena, "%s%s%s", list, joint, choices[i]);
    }
    return !text || vs_fail(job->err, "--%s takes %s, not '%s'", name, list, text);
}
