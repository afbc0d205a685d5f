#include "papers/weighted_examples.h"

#include "tchebycheff/refine.h"

void give_functions(paper_example *e, const weight_functions *functions) {
    reproduction *r = e->r;
    spline_data data = spline_data_of(e->curve);
    slong count = e->curve->axis[0].points;
    fmpq *points = rationals_new(count * count);
    for (slong i = 0; i < count; i++) {
        fmpq_one(points + i * count + i);
    }
    kn_spline *curve = NULL;
    data.axis[0].weight_functions = functions;
    data.points = points;
    data.dimension = count;
    if (paper_ok(r, spline_new(&curve, &data, NULL, &r->error))) {
        spline_free(e->curve);
        e->curve = curve;
    }
    rationals_free(points, count * count);
}

void give_weights(paper_example *e, const char *const *sources, bool periodic) {
    weight_functions *functions = NULL;
    slong count = e->curve->axis[0].degree + 1;
    if (paper_ok(e->r, weight_functions_parse(&functions, sources, count, &e->r->error))) {
        fmpq_one(functions->functions->breaks + 1);
        functions->functions->bounded = functions->functions->periodic = periodic;
    }
    give_functions(e, functions);
    weight_functions_free(functions);
}

void basis_at(fmpq *exact, arb_ptr balls, const paper_example *e, const fmpq_t x, query ask) {
    reproduction *r = e->r;
    evaluator *source = NULL;
    ask.outside = OUTSIDE_SUM;
    if (paper_ok(r, evaluator_new(&source, e->curve, &ask, NULL, NULL, NULL, &r->error))) {
        results out = {.rationals = exact, .balls = balls, .bits = EXAMPLE_BITS};
        paper_ok(r, evaluate(&out, source, (parameters){1, .exact = x}, &r->error));
    }
    evaluator_free(source);
}

paper_example with_knot(const paper_example *e, const fmpq_t knot) {
    reproduction *r = e->r;
    construction made;
    const refinement along[MAX_AXES] = {{.knots = knot, .count = 1}};
    arith exact = {.kind = ARITH_EXACT};
    if (!paper_ok(r, tchebycheff_refine(&made, e->curve, along, &exact, NULL, &r->error))) {
        paper_ok(r, spline_rounded(&made.spline, e->curve, &exact, &r->error));
    }
    paper_example finer;
    example_init_with(&finer, r, construction_release(&made), e->x);
    return finer;
}

bool all_equal(const fmpq *a, const fmpq *b, slong count) {
    slong i = 0;
    while (i < count && fmpq_equal(a + i, b + i)) {
        i++;
    }
    return i == count;
}
