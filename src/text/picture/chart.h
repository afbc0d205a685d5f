/* Charts of named series, drawn as SVG. Series differ in dashes and markers as well as in colour,
 * so that they survive printing in grey. `chart c = {.title = ...};` is empty. */
#ifndef TEXT_PICTURE_CHART_H
#define TEXT_PICTURE_CHART_H

#include <math.h>

#include "number/flint.h"

typedef enum {
    SERIES_LINE,
    SERIES_DOTS,
    SERIES_LINE_AND_DOTS,
    SERIES_LINE_AND_RINGS, /* another series with the same points shows through */
    SERIES_BOUND,          /* a thin dashed line */
    SERIES_CITED,          /* a thin dotted line, for a bound that is not proved here */
    SERIES_POLYGON,        /* a thin line through open markers */
    SERIES_RULES           /* a vertical line at each x */
} series_kind;

enum { STYLE_GREY = -1 };

typedef struct {
    char *name; /* NULL for no entry in the legend */
    series_kind kind;
    slong style; /* series of one style share colour, dashes and marker */
    double *xy;
    slong count;
    slong capacity;
} chart_series;

typedef struct {
    const char *label; /* NULL hides the axis */
    bool logarithmic;
    bool whole; /* ticks only at integers */
    /* If they differ, the range to show. Otherwise it is that of the data. */
    double least;
    double most;
} chart_axis;

/* The title and the labels are borrowed. */
typedef struct {
    const char *title;
    chart_axis x;
    chart_axis y;
    bool equal_scales;
    chart_series *series;
    slong count;
    slong capacity;
} chart;

/* Valid until the next is added. */
chart_series *chart_add(chart *c, const char *name, series_kind kind, slong style);

/* A point that an axis cannot show, such as NaN, or 0 on a logarithmic one, breaks the line. */
void series_add(chart_series *series, double x, double y);

static inline void series_break(chart_series *series) {
    series_add(series, NAN, NAN);
}

void chart_clear(chart *c);

/* One picture of the charts, one below the other. It can stand alone or inside HTML. */
void write_svg(FILE *out, const chart *charts, slong count);

#endif
