/* A fit is graded by its backward error: how well it meets its equations, beside the size of their
 * terms. A stable solver meets them however ill-conditioned they are. */
#include "check/operation_trial.h"
#include "number/memory.h"

/* For the growth of a solver's pivots and the length of its sums. */
#define SOLVER_GROWTH 4

typedef struct {
    trial *t;
    const axis *space;
    const kn_spline *ones; /* the answer with every point 1: its M is the norm of an equation */
    slong dimension;
    double *data;         /* for each coordinate, the largest size of a value, */
    double *coefficients; /* and of a value or a point of the answer */
    double rounded_knots; /* how many times the error that they may cause */
    fmpq *x;
} fitting;

/* Gamma times the norm of a row of the basis, and the same with the allowance for periods. */
typedef struct {
    double plain, widened;
} row_norm;

/* A derivative of the answer, and the norm of its equation. */
static kn_status read_answer(reading *got, row_norm *norm, const fitting *f, const fmpq_t x,
                             slong order, knot_side side, kn_error *error) {
    query ask = {{order}, side, OUTSIDE_EXTEND, false};
    parameter at = parameter_of(x, 1);
    reading unit;
    TRY(trial_read(&unit, f->t, f->ones, ask, &at, true, error));
    norm->widened = SOLVER_GROWTH * unit.allowed[0];
    norm->plain = norm->widened / unit.widening;
    return trial_read(got, f->t, f->t->aligned, ask, &at, false, error);
}

static void weigh_equation(const fitting *f, const char *what, const fmpq_t x, slong c, double got,
                           double expected, row_norm norm) {
    double stable = norm.plain * f->coefficients[c] + f->t->gamma * fabs(expected);
    double by_periods =
        norm.widened > norm.plain ? (norm.widened - norm.plain) * f->coefficients[c] : 0;
    double size = norm.plain / (SOLVER_GROWTH * f->t->gamma) * f->data[c];
    trial_weigh(f->t, (measure){what,
                                f->dimension > 1 ? c : -1,
                                1,
                                {nearest_double(x)},
                                got,
                                expected,
                                size,
                                stable + by_periods,
                                stable * f->rounded_knots + by_periods,
                                .believed = CLOSE * size});
}

static kn_status weigh_condition(const fitting *f, const fmpq_t x, slong order, const fmpq *values,
                                 kn_error *error) {
    reading got;
    row_norm norm;
    TRY(read_answer(&got, &norm, f, x, order, SIDE_RIGHT, error));
    for (slong c = 0; c < f->dimension; c++) {
        weigh_equation(f, order == 0 ? "the value" : "the derivative of an end condition", x, c,
                       got.value[c], nearest_double(values + c), norm);
    }
    return KN_OK;
}

/* These derivatives must be the same from the left of one place and from the right of another. */
static kn_status weigh_joint(const fitting *f, const fmpq_t before, const fmpq_t after,
                             slong lowest, slong highest, kn_error *error) {
    static const char *const names[] = {"the jump in the value", "the jump in the first derivative",
                                        "the jump in the second derivative",
                                        "the jump in a higher derivative"};
    for (slong order = FLINT_MAX(lowest, 0); order <= highest; order++) {
        reading sides[2];
        row_norm norms[2];
        TRY(read_answer(sides, norms, f, before, order, SIDE_LEFT, error));
        TRY(read_answer(sides + 1, norms + 1, f, after, order, SIDE_RIGHT, error));
        for (slong c = 0; c < f->dimension; c++) {
            /* A derivative may overflow where the spline does not, and then verifies nothing. */
            double jump = sides[1].value[c] - sides[0].value[c];
            weigh_equation(
                f, names[FLINT_MIN(order, 3)], after, c, jump, isfinite(jump) ? 0 : jump,
                (row_norm){norms[0].plain + norms[1].plain, norms[0].widened + norms[1].widened});
        }
    }
    return KN_OK;
}

