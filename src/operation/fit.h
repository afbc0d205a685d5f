/* Schoenberg's approximation and interpolation (Shaini, Rexhepi and Rufati, section 4). */
#ifndef OPERATION_FIT_H
#define OPERATION_FIT_H

#include "number/expression.h"
#include "operation/answer.h"
#include "operation/request.h"

typedef enum {
    FIT_INTERPOLATION, /* the spline takes the values at the sites */
    FIT_SCHOENBERG,    /* the values, at the Greville abscissae, are its control points */
    FIT_LEAST_SQUARES, /* the sum of the squared residuals, each times its weight, is least */
    FIT_METHODS
} fit_method;

extern const char *const fit_method_names[FIT_METHODS];

typedef struct {
    fit_method method;
    /* The result has this spline's knots and weights. Its points are the values. */
    const kn_spline *data;
    /* Or, on a curve, these give the values: one function for each coordinate. */
    expression *const *functions;
    slong function_count;
    /* Along each axis a site for each point, in any order; NULL for the Greville abscissae. */
    const fmpq *sites[MAX_AXES];
    /* Or, on a curve without weights, these are the values at `site_count` sites: of the derivative
     * of each order, unless `orders` is NULL. */
    const fmpq *values;
    slong site_count;
    const slong *orders;
    const fmpq *site_weights;   /* or NULL */
    outside_rule outside;       /* OUTSIDE_SUM admits sites beyond the domain */
    bool singular_is_undefined; /* the status of a singular system, in place of KN_INVALID */
} fit_problem;

/* A floating arithmetic first rounds the data and the sites. Whether the system is singular is
 * decided exactly in every arithmetic; if so, KN_INVALID. Time and memory are linear in the count
 * of points, but for the growth of exact numbers. Release the result, even on failure. */
kn_status spline_fit(construction *result, const fit_problem *problem, const arith *ar,
                     const limits *bounds, kn_error *error);

/* A spline whose numbers round as those of the exact result do. It comes from balls where they can
 * tell, and so is far quicker. KN_UNDECIDED if they cannot, and a value is irrational. On failure
 * *result is NULL. */
kn_status spline_fit_for_rounding(kn_spline **result, const fit_problem *problem, rounding target,
                                  const limits *bounds, kn_error *error);

/* Whichever of the two the mode asks for. Clear the answer, even on failure. */
kn_status answer_fit(operation_answer *answer, const fit_problem *problem,
                     const operation_mode *mode, kn_error *error);

/* The same, for the arguments of an operation. */
kn_status answer_fit_request(operation_answer *answer, const operation_request *request,
                             const operation_mode *mode, bool singular_is_undefined,
                             kn_error *error);

#endif
