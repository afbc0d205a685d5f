/* Bases and sums in compensated arithmetic, with nothing prepared for a span.
 *
 * A number y is held as a pair (h, l) with a size, which is what the same recurrence gives on
 * absolute values. With s the exact size and u = 2^-53, the pair has depth m if
 *
 *   |y| <= s,    |l| <= m u s,    |size - s| <= m u s,    |h + l - y| <= (m^2 u^2 + doubt) s.
 *
 * proofs/SizedModel.v has these operations in this order, and the comments name what is proved of
 * them in the files beside it. */
#ifndef EVALUATE_KERNELS_SUMS_H
#define EVALUATE_KERNELS_SUMS_H

/* The product of the low parts is left out: sized_product. */
ALWAYS_INLINE triple product(triple a, triple b) {
    lanes high = a.high * b.high;
    lanes low = lanes_fma(a.high, b.high, -high);
    return (triple){high, lanes_fma(a.high, b.low, lanes_fma(a.low, b.high, low)),
                    a.bound * b.bound};
}

/* The low part is not normalised, so it grows by u of the size: sized_plus. */
ALWAYS_INLINE triple plus(triple sum, triple term) {
    lanes error;
    lanes high = lanes_two_sum(&error, sum.high, term.high);
    return (triple){high, sum.low + (error + term.low), sum.bound + term.bound};
}

/* a/width, for a positive width: sized_share. */
ALWAYS_INLINE triple share_of(triple a, triple width) {
    lanes inverse = 1 / width.high;
    lanes high = a.high * inverse;
    lanes rest = lanes_fma(-high, width.low, lanes_fma(-high, width.high, a.high) + a.low);
    return (triple){high, rest * inverse, a.bound * inverse};
}

/* Function i - 1 of degree j is left[j - i] share(i - 2) + right[i - 1] share(i - 1), where
 * share(i) is function i of degree j - 1 over the width left[j - 1 - i] + right[i]. A derivative
 * has j and -j in place of those two factors. It adds 8 to the depth: level_sized. */
ALWAYS_INLINE void raise_degree(triple *basis, slong j, const triple *left, const triple *right,
                                const triple *slopes) {
    triple carried = {lanes_of(0), lanes_of(0), lanes_of(0)};
    UNROLLED
    for (slong i = 0; i < j; i++) {
        triple share = share_of(basis[i], plus(left[j - 1 - i], right[i]));
        triple kept = product(slopes != NULL ? slopes[1] : right[i], share);
        kept = i == 0 ? kept : plus(carried, kept);
        carried = product(slopes != NULL ? slopes[0] : left[j - 1 - i], share);
        basis[i] = (triple){kept.high, kept.low, slopes != NULL ? kept.bound : kept.high};
    }
    basis[j] = (triple){carried.high, carried.low, slopes != NULL ? carried.bound : carried.high};
}

/* a - b: distance_exact if both are doubles, and otherwise distance_error. */
ALWAYS_INLINE triple distance(lanes a, lanes a_low, lanes b, lanes b_low, bool doubles) {
    triple d;
    d.high = lanes_two_sum(&d.low, a, -b);
    if (!doubles) {
        d.high = lanes_two_sum(&d.low, d.high, (d.low + a_low) - b_low);
    }
    d.bound = d.high;
    return d;
}

/* The 2p knots around each lane's span, from one of the two arrays. */
ALWAYS_INLINE void fetch_knots(lanes *knots, const double *array, const stations *at, slong i,
                               slong p) {
    const double *from[LANES];
    EACH_LANE
    for (slong lane = 0; lane < LANES; lane++) {
        from[lane] = array + at->spans[i + lane];
    }
    UNROLLED
    for (slong k = 0; k < 2 * p; k += 2) {
        fetch(knots + k, knots + k + 1, from, k + 1 - p, at->one_span);
    }
}

/* The high part of a distance, or `none` if it is surely 0. Between numbers with low parts, a
 * distance that is not 0 can be computed as 0. */
ALWAYS_INLINE lanes unless_zero(triple d, lanes x_low, lanes knot_low, lanes none, bool doubles) {
    lanes trace = d.high;
    if (!doubles) {
        trace = lanes_abs(d.high) + (lanes_abs(x_low) + lanes_abs(knot_low));
    }
    return lanes_if_equal(trace, lanes_of(0), none, d.high);
}

/* Sets the distances to the knots before and after x, nearest first, and returns the doubt: a bound
 * on the relative change in the basis that their errors cause, or NaN if there may be underflow.
 * See basis_deep. */
