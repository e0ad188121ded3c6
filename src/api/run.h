/* The steps round a verb's work, for handles whose work is spread over many calls. */
#ifndef VS_API_RUN_H
#define VS_API_RUN_H

#include "base/output.h"

#include <locale.h>

/* Opens --report if it was given. Call it before the work, so that a bad name does not waste it. */
bool vs_open_report(vs_job *job, vs_output **report);

/* Takes the job's result, writes the report if there is one, and commits the job's files. */
vserdes_result *vs_conclude(vs_job *job, vs_output *report);

/* Between these two, numbers are written with a point, whatever locale the caller has chosen. */
typedef struct vs_locales {
    locale_t plain, callers;
} vs_locales;

vs_locales vs_enter_plain_locale(void);
void vs_leave_plain_locale(vs_locales locales);

#endif
