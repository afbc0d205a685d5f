#include "number/limits.h"

const limits default_limits = {.most = {
                                   [LIMIT_DEGREE] = 500,
                                   [LIMIT_COUNT] = 20000000,
                                   [LIMIT_DIGITS] = 100000,
                                   [LIMIT_EXPONENT] = 10000,
                                   [LIMIT_PRECISION] = 400000,
                                   [LIMIT_NESTING] = 100,
                                   [LIMIT_FILE_SIZE] = 1L << 30,
                                   [LIMIT_WORK] = 500000000,
                               }};

const limits no_limits = {
    .most = {WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX}};

const char *const limit_names[LIMIT_KINDS] = {
    [LIMIT_DEGREE] = "degree",       [LIMIT_COUNT] = "count",         [LIMIT_DIGITS] = "digits",
    [LIMIT_EXPONENT] = "exponent",   [LIMIT_PRECISION] = "precision", [LIMIT_NESTING] = "nesting",
    [LIMIT_FILE_SIZE] = "file-size", [LIMIT_WORK] = "work",
};

const char *const limit_meanings[LIMIT_KINDS] = {
    [LIMIT_DEGREE] = "degree of a spline, and order of a derivative",
    [LIMIT_COUNT] = "numbers in one spline; parameters, cases or pieces in one request",
    [LIMIT_DIGITS] = "digits of one number, read or asked for",
    [LIMIT_EXPONENT] = "decimal exponent of one number; a binary one may be 4 times as large",
    [LIMIT_PRECISION] = "bits of a float or a ball",
    [LIMIT_NESTING] = "depth of brackets in a file or an expression",
    [LIMIT_FILE_SIZE] = "bytes of a spline file, or of one line of a table",
    [LIMIT_WORK] = "cost of one exact computation: the sum of n^1.5 over its results of n words",
};

kn_status limit_check(const limits *bounds, limit_kind kind, slong value, const char *what,
                      kn_error *error) {
    slong most = limit_of(bounds, kind);
    if (value <= most) {
        return KN_OK;
    }
    if (value == WORD_MAX) {
        return FAIL(error, KN_LIMIT, "%s is past the limit of %ld; raise it with --limit %s=N",
                    what, most, limit_names[kind]);
    }
    return FAIL(error, KN_LIMIT, "%s is %ld, past the limit of %ld; raise it with --limit %s=N",
                what, value, most, limit_names[kind]);
}

slong saturating_product(slong a, slong b) {
    slong product = 0;
    return __builtin_mul_overflow(a, b, &product) ? WORD_MAX : product;
}

kn_status limit_progress(const limits *bounds, const char *label, slong done, slong total,
                         kn_error *error) {
    const kn_host *host = bounds != NULL ? bounds->host : NULL;
    if (host != NULL && host->progress != NULL &&
        host->progress(host->context, label, (size_t)done, (size_t)total) != 0) {
        return FAIL(error, KN_STOPPED, "%s: stopped at %ld of %ld", label, done, total);
    }
    return KN_OK;
}

const kn_input *lent_input(const limits *bounds, const char *name) {
    const kn_host *host = bounds != NULL ? bounds->host : NULL;
    for (size_t i = 0; host != NULL && i < host->input_count; i++) {
        if (strcmp(host->inputs[i].name, name) == 0) {
            return host->inputs + i;
        }
    }
    return NULL;
}
