/* What makes a case whole again after it has been drawn or edited. */
#include "audit/case_request.h"
#include "audit/edits.h"
#include "audit/recipe.h"
#include "evaluate/evaluator.h"
#include "number/memory.h"

void move_knots(audit_case *c, slong a, const double *knots) {
    case_axis *along = c->axis + a;
    const double *old = along->knots;
    for (slong n = 0; n < c->count; n++) {
        double *x = c->at + n * c->axes + a;
        slong span = along->degree;
        while (span + 1 < along->points && old[span + 1] <= *x) {
            span++;
        }
        if (*x == old[span] || *x == old[span + 1]) {
            *x = knots[span + (*x != old[span])];
        } else if (knots[span] != old[span] || knots[span + 1] != old[span + 1]) {
            double part = (*x - old[span]) / (old[span + 1] - old[span]);
            *x = knots[span] + part * (knots[span + 1] - knots[span]);
        }
    }
    memcpy(along->knots, knots, (size_t)case_knot_count(along) * sizeof(double));
}

/* The knots go onto a grid on which adding periods is exact, so that the unwrapped spline is the
 * periodic one itself. */
static void wrap_knots(audit_case *c, int a, number_format format) {
    case_axis *along = c->axis + a;
    slong p = along->degree;
    slong period = along->points - p;
    double reach =
        fabs(case_start(along)) + (double)(p + 2) * (case_end(along) - case_start(along));
    double grid = ldexp(4 * unit_roundoff(format), ilogb(fmin(reach, DBL_MAX)));
    double *knots = allocate(case_knot_count(along), sizeof(double));
    for (slong i = p; i <= along->points; i++) {
        knots[i] = nearbyint(along->knots[i] / grid) * grid + 0.0;
    }
    double length = knots[along->points] - knots[p];
    for (slong i = 1; i <= p; i++) {
        knots[p - i] = knots[p - i + period] - length;
        knots[along->points + i] = knots[p + i] + length;
    }
    move_knots(c, a, knots);
    flint_free(knots);
}

/* Each point becomes the first that stands for the same one of the period. */
static void wrap_points(audit_case *c) {
    slong count = case_point_count(c);
    slong *first = allocate(count, sizeof(slong));
    for (slong n = count - 1; n >= 0; n--) {
        first[case_point_in_period(c, n)] = n;
    }
    for (slong n = 0; n < count; n++) {
        slong from = first[case_point_in_period(c, n)];
        memmove(c->points + n * c->dimension, c->points + from * c->dimension,
                (size_t)c->dimension * sizeof(double));
        if (c->weights != NULL) {
            c->weights[n] = c->weights[from];
        }
    }
    flint_free(first);
}

