#include "stability/condition_chart.h"

#include "stability/style.h"

enum { MOST_MARKS = 60, SPARE_OCTAVES = 8 };

/* Errors far below a rounding are drawn at this part of u, so that they take no room. */
#define LOWEST_SHOWN 0.1

void condition_axes(chart *c, slong precision) {
    c->x = (chart_axis){.label = "condition number, S / |true value|", .logarithmic = true};
    c->y = (chart_axis){.label = "relative error (shown from u/10 to 1)",
                        .logarithmic = true,
                        .least = ldexp(LOWEST_SHOWN, -(int)precision),
                        .most = 1};
}

void condition_mark(chart_series *series, double condition, double error, slong precision) {
    series_add(series, condition, fmin(fmax(error, ldexp(LOWEST_SHOWN, -(int)precision)), 1));
}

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
static void draw_errors(chart *c, const study_row *row, slong octaves) {
    chart_series *series = chart_add(c, method_label(row->where->plan, row->method),
                                     method_marks(row->method), method_style(row->method));
    slong step = (octaves + MOST_MARKS - 1) / MOST_MARKS;
    for (slong first = 0; row->counted->by_condition != NULL && first < octaves; first += step) {
        error_point worst = {0};
        for (slong i = first; i < FLINT_MIN(first + step, octaves); i++) {
            keep_worse(&worst, row->counted->by_condition[i]);
        }
        if (worst.condition > 0) {
            condition_mark(series, worst.condition, worst.error, arith_precision(&row->where->ar));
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

void draw_published_bound(chart *c, slong method, slong degree, slong precision, slong octaves) {
    static const char *const powers[] = {"", "²", "³", "⁴"};
    int corrections = schemes[method].corrections;
    double q = scheme_multiplier(corrections, degree);
    text name = {0};
    text_printf(&name, "published, to leading order: %s%.0f u%s·cond (Hermes)",
                corrections > 0 ? "u + " : "", q, powers[corrections]);
    draw_bound(chart_add(c, name.data, SERIES_CITED, method_style(method)),
               ldexp(corrections > 0, -(int)precision), q, corrections + 1, precision, octaves);
    text_free(&name);
}

/* A normwise bound is no function of the condition number, so it has no line here. */
static void draw_bounds(chart *c, const study_row *row, slong octaves) {
    const study_setting *where = row->where;
    slong precision = arith_precision(&where->ar);
    if (row->proof.scale == BOUND_COMPONENTWISE) {
        text name = {0};
        text_printf(&name, "proved for %s: %.4g u·cond (%s)", method_name(row->method), row->bound,
                    row->proof.theorem);
        draw_bound(chart_add(c, name.data, SERIES_BOUND, method_style(row->method)), 0, row->bound,
                   1, precision, octaves);
        text_free(&name);
    }
    if (row->method < scheme_count && schemes[row->method].corrections > 0 &&
        is_unit_bezier(where) && !where->rational && where->degree >= 2 &&
        !plan_is_of_derivatives(where->plan)) {
        draw_published_bound(c, row->method, where->degree, precision, octaves);
    }
}

void draw_against_condition(chart *c, const study_summary *summary, const study_setting *where) {
    slong octaves = octaves_to_show(summary, where);
    condition_axes(c, arith_precision(&where->ar));
    c->y.label = "largest relative error (shown from u/10 to 1)";
    for (int pass = 0; pass < 2; pass++) {
        for (const study_row *row = summary->rows; row < summary->rows + summary->count; row++) {
            if (row->where == where && pass == 0) {
                draw_errors(c, row, octaves);
            } else if (row->where == where) {
                draw_bounds(c, row, octaves);
            }
        }
    }
}
