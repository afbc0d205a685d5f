#include "papers/paper_tools.h"

#include "number/parse.h"
#include "operation/pieces.h"
#include "positive/reach.h"

enum { MOST_DEGREE = 6, EXAMPLE_SEQUENCE = 1972 };

generator paper_random(const reproduction *r, uint64_t sequence, slong index) {
    return random_stream(sequence + ((r->seed - 1) << 16U), (uint64_t)index);
}

static fmpq *numbers_of(slong *count, reproduction *r, const char *written) {
    *count = written != NULL;
    if (written == NULL) {
        return NULL;
    }
    for (const char *at = written; *at != '\0'; at++) {
        *count += *at == ' ';
    }
    fmpq *numbers = rationals_new(*count);
    for (slong i = 0; i < *count; i++) {
        size_t length = strcspn(written, " ");
        paper_ok(r, parse_number(numbers + i, written, length, NULL, &r->error));
        written += length + 1;
    }
    return numbers;
}

void example_init_with(paper_example *e, reproduction *r, kn_spline *curve, const fmpq_t x) {
    e->r = r;
    e->curve = curve;
    fmpq_init(e->x);
    fmpq_set(e->x, x);
}

void example_init(paper_example *e, reproduction *r, slong degree, const char *knots,
                  const char *points, const char *weights, const char *x) {
    const char *written[] = {knots, points, weights, x};
    fmpq *numbers[LENGTH_OF(written)];
    slong counts[LENGTH_OF(written)];
    for (slong i = 0; i < LENGTH_OF(written); i++) {
        numbers[i] = numbers_of(counts + i, r, written[i]);
    }
    spline_data data = {.axes = 1,
                        .axis = {{.degree = degree,
                                  .knots = numbers[0],
                                  .knot_count = counts[0],
                                  .points = counts[2]}},
                        .dimension = counts[1] / FLINT_MAX(counts[0] - degree - 1, 1),
                        .points = numbers[1],
                        .weights = numbers[2]};
    kn_spline *curve = NULL;
    paper_ok(r, spline_new(&curve, &data, NULL, &r->error));
    example_init_with(e, r, curve, numbers[3]);
    for (slong i = 0; i < LENGTH_OF(written); i++) {
        rationals_free(numbers[i], counts[i]);
    }
}

static void random_fraction(fmpq_t x, generator *source, slong least, slong most) {
    slong numerator = random_integer(source, least, most);
    fmpq_set_si(x, numerator, (ulong)random_integer(source, 1, 7));
}

void example_init_random(paper_example *e, reproduction *r, slong index, bool rational) {
    generator source = paper_random(r, EXAMPLE_SEQUENCE, index);
    slong degree = 1 + index % MOST_DEGREE;
    slong count = degree + random_integer(&source, 1, 5);
    slong knot_count = count + degree + 1;
    slong span = random_integer(&source, degree, count - 1);
    bool clamped = random_integer(&source, 0, 1) == 1;
    fmpq *knots = rationals_new(knot_count);
    fmpq *points = rationals_new(count);
    fmpq *weights = rationals_new(count);
    for (slong i = 1; i < knot_count; i++) {
        bool outer = i <= degree || i > count;
        if (i == span + 1 || (!(clamped && outer) && random_integer(&source, 0, 3) > 0)) {
            random_fraction(knots + i, &source, 1, 9);
        }
        fmpq_add(knots + i, knots + i, knots + i - 1);
    }
    for (slong i = 0; i < count; i++) {
        random_fraction(points + i, &source, -20, 20);
        random_fraction(weights + i, &source, 1, 20);
    }
    spline_data data = {.axes = 1,
                        .axis = {{.degree = degree, .knots = knots, .knot_count = knot_count}},
                        .dimension = 1,
                        .points = points,
                        .weights = rational ? weights : NULL};
    kn_spline *curve = NULL;
    paper_ok(r, spline_new(&curve, &data, NULL, &r->error));
    example_init_with(e, r, curve, knots + span);
    fmpq_sub(knots, knots + span + 1, e->x);
    fmpq_set_si(points, random_integer(&source, 0, 6), 7);
    fmpq_addmul(e->x, knots, points);
    rationals_free(knots, knot_count);
    rationals_free(points, count);
    rationals_free(weights, count);
}

