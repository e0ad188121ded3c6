/* The way out of a plan that fails: the other number of links, other blanking, another rate. */
#ifndef VS_ANALYSIS_CHECK_WAY_OUT_H
#define VS_ANALYSIS_CHECK_WAY_OUT_H

#include "link/plan.h"

typedef struct vs_way_out {
    bool found, changes_links;
    vs_plan plan;      /* settled */
    const char *how;   /* "less blanking" */
    const char *still; /* the id of an error that no mode can cure, or NULL if the plan passes */
} vs_way_out;

/* Finds nothing if the errors have no bearing on the mode or the links. False if it could not look.
 */
bool vs_way_out_find(vs_job *job, const vs_plan *plan, vs_way_out *way);

#endif
