/* `knotary audit` from a unit test: the hard cases go to a function in place of a process. */
#ifndef KNOTARY_AUDIT_H
#define KNOTARY_AUDIT_H

#include <knotary/knotary.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A spline, laid out as for kn_spline_surface, and where to evaluate it. A curve uses entry 0 of
 * each pair. The arrays last until the function returns. Later versions may add members at the end.
 */
typedef struct {
    size_t axes; /* 1 for a curve, 2 for a surface */
    int degree[2];
    const double *knots[2];
    size_t knot_count[2];
    const double *points;
    size_t point_count[2];
    size_t dimension;
    const double *weights; /* NULL unless it is rational */
    int derivative[2];
    const double *at; /* `axes` numbers for each parameter */
    size_t count;
} kn_request;

/* Sets values[n * dimension + c] to coordinate c at parameter n and returns 1; or returns 0 to skip
 * what it does not support. */
typedef int kn_evaluator(double *values, const kn_request *request, void *context);

enum {
    KN_AUDIT_SURFACES = 1, /* send surfaces too */
    KN_AUDIT_STRICT = 2    /* the families that are reported apart can fail the audit too */
};

/* KN_OK means that the audit ran: kn_report_passed says how, and the report holds the smallest
 * failing request of each cause. `flags` are those above, or 0. Uses the options "seed", "cases",
 * "shard", "threads", "inputs", "arith", "side", "require" and "max-ulp".
 *
 * `evaluate` runs on the calling thread, in its locale and floating-point mode. Nothing guards it:
 * if it crashes or hangs, so does the caller. */
KN_PUBLIC KN_CHECKED kn_status kn_audit(kn_report **result, kn_evaluator *evaluate, void *context,
                                        unsigned flags, const kn_options *options, kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
