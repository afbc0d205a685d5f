#include "stability/picture.h"

#include "text/picture/page.h"
#include "stability/condition_chart.h"
#include "stability/report.h"
#include "stability/sentences.h"
#include "stability/style.h"
#include "number/memory.h"

/* In the order in which they are preferred as the horizontal axis. */
typedef enum { BY_DEGREE, BY_CLUSTERING, BY_WEIGHTS, BY_PRECISION, SWEEPS } swept;

enum { MOST_CHARTS = 24 };

/* Errors far below a rounding are drawn at this height, so that they take no room. */
#define LOWEST_SHOWN 0.1

typedef struct {
    chart charts[MOST_CHARTS];
    text titles[MOST_CHARTS];
    text labels[MOST_CHARTS];
    slong count;
} figure;

/* Tells apart the settings, f64 from mpfr:53 too. */
static slong key_of(const study_setting *where, swept along) {
    const slong keys[SWEEPS] = {where->degree, where->clustering, where->weight_range,
                                where->ar.kind == ARITH_MPFR ? where->ar.bits
                                                             : -(slong)where->ar.kind};
    return keys[along];
}

static double position_of(const study_setting *where, swept along) {
    return (double)(along == BY_PRECISION ? arith_precision(&where->ar) : key_of(where, along));
}

static bool in_one_chart(const study_setting *a, const study_setting *b, swept along) {
    for (swept other = 0; other < SWEEPS; other++) {
        if (other != along && key_of(a, other) != key_of(b, other)) {
            return false;
        }
    }
    return true;
}

/* An error of 1/u units leaves no digit, and a larger one would only flatten the other series. */
static double height_of(double error, const study_setting *where) {
    double no_digit = ldexp(1, (int)FLINT_MIN(arith_precision(&where->ar), 1000));
    return isnan(error) ? error : fmin(fmax(error, LOWEST_SHOWN), no_digit);
}

/* Of the plain basis, S is the value itself and M is 1. */
static const char *error_label(const study_setting *where, metric m) {
    const study_plan *plan = where->plan;
    bool plain = plan->basis && !plan_is_of_derivatives(plan) && !where->rational &&
                 plan->weight_ranges.count <= 1;
    if (m == METRIC_NORMWISE) {
        return plain ? "largest absolute error / u" : "largest normwise error / u·M";
    }
    return plain ? "largest relative error / u" : "largest componentwise error / u·S";
}

/* The title names what is fixed in the chart. */
static chart *start_chart(figure *f, const study_setting *where, swept along, metric m) {
    text *title = f->titles + f->count;
    describe_quantity(title, where->plan);
    if (along != BY_PRECISION) {
        text_printf(title, " in %s", arith_name(&where->ar).text);
    }
    if (where->seen == NULL && along != BY_DEGREE) {
        text_printf(title, ", degree %ld", where->degree);
    }
    if (where->seen == NULL && !where->plan->multiple_root && along != BY_CLUSTERING) {
        text_printf(title, ", clustering %ld", where->clustering);
    }
    if (where->weight_range != UNWEIGHTED && along != BY_WEIGHTS) {
        text_printf(title, ", weight range %ld", where->weight_range);
    }
    if (m == METRIC_CONDITION) {
        text_printf(title, ", near %s",
                    where->seen != NULL ? excerpt_of_rational(where->plan->near).text
                                        : "a multiple root");
    } else {
        text_printf(title, ": %s error", metric_names[m]);
        text_printf(f->labels + f->count, "%s (cut off at 1/u)", error_label(where, m));
    }
    chart *c = f->charts + f->count;
    *c = (chart){.title = text_string(title),
                 .y = {.label = text_string(f->labels + f->count), .logarithmic = true}};
    f->count++;
    return c;
}

/* S is at most M, so a componentwise bound is a normwise one too. */
static double bound_of(const study_row *row, metric m) {
    return m == METRIC_NORMWISE || row->proof.scale == BOUND_COMPONENTWISE ? row->bound
                                                                           : (double)NAN;
}

static void name_bounds(chart *c, bool any) {
    if (any) {
        (void)chart_add(c, "proved bounds", SERIES_BOUND, STYLE_GREY);
    }
}

