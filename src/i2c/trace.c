#include "i2c/trace.h"

#include "base/buffer.h"
#include "base/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Decoders need to see the bus idle after the last stop. */
enum { TAIL_TICKS = 100 };

typedef struct edge {
    uint64_t tick;
    char level, code; /* as the VCD has them */
} edge;

struct vs_i2c_trace {
    vs_error *err;
    vs_output *output;
    double ticks_per_s;
    uint64_t written_tick;
    bool low[VS_I2C_SIDES][VS_I2C_WIRES];
    vs_buffer waiting; /* edges in order of time */
};

static const char *const names[VS_I2C_SIDES][VS_I2C_WIRES] = {
    {"local_scl", "local_sda"},
    {"remote_scl", "remote_sda"},
};

static char code_of(unsigned side, unsigned wire)
{
    return (char)('a' + side * VS_I2C_WIRES + wire);
}

static void write_header(vs_output *output, const char *timescale)
{
    vs_output_printf(output, "$version vserdes $end\n$timescale %s $end\n", timescale);
    vs_output_printf(output, "$scope module i2c $end\n");
    for (unsigned side = 0; side < VS_I2C_SIDES; side++)
        for (unsigned wire = 0; wire < VS_I2C_WIRES; wire++)
            vs_output_printf(output, "$var wire 1 %c %s $end\n", code_of(side, wire),
                             names[side][wire]);
    vs_output_printf(output, "$upscope $end\n$enddefinitions $end\n#0\n");
    for (unsigned side = 0; side < VS_I2C_SIDES; side++)
        for (unsigned wire = 0; wire < VS_I2C_WIRES; wire++)
            vs_output_printf(output, "1%c\n", code_of(side, wire));
}

vs_i2c_trace *vs_i2c_trace_open(vs_job *job, const char *path, double clock_hz)
{
    vs_output *output = vs_output_open(job, path);
    if (!output)
        return NULL;
    vs_i2c_trace *trace = malloc(sizeof *trace);
    if (!trace) {
        (void)vs_fail_memory(job->err);
        return NULL;
    }
    /* Logic analysers' software makes a sample of every tick, and a link's traffic lasts seconds,
     * so the tick is the longest that shows a bit well. */
    const bool is_fast = clock_hz > 100e3;
    *trace = (vs_i2c_trace){job->err, output, .ticks_per_s = is_fast ? 1e7 : 1e6};
    write_header(output, is_fast ? "100 ns" : "1 us");
    return trace;
}

static uint64_t tick_at(const vs_i2c_trace *trace, double time_s)
{
    return (uint64_t)llround(time_s * trace->ticks_per_s);
}

void vs_i2c_trace_set(vs_i2c_trace *trace, vs_i2c_side side, vs_i2c_wire wire, bool level,
                      double time_s)
{
    if (trace->low[side][wire] == !level)
        return;
    trace->low[side][wire] = !level;

    edge *place = vs_buffer_grow(&trace->waiting, sizeof *place);
    if (!place)
        return;
    const edge added = {tick_at(trace, time_s), level ? '1' : '0', code_of(side, wire)};
    for (; place > (edge *)trace->waiting.bytes && place[-1].tick > added.tick; place--)
        *place = place[-1];
    *place = added;
}

static void write_before(vs_i2c_trace *trace, uint64_t tick)
{
    edge *edges = (edge *)trace->waiting.bytes;
    const size_t count = trace->waiting.size / sizeof *edges;
    size_t done = 0;
    for (; done < count && edges[done].tick < tick; done++) {
        if (edges[done].tick > trace->written_tick) {
            trace->written_tick = edges[done].tick;
            vs_output_printf(trace->output, "#%" PRIu64 "\n", trace->written_tick);
        }
        vs_output_printf(trace->output, "%c%c\n", edges[done].level, edges[done].code);
    }
    if (done) {
        trace->waiting.size -= done * sizeof *edges;
        memmove(edges, edges + done, trace->waiting.size);
    }
}

void vs_i2c_trace_flush(vs_i2c_trace *trace, double time_s)
{
    write_before(trace, tick_at(trace, time_s));
}

bool vs_i2c_trace_finish(vs_i2c_trace *trace)
{
    if (trace->waiting.failed)
        return vs_fail_memory(trace->err);
    write_before(trace, UINT64_MAX);
    vs_output_printf(trace->output, "#%" PRIu64 "\n", trace->written_tick + TAIL_TICKS);
    return vs_output_close(trace->output);
}

void vs_i2c_trace_free(vs_i2c_trace *trace)
{
    if (trace)
        vs_buffer_free(&trace->waiting);
    free(trace);
}
