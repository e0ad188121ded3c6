#include "analog/memo.h"

#include <stdlib.h>
#include <string.h>

static void free_transform(vs_transform *transform)
{
    kiss_fftr_free(transform->inverse);
    free(transform->bins);
    free(transform->wave);
    vs_tones_free(&transform->tones);
    *transform = (vs_transform){0};
}

static vs_transform *place_of(vs_memo *memo, int size)
{
    return &memo->transforms[(size_t)__builtin_ctz((unsigned)size) % VS_COUNT(memo->transforms)];
}

vs_transform *vs_memo_transform(vs_memo *memo, int size)
{
    vs_transform *t = place_of(memo, size);
    const size_t bins_size = ((size_t)size / 2 + 1) * sizeof *t->bins;
    if (t->size != size) {
        free_transform(t);
        t->size = size;
        t->inverse = kiss_fftr_alloc(size, 1, NULL, NULL);
        t->bins = malloc(bins_size);
        t->wave = malloc((size_t)size * sizeof *t->wave);
        if (!t->inverse || !t->bins || !t->wave || !vs_tones_new(&t->tones, size / 2)) {
            free_transform(t);
            return NULL;
        }
    }
    t->tones.coarser = &place_of(memo, size / 2)->tones;
    memset(t->bins, 0, bins_size);
    return t;
}

bool vs_memo_chain(vs_memo *memo, const vs_traffic *traffic, vs_chain *chain, vs_error *err)
{
    if (memo->traffic != traffic && !vs_chain_learn(&memo->chain, traffic, err))
        return false;
    memo->traffic = traffic;
    *chain = memo->chain;
    return true;
}

void vs_memo_free(vs_memo *memo)
{
    for (size_t i = 0; i < VS_COUNT(memo->transforms); i++)
        free_transform(&memo->transforms[i]);
}
