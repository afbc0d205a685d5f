#include "operation/reduction.h"

#include "number/memory.h"

typedef struct {
    const reduction *kind;
    const operation_request *request;
    bool *misfit; /* set if the homogeneous points do not fit */
} reducing;

slong piece_degree(fmpq_poly_struct *columns, slong count, bool quotient) {
    if (quotient) {
        polynomials_cancel(columns, count);
    }
    slong degree = 0;
    for (slong c = 0; c < count; c++) {
        degree = FLINT_MAX(degree, fmpq_poly_degree(columns + c));
    }
    return degree;
}

/* Cancels each piece, and scales it so that its denominator continues the one before. */
static void to_lowest_terms(net *powers, slong length) {
    slong width = powers->width;
    fmpq_poly_struct *columns = polynomials_new(width);
    fmpq *end = rationals_copy((const fmpq *)powers->values + width - 1, 1);
    fmpq *factor = rationals_new(1);
    for (slong first = 0; first < powers->rows; first += length) {
        fmpq *block = net_row(powers, first);
        for (slong e = 0; e < length * width; e++) {
            fmpq_poly_set_coeff_fmpq(columns + e % width, e / width, block + e);
        }
        polynomials_cancel(columns, width);
        fmpq_poly_get_coeff_fmpq(factor, columns + width - 1, 0);
        if (fmpq_is_zero(factor) || fmpq_is_zero(end)) {
            fmpq_one(factor);
        } else {
            fmpq_div(factor, end, factor);
        }
        fmpq_zero(end);
        for (slong e = 0; e < length * width; e++) {
            fmpq_poly_get_coeff_fmpq(block + e, columns + e % width, e / width);
            fmpq_mul(block + e, block + e, factor);
            if (e % width == width - 1) {
                fmpq_add(end, end, block + e);
            }
        }
    }
    polynomials_free(columns, width);
    rationals_free(end, 1);
    rationals_free(factor, 1);
}

/* The result is right if, back in the old basis, it has the pieces that it was made from. */
static kn_status try_lowest_terms(net *result, net work[3], const net *curve, axis_data shape,
                                  kn_error *error) {
    slong length = curve->axis->degree + 1;
    TRY(powers_of(work, curve, &length, error));
    to_lowest_terms(work, length);
    TRY(respace_powers(result, work, curve->axis, shape, error));
    TRY(respace(work + 1, result, axis_data_of(curve->axis), error));
    TRY(powers_of(work + 2, work + 1, &length, error));
    for (slong e = 0; e < work->rows * work->width; e++) {
        if (!fmpq_equal((const fmpq *)work->values + e, (const fmpq *)work[2].values + e)) {
            return KN_UNDECIDED;
        }
    }
    return KN_OK;
}

static kn_status reduce_to(net *result, const net *curve, axis_data shape, const reducing *self,
                           kn_error *error) {
    const kn_spline *spline = self->request->spline;
    kn_status status = curve->job->ar.kind == ARITH_EXACT
                           ? self->kind->refute(curve, false, self->request, error)
                           : KN_OK;
    if (status != KN_UNDEFINED) {
        return status == KN_OK ? respace(result, curve, shape, error) : status;
    }
    *self->misfit = spline->weights != NULL;
    if (spline->weights == NULL || spline->axes > 1) {
        return status;
    }
    TRY(self->kind->refute(curve, true, self->request, error));
    net work[3] = {0};
    status = try_lowest_terms(result, work, curve, shape, error);
    for (int i = 0; i < 3; i++) {
        net_clear(work + i);
    }
    return status;
}

static kn_status reduce_curve(net *result, const net *curve, const void *arguments,
                              kn_error *error) {
    const reducing *self = arguments;
    axis_data shape = {0};
    kn_status status = self->kind->shape(&shape, curve, self->request, error);
    status = status == KN_OK ? reduce_to(result, curve, shape, self, error) : status;
    axis_data_free(&shape);
    return status;
}

/* Fixes the parameter at no special place of a span, which is counted round the axis. */
static kn_status fix_parameter(net *result, const net *curve, const void *span, kn_error *error) {
    enum { NUMERATOR = 377, DENOMINATOR = 991 };
    const axis *a = curve->axis;
    const fmpq *t = axis_start(a) + *(const slong *)span % (a->functions - a->degree);
    TRY(net_init(result, curve, 1, error));
    fmpq *x = rationals_new(2);
    fmpq_set_si(x + 1, NUMERATOR, DENOMINATOR);
    fmpq_sub(x, t + 1, t);
    fmpq_mul(x, x, x + 1);
    fmpq_add(x, x, t);
    kn_status status = add_value(result, 0, curve, x, SIDE_RIGHT, 1, error);
    rationals_free(x, 2);
    return status;
}

/* A surface or volume has no smaller form if one of its curves along the axis has none. */
static kn_status refute_by_curves(const reducing *self, int along, const limits *bounds,
                                  kn_error *error) {
    enum { MOST_CURVES = 32 };
    const kn_spline *spline = self->request->spline;
    kn_status status = KN_OK;
    for (slong span = 0; status == KN_OK && span < MOST_CURVES; span++) {
        lattice g;
        lattice_load(&g, spline, &(arith){.kind = ARITH_EXACT}, bounds);
        status = lattice_map(&g, all_axes(spline) & ~(1U << (unsigned)along), fix_parameter, &span,
                             error);
        net curve = g.points;
        curve.axis = spline->axis + along;
        status = status == KN_OK ? self->kind->refute(&curve, true, self->request, error) : status;
        lattice_clear(&g);
    }
    return placed_along(status, spline, along, error);
}

kn_status answer_reduction(operation_answer *answer, const reduction *kind,
                           const operation_request *request, const operation_mode *mode,
                           kn_error *error) {
    const kn_spline *spline = request->spline;
    unsigned axes = request_axes(request);
    bool misfit = false;
    reducing self = {kind, request, &misfit};
    kn_status status = spline_map(&answer->made, spline, axes, reduce_curve, &self,
                                  &(arith){.kind = ARITH_EXACT}, mode->bounds, error);
    if (status == KN_UNDEFINED && misfit && spline->axes > 1) {
        for (int a = 0; a < spline->axes; a++) {
            TRY((axes >> (unsigned)a & 1U) != 0 ? refute_by_curves(&self, a, mode->bounds, error)
                                                : KN_OK);
        }
        status = KN_UNDECIDED;
    }
    if (status == KN_UNDECIDED) {
        return FAIL(error, status,
                    "the homogeneous points allow no answer, and whether the same function has "
                    "other weights that do is not decided");
    }
    if (status != KN_OK || mode->ar.kind == ARITH_EXACT) {
        return status;
    }
    if (misfit) {
        return FAIL(
            error, KN_INVALID,
            "the answer needs other weights, which is not linear; give --round, not --arith");
    }
    construction_free(&answer->made);
    return spline_map(&answer->made, spline, axes, reduce_curve, &self, &mode->ar, mode->bounds,
                      error);
}