ALWAYS_INLINE lanes measure(triple *left, triple *right, const basis_task *task, slong i, slong p,
                            bool doubles) {
    lanes zero = lanes_of(0);
    lanes x = lanes_load(task->at->x + i);
    lanes x_low = !doubles && task->x_low != NULL ? lanes_load(task->x_low + i) : zero;
    lanes highs[2 * KERNEL_DEGREE];
    lanes lows[2 * KERNEL_DEGREE];
    bool has_lows = !doubles && task->knots->low != NULL;
    fetch_knots(highs, task->knots->high, task->at, i, p);
    if (has_lows) {
        fetch_knots(lows, task->knots->low, task->at, i, p);
    }
    lanes widest = lanes_of(task->widest);
    lanes nearest = widest;
    UNROLLED
    for (slong k = 0; k < p; k++) {
        lanes low_before = has_lows ? lows[p - 1 - k] : zero;
        lanes low_after = has_lows ? lows[p + k] : zero;
        left[k] = distance(x, x_low, highs[p - 1 - k], low_before, doubles);
        right[k] = distance(highs[p + k], low_after, x, x_low, doubles);
        lanes before = unless_zero(left[k], x_low, low_before, widest, doubles);
        lanes after = unless_zero(right[k], x_low, low_after, widest, doubles);
        nearest = lanes_min(nearest, lanes_min(before, after));
    }
    lanes width = left[p - 1].high + right[p - 1].high;
    lanes doubt = zero;
    if (!doubles) { /* each level's factors are ratios of two distances */
        doubt = (double)(16 * p) * TWOFOLD_U * TWOFOLD_U * (lanes_abs(x) / nearest + 1);
        doubt = lanes_if_at_most(lanes_abs(doubt), lanes_of(0x1p-60), doubt, lanes_of(NAN));
    }
    doubt = lanes_if_at_most(lanes_of(TWOFOLD_TINY), nearest, doubt, lanes_of(NAN));
    doubt = lanes_if_at_most(task->least_share * width, nearest, doubt, lanes_of(NAN));
    return lanes_if_at_most(width, widest, doubt, lanes_of(NAN));
}

ALWAYS_INLINE void basis_of(number_block *out, double *doubts, const basis_task *task, slong count,
                            slong p, slong order, bool doubles) {
    lanes zero = lanes_of(0);
    triple left[KERNEL_DEGREE];
    triple right[KERNEL_DEGREE];
    triple basis[KERNEL_DEGREE + 1];
    for (slong i = 0; i < count; i += LANES) {
        lanes first = lanes_of(order <= p ? 1 : 0);
        basis[0] = (triple){first, zero, first};
        if (p > 0) {
            lanes_store(doubts + i,
                        lanes_load(doubts + i) + measure(left, right, task, i, p, doubles));
        }
        slong j = 1;
        UNROLLED
        for (; j <= p - order; j++) {
            raise_degree(basis, j, left, right, NULL);
        }
        UNROLLED
        for (; j <= p; j++) {
            lanes up = lanes_of((double)j);
            lanes down = task->differenced && j == p ? zero : up; /* summation by parts */
            raise_degree(basis, j, left, right, (triple[]){{up, zero, up}, {-down, zero, down}});
        }
        UNROLLED
        for (slong k = 0; k <= p; k++) {
            store(out + k, i, basis[k]);
        }
    }
}

static void basis(number_block *out, double *doubts, const basis_task *task, slong count) {
    bool doubles = task->knots->low == NULL && task->x_low == NULL;
    if (LANES > 1 && doubles && task->degree == 3 && task->order == 0) {
        basis_of(out, doubts, task, count, 3, 0, true); /* the commonest, kept in registers */
    } else {
        basis_of(out, doubts, task, count, task->degree, task->order, doubles);
    }
}

/* The depth is sum_depth: products_deep. */
static void sum(number_block *out, const number_block *a, const number_block *b, slong terms,
                slong count) {
    for (slong i = 0; i < count; i += LANES) {
        triple total = product(load(a, i), load(b, i));
        for (slong k = 1; k < terms; k++) {
            total = plus(total, product(load(a + k, i), load(b + k, i)));
        }
        store(out, i, total);
    }
}

ALWAYS_INLINE triple fetch_pair(const double *const *from, slong shift, bool one) {
    triple value;
    fetch(&value.high, &value.low, from, shift, one);
    value.bound = lanes_abs(value.high);
    return value;
}

ALWAYS_INLINE void sum_pairs_of(number_block *out, const number_block *a, pair_source b,
                                slong terms, slong count, bool one) {
    for (slong i = 0; i < count; i += LANES) {
        const double *from[LANES];
        EACH_LANE
        for (slong lane = 0; lane < LANES; lane++) {
            from[lane] = &b.pairs[b.offsets[one ? 0 : i + lane]].high;
        }
        triple total = product(load(a, i), fetch_pair(from, 0, one));
        for (slong k = 1; k < terms; k++) {
            total = plus(total, product(load(a + k, i), fetch_pair(from, 2 * k * b.stride, one)));
        }
        store(out, i, total);
    }
}

static void sum_pairs(number_block *out, const number_block *a, const pair_source *b, slong terms,
                      slong count) {
    if (b->one_offset) {
        sum_pairs_of(out, a, *b, terms, count, true);
    } else {
        sum_pairs_of(out, a, *b, terms, count, false);
    }
}

/* The ball holds the number: enclose_sound. A size of 0 gives an exact 0. */
static void enclose(number_block *out, const number_block *sized, slong depth, const double *doubts,
                    slong count) {
    double roundings = (double)(depth * depth) * TWOFOLD_U * TWOFOLD_U;
    for (slong i = 0; i < count; i += LANES) {
        triple value = load(sized, i);
        value.high = lanes_two_sum(&value.low, value.high, value.low);
        value.bound *= (roundings + lanes_load(doubts + i)) * KERNEL_INFLATE;
        store(out, i, value);
    }
}

#endif
