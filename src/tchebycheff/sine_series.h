/* In place of acb_poly_sin_series and acb_poly_cos_series, which in FLINT 3.1 return 53 bits
 * however many are asked for. The result may not alias the operand. */
#ifndef TCHEBYCHEFF_SINE_SERIES_H
#define TCHEBYCHEFF_SINE_SERIES_H

#include "tchebycheff/expansion.h"

void sine_series(acb_poly_t result, const acb_poly_t operand, slong length, slong bits);
void cosine_series(acb_poly_t result, const acb_poly_t operand, slong length, slong bits);

#endif
