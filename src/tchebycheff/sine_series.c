#include "tchebycheff/sine_series.h"

/* Term by term from s' = a' c and c' = -a' s. */
static void solve(acb_poly_t result, const acb_poly_t a, bool cosine, slong length, slong bits) {
    acb_ptr s = _acb_vec_init(2 * length);
    acb_ptr c = s + length;
    acb_poly_t slope;
    acb_poly_init(slope);
    acb_poly_derivative(slope, a, bits);
    acb_one(c);
    if (a->length > 0) {
        acb_sin_cos(s, c, a->coeffs, bits);
    }
    for (slong k = 1; k < length && slope->length > 0; k++) {
        slong terms = FLINT_MIN(k, slope->length);
        acb_dot(s + k, NULL, 0, slope->coeffs, 1, c + k - 1, -1, terms, bits);
        acb_dot(c + k, NULL, 1, slope->coeffs, 1, s + k - 1, -1, terms, bits);
        acb_div_si(s + k, s + k, k, bits);
        acb_div_si(c + k, c + k, k, bits);
    }
    acb_poly_fit_length(result, length);
    _acb_vec_set(result->coeffs, cosine ? c : s, length);
    _acb_poly_set_length(result, length);
    _acb_poly_normalise(result);
    acb_poly_clear(slope);
    _acb_vec_clear(s, 2 * length);
}

void sine_series(acb_poly_t result, const acb_poly_t operand, slong length, slong bits) {
    solve(result, operand, false, length, bits);
}

void cosine_series(acb_poly_t result, const acb_poly_t operand, slong length, slong bits) {
    solve(result, operand, true, length, bits);
}
