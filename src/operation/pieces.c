#include "operation/pieces.h"

#include "number/memory.h"

fmpq_poly_struct *polynomials_new(slong count) {
    fmpq_poly_struct *made = allocate(count, sizeof *made);
    for (slong i = 0; i < count; i++) {
        fmpq_poly_init(made + i);
    }
    return made;
}

void polynomials_free(fmpq_poly_struct *polynomials, slong count) {
    for (slong i = 0; polynomials != NULL && i < count; i++) {
        fmpq_poly_clear(polynomials + i);
    }
    flint_free(polynomials);
}

void polynomial_part(fmpq_poly_t result, const fmpq_poly_t f, const fmpq_t start,
                     const fmpq_t end) {
    fmpq_poly_t line;
    fmpq_t width;
    fmpq_poly_init(line);
    fmpq_init(width);
    fmpq_sub(width, end, start);
    fmpq_poly_set_fmpq(line, start);
    fmpq_poly_set_coeff_fmpq(line, 1, width);
    fmpq_poly_compose(result, f, line);
    fmpq_poly_clear(line);
    fmpq_clear(width);
}

static void part_of_interval(fmpq_t s, const fmpq_t x, const fmpq_t low, const fmpq_t high) {
    fmpq_t width;
    fmpq_init(width);
    fmpq_sub(width, high, low);
    fmpq_sub(s, x, low);
    fmpq_div(s, s, width);
    fmpq_clear(width);
}

slong count_spans(const axis *a) {
    slong count = 0;
    for (slong span = a->degree; span < a->functions; span++) {
        count += !span_is_empty(a, span);
    }
    return count;
}

void span_parameter(fmpq_t s, const axis *a, slong span, const fmpq_t x) {
    part_of_interval(s, x, a->knots + span, a->knots + span + 1);
}

/* Cox and de Boor: function i of degree j - 1 keeps the share (x - t_i)/(t_(i+j) - t_i), and hands
 * the rest down to function i - 1. */
kn_status span_basis(fmpq_poly_struct *basis, const axis *a, slong span, computation *job,
                     kn_error *error) {
    slong p = a->degree;
    fmpq_poly_t share;
    fmpq *ends = rationals_new(2);
    fmpq_poly_init(share);
    fmpq_poly_one(basis + p);
    stage levels = stage_begin(job, NULL, p);
    levels.grows = true;
    kn_status status = KN_OK;
    for (slong j = 1; status == KN_OK && j <= p; j++) {
        fmpq_poly_zero(basis + p - j);
        for (slong i = p - j + 1; i <= p; i++) {
            const fmpq *low = axis_knot(a, span - p + i);
            const fmpq *high = axis_knot(a, span - p + i + j);
            part_of_interval(ends, a->knots + span, low, high);
            part_of_interval(ends + 1, a->knots + span + 1, low, high);
            fmpq_sub(ends + 1, ends + 1, ends);
            fmpq_poly_set_fmpq(share, ends);
            fmpq_poly_set_coeff_fmpq(share, 1, ends + 1);
            fmpq_poly_mul(share, share, basis + i);
            fmpq_poly_sub(basis + i, basis + i, share);
            fmpq_poly_add(basis + i - 1, basis + i - 1, basis + i);
            fmpq_poly_swap(basis + i, share);
            charge_polynomial(job, basis + i - 1);
        }
        status = stage_step(&levels, j, error);
    }
    fmpq_poly_clear(share);
    rationals_free(ends, 2);
    return status;
}

kn_status span_polynomials(fmpq_poly_struct *columns, const net *curve, slong span,
                           kn_error *error) {
    slong p = curve->axis->degree;
    fmpq_poly_struct *basis = polynomials_new(p + 2);
    fmpq_poly_struct *term = basis + p + 1;
    kn_status status = span_basis(basis, curve->axis, span, curve->job, error);
    for (slong c = 0; status == KN_OK && c < curve->width; c++) {
        fmpq_poly_zero(columns + c);
        for (slong i = 0; i <= p; i++) {
            const fmpq *row = net_row(curve, axis_point_of(curve->axis, span - p + i));
            fmpq_poly_scalar_mul_fmpq(term, basis + i, row + c);
            fmpq_poly_add(columns + c, columns + c, term);
            charge_polynomial(curve->job, columns + c);
        }
    }
    polynomials_free(basis, p + 2);
    return status;
}

