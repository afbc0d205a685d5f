/* The typed half of float_split.h: the program's work on one span. */
#ifndef POSITIVE_FLOAT_SPAN_H
#define POSITIVE_FLOAT_SPAN_H

#include "positive/float_split.h"

/* All of its rationals are numbers of the arithmetic. */
typedef struct {
    /* degree + 1 rows of dimension + 1: the coefficients of x^k if `power_basis`, and otherwise a
     * Bezier point, not multiplied, and its weight. */
    const fmpq *rows;
    bool power_basis;
    const fmpq *from, *to;
    slong index;
    bool joined;
    const split_request *request;
    arith_meter *meter;
} float_span;

/* Appends the span's pieces, or sets the outcome. */
typedef void float_span_function(float_split *result, const float_span *span);
TYPED_DECLARE(float_span_function, float_split_span);

#endif
