/* Positive weights for a rational curve, or its poles (Bajaj and Xu), decided exactly. The rules at
 * the top of knotary.h hold here too. Both functions use the options "inputs" and "limit". */
#ifndef KNOTARY_SPLIT_H
#define KNOTARY_SPLIT_H

#include <knotary/knotary.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The same curve, of the same degree and over the same parameter, in Bezier pieces with positive
 * weights. `method` is "fewest", "paper" or "monotone", as in `knotary split`; NULL is "fewest".
 *
 * The result is exact, unless the option "round" is set or "monotone" finds irrational breakpoints.
 * *distance, if that is not NULL, gets an upper bound of how far it is from the curve: 0 if exact.
 * KN_UNDEFINED if the curve has a pole; the message names the first. */
KN_PUBLIC KN_CHECKED kn_status kn_split(kn_spline **result, double *distance,
                                        const kn_spline *curve, const char *method,
                                        const kn_options *options, kn_error *error);

/* Counts the poles in the curve's domain, and gives the first `room` of them, ascending: each
 * parameter correctly rounded, and its multiplicity. Either array may be NULL. Where the numerators
 * vanish as fast as the denominator, there is no pole. */
KN_PUBLIC KN_CHECKED kn_status kn_poles(size_t *count, double *parameters, size_t *multiplicities,
                                        size_t room, const kn_spline *curve,
                                        const kn_options *options, kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
