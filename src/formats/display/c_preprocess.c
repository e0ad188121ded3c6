/* As much of the C preprocessor as one file can need without its includes. */
#include "base/limits.h"
#include "base/text.h"
#include "formats/display/c_text.h"
#include "formats/display/index.h"

#include <string.h>

typedef struct c_macro {
    const char *body;
    const char *parameters; /* from the opening bracket on, or NULL if it takes none */
    bool expanding;         /* a macro is not expanded inside itself */
} c_macro;

enum { MOST_ARGUMENTS = 16 };

typedef struct c_span {
    const char *start;
    size_t length;
} c_span;

/* A macro's parameters, or its arguments. */
typedef struct c_list {
    c_span items[MOST_ARGUMENTS];
    size_t count;
} c_list;

/* Where an #if stands: it has a branch still to take, is in it, or has left it. */
typedef enum branch { WAITING, TAKEN, DONE } branch;

typedef struct preprocessor {
    vs_arena arena;
    vs_index macros;
    branch branches[VS_LIMIT_NESTING];
    unsigned depth, includes;
    size_t expanded_bytes;
    bool too_deep;
} preprocessor;

/* Comments and continued lines become spaces. The line ends that they hold come after their line,
 * if it is a directive, so that it stays on one. */
static void strip_comments(const char *text, vs_buffer *out)
{
    size_t owed_lines = 0;
    bool in_directive = *vs_skip_space(text) == '#';
    while (*text) {
        const char *end = text + 1;
        if (text[0] == '/' && text[1] == '/') {
            end = text + strcspn(text, "\n");
        } else if ((text[0] == '/' && text[1] == '*') || (text[0] == '\\' && text[1] == '\n')) {
            const char *close = text[0] == '/' ? strstr(text + 2, "*/") : text;
            end = close ? close + 2 : text + strlen(text);
            for (const char *at = text; at < end; at++)
                owed_lines += *at == '\n';
            vs_buffer_puts(out, " ");
        } else {
            end = *text == '"' ? vs_c_skip_quoted(text) : end + strcspn(end, "/\\\"\n");
            if (*text == '\n')
                end = text + 1;
            vs_buffer_add(out, text, (size_t)(end - text));
        }
        for (; owed_lines && (!in_directive || *text == '\n'); owed_lines--)
            vs_buffer_puts(out, "\n");
        if (*text == '\n')
            in_directive = end[strspn(end, " \t")] == '#';
        text = end;
    }
}

static c_macro *find_macro(const preprocessor *pre, const char *name, size_t length)
{
    char copy[128];
    if (length >= sizeof copy)
        return NULL;
    memcpy(copy, name, length);
    copy[length] = '\0';
    return vs_index_get(&pre->macros, NULL, copy);
}

/* Replaces `defined NAME` or `defined(NAME)`, and returns what follows it. */
static const char *expand_defined(const preprocessor *pre, const char *text, vs_buffer *out)
{
    text = vs_skip_space(text);
    const bool bracketed = *text == '(';
    text = vs_skip_space(text + bracketed);
    const size_t length = vs_c_word_length(text);
    vs_buffer_puts(out, find_macro(pre, text, length) ? "1" : "0");
    text = vs_skip_space(text + length);
    return text + (bracketed && *text == ')');
}

static void expand(preprocessor *pre, const char *text, unsigned depth, vs_buffer *out);

/* Counts work against the limit, so that no nest of macros runs for long. */
static void spend(preprocessor *pre, size_t bytes)
{
    pre->expanded_bytes += bytes;
    pre->too_deep |= pre->expanded_bytes > VS_LIMIT_TEXT_BYTES;
}

/* Splits the bracketed list at the front of the text. Returns what follows it, or NULL if there is
 * none that closes on this line. */
