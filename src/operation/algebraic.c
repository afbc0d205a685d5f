#define WITH_ARB_POLY
#include "number/flint.h"

#include <flint/fmpq_mat.h>

#include "number/memory.h"
#include "operation/algebraic.h"

enum { FIRST_BITS = 64, BITS_BEFORE_ALGEBRA = 256, SHOWN_DIGITS = 17 };

void algebraic_init(algebraic *x) {
    root_init(&x->root);
    fmpq_poly_init(x->above);
    fmpq_poly_init(x->below);
}

void algebraic_clear(algebraic *x) {
    root_clear(&x->root);
    fmpq_poly_clear(x->above);
    fmpq_poly_clear(x->below);
}

void algebraic_set(algebraic *x, const real_root *root, const fmpq_poly_t above,
                   const fmpq_poly_t below) {
    root_set(&x->root, root);
    fmpq_poly_set(x->above, above);
    fmpq_poly_set(x->below, below);
}

void algebraic_set_parameter(algebraic *x, const real_root *root, const curve_piece *piece) {
    root_set(&x->root, root);
    fmpq_poly_one(x->below);
    fmpq_poly_shift_left(x->above, x->below, 1);
    polynomial_part(x->above, x->above, piece->from, piece->to);
}

void algebraic_ball(arb_t ball, algebraic *x, slong bits) {
    arb_t s;
    arb_t below;
    arb_init(s);
    arb_init(below);
    root_ball(s, &x->root, bits);
    _arb_fmpz_poly_evaluate_arb(ball, x->above->coeffs, x->above->length, s, bits);
    _arb_fmpz_poly_evaluate_arb(below, x->below->coeffs, x->below->length, s, bits);
    arb_mul_fmpz(ball, ball, x->below->den, bits);
    arb_mul_fmpz(below, below, x->above->den, bits);
    arb_div(ball, ball, below, bits);
    arb_clear(s);
    arb_clear(below);
}

/* Modulo the root's minimal polynomial, which it leaves in `minimal`, the number stays as it is. */
static void reduce(algebraic *x, fmpq_poly_t minimal) {
    root_list_minimise(&(root_list){&x->root, 1, 1});
    fmpq_poly_set_fmpz_poly(minimal, x->root.polynomial);
    fmpq_poly_rem(x->above, x->above, minimal);
    fmpq_poly_rem(x->below, x->below, minimal);
}

/* The powers of the root below its degree are independent, so the remainders must be proportional.
 */
bool algebraic_is_rational(fmpq_t value, algebraic *x) {
    fmpq_poly_struct *work = polynomials_new(2);
    reduce(x, work);
    fmpq_poly_divrem(work, work + 1, x->above, x->below);
    bool rational = work->length <= 1 && fmpq_poly_is_zero(work + 1);
    fmpq_poly_get_coeff_fmpq(value, work, 0);
    polynomials_free(work, 2);
    return rational;
}

/* A polynomial that is 0 at x: the characteristic one of multiplying by x, in the root's field. */
static void annihilator(fmpq_poly_t result, algebraic *x) {
    fmpq_poly_struct *minimal = polynomials_new(4);
    fmpq_poly_struct *row = minimal + 1;
    reduce(x, minimal);
    fmpq_poly_xgcd(minimal + 2, row, minimal + 3, x->below, minimal);
    fmpq_poly_mul(row, row, x->above);
    slong degree = fmpq_poly_degree(minimal);
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, degree, degree);
    for (slong i = 0; i < degree; i++) {
        fmpq_poly_rem(row, row, minimal);
        for (slong j = 0; j < degree; j++) {
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(matrix, i, j), row, j);
        }
        fmpq_poly_shift_left(row, row, 1);
    }
    fmpq_mat_charpoly(result, matrix);
    fmpq_mat_clear(matrix);
    polynomials_free(minimal, 4);
}

static bool has_one_root(const fmpq_poly_t f, const arb_t ball) {
    fmpq *ends = rationals_new(2);
    root_list roots = {0};
    ball_ends(ends, ends + 1, ball);
    bool single = real_roots_rational(&roots, f, ends, ends + 1, NULL) && roots.count == 1;
    root_list_clear(&roots);
    rationals_free(ends, 2);
    return single;
}

/* Unequal numbers part in the end. Equal ones are shown to be the one root, in a ball around both,
 * of a polynomial that is 0 at both. */
