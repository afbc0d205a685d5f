/* K. I. Joy, "The DeBoor-Cox Calculation". It prints no numbers, so its formulas are tried on
 * random curves. Its order k is the degree plus 1. */
#include "papers/paper_tools.h"

typedef struct {
    tally recurrence;
    tally levels;
    tally convex;
    tally apex;
    tally forms;
} identities;

/* The sum of P(i,j) N(i,k-j) over level j of the pyramid. */
static void level_sum(fmpq_t sum, const paper_example *e, const tableau *pyramid, slong j) {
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

/* Every entry of level j is (1 - tau) times one neighbour plus tau times the other. */
static bool level_is_convex(const paper_example *e, const tableau *pyramid, slong j) {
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
        level_sum(other, e, &pyramid, j);
        tally_add(&found->levels, fmpq_equal(point, other));
        tally_add(&found->convex, level_is_convex(e, &pyramid, j));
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
        level_sum(sum, &e, &pyramid, j);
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

static void support_erratum(reproduction *r) {
    paper_example e;
    example_init(&e, r, 3, "0 1 2 3 4 5 6 7", NULL, NULL, "13/2");
    fmpq_t value;
    fmpq_init(value);
    example_b_spline(value, &e, 4, 3);
    r->place = "the calculation";
    paper_erratum(
        r, "0", excerpt_of_rational(value).text,
        "The support of N(n+1,k-1) ends at t(n+k), not at t(n+k-1). With n = 3, k = 4 and "
        "knots 0 .. 7, take N(4,3) at 13/2.");
    fmpq_clear(value);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        try_identities(&found, &e);
        example_clear(&e);
    }
    r->place = "(1) to (3)";
    paper_identity(r, found.recurrence, "the sum (1) is that over the divided differences");
    r->place = "(4)";
    paper_identity(r, found.levels, "every level j gives P(t) as the sum of P(i,j) N(i,k-j)");
    paper_identity(r, found.apex, "P(t) = P(l,k-1) on the span l");
    paper_identity(r, found.forms, "1 - tau and the second ratio of knots give the same point");
    r->place = "pyramid";
    paper_identity(r, found.convex, "each point is a convex combination of two on its left");
    show_pyramid(r);
    support_erratum(r);
}

const paper_part joy_parts[] = {{"joy", "K. I. Joy, \"The DeBoor-Cox Calculation\"", reproduce},
                                {0}};
