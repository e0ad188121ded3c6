/* One run of `decode`, as each code's decoder sees it. */
#ifndef VS_ANALYSIS_DECODE_DECODING_H
#define VS_ANALYSIS_DECODE_DECODING_H

#include "analysis/decode/survey.h"
#include "link/plan.h"

typedef struct vs_decoding {
    vs_job *job;
    vs_capture *capture;
    vs_survey survey;
    const vs_plan *plan; /* after vs_plan_parts, with no mode yet; NULL without --part */
    bool is_strict;      /* --expect: nothing may be corrected */
} vs_decoding;

/* A decoder returns false if it could not run. If the capture does not hold its code, it leaves
 * `found` false and the result as it was. */
typedef bool vs_decoder(vs_decoding *decoding, bool *found);

#endif
