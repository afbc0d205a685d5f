#include "inspect/spline_picture.h"

#include "spline/greville.h"
#include "inspect/trace.h"
#include "number/memory.h"

enum { SURFACE_LINES = 13, MOST_MARKED = 600, MOST_NAMED = 14 };

/* How a parameter and a value become a point of the page. A point with too few coordinates for a
 * picture of its own is drawn over its parameter. */
typedef struct {
    int axes;
    slong dimension;
    double stretch[MAX_AXES]; /* of the parameters, for a function of two */
    chart_series *series;
} view;

static bool is_graph(const view *v) {
    return v->dimension == 1;
}

static void add_point(const view *v, const double at[MAX_AXES], const double *value) {
    if (v->dimension + (is_graph(v) ? v->axes : 0) == 2) {
        series_add(v->series, is_graph(v) ? at[0] : value[0], value[v->dimension - 1]);
        return;
    }
    double x = is_graph(v) ? at[0] * v->stretch[0] : value[0];
    double y = is_graph(v) ? at[1] * v->stretch[1] : value[1];
    double z = is_graph(v) ? value[0] : value[2];
    /* Seen from 30 degrees to the side and 30 degrees above. */
    double cosine = sqrt(0.75);
    series_add(v->series, cosine * x + 0.5 * y, 0.5 * (cosine * y - 0.5 * x) + cosine * z);
}

static void visit_value(void *context, const double at[MAX_AXES], const double *values,
                        const slong *points, slong count) {
    (void)points;
    (void)count;
    const view *v = context;
    if (values == NULL) {
        series_break(v->series);
    } else {
        add_point(v, at, values);
    }
}

static double domain_length(const axis *a) {
    return round_binary(axis_end(a), FORMAT_F64) - round_binary(axis_start(a), FORMAT_F64);
}

static view view_of(chart *c, const kn_spline *spline) {
    view v = {.axes = spline->axes, .dimension = spline->dimension};
    if (spline->axes == 2 && is_graph(&v)) {
        for (int a = 0; a < 2; a++) {
            v.stretch[a] = 1 / domain_length(spline->axis + a);
        }
        /* The base is twice as wide as the values range. */
        double least = INFINITY;
        double most = -INFINITY;
        for (slong i = 0; i < spline_point_count(spline); i++) {
            least = fmin(least, round_binary(spline->points + i, FORMAT_F64));
            most = fmax(most, round_binary(spline->points + i, FORMAT_F64));
        }
        for (int a = 0; most > least && a < 2; a++) {
            v.stretch[a] *= 2 * (most - least);
        }
    }
    bool flat = v.dimension + (is_graph(&v) ? v.axes : 0) == 2;
    c->equal_scales = !is_graph(&v);
    c->x.label = !flat ? NULL : is_graph(&v) ? "x" : "coordinate 0";
    c->y.label = !flat ? NULL : is_graph(&v) ? "value" : "coordinate 1";
    return v;
}

/* A point of zero weight is a direction, and has no place. */
static void add_control_point(const view *v, const kn_spline *spline, fmpq *const sites[MAX_AXES],
                              slong i, slong j) {
    slong index = i * spline->axis[1].points + j;
    if (spline->weights != NULL && fmpq_is_zero(spline->weights + index)) {
        series_break(v->series);
        return;
    }
    double at[MAX_AXES] = {round_binary(sites[0] + i, FORMAT_F64),
                           spline->axes == 2 ? round_binary(sites[1] + j, FORMAT_F64) : 0};
    double value[3] = {0};
    for (slong c = 0; c < FLINT_MIN(spline->dimension, 3); c++) {
        value[c] = round_binary(spline->points + index * spline->dimension + c, FORMAT_F64);
    }
    add_point(v, at, value);
}

static void draw_net(chart *c, view v, const kn_spline *spline, const char *name) {
    if (spline_point_count(spline) > MOST_MARKED) {
        return;
    }
    v.series = chart_add(c, name, SERIES_POLYGON, STYLE_GREY);
    fmpq *sites[MAX_AXES] = {greville_abscissae(spline->axis),
                             spline->axes == 2 ? greville_abscissae(spline->axis + 1) : NULL};
    for (int along = 0; along < spline->axes; along++) {
        const axis *a = spline->axis + along;
        for (slong line = 0; line < spline->axis[1 - along].points; line++) {
            for (slong n = 0; n < a->points + a->periodic; n++) {
                slong k = n % a->points;
                if (n > 0 && is_graph(&v) && fmpq_cmp(sites[along] + k, sites[along] + n - 1) < 0) {
                    series_break(v.series); /* the period starts again */
                }
                add_control_point(&v, spline, sites, along == 0 ? k : line, along == 0 ? line : k);
            }
            series_break(v.series);
        }
    }
    rationals_free(sites[0], spline->axis[0].points);
    rationals_free(sites[1], spline->axis[1].points);
}

