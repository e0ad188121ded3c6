/* The verbs, in roff. */
#include "manuals.h"

#include <string.h>

/* Writes text so that roff prints what can be typed, and takes no line of it for a request. */
static void write_text(FILE *to, const char *text)
{
    bool is_code = false;
    for (const char *c = text; *c; c++) {
        if ((c == text || c[-1] == '\n') && *c == '.')
            fputs("\\&", to);
        is_code ^= *c == '`';
        switch (*c) {
        case '`':
            fputs(is_code ? "\\fB" : "\\fP", to);
            break;
        case '\\':
            fputs("\\e", to);
            break;
        case '-':
            fputs("\\-", to);
            break;
        case '\'':
            fputs("\\(aq", to);
            break;
        default:
            fputc(*c, to);
        }
    }
}

static void write_between(FILE *to, const char *before, const char *text, const char *after)
{
    fputs(before, to);
    write_text(to, text);
    fputs(after, to);
}

static void write_option(FILE *to, const vserdes_option *option)
{
    fputs(strcmp(option->name, "output") ? ".TP\n" : ".TP\n\\fB\\-o\\fR, ", to);
    write_between(to, "\\fB\\-\\-", option->name, "\\fR");
    if (option->value)
        write_between(to, " \\fI", option->value, "\\fR");
    write_between(to, "\n", option->help, option->repeats ? " (may be repeated)\n" : "\n");
}

bool write_man_questions(FILE *to)
{
    const vserdes_verb *verb;
    for (size_t i = 0; (verb = vserdes_verb_at(i)); i++) {
        write_between(to, ".TP 8\n.B ", verb->name, "\n");
        write_between(to, "", verb->question, "\n");
    }
    return true;
}

bool write_man_verbs(FILE *to)
{
    const vserdes_verb *verb;
    for (size_t i = 0; (verb = vserdes_verb_at(i)); i++) {
        write_between(to, ".SS vserdes ", verb->name, " ");
        write_between(to, "", verb->usage, "\n");
        write_between(to, "", verb->about, "\n");
        const vserdes_option *option;
        for (size_t k = 0; (option = vserdes_option_at(verb, k)); k++)
            write_option(to, option);
        write_between(to, ".PP\nExamples:\n.IP\n.EX\n", verb->examples, "\n.EE\n");
    }
    return true;
}
