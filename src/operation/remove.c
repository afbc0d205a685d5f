/* Knot removal. A knot that occurs m times lets the derivatives from order p + 1 - m on jump, so it
 * can go as far as they do not. */
#include "number/memory.h"
#include "operation/reduction.h"

/* One of the request's knots, and its copies on the axis. */
typedef struct {
    const fmpq *given;
    slong first;   /* of its copies among the axis's knots */
    slong present; /* those at the start of a period count with those at its end */
    slong wanted;
    bool is_seam;
} removal;

static removal removal_of(const axis *a, const operation_request *request, slong index) {
    const argument_list *knots = request->arguments + ARG_KNOT;
    fmpq *x = rationals_new(2);
    fmpz_t periods;
    fmpz_init(periods);
    split_periods(x, periods, a, knots->at + index);
    removal self = {knots->at + index, axis_knots_below(a, x, false),
                    .is_seam = a->periodic && fmpq_equal(x, axis_start(a))};
    self.present = axis_knots_below(a, x, true) - self.first;
    if (self.is_seam) {
        self.first = axis_knots_below(a, axis_end(a), false);
        self.present = axis_knots_below(a, x, true) - a->degree + a->functions - self.first;
    }
    for (slong i = 0; i < knots->count; i++) {
        split_periods(x + 1, periods, a, knots->at + i);
        self.wanted += fmpq_equal(x, x + 1) ? request_integer(request, ARG_TIMES) : 0;
    }
    fmpz_clear(periods);
    rationals_free(x, 2);
    return self;
}

static kn_status mark_copies(bool *goes, const axis *a, removal knot, kn_error *error) {
    excerpt shown = excerpt_of_rational(knot.given);
    TRY(check_in_domain(a, knot.given, "the knot", error));
    if (knot.present == 0) {
        return FAIL(error, KN_INVALID, "%s is not a knot", shown.text);
    }
    if (knot.wanted > knot.present) {
        return FAIL(error, KN_INVALID, "the knot %s has multiplicity %ld, and cannot go %ld times",
                    shown.text, knot.present, knot.wanted);
    }
    bool is_start = fmpq_equal(knot.given, axis_start(a));
    slong spare = is_start ? knot.first + knot.present - 1 - a->degree : a->functions - knot.first;
    if (!a->periodic && (is_start || fmpq_equal(knot.given, axis_end(a))) && knot.wanted > spare) {
        return FAIL(error, KN_UNDEFINED,
                    "the knot %s cannot be removed, since the domain ends there", shown.text);
    }
    for (slong i = knot.first; i < knot.first + knot.wanted; i++) {
        goes[a->periodic && i >= a->functions ? i - a->points : i] = true;
    }
    return KN_OK;
}

/* A period that loses its first knot begins at the next. */
static kn_status keep_rest(axis_data *shape, const axis *a, const bool *goes, kn_error *error) {
    *shape = (axis_data){.degree = a->degree, .knot_count = a->periodic, .periodic = a->periodic};
    slong first = a->periodic ? a->degree : 0;
    slong end = a->periodic ? a->functions : axis_knot_count(a);
    for (slong i = first; i < end; i++) {
        shape->knot_count += !goes[i];
    }
    if (shape->knot_count < 2) {
        return FAIL(error, KN_UNDEFINED, "the last knot of a period cannot be removed");
    }
    fmpq *knots = rationals_new(shape->knot_count);
    shape->knots = knots;
    for (slong i = first; i < end; i++) {
        if (!goes[i]) {
            fmpq_set(knots++, a->knots + i);
        }
    }
    if (a->periodic) {
        fmpq_sub(knots, axis_end(a), axis_start(a));
        fmpq_add(knots, knots, shape->knots);
    }
    return KN_OK;
}

static kn_status reduced_shape(axis_data *shape, const net *curve, const operation_request *request,
                               kn_error *error) {
    const axis *a = curve->axis;
    bool *goes = allocate(axis_knot_count(a), sizeof(bool));
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < request->arguments[ARG_KNOT].count; i++) {
        status = mark_copies(goes, a, removal_of(a, request, i), error);
    }
    status = status == KN_OK ? keep_rest(shape, a, goes, error) : status;
    flint_free(goes);
    return status;
}

/* The order of the first derivative in which the two differ at 0; as quotients, or column by
 * column. */
