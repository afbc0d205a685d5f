#include "evaluate/results.h"

results results_at(const results *out, slong i, slong width) {
    results one = *out;
    one.doubles = out->doubles != NULL ? out->doubles + i * width : NULL;
    one.rationals = out->rationals != NULL ? out->rationals + i * width : NULL;
    one.balls = out->balls != NULL ? out->balls + i * width : NULL;
    one.texts = out->texts != NULL ? out->texts + i * width : NULL;
    one.spans = out->spans != NULL ? out->spans + i * MAX_AXES : NULL;
    return one;
}

bool results_need_exact(const results *out) {
    return out->rationals != NULL || (out->texts != NULL && !rounding_is_set(out->round));
}

slong results_bits(const results *out) {
    slong of_digits = out->round.digits * 10 / 3; /* log2(10) < 10/3 */
    return FLINT_MAX(DBL_MANT_DIG, FLINT_MAX(out->bits, of_digits));
}

void results_take_spans(const results *out, const slong spans[MAX_AXES]) {
    if (out->spans != NULL) {
        memcpy(out->spans, spans, MAX_AXES * sizeof *spans);
    }
}

void results_take_exact(const results *out, slong c, const fmpq_t value) {
    if (out->doubles != NULL) {
        out->doubles[c] = round_binary(value, out->format);
    }
    if (out->rationals != NULL) {
        fmpq_set(out->rationals + c, value);
    }
    if (out->balls != NULL) {
        arb_set_fmpq(out->balls + c, value, out->bits + 2L * FLINT_BITS);
    }
    if (out->texts != NULL && rounding_is_set(out->round)) {
        print_rounded(text_reset(out->texts + c), value, out->round);
    } else if (out->texts != NULL) {
        print_rational(text_reset(out->texts + c), value);
    }
}

bool results_take_ball(const results *out, slong c, const arb_t value) {
    if (out->balls != NULL) {
        arb_set(out->balls + c, value);
    }
    return out->rationals == NULL && arb_is_finite(value) &&
           (out->bits == 0 || arb_rel_accuracy_bits(value) >= out->bits) &&
           (out->doubles == NULL || round_ball_binary(out->doubles + c, value, out->format)) &&
           (out->texts == NULL ||
            print_rounded_ball(text_reset(out->texts + c), value, out->round));
}

/* An exact tie needs no test: its high part is the rounded sum. */
static bool round_twofold(double *result, twofold value, number_format format) {
    if (value.radius == 0 && format <= FORMAT_F64 && isfinite(value.high)) {
        *result = value.high + 0.0;
        return true;
    }
    return twofold_round(result, value, format);
}

bool results_take_twofold(const results *out, slong c, twofold value) {
    if (out->balls != NULL || out->round.digits > 0) {
        arb_t ball;
        arb_init(ball);
        twofold_to_ball(ball, value);
        bool taken = results_take_ball(out, c, ball);
        arb_clear(ball);
        return taken;
    }
    if (out->texts != NULL) {
        double rounded = 0;
        if (!round_twofold(&rounded, value, out->round.format)) {
            return false;
        }
        print_binary(text_reset(out->texts + c), rounded, out->round.format);
    }
    return out->doubles == NULL || round_twofold(out->doubles + c, value, out->format);
}
