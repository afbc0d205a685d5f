/* The splitting as an ordinary program would do it in floating point, judged by the exact one. The
 * program rounds its input, cancels no factor, believes every computed sign, and finds roots by
 * bisection. It declares a pole when the denominator's computed value is 0 or changes sign. */
#ifndef POSITIVE_FLOAT_SPLIT_H
#define POSITIVE_FLOAT_SPLIT_H

#include "files/rational_function.h"
#include "positive/split.h"

typedef enum {
    FLOAT_FINISHED,
    FLOAT_POLE,
    FLOAT_NO_END,   /* a step did not advance, or a span passed the cap on pieces */
    FLOAT_OVERFLOW, /* a number is not finite */
    FLOAT_OUTCOMES
} float_outcome;

extern const char *const float_outcome_names[FLOAT_OUTCOMES];

typedef struct {
    arith ar;
    /* What the program found. */
    float_outcome outcome;
    fmpq_t stopped_at; /* unless it finished: the parameter at which it gave up */
    piece_list pieces; /* as computed; complete only if it finished */
    kn_spline *spline; /* NULL unless it finished */

    /* The truth about the input that the program saw. */
    kn_spline *seen;
    split_result exact; /* by the same method */

    bool missed_pole, false_pole;
    slong computed_not_positive; /* weights, as the program has them */
    slong truly_not_positive;    /* weights, computed exactly between the program's breakpoints */
    slong extra_pieces;          /* over the exact method; may be negative */
} float_split;

/* Splits the function if that is not NULL, and otherwise the curve. The arithmetic is floating, and
 * request->round is not read. Clear the result either way. */
kn_status float_split_run(float_split *result, const kn_spline *curve,
                          const rational_function *function, const split_request *request,
                          const arith *ar, kn_error *error);
void float_split_clear(float_split *result);

/* The program's answer is right: a true pole, or weights that are positive and truly so. Extra
 * pieces are no fault. */
bool float_split_is_sound(const float_split *result);

/* "right", "missed pole", "false pole", "no end", "overflow" or "weights not positive". */
const char *float_split_verdict(const float_split *result);

/* The program's work on one span. All of its rationals are numbers of the arithmetic. */
typedef struct {
    /* degree + 1 rows of dimension + 1: the coefficients of x^k if `power_basis`, and otherwise a
     * Bezier point, not multiplied, and its weight. */
    const fmpq *rows;
    bool power_basis;
    const fmpq *from, *to;
    slong index;
    bool joined;
    const split_request *request;
    arith_meter *meter;
} float_span;

/* Appends the span's pieces, or sets the outcome. */
typedef void float_span_function(float_split *result, const float_span *span);
TYPED_DECLARE(float_span_function, float_split_span);

#endif
