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
} spline_style;

/* A whole object, as the member `key`, or with a NULL key as a document or an array's item. */
void json_put_spline(json_writer *w, const char *key, const kn_spline *spline,
                     const spline_style *style);

/* Its members alone, into an object that is open. */
void json_put_spline_members(json_writer *w, const kn_spline *spline, const spline_style *style);

#endif
