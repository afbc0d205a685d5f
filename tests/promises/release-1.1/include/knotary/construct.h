/* Operations on splines, interpolation and comparison. The rules of knotary.h hold here too.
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

/* An argument of an operation, under the name that it has in a request: `count` numbers, or else
 * `text`, as its option would have it ("v", "natural", "1/3:1"). */
typedef struct {
    const char *name;
    const double *numbers;
    size_t count;
    const char *text;
} kn_argument;

/* The answer to the operation of this name, as `knotary apply` gives it; for a fit `spline` is
 * NULL. The numbers of "values" come site by site, and those of "at" parameter by parameter. Given
 * end conditions are the arguments "left" and "right": an order, then that derivative's
 * coordinates, and so on.
 *
 * A spline goes to *result. With the option "round", its control points need only round as the true
 * ones do, which makes long fits quick. Numbers go to values[0 .. *count), correctly rounded, and
 * *result is then NULL. *count is the room on entry; if that is too little, the status is KN_LIMIT
 * and *count is the room needed. `result` or `count` may be NULL, if the answer is not of that
 * kind. KN_UNDEFINED says that there is no answer, and the message why. Uses "side" and "outside".
 */
KN_PUBLIC KN_CHECKED kn_status kn_apply(kn_spline **result, double *values, size_t *count,
                                        const char *name, const kn_spline *spline,
                                        const kn_argument *arguments, size_t argument_count,
                                        const kn_options *options, kn_error *error);

/* Compares two splines as `knotary compare` does. KN_OK means that they were compared: the report
 * has passed if their domains agree and they are nowhere further apart than the tolerance, which is
 * 0 to ask for the same function. Its grade is "same", "close" (within the tolerance) or
 * "different", and it has no causes. `distance` may be NULL; otherwise it gets a lower and an upper
 * bound of the largest distance where both are defined. */
KN_PUBLIC KN_CHECKED kn_status kn_compare(kn_report **outcome, double distance[2],
                                          const kn_spline *first, const kn_spline *second,
                                          double tolerance, const kn_options *options,
                                          kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
