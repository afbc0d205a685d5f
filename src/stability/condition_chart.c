#include "stability/condition_chart.h"

#include "stability/style.h"

enum { MOST_MARKS = 60, SPARE_OCTAVES = 8 };

/* Errors far below a rounding are drawn at this part of u, so that they take no room. */
#define LOWEST_SHOWN 0.1

/* The chart ends a little past the last octave in which any method still has a digit. */
static slong octaves_to_show(const study_summary *summary, const study_setting *where) {
    slong last = 0;
    slong last_good = 0;
    for (const study_row *row = summary->rows; row < summary->rows + summary->count; row++) {
        const error_point *points = row->where == where ? row->counted->by_condition : NULL;
        for (slong i = 0; points != NULL && i < CONDITION_OCTAVES; i++) {
            last = points[i].condition > 0 ? FLINT_MAX(last, i) : last;
            last_good =
                points[i].error > 0 && points[i].error < 0.5 ? FLINT_MAX(last_good, i) : last_good;
        }
    }
    return FLINT_MIN(last, last_good + SPARE_OCTAVES) + 1;
}

/* Each mark is a sample: the worst of some neighbouring octaves. */
static void draw_errors(chart *c, const study_row *row, slong octaves, double u) {
    chart_series *series = chart_add(c, method_label(row->where->plan, row->method),
                                     SERIES_LINE_AND_DOTS, method_style(row->method));
    slong step = (octaves + MOST_MARKS - 1) / MOST_MARKS;
    for (slong first = 0; row->counted->by_condition != NULL && first < octaves; first += step) {
        error_point worst = {0};
        for (slong i = first; i < FLINT_MIN(first + step, octaves); i++) {
            keep_worse(&worst, row->counted->by_condition[i]);
        }
        if (worst.condition > 0) {
            series_add(series, worst.condition, fmin(fmax(worst.error, LOWEST_SHOWN * u), 1));
        }
    }
}

/* level + factor u^power cond, until that is 1. */
static void draw_bound(chart_series *series, double level, double factor, int power,
                       slong precision, slong octaves) {
    for (slong i = 0; i <= FLINT_MIN(octaves, CONDITION_OCTAVES - 1); i++) {
        double bound = level + ldexp(factor, (int)(i - power * precision));
        series_add(series, ldexp(1, (int)i) / fmax(bound, 1), fmin(bound, 1));
        if (bound >= 1) {
            return;
        }
    }
}

static bool is_unit_bezier(const study_setting *where) {
    if (where->seen == NULL) {
        return where->plan->multiple_root;
    }
    const axis *a = where->seen->axis;
    return where->seen->axes == 1 && !a->periodic && a->functions == a->degree + 1 &&
           fmpq_is_zero(a->knots) && fmpq_is_zero(axis_start(a)) && fmpq_is_one(axis_end(a)) &&
           fmpq_is_one(a->knots + axis_knot_count(a) - 1);
}

/* D. Hermes, "Compensated de Casteljau algorithm in K times the working precision": for the value
 * of a polynomial of degree n >= 2 in Bernstein form on [0, 1], the relative error is at most u + q
 * u^K cond, and terms of higher order in u. His table gives q as a sum over j of multiples of C(n,
 * j). Returns K, or 0 if this row is not that algorithm. */
static int published_bound(double *q, const study_row *row) {
    static const struct {
        const char *name;
        double multiples[4];
    } table[] = {{"compensated-de-boor", {15, 9}},
                 {"compensated-de-boor-3", {150, 135, 27}},
                 {"compensated-de-boor-4", {2250, 2475, 810, 81}}};
    const study_setting *where = row->where;
    if (!is_unit_bezier(where) || where->rational || where->degree < 2 ||
        plan_is_of_derivatives(where->plan)) {
        return 0;
    }
    for (int i = 0; i < LENGTH_OF(table); i++) {
        if (strcmp(table[i].name, method_name(row->method)) != 0) {
            continue;
        }
        double binomial = 1;
        *q = 0;
        for (slong j = 1; j <= LENGTH_OF(table[i].multiples); j++) {
            binomial = binomial * (double)(where->degree - j + 1) / (double)j;
            *q += table[i].multiples[j - 1] * binomial;
        }
        return i + 2;
    }
    return 0;
}

/* A normwise bound is no function of the condition number, so it has no line here. */
static void draw_bounds(chart *c, const study_row *row, slong octaves) {
    static const char *const powers[] = {"", "", "²", "³", "⁴"};
    slong precision = arith_precision(&row->where->ar);
    slong style = method_style(row->method);
    text name = {0};
    if (row->proof.scale == BOUND_COMPONENTWISE) {
        text_printf(&name, "proved: %.4g u·cond (%s)", row->bound, row->proof.theorem);
        draw_bound(chart_add(c, name.data, SERIES_BOUND, style), 0, row->bound, 1, precision,
                   octaves);
    }
    double q = 0;
    int folds = published_bound(&q, row);
    if (folds > 0) {
        text_printf(text_reset(&name), "published, to leading order: u + %.0f u%s·cond (Hermes)", q,
                    powers[folds]);
        draw_bound(chart_add(c, name.data, SERIES_CITED, style), ldexp(1, -(int)precision), q,
                   folds, precision, octaves);
    }
    text_free(&name);
}

void draw_against_condition(chart *c, const study_summary *summary, const study_setting *where) {
    double u = ldexp(1, -(int)arith_precision(&where->ar));
    slong octaves = octaves_to_show(summary, where);
    c->x = (chart_axis){.label = "condition number, S / |true value|", .logarithmic = true};
    c->y = (chart_axis){.label = "largest relative error (shown from u/10 to 1)",
                        .logarithmic = true,
                        .least = LOWEST_SHOWN * u,
                        .most = 1};
    for (int pass = 0; pass < 2; pass++) {
        for (const study_row *row = summary->rows; row < summary->rows + summary->count; row++) {
            if (row->where == where && pass == 0) {
                draw_errors(c, row, octaves, u);
            } else if (row->where == where) {
                draw_bounds(c, row, octaves);
            }
        }
    }
}
