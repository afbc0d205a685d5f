/* Relative error against condition number, with the bounds that are proved or published. */
#ifndef STABILITY_CONDITION_CHART_H
#define STABILITY_CONDITION_CHART_H

#include "stability/summary.h"
#include "text/picture/chart.h"

/* Each takes the bits of the arithmetic. */
void condition_axes(chart *c, slong precision);
void condition_mark(chart_series *series, double condition, double error, slong precision);

/* D. Hermes, "Compensated de Casteljau algorithm in K times the working precision": for the value
 * of a polynomial of degree n >= 2 in Bernstein form on [0, 1], the relative error is at most
 * u + q u^K cond, and terms of higher order in u. For K = 1 the first term is absent. The line goes
 * up to the condition number 2^octaves. */
void draw_published_bound(chart *c, slong method, slong degree, slong precision, slong octaves);

/* Gives the chart its axes, and a series for each of this setting's rows. */
void draw_against_condition(chart *c, const study_summary *summary, const study_setting *where);

#endif
