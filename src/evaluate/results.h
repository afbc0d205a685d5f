/* What goes into an evaluation, and the forms in which its values come out. */
#ifndef EVALUATE_RESULTS_H
#define EVALUATE_RESULTS_H

#include "number/twofold.h"
#include "scheme/tableau.h"
#include "spline/locate.h"

/* `count` parameters, in one of the two arrays. */
typedef struct {
    slong count;
    const double *doubles;
    const fmpq *exact;
} parameters;

/* Those from number i on. */
static inline parameters parameters_from(parameters at, slong i, int axes) {
    return at.doubles != NULL ? (parameters){at.count - i, .doubles = at.doubles + i * axes}
                              : (parameters){at.count - i, .exact = at.exact + i * axes};
}

/* Each array is NULL, or has room for every number of every value. Doubles and balls may be asked
 * for together; rationals and texts each come alone. */
typedef struct {
    double *doubles;      /* correctly rounded */
    number_format format; /* of those */
    fmpq *rationals;      /* KN_INVALID if a value need not be rational */
    /* With `bits` correct bits at least, or exact, or around 0 far below the subnormals. */
    arb_ptr balls;
    slong bits;
    text *texts;     /* as the command prints them */
    rounding round;  /* of those; if it is not set, they are exact, or as the scheme has them */
    bool or_ball;    /* a text whose rounding cannot be decided shows a ball, and is no failure */
    slong *spans;    /* MAX_AXES for each parameter, which basis_point needs */
    tableau *record; /* an empty one, for a scheme to fill at a single parameter */
    slong done;      /* receives the count of parameters that were answered before any failure */
} results;

/* The rest is for the sources of values. */

/* The part of `out` that belongs to parameter i. */
results results_at(const results *out, slong i, slong width);

/* Whether only an exact value will do; and otherwise, about how many bits will. */
bool results_need_exact(const results *out);
slong results_bits(const results *out);

void results_take_spans(const results *out, const slong spans[MAX_AXES]);

/* Each writes number c in every form that is wanted. False if the ball is too wide for one. */
void results_take_exact(const results *out, slong c, const fmpq_t value);
bool results_take_ball(const results *out, slong c, const arb_t value);
bool results_take_twofold(const results *out, slong c, twofold value);

static inline void leave_undecided(twofold *values, slong count) {
    for (slong c = 0; c < count; c++) {
        values[c] = (twofold){NAN, NAN, NAN};
    }
}

#endif
