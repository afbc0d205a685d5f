/* The true answer and the program's, in one picture. */
#include "check/operation_trial.h"

enum { DRAWN_POINTS = 600, TRUE_STYLE = 0, ANSWER_STYLE = 1 };

/* A curve; or of a surface or a volume, the line through the worst place. */
typedef struct {
    trial *t;
    const kn_spline *spline;
    int along;
    bool in_plane;  /* two coordinates are drawn, in place of one against the parameter */
    slong shown[2]; /* those coordinates; the second is drawn upwards */
} view;

static kn_status read_line(reading *there, const view *v, const kn_spline *spline, double x,
                           kn_error *error) {
    parameter at = {.exact = NULL};
    memcpy(at.value, v->t->worst.at, sizeof at.value);
    at.value[v->along] = x;
    return trial_read(there, v->t, spline, (query){.outside = OUTSIDE_EXTEND}, &at, false, error);
}

static kn_status add_point(chart_series *series, const view *v, const kn_spline *spline, double x,
                           kn_error *error) {
    if (isfinite(x)) {
        reading there;
        TRY(read_line(&there, v, spline, x, error));
        series_add(series, v->in_plane ? there.value[v->shown[0]] : x, there.value[v->shown[1]]);
    }
    return KN_OK;
}

/* Evenly spaced, but the one nearest to the worst place is moved there. */
static double drawn_parameter(const view *v, slong i) {
    const axis *a = v->spline->axis + v->along;
    double start = nearest_double(axis_start(a));
    double step = nearest_double(axis_end(a)) / DRAWN_POINTS - start / DRAWN_POINTS;
    double x = start + step * fmin((double)i, DRAWN_POINTS - 1e-6);
    double worst = v->t->worst.at[v->along];
    return v->t->worst.axes > 0 && fabs(x - worst) <= step / 2 ? worst : x;
}

static kn_status add_curve(chart *c, const view *v, const kn_spline *spline, const char *name,
                           slong style, kn_error *error) {
    chart_series *line = chart_add(c, name, SERIES_LINE, style);
    for (slong i = 0; i <= DRAWN_POINTS; i++) {
        TRY(add_point(line, v, spline, drawn_parameter(v, i), error));
    }
    return KN_OK;
}

static kn_status draw_functions(chart *charts, const view *v, kn_error *error) {
    trial *t = v->t;
    TRY(add_curve(charts, v, t->reference, "true", TRUE_STYLE, error));
    TRY(add_curve(charts, v, t->aligned, "result", ANSWER_STYLE, error));
    if (t->found.outcome == OUTCOME_NO && t->worst.axes > 0) {
        TRY(add_point(chart_add(charts, "worst place", SERIES_DOTS, ANSWER_STYLE), v, t->aligned,
                      t->worst.at[v->along], error));
    }
    charts[1] = (chart){"Their distance", {.label = "parameter"}, .y = {.label = "distance"}};
    chart_series *line = chart_add(charts + 1, NULL, SERIES_LINE, ANSWER_STYLE);
    for (slong i = 0; i <= DRAWN_POINTS; i++) {
        reading sides[2];
        double x = drawn_parameter(v, i);
        TRY(read_line(sides, v, t->reference, x, error));
        TRY(read_line(sides + 1, v, t->aligned, x, error));
        double distance = 0;
        for (slong c = 0; c < t->reference->dimension; c++) {
            distance = hypot(distance, sides[0].value[c] - sides[1].value[c]);
        }
        series_add(line, x, distance);
    }
    return KN_OK;
}

/* Roots, a box, or the way to the nearest point. */
static kn_status draw_numbers(chart *c, const view *v, const double *numbers, slong count,
                              const char *name, slong style, kn_error *error) {
    const operation_request *request = v->t->request;
    grading kind = request->what->grading;
    if (kind == AS_ROOTS) {
        chart_series *marks =
            chart_add(c, name, style == TRUE_STYLE ? SERIES_RULES : SERIES_DOTS, style);
        for (slong i = 0; i < count; i++) {
            TRY(add_point(marks, v, v->spline, numbers[i], error));
        }
    } else if (kind == AS_BOX && count == v->t->truth.count) {
        chart_series *box = chart_add(c, name, SERIES_LINE, style);
        for (slong corner = 0; corner <= 4; corner++) {
            slong right = (corner + 1) / 2 % 2;
            series_add(box,
                       v->in_plane ? numbers[2 * v->shown[0] + right]
                                   : drawn_parameter(v, right * DRAWN_POINTS),
                       numbers[2 * v->shown[1] + corner / 2 % 2]);
        }
    } else if (kind == AS_NEAREST && count > 0) {
        const fmpq *point = request->arguments[ARG_POINT].at;
        chart_series *way = chart_add(c, name, SERIES_LINE_AND_DOTS, style);
        TRY(add_point(way, v, v->spline, numbers[0], error));
        series_add(way, v->in_plane ? nearest_double(point + v->shown[0]) : numbers[0],
                   nearest_double(point + v->shown[1]));
    }
    return KN_OK;
}

kn_status draw_trial(trial *t, kn_error *error) {
    static const char *const labels[] = {"x", "y", "z", "a further coordinate"};
    chart *charts = t->options.charts;
    const kn_spline *alone =
        t->truth.made.spline != NULL ? t->truth.made.spline : t->request->spline;
    view v = {t, .spline = t->aligned != NULL ? t->aligned : alone};
    charts[0] = (chart){.title = "The true answer and the result"};
    if (v.spline == NULL || v.spline->dimension == 0) {
        return KN_OK;
    }
    v.along = (int)FLINT_MIN(request_integer(t->request, ARG_ALONG), v.spline->axes - 1);
    v.in_plane = v.spline->dimension > 1 && v.spline->axes == 1;
    v.shown[1] = FLINT_MAX(t->worst.coordinate, v.in_plane) % v.spline->dimension;
    charts[0].x.label = v.in_plane ? labels[0] : "parameter";
    charts[0].y.label = v.spline->dimension == 1 ? "value" : labels[FLINT_MIN(v.shown[1], 3)];
    charts[0].equal_scales = v.in_plane;
    if (t->aligned != NULL) {
        return draw_functions(charts, &v, error);
    }
    bool is_true = t->truth.made.spline != NULL;
    TRY(add_curve(charts, &v, v.spline, is_true ? "true" : "spline",
                  is_true ? TRUE_STYLE : STYLE_GREY, error));
    if (is_true || !t->answerable) {
        return KN_OK;
    }
    double *numbers = trial_allocate(t, t->truth.count, sizeof(double));
    for (slong i = 0; i < t->truth.count; i++) {
        numbers[i] = nearest_double(t->truth.values + i);
    }
    TRY(draw_numbers(charts, &v, numbers, t->truth.count, "true", TRUE_STYLE, error));
    return draw_numbers(charts, &v, t->answer->numbers, t->answer->count, "result", ANSWER_STYLE,
                        error);
}
