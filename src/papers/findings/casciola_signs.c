/* Casciola's section 5: zero and negative weights. */
#include "papers/rational_examples.h"

typedef struct {
    tally by_4, by_6, two_definitions, at_infinity;
} identities;

/* The sum of d_i N(i,m) over the denominator is the library's sum of c_i R(i,m). */
static bool definitions_agree(const paper_example *e, const fmpq *denominator) {
    slong p = e->curve->axis[0].degree;
    fmpq *rest = rationals_new(3);
    example_value(rest, e, "casciola-4");
    fmpq_mul(rest, rest, denominator);
    for (slong i = example_span(e) - p; i <= example_span(e); i++) {
        spline_homogeneous(rest + 1, e->curve, i, 0);
        example_b_spline(rest + 2, e, i, p + 1);
        fmpq_submul(rest, rest + 1, rest + 2);
    }
    bool agree = fmpq_is_zero(rest);
    rationals_free(rest, 3);
    return agree;
}

static void try_any_signs(identities *found, const paper_example *e, slong index) {
    slong n = e->curve->axis[0].points;
    fmpq *weights = rationals_new(n);
    generator source = paper_random(e->r, 1, index);
    for (slong i = 0; i < n; i++) {
        fmpq_set_si(weights + i, random_integer(&source, -1, 2), 1);
    }
    kn_spline room;
    paper_example view = basis_view(&room, e, weights);
    fmpq *sum = rationals_new(2);
    rational_denominator(sum, &view, e->curve->axis[0].degree + 1);
    if (!fmpq_is_zero(sum)) {
        tableau triangle = example_tableau(&view, "casciola-4");
        tally_add(&found->by_4, meets_definition(&view, &triangle, sum));
        tableau_free(&triangle);
        if (example_try(sum + 1, &triangle, &view, "casciola-6", 0, NULL) == KN_OK) {
            tally_add(&found->by_6, meets_definition(&view, &triangle, sum));
        }
        tableau_free(&triangle);
        room.dimension = e->curve->dimension;
        room.points = e->curve->points;
        tally_add(&found->two_definitions, definitions_agree(&view, sum));
    }
    rationals_free(sum, 2);
    rationals_free(weights, n);
}

/* At the start of a span only k - 1 functions are not 0. Their weights are made 0, and their
 * directions 1, so the numerator is 1 there. */
static bool has_point_at_infinity(const paper_example *e) {
    const axis *a = e->curve->axis;
    slong l = example_span(e);
    fmpq *weights = rationals_copy(e->curve->weights, a->points);
    fmpq *points = rationals_copy(e->curve->points, a->points);
    for (slong i = l - a->degree; i < l; i++) {
        fmpq_zero(weights + i);
        fmpq_one(points + i);
    }
    kn_spline room;
    paper_example view = basis_view(&room, e, weights);
    room.dimension = 1;
    room.points = points;
    *view.x = a->knots[l];
    fmpq *sum = rationals_new(2);
    rational_denominator(sum, &view, a->degree + 1);
    bool pole =
        fmpq_is_zero(sum) && example_try(sum + 1, NULL, &view, "de-boor", -1, NULL) == KN_UNDEFINED;
    rationals_free(sum, 2);
    rationals_free(points, a->points);
    rationals_free(weights, a->points);
    return pole;
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, true);
        try_any_signs(&found, &e, index);
        tally_add(&found.at_infinity, has_point_at_infinity(&e));
        example_clear(&e);
    }
    paper_identity(r, found.at_infinity, "k - 1 zero weights in a row give a point at infinity");
    paper_identity(r, found.two_definitions, "both definitions with zero weights give one r(x)");
    paper_identity(r, found.by_4, "(4) holds for zero and negative weights, poles aside");
    paper_identity(r, found.by_6, "so does (6), wherever it does not break down");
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

