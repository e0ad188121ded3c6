/* What one eye leaves for the next, since a sweep or a search works out hundreds. It changes no
 * result. It starts as {0}, and serves one thread. */
#ifndef VS_ANALOG_MEMO_H
#define VS_ANALOG_MEMO_H

#include "analog/chain.h"
#include "analog/tones.h"

#include <kiss_fftr.h>

typedef struct vs_transform {
    int size;
    kiss_fftr_cfg inverse;
    kiss_fft_cpx *bins; /* size / 2 + 1 */
    float *wave;
    vs_tones tones;
} vs_transform;

typedef struct vs_memo {
    const vs_traffic *traffic; /* of the chain, or NULL */
    vs_chain chain;
    vs_transform transforms[8];
} vs_memo;

/* `size` is a power of two. Its bins are zeros. NULL if memory ran out. */
vs_transform *vs_memo_transform(vs_memo *memo, int size);

bool vs_memo_chain(vs_memo *memo, const vs_traffic *traffic, vs_chain *chain, vs_error *err);

void vs_memo_free(vs_memo *memo);

#endif