void example_clear(paper_example *e) {
    spline_free(e->curve);
    fmpq_clear(e->x);
}

slong example_span(const paper_example *e) {
    return axis_knots_below(e->curve->axis, e->x, true) - 1;
}

kn_status example_try(fmpq_t value, tableau *record, const paper_example *e,
                      const char *scheme_name, slong function, kn_error *error) {
    query ask = {.basis = function >= 0, .outside = OUTSIDE_SUM};
    evaluator *exact = NULL;
    evaluation result;
    fmpq_zero(value);
    kn_status status = evaluator_new(&exact, e->curve, &ask, scheme_named(scheme_name),
                                     &(arith){.kind = ARITH_EXACT}, NULL, error);
    if (status == KN_OK) {
        status = evaluator_at(&result, exact, e->x, record, error);
    }
    for (slong c = 0; status == KN_OK && c < query_width(e->curve, &ask); c++) {
        if (ask.basis ? basis_point(e->curve, result.spans, c) == function : c == 0) {
            fmpq_set(value, (const fmpq *)result.values + c);
        }
    }
    evaluator_free(exact);
    return status;
}

void example_basis(fmpq_t value, const paper_example *e, const char *scheme_name, slong function) {
    paper_ok(e->r, example_try(value, NULL, e, scheme_name, function, &e->r->error));
}

void example_value(fmpq_t value, const paper_example *e, const char *scheme_name) {
    example_basis(value, e, scheme_name, -1);
}

tableau example_tableau(const paper_example *e, const char *scheme_name) {
    tableau record = {0};
    fmpq_t value;
    fmpq_init(value);
    slong function = e->curve->dimension == 0 ? 0 : -1;
    paper_ok(e->r, example_try(value, &record, e, scheme_name, function, &e->r->error));
    fmpq_clear(value);
    return record;
}

const fmpq *tableau_number(const tableau *record, const char *name, slong level, slong index) {
    static const fmpq zero = {0, 1};
    const tableau_entry *entry = tableau_find(record, name, level, index);
    return entry != NULL ? entry->values : &zero;
}

/* Its own knots, between `order` more on each side that lie beyond x, make a curve whose domain
 * holds x. */
void example_b_spline(fmpq_t value, const paper_example *e, slong i, slong order) {
    const fmpq *own = e->curve->axis[0].knots + i;
    slong count = 3 * order + 1;
    fmpq *knots = rationals_new(count);
    for (slong k = 0; k < count; k++) {
        if (k < order) {
            fmpq_sub_si(knots + k, fmpq_cmp(e->x, own) < 0 ? e->x : own, 1);
        } else if (k > 2 * order) {
            fmpq_add_si(knots + k, fmpq_cmp(e->x, own + order) > 0 ? e->x : own + order, 1);
        } else {
            fmpq_set(knots + k, own + k - order);
        }
    }
    spline_data data = {.axes = 1,
                        .axis = {{.degree = order - 1, .knots = knots, .knot_count = count}}};
    paper_example alone = {e->r, NULL, {*e->x}};
    if (paper_ok(e->r, spline_new(&alone.curve, &data, NULL, &e->r->error))) {
        example_basis(value, &alone, "cox-de-boor", order);
    }
    spline_free(alone.curve);
    rationals_free(knots, count);
}

void example_inside_span(fmpq_t x, const paper_example *e, slong span, slong j, slong count) {
    const fmpq *ends = e->curve->axis[0].knots + span;
    rational_between(x, ends, ends + 1, j + 1, count + 1);
}

