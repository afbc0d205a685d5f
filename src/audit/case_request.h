/* A case as others take it: as plain arrays, as an exact spline, as a request of an operation. */
#ifndef AUDIT_CASE_REQUEST_H
#define AUDIT_CASE_REQUEST_H

#include <knotary/audit.h>

#include "audit/case.h"

/* What is sent of a case. It borrows from the case. */
typedef struct {
    kn_task task;
    case_argument arguments[ARGUMENT_KINDS];
    double *owned; /* all the numbers that the case lacks in this form */
} case_view;

/* Release `owned` with flint_free. */
case_view case_view_of(const audit_case *c);

/* On failure *spline is NULL. */
kn_status spline_of_arrays(kn_spline **spline, const kn_arrays *arrays, const limits *bounds,
                           kn_error *error);

/* Clear the request either way. */
kn_status case_request(operation_request *request, const audit_case *c, kn_error *error);

/* Replaces the case's spline. */
void case_take_spline(audit_case *c, const kn_spline *spline, number_format format);

/* Of a request that has been checked, and rounded. Clear the case either way. */
kn_status case_from_request(audit_case *c, const operation_request *request, kn_error *error);

/* The true answer of an operation, with the case's spline and arguments. Clear it either way. */
kn_status case_answer(operation_answer *answer, const audit_case *c, const operation *what,
                      rounding round, kn_error *error);

/* Replaces the spline by the true answer of an operation, with the case's arguments. `whole` scales
 * the points, and the weights, by what clears their denominators, so that no rounding is needed if
 * the numbers are short. False if there is no answer. */
bool case_transform(audit_case *c, const operation *what, bool whole);

/* Whether the case's operation has an answer, and one that no library may fairly refuse to give. */
bool case_has_answer(const audit_case *c);

#endif
