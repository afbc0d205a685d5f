/* What a stability study is asked to do. The plan alone fixes every number of the result. */
#ifndef STABILITY_PLAN_H
#define STABILITY_PLAN_H

#include "scheme/scheme.h"
#include "spline/locate.h"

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

/* The user's own algorithm. The strings are owned. */
typedef struct {
    char *command;        /* as a shell spells it; "" for a function; NULL if there is no adapter */
    char *label;          /* for pictures; or NULL */
    char *fingerprint;    /* of its answers to fixed cases, for shards; or NULL */
    struct guest *source; /* to ask it; NULL in a merge, which runs nothing that a file names */
} plan_adapter;

/* `study_plan plan = {.seed = 1};` asks for the defaults, which plan_complete fills in. */
typedef struct {
    kn_spline *spline; /* owned; NULL for the family of family.h */
    char *file;        /* owned; the words that name the spline on a command line */
    fmpq *range;       /* owned; NULL, or the two ends of the first parameter */
    fmpq *near;        /* owned; NULL, or the number that the first parameter crowds towards */
    sweep methods;     /* none: those that suit each setting */
    sweep precisions;
    sweep degrees, clusterings, weight_ranges;
    bool mixed_signs;
    bool multiple_root; /* the family is that of (x - r)^p */
    bool basis;
    slong derivative[MAX_AXES];
    int orders; /* how many of those were given */
    bool exhaustive;
    bool search;
    metric objective; /* of the search */
    slong cases;
    slong seed;
    const limits *bounds;
    plan_adapter adapter;
    /* Of the spline, as plan_complete finds it: */
    bool integrated; /* it has weight functions */
    bool irrational; /* and its values may not be rational */
} study_plan;

static inline query plan_query(const study_plan *plan) {
    return (query){.derivative = {plan->derivative[0], plan->derivative[1]}, .basis = plan->basis};
}

static inline bool plan_is_of_derivatives(const study_plan *plan) {
    return plan->derivative[0] > 0 || plan->derivative[1] > 0;
}

/* Such a study records the relative error against the condition number. */
static inline bool plan_is_near_root(const study_plan *plan) {
    return plan->multiple_root || plan->near != NULL;
}

/* Fills in the defaults, and refuses what does not go together. */
kn_status plan_complete(study_plan *plan, kn_error *error);
void plan_clear(study_plan *plan);

arith arith_of_precision(slong precision);

/* A method is an index into `schemes`, or one of two more: Bajaj and Xu's splitting, followed by
 * de Boor's algorithm on its result; and the adapter. */
static inline slong splitting_method(void) {
    return scheme_count;
}
static inline slong adapter_method(void) {
    return scheme_count + 1;
}
static inline slong method_count(void) {
    return scheme_count + 2;
}
const char *method_name(slong method);

/* -1 if there is none of that name. */
slong method_named(const char *name);

/* The default list is for good: old shards hold no other. So later schemes are not in it. */
bool runs_only_if_named(slong method);

/* One point of the sweeps. */
typedef struct {
    const study_plan *plan;
    arith ar;
    slong degree; /* on a surface, the sum of the two */
    slong clustering;
    slong weight_range;
    bool rational;
    kn_spline *seen; /* the plan's spline, rounded; NULL for a family */
    fmpq *range;     /* with `seen`: the ends of the first parameter, then `near`, all rounded */
    sweep methods;
} study_setting;

slong plan_setting_count(const study_plan *plan);

/* The plan is complete, and must outlive the setting. Clear the setting either way. */
kn_status setting_init(study_setting *self, const study_plan *plan, slong index, kn_error *error);
void setting_clear(study_setting *self);

/* The adapter's place among the setting's methods, or -1. */
slong adapter_place(const study_setting *self);

#endif
