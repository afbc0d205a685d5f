#include "evaluate/weighted_sampler.h"

enum { DEFAULT_DIGITS = 30, TABLEAU_SPARE_BITS = 512 };

rounding weighted_rounding(const kn_spline *spline, const settings *options) {
    bool as_asked =
        options->arith_given || rounding_is_set(options->round) || tchebycheff_is_rational(spline);
    return as_asked ? options->round : (rounding){.digits = DEFAULT_DIGITS};
}

kn_status weighted_sampler_init(weighted_sampler *self, const kn_spline *spline, const query *ask,
                                const settings *options, bool wants_tableau, kn_error *error) {
    *self = (weighted_sampler){.ar = options->ar,
                               .round = weighted_rounding(spline, options),
                               .shows_balls = !rounding_is_set(options->round),
                               .width = ask != NULL ? query_width(spline, ask) : 1};
    if (options->method != NULL && options->method != scheme_named("bister-prautzsch")) {
        return FAIL(error, KN_INVALID,
                    "%s is a scheme for polynomial pieces; with \"weight_functions\" there is only "
                    "bister-prautzsch",
                    options->method->name);
    }
    if (wants_tableau && !options->arith_given && !tchebycheff_is_rational(spline)) {
        self->ar = (arith){ARITH_BALL, rounding_bits(self->round) + TABLEAU_SPARE_BITS, NULL};
    }
    if (self->ar.kind == ARITH_EXACT && !wants_tableau) {
        return true_values_new(&self->truth, spline, ask, self->round, &options->bounds, error);
    }
    return integration_new(&self->scheme, spline, ask, &self->ar, &options->bounds, error);
}

void weighted_sampler_clear(weighted_sampler *self) {
    true_values_free(self->truth);
    integration_free(self->scheme);
    *self = (weighted_sampler){0};
}

static kn_status show_true(text *values, const weighted_sampler *self, const known_number *numbers,
                           kn_status status) {
    if (status != KN_OK && (numbers == NULL || !self->shows_balls)) {
        return status;
    }
    for (slong c = 0; c < self->width; c++) {
        text_add(values + c, text_string(&numbers[c].shown));
    }
    return KN_OK;
}

static kn_status show_computed(text *values, const weighted_sampler *self, const void *computed,
                               kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        if (values_print_rounded(values + c, computed, c, &self->ar, self->round)) {
            continue;
        }
        if (!self->shows_balls) {
            return FAIL(error, KN_UNDECIDED,
                        "a ball in %s is too wide to round; give --arith ball:BITS with more bits, "
                        "or leave out --arith and --tableau",
                        arith_name(&self->ar).text);
        }
        values_print(values + c, computed, c, &self->ar);
    }
    return KN_OK;
}

kn_status weighted_sampler_at(text *values, slong spans[MAX_AXES], weighted_sampler *self,
                              const fmpq *at, tableau *record, kn_error *error) {
    if (self->truth != NULL) {
        const known_number *numbers = NULL;
        kn_status status = true_values_at(&numbers, spans, self->truth, at, error);
        return show_true(values, self, numbers, status);
    }
    evaluation computed = {0};
    kn_status status = integration_at(&computed, self->scheme, at, record, error);
    memcpy(spans, computed.spans, sizeof computed.spans);
    return status == KN_OK ? show_computed(values, self, computed.values, error) : status;
}

static kn_status show_area(text *area, weighted_sampler *self, int a, slong i, kn_error *error) {
    if (self->truth != NULL) {
        const known_number *number = NULL;
        kn_status status = true_values_area(&number, self->truth, a, i, error);
        return show_true(area, self, number, status);
    }
    const void *computed = NULL;
    kn_status status = integration_area(&computed, self->scheme, a, i, error);
    return status == KN_OK ? show_computed(area, self, computed, error) : status;
}

kn_status report_areas(report *r, const kn_spline *spline, const settings *options,
                       kn_error *error) {
    static const char *const columns[] = {"along", "i", "area"};
    weighted_sampler areas;
    text area = {0};
    kn_status status = weighted_sampler_init(&areas, spline, NULL, options, false, error);
    report_table_begin(r, "areas", columns + 2 - spline->axes, spline->axes + 1);
    for (int a = 0; a < spline->axes; a++) {
        const axis *knots = spline->axis + a;
        slong before = knots->periodic ? axis_point_of(knots, 0) : 0;
        for (slong i = 0; status == KN_OK && i < knots->points; i++) {
            slong function = (i - before + knots->points) % knots->points;
            status = show_area(text_reset(&area), &areas, a, function, error);
            if (spline->axes == 2) {
                report_cell(r, a == 0 ? "u" : "v");
            }
            report_cell_integer(r, i);
            report_cell(r, text_string(&area));
        }
    }
    report_table_end(r);
    text_free(&area);
    weighted_sampler_clear(&areas);
    return status;
}