static int by_position(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* One method's errors, or their bounds. False if there are none. */
static bool draw_method(chart *c, const study_summary *summary, const study_setting *like,
                        swept along, metric m, slong method, bool bounds) {
    chart_series *series = NULL;
    for (slong place = 0; place < summary->count; place++) {
        const study_row *row = summary->rows + place;
        const witness *found = row->witnesses + WITNESS_FOUND;
        double largest = fmax(row->largest[m], found->exists ? found->sample.size[m] : (double)NAN);
        double y = bounds ? bound_of(row, m) : height_of(largest, row->where);
        if (row->method != method || !in_one_chart(row->where, like, along) || isnan(y)) {
            continue;
        }
        if (series == NULL) {
            series = chart_add(c, bounds ? NULL : method_label(like->plan, method),
                               bounds ? SERIES_BOUND : method_marks(method), method_style(method));
        }
        series_add(series, position_of(row->where, along), y);
    }
    if (series != NULL) {
        qsort(series->xy, (size_t)series->count, 2 * sizeof(double), by_position);
    }
    if (series != NULL && bounds && series->count == 1) { /* a line needs two points */
        series->xy[0] -= 0.25;
        series_add(series, series->xy[0] + 0.5, series->xy[1]);
    }
    return series != NULL;
}

static void draw_sweep(figure *f, const study_summary *summary, const study_setting *like,
                       swept along, metric m) {
    static const char *const labels[SWEEPS] = {"degree", "clustering: decades of knot gaps",
                                               "weight range: decades each way (-1: no weights)",
                                               "precision, in bits"};
    chart *c = start_chart(f, like, along, m);
    c->x = (chart_axis){.label = labels[along], .whole = true};
    bool any = false;
    for (slong method = 0; method < method_count(); method++) {
        (void)draw_method(c, summary, like, along, m, method, false);
        any = draw_method(c, summary, like, along, m, method, true) || any;
    }
    name_bounds(c, any);
}

/* A power of ten well above every median, lest a spike at one knot flatten all the rest. */
static double profile_ceiling(const study_summary *summary, const study_setting *where) {
    double ceiling = 1e4;
    for (slong place = 0; place < summary->count; place++) {
        const study_row *row = summary->rows + place;
        while (row->where == where &&
               ceiling < 1e3 * height_of(row->median[METRIC_COMPONENTWISE], where)) {
            ceiling *= 10;
        }
    }
    return fmin(ceiling, height_of(INFINITY, where));
}

static void draw_profile(figure *f, const study_summary *summary, const study_setting *where) {
    chart *c = start_chart(f, where, SWEEPS, METRIC_COMPONENTWISE);
    double ceiling = profile_ceiling(summary, where);
    text *label = f->labels + (c - f->charts);
    text_printf(text_reset(label), "%s (cut off at %.3g)", error_label(where, METRIC_COMPONENTWISE),
                ceiling);
    c->y.label = text_string(label);
    c->x.label = where->seen->axes == 1 ? "x" : "u";
    double start = round_binary(where->range, FORMAT_F64);
    double end = round_binary(where->range + 1, FORMAT_F64);
    bool any = false;
    for (slong place = 0; place < summary->count; place++) {
        const study_row *row = summary->rows + place;
        if (row->where != where) {
            continue;
        }
        slong style = method_style(row->method);
        chart_series *series =
            chart_add(c, method_label(where->plan, row->method), SERIES_LINE, style);
        for (slong bin = 0; bin < PROFILE_BINS; bin++) {
            double part = ((double)bin + 0.5) / PROFILE_BINS;
            if (row->counted->profile[bin] > 0 || where->plan->exhaustive) { /* else no sample */
                series_add(series, (1 - part) * start + part * end,
                           fmin(height_of(row->counted->profile[bin], where), ceiling));
            }
        }
        double bound = bound_of(row, METRIC_COMPONENTWISE);
        if (!isnan(bound)) {
            series = chart_add(c, NULL, SERIES_BOUND, style);
            series_add(series, start, bound);
            series_add(series, end, bound);
            any = true;
        }
    }
    name_bounds(c, any);
}

static void draw_conditions(figure *f, const study_summary *summary) {
    const study *whole = summary->whole;
    for (slong s = 0; s < FLINT_MIN(whole->setting_count, MOST_CHARTS); s++) {
        draw_against_condition(start_chart(f, whole->settings + s, SWEEPS, METRIC_CONDITION),
                               summary, whole->settings + s);
    }
}

static void draw_study(figure *f, const study_summary *summary) {
    const study *whole = summary->whole;
    const study_plan *plan = &whole->plan;
    const slong lengths[SWEEPS] = {plan->degrees.count, plan->clusterings.count,
                                   plan->weight_ranges.count, plan->precisions.count};
    swept along = BY_DEGREE;
    for (swept other = 0; other < SWEEPS; other++) {
        along = lengths[other] > lengths[along] ? other : along;
    }
    bool sweeps = plan->spline == NULL || whole->setting_count > 1;
    for (slong s = 0; sweeps && s < whole->setting_count && f->count < MOST_CHARTS; s++) {
        if (key_of(whole->settings + s, along) == key_of(whole->settings, along)) {
            draw_sweep(f, summary, whole->settings + s, along, METRIC_COMPONENTWISE);
            draw_sweep(f, summary, whole->settings + s, along, METRIC_NORMWISE);
        }
    }
    for (slong s = 0; plan->spline != NULL && s < whole->setting_count && f->count < MOST_CHARTS;
         s++) {
        draw_profile(f, summary, whole->settings + s);
    }
}

kn_status save_study_pictures(const study_summary *summary, const char *svg_path,
                              const char *html_path, kn_error *error) {
    figure *f = allocate(1, sizeof *f);
    (plan_is_near_root(&summary->whole->plan) ? draw_conditions : draw_study)(f, summary);
    picture_page page = {"Stability study", f->charts, f->count, report_stability, summary};
    kn_status status = save_pictures(&page, svg_path, html_path, error);
    for (slong i = 0; i < f->count; i++) {
        chart_clear(f->charts + i);
        text_free(f->titles + i);
        text_free(f->labels + i);
    }
    flint_free(f);
    return status;
}
