/* What a stability study is asked to do. The plan alone fixes every number of the result. */
#ifndef STABILITY_PLAN_H
#define STABILITY_PLAN_H

#include "scheme/scheme.h"
#include "spline/spline.h"

/* An error in ulps, in units of u S and of u M; and the condition number S/|value|. */
typedef enum {
    METRIC_ULPS,
    METRIC_COMPONENTWISE,
    METRIC_NORMWISE,
    METRIC_CONDITION,
    METRICS,
    ERROR_METRICS = METRIC_CONDITION
} metric;

extern const char *const metric_names[METRICS];

/* Curves and surfaces. A shard holds this many parameters of each input. */
enum { STUDY_AXES = 2 };

enum { MOST_SWEPT = 128, MOST_SETTINGS = 2048, MOST_DECADES = 100 };

typedef struct {
    slong count;
    slong at[MOST_SWEPT];
} sweep;

/* In a sweep over precisions, a positive number counts the bits of MPFR. The others are formats. */
enum { PRECISION_F64 = -64, PRECISION_F32 = -32, PRECISION_F16 = -16, PRECISION_BF16 = -8 };

/* In a sweep over weight ranges: a polynomial spline. */
enum { UNWEIGHTED = -1 };

/* `study_plan plan = {.seed = 1};` asks for the defaults, which plan_complete fills in. */
typedef struct {
    kn_spline *spline; /* owned; NULL for the family of family.h */
    char *file;        /* owned; the words that name the spline on a command line */
    fmpq *range;       /* owned; NULL, or the two ends of the first parameter */
    sweep methods;     /* none: those that suit each setting */
    sweep precisions;
    sweep degrees, clusterings, weight_ranges;
    bool mixed_signs;
    bool basis;
    bool exhaustive;
    bool search;
    metric objective; /* of the search */
    slong cases;
    slong seed;
    const limits *bounds;
} study_plan;

/* Fills in the defaults, and refuses what does not go together. */
kn_status plan_complete(study_plan *plan, kn_error *error);
void plan_clear(study_plan *plan);

arith arith_of_precision(slong precision);

/* A method is an index into `schemes`, or one more: Bajaj and Xu's splitting, followed by de Boor's
 * algorithm on its result. */
static inline slong splitting_method(void) {
    return scheme_count;
}
static inline slong method_count(void) {
    return scheme_count + 1;
}
const char *method_name(slong method);

/* -1 if there is none of that name. */
slong method_named(const char *name);

/* One point of the sweeps. */
typedef struct {
    const study_plan *plan;
    arith ar;
    slong degree; /* on a surface, the sum of the two */
    slong clustering;
    slong weight_range;
    bool rational;
    kn_spline *seen; /* the plan's spline, rounded; NULL for a family */
    fmpq *range;     /* with `seen`: the ends of the first parameter, rounded */
    sweep methods;
} study_setting;

slong plan_setting_count(const study_plan *plan);

/* The plan is complete, and must outlive the setting. Clear the setting either way. */
kn_status setting_init(study_setting *self, const study_plan *plan, slong index, kn_error *error);
void setting_clear(study_setting *self);

#endif
