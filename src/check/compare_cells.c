#include "check/compare_cells.h"

#include "check/compare_knots.h"
#include "check/compare_patch.h"
#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "positive/roots.h"

/* The work of finding roots grows as the fourth power of the degree; past this one, hulls serve. */
enum { ALWAYS_BY_ROOTS = 64, PROGRESS_STEPS = 1000 };

const char *const ordinals[2] = {"first", "second"};

typedef struct {
    comparison *result;
    const kn_spline *const *splines;
    const limits *bounds;
    distance_search search;
    number_list breaks[MAX_AXES];
    const fmpq *ends[MAX_AXES]; /* of the cell in hand */
    bool exceeded;              /* the tolerance, on some cell */
    exact_piece pieces[2];      /* for roots */
    patch patches[2];           /* for hulls */
    slong budget;
} walk;

/* Once a cell exceeds the tolerance, those that do not are of no interest. */
static void count_difference(walk *w, bool past) {
    comparison *result = w->result;
    if (w->exceeded && !past) {
        return;
    }
    result->differing_pieces = past && !w->exceeded ? 1 : result->differing_pieces + 1;
    w->exceeded = past;
    for (int a = 0; a < result->axes; a++) {
        if (result->differing_pieces == 1 || fmpq_cmp(w->ends[a], result->differ_from + a) < 0) {
            fmpq_set(result->differ_from + a, w->ends[a]);
        }
        if (result->differing_pieces == 1 || fmpq_cmp(w->ends[a] + 1, result->differ_to + a) > 0) {
            fmpq_set(result->differ_to + a, w->ends[a] + 1);
        }
    }
}

static kn_status fail_on_denominator(const walk *w, int k, kn_error *error) {
    error_set(error, "in the %s: the denominator is 0 on all of ", ordinals[k]);
    for (int a = 0; a < w->result->axes; a++) {
        error_append(error, "%s[%s, %s]", a > 0 ? " x " : "", excerpt_of_rational(w->ends[a]).text,
                     excerpt_of_rational(w->ends[a] + 1).text);
    }
    return KN_UNDEFINED;
}

/* f(x) <- f(x - shift) */
static void translate(exact_piece *piece, const fmpq_t shift) {
    fmpq_poly_t argument;
    fmpq_poly_init(argument);
    fmpq_poly_set_coeff_si(argument, 1, 1);
    fmpq_poly_sub_fmpq(argument, argument, shift);
    fmpq_poly_compose(piece->denominator, piece->denominator, argument);
    for (slong c = 0; c < piece->width; c++) {
        fmpq_poly_compose(piece->numerators + c, piece->numerators + c, argument);
    }
    fmpq_poly_clear(argument);
}

static void drop_piece(exact_piece *piece) {
    if (piece->numerators != NULL) {
        exact_piece_clear(piece);
    }
    piece->numerators = NULL;
}