static int compare_closely(algebraic *x, algebraic *y, arb_ptr balls, fmpq_poly_struct *both) {
    for (slong bits = FIRST_BITS;; bits *= 4) {
        algebraic_ball(balls, x, bits);
        algebraic_ball(balls + 1, y, bits);
        if (!arb_is_finite(balls) || !arb_is_finite(balls + 1)) {
            continue;
        }
        if (!arb_overlaps(balls, balls + 1)) {
            return arb_lt(balls, balls + 1) ? -1 : 1;
        }
        if (bits >= BITS_BEFORE_ALGEBRA && fmpq_poly_is_zero(both)) {
            annihilator(both, x);
            annihilator(both + 1, y);
            fmpq_poly_lcm(both, both, both + 1);
        }
        arb_union(balls, balls, balls + 1, bits);
        if (bits >= BITS_BEFORE_ALGEBRA && has_one_root(both, balls)) {
            return 0;
        }
    }
}

int algebraic_compare(algebraic *x, algebraic *y) {
    fmpq *values = rationals_new(2);
    arb_ptr balls = _arb_vec_init(2);
    fmpq_poly_struct *both = polynomials_new(2);
    bool rational = root_is_exact(&x->root) && root_is_exact(&y->root) &&
                    algebraic_is_rational(values, x) && algebraic_is_rational(values + 1, y);
    int order = rational ? fmpq_cmp(values, values + 1) : compare_closely(x, y, balls, both);
    polynomials_free(both, 2);
    _arb_vec_clear(balls, 2);
    rationals_free(values, 2);
    return order;
}

bool take_square_root(fmpq_t x) {
    bool square = fmpz_is_square(fmpq_numref(x)) && fmpz_is_square(fmpq_denref(x));
    if (square) {
        fmpz_sqrt(fmpq_numref(x), fmpq_numref(x));
        fmpz_sqrt(fmpq_denref(x), fmpq_denref(x));
    }
    return square;
}

/* True if the value is exact. An irrational number is no tie and not 0, so the loop ends. */
static bool settle(fmpq_t value, algebraic *x, bool square_root, rounding target) {
    if (algebraic_is_rational(value, x) && (!square_root || take_square_root(value))) {
        return true;
    }
    arb_t ball;
    arb_init(ball);
    bool settled = false;
    for (slong bits = 96 + 4 * target.digits; !settled; bits *= 2) {
        algebraic_ball(ball, x, bits);
        if (square_root) {
            arb_sqrt(ball, ball, bits);
        }
        settled = !arb_contains_zero(ball) && ball_settles(value, ball, target);
    }
    arb_clear(ball);
    return false;
}

excerpt algebraic_excerpt(algebraic *x) {
    fmpq_t value;
    fmpq_init(value);
    text digits = {0};
    bool exact = settle(value, x, false, (rounding){.digits = SHOWN_DIGITS});
    print_digits(&digits, value, SHOWN_DIGITS);
    excerpt shown =
        exact ? excerpt_of_rational(value) : excerpt_of(digits.data, (size_t)digits.length);
    text_free(&digits);
    fmpq_clear(value);
    return shown;
}

void answer_take_algebraic(operation_answer *answer, slong i, algebraic *x, bool square_root,
                           const operation_mode *mode) {
    answer->inexact[i] = !settle(answer->values + i, x, square_root, mode_rounding(mode));
}

kn_status unit_roots(root_list *roots, const fmpq_poly_t f, computation *job, kn_error *error) {
    fmpq *ends = rationals_new(2);
    fmpq_one(ends + 1);
    bool complete = f->length <= 1 || real_roots_rational(roots, f, ends, ends + 1, job->ar.meter);
    rationals_free(ends, 2);
    return complete ? KN_OK : refuse_work(job, error);
}

kn_status refuse_poles(const curve_piece *piece, kn_error *error) {
    root_list poles = {0};
    kn_status status = piece->curve->weights_positive
                           ? KN_OK
                           : unit_roots(&poles, piece->denominator, piece->job, error);
    if (status == KN_OK && poles.count > 0) {
        algebraic x;
        algebraic_init(&x);
        algebraic_set_parameter(&x, poles.at, piece);
        status = FAIL(error, KN_UNDEFINED, "there is a pole at x = %s", algebraic_excerpt(&x).text);
        algebraic_clear(&x);
    }
    root_list_clear(&poles);
    return status;
}
