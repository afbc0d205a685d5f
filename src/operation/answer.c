#include "operation/answer.h"

#include "number/memory.h"

kn_status answer_init(operation_answer *answer, slong rows, slong width, const operation_mode *mode,
                      kn_error *error) {
    slong count = saturating_product(rows, width);
    TRY(limit_check(mode->bounds, LIMIT_COUNT, count, "the count of numbers in the answer", error));
    *answer = (operation_answer){.values = rationals_new(count),
                                 .inexact = allocate(count, sizeof(bool)),
                                 .count = count,
                                 .width = width};
    answer->made.ar = (arith){.kind = mode->ar.kind, .bits = mode->ar.bits};
    answer->balls = mode->ar.kind == ARITH_BALL ? values_new(count, &mode->ar) : NULL;
    return KN_OK;
}

void answer_clear(operation_answer *answer) {
    construction_free(&answer->made);
    text_free(&answer->remark);
    rationals_free(answer->values, answer->count);
    values_free(answer->balls, answer->count, &(arith){.kind = ARITH_BALL});
    flint_free(answer->inexact);
    *answer = (operation_answer){0};
}

kn_status answer_take(operation_answer *answer, slong i, const void *values, slong index,
                      const operation_mode *mode, kn_error *error) {
    if (answer->balls != NULL) {
        arb_set(answer->balls + i, (arb_srcptr)values + index);
    }
    return values_get(answer->values + i, values, index, &mode->ar)
               ? KN_OK
               : fail_not_finite("a value", &mode->ar, error);
}

bool ball_settles(fmpq_t value, const arb_t ball, rounding target) {
    enum { UNDERFLOW_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG - 2 };
    if (target.digits == 0 && arb_is_finite(ball) && arb_contains_zero(ball) &&
        mag_cmp_2exp_si(arb_radref(ball), UNDERFLOW_EXPONENT) < 0) {
        fmpq_zero(value);
        return true;
    }
    text shown = {0};
    double rounded = 0;
    bool alike = target.digits > 0 ? print_rounded_ball(&shown, ball, target)
                                   : round_ball_binary(&rounded, ball, target.format);
    text_free(&shown);
    if (alike) {
        arf_get_fmpq(value, arb_midref(ball));
    }
    return alike;
}

bool answer_take_ball(operation_answer *answer, slong i, const arb_t ball,
                      const operation_mode *mode) {
    answer->inexact[i] = true;
    return ball_settles(answer->values + i, ball, mode_rounding(mode));
}
