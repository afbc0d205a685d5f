/* Writes a spline in our own format. */
#ifndef FILES_SPLINE_WRITE_H
#define FILES_SPLINE_WRITE_H

#include "text/json/write.h"
#include "spline/spline.h"

typedef struct {
    /* If set, numbers are decimals that read back to their rounding. Otherwise they are exact. */
    rounding round;
    /* Every number as a string. Otherwise rounded numbers and short integers are JSON numbers. */
    bool strings;
    bool exact_knots;    /* whatever the rounding */
    const char *comment; /* or NULL */
    /* Or NULL. Values of `ar`, laid out as in the spline, to print in place of its own. */
    const void *computed_points, *computed_weights;
    const arith *ar;
} spline_style;

/* A whole file. Unlike the functions below, refuses a rounding that would change more than last
 * digits: one that overflows, merges two knots, or turns a weight into 0 and so its point into a
 * direction. */
kn_status spline_write(FILE *out, const kn_spline *spline, const spline_style *style,
                       kn_error *error);

/* An array on one line. */
void json_put_numbers(json_writer *w, const char *key, const fmpq *numbers, slong count,
                      const spline_style *style);

/* A whole object, as the member `key`, or with a NULL key as a document or an array's item. */
void json_put_spline(json_writer *w, const char *key, const kn_spline *spline,
                     const spline_style *style);

/* Its members alone, into an object that is open. */
void json_put_spline_members(json_writer *w, const kn_spline *spline, const spline_style *style);

#endif
