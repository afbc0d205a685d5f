/* Measures floating-point results of any precision against the truth: in balls, and in rationals
 * where balls leave the error's first 60 bits open. A gauge belongs to one thread; its spline,
 * which is rounded already, must outlive it. */
#ifndef STABILITY_GAUGE_H
#define STABILITY_GAUGE_H

#include "spline/locate.h"
#include "stability/plan.h"

typedef enum {
    SAMPLE_MEASURED,
    SAMPLE_FAILED,  /* the method broke down, or gave a number that is not finite */
    SAMPLE_SKIPPED, /* nothing is defined, as at a pole; or the adapter skipped it */
    SAMPLE_OUTCOMES
} sample_outcome;

/* A relative error, and the condition number there. All zeros: none. */
typedef struct {
    double condition;
    double error;
} error_point;

static inline void keep_worse(error_point *self, error_point other) {
    if (other.error > self->error ||
        (other.error == self->error && other.condition > self->condition)) {
        *self = other;
    }
}

/* Each size is the largest over the coordinates, or over the basis functions that are alive. */
typedef struct {
    sample_outcome outcome;
    double size[METRICS];
    slong which[METRICS]; /* the coordinate, or the basis function */
    error_point relative; /* near a root only */
} measurement;

typedef struct gauge gauge;

gauge *gauge_new(const kn_spline *seen, const study_setting *where);
void gauge_free(gauge *self);

/* Moves to a parameter of the domain; free if the gauge is there already. */
kn_status gauge_move(bool *pole, gauge *self, const fmpq *at, kn_error *error);

/* `values` are in the gauge's arithmetic, and the parameter is no pole. The result depends on
 * nothing that was measured before. */
kn_status gauge_measure(measurement *result, gauge *self, const void *values, kn_error *error);

/* What multiplies the unweighted basis function of this column in the numerator of number c of a
 * value; one past the last number, in the denominator. False if that is 0. */
bool alive_coefficient(fmpq_t result, const kn_spline *spline, bool basis,
                       const slong spans[MAX_AXES], slong column, slong c);

/* Condition numbers are kept to 24 bits, which an estimate in doubles can also give. */
static inline double short_condition(double condition) {
    double spread = condition * (0x1p29 + 1);
    return isfinite(spread) ? spread - (spread - condition) : (double)INFINITY;
}

#endif
