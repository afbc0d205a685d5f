#include "audit/vectors.h"

#include "number/memory.h"
#include "evaluate/reference.h"
#include "check/unit_weights.h"

struct vector_maker {
    const audit_case *source;
    kn_spline *spline;
    judge sizes;
    reference *exact;
    fmpq *at;
    vector_value value;
};

kn_status vector_maker_new(vector_maker **result, const audit_case *c, knot_side side,
                           number_format format, const limits *bounds, kn_error *error) {
    vector_maker *self = allocate(1, sizeof *self);
    *self = (vector_maker){.source = c,
                           .at = rationals_new(MAX_AXES),
                           .value = {rationals_new(c->dimension),
                                     allocate(c->dimension, sizeof(double)),
                                     allocate(c->dimension, sizeof(double))}};
    query ask = case_query(c, side);
    kn_status status = case_spline(&self->spline, c, error);
    if (status == KN_OK) {
        status = judge_init(&self->sizes, self->spline, &ask, format, bounds, error);
    }
    if (status == KN_OK) {
        status = reference_new(&self->exact, self->spline, &ask, bounds, error);
    }
    if (status != KN_OK) {
        vector_maker_free(self);
        self = NULL;
    }
    *result = self;
    return status;
}

void vector_maker_free(vector_maker *self) {
    if (self == NULL) {
        return;
    }
    reference_free(self->exact);
    judge_clear(&self->sizes);
    spline_free(self->spline);
    rationals_free(self->at, MAX_AXES);
    rationals_free(self->value.exact, self->source->dimension);
    flint_free(self->value.rounded);
    flint_free(self->value.tolerance);
    flint_free(self);
}

/* Upwards, to three digits. The scales are computed in long double, which differs among
 * processors, and their last digits should not show. */
static double round_up(long double x) {
    char decimal[32];
    (void)snprintf(decimal, sizeof decimal, "%.2Le", x * 1.006L);
    return fmax(strtod(decimal, NULL), DBL_TRUE_MIN);
}

kn_status vector_at(const vector_value **value, vector_maker *self, slong parameter_index,
                    kn_error *error) {
    const audit_case *c = self->source;
    number_format format = self->sizes.format;
    parameter at = case_parameter(c, parameter_index);
    for (int a = 0; a < c->axes; a++) {
        rational_from_double(self->at + a, at.value[a]);
    }
    const fmpq *exact = NULL;
    true_value found;
    true_scales sizes;
    kn_status status = reference_exact(&exact, NULL, self->exact, self->at, error);
    status = status == KN_OK ? truth_at(&found, self->sizes.source, &at, error) : status;
    status = status == KN_OK ? truth_scales(&sizes, self->sizes.source, false, error) : status;
    double gamma = gamma_bound(truth_roundings(self->sizes.source), unit_roundoff(format));
    for (slong k = 0; status == KN_OK && k < c->dimension; k++) {
        fmpq_set(self->value.exact + k, exact + k);
        self->value.rounded[k] = round_binary(exact + k, format);
        long double scale =
            fmaxl(sizes.scales[k].normwise,
                  unit_weights_scale(self->spline, &self->sizes.ask, found.spans, k));
        long double bound = gamma * scale + ulp_at(self->value.rounded[k], format) / 2;
        self->value.tolerance[k] =
            gamma * sizes.cancellation >= 0.5L ? (double)INFINITY : round_up(bound);
    }
    *value = &self->value;
    return status;
}
