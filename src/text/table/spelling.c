#include "text/table/spelling.h"

#include <ctype.h>
#include <math.h>

#include "number/memory.h"

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_one_of(const char *cell, const char *const *words, slong count) {
    for (slong i = 0; i < count; i++) {
        if ((*cell | 0x20) == (*words[i] | 0x20) && strcasecmp(cell, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

const char *special_value(const char *cell) {
    static const char *const missing[] = {
        "nan",  "nanq",   "nans",     "qnan",    "snan",       "nan32",     "nan.0",
        ".nan", "na",     "n/a",      "<na>",    "null",       "none",      "nil",
        "#n/a", "#num!",  "#div/0!",  "#value!", "missing",    "undefined", "indeterminate",
        "#nv",  "#zahl!", "na_real_", "np.nan",  "double.nan", "@nan@"};
    static const char *const infinite[] = {"inf",  "infinity", "inf32",  "inf.0",
                                           ".inf", "\u221e",   "np.inf", "@inf@"};
    bool negative = *cell == '-';
    cell += negative || *cell == '+';
    /* Microsoft's C library pads 1.#INF, 1.#IND and 1.#QNAN with zeros to the precision. */
    const char *padded = begins(cell, "1.#") || begins(cell, "1,#") ? cell + 3 : "";
    if (is_digit(*cell) && *padded == '\0') {
        return NULL;
    }
    if (is_one_of(cell, infinite, LENGTH_OF(infinite)) || begins(padded, "inf")) {
        return negative ? "-inf" : "inf";
    }
    bool has_payload = begins(cell, "nan(") && cell[strlen(cell) - 1] == ')';
    if (is_one_of(cell, missing, LENGTH_OF(missing)) || has_payload || begins(padded, "ind") ||
        begins(padded, "qnan") || begins(padded, "snan")) {
        return "nan";
    }
    return NULL;
}

const char *skip_significand(const char *at) {
    at += *at == '+' || *at == '-';
    size_t length = strspn(at, DIGITS ".,");
    return strcspn(at, DIGITS) < length && at[length - 1] != ',' ? at + length : NULL;
}

static const char *skip_exponent(const char *at) {
    at += *at == '+' || *at == '-';
    return is_digit(*at) ? at + strspn(at, DIGITS) : NULL;
}

static const char *skip_number(const char *at) {
    const char *digits = at + (*at == '+' || *at == '-');
    bool hex = begins(digits, "0x") && (isxdigit((unsigned char)digits[2]) || digits[2] == '.');
    at = hex ? digits + 2 + strspn(digits + 2, DIGITS "abcdefABCDEF.") : skip_significand(at);
    return at != NULL && tolower((unsigned char)*at) == (hex ? 'p' : 'e') ? skip_exponent(at + 1)
                                                                          : at;
}

bool cell_is_number(const char *cell) {
    const char *end = skip_number(cell);
    if (end != NULL && *end == '/') {
        end = skip_number(end + 1);
    }
    return end != NULL ? *end == '\0'
                       : strcmp(cell, "nan") == 0 || strcmp(cell + (*cell == '-'), "inf") == 0;
}

/* What is left of 0,5e0;1,5e0 between its commas. */
static bool spans_separator(const char *cell) {
    const char *end = skip_number(cell);
    size_t gap = end != NULL ? strspn(end, ";|\t ") : 0;
    return gap > 0 && (end[gap] == '\0' || cell_is_number(end + gap));
}

bool cell_resembles_number(const char *cell) {
    if (cell_is_number(cell) || spans_separator(cell)) {
        return true;
    }
    slong digits = 0;
    slong marks = 0;
    slong foreign = 0;
    for (const char *at = cell; *at != '\0'; at++) {
        digits += is_digit(*at);
        marks += *at == '.' || *at == ',';
        foreign += strchr(DIGITS ".,+- ", *at) == NULL && (*at & 0xC0) != 0x80;
    }
    /* x1 and V2 are names, and so is R's X0.5. */
    bool is_name = isalpha((unsigned char)*cell) && (marks == 0 || strchr("xXyYzZvV", *cell));
    const char *end = skip_significand(cell);
    bool begins_well = end != NULL && (marks > 0 || foreign <= 1);
    return begins_well || (digits > 0 && foreign <= 1 && !is_name);
}

/* Where the exponent's digits or sign begin, if it is marked in any known way; else NULL. */
static const char *exponent_of(const char *significand, const char *end) {
    const char *exponent = NULL;
    if (*end != '\0' && strchr("eEdDqQf", *end) != NULL) {
        exponent = end + 1;
    } else if (begins(end, "*^")) { /* Mathematica */
        exponent = end + 2;
    } else if ((*end == '+' || *end == '-') && strlen(end) == 4 && strchr(significand, '.')) {
        exponent = end; /* Fortran drops the letter before three digits */
    }
    const char *stop = exponent != NULL ? skip_exponent(exponent) : NULL;
    return stop != NULL && *stop == '\0' ? exponent : NULL;
}

/* Whether the first `length` bytes are 1 to 3 digits, then groups of a mark and 3 digits. */
static bool is_grouped(const char *digits, size_t length, char mark) {
    size_t at = strspn(digits, DIGITS);
    if (at == 0 || at > 3 || *digits == '0') {
        return false;
    }
    while (at < length && digits[at] == mark && strspn(digits + at + 1, DIGITS) == 3) {
        at += 4;
    }
    return at == length;
}

/* 1 234 or 1'234. */
static void ungroup(char *cell, char mark) {
    char *digits = cell + (*cell == '+' || *cell == '-');
    if (strchr(digits, mark) == NULL || !is_grouped(digits, strcspn(digits, ".,"), mark)) {
        return;
    }
    char *out = digits;
    bool whole = true;
    for (const char *at = digits; *at != '\0'; at++) {
        whole = whole && *at != '.' && *at != ',';
        *out = *at;
        out += !whole || *at != mark;
    }
    *out = '\0';
}

void cell_respell(char *cell) {
    const char *special = special_value(cell);
    if (special != NULL) {
        memcpy(cell, special, strlen(special) + 1);
        return;
    }
    ungroup(cell, ' ');
    ungroup(cell, '\'');
    const char *end = skip_significand(cell);
    const char *exponent = end != NULL ? exponent_of(cell, end) : NULL;
    if (exponent != NULL) {
        char *marker = cell + (end - cell);
        memmove(marker + 1, exponent, strlen(exponent) + 1);
        *marker = 'e';
    }
}

char cell_decimal_mark(const char *cell) {
    const char *point = strrchr(cell, '.');
    const char *comma = strrchr(cell, ',');
    if (point != NULL && comma != NULL) {
        return point > comma ? '.' : ',';
    }
    const char *mark = point != NULL ? point : comma;
    cell += *cell == '+' || *cell == '-';
    return (char)(mark == NULL || is_grouped(cell, strlen(cell), *mark) ? 0 : *mark);
}

bool cell_use_point(char *cell, char mark) {
    char grouping = mark == '.' ? ',' : '.';
    char *digits = cell + (*cell == '+' || *cell == '-');
    size_t whole = strcspn(digits, mark == '.' ? "." : ",");
    if (strchr(digits, grouping) != NULL &&
        (!is_grouped(digits, whole, grouping) || strchr(digits + whole, grouping) != NULL)) {
        return false;
    }
    char *out = digits;
    for (const char *at = digits; *at != '\0'; at++) {
        if (*at != grouping) {
            *out++ = (char)(*at == mark ? '.' : *at);
        }
    }
    *out = '\0';
    return true;
}

bool cell_is_integer(const char *cell) {
    cell += *cell == '-';
    return *cell != '\0' && cell[strspn(cell, DIGITS)] == '\0';
}

double cell_value(const char *cell) {
    char copy[128];
    if (!cell_is_number(cell) || strlen(cell) >= sizeof copy) {
        return NAN;
    }
    memcpy(copy, cell, strlen(cell) + 1);
    (void)cell_use_point(copy,
                         strchr(cell, ',') != NULL && cell_decimal_mark(cell) != '.' ? ',' : '.');
    char *end = NULL;
    double value = strtod(copy, &end);
    return *end == '/' ? value / strtod(end + 1, NULL) : value;
}
