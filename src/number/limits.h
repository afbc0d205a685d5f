/* Limits on input. GMP aborts when memory runs out, so they are checked before computing. */
#ifndef NUMBER_LIMITS_H
#define NUMBER_LIMITS_H

#include <knotary/run.h>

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
    const kn_host *host; /* who lends inputs, watches the work and may stop it; or NULL */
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

/* Tells the host how far work has come, and ends it with done == total. KN_STOPPED if the host says
 * so. Call it on one thread at a time, and at most some thousand times a second. */
kn_status limit_progress(const limits *bounds, const char *label, slong done, slong total,
                         kn_error *error);

/* What the host lends in place of the file of this name, or NULL. */
const kn_input *lent_input(const limits *bounds, const char *name);

/* a * b for a, b >= 0, or WORD_MAX if that overflows. */
slong saturating_product(slong a, slong b);

#endif
