/* There is a Bernstein basis on [0, h] if no derivative of a piece, other than 0, has n zeros
 * there. That first fails with k zeros at one end and n - k at the other. Let g be the derivative
 * that has n - 1 zeros at 0. Then h is the first zero of one of the Wronskians W_k of g, g', ..,
 * g^(k-1), k = 1 .. n/2. Up to a constant and a power of h,
 *
 *   W_k(h) = 2F3(k, n - k; n - 1, n/2, (n + 1)/2; -h^2/4).
 *
 * Comparing coefficients, W_k(h) is a positive multiple of
 *
 *   W_(k+1)(h) + (n - 2k - 1) integral from 0 to 1 of t^(k-1) W_(k+1)(h sqrt(t)) dt,
 *
 * so it is positive as long as W_(k+1) is, and the last Wronskian vanishes first. That one is
 * u_m(h/2)^2 for odd n and u_m(h/2) u_(m+1)(h/2) for even n, where m = floor((n - 3)/2) and
 *
 *   u_(-1)(r) = cos r,   u_0(r) = sin r,   u_(m+1)(r) = (2m + 1)/r u_m(r) - u_(m-1)(r).
 *
 * These solve u'' = (m(m + 1)/r^2 - 1) u. So u_m is positive up to r = m, and by Sturm's comparison
 * its zeros are simple, at least pi apart, and begin before those of u_(m+1). Its signs at the
 * whole numbers from m on therefore isolate the first zero. */
#include "tchebycheff/critical_length.h"

enum { SPARE_BITS = 64 };

/* u_m(r) and u_(m+1)(r) */
static void solutions(arb_ptr u, slong m, const arb_t r, slong bits) {
    arb_t term;
    arb_init(term);
    arb_sin_cos(u + 1, u, r, bits);
    for (slong k = 0; k <= m; k++) {
        arb_mul_si(term, u + 1, 2 * k + 1, bits);
        arb_div(term, term, r, bits);
        arb_sub(u, term, u, bits);
        arb_swap(u, u + 1);
    }
    arb_clear(term);
}

/* Of u_m(r); 0 if the precision does not tell. */
static int sign_at(slong m, const arb_t r, slong bits) {
    arb_ptr u = _arb_vec_init(2);
    solutions(u, m, r, bits);
    int sign = arb_is_positive(u) - arb_is_negative(u);
    _arb_vec_clear(u, 2);
    return sign;
}

/* Newton's method on midpoints, which proves nothing: u_m' = (m + 1)/r u_m - u_(m+1). */
static void approach_zero(arb_t r, slong m, slong bits) {
    arb_ptr u = _arb_vec_init(3);
    arb_ptr step = u + 2;
    for (slong known = 1; known < 4 * bits; known *= 2) {
        slong working = FLINT_MIN(bits, 2 * known + 2 * m + SPARE_BITS);
        solutions(u, m, r, working);
        arb_mul_si(step, u, m + 1, working);
        arb_div(step, step, r, working);
        arb_sub(step, step, u + 1, working);
        arb_div(step, u, step, working);
        arb_sub(r, r, step, working);
        arb_get_mid_arb(r, r);
    }
    _arb_vec_clear(u, 3);
}

/* True if `zero`, of radius 2^-wanted, is proved to hold the first zero of u_m. */
static bool enclose_zero(arb_t zero, slong m, slong wanted, slong bits) {
    arb_ptr ends = _arb_vec_init(4);
    arb_ptr whole = ends + 2;
    arb_ptr before = ends + 3;
    arb_set_si(whole, FLINT_MAX(m, 1));
    int sign = 1;
    while (sign == 1) {
        arb_set(before, whole);
        arb_add_si(whole, whole, 1, bits);
        sign = sign_at(m, whole, bits - wanted);
    }
    arb_add(zero, before, whole, bits);
    arb_mul_2exp_si(zero, zero, -1);
    approach_zero(zero, m, bits);
    arb_one(ends + 1);
    arb_mul_2exp_si(ends + 1, ends + 1, -wanted);
    arb_sub(ends, zero, ends + 1, bits);
    arb_add(ends + 1, zero, ends + 1, bits);
    arb_add_error_2exp_si(zero, -wanted);
    bool proved = sign == -1 && arb_lt(before, ends) && arb_lt(ends + 1, whole) &&
                  sign_at(m, ends, bits) == 1 && sign_at(m, ends + 1, bits) == -1;
    _arb_vec_clear(ends, 4);
    return proved;
}

/* The zero is transcendental, so no sign at a rational stays unknown. */
void critical_length(arb_t length, slong degree, slong bits) {
    slong m = (degree + 1) / 2 - 2;
    slong working = bits + 2 * m + SPARE_BITS;
    while (!enclose_zero(length, m, bits, working)) {
        working *= 2;
    }
    arb_mul_2exp_si(length, length, 1);
}