static const char *split_list(preprocessor *pre, const char *text, c_list *list)
{
    list->count = 0;
    if (*text != '(')
        return NULL;
    const char *item = vs_skip_space(text + 1);
    unsigned open = 0;
    for (const char *at = item; *at && list->count < MOST_ARGUMENTS;) {
        const char *next = *at == '"' ? vs_c_skip_quoted(at) : at + 1;
        spend(pre, (size_t)(next - at));
        if (open == 0 && (*at == ',' || *at == ')')) {
            list->items[list->count++] = (c_span){item, (size_t)(at - item)};
            if (*at == ')')
                return next;
            item = next = vs_skip_space(next);
        } else if (*at == '(' || *at == ')') {
            open = *at == '(' ? open + 1 : open - 1;
        }
        at = next;
    }
    return NULL;
}

static const c_span *argument_for(const c_list *parameters, const c_list *arguments,
                                  const char *word, size_t length)
{
    for (size_t i = 0; length && i < VS_MIN(parameters->count, arguments->count); i++) {
        const char *name = parameters->items[i].start;
        if (vs_c_word_length(name) == length && strncmp(name, word, length) == 0)
            return &arguments->items[i];
    }
    return NULL;
}

/* The macro's body with its arguments put in, and the words around each ## joined. */
static void substitute(preprocessor *pre, const c_macro *macro, const c_list *arguments,
                       unsigned depth, vs_buffer *out)
{
    c_list parameters = {0};
    if (macro->parameters)
        split_list(pre, macro->parameters, &parameters);
    for (const char *at = macro->body; *at && !pre->too_deep;) {
        const size_t length = vs_c_word_length(at);
        const char *end = *at == '"' ? vs_c_skip_quoted(at) : at + VS_MAX(length, 1U);
        const c_span *argument = argument_for(&parameters, arguments, at, length);
        if (argument) {
            vs_buffer text = {0};
            vs_buffer_add(&text, argument->start, argument->length);
            spend(pre, argument->length);
            expand(pre, vs_buffer_text(&text), depth, out);
            out->failed |= text.failed;
            vs_buffer_free(&text);
        } else {
            vs_buffer_add(out, at, (size_t)(end - at));
        }
        const char *joint = length ? vs_after(vs_skip_space(end), "##") : NULL;
        at = joint ? vs_skip_space(joint) : end;
    }
}

/* `text` follows the macro's name. Returns what follows its use, or NULL if this is none. */
static const char *expand_macro(preprocessor *pre, c_macro *macro, const char *text, unsigned depth,
                                vs_buffer *out)
{
    c_list arguments = {0};
    if (macro->expanding ||
        (macro->parameters && !(text = split_list(pre, vs_skip_space(text), &arguments))))
        return NULL;
    pre->too_deep |= depth == VS_LIMIT_NESTING;
    vs_buffer body = {0};
    substitute(pre, macro, &arguments, depth + 1, &body);
    spend(pre, strlen(macro->body) + body.size + 1);
    macro->expanding = true;
    expand(pre, vs_buffer_text(&body), depth + 1, out);
    macro->expanding = false;
    out->failed |= body.failed;
    vs_buffer_free(&body);
    return text;
}

static void expand(preprocessor *pre, const char *text, unsigned depth, vs_buffer *out)
{
    while (*text && !pre->too_deep) {
        const size_t length = vs_c_word_length(text);
        const char *end = *text == '"' ? vs_c_skip_quoted(text) : text + VS_MAX(length, 1U);
        c_macro *macro = length ? find_macro(pre, text, length) : NULL;
        const char *rest = macro ? expand_macro(pre, macro, end, depth, out) : NULL;
        if (rest)
            end = rest;
        else if (length == strlen("defined") && strncmp(text, "defined", length) == 0)
            end = expand_defined(pre, end, out);
        else
            vs_buffer_add(out, text, (size_t)(end - text));
        text = end;
    }
}

static bool is_true(preprocessor *pre, const char *condition)
{
    vs_buffer expanded = {0};
    expand(pre, condition, 0, &expanded);
    const vs_c_value value = vs_c_expression(vs_buffer_text(&expanded));
    pre->arena.failed |= expanded.failed;
    vs_buffer_free(&expanded);
    return value.end && value.number;
}

