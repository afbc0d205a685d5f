/* Pictures of splines, from their correctly rounded values. Each function adds to a chart that the
 * caller clears, even on failure. */
#ifndef INSPECT_SPLINE_PICTURE_H
#define INSPECT_SPLINE_PICTURE_H

#include "text/picture/chart.h"
#include "command/settings.h"
#include "positive/split.h"

/* A function against its parameter, a plane curve, or a view of the first three coordinates; with
 * the control polygon unless a derivative is asked for. A surface is drawn by lines of one
 * parameter. */
kn_status draw_spline(chart *c, const kn_spline *spline, const settings *options, kn_error *error);

/* One chart for each axis. */
kn_status draw_basis(chart *charts, const kn_spline *spline, const settings *options,
                     kn_error *error);

enum { SPLIT_CHARTS = 3 };

/* The denominator with its weights, before and after, and the curve. With poles, the first alone.
 */
kn_status draw_split(chart charts[SPLIT_CHARTS], slong *count, const kn_spline *curve,
                     split_result *split, const settings *options, kn_error *error);

#endif