static slong first_jump(const fmpq_poly_struct *left, const fmpq_poly_struct *right, slong width,
                        bool quotient) {
    fmpq_poly_struct *terms = polynomials_new(2);
    slong order = WORD_MAX;
    for (slong c = 0; c < width; c++) {
        fmpq_poly_set(terms, left + c);
        fmpq_poly_set(terms + 1, right + c);
        if (quotient) {
            fmpq_poly_mul(terms, terms, right + width - 1);
            fmpq_poly_mul(terms + 1, terms + 1, left + width - 1);
        }
        fmpq_poly_sub(terms, terms, terms + 1);
        for (slong k = 0; k < FLINT_MIN(order, terms->length); k++) {
            order = fmpz_is_zero(terms->coeffs + k) ? order : k;
        }
    }
    polynomials_free(terms, 2);
    return order;
}

static kn_status check_jump(fmpq_poly_struct *left, fmpq *reach, const net *curve, removal knot,
                            bool quotient, kn_error *error) {
    const axis *a = curve->axis;
    slong p = a->degree;
    slong width = curve->width;
    slong before = knot.first - 1;
    slong after = knot.first + knot.present - 1 - (knot.is_seam ? a->points : 0);
    if (before < p || after >= a->functions) {
        return KN_OK; /* an end of the domain */
    }
    fmpq_poly_struct *right = left + width;
    TRY(span_polynomials(left, curve, before, error));
    TRY(span_polynomials(right, curve, after, error));
    fmpq_one(reach);
    fmpq_sub(reach + 1, a->knots + after + 1, a->knots + after);
    fmpq_add(reach + 1, reach + 1, a->knots + before + 1);
    span_parameter(reach + 1, a, before, reach + 1);
    for (slong c = 0; c < width; c++) {
        polynomial_part(left + c, left + c, reach, reach + 1);
    }
    slong smooth = p + 1 - (knot.present - knot.wanted); /* so many derivatives must agree */
    slong order = first_jump(left, right, width, false);
    const char *what = "";
    if (quotient) {
        /* Pieces of full degree allow only constant factors, which agree if the values do. */
        bool is_rigid =
            FLINT_MIN(piece_degree(left, width, true), piece_degree(right, width, true)) == p &&
            order > 0;
        slong own = first_jump(left, right, width, true);
        what = own >= smooth ? " of the homogeneous curve" : "";
        order = own >= smooth && is_rigid ? order : own;
    }
    if (order >= smooth) {
        return KN_OK;
    }
    error_set(error, "the knot %s cannot be removed", excerpt_of_rational(knot.given).text);
    if (knot.wanted > 1) {
        error_append(error, " %ld times", knot.wanted);
    }
    return order == 0 ? (error_append(error, ", since the value jumps there"), KN_UNDEFINED)
                      : (error_append(error, ", since derivative %ld%s jumps there", order, what),
                         KN_UNDEFINED);
}

static kn_status refute_removal(const net *curve, bool quotient, const operation_request *request,
                                kn_error *error) {
    fmpq_poly_struct *pieces = polynomials_new(2 * curve->width);
    fmpq *reach = rationals_new(2);
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < request->arguments[ARG_KNOT].count; i++) {
        status =
            check_jump(pieces, reach, curve, removal_of(curve->axis, request, i), quotient, error);
    }
    polynomials_free(pieces, 2 * curve->width);
    rationals_free(reach, 2);
    return status;
}

static kn_status remove_knots(operation_answer *answer, const operation_request *request,
                              const operation_mode *mode, kn_error *error) {
    return answer_reduction(answer, &(reduction){reduced_shape, refute_removal}, request, mode,
                            error);
}

static const command_option options[] = {{"knot", "A,B,...", "the knots to remove", true},
                                         {"times", "N", "remove each N times (default: 1)", false},
                                         ALONG_OPTION,
                                         {0}};

extern const operation insert_operation;

const operation remove_operation = {
    .command = {OPERATION_COMMAND("remove", "arith"),
                .summary = "remove knots, if that changes nothing",
                .details = "Prints a spline file of exactly the same function. If there is none, "
                           "names the knot and\n"
                           "the derivative that jumps there, and exits with 1.",
                .examples = "knotary remove examples/operations/refined.json --knot 1/2",
                .options = options},
    .required = ARG(KNOT),
    .optional = ARG(TIMES) | ARG(ALONG),
    .traits = IS_LINEAR | KEEPS_FUNCTION,
    .answer = remove_knots,
    .grading = AS_REDUCTION,
    .hard = HARD_AT_KNOTS | HARD_MULTIPLICITY,
    .undoes = &insert_operation,
};
