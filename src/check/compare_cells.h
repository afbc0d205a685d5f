/* Compares two splines cell by cell, between the knots of both. */
#ifndef CHECK_COMPARE_CELLS_H
#define CHECK_COMPARE_CELLS_H

#include "check/compare.h"

extern const char *const ordinals[2];

/* On the domain that the result has. Sets all that is found there, but not the verdict. */
kn_status compare_cells(comparison *result, const kn_spline *const splines[2],
                        const fmpq *tolerance, const limits *bounds, kn_error *error);

#endif
