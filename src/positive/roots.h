/* The real roots of a polynomial, exactly: Descartes' rule of signs on Bernstein coefficients, with
 * bisection. Nothing here has a tolerance. */
#ifndef POSITIVE_ROOTS_H
#define POSITIVE_ROOTS_H

#include "number/arith.h"

/* A real algebraic number. Either lower = upper is the number, and `polynomial` is linear; or the
 * number is the only root of `polynomial` in [lower, upper], at neither end, and irrational or not
 * yet known to be rational. The polynomial is square-free, primitive and leads positively. */
typedef struct {
    fmpz_poly_t polynomial;
    fmpq_t lower, upper;
    slong multiplicity; /* in the polynomial whose roots were asked for */
    bool minimal;       /* `polynomial` is known to be irreducible */
} real_root;

/* Ascending, with disjoint closed intervals. `root_list roots = {0};` is empty. */
typedef struct {
    real_root *at;
    slong count, capacity;
} root_list;

/* Adds the distinct roots in [from, to], ends included, to an empty list. The polynomial is not 0,
 * and from <= to. The work is charged to the meter, which may be NULL; false, and an incomplete
 * list, once that is exhausted. */
bool real_roots(root_list *roots, const fmpz_poly_t polynomial, const fmpq_t from, const fmpq_t to,
                arith_meter *meter);
bool real_roots_rational(root_list *roots, const fmpq_poly_t polynomial, const fmpq_t from,
                         const fmpq_t to, arith_meter *meter);

/* Appends the number 0, to be set; valid until the list next grows. */
real_root *root_list_add(root_list *roots);

/* Restores the order and the disjoint intervals after additions. Of equal numbers one stays, with
 * the largest multiplicity. */
void root_list_sort(root_list *roots);

/* Gives every root its minimal polynomial; the rational ones become exact. */
void root_list_minimise(root_list *roots);

void root_list_clear(root_list *roots);

/* A new root is the number 0. */
void root_init(real_root *root);
void root_clear(real_root *root);
void root_set(real_root *root, const real_root *source);
void root_set_rational(real_root *root, const fmpq_t x);

static inline bool root_is_exact(const real_root *root) {
    return fmpq_equal(root->lower, root->upper) != 0;
}

/* Narrows the interval to at most `width`, which is positive. Converges quadratically. */
void root_refine(real_root *root, const fmpq_t width);

/* Narrows the interval by a factor of at least 2^bits. */
void root_narrow(real_root *root, slong bits);

void ball_around(arb_t ball, const fmpq *a, const fmpq *b, slong bits);

/* A ball around the root, with about `bits` correct leading bits. */
void root_ball(arb_t ball, real_root *root, slong bits);

/* The sign of a - b. Narrows both until their intervals are disjoint, unless they are equal. */
int root_compare(real_root *a, real_root *b);

/* A rational that rounds as the root does; `target` is set, and an inexact root is minimal. Valid
 * until the root is next narrowed. */
const fmpq *root_rounding_alike(real_root *root, rounding target);

static inline void root_print_rounded(text *out, real_root *root, rounding target) {
    print_rounded(out, root_rounding_alike(root, target), target);
}

static inline double root_nearest_double(real_root *root) {
    return round_binary(root_rounding_alike(root, (rounding){.format = FORMAT_F64}), FORMAT_F64);
}

/* For an irrational, minimal root: its rounding to `digits` digits, less and plus a unit in the
 * last one. Takes more digits if that interval would hold a conjugate too, and returns how many. */
slong root_decimal_interval(fmpq_t lower, fmpq_t upper, real_root *root, slong digits);

/* At least `least` significant digits, and enough to keep such intervals of neighbours apart. */
slong root_list_digits(const root_list *roots, slong least);

/* Narrows [lower, upper] to at most `width`, around some root of any polynomial that has opposite
 * signs at the ends. If it meets a root, lower = upper. */
void narrow_sign_change(fmpq_t lower, fmpq_t upper, const fmpz_poly_t polynomial,
                        const fmpq_t width);

int polynomial_sign_at(const fmpz_poly_t polynomial, const fmpq_t x);

/* Within 1 of log2 |x|. */
static inline slong rough_log2(const fmpq_t x) {
    return (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

#endif
