/* One attempt to pass an answer, and what the graders of all kinds share. */
#ifndef CHECK_OPERATION_TRIAL_H
#define CHECK_OPERATION_TRIAL_H

#include "check/operation.h"
#include "check/truth.h"

/* An error of this part of the true size leaves three digits. */
#define CLOSE 0x1p-10

/* Of iteration, as a part of the curve's size. */
#define DEFAULT_TOLERANCE 1e-6

/* A number of the answer, beside the true one. */
typedef struct {
    const char *what;
    slong coordinate; /* or -1 */
    int axes;         /* of `at` */
    double at[MAX_AXES];
    double got, expected;
    double size;    /* of the true numbers nearby */
    double allowed; /* the error of a stable algorithm */
    /* More is excused where the usual algorithm is ill-conditioned; but an error above `believed`
     * then leaves the whole answer unverified. */
    double excused, believed;
    double widening; /* as in `reading`; only a function's values have it */
} measure;

/* A spline's numbers at one parameter, and gamma M of each. At a pole they are NaN and infinite. */
typedef struct {
    double *value, *allowed;
    slong spans[MAX_AXES];
    double widening; /* the factor in `allowed` that is for periods */
} reading;

/* Fill in the first group; trial_run does the rest, and trial_clear releases all that the graders
 * took through it. */
typedef struct {
    const operation_request *request;
    const program_answer *answer;
    grading_options options;
    double printing;  /* the relative error of the answer's numbers, from being printed */
    bool keeps_place; /* an answer on another period is the same function there, and not moved */

    bool explains; /* its detail will be shown */

    operation_answer truth;
    bool answerable;
    kn_error why_not;
    double gamma;
    const kn_spline *reference, *aligned; /* the true function, and the answer on its domain */

    operation_verdict found;
    kn_error remark; /* to follow the detail of a failure */
    measure worst;
    slong sharp;     /* numbers whose tolerance is small beside the true size */
    bool ruined;     /* an error is excused, but not believed */
    double parts[2]; /* the first and the last parameter of a curve that fail */

    struct possession *possessions;
    slong possession_count, possession_capacity;
} trial;

kn_status trial_run(trial *t, kn_error *error);
void trial_clear(trial *t);

/* These last as long as the trial. */
void *trial_allocate(trial *t, slong count, size_t item_size);
fmpq *trial_rationals(trial *t, const fmpq *source, slong count); /* zeros, if source is NULL */
number_list *trial_list(trial *t);
kn_spline **trial_spline(trial *t);

/* Valid until the same spline is asked the same again. `scaled` says if `allowed` is wanted. */
kn_status trial_read(reading *result, trial *t, const kn_spline *spline, query ask,
                     const parameter *at, bool scaled, kn_error *error);

void trial_weigh(trial *t, measure number);
void trial_note(trial *t, answer_note note);

/* Fails the answer for something other than a number's error. The first reason is kept. */
void trial_reject(trial *t, cause fault, const char *format, ...) PRINTF_LIKE(3);

/* Adds to the detail where the worst number is, and how far off. */
void trial_tell_worst(trial *t, const measure *worst);

static inline double trial_tolerance(const trial *t) {
    return t->options.tolerance > 0 ? t->options.tolerance : DEFAULT_TOLERANCE;
}

/* In half precision gamma is hardly small, so to be within it says little. */
static inline bool trial_is_coarse(const trial *t) {
    return t->options.format > FORMAT_F32;
}

static inline double nearest_double(const fmpq_t x) {
    return round_binary(x, FORMAT_F64);
}

/* It borrows the rationals. */
parameter parameter_of(const fmpq *exact, int axes);

/* The largest size of coordinate c among the points. */
double largest_coordinate(const kn_spline *spline, slong c);

/* The answer on the true spline's domain, and how its knots stand to the true ones. */
typedef struct {
    kn_spline *spline;     /* NULL if it has been rejected as beyond comparing */
    bool *extra[MAX_AXES]; /* for each knot: it is inside the domain, and no true one */
    /* The size of the numbers whose rounding may have moved the knots; or 0. */
    double reach[MAX_AXES];
} alignment;

/* `promised` rejects an answer of another degree, or one that lacks a knot. A fit is left on the
 * knots that it rounded; any other is put on the true ones. */
kn_status align_answer(alignment *result, trial *t, const kn_spline *true_one, bool promised,
                       kn_error *error);

/* For each span of the input along this axis, a factor of at least 1 on the tolerance. */
const double *removal_conditions(trial *t, int along);

/* The tolerance of an integral along this axis, for each coordinate: row i is for one from the left
 * end up to where function i starts. */
const double *integral_tolerances(trial *t, int along);

/* The same for the request's own interval and axes. */
const double *interval_tolerances(trial *t);

/* Weighs t->aligned against t->reference, with no allowance of any kind of operation. */
kn_status weigh_plainly(trial *t, kn_error *error);

typedef kn_status grader(trial *t, kn_error *error);
extern grader grade_function, grade_fit, grade_values, grade_integral, grade_roots, grade_box,
    grade_length, grade_nearest;

/* Names the fault of a failed trial, if grading again under it passes the answer. */
kn_status find_cause(trial *t, kn_error *error);

/* Into t->options.charts. */
kn_status draw_trial(trial *t, kn_error *error);

#endif
