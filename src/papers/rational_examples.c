#include "papers/rational_examples.h"

void rational_denominator(fmpq_t sum, const paper_example *e, slong order) {
    slong l = example_span(e);
    fmpq_t basis;
    fmpq_init(basis);
    fmpq_zero(sum);
    for (slong j = l - order + 1; j <= l; j++) {
        example_b_spline(basis, e, j, order);
        fmpq_addmul(sum, basis, e->curve->weights + j);
    }
    fmpq_clear(basis);
}

void rational_definition(fmpq_t value, const paper_example *e, slong i, const fmpq_t sum) {
    example_b_spline(value, e, i, e->curve->axis[0].degree + 1);
    if (!fmpq_is_zero(e->curve->weights + i)) {
        fmpq_mul(value, value, e->curve->weights + i);
    }
    fmpq_div(value, value, sum);
}

bool meets_definition(const paper_example *e, const tableau *triangle, const fmpq_t sum) {
    slong p = e->curve->axis[0].degree;
    fmpq_t value;
    fmpq_init(value);
    bool meets = true;
    for (slong i = example_span(e) - p; i <= example_span(e); i++) {
        rational_definition(value, e, i, sum);
        meets = meets && fmpq_equal(value, tableau_number(triangle, "R", p, i));
    }
    fmpq_clear(value);
    return meets;
}

paper_example basis_view(kn_spline *room, const paper_example *e, fmpq *weights) {
    *room = *e->curve;
    room->dimension = 0;
    room->points = NULL;
    room->weights = weights;
    room->weights_positive = false;
    return (paper_example){e->r, room, {*e->x}};
}
