/* The tight case of the fewest pieces: the greedy chain from, reach(from), reach(reach(from)) ...
 * ends exactly at `to`. Each link then has a weight that is exactly 0, and one more piece is
 * needed, though no approximation of the chain can show that. */
#include "positive/breakpoints.h"

#include <flint/fmpz_mpoly.h>

#include "number/memory.h"
#include "positive/bernstein.h"
#include "positive/integer_form.h"

enum { X, Y };

/* Weight j on the interval from x to y is the blossom at n - j times x and j times y: the sum of
 * p_k/C(n, k) C(j, i) C(n - j, k - i) x^(k - i) y^i. This is n! times that. */
static void weight_in_both_ends(fmpz_mpoly_t weight, const denominator *d, ulong j,
                                const fmpz_mpoly_ctx_t ring) {
    ulong n = (ulong)d->degree;
    fmpz *factors = _fmpz_vec_init(4);
    fmpz_t term;
    fmpz_init(term);
    for (ulong k = 0; k < (ulong)d->polynomial->length; k++) {
        fmpz_fac_ui(factors, k);
        fmpz_fac_ui(factors + 1, n - k);
        for (ulong i = 0; i <= FLINT_MIN(j, k); i++) {
            fmpz_bin_uiui(factors + 2, j, i);
            fmpz_bin_uiui(factors + 3, n - j, k - i);
            _fmpz_vec_prod(term, factors, 4);
            fmpz_mul(term, term, d->polynomial->coeffs + k);
            fmpz_mpoly_set_coeff_fmpz_ui(weight, term, (const ulong[]){k - i, i}, ring);
        }
    }
    fmpz_clear(term);
    _fmpz_vec_clear(factors, 4);
}

/* Charges the elimination before it is done; false if that would exhaust the meter. */
static bool can_afford(const denominator *d, const fmpz_poly_t minimal, slong j) {
    slong conjugates = fmpz_poly_degree(minimal);
    slong words = conjugates * ((slong)fmpz_poly_max_limbs(d->polynomial) + d->degree / 8) +
                  d->degree * (slong)fmpz_poly_max_limbs(minimal);
    arith_meter trial = *d->meter;
    charge_products(&trial, conjugates * j * (conjugates + j), words);
    if (!meter_is_exhausted(&trial)) {
        *d->meter = trial;
    }
    return !meter_is_exhausted(&trial);
}

/* A polynomial whose roots include every y at which weight j, from x to y, is 0. It is not 0: at
 * y = x the weight is the denominator, which vanishes at no conjugate of x. */
static bool eliminate(fmpz_poly_t result, const denominator *d, const real_root *x, slong j) {
    if (!can_afford(d, x->polynomial, j)) {
        return false;
    }
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t weight;
    fmpz_mpoly_t minimal;
    fmpz_mpoly_t resultant;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpz_mpoly_init(weight, ring);
    fmpz_mpoly_init(minimal, ring);
    fmpz_mpoly_init(resultant, ring);
    weight_in_both_ends(weight, d, (ulong)j, ring);
    fmpz_mpoly_set_fmpz_poly(minimal, x->polynomial, X, ring);
    bool done = fmpz_mpoly_resultant(resultant, minimal, weight, X, ring) &&
                fmpz_mpoly_get_fmpz_poly(result, resultant, Y, ring);
    fmpz_mpoly_clear(resultant, ring);
    fmpz_mpoly_clear(minimal, ring);
    fmpz_mpoly_clear(weight, ring);
    fmpz_mpoly_ctx_clear(ring);
    return done;
}

/* Adds the zeros in [lower, upper] of every weight that may vanish there, and perhaps more. */
static bool add_candidates(root_list *candidates, const denominator *d, const real_root *x,
                           const fmpq_t lower, const fmpq_t upper, slong bits) {
    slong n = d->degree;
    arith ar = {.kind = ARITH_BALL, .bits = 2 * bits + 2 * n};
    arb_ptr w = _arb_vec_init(n + 3);
    for (slong k = 0; k < d->polynomial->length; k++) {
        arb_set_fmpz(w + k, d->polynomial->coeffs + k);
    }
    ball_around(w + n + 1, x->lower, x->upper, ar.bits);
    ball_around(w + n + 2, lower, upper, ar.bits);
    power_to_bernstein_ball(w, n, 1, w + n + 1, w + n + 2, &ar);
    fmpz_poly_t zeros;
    fmpz_poly_init(zeros);
    bool complete = true;
    for (slong j = 1; complete && j < n; j++) {
        root_list found = {0};
        complete = !arb_contains_zero(w + j) ||
                   (eliminate(zeros, d, x, j) && real_roots(&found, zeros, lower, upper, d->meter));
        for (slong i = 0; i < found.count; i++) {
            root_set(root_list_add(candidates), found.at + i);
        }
        root_list_clear(&found);
    }
    fmpz_poly_clear(zeros);
    _arb_vec_clear(w, n + 3);
    return complete;
}

/* Replaces x by its reach towards `end`. The reach grows with its start, so the reaches of the ends
 * of x's interval enclose it; if the enclosure holds just one candidate, that is the reach. */
static bool advance(real_root *x, const denominator *d, const fmpq_t end, slong bits) {
    bool up = end == d->to;
    fmpq *box = rationals_new(3);
    root_list candidates = {0};
    root_narrow(x, bits);
    bool found = !reach(box + !up, box + 2, d, up ? x->lower : x->upper, end, bits) &&
                 !reach(box + 2, box + up, d, up ? x->upper : x->lower, end, bits) &&
                 add_candidates(&candidates, d, x, box, box + 1, bits);
    root_list_sort(&candidates);
    found = found && candidates.count == 1;
    if (found) {
        root_list_minimise(&candidates);
        root_set(x, candidates.at);
    }
    root_list_clear(&candidates);
    rationals_free(box, 3);
    return found;
}

/* Each link can multiply the degree by n, so half of the chain is followed from either end. */
chain_verdict chain_is_tight(root_list *ends, const denominator *d, slong links, slong bits) {
    slong middle = links / 2;
    for (slong k = 0; k <= links; k++) {
        root_list_add(ends);
    }
    real_root x;
    root_init(&x);
    root_set_rational(&x, d->from);
    bool known = true;
    for (slong k = 0; known && k <= middle; k++) {
        known = k == 0 || advance(&x, d, d->to, bits);
        root_set(ends->at + k, &x);
    }
    root_set_rational(&x, d->to);
    for (slong k = links; known && k > middle; k--) {
        root_set(ends->at + k, &x);
        known = advance(&x, d, d->from, bits);
    }
    bool tight = known && root_compare(&x, ends->at + middle) == 0;
    root_clear(&x);
    if (!tight) {
        root_list_clear(ends);
    }
    return tight ? CHAIN_TIGHT : known ? CHAIN_NOT_TIGHT : CHAIN_UNKNOWN;
}