void wrap_periodic(audit_case *c, number_format format) {
    for (int a = 0; a < c->axes; a++) {
        if (c->axis[a].periodic) {
            wrap_knots(c, a, format);
            wrap_points(c);
        }
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void case_settle_fit(audit_case *c) {
    case_axis *along = c->axis;
    slong p = along->degree;
    if (!c->knots_given && c->count > 1) {
        flint_free(along->knots);
        *along = (case_axis){.degree = p,
                             .points = c->count + p - 1,
                             .knots = allocate(c->count + 2 * p, sizeof(double))};
        qsort(memcpy(along->knots + p, c->at, (size_t)c->count * sizeof(double)), (size_t)c->count,
              sizeof(double), ascending);
        for (slong i = 0; i < p; i++) {
            along->knots[i] = case_start(along);
            along->knots[along->points + 1 + i] = case_end(along);
        }
    }
    flint_free(c->points);
    c->points = allocate(along->points * c->dimension, sizeof(double));
}

/* An interpolant on given knots needs as many sites as points; a periodic one must close. */
static void balance_sites(audit_case *c) {
    case_axis *along = c->axis;
    slong ends = case_integer(c, ARG_ENDS);
    if (c->knots_given && ends == ENDS_NOT_A_KNOT && c->count > along->degree) {
        slong spare = along->points - c->count;
        case_drop_parameters(c, (c->count + spare) / 2, FLINT_MAX(-spare, 0));
        for (; spare > 0; spare--) {
            slong middle = (along->degree + along->points + 1) / 2;
            memmove(along->knots + middle, along->knots + middle + 1,
                    (size_t)(case_knot_count(along) - middle - 1) * sizeof(double));
            along->points--;
        }
    }
    if (ends == ENDS_PERIODIC && c->count > 1) {
        double *values = c->extra[ARG_VALUES].numbers;
        memcpy(values + (c->count - 1) * c->dimension, values,
               (size_t)c->dimension * sizeof(double));
    }
}

static bool round_all(audit_case *c, number_format format) {
    bool finite = true;
    for (int k = 0; k < CASE_ARRAYS; k++) {
        case_array array = case_array_at(c, k);
        for (slong i = 0; i < array.count; i++) {
            (*array.numbers)[i] = round_double((*array.numbers)[i], format);
            finite = finite && isfinite((*array.numbers)[i]);
        }
    }
    return finite;
}

/* All but the question whether there is an answer. */
static bool settle(audit_case *c, number_format format) {
    for (int a = 0; a < c->axes; a++) {
        case_axis *own = c->axis + a;
        if (own->points <= own->degree || !(case_start(own) < case_end(own))) {
            return false;
        }
    }
    wrap_periodic(c, format);
    for (int a = 0; a < c->axes; a++) {
        for (slong n = 0; case_parameter_kind(c) != ARG_AT && a != c->along && n < c->count; n++) {
            c->at[n * c->axes + a] = case_start(c->axis + a);
        }
    }
    if (!round_all(c, format)) {
        return false;
    }
    if (!case_is_fit(c) || c->knots_given) {
        case_keep_inside(c);
    }
    if (case_is_fit(c)) {
        if (c->what->grading == AS_INTERPOLANT) {
            balance_sites(c);
        }
        case_settle_fit(c);
    }
    return case_is_valid(c);
}

/* Onto a grid of 32 to 64 steps, so that dividing by differences of knots takes few digits. */
static void coarsen(audit_case *c) {
    for (int a = 0; a < c->axes; a++) {
        case_axis *own = c->axis + a;
        double grid = ldexp(1, ilogb(case_end(own) - case_start(own)) - 5);
        for (slong i = 0; i < case_knot_count(own) + c->count; i++) {
            double *x = i < c->count ? c->at + i * c->axes + a : own->knots + i - c->count;
            *x = nearbyint(*x / grid) * grid + 0.0;
        }
    }
}

bool case_settle(audit_case *c, number_format format) {
    if (!settle(c, format)) {
        return false;
    }
    if (c->what == NULL || c->what->undoes == NULL) {
        return true;
    }
    coarsen(c);
    return settle(c, format) && case_transform(c, c->what->undoes, true) && settle(c, format);
}

static bool has_pole(const audit_case *c) {
    kn_spline *spline = NULL;
    fmpq *numbers = rationals_new(MAX_AXES + c->dimension);
    query ask = case_query(c, SIDE_RIGHT);
    bool found = case_spline(&spline, c, NULL) != KN_OK;
    for (slong i = 0; !found && i < c->count; i++) {
        found = parameter_from_doubles(numbers, c->at + i * c->axes, c->axes, NULL) != KN_OK ||
                evaluate_exactly(numbers + MAX_AXES, spline, &ask, numbers, NULL, NULL) != KN_OK;
    }
    rationals_free(numbers, MAX_AXES + c->dimension);
    spline_free(spline);
    return found;
}

bool case_is_fair(const audit_case *c, number_format format) {
    case_flags risky = FLAG_BIT(FLAG_ZERO_WEIGHT) | FLAG_BIT(FLAG_NEGATIVE_WEIGHT);
    return case_stays_in_range(c, format) &&
           (c->what != NULL ? case_has_answer(c) : (case_flags_of(c) & risky) == 0 || !has_pole(c));
}

audit_case case_to_edit(const audit_case *c) {
    audit_case copy = case_copy(c);
    if (c->what != NULL && c->what->undoes != NULL) {
        (void)case_transform(&copy, c->what, false);
    }
    return copy;
}
