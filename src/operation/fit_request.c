/* The operations that make a curve from sites and values. */
#include "operation/fit.h"

#include "number/memory.h"
#include "operation/operation.h"
#include "spline/greville.h"

/* At degree 2h or 2h + 1 an end takes h conditions: the derivatives 1 .. h are 0 if it is clamped,
 * and h + 1 .. 2h if it is natural. */
argument_list end_conditions(const operation_request *request, argument_kind end) {
    const argument_list *given = request->arguments + end;
    slong ends = request_integer(request, ARG_ENDS);
    slong width = request->arguments[ARG_VALUES].width + 1;
    if (ends == ENDS_GIVEN && given->count > 0) {
        return (argument_list){rationals_copy(given->at, given->count), given->count, given->width};
    }
    slong half =
        ends == ENDS_NATURAL || ends == ENDS_CLAMPED ? request_integer(request, ARG_DEGREE) / 2 : 0;
    argument_list rows = {rationals_new(half * width), half * width, width};
    for (slong k = 0; k < half; k++) {
        fmpq_set_si(rows.at + k * width, k + 1 + (ends == ENDS_NATURAL ? half : 0), 1);
    }
    return rows;
}

/* A request as equations, each with a site, an order and a value. The numbers are borrowed. */
typedef struct {
    const operation_request *request;
    slong degree, dimension;
    bool least_squares, periodic;
    argument_list conditions[2];
    slong outermost[2]; /* the least site and the greatest */
    slong count;
    fmpq *sites, *values;
    slong *orders;
    fmpq *chosen; /* knots */
    slong chosen_count;
    kn_spline *space;
} sampling;

static void sampling_clear(sampling *self) {
    for (int end = 0; end < 2; end++) {
        rationals_free(self->conditions[end].at, self->conditions[end].count);
    }
    flint_free(self->sites);
    flint_free(self->values);
    flint_free(self->orders);
    rationals_free(self->chosen, self->chosen_count);
    spline_free(self->space);
}

static void add_equation(sampling *self, slong site, slong order, const fmpq *value) {
    self->sites[self->count] = self->request->arguments[ARG_SITES].at[site];
    self->orders[self->count] = order;
    memcpy(self->values + self->count++ * self->dimension, value,
           (size_t)self->dimension * sizeof(fmpq));
}

static kn_status add_conditions(sampling *self, int end, kn_error *error) {
    const argument_list *rows = self->conditions + end;
    if (rows->count > 0 && rows->width != self->dimension + 1) {
        return FAIL(error, KN_INVALID, "a condition is an order and a value of %ld coordinate%s",
                    self->dimension, self->dimension == 1 ? "" : "s");
    }
    for (slong i = 0; i < rows->count; i += rows->width) {
        slong order = whole_value(rows->at + i);
        if (order < 1 || order > self->degree) {
            return FAIL(error, KN_INVALID,
                        "the order is %ld, but must be from 1 to the degree, %ld", order,
                        self->degree);
        }
        for (slong j = 0; j < i; j += rows->width) {
            if (whole_value(rows->at + j) == order) {
                return FAIL(error, KN_INVALID, "the order %ld is given twice", order);
            }
        }
        add_equation(self, self->outermost[end], order, rows->at + i + 1);
    }
    return KN_OK;
}

/* The greatest site of a periodic interpolation only ends the period. */
static kn_status add_equations(sampling *self, kn_error *error) {
    const argument_list *sites = self->request->arguments + ARG_SITES;
    const fmpq *values = self->request->arguments[ARG_VALUES].at;
    slong *outermost = self->outermost;
    slong most = sites->count + self->conditions[0].count + self->conditions[1].count;
    self->sites = allocate(most, sizeof(fmpq));
    self->values = allocate(most * self->dimension, sizeof(fmpq));
    self->orders = allocate(most, sizeof(slong));
    for (slong j = 1; j < sites->count; j++) {
        outermost[0] = fmpq_cmp(sites->at + j, sites->at + outermost[0]) < 0 ? j : outermost[0];
        outermost[1] = fmpq_cmp(sites->at + j, sites->at + outermost[1]) >= 0 ? j : outermost[1];
    }
    bool closes = self->periodic && !self->least_squares;
    for (slong c = 0; closes && c < self->dimension; c++) {
        if (!fmpq_equal(values + outermost[0] * self->dimension + c,
                        values + outermost[1] * self->dimension + c)) {
            return FAIL(error, KN_INVALID,
                        "with periodic ends, the last site ends the period, so its value must be "
                        "that of the first");
        }
    }
    for (slong j = 0; j < sites->count; j++) {
        if (!closes || j != outermost[1]) {
            add_equation(self, j, 0, values + j * self->dimension);
        }
    }
    TRY_AT(add_conditions(self, 0, error), error, "\"ends\": \"left\"");
    TRY_AT(add_conditions(self, 1, error), error, "\"ends\": \"right\"");
    return KN_OK;
}

