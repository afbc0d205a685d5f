/* The scheme bister-prautzsch-bernstein with weight functions, in a floating arithmetic. It gets
 * the areas and the values of each span's Bernstein functions, correctly to the last place, as a
 * program gets special functions. The integration over the spans is its own. For typed files only.
 */
#ifndef TCHEBYCHEFF_EXTRACTION_H
#define TCHEBYCHEFF_EXTRACTION_H

#include "number/num.h"
#include "tchebycheff/basis.h"

/* Remembers the last span, and the Bernstein functions around it. */
typedef struct extraction extraction;

/* What the request points to, and the axis, must outlive the result. */
extraction *TYPED(extraction_new)(const cell_request *request, const axis *a);
void TYPED(extraction_free)(extraction *self);

/* The degree + 1 functions that are alive. */
kn_status TYPED(extraction_values)(num *basis, extraction *self, const axis_place *at,
                                   kn_error *error);

#endif
