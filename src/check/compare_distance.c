/* The supremum is at an end of a piece or at a root of the derivative. The lower bound is always an
 * exact value at a rational point, which anyone can evaluate again; the upper bound comes from
 * balls around the roots. */
#include "check/compare_distance.h"

#define WITH_ARB_POLY
#include "number/flint.h"

#include "number/memory.h"
#include "positive/roots.h"
#include "check/compare.h"

enum { FIRST_BITS = 96, FIRST_DIGITS = 12, POLE_DIGITS = 24, SPARE_BITS = 64 };

/* On [from, to] the distance is sqrt(squares)/|denominator|. */
typedef struct {
    fmpq_poly_t squares;     /* the sum of the squares of the numerators; not 0 */
    fmpq_poly_t denominator; /* with no factor common to all numerators */
    fmpq_poly_t slope;       /* has a root wherever the distance has a positive local maximum */
    const fmpq *from, *to;
    root_list roots; /* those last found */
} distance_piece;

static void distance_piece_init(distance_piece *piece, exact_piece *difference, const fmpq *ends) {
    fmpq_poly_struct *numerators = difference->numerators;
    slong width = difference->width;
    *piece = (distance_piece){.from = ends, .to = ends + 1};
    fmpq_poly_init(piece->squares);
    fmpq_poly_init(piece->denominator);
    fmpq_poly_init(piece->slope);
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_set(term, difference->denominator);
    for (slong c = 0; c < width && fmpq_poly_degree(term) > 0; c++) {
        fmpq_poly_gcd(term, term, numerators + c);
    }
    fmpq_poly_div(piece->denominator, difference->denominator, term);
    for (slong c = 0; c < width; c++) {
        fmpq_poly_div(numerators + c, numerators + c, term);
        fmpq_poly_addmul(piece->squares, numerators + c, numerators + c);
    }
    /* The numerator of (n/d)' for one coordinate; of (s/d^2)', of twice the degree, for more. */
    const fmpq_poly_struct *top = width == 1 ? numerators : piece->squares;
    fmpq_poly_derivative(term, top);
    fmpq_poly_mul(piece->slope, term, piece->denominator);
    fmpq_poly_derivative(term, piece->denominator);
    fmpq_poly_scalar_mul_si(term, term, width == 1 ? 1 : 2);
    fmpq_poly_submul(piece->slope, term, top);
    fmpq_poly_clear(term);
}

static void distance_piece_clear(distance_piece *piece) {
    root_list_clear(&piece->roots);
    fmpq_poly_clear(piece->squares);
    fmpq_poly_clear(piece->denominator);
    fmpq_poly_clear(piece->slope);
}

void distance_search_init(distance_search *search, const fmpq *tolerance, const limits *bounds) {
    *search = (distance_search){.bounds = bounds, .tolerance = tolerance};
    fmpq_init(search->reached);
    fmpq_init(search->ceiling);
    search->at = rationals_new(MAX_AXES);
}

void distance_search_clear(distance_search *search) {
    fmpq_clear(search->reached);
    fmpq_clear(search->ceiling);
    rationals_free(search->at, MAX_AXES);
}

static kn_status find_roots(distance_piece *piece, const fmpq_poly_t polynomial,
                            const limits *bounds, kn_error *error) {
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    root_list_clear(&piece->roots);
    if (fmpq_poly_degree(polynomial) < 1 ||
        real_roots_rational(&piece->roots, polynomial, piece->from, piece->to, &meter)) {
        return KN_OK;
    }
    return limit_check(bounds, LIMIT_WORK, WORD_MAX, "the work of finding the largest distance",
                       error);
}

static void raise_to(fmpq_t bound, const fmpq_t value) {
    if (fmpq_cmp(value, bound) > 0) {
        fmpq_set(bound, value);
    }
}

/* Takes the exact distance at x into account. On a tie, a value is preferred to a limit. */
static void visit(distance_search *search, const distance_piece *piece, const fmpq_t x) {
    fmpq *value = rationals_new(2);
    fmpq_poly_evaluate_fmpq(value, piece->squares, x);
    fmpq_poly_evaluate_fmpq(value + 1, piece->denominator, x);
    fmpq_mul(value + 1, value + 1, value + 1);
    fmpq_div(value, value, value + 1);
    int order = fmpq_cmp(value, search->reached);
    if (order > 0 || (order == 0 && search->side == SIDE_LEFT)) {
        fmpq_set(search->reached, value);
        fmpq_set(search->at, x);
        search->side = fmpq_equal(x, piece->to) ? SIDE_LEFT : SIDE_RIGHT;
        raise_to(search->ceiling, value);
    }
    rationals_free(value, 2);
}

/* Visits the ends, and enough other points to find a positive distance. That lets a root where the
 * distance is 0 be dismissed. */
