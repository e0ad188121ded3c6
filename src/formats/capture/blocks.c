/* One file's rows in a pass, block by block. In a long pass another thread reads the next batch of
 * blocks while this one is used. */
#include "formats/capture/files.h"

#include <stdlib.h>

enum {
    BATCH_BYTES = 1 << 20, /* takes far longer than a hand-over */
    BLOCKS_ALONE = 24,     /* most surveys end sooner, and are not worth a thread */
};

static vs_block *block_at(const vs_block_queue *queue, size_t half, size_t index)
{
    return (vs_block *)(void *)(queue->memory + (half * queue->room + index) * queue->block_bytes);
}

static bool read_block(vs_reader *reader, vs_block *block)
{
    float *volts = block->storage;
    for (uint64_t left = reader->choice.analog; left; left &= left - 1, volts += VS_CAPTURE_ROWS)
        block->volts[__builtin_ctzll(left)] = reader->volts[__builtin_ctzll(left)] = volts;
    reader->row = block->row;
    reader->rows = 0;
    reader->has_gap = false;
    if (!reader->format->read(reader) || (reader->rows == 0 && !vs_input_ok(reader->input)))
        return false;
    block->rows = reader->rows;
    block->has_gap = reader->has_gap;
    block->fraction = reader->format->fraction ? reader->format->fraction(reader)
                                               : vs_input_fraction(reader->input);
    const double unit_s = reader->unit_s;
    for (size_t i = 0; i < (reader->spares_rows ? 1 : block->rows); i++)
        block->row[i].time_s *= unit_s;
    return true;
}

static void fill_batch(void *user)
{
    vs_block_queue *queue = user;
    const size_t wanted = queue->is_apart ? queue->room : 1;
    for (queue->filled = 0; queue->filled < wanted && !queue->drained;) {
        vs_block *block = block_at(queue, queue->filling, queue->filled);
        queue->failed = !read_block(queue->reader, block);
        queue->drained = queue->failed || block->rows == 0;
        queue->filled += !queue->drained;
    }
}

static void set_job(vs_reader *reader, vs_job *job)
{
    reader->job = job;
    vs_input_set_job(reader->input, job);
}

/* The other thread may meet an error that this pass never reaches, so it gets a job of its own. */
static void set_apart(vs_block_queue *queue)
{
    queue->is_apart = true;
    vs_crew_hire(&queue->crew, 1);
    queue->own_job = (vs_job){.err = &queue->own_err};
    set_job(queue->reader, &queue->own_job);
}

void vs_blocks_stop(vs_block_queue *queue)
{
    vs_crew_close(&queue->crew);
    if (queue->is_apart)
        set_job(queue->reader, queue->job);
    free(queue->memory);
    *queue = (vs_block_queue){0};
}

bool vs_blocks_start(vs_block_queue *queue, vs_reader *reader)
{
    const size_t analog = (size_t)__builtin_popcountll(reader->choice.analog);
    const size_t block_bytes = sizeof(vs_block) + analog * VS_CAPTURE_ROWS * sizeof(float);
    /* A thread that waits on a pipe could not be stopped. */
    const bool shares = reader->threads > 1 && vs_input_fraction(reader->input) >= 0;
    *queue = (vs_block_queue){.reader = reader,
                              .job = reader->job,
                              .block_bytes = block_bytes,
                              .room = shares ? VS_MAX(BATCH_BYTES / block_bytes, 2U) : 1,
                              .filler = {.work = fill_batch, .user = queue}};
    vs_crew_start(&queue->crew, &queue->filler);
    if (!(queue->memory = malloc(2 * queue->room * block_bytes)))
        return vs_fail_memory(reader->job->err);
    return reader->format->start ? reader->format->start(reader) : vs_input_rewind(reader->input);
}

vs_block *vs_blocks_next(vs_block_queue *queue)
{
    if (queue->next == queue->count) {
        vs_crew_finish(&queue->crew, &queue->filler);
        if (queue->filled == 0) {
            if (queue->failed && queue->is_apart)
                *queue->job->err = queue->own_err;
            return NULL;
        }
        queue->count = queue->filled;
        queue->next = 0;
        queue->filling ^= 1;
        if (++queue->batches == BLOCKS_ALONE && queue->room > 1)
            set_apart(queue);
        vs_crew_start(&queue->crew, &queue->filler);
    }
    return block_at(queue, queue->filling ^ 1, queue->next++);
}
