/* The parts of C that device tree sources and panel drivers are written in. */
#ifndef VS_FORMATS_DISPLAY_C_TEXT_H
#define VS_FORMATS_DISPLAY_C_TEXT_H

#include "formats/display/reader.h"

/* Appends the text without comments and directives. The file's own #if and macros are carried out,
 * and its includes are only counted. Lines keep their numbers. */
bool vs_c_preprocess(vs_display_reader *reader, const char *text, vs_buffer *out,
                     unsigned *includes);

/* The length of the identifier or number at the front of the text, which may be 0. */
size_t vs_c_word_length(const char *text);

/* What follows the string or character constant that starts here. It ends with its line. */
const char *vs_c_skip_quoted(const char *text);

typedef struct vs_c_value {
    uint64_t number;
    const char *unknown; /* the first name in it, which counts as 0, or NULL */
    const char *end;     /* NULL if it is malformed */
} vs_c_value;

/* A whole integer expression, or only its first operand: a number, a name or a bracket. */
vs_c_value vs_c_expression(const char *text);
vs_c_value vs_c_operand(const char *text);

#endif
