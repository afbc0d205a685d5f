#include "stability/plan.h"

#include "number/memory.h"
#include "evaluate/evaluator.h"
#include "tchebycheff/tchebycheff.h"

const char *const metric_names[METRICS] = {"ulps", "componentwise", "normwise", "condition"};

/* Integration costs the fourth power of the degree; beyond this it runs only if it is named. */
enum { MOST_DEFAULT_INTEGRATION = 30 };

/* Relative errors and condition numbers are recorded in doubles. */
enum { MOST_BITS_NEAR_ROOT = 1000 };

arith arith_of_precision(slong precision) {
    return precision > 0 ? (arith){.kind = ARITH_MPFR, .bits = precision}
                         : arith_of_format(precision == PRECISION_F32    ? FORMAT_F32
                                           : precision == PRECISION_F16  ? FORMAT_F16
                                           : precision == PRECISION_BF16 ? FORMAT_BF16
                                                                         : FORMAT_F64);
}

const char *method_name(slong method) {
    return method == splitting_method() ? "bajaj-xu"
           : method == adapter_method() ? "adapter"
                                        : schemes[method].name;
}

slong method_named(const char *name) {
    for (slong method = 0; method < method_count(); method++) {
        if (strcmp(method_name(method), name) == 0) {
            return method;
        }
    }
    return -1;
}

bool runs_only_if_named(slong method) {
    return method > method_named("bister-prautzsch") && method < scheme_count;
}

void plan_clear(study_plan *plan) {
    spline_free(plan->spline);
    flint_free(plan->file);
    rationals_free(plan->range, 2);
    rationals_free(plan->near, 1);
    flint_free(plan->adapter.command);
    flint_free(plan->adapter.label);
    flint_free(plan->adapter.fingerprint);
    *plan = (study_plan){0};
}

static void by_default(sweep *values, sweep usual) {
    if (values->count == 0) {
        *values = usual;
    }
}

/* It is for the values of rational curves. */
static bool takes_weights(slong method) {
    return method < scheme_count && schemes[method].takes_weights;
}

static kn_status complete_root_family(study_plan *plan, kn_error *error) {
    if (plan->clusterings.count + plan->weight_ranges.count > 0 || plan->mixed_signs ||
        plan->basis) {
        return FAIL(error, KN_INVALID,
                    "--multiple-root measures polynomials in Bezier form: leave out --clustering, "
                    "--weights, --mixed-signs and --basis");
    }
    by_default(&plan->degrees, (sweep){1, {8}});
    plan->weight_ranges = (sweep){1, {UNWEIGHTED}};
    for (slong i = 0; i < plan->degrees.count; i++) {
        if (plan->degrees.at[i] <= plan->derivative[0]) {
            return FAIL(error, KN_INVALID,
                        "--multiple-root needs a degree above %ld, or there is no root",
                        plan->derivative[0]);
        }
    }
    return KN_OK;
}

static kn_status complete_family(study_plan *plan, kn_error *error) {
    if (plan->exhaustive || plan->range != NULL || plan->near != NULL) {
        return FAIL(error, KN_INVALID, "--%s needs a spline: give a FILE",
                    plan->exhaustive      ? "exhaustive"
                    : plan->range != NULL ? "range"
                                          : "near");
    }
    if (plan->derivative[1] > 0) {
        return FAIL(error, KN_INVALID, "a family is of curves: give the derivative as K, not K:L");
    }
    TRY(limit_check(plan->bounds, LIMIT_DEGREE, plan->derivative[0], "the order of the derivative",
                    error));
    TRY(plan->multiple_root ? complete_root_family(plan, error) : KN_OK);
    by_default(&plan->degrees, (sweep){3, {3, 7, 15}});
    by_default(&plan->clusterings, (sweep){1, {1}});
    bool weighted = plan->mixed_signs;
    for (slong i = 0; i < plan->methods.count; i++) {
        slong method = plan->methods.at[i];
        weighted = weighted || method == splitting_method() || takes_weights(method);
    }
    by_default(&plan->weight_ranges, (sweep){1, {weighted ? 1 : UNWEIGHTED}});
    plan->cases = plan->cases > 0 ? plan->cases : 1000;
    for (slong i = 0; i < plan->degrees.count; i++) {
        TRY(limit_check(plan->bounds, LIMIT_DEGREE, plan->degrees.at[i], "the degree", error));
    }
    return KN_OK;
}

static kn_status check_exhaustive(const study_plan *plan, kn_error *error) {
    if (plan->spline->axes != 1) {
        return FAIL(error, KN_INVALID, "--exhaustive is for curves, and this is a surface");
    }
    if (plan->precisions.count != 1 || plan->precisions.at[0] != PRECISION_F32) {
        return FAIL(error, KN_INVALID, "--exhaustive runs in f32 only");
    }
    if (plan->search || plan->cases > 0 || plan->near != NULL) {
        return FAIL(error, KN_INVALID, "--exhaustive tries every parameter: leave out --%s",
                    plan->search      ? "search"
                    : plan->cases > 0 ? "cases"
                                      : "near");
    }
    return spline_require_polynomial(plan->spline, "--exhaustive", error);
}

