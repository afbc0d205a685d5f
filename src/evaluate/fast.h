/* The fast stage: balls of about 95 bits, for a block of parameters at a time. */
#ifndef EVALUATE_FAST_H
#define EVALUATE_FAST_H

#include "evaluate/kernels/kernels.h"
#include "evaluate/results.h"

typedef struct fast fast;

fast *fast_new(const kn_spline *spline, const query *ask, const fast_kernels *kernels);
void fast_free(fast *self);

/* Announces parameters, which may repay more preparation. */
void fast_expect(fast *self, slong count);

typedef struct {
    slong count;
    uint64_t outside; /* a bit for each parameter of which nothing below means anything */
    const number_block *numbers; /* one for each number of the value */
    bool by_tables;
    stations places[MAX_AXES];
    bool has_lows; /* whether some parameter is no double */
    double lows[MAX_AXES][BLOCK];
} fast_block;

/* Of the first parameters, from 1 to BLOCK of them; valid until the next call. */
const fast_block *fast_enclose(fast *self, parameters at);

/* Computes that block again if it came from tables, which lose what cancels in a derivative. False
 * if it did not. */
bool fast_retry(fast *self);

#endif
