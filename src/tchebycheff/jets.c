/* Values and derivatives of one weight function; system.h declares them. */
#include "tchebycheff/system.h"

enum { MOST_JET_LENGTH = 1 << 16 };

/* Turns piece->shift into the place at which the piece's formula is wanted. */
static void piece_and_place(weight_piece *piece, const weight_function *w, const fmpq_t x,
                            bool left) {
    weight_piece_at(piece, w, x, left);
    fmpq_sub(piece->shift, x, piece->shift);
}

bool weight_exact_jet(fmpq_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                      bool left, slong length) {
    weight_piece piece;
    piece_and_place(&piece, self->w + k, x, left);
    bool exact = expression_exact_series(jet, piece.formula, piece.shift, length);
    fmpq_clear(piece.shift);
    return exact;
}

/* Coefficient j in x is that of u^(j root). No other power of u may come before the last. */
static bool jet_of_expansion(arb_poly_t jet, const expansion *plan, bool left, slong length,
                             slong bits) {
    slong highest = saturating_product(length - 1, plan->root);
    arb_poly_zero(jet);
    if (plan->valuation > highest) {
        return true;
    }
    if (plan->valuation < 0 || highest - plan->valuation > MOST_JET_LENGTH) {
        return false;
    }
    arb_poly_t g;
    arb_poly_init(g);
    bool known = expansion_taylor(g, plan, highest - plan->valuation + 1, bits);
    bool exists = true;
    for (slong i = 0; known && i < g->length; i++) {
        slong j = (plan->valuation + i) / plan->root;
        if ((plan->valuation + i) % plan->root != 0) {
            exists = exists && arb_is_zero(g->coeffs + i);
        } else {
            arb_mul_si(g->coeffs + i, g->coeffs + i, left && j % 2 == 1 ? -1 : 1, bits);
            arb_poly_set_coeff_arb(jet, j, g->coeffs + i);
        }
    }
    arb_poly_clear(g);
    return known && exists;
}

kn_status weight_ball_jet(arb_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                          bool left, slong length, slong bits, kn_error *error) {
    weight_piece piece;
    expansion plan;
    const fmpq_t step = {{left ? -1 : 1, 1}};
    piece_and_place(&piece, self->w + k, x, left);
    bool exists = true;
    if (expansion_init(&plan, piece.formula, piece.shift, step, 1, bits) == EXPANDED) {
        exists = jet_of_expansion(jet, &plan, left, length, bits);
    } else {
        arb_poly_fit_length(jet, length);
        _arb_vec_indeterminate(jet->coeffs, length);
        _arb_poly_set_length(jet, length);
    }
    expansion_clear(&plan);
    fmpq_clear(piece.shift);
    if (!exists) {
        return FAIL(error, KN_UNDEFINED, "%sthe weight function w_%ld is infinite at x = %s",
                    length > 1 ? "a derivative of " : "", k, excerpt_of_rational(x).text);
    }
    return KN_OK;
}
