/* Answers that are numbers, and that a formula gives: values, bases and integrals. */
#include "check/check.h"
#include "check/operation_trial.h"

enum { SAMPLES = 7 };

static kn_status add_rows(checker *rows, trial *t, bool basis, kn_error *error) {
    const kn_spline *spline = t->request->spline;
    slong width = basis ? 1 : spline->dimension;
    for (slong n = 0; n < t->answer->count; n += width) {
        slong index = n / t->truth.width;
        const fmpq *at = t->request->arguments[ARG_AT].at + index * spline->axes;
        result_row row = {index + 1, parameter_of(at, spline->axes), n % t->truth.width,
                          t->answer->numbers + n};
        TRY(checker_add(NULL, rows, &row, error));
    }
    return KN_OK;
}

static void take_table(trial *t, const check_result *table, bool basis) {
    slong width = basis ? 1 : t->request->spline->dimension;
    t->found.count = table->count * width;
    t->found.unverified = table->unverified * width;
    t->found.excess = fmin(table->most_normwise / table->allowed_normwise, 1);
    t->sharp = table->passes ? t->found.count : 0;
    t->ruined = !table->passes || (trial_is_coarse(t) && table->unverified > 0);
    if (table->pieces[PIECE_LEFT] + table->pieces[PIECE_WRAPPED] > 0) {
        trial_note(t, NOTE_LEFT_LIMIT);
    }
    if (table->failed == 0) {
        return;
    }
    const finding *row = &table->groups[0].worst;
    t->found.fault = table->groups[0].fault;
    t->found.excess = fmax(row->found.normwise / table->allowed_normwise, 1 + DBL_EPSILON);
    double error = fabs(row->found.result - row->found.rounded);
    t->worst = (measure){basis ? "the basis" : "the value",
                         basis       ? row->point
                         : width > 1 ? row->found.coordinate
                                     : -1,
                         table->axes,
                         .got = row->found.result,
                         .expected = row->found.rounded,
                         .size = row->found.mark == GRADE_WRONG ? 0 : (double)INFINITY,
                         .excused = error / t->found.excess};
    memcpy(t->worst.at, row->at, sizeof row->at);
}

/* As the rows of a table. */
kn_status grade_values(trial *t, kn_error *error) {
    check_options options = {t->options.ask,
                             t->options.side_given,
                             t->options.format,
                             t->options.format,
                             {.lowest = GRADE_NORMWISE},
                             t->options.bounds != NULL ? *t->options.bounds : default_limits};
    options.ask.basis = t->request->what->grading == AS_BASIS;
    TRY(request_orders(options.ask.derivative, t->request, 0, error));
    checker *rows = NULL;
    TRY(checker_new(&rows, t->request->spline, &options, error));
    check_result table = {.count = 0};
    kn_status status = add_rows(rows, t, options.ask.basis, error);
    status = status == KN_OK ? checker_finish(&table, rows, NULL, error) : status;
    if (status == KN_OK) {
        take_table(t, &table, options.ask.basis);
    }
    check_result_clear(&table);
    checker_free(rows);
    return status;
}

/* Function i has the integral (t_(i+p+1) - t_i)/(p + 1), and a sum of i terms has i roundings.
 * Along the other axes the largest coefficient counts. */
