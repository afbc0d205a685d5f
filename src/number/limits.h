/* Limits on input. GMP aborts when memory runs out, so they are checked before computing. */
#ifndef NUMBER_LIMITS_H
#define NUMBER_LIMITS_H

#include "number/error.h"
#include "number/flint.h"

/* limit_meanings says what each one counts. */
typedef enum {
    LIMIT_DEGREE,
    LIMIT_COUNT,
    LIMIT_DIGITS,
    LIMIT_EXPONENT,
    LIMIT_PRECISION,
    LIMIT_NESTING,
    LIMIT_FILE_SIZE,
    LIMIT_WORK,
    LIMIT_KINDS
} limit_kind;

typedef struct {
    slong most[LIMIT_KINDS];
} limits;

/* Wherever a function takes limits, NULL stands for these. */
extern const limits default_limits;

/* For data derived from input that has passed the limits already. */
extern const limits no_limits;

extern const char *const limit_names[LIMIT_KINDS];
extern const char *const limit_meanings[LIMIT_KINDS];

static inline slong limit_of(const limits *bounds, limit_kind kind) {
    return (bounds != NULL ? bounds : &default_limits)->most[kind];
}

/* KN_LIMIT if the value is too large, with a message such as
 * "the degree is 900, past the limit of 500; raise it with --limit degree=N". */
kn_status limit_check(const limits *bounds, limit_kind kind, slong value, const char *what,
                      kn_error *error);

/* a * b for a, b >= 0, or WORD_MAX if that overflows. */
slong saturating_product(slong a, slong b);

#endif
