#include "audit/protocol.h"

#include <strings.h>

#include "number/memory.h"
#include "number/print.h"

const char *const reply_names[REPLY_KINDS] = {
    [REPLY_VALUES] = "values",         [REPLY_SKIP] = "skip",
    [REPLY_CRASH] = "crash",           [REPLY_HANG] = "hang",
    [REPLY_UNFLUSHED] = "not-flushed", [REPLY_FLOOD] = "flood",
    [REPLY_RUBBISH] = "rubbish",
};

void reply_clear(reply *result) {
    flint_free(result->values);
    text_free(&result->detail);
    text_free(&result->messages);
    *result = (reply){0};
}

/* Arrays `depth` deep, with these lengths. Returns what follows the numbers that it printed. */
static const double *print_nested(text *out, const double *numbers, const slong *lengths, int depth,
                                  bool quickly) {
    if (depth == 0) {
        quickly ? text_printf(out, "%.17g", *numbers) : print_binary(out, *numbers, FORMAT_F64);
        return numbers + 1;
    }
    text_add(out, "[");
    for (slong i = 0; i < lengths[0]; i++) {
        text_add(out, i > 0 ? ", " : "");
        numbers = print_nested(out, numbers, lengths + 1, depth - 1, quickly);
    }
    text_add(out, "]");
    return numbers;
}

/* A member that has a part for each axis: on a curve, just that part. */
static void print_by_axis(text *out, const char *key, const audit_case *c, const double *numbers) {
    text_printf(out, "\"%s\": %s", key, c->axes > 1 ? "[" : "");
    for (int a = 0; a < c->axes; a++) {
        slong count = case_knot_count(c->axis + a);
        text_add(out, a > 0 ? ", " : "");
        (void)print_nested(out, numbers != NULL ? numbers + a : c->axis[a].knots, &count,
                           numbers == NULL, false);
    }
    text_add(out, c->axes > 1 ? "]" : "");
}

void print_request_members(text *out, const audit_case *c, bool quickly) {
    double degrees[MAX_AXES];
    double orders[MAX_AXES];
    slong grid[MAX_AXES + 1];
    for (int a = 0; a < c->axes; a++) {
        degrees[a] = (double)c->axis[a].degree;
        orders[a] = (double)c->axis[a].derivative;
        grid[a] = c->axis[a].points;
    }
    grid[c->axes] = c->dimension;
    print_by_axis(out, "degree", c, degrees);
    text_add(out, ", ");
    print_by_axis(out, "knots", c, NULL);
    text_add(out, ", \"points\": ");
    (void)print_nested(out, c->points, grid, c->axes + 1, false);
    if (c->weights != NULL) {
        text_add(out, ", \"weights\": ");
        (void)print_nested(out, c->weights, grid, c->axes, false);
    }
    text_add(out, ", \"at\": ");
    (void)print_nested(out, c->at, (const slong[]){c->count, c->axes}, 1 + (c->axes > 1), quickly);
    text_add(out, ", ");
    print_by_axis(out, "derivative", c, orders);
}

void print_request(text *out, const audit_case *c, bool quickly) {
    text_add(out, "{");
    print_request_members(out, c, quickly);
    text_add(out, "}");
}

static bool is_blank(char character) {
    return character == ' ' || character == '\t' || character == '\r' || character == '\n';
}

static bool is_word(const char *word, size_t length, const char *expected) {
    return length == strlen(expected) && strncasecmp(word, expected, length) == 0;
}

/* Decimals, hex floats, and NaN and infinity as C, Python, JavaScript and R spell them. */
static bool read_number(double *value, const char *word, size_t length) {
    char *end = NULL;
    *value = strtod(word, &end);
    if (is_word(word, length, "NA")) {
        *value = NAN;
        return true;
    }
    return end == word + length;
}

static void note_digits(reply *result, const char *word, size_t length, double value) {
    char cell[1100];
    size_t kept = FLINT_MIN(length, sizeof cell - 1);
    memcpy(cell, word, kept);
    cell[kept] = '\0';
    printed_precision printed = printed_precision_of(cell);
    printed_precision_add(&result->printed, &printed);
    result->beyond_single = result->beyond_single || !may_be_printed_float(&printed, value);
}

void parse_reply(reply *result, const char *line, size_t length, slong count) {
    const char *end = line + length;
    slong found = 0;
    result->kind = REPLY_RUBBISH;
    for (const char *word = line; word < end;) {
        size_t size = 0;
        while (word + size < end && !is_blank(word[size])) {
            size++;
        }
        double value = 0;
        if (found == 0 && is_word(word, size, "skip") &&
            word + size + strspn(word + size, " \t\r\n") == end) {
            result->kind = REPLY_SKIP;
            return;
        }
        if (size > 0 && !read_number(&value, word, size)) {
            text_printf(&result->detail,
                        "It answered '%s', where '%s' is no number. Print numbers separated by "
                        "blanks, or skip, and send all else to standard error.",
                        excerpt_of(line, length).text, excerpt_of(word, size).text);
            return;
        }
        if (size > 0 && found++ < count) {
            result->values[found - 1] = value;
            note_digits(result, word, size, value);
        }
        word += FLINT_MAX(size, 1);
    }
    if (found == count) {
        result->kind = REPLY_VALUES;
    } else {
        text_printf(&result->detail,
                    "Its answer has %ld number%s, and should have %ld: every coordinate at every "
                    "parameter, on one line.",
                    found, found == 1 ? "" : "s", count);
    }
}
