/* Bounds on the size of a node over a complex box. A rectangle around cosh(z) contains 0 once the
 * box is a radian high, however far it is from the zeros; these bounds do not, so quotients such as
 * tanh(100 x) are proved analytic on boxes of a useful size. */
#ifndef TCHEBYCHEFF_MODULUS_H
#define TCHEBYCHEFF_MODULUS_H

#include "tchebycheff/expansion.h"

typedef struct {
    mag_t low;
    mag_t high;
} modulus;

/* From the bounds on the operands, and the left one's rectangle. 0 and infinity where no rule
 * helps, and wherever a divisor may be 0. */
void modulus_of_node(modulus *size, const expression_node *node, const modulus *a, const modulus *b,
                     const acb_t operand);

/* Lets the rectangle tighten the bounds. */
void modulus_tighten(modulus *size, const acb_t value);

#endif
