/* The least value of a function along a curve: at a knot, or at a root of its derivative. */
#ifndef OPERATION_MINIMUM_H
#define OPERATION_MINIMUM_H

#include "operation/algebraic.h"

typedef struct {
    slong places; /* where it is taken, counted up to 2; 0 if it is only a limit, at a jump */
    bool found;   /* false until there is a value */
    algebraic value;
    algebraic at[2]; /* the first two of those places, or the jump */
} minimum;

void minimum_init(minimum *least);
void minimum_clear(minimum *least);

/* Takes in above/denominator^power on the piece; `power` is 1 or 2. Near a pole the function must
 * tend to +infinity. */
kn_status minimum_add(minimum *least, const curve_piece *piece, const fmpq_poly_t above,
                      slong power, kn_error *error);

#endif
