/* Knot insertion, interpolation and comparison of curves. The rules of knotary.h hold here too.
 * A new spline is exact, unless the option "arith" names a floating arithmetic to compute it in;
 * kn_spline_text writes it, rounded if you wish. Each function also uses "inputs". */
#ifndef KNOTARY_CONSTRUCT_H
#define KNOTARY_CONSTRUCT_H

#include <knotary/knotary.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The same function, with these knots added along axis 0 (a curve's, or u), 1 (v) or 2 (w). They
 * may repeat and come in any order, and lie in the domain, ends included. */
KN_PUBLIC KN_CHECKED kn_status kn_insert(kn_spline **refined, const kn_spline *spline, size_t along,
                                         const double *knots, size_t count,
                                         const kn_options *options, kn_error *error);

/* The curve of this degree that has the value values[i * dimension ...] at sites[i], for `count`
 * sites in any order. There are count + degree + 1 knots; or `knots` is NULL, for not-a-knot ones.
 * KN_INVALID, naming a site, if the system is singular. Uses "outside". */
KN_PUBLIC KN_CHECKED kn_status kn_interpolate(kn_spline **curve, int degree, const double *knots,
                                              size_t knot_count, const double *sites,
                                              const double *values, size_t count, size_t dimension,
                                              const kn_options *options, kn_error *error);

/* Compares two curves as `knotary compare` does. KN_OK means that they were compared: the report
 * has passed if their domains agree and they are nowhere further apart than the tolerance, which is
 * 0 to ask for the same function. Its grade is "same", "close" (within the tolerance) or
 * "different", and it has no causes. `distance` may be NULL; otherwise it gets a lower and an upper
 * bound of the largest distance where both curves are defined. */
KN_PUBLIC KN_CHECKED kn_status kn_compare(kn_report **outcome, double distance[2],
                                          const kn_spline *first, const kn_spline *second,
                                          double tolerance, const kn_options *options,
                                          kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
