/* Knotary with FLINT's rationals and balls and MPFR's floats. The conventions are knotary.h's.
 * Vectors are arrays of initialised values. Each evaluation is at one parameter, gives `dimension`
 * numbers, and uses the options "inputs", "derivative", "side" and "outside". */
#ifndef KNOTARY_FLINT_H
#define KNOTARY_FLINT_H

#include <stdio.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#else
#include <arb.h>
#endif

#include <knotary/knotary.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As kn_spline_curve. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_curve_fmpq(kn_spline **curve, int degree,
                                                    const fmpq *knots, size_t knot_count,
                                                    const fmpq *points, size_t point_count,
                                                    size_t dimension, const fmpq *weights,
                                                    const kn_options *options, kn_error *error);

/* The exact value. KN_INVALID if it need not be rational. */
KN_PUBLIC KN_CHECKED kn_status kn_eval_fmpq(fmpq *value, const kn_spline *spline, const fmpq *at,
                                            const kn_options *options, kn_error *error);

/* Balls that contain the value, from a computation at `precision` bits. KN_UNDECIDED if that is too
 * few to divide. */
KN_PUBLIC KN_CHECKED kn_status kn_eval_arb(arb_ptr value, const kn_spline *spline, const fmpq *at,
                                           slong precision, const kn_options *options,
                                           kn_error *error);

/* Each coordinate rounded to nearest, at the precision of its variable. */
KN_PUBLIC KN_CHECKED kn_status kn_eval_mpfr(mpfr_t *value, const kn_spline *spline, const fmpq *at,
                                            const kn_options *options, kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
