/* The results of splitting. In text, a result that has a spline is itself a spline file, with the
 * report in comment lines. CSV is the table of Bezier points, or that of the poles. */
#ifndef POSITIVE_SPLIT_REPORT_H
#define POSITIVE_SPLIT_REPORT_H

#include "text/report.h"
#include "positive/float_split.h"

typedef struct {
    output_format format;
    rounding round;       /* as asked for */
    number_format inputs; /* how the file was read */
    slong ball_bits;      /* if positive, the weights are also shown as balls of this precision */
} split_style;

/* Both may narrow the result's algebraic numbers. */
void write_split(FILE *out, split_result *result, const split_style *style);
void write_float_split(FILE *out, float_split *result, const split_style *style);

#endif
