/* G. Casciola, "A Recurrence Relation for Rational B-Splines". It prints no numbers, so its
 * formulas are tried on random curves. Its order m is the degree plus 1. */
#include "scheme/refine.h"
#include "papers/paper_tools.h"

typedef struct {
    tally relation_3, scheme_4, scheme_5, scheme_6, farin, sum_7, equal_weights, shape;
    tally signed_4, signed_6;
} identities;

/* The sum of w_j N(j,order) over the functions of that order on the span of x. */
static void denominator(fmpq_t sum, const paper_example *e, slong order) {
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

/* Definition (2), with section 5's 1 in place of a zero weight. `sum` is its denominator. */
static void definition(fmpq_t value, const paper_example *e, slong i, const fmpq_t sum) {
    example_b_spline(value, e, i, e->curve->axis[0].degree + 1);
    if (!fmpq_is_zero(e->curve->weights + i)) {
        fmpq_mul(value, value, e->curve->weights + i);
    }
    fmpq_div(value, value, sum);
}

/* The last row of a basis scheme's triangle is the definition. */
static bool meets_definition(const paper_example *e, const tableau *triangle, const fmpq_t sum) {
    slong p = e->curve->axis[0].degree;
    fmpq_t value;
    fmpq_init(value);
    bool meets = true;
    for (slong i = example_span(e) - p; i <= example_span(e); i++) {
        definition(value, e, i, sum);
        meets = meets && fmpq_equal(value, tableau_number(triangle, "R", p, i));
    }
    fmpq_clear(value);
    return meets;
}

/* The right side of (3), with R[1] from its own definition, is R(i,m). */
static bool relation_3_holds(const paper_example *e, const tableau *triangle, slong i) {
    slong p = e->curve->axis[0].degree;
    slong l = example_span(e);
    fmpq *sum = rationals_new(4);
    fmpq *lower_denominator = sum + 1;
    fmpq *lower = sum + 2;
    fmpq *ratio = sum + 3;
    for (slong j = l - p + 1; j <= l; j++) {
        example_b_spline(lower, e, j, p);
        fmpq_addmul(lower_denominator, lower, tableau_number(triangle, "w", 1, j));
        if (j == i || j == i + 1) { /* w[1] cancels between the factor and R[1] */
            example_ratio(ratio, e, j == i ? j : j + p, j == i ? j + p : j);
            fmpq_addmul(sum, ratio, lower);
        }
    }
    fmpq_mul(sum, sum, e->curve->weights + i);
    fmpq_submul(sum, lower_denominator, tableau_number(triangle, "R", p, i));
    bool holds = fmpq_is_zero(sum);
    rationals_free(sum, 4);
    return holds;
}

static bool sum_7_holds(const paper_example *e, const tableau *triangle, const fmpq_t whole) {
    slong p = e->curve->axis[0].degree;
    fmpq *sum = rationals_new(2);
    for (slong j = example_span(e) - p; j <= example_span(e); j++) {
        fmpq_add(sum, sum, tableau_number(triangle, "X", p, j));
    }
    denominator(sum + 1, e, p);
    fmpq_mul(sum, sum, sum + 1);
    bool holds = fmpq_equal(sum, whole);
    rationals_free(sum, 2);
    return holds;
}

/* Inserting x for the j-th time gives the points of level j of (5), and at last the value. */
static bool is_knot_insertion(const paper_example *e, const fmpq_t value) {
    slong p = e->curve->axis[0].degree;
    slong l = example_span(e);
    tableau pyramid = example_tableau(e, "casciola-5");
    paper_example refined = {e->r, e->curve, {*e->x}};
    bool same = true;
    for (slong level = 1; same && level <= p; level++) {
        kn_spline *before = refined.curve;
        same = paper_ok(
            e->r, spline_insert_knots(&refined.curve, before, 0, e->x, 1, NULL, &e->r->error));
        for (slong i = l - p + level; same && i <= l; i++) {
            same = fmpq_equal(refined.curve->points + i, tableau_number(&pyramid, "c", level, i));
        }
        spline_free(level > 1 ? before : NULL);
    }
    same = same && fmpq_equal(refined.curve->points + l, value);
    spline_free(refined.curve);
    tableau_free(&pyramid);
    return same;
}

/* A view of the example without its points, and with other weights. */
static paper_example basis_view(kn_spline *room, const paper_example *e, fmpq *weights) {
    *room = *e->curve;
    room->dimension = 0;
    room->points = NULL;
    room->weights = weights;
    room->weights_positive = false;
    return (paper_example){e->r, room, {*e->x}};
}

static void try_positive_weights(identities *found, const paper_example *e) {
    slong p = e->curve->axis[0].degree;
    kn_spline room;
    paper_example basis = basis_view(&room, e, e->curve->weights);
    tableau by_4 = example_tableau(&basis, "casciola-4");
    tableau by_6 = example_tableau(&basis, "casciola-6");
    fmpq *sum = rationals_new(3);
    fmpq *point = sum + 1;
    fmpq *value = sum + 2;
    denominator(sum, e, p + 1);
    tally_add(&found->scheme_4, meets_definition(e, &by_4, sum));
    tally_add(&found->scheme_6, meets_definition(e, &by_6, sum));
    tally_add(&found->sum_7, sum_7_holds(e, &by_6, sum));
    for (slong i = example_span(e) - p; i <= example_span(e); i++) {
        tally_add(&found->relation_3, relation_3_holds(e, &by_4, i));
        definition(value, e, i, sum);
        fmpq_addmul(point, value, e->curve->points + i);
    }
    example_value(value, e, "casciola-5");
    tally_add(&found->scheme_5, fmpq_equal(value, point));
    tally_add(&found->farin, is_knot_insertion(e, point));
    rationals_free(sum, 3);
    tableau_free(&by_4);
    tableau_free(&by_6);
}

static void try_other_weights(identities *found, const paper_example *e, slong index) {
    static const char *const names[] = {"casciola-4", "casciola-6"};
    slong n = e->curve->axis[0].points;
    slong alive = example_span(e) - index % 2;
    fmpq *weights = rationals_new(n);
    fmpq *value = rationals_new(3);
    kn_spline room;
    paper_example view = basis_view(&room, e, weights);
    for (slong s = 0; s < LENGTH_OF(names); s++) {
        for (slong i = 0; i < n; i++) {
            fmpq_set(weights + i, e->curve->weights);
        }
        example_basis(value, &view, names[s], alive);
        example_b_spline(value + 1, e, alive, e->curve->axis[0].degree + 1);
        tally_add(&found->equal_weights, fmpq_equal(value, value + 1));
        for (slong i = 0; i < n; i++) { /* the same shape parameters, from w_0 = 1 */
            fmpq_div(weights + i, e->curve->weights + i, e->curve->weights);
        }
        example_basis(value, &view, names[s], alive);
        example_basis(value + 1, e, names[s], alive);
        tally_add(&found->shape, fmpq_equal(value, value + 1));
    }
    generator source = random_stream(1, (uint64_t)index);
    for (slong i = 0; i < n; i++) {
        fmpq_set_si(weights + i, random_integer(&source, -1, 2), 1);
    }
    denominator(value + 2, &view, e->curve->axis[0].degree + 1);
    for (slong s = 0; !fmpq_is_zero(value + 2) && s < LENGTH_OF(names); s++) {
        tableau triangle = {0};
        kn_error breakdown;
        if (example_try(value, &triangle, &view, names[s], 0, &breakdown) == KN_OK || s == 0) {
            tally_add(s == 0 ? &found->signed_4 : &found->signed_6,
                      meets_definition(&view, &triangle, value + 2));
        }
        tableau_free(&triangle);
    }
    rationals_free(weights, n);
    rationals_free(value, 3);
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, true);
        try_positive_weights(&found, &e);
        try_other_weights(&found, &e, index);
        example_clear(&e);
    }
    r->place = "(3)";
    paper_identity(r, found.relation_3, "R(i,m) from the two of order m - 1 with weights w[1]");
    r->place = "(4)";
    paper_identity(r, found.scheme_4, "the scheme gives the definition (2)");
    r->place = "(5)";
    paper_identity(r, found.scheme_5, "the rational de Boor algorithm gives r(x)");
    paper_identity(r, found.farin, "its points are those of inserting x as a knot");
    r->place = "(6)";
    paper_identity(r, found.scheme_6, "the modified scheme gives the definition (2)");
    r->place = "(7)";
    paper_identity(r, found.sum_7, "the X sum to the ratio of two denominators");
    r->place = "section 2";
    paper_identity(r, found.equal_weights, "with equal weights, (4) and (6) give the N of (1)");
    r->place = "section 4";
    paper_identity(r, found.shape, "the shape parameters p(i) determine the basis");
    r->place = "section 5";
    paper_identity(r, found.signed_4, "(4) holds for zero and negative weights, poles aside");
    paper_identity(r, found.signed_6, "so does (6), wherever it does not break down");
}