/* Unless the last cell's piece holds here too. */
static kn_status load_piece(walk *w, int k, kn_error *error) {
    const axis *a = w->splines[k]->axis;
    exact_piece *piece = w->pieces + k;
    slong span = 0;
    fmpq *x = rationals_copy(w->ends[0], 1);
    (void)axis_locate(&span, x, a, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    kn_status status = KN_OK;
    if (piece->numerators == NULL || fmpq_equal(x, a->knots + span)) {
        drop_piece(piece);
        status = exact_piece_init(piece, w->splines[k], WINDOW_POINTS, span, w->bounds, error);
        fmpq_sub(x, w->ends[0], x); /* the whole periods that it was moved by */
        if (!fmpq_is_zero(x)) {
            translate(piece, x);
        }
    }
    rationals_free(x, 1);
    TRY_AT(status, error, "in the %s", ordinals[k]);
    return fmpq_poly_is_zero(piece->denominator) ? fail_on_denominator(w, k, error) : KN_OK;
}

static kn_status note_poles(walk *w, int k, kn_error *error) {
    if (w->result->has_poles[k] || w->splines[k]->weights_positive) {
        return KN_OK;
    }
    root_list poles = {0};
    arith_meter meter = {.work_limit = limit_of(w->bounds, LIMIT_WORK)};
    bool complete =
        real_roots_rational(&poles, w->pieces[k].denominator, w->ends[0], w->ends[0] + 1, &meter);
    w->result->has_poles[k] = poles.count > 0;
    root_list_clear(&poles);
    return complete
               ? KN_OK
               : limit_check(w->bounds, LIMIT_WORK, WORD_MAX, "the work of finding poles", error);
}

/* a/b - c/d = (a d - c b)/(b d) */
static kn_status compare_by_roots(walk *w, kn_error *error) {
    for (int k = 0; k < 2; k++) {
        TRY(load_piece(w, k, error));
        TRY(note_poles(w, k, error));
    }
    const exact_piece *first = w->pieces;
    const exact_piece *second = w->pieces + 1;
    exact_piece difference = {.width = first->width,
                              .numerators = allocate(first->width, sizeof(fmpq_poly_struct))};
    fmpq_poly_init(difference.denominator);
    bool same = true;
    for (slong c = 0; c < difference.width; c++) {
        fmpq_poly_init(difference.numerators + c);
        fmpq_poly_mul(difference.numerators + c, first->numerators + c, second->denominator);
        fmpq_poly_submul(difference.numerators + c, second->numerators + c, first->denominator);
        same = same && fmpq_poly_is_zero(difference.numerators + c);
    }
    kn_status status = KN_OK;
    if (!same) {
        bool past = false;
        fmpq_poly_mul(difference.denominator, first->denominator, second->denominator);
        status = distance_search_add(&past, &w->search, &difference, w->ends[0], error);
        count_difference(w, past);
    }
    exact_piece_clear(&difference);
    return status;
}

static kn_status load_patch(walk *w, int k, kn_error *error) {
    patch *own = w->patches + k;
    patch_clear(own);
    kn_status status = patch_of(own, w->splines[k], w->ends, w->result->pieces, w->bounds, error);
    if (status != KN_OK) {
        error_append(error, "; or compare a part with --on, or values with `eval` and `check`");
        return status;
    }
    if (patch_vanishes(own, own->width - 1, 1)) {
        return fail_on_denominator(w, k, error);
    }
    if (!w->result->has_poles[k] && !w->splines[k]->weights_positive) {
        distance_search reciprocal;
        distance_search_init(&reciprocal, NULL, w->bounds);
        (void)hull_search(&reciprocal, patch_reciprocal(own), &w->budget);
        w->result->has_poles[k] = reciprocal.unbounded;
        distance_search_clear(&reciprocal);
    }
    return KN_OK;
}

/* From a place in units of the cell's sides. The end of the domain has no other side. */
static void take_witness(walk *w) {
    comparison *result = w->result;
    result->values = result->values != NULL ? result->values : rationals_new(2 * result->dimension);
    for (int k = 0; k < 2; k++) {
        patch_value(result->values + k * result->dimension, w->patches + k, w->search.at);
    }
    result->side = SIDE_RIGHT;
    for (int a = 0; a < result->axes; a++) {
        fmpq_sub(result->at + a, w->ends[a] + 1, w->ends[a]);
        fmpq_mul(result->at + a, result->at + a, w->search.at + a);
        fmpq_add(result->at + a, result->at + a, w->ends[a]);
        bool at_end = !w->splines[0]->axis[a].periodic && !w->splines[1]->axis[a].periodic &&
                      fmpq_equal(result->at + a, axis_end(w->splines[0]->axis + a));
        result->side = fmpq_is_one(w->search.at + a) && !at_end ? SIDE_LEFT : result->side;
    }
    w->search.side = result->side;
}

static kn_status compare_by_hulls(walk *w, kn_error *error) {
    TRY(load_patch(w, 0, error));
    TRY(load_patch(w, 1, error));
    patch difference = patch_difference(
        w->patches, (const bool[]){w->splines[0]->weights != NULL, w->splines[1]->weights != NULL});
    if (patch_vanishes(&difference, 0, difference.width - 1)) {
        patch_clear(&difference);
        return KN_OK;
    }
    hull_outcome found = hull_search(&w->search, difference, &w->budget);
    if (found.improved) {
        take_witness(w);
    }
    w->result->undecided |= found.in_doubt;
    count_difference(w, found.past);
    return KN_OK;
}

/* NULL if a curve has no value there. */
static fmpq *values_at(const kn_spline *const curves[2], const fmpq *x, knot_side side,
                       const limits *bounds) {
    slong dimension = curves[0]->dimension;
    fmpq *values = rationals_new(2 * dimension);
    for (int k = 0; k < 2; k++) {
        kn_error ignored;
        if (evaluate_exactly(values + k * dimension, curves[k], &(query){.side = side}, x, bounds,
                             &ignored) != KN_OK) {
            rationals_free(values, 2 * dimension);
            return NULL;
        }
    }
    return values;
}

/* The side is left only where that makes a difference. */
static void show_witness(comparison *result, const kn_spline *const curves[2],
                         const limits *bounds) {
    result->values = values_at(curves, result->at, result->side, bounds);
    fmpq *plain = values_at(curves, result->at, SIDE_RIGHT, bounds);
    bool continuous = result->values != NULL && plain != NULL;
    for (slong c = 0; continuous && c < 2 * result->dimension; c++) {
        continuous = fmpq_equal(result->values + c, plain + c);
    }
    result->side = continuous ? SIDE_RIGHT : result->side;
    rationals_free(plain, 2 * result->dimension);
}

/* Only roots can tell a pole that cancels, so curves that may have one keep to them. */
static kn_status choose_method(walk *w, kn_error *error) {
    const kn_spline *const *pair = w->splines;
    slong degrees[2] = {pair[0]->axis[0].degree, pair[1]->axis[0].degree};
    slong degree = pair[0]->weights != NULL || pair[1]->weights != NULL
                       ? 2 * (degrees[0] + degrees[1])
                       : FLINT_MAX(degrees[0], degrees[1]);
    bool has_no_pole = pair[0]->weights_positive && pair[1]->weights_positive;
    slong work =
        degree > ALWAYS_BY_ROOTS ? saturating_product(degree * degree, degree * degree / 4) : 0;
    w->result->by_hulls =
        pair[0]->axes > 1 || (has_no_pole && work > limit_of(w->bounds, LIMIT_WORK));
    return w->result->by_hulls
               ? KN_OK
               : limit_check(w->bounds, LIMIT_WORK, work,
                             "with weights that are not all positive, the work of comparing",
                             error);
}

static kn_status walk_cells(walk *w, kn_error *error) {
    comparison *result = w->result;
    TRY(choose_method(w, error));
    result->pieces = 1;
    for (int a = 0; a < result->axes; a++) {
        TRY(common_breaks(w->breaks + a, w->splines[0]->axis + a, w->splines[1]->axis + a,
                          result->from + a, result->to + a, &no_limits, error));
        result->pieces = saturating_product(result->pieces, w->breaks[a].count - 1);
    }
    TRY(limit_check(w->bounds, LIMIT_COUNT, result->axes > 1 ? result->pieces : 0,
                    "the count of cells", error));
    for (slong n = 0; n < result->pieces; n++) {
        for (slong a = result->axes - 1, rest = n; a >= 0; rest /= w->breaks[a--].count - 1) {
            w->ends[a] = w->breaks[a].at + rest % (w->breaks[a].count - 1);
        }
        TRY((result->by_hulls ? compare_by_hulls : compare_by_roots)(w, error));
        if (n % (1 + result->pieces / PROGRESS_STEPS) == 0 || n + 1 == result->pieces) {
            TRY(limit_progress(w->bounds, "compare", n + 1, result->pieces, error));
        }
    }
    result->same = result->differing_pieces == 0;
    result->unbounded = w->search.unbounded;
    result->undecided = result->undecided && !w->exceeded;
    result->within_tolerance = w->search.tolerance != NULL && !w->exceeded && !result->undecided;
    distance_search_bounds(result->lower, result->upper, &w->search);
    if (!result->by_hulls) {
        result->side = w->search.side;
        fmpq_set(result->at, w->search.at);
    }
    if (!result->by_hulls && !result->same && !result->unbounded) {
        show_witness(result, w->splines, w->bounds);
    }
    return KN_OK;
}

kn_status compare_cells(comparison *result, const kn_spline *const splines[2],
                        const fmpq *tolerance, const limits *bounds, kn_error *error) {
    walk w = {result, splines, bounds, .budget = limit_of(bounds, LIMIT_WORK)};
    distance_search_init(&w.search, tolerance, bounds);
    kn_status status = walk_cells(&w, error);
    for (int k = 0; k < 2; k++) {
        drop_piece(w.pieces + k);
        patch_clear(w.patches + k);
    }
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(w.breaks + a);
    }
    distance_search_clear(&w.search);
    return status;
}
