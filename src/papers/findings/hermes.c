/* D. Hermes, "Compensated de Casteljau algorithm in K times the working precision": its table. */
#include "papers/findings/hermes.h"

/* An entry of Table 3.1, by its multiples of these powers of u and of v = 1001 u. */
enum { TERMS = 7 };
static const struct {
    const char *name;
    ulong of_u, of_v;
} monomials[TERMS] = {{"", 0, 0},    {"v", 0, 1},   {"u", 1, 0},  {"v^2", 0, 2},
                      {"u^2", 2, 0}, {"v^3", 0, 3}, {"v^4", 0, 4}};

/* Appends the entry as a formula, and tells whether it is `computed`. */
static bool entry_is(text *formula, const double multiples[TERMS], const fmpq *computed) {
    fmpq *sum = rationals_new(2);
    fmpq *term = sum + 1;
    bool first = true;
    for (int t = 0; t < TERMS; t++) {
        if (multiples[t] != 0) {
            ulong power = monomials[t].of_u + monomials[t].of_v;
            rational_from_double(term, multiples[t] * pow(1001, (double)monomials[t].of_v));
            fmpq_div_2exp(term, term, PRECISION * power);
            fmpq_add(sum, sum, term);
            const char *sign = multiples[t] < 0 ? (first ? "-" : " - ") : (first ? "" : " + ");
            text_add(formula, sign);
            if (fabs(multiples[t]) != 1) {
                text_printf(formula, t > 0 ? "%g " : "%g", fabs(multiples[t]));
            }
            text_add(formula, monomials[t].name);
            first = false;
        }
    }
    text_add(formula, first ? "0" : "");
    bool equal = fmpq_equal(sum, computed) != 0;
    rationals_free(sum, 2);
    return equal;
}

/* Its k counts down from the degree, and its j from 0 at every level. */
static const struct {
    slong k, j;
    double entries[3][TERMS]; /* the point, its correction, and the error that is left */
} table[] = {{3, 0, {{0.125, -1.75, -0.25}, {0, 0, 0.25}, {0}}},
             {3, 1, {{-0.125, 1.25, 0.25}, {0, 0, -0.25}, {0}}},
             {3, 2, {{0.125, -0.75}, {0}, {0}}},
             {3, 3, {{-0.125, 0.25}, {0}, {0}}},
             {2, 0, {{0, -0.5}, {0, 0, 0, 3}, {0}}},
             {2, 1, {{0, 0.5, 0.125}, {0, 0, -0.125, -2}, {0}}},
             {2, 2, {{0, -0.5}, {0, 0, 0, 1}, {0}}},
             {1, 0, {{0, 0, 0.0625, 1, 239}, {0, 0, -0.0625, 0.5, -239}, {0, 0, 0, 0, 0, -5}}},
             {1, 1, {{0, 0, 0.0625, -1, -239}, {0, 0, -0.0625, -0.5, 239}, {0, 0, 0, 0, 0, 3}}},
             {0, 0, {{0, 0, 0.0625}, {0, 0, -0.0625}, {0, 0, 0, 0, 0, -4, 8}}}};

static void table_row(reproduction *r, slong row, const tableau *floating, const tableau *exact) {
    static const char *const names[] = {"b", "db", "error"};
    slong level = 4 - table[row].k;
    slong index = table[row].j + level;
    double point = recorded(floating, "P", level, index);
    double correction = recorded(floating, "e1", level, index);
    bool finite = isfinite(point) && isfinite(correction);
    fmpq *computed = rationals_new(3);
    rational_from_double(computed, finite ? point : 0);
    rational_from_double(computed + 1, finite ? correction : 0);
    fmpq_sub(computed + 2, tableau_number(exact, "P", level, index), computed);
    fmpq_sub(computed + 2, computed + 2, computed + 1);
    for (int column = 0; column < 3; column++) {
        text formula = {0};
        bool equal = entry_is(&formula, table[row].entries[column], computed + column) && finite;
        paper_identity(r, tally_of(equal), "%s(%ld,%ld) = %s", names[column], table[row].k,
                       table[row].j, text_string(&formula));
        text_free(&formula);
    }
    rationals_free(computed, 3);
}

static void table_3_1(reproduction *r) {
    paper_example e;
    example_init(&e, r, 4, "0 0 0 0 0 1 1 1 1 1", "1 -3/4 1/2 -1/4 0", NULL, "0");
    rational_from_double(e.x, 0.5 + 1001 * U);
    tableau floating = {0};
    tableau exact = example_tableau(&e, "de-boor");
    double value = run_folds(&e, 1, &floating);
    r->place = "Table 3.1";
    paper_identity(r, tally_of(value == 0),
                   "with v = 1001 u, (2s - 1)^3 (s - 1) at 1/2 + v gives 0");
    for (slong row = 0; row < LENGTH_OF(table); row++) {
        table_row(r, row, &floating, &exact);
    }
    tableau_free(&floating);
    tableau_free(&exact);
    example_clear(&e);
}

const paper_part hermes_parts[] = {
    {"hermes", "D. Hermes, \"Compensated de Casteljau algorithm in K times the working precision\"",
     table_3_1},
    {0}};
