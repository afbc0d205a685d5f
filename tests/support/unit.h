/* What every unit test needs. Include it first: Criterion must precede FLINT. */
#ifndef SUPPORT_UNIT_H
#define SUPPORT_UNIT_H

#include <criterion/criterion.h>

#include "number/memory.h"
#include "number/parse.h"
#include "number/random.h"
#include "spline/locate.h"

/* Fails the test with the message of the kn_error named `error`, which the call may use. */
#define ASSERT_OK(call)                                   \
    do {                                                  \
        kn_error error = {{0}};                           \
        if ((call) != KN_OK) {                            \
            fail_test(__FILE__, __LINE__, error.message); \
        }                                                 \
    } while (0)

/* The call gives this status, and a message that holds these words. */
#define ASSERT_FAILS(call, status, words)                                \
    do {                                                                 \
        kn_error error = {{0}};                                          \
        assert_failure(__FILE__, __LINE__, call, status, &error, words); \
    } while (0)

void fail_test(const char *file, int line, const char *message) __attribute__((noreturn));
void assert_failure(const char *file, int line, kn_status got, kn_status expected,
                    const kn_error *error, const char *words);

void set_rational(fmpq_t x, const char *written);

/* Blank-separated numbers, as in "0 1/3 1". Release with rationals_free. */
fmpq *rationals_of(slong *count, const char *written);

/* The vector begins with these blank-separated numbers. */
void assert_rationals(const fmpq *got, const char *expected);

/* The count of points, and so the dimension, follows from the knots. Points and weights may be
 * NULL. */
kn_spline *curve_of(slong degree, const char *knots, const char *points, const char *weights);

typedef enum { NO_WEIGHTS, POSITIVE_WEIGHTS, SIGNED_WEIGHTS } weight_kind;

typedef struct {
    slong degree;
    slong dimension; /* 0 means 1 */
    weight_kind weights;
    bool doubles; /* full-precision doubles, in place of short fractions */
    bool surface; /* with a random degree, at most `degree`, along v */
    bool periodic;
} spline_recipe;

/* Clamped or not, with knots of any multiplicity. */
kn_spline *random_spline(generator *source, spline_recipe recipe);

/* A parameter in the domain, which is a knot one time in three. */
void random_parameter(fmpq_t x, generator *source, const axis *a);

#endif
