/* The operations of number/twofold.h without their branches. Theorems twofold_add_holds,
 * ball_mul_holds, ball_invert_holds, ball_subtract_holds and round_ball_correct, in proofs/. */
#ifndef EVALUATE_KERNELS_BALLS_H
#define EVALUATE_KERNELS_BALLS_H

ALWAYS_INLINE triple ball_add(triple a, triple b) {
    triple r;
    lanes error;
    lanes highs = lanes_two_sum(&error, a.high, b.high);
    lanes lows = a.low + b.low;
    lanes rest = error + lows;
    r.high = lanes_two_sum(&r.low, highs, rest);
    lanes zero = lanes_of(0);
    lanes rounded = lanes_if_equal(lows, zero, zero, lanes_abs(lows) + lanes_abs(rest));
    r.bound = (a.bound + b.bound + TWOFOLD_U * rounded) * TWOFOLD_INFLATE;
    return r;
}

/* But an exact 0 times a ball that is not finite is not finite. */
ALWAYS_INLINE triple ball_mul(triple a, triple b) {
    triple r;
    lanes highs = a.high * b.high;
    lanes rest = lanes_fma(a.high, b.high, -highs) + (a.high * b.low + a.low * b.high);
    r.high = lanes_two_sum(&r.low, highs, rest);
    lanes b_size = lanes_abs(b.high) + b.bound;
    lanes zero = lanes_of(0);
    lanes smaller = lanes_min(lanes_abs(a.high) + a.bound, b_size);
    r.bound = (8 * TWOFOLD_U * TWOFOLD_U * lanes_abs(highs) + lanes_abs(a.high) * b.bound +
               b_size * a.bound) *
                  TWOFOLD_INFLATE +
              lanes_if_equal(smaller, zero, zero, lanes_of(TWOFOLD_TINY));
    return r;
}

static void invert(number_block *out, const number_block *a, slong count) {
    lanes zero = lanes_of(0);
    for (slong i = 0; i < count; i += LANES) {
        triple b = load(a, i);
        lanes least = lanes_abs(b.high) * (1 - 0x1p-50) - b.bound;
        least = lanes_if_at_most(b.bound, 0.25 * lanes_abs(b.high), least, zero);
        lanes first = lanes_if_at_most(lanes_of(TWOFOLD_TINY), least, 1 / b.high, lanes_of(NAN));
        triple rest =
            ball_add((triple){lanes_of(1), zero, zero}, ball_mul((triple){-first, zero, zero}, b));
        lanes second = rest.high / b.high;
        triple r;
        r.high = lanes_two_sum(&r.low, first, second);
        lanes missed = 3 * TWOFOLD_U * lanes_abs(rest.high) + rest.bound +
                       lanes_abs(second) * b.bound + TWOFOLD_TINY;
        r.bound = missed / least * TWOFOLD_INFLATE + TWOFOLD_TINY;
        store(out, i, r);
    }
}

static void multiply(number_block *out, const number_block *a, const number_block *b, slong count) {
    for (slong i = 0; i < count; i += LANES) {
        store(out, i, ball_mul(load(a, i), load(b, i)));
    }
}

static void subtract(number_block *out, double factor, const number_block *a, const number_block *b,
                     slong count) {
    for (slong i = 0; i < count; i += LANES) {
        triple term = ball_mul(load(a, i), load(b, i));
        if (factor != 1) {
            term = ball_mul((triple){lanes_of(factor), lanes_of(0), lanes_of(0)}, term);
        }
        store(out, i, ball_add(load(out, i), (triple){-term.high, -term.low, term.bound}));
    }
}

/* Only an exact 0 makes both ends 0, for a sum never underflows. */
static bool round_balls(double *out, slong stride, const number_block *a, slong count) {
    double room[BLOCK];
    double *results = stride == 1 && count % LANES == 0 ? out : room;
    bool decided = true;
    for (slong i = 0; i < count; i += LANES) {
        triple ball = load(a, i);
        lanes reach = (ball.bound + 2 * TWOFOLD_U * lanes_abs(ball.low)) * TWOFOLD_INFLATE;
        lanes lower = ball.high + (ball.low - reach);
        lanes upper = ball.high + (ball.low + reach);
        lanes result = lanes_if_equal(upper - lower, lanes_of(0), lower + 0.0, lanes_of(NAN));
        decided &= !lanes_any_nan(result);
        lanes_store(results + i, result);
    }
    for (slong i = 0; results != out && i < count; i++) {
        out[i * stride] = results[i];
    }
    return decided;
}

/* Horner's rule along each axis. */
static twofold nested(const dense_polynomial *polynomial, const twofold s[MAX_AXES]) {
    const slong *lengths = polynomial->lengths;
    const twofold *next = polynomial->coefficients + lengths[0] * lengths[1] * lengths[2];
    twofold whole = {0, 0, 0};
    for (slong i = 0; i < lengths[0]; i++) {
        twofold plane = {0, 0, 0};
        for (slong j = 0; j < lengths[1]; j++) {
            twofold line = *--next;
            for (slong k = 1; k < lengths[2]; k++) {
                line = twofold_add(twofold_mul(line, s[2]), *--next);
            }
            plane = j == 0 ? line : twofold_add(twofold_mul(plane, s[1]), line);
        }
        whole = i == 0 ? plane : twofold_add(twofold_mul(whole, s[0]), plane);
    }
    return whole;
}

/* This is here for the sake of a quick fma. */
static twofold quotient(const dense_polynomial parts[2], slong power, const twofold s[MAX_AXES]) {
    if (power == 0) {
        return nested(parts, s);
    }
    twofold below = nested(parts + 1, s);
    twofold divisor = below;
    for (slong k = 1; k < power; k++) {
        divisor = twofold_mul(divisor, below);
    }
    return twofold_div(nested(parts, s), divisor);
}

#endif
