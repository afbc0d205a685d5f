/* A spline's coefficients as the kernels take them: a pair for each number and each basis function,
 * converted when a patch first needs it.
 *
 * For a derivative they are differences, which are exact or nearly so. What does not vary is then
 * exactly 0, and what varies in its last digits alone keeps them all. A polynomial spline's are
 * c_i - c_(i-1) along one axis, and a rational one's are w_i (c_i - c_0). The weight comes last. */
#ifndef EVALUATE_PAIR_NET_H
#define EVALUATE_PAIR_NET_H

#include "evaluate/kernels/kernels.h"

typedef struct {
    const kn_spline *spline;
    bool basis;
    slong coordinates;       /* a rational basis has one, which is 1; a polynomial basis has none */
    slong width;             /* with the weight */
    int differenced;         /* the axis, or -1 */
    bool shifted;            /* by c_0 */
    slong strides[MAX_AXES]; /* in functions, the last axis running fastest */
    pair *pairs;
    unsigned char *states; /* for each function, and for the patch that it is the first of */
    fmpq *scratch;
} pair_net;

void pair_net_init(pair_net *self, const kn_spline *spline, const query *ask);
void pair_net_clear(pair_net *self);

/* Converts the functions from `first` on, so many along each axis. */
void pair_net_convert(pair_net *self, slong first, const slong counts[MAX_AXES]);

/* Converts the patches of these parameters, and gives the offset of each among the pairs. */
void pair_net_locate(slong *offsets, pair_net *self, const stations *places, slong count);

static inline bool is_within(twofold x, double share) {
    return x.radius <= share * fabs(x.high);
}

/* The pair, or NaN where products might underflow. */
static inline pair pair_in_range(twofold x) {
    bool fine = twofold_is_finite(x) && (x.high == 0 || fabs(x.high) >= 0x1p-200);
    return fine ? (pair){x.high, x.low} : (pair){NAN, NAN};
}

/* The same, and NaN too unless it has PAIR_DEPTH (pair_of_stands in proofs/SizedKernel.v). */
static inline pair pair_of(twofold x) {
    bool narrow = is_within(x, PAIR_DEPTH * PAIR_DEPTH * TWOFOLD_U * TWOFOLD_U);
    return narrow ? pair_in_range(x) : (pair){NAN, NAN};
}

#endif