void polynomials_cancel(fmpq_poly_struct *polynomials, slong count) {
    fmpq_poly_t common;
    fmpq_poly_init(common);
    for (slong c = count - 1; c >= 0 && fmpq_poly_degree(common) != 0; c--) {
        fmpq_poly_gcd(common, common, polynomials + c);
    }
    for (slong c = 0; fmpq_poly_degree(common) > 0 && c < count; c++) {
        fmpq_poly_div(polynomials + c, polynomials + c, common);
    }
    fmpq_poly_clear(common);
}

void polynomials_make_monic(fmpq_poly_struct f[2]) {
    fmpq_t leading;
    fmpq_init(leading);
    fmpq_poly_get_coeff_fmpq(leading, f + 1, fmpq_poly_degree(f + 1));
    fmpq_poly_scalar_div_fmpq(f, f, leading);
    fmpq_poly_make_monic(f + 1, f + 1);
    fmpq_clear(leading);
}

void polynomial_with_ends(fmpq_poly_t result, const fmpq_poly_t f) {
    fmpq_poly_t ends;
    fmpq_poly_init(ends);
    fmpq_poly_set_coeff_si(ends, 1, -1);
    fmpq_poly_set_coeff_si(ends, 2, 1);
    fmpq_poly_mul(result, f, ends);
    fmpq_poly_clear(ends);
}

kn_status check_in_domain(const axis *a, const fmpq_t x, const char *what, kn_error *error) {
    if (a->periodic || (fmpq_cmp(axis_start(a), x) <= 0 && fmpq_cmp(x, axis_end(a)) <= 0)) {
        return KN_OK;
    }
    return FAIL(error, KN_INVALID, "%s %s is outside the domain [%s, %s]", what,
                excerpt_of_rational(x).text, excerpt_of_rational(axis_start(a)).text,
                excerpt_of_rational(axis_end(a)).text);
}

kn_status add_value(net *sum, slong row, const net *curve, const fmpq_t x, knot_side side, int sign,
                    kn_error *error) {
    const axis *a = curve->axis;
    TRY(check_in_domain(a, x, "the parameter", error));
    slong span = 0;
    fmpq *s = rationals_new(2);
    fmpq *factor = s + 1;
    fmpq_poly_struct *basis = polynomials_new(a->degree + 1);
    fmpq_set(s, x);
    (void)!axis_locate(&span, s, a, side, OUTSIDE_EXTEND, NULL);
    span_parameter(s, a, span, s);
    kn_status status = span_basis(basis, a, span, curve->job, error);
    for (slong i = 0; status == KN_OK && i <= a->degree; i++) {
        fmpq_poly_evaluate_fmpq(factor, basis + i, s);
        fmpq_mul_si(factor, factor, sign);
        net_add(sum, row, curve, axis_point_of(a, span - a->degree + i), factor, NULL);
    }
    polynomials_free(basis, a->degree + 1);
    rationals_free(s, 2);
    return status;
}

kn_status request_interval(fmpq interval[2], const operation_request *request, kn_error *error) {
    const axis *a = request->spline->axis + request_integer(request, ARG_ALONG);
    const fmpq *given = request->arguments[ARG_INTERVAL].at;
    interval[0] = given != NULL ? given[0] : *axis_start(a);
    interval[1] = given != NULL ? given[1] : *axis_end(a);
    TRY(check_in_domain(a, interval, "the interval's start", error));
    return check_in_domain(a, interval + 1, "the interval's end", error);
}

void split_periods(fmpq_t within, fmpz_t periods, const axis *a, const fmpq_t x) {
    fmpq *scratch = rationals_new(1);
    fmpz_zero(periods);
    if (a->periodic) {
        part_of_interval(scratch, x, axis_start(a), axis_end(a));
        fmpz_fdiv_q(periods, fmpq_numref(scratch), fmpq_denref(scratch));
        fmpq_sub(scratch, axis_end(a), axis_start(a));
        fmpq_mul_fmpz(scratch, scratch, periods);
    }
    fmpq_sub(within, x, scratch);
    rationals_free(scratch, 1);
}

