#include "inspect/trace.h"

#include "number/memory.h"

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
    sampler *source;
    fmpq *at;
    double *values;
    slong next_pole;
} pen;

static void lift(const pen *p) {
    p->job->visit(p->job->context, NULL, NULL, NULL);
}

static kn_status visit_point(pen *p, kn_error *error) {
    const tracer *job = p->job;
    double at[MAX_AXES] = {round_binary(p->at, FORMAT_F64), round_binary(p->at + 1, FORMAT_F64)};
    for (; p->next_pole < job->pole_count && job->poles[p->next_pole] <= at[0]; p->next_pole++) {
        lift(p);
    }
    sample found;
    kn_status status = sampler_at(&found, p->source, p->at, NULL, error);
    if (status == KN_UNDEFINED || status == KN_UNDECIDED) {
        lift(p);
        return KN_OK;
    }
    for (slong c = 0; status == KN_OK && c < found.count; c++) {
        p->values[c] = strtod(text_string(found.values + c), NULL);
    }
    if (status == KN_OK) {
        job->visit(job->context, at, p->values, &found);
    }
    return status;
}

static kn_status trace_interval(pen *p, const fmpq_t from, const fmpq_t to, slong steps,
                                kn_error *error) {
    fmpq *x = p->at + p->job->along;
    fmpq *part = p->at + MAX_AXES;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i <= steps; i++) {
        fmpq_set_si(part, i < steps ? i : (1L << INSIDE_BITS) - 1,
                    i < steps ? (ulong)steps : 1UL << INSIDE_BITS);
        fmpq_sub(x, to, from);
        fmpq_mul(x, x, part);
        fmpq_add(x, x, from);
        status = visit_point(p, error);
    }
    return status;
}

static kn_status trace_line(pen *p, kn_error *error) {
    const axis *a = p->spline->axis + p->job->along;
    slong steps = p->spline->axes == 1 ? CURVE_STEPS : SURFACE_STEPS;
    if (a->functions - a->degree > MOST_SPANS / p->job->lines) {
        return trace_interval(p, axis_start(a), axis_end(a), LEAST_STEPS * steps, error);
    }
    long double length =
        rational_to_long_double(axis_end(a)) - rational_to_long_double(axis_start(a));
    kn_status status = KN_OK;
    slong multiplicity = 0;
    for (const fmpq *knot = axis_start(a); status == KN_OK && knot < axis_end(a); knot++) {
        multiplicity++;
        if (fmpq_equal(knot, knot + 1)) {
            continue;
        }
        if (multiplicity > p->smoothness) {
            lift(p);
        }
        multiplicity = 0;
        long double share =
            (rational_to_long_double(knot + 1) - rational_to_long_double(knot)) / length;
        status = trace_interval(p, knot, knot + 1,
                                LEAST_STEPS + (slong)(fminl(share, 1) * (long double)steps), error);
    }
    return status;
}

kn_status trace_spline(const tracer *job, const kn_spline *spline, const settings *options,
                       kn_error *error) {
    settings rounded = *options;
    rounded.round = (rounding){.format = FORMAT_F64};
    pen p = {.job = job,
             .spline = spline,
             .smoothness = spline->axis[job->along].degree - options->ask.derivative[job->along]};
    kn_status status = sampler_new(&p.source, spline, &rounded, job->basis, false, error);
    if (status != KN_OK) {
        return status;
    }
    p.at = rationals_new(MAX_AXES + 1);
    p.values = allocate(query_width(spline, &(query){.basis = job->basis}), sizeof(double));
    for (slong line = 0; status == KN_OK && line < job->lines; line++) {
        if (spline->axes == 2) {
            axis_grid_point(p.at + 1 - job->along, spline->axis + 1 - job->along, line, job->lines);
        }
        status = trace_line(&p, error);
        lift(&p);
    }
    rationals_free(p.at, MAX_AXES + 1);
    flint_free(p.values);
    sampler_free(p.source);
    return status;
}