/* Newton's form: each value corrects the piece by a multiple of the product of the earlier nodes.
 */
void example_piece(fmpq_poly_t piece, const paper_example *e, slong i, slong order, slong span) {
    paper_example at;
    example_init_with(&at, e->r, e->curve, e->x);
    fmpq *value = rationals_new(2);
    fmpq_poly_struct *nodes = polynomials_new(2);
    fmpq_poly_struct *term = nodes + 1;
    fmpq_poly_zero(piece);
    fmpq_poly_one(nodes);
    for (slong j = 0; j <= order; j++) {
        example_inside_span(at.x, e, span, j, order + 1);
        example_b_spline(value, &at, i, order);
        fmpq_poly_evaluate_fmpq(value + 1, piece, at.x);
        fmpq_sub(value, value, value + 1);
        fmpq_poly_evaluate_fmpq(value + 1, nodes, at.x);
        fmpq_div(value, value, value + 1);
        fmpq_poly_scalar_mul_fmpq(term, nodes, value);
        fmpq_poly_add(piece, piece, term);
        fmpq_poly_scalar_mul_fmpq(term, nodes, at.x);
        fmpq_poly_shift_left(nodes, nodes, 1);
        fmpq_poly_sub(nodes, nodes, term);
    }
    polynomials_free(nodes, 2);
    rationals_free(value, 2);
    fmpq_clear(at.x);
}

slong rank_of_columns(const fmpq_mat_t matrix, slong columns) {
    fmpq_mat_t part;
    fmpq_mat_init(part, fmpq_mat_nrows(matrix), columns);
    for (slong row = 0; row < fmpq_mat_nrows(matrix); row++) {
        for (slong column = 0; column < columns; column++) {
            fmpq_set(fmpq_mat_entry(part, row, column), fmpq_mat_entry(matrix, row, column));
        }
    }
    slong rank = fmpq_mat_rref(part, part);
    fmpq_mat_clear(part);
    return rank;
}

void example_level_sum(fmpq_t sum, const paper_example *e, const tableau *pyramid, slong j) {
    slong k = e->curve->axis[0].degree + 1;
    fmpq_t basis;
    fmpq_init(basis);
    fmpq_zero(sum);
    for (slong i = j; i < e->curve->axis[0].functions; i++) {
        example_b_spline(basis, e, i, k - j);
        fmpq_addmul(sum, basis, tableau_number(pyramid, "P", j, i));
    }
    fmpq_clear(basis);
}

bool example_level_is_convex(const paper_example *e, const tableau *pyramid, slong j) {
    slong k = e->curve->axis[0].degree + 1;
    slong l = example_span(e);
    fmpq *tau = rationals_new(2);
    fmpq *blend = tau + 1;
    bool convex = true;
    for (slong i = l - k + 1 + j; i <= l; i++) {
        const fmpq *before = tableau_number(pyramid, "P", j - 1, i - 1);
        example_ratio(tau, e, i, i + k - j);
        fmpq_sub(blend, tableau_number(pyramid, "P", j - 1, i), before);
        fmpq_mul(blend, blend, tau);
        fmpq_add(blend, blend, before);
        convex = convex && fmpq_sgn(tau) >= 0 && fmpq_cmp_ui(tau, 1) <= 0 &&
                 fmpq_equal(blend, tableau_number(pyramid, "P", j, i));
    }
    rationals_free(tau, 2);
    return convex;
}

void example_ratio(fmpq_t ratio, const paper_example *e, slong a, slong b) {
    const fmpq *knots = e->curve->axis[0].knots;
    fmpq_t left;
    fmpq_init(left);
    fmpq_sub(left, e->x, knots + a);
    fmpq_sub(ratio, knots + b, knots + a);
    if (!fmpq_is_zero(ratio)) {
        fmpq_div(ratio, left, ratio);
    }
    fmpq_clear(left);
}