static kn_status choose_axis(axis_data *a, sampling *self, kn_error *error) {
    const argument_list *sites = self->request->arguments + ARG_SITES;
    const argument_list *knots = self->request->arguments + ARG_KNOTS;
    *a = (axis_data){self->degree, knots->at, knots->count, .periodic = self->periodic};
    slong counts[2];
    for (int end = 0; end < 2; end++) {
        counts[end] = self->conditions[end].count / self->conditions[end].width;
    }
    if (knots->count == 0) {
        TRY(knots_for_ends(&self->chosen, &self->chosen_count, sites->at, sites->count,
                           self->degree, self->periodic ? NULL : counts, error));
        a->knots = self->chosen;
        a->knot_count = self->chosen_count;
    }
    slong needed = self->count + 1 + (self->periodic ? 0 : self->degree);
    if (!self->least_squares && a->knot_count != needed) {
        return FAIL(
            error, KN_INVALID,
            "wrong count of knots: %ld sites%s at degree %ld need %ld knots, but there are %ld",
            sites->count,
            self->periodic              ? " round a period"
            : counts[0] + counts[1] > 0 ? " and the end conditions"
                                        : "",
            self->degree, needed, a->knot_count);
    }
    return KN_OK;
}

static kn_status check_period(const sampling *self, kn_error *error) {
    const fmpq *sites = self->request->arguments[ARG_SITES].at;
    fmpq *period = rationals_new(2);
    fmpq_sub(period, sites + self->outermost[1], sites + self->outermost[0]);
    fmpq_sub(period + 1, axis_end(self->space->axis), axis_start(self->space->axis));
    kn_status status =
        fmpq_equal(period, period + 1)
            ? KN_OK
            : FAIL(error, KN_INVALID, "the period of the sites is %s, but that of the knots %s",
                   excerpt_of_rational(period).text, excerpt_of_rational(period + 1).text);
    rationals_free(period, 2);
    return status;
}

static kn_status sampling_init(sampling *self, const operation_request *request,
                               const limits *bounds, kn_error *error) {
    const argument_list *given = request->arguments;
    slong ends = request_integer(request, ARG_ENDS);
    slong count = given[ARG_SITES].count;
    *self =
        (sampling){request, request_integer(request, ARG_DEGREE), given[ARG_VALUES].width,
                   request->what->grading == AS_LEAST_SQUARES, .periodic = ends == ENDS_PERIODIC};
    if (given[ARG_VALUES].count != count * self->dimension) {
        return FAIL(error, KN_INVALID, "there are %ld sites, but %ld values", count,
                    given[ARG_VALUES].count / self->dimension);
    }
    if (given[ARG_SITE_WEIGHTS].count > 0 && given[ARG_SITE_WEIGHTS].count != count) {
        return FAIL(error, KN_INVALID, "there are %ld sites, but %ld site weights", count,
                    given[ARG_SITE_WEIGHTS].count);
    }
    if (self->least_squares && given[ARG_ENDS].count > 0 && !self->periodic) {
        return FAIL(error, KN_INVALID, "least squares takes periodic ends, or none");
    }
    TRY(limit_check(bounds, LIMIT_DEGREE, self->degree, "the degree", error));
    self->conditions[0] = end_conditions(request, ARG_LEFT);
    self->conditions[1] = end_conditions(request, ARG_RIGHT);
    spline_data data = {.axes = 1};
    TRY(add_equations(self, error));
    TRY(choose_axis(data.axis, self, error));
    TRY(spline_new(&self->space, &data, bounds, error));
    return self->periodic && !self->least_squares ? check_period(self, error) : KN_OK;
}

kn_status fit_space(kn_spline **space, const operation_request *request, const limits *bounds,
                    kn_error *error) {
    sampling self;
    kn_status status = sampling_init(&self, request, bounds, error);
    *space = status == KN_OK ? self.space : NULL;
    self.space = status == KN_OK ? NULL : self.space;
    sampling_clear(&self);
    return status;
}

kn_status answer_fit_request(operation_answer *answer, const operation_request *request,
                             const operation_mode *mode, bool singular_is_undefined,
                             kn_error *error) {
    sampling self;
    kn_status status = sampling_init(&self, request, mode->bounds, error);
    if (status == KN_OK) {
        kn_spline data = *self.space;
        data.dimension = self.dimension;
        bool has_conditions = self.conditions[0].count + self.conditions[1].count > 0;
        fit_problem problem = {.method = self.least_squares ? FIT_LEAST_SQUARES : FIT_INTERPOLATION,
                               .data = &data,
                               .sites = {self.sites},
                               .values = self.values,
                               .site_count = self.count,
                               .orders = has_conditions ? self.orders : NULL,
                               .site_weights = request->arguments[ARG_SITE_WEIGHTS].at,
                               .outside = mode->outside,
                               .singular_is_undefined = singular_is_undefined};
        status = answer_fit(answer, &problem, mode, error);
    }
    sampling_clear(&self);
    return status;
}

static kn_status fit(operation_answer *answer, const operation_request *request,
                     const operation_mode *mode, kn_error *error) {
    return answer_fit_request(answer, request, mode, true, error);
}

const operation interpolate_operation = {
    .command.name = "interpolate",
    .required = ARG(SITES) | ARG(VALUES),
    .optional = ARG(DEGREE) | ARG(KNOTS) | ARG(ENDS) | ARG(LEFT) | ARG(RIGHT),
    .traits = NEEDS_NO_SPLINE | IS_LINEAR,
    .answer = fit,
    .grading = AS_INTERPOLANT,
    .hard = HARD_UNSORTED_SITES,
};

const operation least_squares_operation = {
    .command.name = "least-squares",
    .required = ARG(KNOTS) | ARG(SITES) | ARG(VALUES),
    .optional = ARG(DEGREE) | ARG(SITE_WEIGHTS) | ARG(ENDS),
    .traits = NEEDS_NO_SPLINE | IS_LINEAR,
    .answer = fit,
    .grading = AS_LEAST_SQUARES,
    .hard = HARD_UNSORTED_SITES | HARD_REPEATED_SITES,
};
