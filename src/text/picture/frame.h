/* Where a chart's numbers go on the page, and where its ticks are. */
#ifndef TEXT_PICTURE_FRAME_H
#define TEXT_PICTURE_FRAME_H

#include "text/picture/chart.h"

/* From numbers, or their logarithms, to pixels. As a range may exceed the largest double, numbers
 * are held in a larger unit. */
typedef struct {
    chart_axis axis;
    double unit;
    double least;
    double most;
    double start;  /* the pixel of `least` */
    double length; /* negative upwards */
} ruler;

/* rulers[0] is for x. Each comes with its start and length. */
void fit_rulers(ruler rulers[2], const chart *c);

/* NaN if the ruler cannot show the number. */
double ruler_pixel(const ruler *r, double value);

typedef struct {
    double pixel;
    char label[32];
    bool is_power; /* the label is then the exponent of 10 */
} tick;

enum { MOST_TICKS = 16 };

int ruler_ticks(tick ticks[MOST_TICKS], const ruler *r);

#endif
