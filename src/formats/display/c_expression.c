/* C's integer expressions, in unsigned 64-bit arithmetic as dtc does them. */
#include "base/limits.h"
#include "formats/display/c_text.h"

#include <stdlib.h>
#include <string.h>

typedef enum c_operation {
    OR_ELSE,
    AND_THEN,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    LESS,
    GREATER,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    OPERATIONS,
} c_operation;

/* Longer signs come before those that they start with. */
static const struct {
    const char *sign;
    int precedence;
} operations[OPERATIONS] = {
    [OR_ELSE] = {"||", 1},    [AND_THEN] = {"&&", 2},    [EQUAL] = {"==", 6},
    [UNEQUAL] = {"!=", 6},    [AT_MOST] = {"<=", 7},     [AT_LEAST] = {">=", 7},
    [SHIFT_LEFT] = {"<<", 8}, [SHIFT_RIGHT] = {">>", 8}, [BIT_OR] = {"|", 3},
    [BIT_XOR] = {"^", 4},     [BIT_AND] = {"&", 5},      [LESS] = {"<", 7},
    [GREATER] = {">", 7},     [ADD] = {"+", 9},          [SUBTRACT] = {"-", 9},
    [MULTIPLY] = {"*", 10},   [DIVIDE] = {"/", 10},      [REMAINDER] = {"%", 10},
};

typedef struct c_parser {
    const char *at, *unknown;
    unsigned depth;
    bool malformed;
} c_parser;

static uint64_t conditional(c_parser *parser);

size_t vs_c_word_length(const char *text)
{
    size_t length = 0;
    for (char c; (c = text[length]); length++)
        if (c != '_' && !(c >= '0' && c <= '9') && !((c | 0x20) >= 'a' && (c | 0x20) <= 'z'))
            break;
    return length;
}

const char *vs_c_skip_quoted(const char *text)
{
    const char quote = *text++;
    while (*text && *text != quote && *text != '\n')
        text += text[0] == '\\' && text[1] && text[1] != '\n' ? 2 : 1;
    return text + (*text == quote);
}

static bool take(c_parser *parser, const char *sign)
{
    parser->at += strspn(parser->at, " \t\n");
    const size_t length = strlen(sign);
    if (parser->malformed || strncmp(parser->at, sign, length) != 0)
        return false;
    parser->at += length;
    return true;
}

/* A macro whose definition is not at hand, with its arguments if it has any. */
static void skip_name(c_parser *parser)
{
    if (!parser->unknown)
        parser->unknown = parser->at;
    parser->at += vs_c_word_length(parser->at);
    for (size_t open = 0; *parser->at == '(' || (open && *parser->at && *parser->at != ';');
         parser->at++) {
        open += *parser->at == '(';
        open -= *parser->at == ')';
    }
}

static uint64_t literal(c_parser *parser)
{
    const char *start = parser->at;
    const size_t length = vs_c_word_length(start);
    if (*start == '\'') {
        parser->at = vs_c_skip_quoted(start);
        return (unsigned char)start[1];
    }
    if (length == 0) {
        parser->malformed = true;
        return 0;
    }
    if (*start > '9') {
        skip_name(parser);
        return 0;
    }
    char *end;
    const uint64_t number = strtoull(start, &end, 0);
    parser->at = start + length;
    parser->malformed |= end + strspn(end, "uUlL") != parser->at;
    return number;
}

static uint64_t operand(c_parser *parser)
{
    uint64_t value;
    parser->malformed |= ++parser->depth > VS_LIMIT_NESTING;
    if (take(parser, "(")) {
        value = conditional(parser);
        parser->malformed |= !take(parser, ")");
    } else if (take(parser, "-")) {
        value = 0 - operand(parser);
    } else if (take(parser, "~")) {
        value = ~operand(parser);
    } else if (take(parser, "!")) {
        value = !operand(parser);
    } else {
        value = literal(parser);
    }
    parser->depth--;
    return value;
}

static uint64_t apply(c_operation operation, uint64_t a, uint64_t b)
{
    const uint64_t results[OPERATIONS] = {
        [OR_ELSE] = a || b,
        [AND_THEN] = a && b,
        [EQUAL] = a == b,
        [UNEQUAL] = a != b,
        [AT_MOST] = a <= b,
        [AT_LEAST] = a >= b,
        [SHIFT_LEFT] = b < 64 ? a << b : 0,
        [SHIFT_RIGHT] = b < 64 ? a >> b : 0,
        [BIT_OR] = a | b,
        [BIT_XOR] = a ^ b,
        [BIT_AND] = a & b,
        [LESS] = a < b,
        [GREATER] = b < a,
        [ADD] = a + b,
        [SUBTRACT] = a - b,
        [MULTIPLY] = a * b,
        [DIVIDE] = b ? a / b : 0,
        [REMAINDER] = b ? a % b : 0,
    };
    return results[operation];
}

static uint64_t binary(c_parser *parser, int least_precedence)
{
    uint64_t left = operand(parser);
    for (;;) {
        const char *before = parser->at;
        c_operation next = 0;
        while (next < OPERATIONS && !take(parser, operations[next].sign))
            next++;
        if (next == OPERATIONS || operations[next].precedence < least_precedence) {
            parser->at = before;
            return left;
        }
        const uint64_t right = binary(parser, operations[next].precedence + 1);
        parser->malformed |= (next == DIVIDE || next == REMAINDER) && !right && !parser->unknown;
        left = apply(next, left, right);
    }
}

static uint64_t conditional(c_parser *parser)
{
    const uint64_t condition = binary(parser, 1);
    if (!take(parser, "?"))
        return condition;
    parser->depth++;
    const uint64_t if_true = conditional(parser);
    parser->malformed |= !take(parser, ":");
    const uint64_t if_false = conditional(parser);
    parser->depth--;
    return condition ? if_true : if_false;
}

static vs_c_value evaluate(const char *text, uint64_t (*rule)(c_parser *))
{
    c_parser parser = {.at = text};
    const uint64_t number = rule(&parser);
    return (vs_c_value){number, parser.unknown, parser.malformed ? NULL : parser.at};
}

vs_c_value vs_c_expression(const char *text)
{
    return evaluate(text, conditional);
}

vs_c_value vs_c_operand(const char *text)
{
    return evaluate(text, operand);
}
