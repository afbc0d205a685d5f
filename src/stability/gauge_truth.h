/* The inside of a gauge: what is true at its parameter, found in stages of rising cost. */
#ifndef STABILITY_GAUGE_TRUTH_H
#define STABILITY_GAUGE_TRUTH_H

#include "evaluate/evaluator.h"
#include "stability/derivative_scales.h"
#include "stability/gauge.h"

enum { SURE_BITS = 60, GUARD_BITS = 136, STAGES = 2, STAGE_RUNGS = 8 };

typedef struct {
    arb_t value;
    fmpq_t exact;
    arb_t terms;   /* S */
    arb_t largest; /* M */
    /* Once they are known well enough: */
    bool sure;
    arf_t unit[ERROR_METRICS]; /* the ulp, u S and u M */
    arf_t size; /* |value|; or 0 if it underflows, and so has no relative error to speak of */
    double condition;
} true_coordinate;

typedef struct {
    arith ar;
    slong bits;
    evaluator *recurrences[STAGE_RUNGS]; /* each with twice the bits of the one before */
    bool current;
    bool pole; /* or, short of the last stage, perhaps one */
    true_coordinate *coordinates;
} stage;

struct gauge {
    const kn_spline *spline;
    kn_spline unweighted; /* shares its numbers */
    const study_setting *where;
    bool basis;
    arith ar;
    slong width;
    slong alive;
    fmpq *at;
    slong spans[MAX_AXES];
    stage stages[STAGES];
    derivative_scales scales;
};

/* Brings the stage to the gauge's parameter. */
kn_status stage_update(gauge *self, stage *s, kn_error *error);

void coordinate_clear(true_coordinate *t);

/* |a/b|, where 0/0 is 0. */
double quotient_of(const arf_t a, const arf_t b);

#endif
