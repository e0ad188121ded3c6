/* Names the cause of a wrong picture, from what was sent and what was seen. */
#ifndef VS_ANALYSIS_DIAGNOSE_H
#define VS_ANALYSIS_DIAGNOSE_H

#include "base/job.h"
#include "link/fault.h"
#include "video/picture.h"

/* What is known of the link. Whatever is left zero is suspected in all its forms. */
typedef struct vs_known_link {
    const char *part, *rx; /* as --part and --rx take them */
    unsigned links;
} vs_known_link;

/* Compares two frames pixel by pixel. Appends to the array `causes` in the result's data, which it
 * makes if there is none, and leaves out a cause whose `fault` is there already. Each cause has
 * `fault`, `cause` and `fix`. Adds the causes and the measured bit map to the sheet, but sets no
 * headline and adds no finding of severity error. */
bool vs_diagnose_frames(vs_job *job, vs_known_link known, const vs_picture *sent,
                        const vs_picture *seen);

/* A fault in the user's terms. `mapping` is the transmitter's, or NULL if it is not known. */
typedef struct vs_advice {
    const char *cause, *fix;
} vs_advice;

vs_advice vs_fault_advice(vs_arena *arena, const vs_fault *fault, const vs_mapping *mapping);

#endif
