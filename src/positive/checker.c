#include "positive/checker.h"

#include "positive/segment.h"

static bool is_positive(const segment *s) {
    bool positive = true;
    for (slong j = 0; j <= s->degree; j++) {
        positive = positive && fmpz_sgn(segment_weights(s) + j) > 0;
    }
    return positive;
}

static bool is_monotonic(const segment *s) {
    const fmpz *w = segment_weights(s);
    bool rises = false;
    bool falls = false;
    for (slong j = 0; j < s->degree; j++) {
        rises = rises || fmpz_cmp(w + j, w + j + 1) < 0;
        falls = falls || fmpz_cmp(w + j, w + j + 1) > 0;
    }
    return !(rises && falls);
}

/* Without points, what must stay is the denominator, up to a factor. */
static bool weights_are_proportional(const segment *a, const segment *b) {
    fmpz_t minor;
    fmpz_init(minor);
    for (slong j = 1; j <= a->degree && fmpz_is_zero(minor); j++) {
        fmpz_mul(minor, a->columns, b->columns + j);
        fmpz_submul(minor, b->columns, a->columns + j);
    }
    bool proportional = fmpz_is_zero(minor);
    fmpz_clear(minor);
    return proportional;
}

static bool is_part_of(const segment *piece, const segment *span) {
    segment part;
    fmpz_poly_t gap;
    segment_init_part(&part, span, piece->from, piece->to);
    fmpz_poly_init(gap);
    for (slong c = 0; c < piece->dimension && fmpz_poly_is_zero(gap); c++) {
        segment_gap(gap, piece, &part, c);
    }
    bool same =
        !fmpz_is_zero(segment_weights(piece)) &&
        (piece->dimension > 0 ? fmpz_poly_is_zero(gap) : weights_are_proportional(piece, &part));
    fmpz_poly_clear(gap);
    segment_clear(&part);
    return same;
}

static const char *piece_fault(const segment *piece, const segment *span,
                               const split_claims *claims) {
    if (fmpq_cmp(piece->to, span->to) > 0) {
        return "a piece crosses a knot";
    }
    if (claims->positive && !is_positive(piece)) {
        return "a weight is not positive";
    }
    if (claims->monotonic && !is_monotonic(piece)) {
        return "a piece's weights are not monotonic";
    }
    return is_part_of(piece, span) ? NULL : "a piece is not the same curve";
}

bool all_rational(const root_list *numbers) {
    bool rational = true;
    for (slong i = 0; i < numbers->count; i++) {
        rational = rational && root_is_exact(numbers->at + i);
    }
    return rational;
}

/* The denominator is that of the span's first piece, continued over the whole span: the original's
 * may still hold a cancelled factor. */
static const char *certificate_fault(const root_list *ends, slong pieces, const kn_spline *split,
                                     slong first, const segment *span) {
    if (FLINT_MAX(ends->count, 1) != pieces) {
        return "the certificate is for another number of pieces";
    }
    if (pieces == 1 || !all_rational(ends)) {
        return NULL;
    }
    segment start;
    segment_init(&start, split, first);
    segment weights = segment_weights_view(&start);
    const char *fault = NULL;
    for (slong k = 1; fault == NULL && k < ends->count; k++) {
        const fmpq *from = ends->at[k - 1].lower;
        const fmpq *to = ends->at[k].lower;
        if (fmpq_cmp(span->from, from) > 0 || fmpq_cmp(from, to) >= 0 ||
            fmpq_cmp(to, span->to) > 0) {
            fault = "the certificate's intervals are out of order";
            break;
        }
        segment part;
        segment_init_part(&part, &weights, from, to);
        fault = is_positive(&part) ? "an interval of the certificate has positive weights" : NULL;
        segment_clear(&part);
    }
    segment_clear(&start);
    return fault;
}

const char *split_fault(const kn_spline *split, const kn_spline *original,
                        const split_claims *claims) {
    const axis *fine = split->axis;
    const axis *coarse = original->axis;
    if (fine->degree != coarse->degree || split->dimension != original->dimension ||
        !fmpq_equal(axis_start(fine), axis_start(coarse)) ||
        !fmpq_equal(axis_end(fine), axis_end(coarse))) {
        return "the degree, the dimension or the domain has changed";
    }
    const char *fault = NULL;
    const root_list *obstacles = claims->obstacles;
    slong k = next_span(fine, fine->degree - 1);
    for (slong l = next_span(coarse, coarse->degree - 1); fault == NULL && l < coarse->functions;
         l = next_span(coarse, l)) {
        segment span;
        segment_init(&span, original, l);
        slong first = k;
        slong pieces = 0;
        for (; fault == NULL && fmpq_cmp(fine->knots + k, span.to) < 0; k = next_span(fine, k)) {
            segment piece;
            segment_init(&piece, split, k);
            fault = piece_fault(&piece, &span, claims);
            segment_clear(&piece);
            pieces++;
        }
        if (fault == NULL && obstacles != NULL) {
            fault = certificate_fault(obstacles++, pieces, split, first, &span);
        }
        segment_clear(&span);
    }
    return fault;
}