static void draw_knots(chart *c, const axis *a, const char *name) {
    if (a->functions > MOST_MARKED) {
        return;
    }
    chart_series *rules = chart_add(c, name, SERIES_RULES, STYLE_GREY);
    for (const fmpq *knot = axis_start(a); knot <= axis_end(a); knot++) {
        if (knot == axis_start(a) || !fmpq_equal(knot, knot - 1)) {
            series_add(rules, round_binary(knot, FORMAT_F64), 0);
        }
    }
}

static void draw_poles(chart *c, const root_list *poles) {
    chart_series *rules = poles->count > 0 ? chart_add(c, "poles", SERIES_RULES, 1) : NULL;
    for (slong i = 0; i < poles->count; i++) {
        series_add(rules, root_nearest_double(poles->at + i), 0);
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Beside a pole the values have no bound, so the frame is set by the middle ones. */
static void frame_the_middle(chart_axis *shown, const chart *c, int along) {
    double *values = NULL;
    slong count = 0;
    slong capacity = 0;
    for (slong place = 0; place < c->count; place++) {
        const chart_series *s = c->series + place;
        for (slong i = 0; s->kind == SERIES_LINE && i < s->count; i++) {
            values = reserve(values, &capacity, count + 1, sizeof(double));
            values[count] = s->xy[2 * i + along];
            count += isfinite(values[count]) != 0;
        }
    }
    if (count > 0) {
        qsort(values, (size_t)count, sizeof(double), ascending);
        double least = values[count / 8];
        double most = values[count - 1 - count / 8];
        shown->least = least - (most - least) / 2;
        shown->most = most + (most - least) / 2;
    }
    flint_free(values);
}

static kn_status find_poles(root_list *poles, const kn_spline *spline, bool basis,
                            const limits *bounds, kn_error *error) {
    if (spline->axes > 1 || spline->weights_positive) {
        return KN_OK;
    }
    spline_data data = spline_data_of(spline);
    data.points = basis ? NULL : data.points; /* nothing cancels in the basis */
    kn_spline *curve = NULL;
    TRY(spline_new(&curve, &data, &no_limits, error));
    kn_status status = curve_poles(poles, curve, bounds, error);
    spline_free(curve);
    return status;
}

/* Runs the tracer, with the curve's poles if it can have any. */
static kn_status trace_around_poles(chart *c, tracer job, bool against_x, const kn_spline *spline,
                                    const settings *options, kn_error *error) {
    kn_status status = find_poles(&job.poles, spline, job.basis, &options->bounds, error);
    status = status == KN_OK ? trace_spline(&job, spline, options, error) : status;
    if (job.poles.count > 0) {
        frame_the_middle(&c->y, c, 1);
        if (against_x) {
            draw_poles(c, &job.poles);
        } else {
            frame_the_middle(&c->x, c, 0);
        }
    }
    root_list_clear(&job.poles);
    return status;
}

/* What the legend calls the parts. */
typedef struct {
    const char *line;
    const char *net;
    const char *knots;
} part_names;

static kn_status draw_named(chart *c, const kn_spline *spline, part_names names,
                            const settings *options, kn_error *error) {
    view v = view_of(c, spline);
    bool against_x = is_graph(&v) && v.axes == 1;
    if (against_x) {
        draw_knots(c, spline->axis, names.knots);
    }
    if (options->ask.derivative[0] + options->ask.derivative[1] == 0 && spline->dimension > 0) {
        draw_net(c, v, spline, names.net);
    }
    v.series = chart_add(c, names.line, SERIES_LINE, 0);
    for (int along = 0; along < spline->axes; along++) {
        tracer job = {.visit = visit_value,
                      .context = &v,
                      .along = along,
                      .lines = spline->axes == 1 ? 1 : SURFACE_LINES};
        TRY(trace_around_poles(c, job, against_x, spline, options, error));
    }
    return KN_OK;
}

kn_status draw_spline(chart *c, const kn_spline *spline, const settings *options, kn_error *error) {
    if (spline->axes == MAX_AXES) {
        return FAIL(error, KN_INVALID, "a volume cannot be drawn; --basis draws its three bases");
    }
    bool differentiated = options->ask.derivative[0] + options->ask.derivative[1] > 0;
    part_names names = {differentiated      ? "derivative"
                        : spline->axes == 1 ? "curve"
                                            : "surface",
                        spline->axes == 1 ? "control polygon" : "control net", "knots"};
    return draw_named(c, spline, names, options, error);
}

/* Function i is series first + i. Each point carries a number, so that gaps in a function show. */
typedef struct {
    chart *c;
    slong first;
    slong visit;
    slong *last_visits;
} basis_pens;

static void visit_basis(void *context, const double at[MAX_AXES], const double *values,
                        const slong *points, slong count) {
    basis_pens *pens = context;
    pens->visit++;
    for (slong n = 0; n < count; n++) {
        slong i = points[n];
        chart_series *series = pens->c->series + pens->first + i;
        if (pens->last_visits[i] != pens->visit - 1) {
            series_break(series);
        }
        series_add(series, at[0], values[n]);
        pens->last_visits[i] = pens->visit;
    }
}

static kn_status draw_curve_basis(chart *c, const kn_spline *curve, const settings *options,
                                  kn_error *error) {
    slong count = curve->axis[0].points;
    draw_knots(c, curve->axis, "knots");
    basis_pens pens = {c, c->count, 0, allocate(count, sizeof(slong))};
    for (slong i = 0; i < count; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "%c%ld", curve->weights != NULL ? 'R' : 'N', i);
        (void)chart_add(c, count <= MOST_NAMED ? name : NULL, SERIES_LINE, i);
    }
    tracer job = {.visit = visit_basis, .context = &pens, .basis = true, .lines = 1};
    kn_status status = trace_around_poles(c, job, true, curve, options, error);
    flint_free(pens.last_visits);
    return status;
}

kn_status draw_basis(chart *charts, const kn_spline *spline, const settings *options,
                     kn_error *error) {
    static const char *const titles[MAX_AXES] = {"The basis along u", "The basis along v",
                                                 "The basis along w"};
    if (spline->axes == 1) {
        *charts = (chart){.title = spline->weights != NULL ? "The rational basis" : "The basis",
                          .x.label = "x",
                          .y.label = options->ask.derivative[0] > 0 ? "derivative" : "value"};
        return draw_curve_basis(charts, spline, options, error);
    }
    query ask;
    TRY(settings_query(&ask, options, spline, true, error));
    for (int a = 0; a < FLINT_MIN(spline->axes, MAX_AXES); a++) {
        settings along = *options;
        along.ask = (query){.derivative = {ask.derivative[a], 0}};
        charts[a] = (chart){.title = titles[a],
                            .x.label = parameter_name(spline->axes, a),
                            .y.label = ask.derivative[a] > 0 ? "derivative" : "value"};
        kn_spline *curve = NULL;
        spline_data data = {.axes = 1, .axis = {spline_data_of(spline).axis[a]}};
        TRY(spline_new(&curve, &data, &no_limits, error));
        kn_status status = draw_curve_basis(charts + a, curve, &along, error);
        spline_free(curve);
        TRY(status);
    }
    return KN_OK;
}

static kn_status draw_denominator(chart *c, const kn_spline *curve, const char *knots,
                                  const settings *options, kn_error *error) {
    spline_data data = spline_data_of(curve);
    slong count = curve->axis[0].points;
    fmpq *weights = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        spline_homogeneous(weights + i, curve, i, curve->dimension);
    }
    data.points = weights;
    data.dimension = 1;
    data.weights = NULL;
    kn_spline *denominator = NULL;
    kn_status status = spline_new(&denominator, &data, &no_limits, error);
    rationals_free(weights, count);
    TRY(status);
    chart_series *zero = chart_add(c, NULL, SERIES_BOUND, STYLE_GREY);
    series_add(zero, round_binary(axis_start(curve->axis), FORMAT_F64), 0);
    series_add(zero, round_binary(axis_end(curve->axis), FORMAT_F64), 0);
    status =
        draw_named(c, denominator, (part_names){"denominator", "weights", knots}, options, error);
    spline_free(denominator);
    return status;
}

kn_status draw_split(chart charts[SPLIT_CHARTS], slong *count, const kn_spline *curve,
                     split_result *split, const settings *options, kn_error *error) {
    charts[0].title = split->spline != NULL
                          ? "The weights as given"
                          : "The weights as given: there are poles, so no splitting can help";
    *count = split->spline == NULL ? 1 : curve->dimension > 0 ? 3 : 2;
    TRY(draw_denominator(charts, curve, "knots", options, error));
    draw_poles(charts, &split->poles);
    charts[1].title = "The weights after splitting";
    charts[2].title = "The curve, with its new control polygon";
    TRY(*count > 1 ? draw_denominator(charts + 1, split->spline, "breakpoints", options, error)
                   : KN_OK);
    return *count > 2 ? draw_spline(charts + 2, split->spline, options, error) : KN_OK;
}
