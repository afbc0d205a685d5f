/* K. I. Joy, "The DeBoor-Cox Calculation". It prints no numbers, so its formulas are tried on
 * random curves. Its order k is the degree plus 1. */
#include "papers/paper_tools.h"

typedef struct {
    tally recurrence;
    tally levels;
    tally convex;
    tally apex;
    tally forms;
    tally polynomial;
    tally support;
    tally outer;
    tally order_1;
} identities;

static void try_blending_functions(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong k = a->degree + 1;
    slong l = example_span(e);
    fmpq_t value;
    fmpq_init(value);
    for (slong i = 0; i < a->functions; i++) {
        int after_start = fmpq_cmp(e->x, a->knots + i);
        int after_end = fmpq_cmp(e->x, a->knots + i + k);
        if (after_start != 0 && after_end != 0) {
            example_b_spline(value, e, i, k);
            tally_add(&found->support, fmpq_sgn(value) == (after_start > 0 && after_end < 0));
        }
        example_b_spline(value, e, i, 1);
        tally_add(&found->order_1, fmpq_cmp_ui(value, i == l) == 0);
    }
    for (slong i = 0; i <= a->functions; i += a->functions) {
        example_b_spline(value, e, i, k - 1);
        tally_add(&found->outer, fmpq_is_zero(value));
    }
    fmpq_poly_t piece;
    fmpq_poly_init(piece);
    example_piece(piece, e, l - 1, k, l);
    tally_add(&found->polynomial, fmpq_poly_degree(piece) == k - 1);
    fmpq_poly_clear(piece);
    fmpq_clear(value);
}

static void try_identities(identities *found, const paper_example *e) {
    slong k = e->curve->axis[0].degree + 1;
    tableau pyramid = example_tableau(e, "de-boor-tau");
    fmpq *point = rationals_new(2);
    fmpq *other = point + 1;
    example_value(point, e, "divided-differences");
    example_value(other, e, "cox-de-boor");
    tally_add(&found->recurrence, fmpq_equal(point, other));
    example_value(other, e, "de-boor");
    const fmpq *apex = tableau_number(&pyramid, "P", k - 1, example_span(e));
    tally_add(&found->apex, fmpq_equal(apex, point));
    tally_add(&found->forms, fmpq_equal(apex, other));
    for (slong j = 1; j < k; j++) {
        example_level_sum(other, e, &pyramid, j);
        tally_add(&found->levels, fmpq_equal(point, other));
        tally_add(&found->convex, example_level_is_convex(e, &pyramid, j));
    }
    rationals_free(point, 2);
    tableau_free(&pyramid);
}

static void show_pyramid(reproduction *r) {
    paper_example e;
    example_init(&e, r, 3, "0 1 2 3 4 5 6 7", "0 6 12 0", NULL, "7/2");
    tableau pyramid = example_tableau(&e, "de-boor-tau");
    fmpq_t sum;
    fmpq_init(sum);
    for (slong j = 0; j <= 3; j++) {
        text entries = {0};
        for (slong i = j; i <= 3; i++) {
            text_add(&entries, i > j ? ", " : "");
            print_rational(&entries, tableau_number(&pyramid, "P", j, i));
        }
        example_level_sum(sum, &e, &pyramid, j);
        tally same = {0};
        tally_add(&same, fmpq_equal(sum, tableau_number(&pyramid, "P", 3, 3)));
        paper_identity(r, same, "knots 0 .. 7, t = 7/2: level %ld is %s, and gives %s", j,
                       text_string(&entries), excerpt_of_rational(sum).text);
        text_free(&entries);
    }
    fmpq_clear(sum);
    tableau_free(&pyramid);
    example_clear(&e);
}

static bool vanishes_past_its_end(erratum_case *c) {
    enum { N = 3, K = 4 };
    paper_example e;
    example_init(&e, c->r, K - 1, "0 1 2 3 4 5 6 7", NULL, NULL, "1/2");
    fmpq_add(e.x, e.x, e.curve->axis[0].knots + (c->corrected ? N + K : N + K - 1));
    fmpq *value = rationals_new(2);
    example_b_spline(value + 1, &e, N + 1, K - 1);
    bool holds = erratum_equal(c, value, value + 1);
    rationals_free(value, 2);
    example_clear(&e);
    return holds;
}

static void reproduce(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        try_identities(&found, &e);
        try_blending_functions(&found, &e);
        example_clear(&e);
    }
    r->place = "(1) to (3)";
    paper_identity(r, found.recurrence, "the sum (1) is that over the divided differences");
    paper_identity(r, found.polynomial, "order k gives polynomial pieces of degree k - 1");
    r->place = "the calculation";
    paper_identity(r, found.support, "the support of N(i,k) is [t(i), t(i+k)]");
    paper_identity(r, found.outer, "N(0,k-1) and N(n+1,k-1) vanish where P(t) is defined");
    paper_identity(r, found.order_1, "on [t(l), t(l+1)), N(l,1) is 1 and the others are 0");
    r->place = "(4)";
    paper_identity(r, found.levels, "every level j gives P(t) as the sum of P(i,j) N(i,k-j)");
    paper_identity(r, found.apex, "P(t) = P(l,k-1) on the span l");
    paper_identity(r, found.forms, "1 - tau and the second ratio of knots give the same point");
    r->place = "pyramid";
    paper_identity(r, found.convex, "each point is a convex combination of two on its left");
    show_pyramid(r);
    r->place = "the calculation";
    paper_erratum(
        r, vanishes_past_its_end,
        "The support of N(n+1,k-1) ends at t(n+k), not at t(n+k-1). With n = 3, k = 4 and "
        "knots 0 .. 7, take N(4,3) at 13/2.");
}

const paper_part joy_parts[] = {{"joy", "K. I. Joy, \"The DeBoor-Cox Calculation\"", reproduce},
                                {0}};
