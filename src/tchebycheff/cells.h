/* Divides an interval into cells, on each of which the weight functions have one form that can be
 * multiplied and integrated term by term. */
#ifndef TCHEBYCHEFF_CELLS_H
#define TCHEBYCHEFF_CELLS_H

#include "tchebycheff/closed_form.h"
#include "tchebycheff/system.h"

/* w_k dx/du as a polynomial in u. If it is not `exact`, it is a Taylor model: at each u in [0, 1]
 * the density is the value of some polynomial with coefficients in these balls. */
typedef struct {
    bool is_exact;
    fmpq_poly_t exact;
    arb_poly_t model;
} density;

/* x = centre + step u^root. Either u runs over [0, 1] and there are densities, or the root is 1,
 * the step 1 or -1, and there are closed forms. */
typedef struct {
    fmpq_t start;
    fmpq_t end;
    fmpq_t centre;
    fmpq_t step;
    slong root;
    slong length;        /* coefficients to keep of a product */
    density *densities;  /* one for each level */
    closed_form *closed; /* the cell's iterated integrals: entry (m, j) is m * (levels + 1) + j */
} cell;

typedef struct {
    const weight_system *system;
    slong levels; /* w_0 .. w_(levels-1) are integrated */
    const arith *ar;
    const limits *bounds;
    bool bernstein; /* the scheme of extraction.h, for a floating arithmetic */
} cell_request;

/* `cell_list list = {0};` is empty. */
typedef struct {
    cell *cells;
    slong count;
    slong capacity;
    slong numbers; /* that the cells' integrals will take */
    slong work;
    bool has_series;
} cell_list;

/* From left to right. In exact arithmetic, KN_UNDECIDED if a cell would need Taylor models. Clear
 * the list, even on failure. */
kn_status cells_divide(cell_list *list, const cell_request *request, const fmpq_t a, const fmpq_t b,
                       kn_error *error);
void cell_list_clear(cell_list *list, slong levels);

/* The precision of balls from which an arithmetic's numbers are rounded. */
static inline slong source_bits(const arith *ar) {
    return ar->kind == ARITH_BALL ? ar->bits + 16 : 2 * arith_precision(ar) + 64;
}

#endif