static bool is_live(const preprocessor *pre)
{
    return pre->depth == 0 || pre->branches[pre->depth - 1] == TAKEN;
}

static void open_branch(preprocessor *pre, bool taken)
{
    const branch state = !is_live(pre) ? DONE : taken ? TAKEN : WAITING;
    pre->too_deep |= pre->depth == VS_LIMIT_NESTING;
    if (!pre->too_deep)
        pre->branches[pre->depth++] = state;
}

static void next_branch(preprocessor *pre, bool taken)
{
    if (pre->depth == 0)
        return;
    branch *state = &pre->branches[pre->depth - 1];
    *state = *state != WAITING ? DONE : taken ? TAKEN : WAITING;
}

static void define(preprocessor *pre, const char *text, bool defined)
{
    const size_t length = vs_c_word_length(text);
    const char *name = vs_arena_printf(&pre->arena, "%.*s", (int)length, text);
    c_macro *added = defined ? VS_NEW(&pre->arena, c_macro, 1) : NULL;
    if (added) {
        const char *rest = text + length, *close = *rest == '(' ? strchr(rest, ')') : NULL;
        added->parameters = close ? rest : NULL;
        added->body = vs_skip_space(close ? close + 1 : rest);
    }
    vs_index_put(&pre->macros, NULL, name, added);
}

/* What follows the directive's name if the line has that one, else NULL. */
static const char *directive(const char *line, const char *name)
{
    line = vs_skip_space(line);
    if (*line != '#')
        return NULL;
    line = vs_skip_space(line + 1);
    const size_t length = vs_c_word_length(line);
    const bool same = length == strlen(name) && strncmp(line, name, length) == 0;
    return same && line[length] != '-' ? vs_skip_space(line + length) : NULL;
}

static void take_line(preprocessor *pre, const char *line, vs_buffer *out)
{
    const char *rest;
    if ((rest = directive(line, "if")))
        open_branch(pre, is_true(pre, rest));
    else if ((rest = directive(line, "ifdef")))
        open_branch(pre, find_macro(pre, rest, vs_c_word_length(rest)));
    else if ((rest = directive(line, "ifndef")))
        open_branch(pre, !find_macro(pre, rest, vs_c_word_length(rest)));
    else if ((rest = directive(line, "elif")))
        next_branch(pre, is_true(pre, rest));
    else if (directive(line, "else"))
        next_branch(pre, true);
    else if (directive(line, "endif"))
        pre->depth -= pre->depth > 0;
    else if (!is_live(pre))
        return;
    else if ((rest = directive(line, "define")))
        define(pre, rest, true);
    else if ((rest = directive(line, "undef")))
        define(pre, rest, false);
    else if (directive(line, "include") || vs_after(vs_skip_space(line), "/include/"))
        pre->includes++;
    else if (!vs_after(line, "# ")) /* cpp's line marks, or a root prompt */
        expand(pre, line, 0, out);
}

bool vs_c_preprocess(vs_display_reader *reader, const char *text, vs_buffer *out,
                     unsigned *includes)
{
    preprocessor pre = {0};
    pre.macros.arena = &pre.arena;
    vs_buffer stripped = {0};
    strip_comments(text, &stripped);

    unsigned number = 0;
    for (char *line = stripped.bytes, *next; line && !pre.too_deep; line = next) {
        next = strchr(line, '\n');
        if (next)
            *next++ = '\0';
        take_line(&pre, line, out);
        vs_buffer_puts(out, "\n");
        number++;
    }
    const bool out_of_memory = stripped.failed || out->failed || pre.arena.failed;
    vs_buffer_free(&stripped);
    vs_arena_free(&pre.arena);
    *includes = pre.includes;
    if (pre.too_deep)
        return vs_fail(reader->job->err, "%s:%u: macros or #if nest too deeply or grow too large",
                       reader->file, number);
    return !out_of_memory || vs_fail_memory(reader->job->err);
}
