/* Each polynomial of the span is expanded exactly in s = (x - first)/2^e, which is an exact double
 * in [0, 1], and its coefficients a_k are then rounded. With u = 2^-53, that rounding and Horner's
 * rule err by at most gamma(2p + 1) sum |a_k|.
 *
 * A double near the first value, the anchor, is taken out beforehand: the piece A/W is anchor +
 * (A - anchor W)/W. So the slack is relative to how much the value changes over the run, not to the
 * value. Most floats of [0, 1] are so small that it hardly changes at all, and this keeps their
 * errors, and the binade of a value such as 1 - 10^-30, in sight. */
#include "stability/filter.h"

#include "number/memory.h"
#include "number/twofold.h"
#include "evaluate/piece.h"

/* The relative error allowed in each part of S and M, and what covers all of those. */
#define SCALE_ERROR 0x1p-35
#define SCALE_INFLATE (1 + 0x1p-32)
/* Coefficients below it are dropped, lest subnormals slow the sums; it also covers underflow. */
#define NEGLIGIBLE 0x1p-700

typedef struct {
    fmpq_poly_t exact;
    double *rounded;
    double slack;
} expansion;

/* A coordinate's numerator, or the denominator. */
typedef struct {
    expansion sum;   /* of c_i w_i N_i */
    expansion terms; /* of |c_i w_i| N_i */
    double largest;  /* of the |c_i w_i|, each the exact product of two floats */
    double anchor;
} filter_row;

struct error_filter {
    const kn_spline *curve;
    bool basis;
    const limits *bounds;
    slong degree;
    slong width;
    slong rows; /* the denominator is last, if there is one */
    filter_row *row;
    slong span;
    double first;
    double per_length;
};

error_filter *filter_new(const kn_spline *curve, bool basis, const limits *bounds) {
    error_filter *self = allocate(1, sizeof *self);
    *self = (error_filter){.curve = curve,
                           .basis = basis,
                           .bounds = bounds,
                           .degree = curve->axis[0].degree,
                           .width = query_width(curve, &(query){.basis = basis}),
                           .span = NO_SPAN};
    self->rows = self->width + (curve->weights != NULL);
    self->row = allocate(self->rows, sizeof(filter_row));
    for (filter_row *row = self->row; row < self->row + self->rows; row++) {
        fmpq_poly_init(row->sum.exact);
        fmpq_poly_init(row->terms.exact);
        row->sum.rounded = allocate(2 * self->degree + 2, sizeof(double));
        row->terms.rounded = row->sum.rounded + self->degree + 1;
    }
    return self;
}

void filter_free(error_filter *self) {
    for (slong r = 0; self != NULL && r < self->rows; r++) {
        fmpq_poly_clear(self->row[r].sum.exact);
        fmpq_poly_clear(self->row[r].terms.exact);
        flint_free(self->row[r].sum.rounded);
    }
    flint_free(self != NULL ? self->row : NULL);
    flint_free(self);
}

static kn_status load_span(error_filter *self, slong span, kn_error *error) {
    kn_spline unweighted = *self->curve;
    unweighted.weights = NULL;
    exact_piece basis;
    fmpq_poly_t term;
    fmpq_t coefficient;
    fmpq_poly_init(term);
    fmpq_init(coefficient);
    const slong spans[MAX_AXES] = {span, 0};
    kn_status status =
        exact_piece_init(&basis, &unweighted, WINDOW_BASIS, span, self->bounds, error);
    for (slong r = 0; status == KN_OK && r < self->rows; r++) {
        filter_row *row = self->row + r;
        fmpq_poly_zero(row->sum.exact);
        fmpq_poly_zero(row->terms.exact);
        row->largest = 0;
        for (slong column = 0; column < basis.width; column++) {
            if (alive_coefficient(coefficient, self->curve, self->basis, spans, column, r)) {
                fmpq_poly_scalar_mul_fmpq(term, basis.numerators + column, coefficient);
                fmpq_poly_add(row->sum.exact, row->sum.exact, term);
                (fmpq_sgn(coefficient) > 0 ? fmpq_poly_add : fmpq_poly_sub)(row->terms.exact,
                                                                            row->terms.exact, term);
                row->largest = fmax(row->largest, fabs(round_binary(coefficient, FORMAT_F64)));
            }
        }
    }
    self->span = status == KN_OK ? span : NO_SPAN;
    exact_piece_clear(&basis);
    fmpq_poly_clear(term);
    fmpq_clear(coefficient);
    return status;
}

/* The slack has some roundings to spare, for the first operations on the result. It is 0 for the
 * polynomial 0. */
