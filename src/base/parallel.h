/* Independent pieces of work on several threads. */
#ifndef VS_BASE_PARALLEL_H
#define VS_BASE_PARALLEL_H

#include <stddef.h>

typedef void vs_piece_of_work(void *user, size_t index);

/* Calls `work` once for each index below `count`, in no set order, and returns when all are done.
 * The caller's is one of the threads, so it gets done even where no other can be started. */
void vs_parallel_for(unsigned threads, size_t count, vs_piece_of_work *work, void *user);

#endif
