/* A polynomial curve by Horner's rule on each span's Taylor polynomial: the quickest way, once
 * there are enough parameters to repay the tables. */
#ifndef EVALUATE_TAYLOR_TABLES_H
#define EVALUATE_TAYLOR_TABLES_H

#include "evaluate/kernels/kernels.h"

typedef struct taylor_tables taylor_tables;

/* From how many parameters on they repay; WORD_MAX if they do not suit the query. */
slong taylor_tables_worth(const kn_spline *spline, const query *ask);

/* The index must outlive them. */
taylor_tables *taylor_tables_new(const kn_spline *curve, slong order, const span_index *index);
void taylor_tables_free(taylor_tables *self);

/* A block for each coordinate, valid until the next call. */
number_block *taylor_tables_enclose(taylor_tables *self, const stations *places, slong count,
                                    const fast_kernels *kernels);

#endif
