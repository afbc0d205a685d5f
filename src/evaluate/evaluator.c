#include "evaluate/evaluator.h"

#include "evaluate/reference.h"
#include "evaluate/weighted.h"
#include "number/memory.h"
#include "tchebycheff/tchebycheff.h"

enum { DEFAULT_DIGITS = 30, TABLEAU_SPARE_BITS = 512 };

struct evaluator {
    int axes;
    slong width;
    const scheme *method;
    arith ar;
    fmpq *at; /* MAX_AXES, and one to spare */
    /* The source is one of these four: true or by a scheme, of polynomials or of integrals. */
    reference *truth;
    scheme_run *recurrence;
    weighted *true_integrals;
    integration *integrals;
};

static kn_status open_source(evaluator *self, const kn_spline *spline, const query *ask,
                             const limits *bounds, kn_error *error) {
    bool exact = self->method == NULL && self->ar.kind == ARITH_EXACT && self->ar.meter == NULL;
    if (ask != NULL && !spline_has_weight_functions(spline)) {
        if (exact) {
            return reference_new(&self->truth, spline, ask, bounds, error);
        }
        self->method = self->method != NULL ? self->method : scheme_default(ask->basis);
        return scheme_run_new(&self->recurrence, spline, ask, self->method, &self->ar, bounds,
                              error);
    }
    if (exact) {
        return weighted_new(&self->true_integrals, spline, ask, bounds, error);
    }
    const scheme *plain = scheme_named("bister-prautzsch");
    const scheme *bernstein = scheme_named("bister-prautzsch-bernstein");
    self->method = self->method != NULL ? self->method : plain;
    if (self->method != plain && ask == NULL) {
        return FAIL(error, KN_INVALID, "%s gives no areas; there is only %s", self->method->name,
                    plain->name);
    }
    if (self->method != plain && self->method != bernstein) {
        return FAIL(
            error, KN_INVALID,
            "%s is a scheme for polynomial pieces; with \"weight_functions\" there are only "
            "%s and %s",
            self->method->name, plain->name, bernstein->name);
    }
    TRY(integration_new(&self->integrals, spline, ask, &self->ar, bounds, error));
    if (self->method == bernstein && arith_is_floating(&self->ar)) {
        integration_take_bernstein(self->integrals);
    }
    return KN_OK;
}

kn_status evaluator_new(evaluator **result, const kn_spline *spline, const query *ask,
                        const scheme *method, const arith *ar, const limits *bounds,
                        kn_error *error) {
    evaluator *self = allocate(1, sizeof *self);
    *self = (evaluator){.axes = spline->axes,
                        .width = ask != NULL ? query_width(spline, ask) : 1,
                        .method = method,
                        .ar = ar != NULL ? *ar : (arith){.kind = ARITH_EXACT},
                        .at = rationals_new(MAX_AXES + 1)};
    kn_status status = open_source(self, spline, ask, bounds, error);
    if (status != KN_OK) {
        evaluator_free(self);
        self = NULL;
    }
    *result = self;
    return status;
}

void evaluator_free(evaluator *self) {
    if (self != NULL) {
        reference_free(self->truth);
        scheme_run_free(self->recurrence);
        weighted_free(self->true_integrals);
        integration_free(self->integrals);
        rationals_free(self->at, MAX_AXES + 1);
    }
    flint_free(self);
}

static bool is_rational(const kn_spline *spline) {
    return !spline_has_weight_functions(spline) || tchebycheff_is_rational(spline);
}

rounding rounding_as_set(const kn_spline *spline, const settings *options) {
    bool as_asked = options->arith_given || rounding_is_set(options->round) || is_rational(spline);
    return as_asked ? options->round : (rounding){.digits = DEFAULT_DIGITS};
}

kn_status evaluator_as_set(evaluator **result, const kn_spline *spline, const settings *options,
                           bool basis, bool wants_tableau, kn_error *error) {
    *result = NULL;
    arith ar = options->ar;
    if (rounding_is_set(options->round) && arith_is_floating(&ar)) {
        return FAIL(
            error, KN_INVALID,
            "--round prints true values, and --arith %s prints what a scheme computes; give "
            "one of them (--inputs f64 rounds the inputs alone)",
            arith_name(&ar).text);
    }
    query ask;
    TRY(settings_query(&ask, options, spline, basis, error));
    const scheme *method = options->method;
    const scheme *integrating = scheme_named("bister-prautzsch");
    bool integrates = spline_has_weight_functions(spline);
    if (wants_tableau && method == NULL) {
        method = integrates ? integrating : scheme_default(basis);
    } else if (!wants_tableau && integrates &&
               (method == integrating || (method == scheme_named("bister-prautzsch-bernstein") &&
                                          !arith_is_floating(&ar)))) {
        method = NULL; /* done exactly, these schemes are the definition */
    }
    if (wants_tableau && !options->arith_given && !is_rational(spline)) {
        slong bits = rounding_bits(rounding_as_set(spline, options));
        ar = (arith){.kind = ARITH_BALL, .bits = bits + TABLEAU_SPARE_BITS};
    }
    return evaluator_new(result, spline, &ask, method, &ar, &options->bounds, error);
}

