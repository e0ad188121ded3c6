/* The times at which a receiver was without lock. */
#ifndef VS_LINK_OUTAGES_H
#define VS_LINK_OUTAGES_H

#include "base/result.h"

enum { VS_OUTAGES_KEPT = 16 };

/* Times count the receiver's clocks from the first frame. Start from {0}. */
typedef struct vs_outages {
    uint64_t now, count, clocks_lost;
    bool is_out;
    struct {
        uint64_t from, to;
    } first[VS_OUTAGES_KEPT];
} vs_outages;

void vs_outages_run(vs_outages *outages, bool locked, size_t clocks);

/* Adds `outages` to the JSON, and lock.lost if there was one. */
void vs_outages_report(const vs_outages *outages, double clock_hz, vs_result *result);

#endif
