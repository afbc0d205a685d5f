/* The polynomials that a curve is made of, exactly. Each is in its own parameter s, which runs from
 * 0 to 1 over its span. */
#ifndef OPERATION_PIECES_H
#define OPERATION_PIECES_H

#include "operation/operation.h"
#include "scheme/stage.h"

fmpq_poly_struct *polynomials_new(slong count) __attribute__((returns_nonnull));
void polynomials_free(fmpq_poly_struct *polynomials, slong count);

/* result(s) = f(start + (end - start) s) */
void polynomial_part(fmpq_poly_t result, const fmpq_poly_t f, const fmpq_t start, const fmpq_t end);

static inline bool span_is_empty(const axis *a, slong span) {
    return fmpq_equal(a->knots + span, a->knots + span + 1) != 0;
}

slong count_spans(const axis *a);

/* The s of x. */
void span_parameter(fmpq_t s, const axis *a, slong span, const fmpq_t x);

/* The basis functions span - degree .. span. */
kn_status span_basis(fmpq_poly_struct *basis, const axis *a, slong span, computation *job,
                     kn_error *error);

/* One for each number in a row of an exact net. */
kn_status span_polynomials(fmpq_poly_struct *columns, const net *curve, slong span,
                           kn_error *error);

/* Divides them all by their greatest common divisor. */
void polynomials_cancel(fmpq_poly_struct *polynomials, slong count);

/* Divides f[0] and f[1] by the leading coefficient of f[1]. */
void polynomials_make_monic(fmpq_poly_struct f[2]);

/* f s (s - 1) */
void polynomial_with_ends(fmpq_poly_t result, const fmpq_poly_t f);

/* Adds `sign` times the curve's row at x to a row of `sum`. KN_INVALID outside the domain. */
kn_status add_value(net *sum, slong row, const net *curve, const fmpq_t x, knot_side side, int sign,
                    kn_error *error);

/* KN_INVALID, "<what> 3 is outside the domain [0, 1]", unless x is inside or the axis periodic. */
kn_status check_in_domain(const axis *a, const fmpq_t x, const char *what, kn_error *error);

/* The request's "interval", or the domain; borrowed. */
kn_status request_interval(fmpq interval[2], const operation_request *request, kn_error *error);

/* x = within + periods * period, with `within` in the first period, whose end is left out. On an
 * axis that is not periodic, within = x. */
void split_periods(fmpq_t within, fmpz_t periods, const axis *a, const fmpq_t x);

/* A curve on a span, or on the part of one that an interval holds, in lowest terms. */
typedef struct {
    computation *job;
    const kn_spline *curve;
    const fmpq *from, *to;
    const fmpq_poly_struct *numerators;
    const fmpq_poly_struct *denominator; /* not 0 */
    const fmpz *times;                   /* how often the interval covers it; negative backwards */
    bool holds_end;                      /* its value at `to` is the curve's */
} curve_piece;

static inline void exact_computation(computation *job, const operation_mode *mode) {
    computation_start(job, &(arith){.kind = ARITH_EXACT}, mode->bounds);
    job->advice = "take a part with `restrict`, or shorter numbers with --inputs f64";
}

typedef kn_status piece_visitor(void *context, const curve_piece *piece, kn_error *error);

/* From left to right over two numbers' interval, or for NULL the domain. */
kn_status visit_pieces(const kn_spline *curve, const fmpq *interval, piece_visitor *visit,
                       void *context, computation *job, kn_error *error);

#endif
