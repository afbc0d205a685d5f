/* What the user may say about an input file. Wherever it is taken, NULL stands for all zeros. */
#ifndef TEXT_READ_OPTIONS_H
#define TEXT_READ_OPTIONS_H

#include "number/limits.h"

typedef struct {
    const char *id;    /* which spline of several, or NULL */
    bool homogeneous;  /* a point's last coordinate is its weight, and multiplies the others */
    char decimal_mark; /* of a table: '.', ',' or 0 to detect it */
    const limits *bounds;
} read_options;

#endif
