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

/* A spline of one to three axes, laid out as in the spline file; in `points` and `weights` the last
 * axis runs fastest. A periodic axis has the knots of one period, one more than its points. */
typedef struct {
    size_t axes;
    int degree[3];
    int periodic[3];
    const double *knots[3];
    size_t knot_count[3];
    const double *points; /* not multiplied by their weights */
    size_t point_count[3];
    size_t dimension;
    const double *weights; /* NULL unless it is rational */
} kn_arrays;

/* Any request of the audit's protocol. All that it points to lasts until the adapter returns. Later
 * versions may add members at the end. */
typedef struct {
    const char *operation;      /* "evaluate", "insert", ... */
    kn_arrays spline;           /* with 0 axes for a fit */
    kn_arrays unwrapped;        /* the same function on one period, with no axis periodic */
    const double *unwrapped_at; /* the argument "at", moved into that period */
    int along;                  /* the axis, from 0 */
    const char *ends;           /* of `interpolate`: their name, or "given" by "left" and "right" */
} kn_task;

/* Answers with one of the functions below, or skips the task by calling none. */
typedef void kn_adapter(kn_task *task, void *context);

/* The numbers of an argument such as "knot" or "sites", row after row, and their count unless
 * `count` is NULL. NULL if it is absent. A row of "left" or "right" is an order and coordinates. */
KN_PUBLIC const double *kn_task_argument(size_t *count, const kn_task *task, const char *name);

/* These copy what they are given. For segments, give each spline in turn. */
KN_PUBLIC void kn_task_answer_numbers(kn_task *task, const double *numbers, size_t count);
KN_PUBLIC void kn_task_answer_spline(kn_task *task, const kn_arrays *spline);
KN_PUBLIC void kn_task_answer_error(kn_task *task, const char *message);

/* As kn_audit, with every option of the command: `words` are such as {"--operations", "all"}. */
KN_PUBLIC KN_CHECKED kn_status kn_audit_adapter(kn_report **result, kn_adapter *adapter,
                                                void *context, const char *const *words,
                                                size_t count, kn_error *error);

#ifdef __cplusplus
}
#endif

#endif
