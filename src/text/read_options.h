/* What the user may say about an input file. Wherever it is taken, NULL stands for all zeros. */
#ifndef TEXT_READ_OPTIONS_H
#define TEXT_READ_OPTIONS_H

#include "number/limits.h"

struct kn_spline;

typedef enum { UNSAID, SAID_YES, SAID_NO } yes_or_no;

typedef struct {
    const char *id;      /* which spline of several, or NULL */
    bool homogeneous;    /* a point's last coordinate is its weight, and multiplies the others */
    char decimal_mark;   /* of a table: '.', ',' or 0 to detect it */
    const char *columns; /* of a table: names or numbers from 1, between commas; or NULL */
    yes_or_no header, index; /* whether a table has one */
    const limits *bounds;
    /* Run on each spline that is read; or NULL. */
    kn_status (*certify)(const struct kn_spline *spline, const limits *bounds, kn_error *error);
} read_options;

#endif