/* The basis by this scheme, or why it gives none. False in that case. */
static bool describe_basis(text *out, const paper_example *e, const char *scheme_name) {
    fmpq_t value;
    fmpq_init(value);
    kn_error refusal;
    bool defined = true;
    for (slong i = 0; defined && i < e->curve->axis[0].points; i++) {
        defined = example_try(value, NULL, e, scheme_name, i, &refusal) == KN_OK;
        text_printf(out, "%s%s", i > 0 ? ", " : "",
                    defined ? excerpt_of_rational(value).text : refusal.message);
    }
    fmpq_clear(value);
    return defined;
}

static void zero_weight_erratum(reproduction *r, slong degree, const char *knots,
                                const char *weights, const char *x) {
    paper_example e;
    example_init(&e, r, degree, knots, NULL, weights, x);
    text truth = {0};
    text by_6 = {0};
    (void)describe_basis(&truth, &e, "cox-de-boor");
    (void)describe_basis(&by_6, &e, "casciola-6");
    paper_erratum(
        r, text_string(&by_6), text_string(&truth),
        "The modified form of (6) does not hold for all zero weights. Take the basis with "
        "the Bezier weights %s, at %s.",
        weights, x);
    text_free(&truth);
    text_free(&by_6);
    example_clear(&e);
}