/* The answer must be in the true space: as smooth at its extra knots, and periodic if that is. */
static kn_status weigh_smoothness(const fitting *f, const bool *extra, kn_error *error) {
    const axis *have = f->t->aligned->axis;
    for (slong i = have->degree + 1, next = i; i < have->functions; i = next) {
        slong own = 0;
        for (; next < have->functions && fmpq_equal(have->knots + next, have->knots + i); next++) {
            own += !extra[next];
        }
        TRY(weigh_joint(f, have->knots + i, have->knots + i, have->degree + 1 - (next - i),
                        have->degree - own, error));
    }
    const fmpq *start = axis_start(f->space);
    slong seam = axis_knots_below(f->space, start, true) - axis_knots_below(f->space, start, false);
    return f->space->periodic
               ? weigh_joint(f, axis_end(have), axis_start(have), 0, have->degree - seam, error)
               : KN_OK;
}

/* Site i, within the answer's period. */
static const fmpq *site(const fitting *f, slong i) {
    slong span = 0;
    fmpq_set(f->x, f->t->request->arguments[ARG_SITES].at + i);
    if (f->space->periodic) {
        axis period = *f->t->aligned->axis;
        period.periodic = true;
        (void)axis_locate(&span, f->x, &period, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    }
    return f->x;
}

static kn_status weigh_interpolation(const fitting *f, kn_error *error) {
    const operation_request *request = f->t->request;
    const argument_list *sites = request->arguments + ARG_SITES;
    const fmpq *ends[2] = {sites->at, sites->at};
    for (slong i = 0; i < sites->count; i++) {
        TRY(weigh_condition(f, site(f, i), 0, request->arguments[ARG_VALUES].at + i * f->dimension,
                            error));
        ends[0] = fmpq_cmp(sites->at + i, ends[0]) < 0 ? sites->at + i : ends[0];
        ends[1] = fmpq_cmp(sites->at + i, ends[1]) > 0 ? sites->at + i : ends[1];
    }
    for (int right = 0; right < 2; right++) {
        argument_list given = end_conditions(request, right ? ARG_RIGHT : ARG_LEFT);
        const fmpq *rows = trial_rationals(f->t, given.at, given.count);
        rationals_free(given.at, given.count);
        for (slong i = 0; i < given.count; i += given.width) {
            TRY(weigh_condition(f, ends[right], whole_value(rows + i), rows + i + 1, error));
        }
    }
    return KN_OK;
}

/* Sums over the sites, with weights w, for one basis function N. */
typedef struct {
    double mass;    /* w N */
    double squares; /* w N^2 */
    double moment;  /* w N x */
    double count;
} column;

/* The normal equations say that the sum of w N r is 0 for each basis function. A solver that is
 * stable column by column leaves a multiple of u |a_j| (|b| + |A c|), in the norm of the weights.
 */
static kn_status weigh_least_squares(const fitting *f, kn_error *error) {
    trial *t = f->t;
    const argument_list *arguments = t->request->arguments;
    const argument_list *weights = arguments + ARG_SITE_WEIGHTS;
    column *columns = trial_allocate(t, f->space->points, sizeof(column));
    double *sums = trial_allocate(t, f->space->points * f->dimension, sizeof(double));
    double heaviest = DBL_MIN;
    double total = 0;
    for (slong i = 0; i < weights->count; i++) {
        heaviest = fmax(heaviest, nearest_double(weights->at + i));
    }
    for (slong i = 0; i < arguments[ARG_SITES].count; i++) {
        parameter at = parameter_of(site(f, i), 1);
        double w = weights->count > 0 ? nearest_double(weights->at + i) / heaviest : 1;
        query ask = {.outside = OUTSIDE_EXTEND};
        reading got;
        reading basis;
        TRY(trial_read(&got, t, t->aligned, ask, &at, false, error));
        ask.basis = true;
        TRY(trial_read(&basis, t, t->reference, ask, &at, false, error));
        total += w;
        for (slong k = 0; k < query_width(t->reference, &ask); k++) {
            slong j = basis_point(t->reference, basis.spans, k);
            double term = w * basis.value[k];
            columns[j] =
                (column){columns[j].mass + term, columns[j].squares + term * basis.value[k],
                         columns[j].moment + term * at.value[0], columns[j].count + 1};
            for (slong c = 0; c < f->dimension; c++) {
                double value = nearest_double(arguments[ARG_VALUES].at + i * f->dimension + c);
                sums[j * f->dimension + c] += term * ((got.value[c] - value) / f->coefficients[c]);
            }
        }
    }
    for (slong n = 0; n < f->space->points * f->dimension; n++) {
        const column *own = columns + n / f->dimension;
        slong c = n % f->dimension;
        double unit = (SOLVER_GROWTH * t->gamma + own->count * unit_roundoff(t->options.format)) *
                      f->coefficients[c] * (sqrt(total) / own->mass);
        /* One that is stable only for the whole matrix, as the SVD is, may leave |A| for |a_j|. */
        trial_weigh(t, (measure){"the mean residual under the basis function",
                                 f->dimension > 1 ? c : -1,
                                 1,
                                 {own->moment / own->mass},
                                 sums[n] / own->mass * f->coefficients[c],
                                 0,
                                 f->data[c],
                                 unit * sqrt(own->squares),
                                 unit * sqrt(total) * f->rounded_knots,
                                 .believed = CLOSE * f->data[c]});
    }
    return KN_OK;
}

static kn_status measure_data(fitting *f, double reach, kn_error *error) {
    trial *t = f->t;
    const argument_list *values = t->request->arguments + ARG_VALUES;
    const axis *have = t->aligned->axis;
    for (slong n = 0; n < values->count; n++) {
        f->data[n % f->dimension] =
            fmax(f->data[n % f->dimension], fabs(nearest_double(values->at + n)));
    }
    for (slong c = 0; c < f->dimension; c++) {
        f->coefficients[c] = fmax(f->data[c], largest_coordinate(t->aligned, c)) +
                             smallest_normal(t->options.format);
    }
    for (slong i = have->degree; reach > 0 && i < have->functions; i++) {
        fmpq_sub(f->x, have->knots + i + 1, have->knots + i);
        f->rounded_knots =
            fmax(f->rounded_knots, fmpq_is_zero(f->x) ? 0 : reach / nearest_double(f->x));
    }
    fmpq *ones = trial_rationals(t, NULL, have->points);
    for (slong i = 0; i < have->points; i++) {
        fmpq_one(ones + i);
    }
    kn_spline **made = trial_spline(t);
    TRY(spline_new(made, &(spline_data){1, {spline_data_of(t->aligned).axis[0]}, 1, ones, NULL},
                   &no_limits, error));
    f->ones = *made;
    return KN_OK;
}

static bool has_unequal_weights(const kn_spline *curve) {
    bool unequal = false;
    for (slong i = 0; curve->weights != NULL && i < curve->axis[0].points; i++) {
        unequal = unequal || !fmpq_equal(curve->weights + i, curve->weights);
    }
    return unequal;
}

/* The residuals fail a fit; this adds how far that puts it from the true one. */
static kn_status tell_distance(trial *t, kn_error *error) {
    trial apart = {
        t->request,           t->answer, t->options, .gamma = t->gamma, .reference = t->reference,
        .aligned = t->aligned};
    kn_status status = weigh_plainly(&apart, error);
    if (status == KN_OK && apart.found.excess > 1) {
        error_set(&t->remark, "the curves part by %.3g at %.9g",
                  fabs(apart.worst.got - apart.worst.expected), apart.worst.at[0]);
    }
    trial_clear(&apart);
    return status;
}

kn_status grade_fit(trial *t, kn_error *error) {
    t->reference = t->truth.made.spline;
    slong dimension = t->reference->dimension;
    alignment answer;
    TRY(align_answer(&answer, t, t->reference, true, error));
    if (answer.spline == NULL) {
        return KN_OK;
    }
    if (has_unequal_weights(answer.spline) ||
        spline_require_polynomial(answer.spline, "a fit", NULL) != KN_OK) {
        trial_reject(t, CAUSE_MALFORMED_SPLINE, "a fit must have polynomial pieces");
    }
    fitting f = {t,
                 t->reference->axis,
                 NULL,
                 dimension,
                 trial_allocate(t, dimension, sizeof(double)),
                 trial_allocate(t, dimension, sizeof(double)),
                 1,
                 trial_rationals(t, NULL, 1)};
    TRY(measure_data(&f, answer.reach[0], error));
    TRY((t->request->what->grading == AS_INTERPOLANT ? weigh_interpolation
                                                     : weigh_least_squares)(&f, error));
    TRY(weigh_smoothness(&f, answer.extra[0], error));
    return t->found.excess > 1 && t->explains ? tell_distance(t, error) : KN_OK;
}
