/* Values that are rational by the structure of the spline, though the basis is not. No ball can
 * prove a value to be 0 or a tie, so these are found by reasoning. */
#ifndef TCHEBYCHEFF_STRUCTURE_H
#define TCHEBYCHEFF_STRUCTURE_H

#include "tchebycheff/run.h"

/* The functions that are alive along one axis, at the place last located. */
typedef struct {
    arb_srcptr balls;
    const fmpq *exact; /* or NULL */
} known_basis;

/* True, with number c of the query's value, if structure decides it. */
bool value_by_structure(fmpq_t value, const problem *task, const known_basis bases[MAX_AXES],
                        slong c);

#endif