static void visit_samples(distance_search *search, const distance_piece *piece) {
    visit(search, piece, piece->from);
    visit(search, piece, piece->to);
    fmpq_t x;
    fmpq_init(x);
    for (fmpq_set(x, piece->to); fmpq_is_zero(search->reached);) {
        fmpq_add(x, x, piece->from);
        fmpq_div_2exp(x, x, 1);
        visit(search, piece, x);
    }
    fmpq_clear(x);
}

static void polynomial_ball(arb_t value, const fmpq_poly_t polynomial, const arb_t x, slong bits) {
    _arb_fmpz_poly_evaluate_arb(value, fmpq_poly_numref(polynomial), fmpq_poly_length(polynomial),
                                x, bits);
    arb_div_fmpz(value, value, fmpq_poly_denref(polynomial), bits);
}

/* Encloses the squared distance at the root. */
static void enclose_at(arb_t value, const distance_piece *piece, const real_root *root,
                       slong bits) {
    arb_ptr x = _arb_vec_init(2);
    arb_ptr bottom = x + 1;
    arb_set_fmpq(x, root->lower, bits);
    arb_set_fmpq(value, root->upper, bits);
    arb_union(x, x, value, bits);
    polynomial_ball(value, piece->squares, x, bits);
    polynomial_ball(bottom, piece->denominator, x, bits);
    arb_sqr(bottom, bottom, bits);
    arb_div(value, value, bottom, bits);
    _arb_vec_clear(x, 2);
}

/* Makes the root exact if it is x. */
static void try_root(real_root *root, const fmpq_t x) {
    if (fmpq_cmp(root->lower, x) <= 0 && fmpq_cmp(x, root->upper) <= 0 &&
        polynomial_sign_at(root->polynomial, x) == 0) {
        root_set_rational(root, x);
    }
}

/* The same for the simplest fraction of its interval. */
static void guess_rational(real_root *root) {
    fmpq_t guess;
    fmpq_init(guess);
    fmpq_simplest_between(guess, root->lower, root->upper);
    try_root(root, guess);
    fmpq_clear(guess);
}

/* A decimal near the root; or a point of its interval, if that decimal is not in the piece. */
static void point_near(fmpq_t x, const real_root *root, const distance_piece *piece, slong digits) {
    fmpq_set(x, root->lower);
    if (root_is_exact(root) || fmpq_is_zero(x)) {
        return;
    }
    slong exponent = 0;
    fmpq_t unit;
    fmpq_init(unit);
    round_decimal(fmpq_numref(x), &exponent, root->lower, digits);
    fmpz_one(fmpq_denref(x));
    fmpq_set_si(unit, 10, 1);
    fmpq_pow_si(unit, unit, exponent - digits + 1);
    fmpq_mul(x, x, unit);
    fmpq_mul_si(x, x, fmpq_sgn(root->lower));
    fmpq_clear(unit);
    if (fmpq_cmp(x, piece->from) < 0 || fmpq_cmp(x, piece->to) > 0) {
        fmpq_set(x, root->lower);
    }
}

/* Whether bound <= reached (1 + 2^-COMPARE_BITS). */
static bool is_tight(const fmpq_t bound, const fmpq_t reached) {
    fmpq_t allowed;
    fmpq_init(allowed);
    fmpq_div_2exp(allowed, reached, COMPARE_BITS);
    fmpq_add(allowed, allowed, reached);
    bool tight = fmpq_cmp(bound, allowed) <= 0;
    fmpq_clear(allowed);
    return tight;
}

/* Narrows the root until `bound`, of the squared distance there, is either within reach already or
 * accurate to more than COMPARE_BITS. */
static kn_status bound_at(fmpq_t bound, const distance_search *search, const distance_piece *piece,
                          real_root *root, kn_error *error) {
    arb_t value;
    arb_init(value);
    kn_status status = KN_OK;
    for (slong bits = FIRST_BITS; status == KN_OK; bits *= 2) {
        root_narrow(root, bits);
        enclose_at(value, piece, root, 2 * bits + SPARE_BITS);
        if (arb_is_finite(value)) {
            bool accurate = arb_rel_accuracy_bits(value) > COMPARE_BITS + 4;
            arb_get_ubound_arf(arb_midref(value), value, bits);
            arf_get_fmpq(bound, arb_midref(value));
            if (accurate || fmpq_cmp(bound, search->reached) <= 0) {
                break;
            }
        }
        status = limit_check(search->bounds, LIMIT_PRECISION, 4 * bits + SPARE_BITS,
                             "the precision needed to enclose the distance", error);
    }
    arb_clear(value);
    return status == KN_OK ? KN_OK : KN_UNDECIDED;
}

