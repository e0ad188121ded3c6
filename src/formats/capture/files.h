/* A capture's files, shared by the code that opens them and the code that reads them. */
#ifndef VS_FORMATS_CAPTURE_FILES_H
#define VS_FORMATS_CAPTURE_FILES_H

#include "base/crew.h"
#include "formats/capture/reader.h"

/* Rows with their times in seconds. */
typedef struct vs_block {
    size_t rows;
    bool has_gap;
    double fraction;                 /* of the file that was read by then */
    float *volts[VS_CAPTURE_CHOSEN]; /* by bit, for the analog channels */
    vs_row row[VS_CAPTURE_ROWS];
    float storage[];
} vs_block;

/* Two batches of blocks: one is filled while the other is used. */
typedef struct vs_block_queue {
    vs_reader *reader;
    vs_job *job, own_job;
    vs_error own_err;
    vs_crew crew;
    vs_task filler;
    char *memory;
    size_t block_bytes, room; /* blocks in a batch */
    size_t batches, count, next;
    size_t filling, filled;
    bool is_apart, drained, failed;
} vs_block_queue;

/* Starts the reader's pass. Stop the queue before the reader is put to any other use. */
bool vs_blocks_start(vs_block_queue *queue, vs_reader *reader);
void vs_blocks_stop(vs_block_queue *queue);

/* It holds until the next call. NULL at the end, and with `failed` and the error set. */
vs_block *vs_blocks_next(vs_block_queue *queue);

typedef struct vs_capture_file {
    vs_reader reader;
    size_t first_channel;
    bool warned;

    /* The pass under way */
    vs_block_queue queue;
    const vs_block *block; /* or NULL */
    size_t next;           /* of its rows */
    bool in_use, begun, ended, in_gap;
    double begin_s;
    vs_row held; /* its levels at the time reached */
} vs_capture_file;

struct vs_capture {
    vs_job *job;
    vs_capture_info info;
    vs_buffer signals, channels;
    vs_buffer gaps; /* of vs_extent, in seconds and in order */
    vs_capture_file *files;
    size_t file_count;

    const char *doing;
    uint64_t blocks, samples; /* so far; samples only where rows are spared */
    bool failed;

    /* Where several files' rows are merged */
    vs_row row[VS_CAPTURE_ROWS];
    float volts[VS_CAPTURE_CHOSEN][VS_CAPTURE_ROWS];
    float held_volts[VS_CAPTURE_CHOSEN];
};

#endif
