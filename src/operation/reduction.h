/* What knot removal and degree lowering share: the same function in a smaller space, if it is
 * there.
 *
 * With weights, the homogeneous points may fail to fit although the function does, since each piece
 * can be multiplied, above and below, by any polynomial. So a refusal is either proved for every
 * such form, or tried again with the pieces in lowest terms, or left undecided. */
#ifndef OPERATION_REDUCTION_H
#define OPERATION_REDUCTION_H

#include "operation/respace.h"

typedef struct {
    /* The smaller space. Release with axis_data_free, even on failure. */
    kn_status (*shape)(axis_data *shape, const net *curve, const operation_request *request,
                       kn_error *error);
    /* KN_UNDEFINED, with the place, if the exact curve's rows do not fit. As a `quotient`, whose
     * last column is the denominator: only if no form of that function does. */
    kn_status (*refute)(const net *curve, bool quotient, const operation_request *request,
                        kn_error *error);
} reduction;

/* Whether there is an answer is decided exactly, in every arithmetic. */
kn_status answer_reduction(operation_answer *answer, const reduction *kind,
                           const operation_request *request, const operation_mode *mode,
                           kn_error *error);

/* The largest degree of these polynomials; as a quotient, once they are in lowest terms. */
slong piece_degree(fmpq_poly_struct *columns, slong count, bool quotient);

#endif