static kn_status visit_root(distance_search *search, const distance_piece *piece, real_root *root,
                            kn_error *error) {
    fmpq *bound = rationals_new(2);
    fmpq *x = bound + 1;
    kn_status status = bound_at(bound, search, piece, root, error);
    if (status == KN_OK && fmpq_cmp(bound, search->reached) > 0) {
        guess_rational(root);
        /* The decimals tend to an end of the root's interval, where the bound is tight. */
        slong digits = FIRST_DIGITS;
        do {
            point_near(x, root, piece, digits);
            try_root(root, x);
            visit(search, piece, x);
            digits *= 2;
        } while (!is_tight(bound, search->reached));
        if (!root_is_exact(root)) {
            raise_to(search->ceiling, bound);
        }
    }
    rationals_free(bound, 2);
    return status;
}

/* Exactly whether tolerance^2 denominator^2 - squares is negative somewhere: at an end of the
 * piece, or between two of its roots. */
static kn_status decide_tolerance(bool *past, distance_search *search, distance_piece *piece,
                                  kn_error *error) {
    fmpq_poly_t margin;
    fmpq_poly_init(margin);
    fmpq_poly_scalar_mul_fmpq(margin, piece->denominator, search->tolerance);
    fmpq_poly_mul(margin, margin, margin);
    fmpq_poly_sub(margin, margin, piece->squares);
    kn_status status = find_roots(piece, margin, search->bounds, error);
    const root_list *roots = &piece->roots;
    fmpq *x = rationals_new(2);
    for (slong i = 0; i <= roots->count; i++) {
        fmpq_add(x, i > 0 ? roots->at[i - 1].upper : piece->from,
                 i < roots->count ? roots->at[i].lower : piece->to);
        fmpq_div_2exp(x, x, 1);
        fmpq_poly_evaluate_fmpq(x + 1, margin, x);
        *past = *past || fmpq_sgn(x + 1) < 0;
        if (fmpq_sgn(x + 1) < 0 && !search->unbounded) {
            visit(search, piece, x);
        }
    }
    rationals_free(x, 2);
    fmpq_poly_clear(margin);
    return status;
}

static kn_status find_largest(distance_search *search, distance_piece *piece, kn_error *error) {
    TRY(find_roots(piece, piece->denominator, search->bounds, error));
    if (piece->roots.count > 0) {
        root_narrow(piece->roots.at, 2L * FIRST_BITS);
        guess_rational(piece->roots.at);
        point_near(search->at, piece->roots.at, piece, POLE_DIGITS);
        search->side = SIDE_RIGHT;
        search->unbounded = true;
        return KN_OK;
    }
    visit_samples(search, piece);
    TRY(find_roots(piece, piece->slope, search->bounds, error));
    for (slong i = 0; i < piece->roots.count; i++) {
        TRY(visit_root(search, piece, piece->roots.at + i, error));
    }
    return KN_OK;
}

static bool may_exceed_tolerance(const distance_search *search) {
    fmpq_t squared;
    fmpq_init(squared);
    fmpq_mul(squared, search->tolerance, search->tolerance);
    bool may = search->unbounded || fmpq_cmp(search->ceiling, squared) > 0;
    fmpq_clear(squared);
    return may;
}

kn_status distance_search_add(bool *past, distance_search *search, exact_piece *difference,
                              const fmpq *ends, kn_error *error) {
    distance_piece piece;
    distance_piece_init(&piece, difference, ends);
    *past = false;
    kn_status status = search->unbounded ? KN_OK : find_largest(search, &piece, error);
    if (status == KN_OK && search->tolerance != NULL && may_exceed_tolerance(search)) {
        status = decide_tolerance(past, search, &piece, error);
    }
    distance_piece_clear(&piece);
    return status;
}

/* sqrt(n/d) = sqrt(n d 4^k)/(d 2^k), and that integer root is exact if n/d is a square. */
static void square_root(fmpq_t root, const fmpq_t square, bool upwards) {
    fmpz_t product;
    fmpz_t remainder;
    fmpz_init(product);
    fmpz_init(remainder);
    fmpz_mul(product, fmpq_numref(square), fmpq_denref(square));
    fmpz_mul_2exp(product, product, 2UL * SPARE_BITS);
    fmpz_sqrtrem(fmpq_numref(root), remainder, product);
    fmpz_add_ui(fmpq_numref(root), fmpq_numref(root), upwards && !fmpz_is_zero(remainder));
    fmpz_mul_2exp(fmpq_denref(root), fmpq_denref(square), SPARE_BITS);
    fmpq_canonicalise(root);
    fmpz_clear(product);
    fmpz_clear(remainder);
}

void distance_search_bounds(fmpq_t lower, fmpq_t upper, const distance_search *search) {
    square_root(lower, search->reached, false);
    square_root(upper, search->ceiling, true);
}
