/* The parts of the man page and the bash completion that come from the library's own tables. */
#ifndef VSERDES_CLI_MANUALS_H
#define VSERDES_CLI_MANUALS_H

#include <stdio.h>
#include <vserdes/vserdes.h>

/* Each returns false if it could not, having said why. */
bool write_version(FILE *to);
bool write_man_questions(FILE *to);
bool write_man_verbs(FILE *to);
bool write_bash_tables(FILE *to);

#endif