const double *integral_tolerances(trial *t, int along) {
    const kn_spline *spline = t->request->spline;
    const axis *a = spline->axis + along;
    slong dimension = spline->dimension;
    double tiny = smallest_normal(t->options.format);
    double *largest = trial_allocate(t, a->points * dimension, sizeof(double));
    for (slong n = 0; n < spline_point_count(spline) * dimension; n++) {
        double *own = largest +
                      n / dimension / spline_stride(spline, along) % a->points * dimension +
                      n % dimension;
        *own = fmax(*own, fabs(nearest_double(spline->points + n)) + tiny);
    }
    double *rows = trial_allocate(t, (a->functions + 1) * dimension, sizeof(double));
    fmpq *support = trial_rationals(t, NULL, 1);
    for (slong c = 0; c < dimension; c++) {
        wide sum = {0};
        for (slong i = 0; i < a->functions; i++) {
            fmpq_sub(support, a->knots + i + a->degree + 1, a->knots + i);
            /* The knots of a periodic axis are rounded as they are continued. */
            double moved = a->periodic ? fabs(nearest_double(a->knots + i)) : 0;
            wide area = wide_add(wide_from_rational(support), wide_of(moved));
            sum = wide_add(sum, wide_times(area, largest[axis_point_of(a, i) * dimension + c] /
                                                     (double)(a->degree + 1)));
            sum = wide_add(sum, wide_of(tiny));
            double gamma = t->gamma + (double)i * unit_roundoff(t->options.format);
            rows[(i + 1) * dimension + c] = wide_double(wide_times(sum, gamma));
        }
    }
    return rows;
}

const double *interval_tolerances(trial *t) {
    const kn_spline *spline = t->request->spline;
    const argument_list *interval = t->request->arguments + ARG_INTERVAL;
    int along = (int)request_integer(t->request, ARG_ALONG);
    const axis *a = spline->axis + along;
    slong last = interval->count == 0 || a->periodic ? a->functions : 0;
    double times = 1;
    double period = nearest_double(axis_end(a)) - nearest_double(axis_start(a));
    for (slong i = 0; i < interval->count; i++) {
        last =
            FLINT_MIN(FLINT_MAX(last, axis_knots_below(a, interval->at + i, true)), a->functions);
        times += a->periodic ? fabs(nearest_double(interval->at + i)) / period : 0;
    }
    for (int other = 0; other < spline->axes; other++) {
        const axis *b = spline->axis + other;
        if (other != along && (request_axes(t->request) >> (unsigned)other & 1U) != 0) {
            times *= nearest_double(b->knots + axis_knot_count(b) - 1) - nearest_double(b->knots);
        }
    }
    const double *row = integral_tolerances(t, along) + last * spline->dimension;
    double *scaled = trial_allocate(t, spline->dimension, sizeof(double));
    for (slong c = 0; c < spline->dimension; c++) {
        scaled[c] = row[c] * times;
    }
    return scaled;
}

/* Roughly the integral of a curve's absolute value, beside which one that cancels is judged. */
static kn_status find_mass(double *mass, trial *t, kn_error *error) {
    const kn_spline *curve = t->request->spline;
    const argument_list *interval = t->request->arguments + ARG_INTERVAL;
    double from = nearest_double(interval->count > 0 ? interval->at : axis_start(curve->axis));
    double step =
        (nearest_double(interval->count > 0 ? interval->at + 1 : axis_end(curve->axis)) - from) /
        SAMPLES;
    for (int i = 0; i < SAMPLES && isfinite(step); i++) {
        reading there;
        TRY(trial_read(&there, t, curve, (query){.basis = false},
                       &(parameter){{from + (i + 0.5) * step}, NULL}, false, error));
        for (slong c = 0; c < curve->dimension; c++) {
            mass[c] += fabs(there.value[c] * step);
        }
    }
    return KN_OK;
}

kn_status grade_integral(trial *t, kn_error *error) {
    double *mass = trial_allocate(t, t->truth.count, sizeof(double));
    TRY(t->request->spline->axes == 1 ? find_mass(mass, t, error) : KN_OK);
    const kn_spline *spline = t->request->spline;
    const double *allowed = interval_tolerances(t);
    /* A quotient's integral is found by quadrature. */
    double factor = spline->weights != NULL ? 1 + trial_tolerance(t) / t->gamma : 1;
    for (slong c = 0; c < t->truth.count; c++) {
        double expected = nearest_double(t->truth.values + c);
        trial_weigh(t, (measure){"the integral", t->truth.count > 1 ? c : -1,
                                 .got = t->answer->numbers[c], .expected = expected,
                                 .size = fmax(fabs(expected), mass[c]),
                                 .allowed = allowed[c % spline->dimension] * factor +
                                            t->gamma * fabs(expected)});
    }
    return KN_OK;
}
