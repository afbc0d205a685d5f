/* Relative error against condition number, with the bounds that are proved or published. */
#ifndef STABILITY_CONDITION_CHART_H
#define STABILITY_CONDITION_CHART_H

#include "stability/summary.h"
#include "text/picture/chart.h"

/* Gives the chart its axes, and a series for each of this setting's rows. */
void draw_against_condition(chart *c, const study_summary *summary, const study_setting *where);

#endif