static void round_expansion(expansion *e, const fmpq_poly_t local, slong degree) {
    fmpq_t a;
    fmpq_init(a);
    double total = 0;
    for (slong k = 0; k <= degree; k++) {
        fmpq_poly_get_coeff_fmpq(a, local, k);
        double rounded = round_binary(a, FORMAT_F64);
        e->rounded[k] = fabs(rounded) < NEGLIGIBLE ? 0 : rounded;
        total += fabs(rounded);
    }
    double roundings = (double)(2 * degree + 8);
    e->slack = fmpq_poly_is_zero(local) ? 0 : roundings * (TWOFOLD_U * total + NEGLIGIBLE);
    fmpq_clear(a);
}

static void expand(error_filter *self, const fmpq_poly_t x_of_s) {
    fmpq_poly_t local;
    fmpq_poly_t denominator;
    fmpq_poly_t anchored;
    fmpq_t value;
    fmpq_t weight;
    fmpq_poly_init(local);
    fmpq_poly_init(denominator);
    fmpq_poly_init(anchored);
    fmpq_init(value);
    fmpq_init(weight);
    fmpq_poly_one(denominator);
    for (slong r = self->rows - 1; r >= 0; r--) {
        filter_row *row = self->row + r;
        fmpq_poly_compose(local, row->terms.exact, x_of_s);
        round_expansion(&row->terms, local, self->degree);
        fmpq_poly_compose(local, row->sum.exact, x_of_s);
        fmpq_poly_get_coeff_fmpq(weight, denominator, 0);
        row->anchor = 0;
        if (r == self->width) {
            fmpq_poly_set(denominator, local);
        } else if (!fmpq_is_zero(weight)) {
            fmpq_poly_get_coeff_fmpq(value, local, 0);
            fmpq_div(value, value, weight);
            double near = round_binary(value, FORMAT_F64);
            row->anchor = isfinite(near) && fabs(near) >= NEGLIGIBLE ? near : 0;
            rational_from_double(value, row->anchor);
            fmpq_poly_scalar_mul_fmpq(anchored, denominator, value);
            fmpq_poly_sub(local, local, anchored);
        }
        round_expansion(&row->sum, local, self->degree);
    }
    fmpq_poly_clear(local);
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(anchored);
    fmpq_clear(value);
    fmpq_clear(weight);
}

kn_status filter_focus(error_filter *self, slong span, double first, double last, kn_error *error) {
    kn_status status = span == self->span ? KN_OK : load_span(self, span, error);
    if (status != KN_OK) {
        return status;
    }
    int exponent = 0;
    (void)frexp(last > first ? last - first : (double)FLT_TRUE_MIN, &exponent);
    self->first = first;
    self->per_length = ldexp(1, -exponent);
    fmpq_poly_t x_of_s;
    fmpq_t a;
    fmpq_poly_init(x_of_s);
    fmpq_init(a);
    rational_from_double(a, first);
    fmpq_poly_set_coeff_fmpq(x_of_s, 0, a);
    rational_from_double(a, ldexp(1, exponent));
    fmpq_poly_set_coeff_fmpq(x_of_s, 1, a);
    expand(self, x_of_s);
    fmpq_poly_clear(x_of_s);
    fmpq_clear(a);
    return KN_OK;
}

static void horner(double *restrict value, const expansion *e, slong degree,
                   const double *restrict s) {
    for (slong i = 0; i < FILTER_BATCH; i++) {
        value[i] = e->rounded[degree];
    }
    for (slong k = degree - 1; k >= 0; k--) {
        double a = e->rounded[k];
        for (slong i = 0; i < FILTER_BATCH; i++) {
            value[i] = value[i] * s[i] + a;
        }
    }
}

/* The power of two at which a size's binade starts; binary32 has none below 2^-126. */
static inline double binade_start(double size) {
    uint64_t bits = 0;
    size = size > (double)FLT_MIN ? size : (double)FLT_MIN;
    memcpy(&bits, &size, sizeof bits);
    bits &= 0x7FF0000000000000U;
    memcpy(&size, &bits, sizeof size);
    return size;
}

/* 2^23 over a power of two, by its exponent. */
static inline double per_ulp_of(double start) {
    uint64_t bits = 0;
    memcpy(&bits, &start, sizeof bits);
    bits = ((uint64_t)(2 * 1023 + FLT_MANT_DIG - 1) << 52U) - bits;
    memcpy(&start, &bits, sizeof start);
    return start;
}

