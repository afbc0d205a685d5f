#include "number/limits.h"

const limits default_limits = {{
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
    {WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX, WORD_MAX}};

const char *const limit_names[LIMIT_KINDS] = {
    [LIMIT_DEGREE] = "degree",       [LIMIT_COUNT] = "count",         [LIMIT_DIGITS] = "digits",
    [LIMIT_EXPONENT] = "exponent",   [LIMIT_PRECISION] = "precision", [LIMIT_NESTING] = "nesting",
    [LIMIT_FILE_SIZE] = "file-size", [LIMIT_WORK] = "work",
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
