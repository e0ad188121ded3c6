/* A capture's files, shared by the code that opens them and the code that reads them. */
#ifndef VS_FORMATS_CAPTURE_FILES_H
#define VS_FORMATS_CAPTURE_FILES_H

#include "formats/capture/reader.h"

typedef struct vs_capture_file {
    vs_reader reader;
    size_t first_channel;
    bool warned;

    /* The pass under way */
    bool in_use, begun, ended;
    size_t next; /* of the reader's rows */
    double begin_s;
    vs_row held; /* its levels at the time reached */
} vs_capture_file;

struct vs_capture {
    vs_job *job;
    vs_capture_info info;
    vs_buffer signals, channels;
    vs_capture_file *files;
    size_t file_count;

    const char *doing;
    uint64_t blocks;
    bool failed;

    /* Where several files' rows are merged */
    vs_row row[VS_CAPTURE_ROWS];
    float volts[VS_CAPTURE_CHOSEN][VS_CAPTURE_ROWS];
    float held_volts[VS_CAPTURE_CHOSEN];
    float file_volts[VS_CAPTURE_CHOSEN][VS_CAPTURE_ROWS];
};

#endif
