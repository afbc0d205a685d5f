#include "audit/protocol.h"

#include <strings.h>

#include "number/memory.h"

enum { LONGEST_MESSAGE = 300 };
#define BLANKS " \t\r\n"

const char *const reply_names[REPLY_KINDS] = {
    [REPLY_VALUES] = "values", [REPLY_SKIP] = "skip",       [REPLY_ERROR] = "error",
    [REPLY_CRASH] = "crash",   [REPLY_HANG] = "hang",       [REPLY_UNFLUSHED] = "not-flushed",
    [REPLY_FLOOD] = "flood",   [REPLY_RUBBISH] = "rubbish",
};

reply reply_for(const audit_case *c) {
    slong count = c->what == NULL ? c->count * c->dimension : 0;
    reply result = {.values = allocate(count, sizeof(double))};
    for (slong i = 0; i < count; i++) {
        result.values[i] = NAN;
    }
    return result;
}

void reply_clear(reply *result) {
    program_answer_clear(&result->given);
    flint_free(result->values);
    text_free(&result->detail);
    text_free(&result->messages);
    *result = (reply){0};
}

static void refuse_count(reply *result, slong found, slong count) {
    result->kind = REPLY_RUBBISH;
    text_printf(&result->detail,
                "Its answer has %ld number%s, and should have %ld: every coordinate at every "
                "parameter, on one line.",
                found, found == 1 ? "" : "s", count);
}

void reply_take_numbers(reply *result, const audit_case *c, const double *numbers, slong count) {
    if (c->what == NULL && count != c->count * c->dimension) {
        refuse_count(result, count, c->count * c->dimension);
        return;
    }
    if (c->what != NULL) {
        result->given =
            (program_answer){.numbers = allocate(count, sizeof(double)), .count = count};
    }
    for (slong i = 0; i < count; i++) {
        (c->what != NULL ? result->given.numbers : result->values)[i] = numbers[i];
    }
    result->kind = REPLY_VALUES;
}

void reply_take_error(reply *result, const char *message, size_t length) {
    result->kind = REPLY_ERROR;
    text_printf(text_reset(&result->detail), "It refused this valid request%s%.*s",
                length > 0 ? ": " : ".", (int)FLINT_MIN(length, LONGEST_MESSAGE), message);
}

slong longest_reply(const audit_case *c) {
    /* An operation's spline may have many more points than the request. */
    slong count = c->what == NULL ? c->count * c->dimension
                                  : 64 * (case_point_count(c) + c->count) * (c->dimension + 1);
    return 65536 + 1100 * count;
}

static bool is_word(const char *word, size_t length, const char *expected) {
    return length == strlen(expected) && strncasecmp(word, expected, length) == 0;
}

/* Decimals, hex floats, and NaN and infinity as C, Python, JavaScript R and JSON spell them. */
static bool read_number(double *value, const char *word, size_t length) {
    char *end = NULL;
    *value = strtod(word, &end);
    if (is_word(word, length, "NA") || is_word(word, length, "null")) {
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

/* In a JSON array, brackets, commas and quotes count as blanks. */
static void parse_values(reply *result, const char *line, size_t length, slong count) {
    const char *gaps = line[0] == '[' ? BLANKS "[],\"" : BLANKS;
    slong found = 0;
    for (const char *word = line; (word += strspn(word, gaps)) < line + length;) {
        size_t size = FLINT_MAX(strcspn(word, gaps), 1);
        double value = 0;
        if (!read_number(&value, word, size)) {
            result->kind = REPLY_RUBBISH;
            text_printf(&result->detail,
                        "It answered '%s', where '%s' is no number. Print numbers separated by "
                        "blanks, or skip, and send all else to standard error.",
                        excerpt_of(line, length).text, excerpt_of(word, size).text);
            return;
        }
        if (found++ < count) {
            result->values[found - 1] = value;
            note_digits(result, word, size, value);
        }
        word += size;
    }
    result->kind = REPLY_VALUES;
    if (found != count) {
        refuse_count(result, found, count);
    }
}

static void parse_answer(reply *result, const char *line, size_t length,
                         const check_options *rules) {
    kn_error error;
    result->kind = REPLY_VALUES;
    if (program_answer_parse(&result->given, line, length, "the reply", rules->format,
                             &(read_options){.bounds = &rules->bounds}, &error) != KN_OK) {
        result->kind = REPLY_RUBBISH;
        text_printf(&result->detail, "It answered '%s'. In %s.", excerpt_of(line, length).text,
                    error.message);
    }
}

void parse_reply(reply *result, const char *line, size_t length, const audit_case *c,
                 const check_options *rules) {
    length -= strspn(line, BLANKS);
    line += strspn(line, BLANKS);
    while (length > 0 && line[length - 1] != '\0' && strchr(BLANKS, line[length - 1]) != NULL) {
        length--;
    }
    size_t first = strcspn(line, BLANKS ":");
    if (is_word(line, first, "skip")) {
        result->kind = REPLY_SKIP;
    } else if (is_word(line, first, "error")) {
        size_t start = FLINT_MIN(first + strspn(line + first, BLANKS ":"), length);
        reply_take_error(result, line + start, length - start);
    } else if (c->what == NULL) {
        parse_values(result, line, length, c->count * c->dimension);
    } else {
        parse_answer(result, line, length, rules);
    }
}
