/* The basis of one axis in one arithmetic. */
#ifndef TCHEBYCHEFF_BASIS_H
#define TCHEBYCHEFF_BASIS_H

#include "spline/insertion_plan.h"
#include "scheme/net.h"
#include "scheme/tableau.h"
#include "spline/locate.h"
#include "tchebycheff/cells.h"

typedef struct axis_basis axis_basis;

typedef struct {
    int axis;
    slong span;
    const fmpq *x; /* in the span, ends included */
    bool left;     /* the limit from the left */
    slong derivative;
} axis_place;

typedef enum {
    BASIS_VALUES,
    BASIS_SIZES, /* the recurrence for derivatives, run on absolute values */
    BASIS_BOUNDS /* the same, from 1 in place of every value N */
} basis_mode;

/* Corollary 7 and Algorithm 8. The result has room for the plan's points. */
typedef kn_status insert_function(net *result, const net *curve, const cell_request *request,
                                  const insertion_plan *plan, kn_error *error);
TYPED_DECLARE(insert_function, weighted_insert);

/* In exact arithmetic these fail with KN_UNDECIDED where a step leaves the rationals. */
typedef struct {
    /* What the request points to, and the axis, must outlive the result. */
    axis_basis *(*create)(const cell_request *request, const axis *a);
    void (*destroy)(axis_basis *self);

    /* The degree + 1 functions that are alive. */
    kn_status (*values)(void *values, axis_basis *self, const axis_place *at, basis_mode mode,
                        tableau *record, kn_error *error);

    /* The area of A(i,level), for a level below those of the request. */
    kn_status (*area)(void *area, axis_basis *self, slong level, slong i, kn_error *error);

    /* The query's values, from the bases of all axes; past the last, a basis is the number 1. */
    void (*combine)(void *values, const kn_spline *spline, const query *ask,
                    const slong spans[MAX_AXES], void *const bases[MAX_AXES], const arith *ar);

    insert_function *insert;
} basis_operations;

extern const basis_operations basis_operations_exact, basis_operations_f64, basis_operations_f32,
    basis_operations_half, basis_operations_mpfr, basis_operations_ball;

/* For the arithmetics that users choose from. */
static inline const basis_operations *basis_for(const arith *ar) {
    static const basis_operations *const table[] = {&basis_operations_exact, &basis_operations_f64,
                                                    &basis_operations_f32,   &basis_operations_half,
                                                    &basis_operations_half,  &basis_operations_mpfr,
                                                    &basis_operations_ball};
    return table[ar->kind];
}

#endif