static void mixed_signs(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", NULL, "1 -1/2 1", "1/3");
    text found = {0};
    text_add(&found, "with the Bezier weights 1 -1/2 1, the basis at 1/3 is ");
    bool defined = describe_basis(&found, &e, "cox-de-boor");
    text_add(&found, "; ");
    bool breaks_down = !describe_basis(&found, &e, "casciola-6");
    paper_claim(r, defined && breaks_down ? CLAIM_HOLDS : CLAIM_FAILS, text_string(&found),
                "With weights of both signs, (6) may break down where the basis is defined.");
    text_free(&found);
    example_clear(&e);
}

/* Section 5's form of (4) to the letter, which the library's differs from only in testing the last
 * weight. The triangle of weights is de Boor's pyramid on a curve whose points they are. */
static void literal_scheme_4(fmpq *basis, const paper_example *of_weights) {
    slong p = of_weights->curve->axis[0].degree;
    tableau weights = example_tableau(of_weights, "de-boor");
    fmpq_t ratio;
    fmpq_init(ratio);
    fmpq_one(basis + p);
    for (slong h = p - 1; h >= 0; h--) {
        for (slong i = h + 1; i <= p; i++) {
            const fmpq *below = tableau_number(&weights, "P", h + 1, i);
            if (!fmpq_is_zero(below)) {
                fmpq_div(basis + i, basis + i, below);
            }
            example_ratio(ratio, of_weights, i + p - h, i);
            fmpq_addmul(basis + i - 1, ratio, basis + i);
            example_ratio(ratio, of_weights, i, i + p - h);
            fmpq_mul(basis + i, ratio, basis + i);
        }
        for (slong i = h; i <= p; i++) {
            const fmpq *weight = tableau_number(&weights, "P", h, i);
            if (!fmpq_is_zero(weight)) {
                fmpq_mul(basis + i, basis + i, weight);
            }
        }
    }
    fmpq_clear(ratio);
    tableau_free(&weights);
}

static void pole_erratum(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", "1 -1 1", NULL, "1/2");
    fmpq *basis = rationals_new(3);
    literal_scheme_4(basis, &e);
    text literal = {0};
    text truth = {0};
    for (slong i = 0; i < 3; i++) {
        text_printf(&literal, "%s%s", i > 0 ? ", " : "", excerpt_of_rational(basis + i).text);
    }
    kn_spline room;
    paper_example rational = basis_view(&room, &e, e.curve->points);
    (void)describe_basis(&truth, &rational, "casciola-4");
    paper_erratum(
        r, text_string(&literal), text_string(&truth),
        "The modified form of (4) gives numbers at a pole, since it replaces the last "
        "weight of the triangle, which is the denominator. Take the basis with the Bezier "
        "weights 1 -1 1, at 1/2.");
    text_free(&literal);
    text_free(&truth);
    rationals_free(basis, 3);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    try_identities(r);
    r->place = "section 5";
    zero_weight_erratum(r, 2, "0 0 0 1 1 1", "1 0 1", "0");
    zero_weight_erratum(r, 3, "0 0 0 0 1 1 1 1", "1 1 0 0", "1/2");
    pole_erratum(r);
    mixed_signs(r);
}

const paper_part casciola_parts[] = {
    {"casciola", "G. Casciola, \"A Recurrence Relation for Rational B-Splines\"", reproduce}, {0}};
