/* The verbs, their options and the parts, as bash variables. */
#include "manuals.h"

static void write_options(FILE *to, const vserdes_verb *verb)
{
    fprintf(to, "        [%s]='", verb->name);
    const vserdes_option *option;
    for (size_t i = 0; (option = vserdes_option_at(verb, i)); i++)
        fprintf(to, "--%s ", option->name);
    fputs("--json --help'\n", to);
}

static void write_quoted(FILE *to, const char *text)
{
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", to);
        else
            fputc(*text, to);
}

static void write_values(FILE *to, const vserdes_verb *verb)
{
    const vserdes_option *option;
    for (size_t i = 0; (option = vserdes_option_at(verb, i)); i++) {
        if (!option->value)
            continue;
        fprintf(to, "        [%s --%s]='", verb->name, option->name);
        write_quoted(to, option->value);
        fputc(' ', to);
        write_quoted(to, option->help);
        fputs("'\n", to);
    }
}

static void write_table(FILE *to, const char *name, void (*rows)(FILE *, const vserdes_verb *))
{
    fprintf(to, "    local -A %s=(\n", name);
    const vserdes_verb *verb;
    for (size_t i = 0; (verb = vserdes_verb_at(i)); i++)
        rows(to, verb);
    fputs("    )\n", to);
}

static bool write_parts(FILE *to)
{
    vserdes_error err;
    vserdes_request *request = vserdes_request_new("parts", &err);
    vserdes_result *result = request ? vserdes_run(request, &err) : NULL;
    vserdes_request_free(request);
    if (!result) {
        fprintf(stderr, "vserdes parts: %s\n", err.message);
        return false;
    }
    fputs("    local parts='", to);
    for (size_t i = 0;; i++) {
        char path[64];
        snprintf(path, sizeof path, "parts.%zu.name", i);
        const char *name = vserdes_result_string(result, path);
        if (!name)
            break;
        fprintf(to, "%s%s", i ? " " : "", name);
    }
    fputs("'\n", to);
    vserdes_result_free(result);
    return true;
}

bool write_bash_tables(FILE *to)
{
    write_table(to, "options", write_options);
    write_table(to, "values", write_values);
    return write_parts(to);
}