/* As printed, (6) gives the basis; as corrected, (4) does. */
static bool holds_for_zero_weights(erratum_case *c, slong degree, const char *knots,
                                   const char *weights, const char *x) {
    const char *scheme_name = c->corrected ? "casciola-4" : "casciola-6";
    paper_example e;
    example_init(&e, c->r, degree, knots, NULL, weights, x);
    (void)describe_basis(&c->stated, &e, scheme_name);
    (void)describe_basis(&c->found, &e, "cox-de-boor");
    tableau triangle = {0};
    fmpq *sum = rationals_new(2);
    rational_denominator(sum, &e, degree + 1);
    bool holds = example_try(sum + 1, &triangle, &e, scheme_name, 0, NULL) == KN_OK &&
                 meets_definition(&e, &triangle, sum);
    rationals_free(sum, 2);
    tableau_free(&triangle);
    example_clear(&e);
    return holds;
}

static bool holds_on_semicircle(erratum_case *c) {
    return holds_for_zero_weights(c, 2, "0 0 0 1 1 1", "1 0 1", "0");
}

static bool holds_for_two_zeros(erratum_case *c) {
    return holds_for_zero_weights(c, 3, "0 0 0 0 1 1 1 1", "1 1 0 0", "1/2");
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

static void at_a_pole(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", "1 -1 1", NULL, "1/2");
    fmpq *basis = rationals_new(3);
    literal_scheme_4(basis, &e);
    text shown = {0};
    text_add(&shown, "with the Bezier weights 1 -1 1 it gives");
    for (slong i = 0; i < 3; i++) {
        text_printf(&shown, "%s %s", i > 0 ? "," : "", excerpt_of_rational(basis + i).text);
    }
    text_add(&shown, " for the ");
    kn_spline room;
    paper_example rational = basis_view(&room, &e, e.curve->points);
    (void)describe_basis(&shown, &rational, "casciola-4");
    paper_observation(r, text_string(&shown),
                      "At a pole, where the paper leaves the basis undefined, the modified form of "
                      "(4) still gives numbers: it replaces the last weight of the triangle, which "
                      "is the denominator. A program should test that weight.");
    text_free(&shown);
    rationals_free(basis, 3);
    example_clear(&e);
}

static void zeros_in_a_row(reproduction *r) {
    static const struct {
        const char *knots, *weights;
    } cases[] = {{"0 1 2 3 4 5 6 7", "1 0 0 1 1"},
                 {"0 1 2 3 4 5 6 7", "1 0 1 1 1"},
                 {"0 1 2 3 3 5 6 7", "1 1 0 1 1"}};
    text shown = {0};
    fmpq_t sum;
    fmpq_init(sum);
    text_add(&shown, "order 3, the denominator at 3");
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        paper_example e;
        example_init(&e, r, 2, cases[i].knots, NULL, cases[i].weights, "3");
        rational_denominator(sum, &e, 3);
        text_printf(&shown, "%s knots %s, weights %s: %s", i > 0 ? ";" : ":", cases[i].knots,
                    cases[i].weights, excerpt_of_rational(sum).text);
        example_clear(&e);
    }
    paper_observation(r, text_string(&shown),
                      "At a simple knot it takes all k - 1 zero weights to make the denominator 0. "
                      "At a repeated one, fewer do.");
    fmpq_clear(sum);
    text_free(&shown);
}

static void reproduce(reproduction *r) {
    static const char erratum[] =
        "The modified form of (6) does not hold for all zero weights; that of (4) does.";
    r->place = "section 5";
    try_identities(r);
    paper_erratum(r, holds_on_semicircle, "%s Take the basis with the Bezier weights 1 0 1, at 0.",
                  erratum);
    paper_erratum(r, holds_for_two_zeros,
                  "%s Take the basis with the Bezier weights 1 1 0 0, at 1/2.", erratum);
    mixed_signs(r);
    zeros_in_a_row(r);
    at_a_pole(r);
}

const paper_part casciola_signs_parts[] = {{"casciola", NULL, reproduce}, {0}};