static kn_status complete_spline(study_plan *plan, kn_error *error) {
    const kn_spline *spline = plan->spline;
    if (plan->degrees.count + plan->clusterings.count + plan->weight_ranges.count > 0 ||
        plan->mixed_signs) {
        return FAIL(error, KN_INVALID,
                    "--degree, --clustering, --weights and --mixed-signs describe a family, so "
                    "they do not go with a FILE");
    }
    if (plan->multiple_root) {
        return FAIL(error, KN_INVALID,
                    "--multiple-root is a family; for a root X of a FILE, give --near X");
    }
    if (spline->axes > STUDY_AXES) {
        return FAIL(error, KN_INVALID, "this is a %s, and a study takes a curve or a surface",
                    spline_kinds[spline->axes]);
    }
    plan->basis = plan->basis || spline->dimension == 0;
    plan->integrated = spline_has_weight_functions(spline);
    plan->irrational = plan->integrated && !tchebycheff_is_rational(spline);
    query ask;
    TRY(settings_query(&ask,
                       &(settings){.ask = plan_query(plan), .derivative_orders = plan->orders},
                       spline, true, error));
    TRY(query_check_sizes(spline, &ask, plan->bounds, error)); /* the truth's */
    if (plan->exhaustive) {
        return check_exhaustive(plan, error);
    }
    slong alive = local_count(spline);
    if (plan->cases == 0) {
        bool cheap = alive <= 8 && !plan->integrated;
        plan->cases = cheap ? 10000 : alive <= 40 ? 1000 : 100;
    }
    return KN_OK;
}

kn_status plan_complete(study_plan *plan, kn_error *error) {
    by_default(&plan->precisions, (sweep){1, {plan->exhaustive ? PRECISION_F32 : PRECISION_F64}});
    TRY(plan->spline != NULL ? complete_spline(plan, error) : complete_family(plan, error));
    for (slong i = 0; i < plan->precisions.count; i++) {
        TRY(limit_check(plan->bounds, LIMIT_PRECISION, plan->precisions.at[i], "the precision",
                        error));
        if (plan_is_near_root(plan) && plan->precisions.at[i] > MOST_BITS_NEAR_ROOT) {
            return FAIL(error, KN_INVALID, "--multiple-root and --near take at most %d bits",
                        MOST_BITS_NEAR_ROOT);
        }
    }
    if (plan->adapter.label != NULL && plan->adapter.command == NULL) {
        return FAIL(error, KN_INVALID, "--label names an adapter: give one, as in -- COMMAND...");
    }
    if (plan_setting_count(plan) > MOST_SETTINGS) {
        return FAIL(error, KN_LIMIT, "the sweeps have %ld combinations, and a run takes %d",
                    plan_setting_count(plan), MOST_SETTINGS);
    }
    return KN_OK;
}

slong plan_setting_count(const study_plan *plan) {
    return plan->precisions.count *
           (plan->spline != NULL
                ? 1
                : plan->degrees.count * plan->clusterings.count * plan->weight_ranges.count);
}

static const char *adapter_obstacle(const study_setting *self) {
    const study_plan *plan = self->plan;
    if (plan->adapter.command == NULL) {
        return "none is given; name it, as in -- COMMAND...";
    }
    if (self->ar.kind == ARITH_MPFR) {
        return "its requests hold doubles, so give --arith f64, f32, f16 or bf16";
    }
    for (int a = 0; plan->basis && plan->spline != NULL && a < plan->spline->axes; a++) {
        if (plan->spline->axis[a].periodic) {
            return "it has no request for a periodic basis";
        }
    }
    return NULL;
}

/* A scheme that the evaluator will not run on a spline with weight functions. */
static bool needs_polynomials(const study_setting *self, slong method) {
    evaluator *trial = NULL;
    bool refused = method >= scheme_count ||
                   evaluator_new(&trial, self->seen, &(query){.basis = true}, schemes + method,
                                 &self->ar, self->plan->bounds, NULL) == KN_INVALID;
    evaluator_free(trial);
    return refused;
}

/* Why the method cannot run in this setting, or NULL. */
static const char *obstacle(const study_setting *self, slong method) {
    const study_plan *plan = self->plan;
    bool splits = method == splitting_method();
    if (plan->integrated) {
        return method != method_named("bister-prautzsch") && needs_polynomials(self, method)
                   ? "it needs polynomial pieces"
                   : NULL;
    }
    if (method == adapter_method()) {
        return adapter_obstacle(self);
    }
    if (plan->spline != NULL && plan->spline->axes > 1 && (splits || takes_weights(method))) {
        return "it is for curves";
    }
    if (takes_weights(method) && plan_is_of_derivatives(plan)) {
        return "it gives no derivatives";
    }
    if (splits && (plan->basis || plan->exhaustive)) {
        return plan->basis ? "it changes the basis" : "it has no exhaustive mode";
    }
    return NULL;
}

