/* The critical length for design of the trigonometric space of degree n >= 2 and frequency 1: it
 * has a totally positive Bernstein basis on every shorter interval, and on no other. */
#ifndef TCHEBYCHEFF_CRITICAL_LENGTH_H
#define TCHEBYCHEFF_CRITICAL_LENGTH_H

#include "number/flint.h"

/* A proved enclosure, of radius about 2^-bits. */
void critical_length(arb_t length, slong degree, slong bits);

#endif
