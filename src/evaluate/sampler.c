#include "evaluate/sampler.h"

#include "evaluate/weighted_sampler.h"
#include "number/memory.h"
#include "evaluate/evaluator.h"
#include "evaluate/reference.h"

struct sampler {
    const kn_spline *spline;
    query ask;
    arith ar;
    rounding round;
    number_format inputs;
    const scheme *method;
    reference *truth;          /* either this, */
    evaluator *scheme;         /* or this, */
    weighted_sampler weighted; /* or with weight functions this */
    slong width;
    text *values;
    slong *points;
};

kn_status sampler_new(sampler **result, const kn_spline *spline, const settings *options,
                      bool basis, bool wants_tableau, kn_error *error) {
    *result = NULL;
    if (rounding_is_set(options->round) && arith_is_floating(&options->ar)) {
        return FAIL(
            error, KN_INVALID,
            "--round prints true values, and --arith %s prints what a scheme computes; give "
            "one of them (--inputs f64 rounds the inputs alone)",
            arith_name(&options->ar).text);
    }
    sampler *self = allocate(1, sizeof *self);
    *self = (sampler){.spline = spline,
                      .ar = options->ar,
                      .round = options->round,
                      .inputs = settings_inputs(options, FORMAT_WRITTEN),
                      .method = options->method};
    kn_status status = settings_query(&self->ask, options, spline, basis, error);
    if (status == KN_OK && spline_has_weight_functions(spline)) {
        status = weighted_sampler_init(&self->weighted, spline, &self->ask, options, wants_tableau,
                                       error);
        self->ar = self->weighted.ar;
        self->round = self->weighted.round;
        self->method = self->weighted.scheme != NULL ? scheme_named("bister-prautzsch") : NULL;
    } else if (status == KN_OK && self->ar.kind == ARITH_EXACT && self->method == NULL &&
               !wants_tableau) {
        status = reference_new(&self->truth, spline, &self->ask, &options->bounds, error);
    } else if (status == KN_OK) {
        self->method = self->method != NULL ? self->method : scheme_default(basis);
        status = evaluator_new(&self->scheme, spline, &self->ask, self->method, &self->ar,
                               &options->bounds, error);
    }
    if (status != KN_OK) {
        sampler_free(self);
        return status;
    }
    self->width = query_width(spline, &self->ask);
    self->values = allocate(self->width, sizeof(text));
    self->points = allocate(self->width, sizeof(slong));
    *result = self;
    return KN_OK;
}

void sampler_free(sampler *self) {
    if (self == NULL) {
        return;
    }
    reference_free(self->truth);
    evaluator_free(self->scheme);
    weighted_sampler_clear(&self->weighted);
    for (slong c = 0; c < self->width; c++) {
        text_free(self->values + c);
    }
    flint_free(self->values);
    flint_free(self->points);
    flint_free(self);
}

static kn_status print_values(sampler *self, const void *values, const fmpq *at, kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        if (!values_print_rounded(self->values + c, values, c, &self->ar, self->round)) {
            return FAIL(error, KN_UNDECIDED,
                        "at %s the ball in %s is too wide to round; raise the precision, or leave "
                        "out --arith",
                        place_of(at, self->spline->axes).text, arith_name(&self->ar).text);
        }
    }
    return KN_OK;
}

static kn_status compute(evaluation *computed, sampler *self, const fmpq *at, tableau *record,
                         kn_error *error) {
    if (spline_has_weight_functions(self->spline)) {
        return weighted_sampler_at(self->values, computed->spans, &self->weighted, at, record,
                                   error);
    }
    kn_status status = KN_OK;
    if (self->scheme != NULL) {
        status = evaluator_at(computed, self->scheme, at, record, error);
    } else if (rounding_is_set(self->round)) {
        return reference_print(self->values, computed->spans, self->truth, at, self->round, error);
    } else {
        const fmpq *exact = NULL;
        status = reference_exact(&exact, computed->spans, self->truth, at, error);
        computed->values = exact;
    }
    return status == KN_OK ? print_values(self, computed->values, at, error) : status;
}

/* Drops the functions that the spline lacks, and sorts those of a period that wraps round. */
static slong order_basis(sampler *self, const slong spans[MAX_AXES]) {
    slong count = 0;
    for (slong c = 0; c < self->width; c++) {
        slong point = basis_point(self->spline, spans, c);
        if (point < 0) {
            continue;
        }
        text value = self->values[c];
        self->values[c] = self->values[count];
        slong place = count++;
        for (; place > 0 && self->points[place - 1] > point; place--) {
            self->values[place] = self->values[place - 1];
            self->points[place] = self->points[place - 1];
        }
        self->values[place] = value;
        self->points[place] = point;
    }
    return count;
}

kn_status sampler_at(sample *result, sampler *self, const fmpq *at, tableau *record,
                     kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        text_reset(self->values + c);
    }
    evaluation computed = {0};
    kn_status status = compute(&computed, self, at, record, error);
    *result = (sample){self->width, self->values, self->points};
    if (status == KN_OK && self->ask.basis) {
        result->count = order_basis(self, computed.spans);
    }
    return status;
}

sample_method sampler_method(const sampler *self) {
    const char *reading = number_format_names[self->inputs];
    bool rounded_here = self->inputs == FORMAT_WRITTEN && arith_is_floating(&self->ar);
    return (sample_method){.scheme = self->method != NULL ? self->method->name : NULL,
                           .arithmetic = arith_name(&self->ar),
                           .inputs = rounded_here ? arith_name(&self->ar)
                                                  : excerpt_of(reading, strlen(reading)),
                           .round = self->round};
}

void sampler_print_parameter(text *out, const sampler *self, const fmpq_t x) {
    if (arith_is_floating(&self->ar)) {
        void *value = values_new(1, &self->ar);
        values_set(value, 0, x, &self->ar);
        values_print(out, value, 0, &self->ar);
        values_free(value, 1, &self->ar);
    } else if (self->inputs != FORMAT_WRITTEN) {
        print_binary(out, round_binary(x, self->inputs), self->inputs);
    } else if (!rounding_is_set(self->round) || !print_terminating(out, x)) {
        print_rational(out, x);
    }
}