const scheme *evaluator_scheme(const evaluator *self) {
    return self->method;
}

const arith *evaluator_arith(const evaluator *self) {
    return &self->ar;
}

kn_status evaluator_at(evaluation *result, evaluator *self, const fmpq *at, tableau *record,
                       kn_error *error) {
    if (self->recurrence != NULL) {
        return scheme_run_at(result, self->recurrence, at, record, error);
    }
    if (self->integrals != NULL) {
        return integration_at(result, self->integrals, at, record, error);
    }
    return self->truth != NULL ? reference_exact_at(result, self->truth, at, error)
                               : weighted_exact_at(result, self->true_integrals, at, error);
}

/* Number c of what a scheme has computed. */
static bool take_computed(const results *out, evaluator *self, const void *values, slong c) {
    results numbers = *out;
    if (out->texts != NULL) {
        text *shown = text_reset(out->texts + c);
        if (!values_print_rounded(shown, values, c, &self->ar, out->round)) {
            values_print(shown, values, c, &self->ar);
            return out->or_ball;
        }
        numbers.texts = NULL;
    }
    if (self->ar.kind == ARITH_BALL) {
        return results_take_ball(&numbers, c, (arb_srcptr)values + c);
    }
    bool single = self->ar.kind == ARITH_F32;
    if (out->doubles != NULL && arith_format(&self->ar) != FORMAT_WRITTEN) {
        out->doubles[c] = single ? (double)((const float *)values)[c] : ((const double *)values)[c];
        numbers.doubles = NULL; /* they need not be finite */
    }
    if (values_get(self->at + MAX_AXES, values, c, &self->ar)) {
        results_take_exact(&numbers, c, self->at + MAX_AXES);
    }
    return true;
}

static kn_status take_values(const results *out, evaluator *self, const void *values,
                             kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        if (!take_computed(out, self, values, c)) {
            return FAIL(error, KN_UNDECIDED,
                        "a ball in %s is too wide to round; give --arith ball:BITS with more bits, "
                        "or leave out --arith and --tableau",
                        arith_name(&self->ar).text);
        }
    }
    return KN_OK;
}

static kn_status evaluate_one(const results *out, evaluator *self, const fmpq *at,
                              kn_error *error) {
    if (self->true_integrals != NULL) {
        return weighted_at(out, self->true_integrals, at, error);
    }
    evaluation computed;
    TRY(evaluator_at(&computed, self, at, out->record, error));
    results_take_spans(out, computed.spans);
    TRY_AT(take_values(out, self, computed.values, error), error, "at %s",
           place_of(at, self->axes).text);
    return KN_OK;
}

kn_status evaluate(results *out, evaluator *self, parameters at, kn_error *error) {
    if (self->truth != NULL) {
        return reference_evaluate(out, self->truth, at, error);
    }
    for (out->done = 0; out->done < at.count; out->done++) {
        if (self->recurrence != NULL && at.doubles != NULL && out->doubles != NULL &&
            out->balls == NULL) {
            results rest = results_at(out, out->done, self->width);
            out->done +=
                scheme_run_doubles(rest.doubles, rest.spans, self->recurrence,
                                   at.doubles + out->done * self->axes, at.count - out->done);
        }
        if (out->done == at.count) {
            break;
        }
        slong first = out->done * self->axes;
        if (at.doubles != NULL) {
            TRY(parameter_from_doubles(self->at, at.doubles + first, self->axes, error));
        }
        results one = results_at(out, out->done, self->width);
        TRY(evaluate_one(&one, self, at.doubles != NULL ? self->at : at.exact + first, error));
    }
    return KN_OK;
}

void evaluator_enclose(twofold *values, slong *spans, evaluator *self, const double *at,
                       slong count) {
    if (self->truth != NULL) {
        reference_enclose(values, spans, self->truth, at, count);
    } else {
        leave_undecided(values, count * self->width);
    }
}

kn_status evaluator_area(results *out, evaluator *self, int a, slong i, kn_error *error) {
    if (self->true_integrals != NULL) {
        return weighted_area(out, self->true_integrals, a, i, error);
    }
    const void *computed = NULL;
    TRY(integration_area(&computed, self->integrals, a, i, error));
    return take_values(out, self, computed, error);
}

kn_status evaluator_scales(bool *own, mag_ptr componentwise, mag_ptr normwise, evaluator *self,
                           kn_error *error) {
    *own = self->true_integrals != NULL;
    return *own ? weighted_scales(componentwise, normwise, self->true_integrals, error) : KN_OK;
}

void evaluator_use_kernels(evaluator *self, int most) {
    reference_use_kernels(self->truth, (kernel_set)most);
}

kn_status evaluate_exactly(fmpq *value, const kn_spline *spline, const query *ask, const fmpq *at,
                           const limits *bounds, kn_error *error) {
    evaluator *truth = NULL;
    TRY(evaluator_new(&truth, spline, ask, NULL, NULL, bounds, error));
    kn_status status =
        evaluate(&(results){.rationals = value}, truth, (parameters){1, .exact = at}, error);
    evaluator_free(truth);
    return status;
}
