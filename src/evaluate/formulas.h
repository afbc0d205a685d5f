/* What the fast stage cannot round is mostly an exact 0 or tie, or has lost its digits to
 * cancellation, and is so all over a patch: a plane curve, a line, a surface of revolution. Such a
 * number gets its formula on that patch, a quotient of exact polynomials in which all has cancelled
 * that can. Spans here lie in the domain, and no parameter is a pole. */
#ifndef EVALUATE_FORMULAS_H
#define EVALUATE_FORMULAS_H

#include "evaluate/kernels/kernels.h"

typedef struct formulas formulas;
typedef struct formula formula;

/* The limits must outlive them. */
formulas *formulas_new(const kn_spline *spline, const query *ask, const limits *bounds);
void formulas_free(formulas *self);

/* Of number c. NULL until it has been asked for often enough to repay it, or if it is too large. */
const formula *formula_of(formulas *self, const slong spans[MAX_AXES], slong c);

/* Makes the ball an exact 0 or tie, if no other value of the formula at x can be so near that. */
bool formula_snaps(twofold *ball, const formula *self, const twofold x[MAX_AXES]);

twofold formula_enclose(const formula *self, const twofold x[MAX_AXES],
                        const fast_kernels *kernels);

void formula_exact(fmpq_t value, const formula *self, const fmpq *at);

#endif
