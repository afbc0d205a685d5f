/* The part of a spline that is alive on one span or patch, converted to one arithmetic. For typed
 * files only. */
#ifndef SCHEME_WINDOW_H
#define SCHEME_WINDOW_H

#include "scheme/engine.h"
#include "scheme/span.h"

typedef struct {
    const kn_spline *spline;
    const arith *ar;
    window_content content;
    bool homogeneous; /* each coefficient is multiplied by its weight, which follows it */
    int corrections;  /* that follow each coordinate, and the weight (folds.h) */
    slong width;      /* numbers in a coefficient, with all of those */
    slong count;      /* of coefficients: local_count */
    num *coefficients;
    num *weights;
    num *knots[MAX_AXES];
    slong *knot_ranks[MAX_AXES];
    slong spans[MAX_AXES];
    num *scratch;
    slong scratch_size;
} window;

void TYPED(window_init)(window *w, const kn_spline *spline, window_content content,
                        bool homogeneous, int corrections, const arith *ar);
void TYPED(window_clear)(window *w);

/* Functions that the spline lacks, beyond its ends, get the coefficient 0. */
void TYPED(window_load)(window *w, const slong spans[MAX_AXES]);

/* The span along one axis at x. All that varies along later axes is one coefficient. */
static inline struct span window_span(const window *w, int along, const num *x) {
    const axis *a = w->spline->axis + along;
    slong width = w->width;
    for (int later = along + 1; later < w->spline->axes; later++) {
        width *= w->spline->axis[later].degree + 1;
    }
    return (struct span){.ar = w->ar,
                         .degree = a->degree,
                         .knots = w->knots[along],
                         .knot_ranks = w->knot_ranks[along],
                         .x = x,
                         .weights = w->weights,
                         .width = width,
                         .corrections = w->corrections,
                         .scratch = w->scratch,
                         .axis = along,
                         .first = w->spans[along] - a->degree};
}

#endif
