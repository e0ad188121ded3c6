/* YAML data files, read into a tree of values. */
#ifndef VS_BASE_YAML_H
#define VS_BASE_YAML_H

#include "base/error.h"
#include "base/value.h"

/* Every scalar is VS_TEXT, and every value has its line. `name` is for messages. */
const vs_value *vs_yaml_parse(vs_arena *arena, const char *name, const char *text, size_t size,
                              vs_error *err);

#endif
