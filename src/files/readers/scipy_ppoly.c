/* SciPy's PPoly and BPoly, which both have the breakpoints x and the coefficients c[power][piece].
 * Each becomes Bezier pieces, between knots of multiplicity degree + 1. */
#include "files/readers/scipy.h"
#include "number/memory.h"
#include "text/suggest.h"

/* A jump up to this part of the largest value is taken for rounding. */
#define SMALL_JUMP 1e-6

/* The constructor has the powers and the pieces at `axis`, but the attribute has them first. */
static kn_status choose_axis(int *along, const json_value *object, const nested_array *c,
                             slong pieces, kn_error *error) {
    if (c->dimensions < 2) {
        return JSON_FAIL(error, c->root,
                         "expected a row for each power, with a column for each piece");
    }
    TRY(read_axis_key(along, object, c->dimensions - 1, error));
    bool is_argument = *along > 0 && c->extent[*along + 1] == pieces && *c->root->key != '_';
    if (is_argument && c->extent[1] == pieces) {
        return JSON_FAIL(error, c->root,
                         "ambiguous: it may be the constructor's argument, or the attribute; give "
                         "the attribute, with \"axis\": 0");
    }
    if (!is_argument && c->extent[1] != pieces) {
        return JSON_FAIL(error, c->root, "the %ld breakpoints need %ld pieces, but there are %ld",
                         pieces + 1, pieces, c->extent[1]);
    }
    *along = is_argument ? *along : 0;
    return KN_OK;
}

static fmpq *coefficient(const spline_draft *draft, const number_list *c, slong row, slong piece) {
    return c->at + row * (c->count / (draft->degree[0] + 1)) + piece * draft->dimension;
}

/* Whether there are joins, and under this reading no jump at any. */
static bool is_continuous(const spline_draft *draft, bool bernstein) {
    const fmpq *x = draft->knots->at;
    slong p = draft->degree[0];
    double jump = 0;
    double size = 0;
    for (slong n = 0; n < (draft->knots->count - 2) * draft->dimension; n++) {
        slong i = n / draft->dimension;
        double width = round_binary(x + i + 1, FORMAT_F64) - round_binary(x + i, FORMAT_F64);
        double end = 0;
        for (slong row = bernstein ? p : 0; row <= p; row++) {
            end = end * width +
                  round_binary(coefficient(draft, &draft->points, row, 0) + n, FORMAT_F64);
        }
        const fmpq *start = coefficient(draft, &draft->points, bernstein ? 0 : p, 0) + n;
        double next = round_binary(start + draft->dimension, FORMAT_F64);
        jump = fmax(jump, fabs(end - next));
        size = fmax(size, fmax(fabs(next), fabs(round_binary(start, FORMAT_F64))));
    }
    return draft->knots->count > 2 && jump <= SMALL_JUMP * size;
}

static kn_status choose_basis(bool *bernstein, spline_draft *draft, const json_value *object,
                              kn_error *error) {
    static const char *const classes[] = {"BPoly",
                                          "PPoly",
                                          "CubicSpline",
                                          "CubicHermiteSpline",
                                          "PchipInterpolator",
                                          "Akima1DInterpolator"};
    const json_value *given = json_optional(object, "class");
    int choice = 0;
    if (given != NULL) {
        TRY(json_placed(parse_choice(&choice, given->text, classes, LENGTH_OF(classes), error),
                        given, error));
    } else if (draft->degree[0] > 0) {
        choice = is_continuous(draft, false);
        if (choice == is_continuous(draft, true)) {
            return JSON_FAIL(error, object,
                             "ambiguous: \"x\" and \"c\" may be a PPoly's or a BPoly's; add "
                             "\"class\": \"PPoly\" or \"class\": \"BPoly\"");
        }
        text_printf(
            &draft->entry->remarks,
            "it is taken as a %s, since as a %s it would jump; \"class\" can say otherwise\n",
            classes[choice], classes[!choice]);
    }
    *bernstein = choice == 0;
    return KN_OK;
}

