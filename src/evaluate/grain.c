#include "evaluate/grain.h"

#include <string.h>

/* The least n >= 0 for which x 2^n is an integer; one more if x is subnormal. */
static slong fraction_bits(double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    slong zeros = __builtin_ctzll(bits | UINT64_C(1) << 52U);
    return x == 0 ? 0 : FLINT_MAX(0, 1075 - (slong)(bits >> 52U & 0x7FFU) - zeros);
}

/* The value times `odd`, and the candidate, are multiples of 2^-bits. */
bool grain_snaps(twofold *ball, const grain *self, const twofold x[MAX_AXES]) {
    slong bits = self->twos;
    for (int a = 0; a < MAX_AXES; a++) {
        if (self->degrees[a] > 0) {
            slong of_x = x[a].low != 0 ? DBL_MAX_EXP : fraction_bits(x[a].high);
            bits += self->degrees[a] * FLINT_MAX(of_x, fraction_bits(self->centres[a]));
        }
    }
    /* 0; or the tie beside the high part, if the low part is nearly half an ulp; or that double. */
    twofold candidate = {0, 0, 0};
    if (twofold_excludes_zero(*ball)) {
        double half = ((ball->high + 1.25 * ball->low) - ball->high) / 2;
        candidate = two_sum(ball->high, half);
        slong of_candidate = FLINT_MAX(fraction_bits(ball->high), fraction_bits(half));
        bits = FLINT_MAX(bits, of_candidate);
    }
    twofold gap = twofold_add(*ball, twofold_neg(candidate));
    double reach = (fabs(gap.high) + gap.radius) * self->odd;
    /* Half of the grain makes up for the roundings of this test. */
    if (bits > 900 || !isfinite(reach) || reach > ldexp(1, -(int)bits - 1)) {
        return false;
    }
    *ball = candidate;
    return true;
}
