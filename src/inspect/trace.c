#include "inspect/trace.h"

#include "number/memory.h"
#include "positive/reach.h"

enum {
    CURVE_STEPS = 720,
    SURFACE_STEPS = 90,
    LEAST_STEPS = 8,   /* on a span, however short */
    MOST_SPANS = 1000, /* with more, the knots are too dense to see, and are ignored */
    INSIDE_BITS = 40   /* a span's end is approached to this many bits of its width */
};

typedef struct {
    const tracer *job;
    const kn_spline *spline;
    slong smoothness; /* a knot of greater multiplicity is a jump */
    evaluator *source;
    fmpq *at; /* and one number more */
    slong width;
    double *values;
    slong *points;
    slong next_pole;
} pen;

static void lift(const pen *p) {
    p->job->visit(p->job->context, NULL, NULL, NULL, 0);
}

static kn_status visit_point(pen *p, kn_error *error) {
    const tracer *job = p->job;
    double at[MAX_AXES] = {round_binary(p->at, FORMAT_F64), round_binary(p->at + 1, FORMAT_F64)};
    while (p->next_pole < job->poles.count &&
           root_nearest_double(job->poles.at + p->next_pole) <= at[0]) {
        lift(p);
        p->next_pole++;
    }
    slong spans[MAX_AXES];
    results out = {.doubles = p->values, .format = FORMAT_F64, .spans = spans};
    kn_status status = evaluate(&out, p->source, (parameters){1, .exact = p->at}, error);
    if (status == KN_UNDEFINED || status == KN_UNDECIDED) {
        lift(p);
        return KN_OK;
    }
    TRY(status);
    for (slong n = 0; job->basis && n < p->width; n++) {
        p->points[n] = basis_point(p->spline, spans, n);
    }
    job->visit(job->context, at, p->values, p->points, p->width);
    return KN_OK;
}

static kn_status trace_interval(pen *p, const fmpq_t from, const fmpq_t to, slong steps,
                                kn_error *error) {
    for (slong i = 0; i <= steps; i++) {
        slong parts = i < steps ? steps : 1L << INSIDE_BITS;
        rational_between(p->at + p->job->along, from, to, i < steps ? i : parts - 1, parts);
        TRY(visit_point(p, error));
    }
    return KN_OK;
}

static kn_status trace_line(pen *p, kn_error *error) {
    const axis *a = p->spline->axis + p->job->along;
    slong steps = p->spline->axes == 1 ? CURVE_STEPS : SURFACE_STEPS;
    if (a->functions - a->degree > MOST_SPANS / p->job->lines) {
        return trace_interval(p, axis_start(a), axis_end(a), LEAST_STEPS * steps, error);
    }
    slong multiplicity = 0;
    for (const fmpq *knot = axis_start(a); knot < axis_end(a); knot++) {
        multiplicity++;
        if (fmpq_equal(knot, knot + 1)) {
            continue;
        }
        if (multiplicity > p->smoothness) {
            lift(p);
        }
        multiplicity = 0;
        fmpq *share = p->at + p->job->along;
        fmpq_sub(share, knot + 1, knot);
        fmpq_sub(p->at + MAX_AXES, axis_end(a), axis_start(a));
        fmpq_div(share, share, p->at + MAX_AXES);
        slong more = (slong)(round_binary(share, FORMAT_F64) * (double)steps);
        TRY(trace_interval(p, knot, knot + 1, LEAST_STEPS + more, error));
    }
    return KN_OK;
}

static kn_status trace_lines(pen *p, kn_error *error) {
    int across = 1 - p->job->along;
    for (slong line = 0; line < p->job->lines; line++) {
        if (p->spline->axes > 1) {
            axis_grid_point(p->at + across, p->spline->axis + across, line, p->job->lines);
        }
        TRY(trace_line(p, error));
        lift(p);
    }
    return KN_OK;
}

kn_status trace_spline(const tracer *job, const kn_spline *spline, const settings *options,
                       kn_error *error) {
    pen p = {.job = job,
             .spline = spline,
             .smoothness = spline->axis[job->along].degree - options->ask.derivative[job->along],
             .width = query_width(spline, &(query){.basis = job->basis})};
    TRY(evaluator_as_set(&p.source, spline, options, job->basis, false, error));
    p.at = rationals_new(MAX_AXES + 1);
    p.values = allocate(p.width, sizeof(double));
    p.points = allocate(p.width, sizeof(slong));
    kn_status status = trace_lines(&p, error);
    rationals_free(p.at, MAX_AXES + 1);
    flint_free(p.values);
    flint_free(p.points);
    evaluator_free(p.source);
    return status;
}
