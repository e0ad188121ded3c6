/* A job, spelled as the command that asks for it. */
#ifndef VS_API_COMMAND_LINE_H
#define VS_API_COMMAND_LINE_H

#include "verbs/verb.h"

/* Quoted for a POSIX shell, and without --report. It lives in the job's arena. */
const char *vs_command_line(const vs_verb *verb, vs_job *job);

#endif