static bool suits(const study_setting *self, slong method) {
    const study_plan *plan = self->plan;
    if (plan->integrated) {
        return method == method_named("bister-prautzsch");
    }
    if (obstacle(self, method) != NULL) {
        return false;
    }
    if (plan->exhaustive) { /* a billion evaluations each */
        return schemes + method == scheme_default(plan->basis);
    }
    if (method == splitting_method()) {
        return self->rational &&
               (plan->spline != NULL ? !plan->spline->weights_positive : plan->mixed_signs);
    }
    return !runs_only_if_named(method) && (self->rational || !schemes[method].takes_weights) &&
           (!plan->basis || schemes[method].gives_basis) &&
           (self->degree <= MOST_DEFAULT_INTEGRATION || method != method_named("bister-prautzsch"));
}

slong adapter_place(const study_setting *self) {
    slong place = self->methods.count - 1;
    while (place >= 0 && self->methods.at[place] != adapter_method()) {
        place--;
    }
    return place;
}

static kn_status choose_methods(study_setting *self, kn_error *error) {
    const study_plan *plan = self->plan;
    self->methods = plan->methods;
    for (slong method = 0; plan->methods.count == 0 && method < adapter_method(); method++) {
        if (suits(self, method)) {
            self->methods.at[self->methods.count++] = method;
        }
    }
    if (plan->adapter.command != NULL && adapter_place(self) < 0) {
        self->methods.at[self->methods.count++] = adapter_method();
    }
    for (slong i = 0; i < self->methods.count; i++) {
        const char *why = obstacle(self, self->methods.at[i]);
        if (why != NULL) {
            return FAIL(error, KN_INVALID, "%s cannot run here: %s",
                        method_name(self->methods.at[i]), why);
        }
    }
    return KN_OK;
}

static kn_status see_spline(study_setting *self, kn_error *error) {
    const study_plan *plan = self->plan;
    for (int a = 0; a < plan->spline->axes; a++) {
        self->degree += plan->spline->axis[a].degree;
    }
    self->rational = plan->spline->weights != NULL;
    TRY(spline_rounded(&self->seen, plan->spline, &self->ar, error));
    const axis *a = self->seen->axis;
    self->range = rationals_new(3);
    fmpq_set(self->range, plan->range != NULL ? plan->range : axis_start(a));
    fmpq_set(self->range + 1, plan->range != NULL ? plan->range + 1 : axis_end(a));
    if (!arith_round(self->range, &self->ar) || !arith_round(self->range + 1, &self->ar) ||
        fmpq_cmp(self->range, axis_start(a)) < 0 || fmpq_cmp(self->range + 1, axis_end(a)) > 0) {
        return FAIL(error, KN_INVALID, "--range must lie in the domain, which is %s:%s",
                    excerpt_of_rational(axis_start(plan->spline->axis)).text,
                    excerpt_of_rational(axis_end(plan->spline->axis)).text);
    }
    fmpq *near = self->range + 2;
    fmpq_set(near, plan->near != NULL ? plan->near : self->range);
    if (!arith_round(near, &self->ar) || fmpq_cmp(near, self->range) < 0 ||
        fmpq_cmp(near, self->range + 1) > 0) {
        return FAIL(error, KN_INVALID, "--near must lie in the %s",
                    plan->range != NULL ? "range" : "domain");
    }
    return KN_OK;
}

static slong next_digit(slong *index, const sweep *values) {
    slong value = values->at[*index % values->count];
    *index /= values->count;
    return value;
}

kn_status setting_init(study_setting *self, const study_plan *plan, slong index, kn_error *error) {
    *self = (study_setting){.plan = plan, .weight_range = UNWEIGHTED};
    if (plan->spline == NULL) {
        self->weight_range = next_digit(&index, &plan->weight_ranges);
        self->clustering = next_digit(&index, &plan->clusterings);
        self->degree = next_digit(&index, &plan->degrees);
        self->rational = self->weight_range != UNWEIGHTED;
    }
    self->ar = arith_of_precision(next_digit(&index, &plan->precisions));
    TRY(plan->spline != NULL ? see_spline(self, error) : KN_OK);
    number_format format = arith_format(&self->ar);
    slong decades = (slong)(facts_of(format).most_exponent * 0.30103) - 1;
    if (format_is_narrow(format) && self->weight_range > decades) {
        return FAIL(error, KN_INVALID, "weights from 1e-%ld to 1e%ld do not fit in %s",
                    self->weight_range, self->weight_range, number_format_names[format]);
    }
    if (format_is_narrow(format) && self->clustering > decades) {
        return FAIL(error, KN_INVALID, "gaps down to 1e-%ld do not fit in %s", self->clustering,
                    number_format_names[format]);
    }
    return choose_methods(self, error);
}

void setting_clear(study_setting *self) {
    spline_free(self->seen);
    rationals_free(self->range, 3);
}
