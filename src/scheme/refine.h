/* Knot insertion (Boehm, "Inserting new knots into B-spline curves") and Bezier extraction. */
#ifndef SCHEME_REFINE_H
#define SCHEME_REFINE_H

#include "scheme/net.h"
#include "spline/insertion_plan.h"

/* Rounds the knots, plans each axis of a rounded spline and checks the size of the result. Clear
 * the plans, even on failure. */
kn_status refinement_plans(insertion_plan plans[MAX_AXES], const kn_spline *spline,
                           const refinement along[MAX_AXES], const arith *ar, const limits *bounds,
                           kn_error *error);

/* Its arguments are a plan for each axis. */
net_map boehm_refine;

/* The same function on the same domain, if the arithmetic is exact. A floating one first rounds the
 * spline and the knots. Weights go through homogeneous points; where a new one is 0, its point is a
 * direction. Release the result with construction_free, even on failure. */
kn_status spline_refine(construction *result, const kn_spline *spline,
                        const refinement along[MAX_AXES], const arith *ar, const limits *bounds,
                        kn_error *error);

/* The knots that halve every span of the domain `halvings` times; empty spans get none. Release
 * with rationals_free, even on failure. */
kn_status subdivision_knots(fmpq **knots, slong *count, const axis *a, slong halvings,
                            const limits *bounds, kn_error *error);

/* Exactly, along one axis. On failure *result is NULL. */
kn_status spline_insert_knots(kn_spline **result, const kn_spline *spline, int along,
                              const fmpq *knots, slong count, const limits *bounds,
                              kn_error *error);

/* Exactly, along every axis. The Bezier points of the result's span l are then its points
 * l - degree .. l. */
kn_status spline_to_bezier(kn_spline **result, const kn_spline *spline, const limits *bounds,
                           kn_error *error);

#endif