static inline void enclose_ulp(enclosure *e, double size) {
    double margin = e->slack + 0x1p-51 * size;
    double least = binade_start(size - margin);
    double most = binade_start(size + margin);
    if (most == 2 * least) { /* which side of that power of two? size - most is exact if small */
        twofold value = two_sum(e->anchor, e->offset);
        double beyond = (size - most) + (value.high < 0 ? -value.low : value.low);
        if (beyond >= 2 * e->slack) {
            least = most;
        } else if (beyond < -2 * e->slack) {
            most = least;
        }
    }
    e->per_unit[METRIC_ULPS] = per_ulp_of(least);
    e->least_per_ulp = per_ulp_of(most);
}

/* From S, how far that may be off, and the term for underflow, as gauge.c has them. */
static inline void enclose_scales(enclosure *e, double size, double terms, double terms_slack,
                                  double underflow) {
    enclose_ulp(e, size);
    e->per_unit[METRIC_COMPONENTWISE] = 0x1p24 * SCALE_INFLATE / (terms + underflow);
    bool vanishes = terms <= underflow;
    e->condition = vanishes ? 1 : terms / (size > underflow ? size : underflow);
    if (!(terms_slack <= SCALE_ERROR * (terms + underflow) &&
          (vanishes || e->slack < 0x1p-30 * size))) {
        e->slack = INFINITY;
    }
}

static void enclose_polynomial(enclosure *result, const filter_row *row, const double *sum,
                               const double *terms) {
    double underflow = (double)FLT_MIN * (1 + row->largest);
    double per_largest = 0x1p24 * SCALE_INFLATE / (row->largest + underflow);
    for (slong i = 0; i < FILTER_BATCH; i++) {
        enclosure *e = result + i;
        e->anchor = row->anchor;
        e->offset = sum[i];
        e->slack = row->sum.slack;
        e->per_unit[METRIC_NORMWISE] = per_largest;
        enclose_scales(e, fabs(e->anchor + e->offset), terms[i], row->terms.slack, underflow);
    }
}

/* Once W is known to SCALE_ERROR, the factor 2 covers the terms of higher order. */
static void enclose_quotient(enclosure *result, const filter_row *row, const filter_row *below,
                             const double *sum, const double *terms, const double *weight,
                             const double *weight_terms) {
    for (slong i = 0; i < FILTER_BATCH; i++) {
        enclosure *e = result + i;
        double per_weight = 1 / fabs(weight[i]);
        e->anchor = row->anchor;
        e->offset = sum[i] / weight[i];
        e->slack = 2 * (row->sum.slack + fabs(e->offset) * below->sum.slack) * per_weight +
                   (row->sum.slack > 0 ? NEGLIGIBLE : 0);
        double size = fabs(e->anchor + e->offset);
        double underflow = (double)FLT_MIN * ((1 + row->largest) * per_weight + 1);
        double largest = (row->largest + size * below->largest) * per_weight + underflow;
        double terms_slack = row->terms.slack + size * below->terms.slack +
                             e->slack * (weight_terms[i] + below->terms.slack);
        bool known = below->sum.slack * per_weight <= SCALE_ERROR && size < 0x1p500 &&
                     e->slack * below->largest * per_weight <= SCALE_ERROR * largest;
        e->per_unit[METRIC_NORMWISE] = 0x1p24 * SCALE_INFLATE / largest;
        enclose_scales(e, size, (terms[i] + size * weight_terms[i]) * per_weight,
                       known ? terms_slack * per_weight : (double)NAN, underflow);
    }
}

void filter_enclose(enclosure *result, const error_filter *self, const double *x) {
    double s[FILTER_BATCH];
    double sum[FILTER_BATCH];
    double terms[FILTER_BATCH];
    double weight[FILTER_BATCH];
    double weight_terms[FILTER_BATCH];
    for (slong i = 0; i < FILTER_BATCH; i++) {
        s[i] = (x[i] - self->first) * self->per_length;
    }
    const filter_row *below = self->rows > self->width ? self->row + self->width : NULL;
    if (below != NULL) {
        horner(weight, &below->sum, self->degree, s);
        horner(weight_terms, &below->terms, self->degree, s);
    }
    for (slong c = 0; c < self->width; c++, result += FILTER_BATCH) {
        const filter_row *row = self->row + c;
        horner(sum, &row->sum, self->degree, s);
        horner(terms, &row->terms, self->degree, s);
        if (below != NULL) {
            enclose_quotient(result, row, below, sum, terms, weight, weight_terms);
        } else {
            enclose_polynomial(result, row, sum, terms);
        }
    }
}
