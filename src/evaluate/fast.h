/* The two fast stages. Each writes a ball that is not finite for a parameter that it leaves to the
 * general evaluator. */
#ifndef EVALUATE_FAST_H
#define EVALUATE_FAST_H

#include "evaluate/kernels.h"
#include "evaluate/layout.h"

enum { FAST_BATCH = 256 }; /* parameters in one call, at most */

/* Curves: compensated Horner evaluation of each span's Taylor polynomial. */
typedef struct fast_curve fast_curve;

fast_curve *fast_curve_new(const kn_spline *curve, const query *ask);
void fast_curve_free(fast_curve *self);
void fast_curve_enclose(twofold *values, slong *spans, fast_curve *self, const double *at,
                        slong count, const fast_kernels *kernels);

/* Surfaces: sums over the bases, which are kept from one line of a grid to the next. */
typedef struct fast_surface fast_surface;

fast_surface *fast_surface_new(const kn_spline *surface, const query *ask);
void fast_surface_free(fast_surface *self);
void fast_surface_enclose(twofold *values, slong *spans, fast_surface *self, const double *at,
                          slong count, const fast_kernels *kernels);

static inline void leave_undecided(twofold *values, slong count) {
    for (slong c = 0; c < count; c++) {
        values[c] = (twofold){NAN, NAN, NAN};
    }
}

/* The value from a rational spline's table, which this overwrites. */
static inline void divide_table(twofold *value, twofold *table, const value_layout *layout) {
    twofold scratch[2];
    const arith ar = {.kind = ARITH_TWOFOLD};
    if (quotient_rule_twofold(table, layout->width, layout->order, scratch, &ar) != KN_OK) {
        leave_undecided(value, layout->width);
        return;
    }
    for (slong c = 0; c < layout->width; c++) {
        value[c] = table[(layout->rows - 1) * layout->stride + c];
    }
}

#endif
