#include "scheme/bister_prautzsch_bernstein.h"

#include "scheme/span.h"

enum { MOST_SCHEME_DEGREE = 80 };

static slong coefficient_count(slong degree) {
    return (2 * degree + 1) * (degree + 1) * (degree + 1);
}

bernstein_pieces TYPED(bernstein_pieces_new)(slong degree, const slong *ranks, const arith *ar) {
    bernstein_pieces pieces = {ar, degree, 0, allocate(2 * degree + 1, sizeof(bool)),
                               nums_new(coefficient_count(degree), ar)};
    for (slong s = 0; s <= 2 * degree; s++) {
        /* Nothing on the middle span depends on the first knot or the last. */
        bool outermost = degree > 0 && (s == 0 || s == 2 * degree);
        pieces.empty[s] = outermost || ranks[s] == ranks[s + 1];
        num_set_si(bernstein_piece(&pieces, s, s), 1, ar);
    }
    return pieces;
}

void TYPED(bernstein_pieces_clear)(bernstein_pieces *pieces) {
    nums_free(pieces->coefficients, coefficient_count(pieces->degree));
    flint_free(pieces->empty);
    *pieces = (bernstein_pieces){0};
}

/* F of the weighed function i, or `backwards` 1 - F: k + 2 coefficients for each of its spans. A
 * span is summed by itself first, so that no sum has more than 2k + 2 roundings. */
static void integrate(num *integral, const bernstein_pieces *pieces, slong i, bool backwards,
                      num *area) {
    const arith *ar = pieces->ar;
    slong k = pieces->level;
    slong step = backwards ? -1 : 1;
    num *partial = area + 1;
    num_set_si(area, 0, ar);
    for (slong s = backwards ? k : 0; 0 <= s && s <= k; s += step) {
        if (pieces->empty[i + s]) {
            continue;
        }
        const num *terms = bernstein_piece(pieces, i, i + s) + (backwards ? k : 0);
        num *sums = integral + s * (k + 2) + (backwards ? k + 1 : 0);
        num_set(sums, area);
        for (slong j = 0; j <= k; j++) {
            hand_down(partial, terms + j * step, j == 0, ar);
            num_add(sums + (j + 1) * step, area, partial, ar);
        }
        num_set(area, sums + (k + 1) * step);
    }
    for (slong s = 0; s <= k; s++) {
        for (slong j = 0; j < k + 2 && !pieces->empty[i + s]; j++) {
            num_div(integral + s * (k + 2) + j, integral + s * (k + 2) + j, area, ar);
        }
    }
}

typedef struct {
    num *rising;  /* F */
    num *falling; /* 1 - F */
} integral_pair;

/* Function i of the next level, in place of function i. */
static void subtract(const bernstein_pieces *pieces, slong i, integral_pair own,
                     integral_pair next) {
    const arith *ar = pieces->ar;
    slong size = pieces->level + 2;
    for (slong s = 0; s < size; s++) {
        num *c = bernstein_piece(pieces, i, i + s);
        for (slong e = s * size; e < (s + 1) * size && !pieces->empty[i + s]; e++, c++) {
            if (s == 0 || s == size - 1) {
                num_set(c, s == 0 ? own.rising + e : next.falling + e - size);
                continue;
            }
            num_sub(c, own.rising + e, next.falling + e - size, ar);
            if (num_sign(c) == 1) {
                num_sub(c, next.falling + e - size, own.falling + e, ar);
            } else {
                num_sub(c, own.rising + e, next.rising + e - size, ar);
            }
        }
    }
}

void TYPED(bernstein_pieces_raise)(bernstein_pieces *pieces, bernstein_weigher *weigh,
                                   const void *context) {
    slong size = (pieces->level + 1) * (pieces->level + 2);
    num *room = nums_new(4 * size + 2, pieces->ar);
    integral_pair pairs[2] = {{room, room + size}, {room + 2 * size, room + 3 * size}};
    for (slong i = 0; i <= 2 * pieces->degree - pieces->level; i++) {
        weigh(pieces, i, context);
        integrate(pairs[i % 2].rising, pieces, i, false, room + 4 * size);
        integrate(pairs[i % 2].falling, pieces, i, true, room + 4 * size);
        if (i > 0) {
            subtract(pieces, i - 1, pairs[(i - 1) % 2], pairs[i % 2]);
        }
    }
    nums_free(room, 4 * size + 2);
    pieces->level++;
}

/* With unit weights every area is the span's length over k + 1. */
static void weigh_by_length(const bernstein_pieces *pieces, slong i, const void *context) {
    const struct span *span = context;
    num *length = span->scratch;
    for (slong s = i; s <= i + pieces->level; s++) {
        if (pieces->empty[s]) {
            continue;
        }
        num *c = bernstein_piece(pieces, i, s);
        num_sub(length, span->knots + s + 1, span->knots + s, span->ar);
        for (slong j = 0; j <= pieces->level; j++) {
            num_mul(c + j, c + j, length, span->ar);
        }
    }
}

/* The functions that are alive, each by de Casteljau's algorithm. */
static void evaluate(num *basis, const bernstein_pieces *pieces, const struct span *span) {
    slong p = span->degree;
    slong k = pieces->level;
    distances factor = span_factors(span, p, p + 1, false);
    num *row = span->scratch + SPAN_TEMPORARIES;
    for (slong i = 0; i <= k; i++) {
        nums_set(row, bernstein_piece(pieces, p - k + i, p), k + 1);
        for (slong count = k; count > 0; count--) {
            for (num *c = row; c < row + count; c++) {
                num_mul(c, factor.right, c, span->ar);
                num_mul(factor.spare, factor.left, c + 1, span->ar);
                num_add(c, c, factor.spare, span->ar);
            }
        }
        num_set(basis + i, row);
    }
}

kn_status TYPED(bister_prautzsch_bernstein)(void *values, const struct span *span) {
    slong p = span->degree;
    if (p > MOST_SCHEME_DEGREE) {
        return FAIL(span->error, KN_LIMIT, "bister-prautzsch-bernstein takes degrees up to %d",
                    MOST_SCHEME_DEGREE);
    }
    bernstein_pieces pieces = TYPED(bernstein_pieces_new)(p, span->knot_ranks, span->ar);
    for (slong k = 0; k <= p; k++) {
        if (k > 0) {
            TYPED(bernstein_pieces_raise)(&pieces, weigh_by_length, span);
        }
        if (k == p || span->record != NULL) {
            evaluate(values, &pieces, span);
            span_record(span, "N", k, values, p - k, p, 1);
        }
    }
    TYPED(bernstein_pieces_clear)(&pieces);
    return KN_OK;
}