typedef struct {
    curve_piece piece;
    net curve;
    fmpq_poly_struct *columns; /* the denominator is last */
    piece_visitor *visit;
    void *context;
} walk;

static kn_status visit_part(walk *self, slong span, kn_error *error) {
    const axis *a = self->curve.axis;
    curve_piece *piece = &self->piece;
    slong dimension = piece->curve->dimension;
    fmpq_poly_one(self->columns + dimension);
    TRY(span_polynomials(self->columns, &self->curve, span, error));
    if (fmpq_poly_is_zero(piece->denominator)) {
        return FAIL(error, KN_UNDEFINED, "the denominator is 0 on all of [%s, %s]",
                    excerpt_of_rational(piece->from).text, excerpt_of_rational(piece->to).text);
    }
    polynomials_cancel(self->columns, dimension + 1);
    if (!fmpq_equal(piece->from, a->knots + span) || !fmpq_equal(piece->to, a->knots + span + 1)) {
        fmpq *ends = rationals_new(2);
        span_parameter(ends, a, span, piece->from);
        span_parameter(ends + 1, a, span, piece->to);
        for (slong c = 0; c <= dimension; c++) {
            polynomial_part(self->columns + c, self->columns + c, ends, ends + 1);
        }
        rationals_free(ends, 2);
    }
    piece->holds_end = !a->periodic && fmpq_equal(piece->to, axis_end(a));
    return self->visit(self->context, piece, error);
}

static kn_status visit_range(walk *self, const fmpq_t from, const fmpq_t to, kn_error *error) {
    const axis *a = self->curve.axis;
    if (fmpz_is_zero(self->piece.times) || fmpq_equal(from, to)) {
        return KN_OK;
    }
    slong first = axis_knots_below(a, from, true) - 1;
    stage spans = stage_begin(self->piece.job, "spans", axis_knots_below(a, to, false) - first);
    for (slong span = first; span < first + spans.total; span++) {
        self->piece.from = span == first ? from : a->knots + span;
        self->piece.to = span == first + spans.total - 1 ? to : a->knots + span + 1;
        TRY(span_is_empty(a, span) ? KN_OK : visit_part(self, span, error));
        TRY(stage_step(&spans, span + 1 - first, error));
    }
    return KN_OK;
}

/* With its ends moved into the period, an interval is what lies between them, and whole periods. */
static kn_status visit_ranges(walk *self, fmpq *ends, fmpz *times, kn_error *error) {
    const axis *a = self->curve.axis;
    split_periods(ends, times + 1, a, ends);
    split_periods(ends + 1, times, a, ends + 1);
    fmpz_sub(times, times, times + 1);
    int order = fmpq_cmp(ends + 1, ends);
    if (order == 0) {
        return visit_range(self, axis_start(a), axis_end(a), error);
    }
    const fmpq *low = ends + (order < 0);
    const fmpq *high = ends + (order > 0);
    TRY(visit_range(self, axis_start(a), low, error));
    fmpz_add_si(times, times, order > 0 ? 1 : -1);
    TRY(visit_range(self, low, high, error));
    fmpz_sub_si(times, times, order > 0 ? 1 : -1);
    return visit_range(self, high, axis_end(a), error);
}

kn_status visit_pieces(const kn_spline *curve, const fmpq *interval, piece_visitor *visit,
                       void *context, computation *job, kn_error *error) {
    const fmpq domain[] = {*axis_start(curve->axis), *axis_end(curve->axis)};
    fmpq *ends = rationals_copy(interval != NULL ? interval : domain, 2);
    fmpz *times = _fmpz_vec_init(2);
    lattice g;
    lattice_load(&g, curve, &job->ar, job->bounds);
    walk self = {.curve = g.points,
                 .columns = polynomials_new(curve->dimension + 1),
                 .visit = visit,
                 .context = context};
    self.curve.axis = curve->axis;
    self.curve.job = job;
    self.piece = (curve_piece){job, curve, .numerators = self.columns,
                               .denominator = self.columns + curve->dimension, .times = times};
    kn_status status = visit_ranges(&self, ends, times, error);
    polynomials_free(self.columns, curve->dimension + 1);
    lattice_clear(&g);
    _fmpz_vec_clear(times, 2);
    rationals_free(ends, 2);
    return status;
}
