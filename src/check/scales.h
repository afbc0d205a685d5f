/* The sizes that errors are measured against, for polynomial pieces and their quotients.
 * docs/checking.md defines them. They are thresholds, not results. */
#ifndef CHECK_SCALES_H
#define CHECK_SCALES_H

#include "number/grade.h"
#include "number/wide.h"
#include "spline/locate.h"

typedef struct {
    double value[MAX_AXES];
    const fmpq *exact; /* NULL if the doubles are the parameter, and not just near it */
} parameter;

static inline void parameter_exactly(fmpq_t x, const parameter *at, int along) {
    if (at->exact != NULL) {
        fmpq_set(x, at->exact + along);
    } else {
        rational_from_double(x, at->value[along]);
    }
}

typedef enum {
    SCALE_COMPONENTWISE, /* S */
    SCALE_NORMWISE,      /* M */
    SCALE_UNIT_WEIGHTS,  /* the M of a polynomial spline that is held as a rational one; or 0 */
    SCALE_KINDS
} scale_kind;

/* Along all axes together. */
static inline slong query_order(const query *ask) {
    slong order = 0;
    for (int a = 0; a < MAX_AXES; a++) {
        order += ask->derivative[a];
    }
    return order;
}

/* K of the grades. */
slong spline_roundings(const kn_spline *spline);

/* |x| + |a| + |b| if a program must round when it moves x, or the knots around this span, by
 * periods; else 0. A few times u of it is how far they may move. */
double wrapping_reach(const axis *along, double x, slong span, number_format format);

typedef struct scale_finder scale_finder;

/* The spline must outlive the finder. With `unit_weights` it serves that kind of scale alone. */
scale_finder *scale_finder_new(const kn_spline *spline, const query *ask, number_format format,
                               bool unit_weights);
void scale_finder_free(scale_finder *self);

/* Writes query_width scales, on spans that exist. If rounding can ruin the result altogether they
 * are infinite, and the reason is returned. */
doubt scales_at(wide *scales, scale_finder *self, scale_kind kind, const parameter *at,
                const slong spans[MAX_AXES]);

/* The factor by which the last M was multiplied for periods; at least 1, and finite. */
double scales_widening(const scale_finder *self);

/* What holds of one number's scales wherever on these spans its true value has this size. */
typedef struct {
    double least_componentwise; /* at most S */
    double least_normwise;      /* at most M */
    double most;                /* at least S; may be infinite */
} scale_bounds;

/* Covers the roundings of a scale and of its bound: under 2^23 of them, each of 2^-53. */
#define BOUND_MARGIN (1 - 0x1p-30)

scale_bounds scale_bounds_of(scale_finder *self, const slong spans[MAX_AXES], slong column,
                             double size);

#endif