/* Moves a piece's coefficients to the points. PPoly's are of x - x_i, the highest power first. */
static kn_status add_piece(spline_draft *draft, slong piece, bool bernstein, const arith *ar,
                           kn_error *error) {
    slong p = draft->degree[0];
    slong first = draft->points.count;
    for (slong row = 0; row <= p; row++) {
        const fmpq *from = coefficient(draft, &draft->spare, bernstein ? row : p - row, piece);
        for (slong c = 0; c < draft->dimension; c++) {
            TRY(number_list_add(&draft->points, from + c, 1, draft->budget, error));
        }
    }
    if (!bernstein) {
        fmpq *ends = rationals_new(2);
        fmpq_sub(ends + 1, draft->knots->at + piece + 1, draft->knots->at + piece);
        power_to_bernstein_exact(draft->points.at + first, p, draft->dimension, ends, ends + 1, ar);
        rationals_free(ends, 2);
    }
    draft->size[0] += p + 1;
    return check_change_of_basis(ar->meter, draft->budget->bounds, error);
}

/* Pieces of no width, such as PPoly.from_spline leaves at repeated knots, are left out. */
static kn_status join_pieces(spline_draft *draft, const json_value *breaks, bool bernstein,
                             kn_error *error) {
    arith_meter meter = {.work_limit = limit_of(draft->budget->bounds, LIMIT_WORK)};
    const fmpq *x = draft->knots->at;
    bool descends = fmpq_cmp(x, x + breaks->count - 1) > 0;
    (void)draft_set_aside(draft, &draft->points);
    for (slong i = 0; i + 1 < breaks->count; i++) {
        if (fmpq_cmp(x + i + descends, x + i + !descends) > 0) {
            return JSON_FAIL(error, breaks->items + i + 1,
                             "the breakpoints must ascend or descend, but %s follows %s",
                             excerpt_of_rational(x + i + 1).text, excerpt_of_rational(x + i).text);
        }
        if (!fmpq_equal(x + i, x + i + 1)) {
            TRY(add_piece(draft, i, bernstein, &(arith){.kind = ARITH_EXACT, .meter = &meter},
                          error));
        }
    }
    (void)draft_set_aside(draft, draft->knots);
    for (slong i = 0; i < breaks->count; i++) {
        if (i == 0 || !fmpq_equal(x + i - 1, x + i)) {
            TRY(number_list_add(draft->knots, x + i, draft->degree[0] + 1, draft->budget, error));
        }
    }
    if (descends) {
        draft_reverse(draft);
        text_add(&draft->entry->remarks,
                 "the breakpoints descend, so at each SciPy gives what --side left does\n");
    }
    return KN_OK;
}

kn_status read_ppoly_form(spline_draft *draft, const json_value *value, kn_error *error) {
    static const char *const keys[] = {"x", "c", "class", "extrapolate", "axis", "comment", NULL};
    const json_value *breaks = json_member(value, "x");
    nested_array c;
    int along = 0;
    bool bernstein = false;
    TRY(check_form_keys(draft, value, keys, NULL, error));
    TRY(json_append_numbers(draft->knots, breaks, draft->budget, error));
    TRY(nested_array_of(&c, json_member(value, "c"), error));
    TRY(choose_axis(&along, value, &c, breaks->count - 1, error));
    draft->degree[0] = c.extent[along] - 1;
    draft->may_be_homogeneous = true;
    TRY(limit_check(draft->budget->bounds, LIMIT_DEGREE, draft->degree[0], "the degree", error));
    TRY(read_nested_points(draft, &c, along, 2, c.extent + along, error));
    TRY(choose_basis(&bernstein, draft, value, error));
    TRY(draft_round(draft, error));
    TRY(join_pieces(draft, breaks, bernstein, error));
    return apply_extrapolate(draft, value, error);
}
