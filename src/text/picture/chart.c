#include "text/picture/chart.h"

#include "number/memory.h"

chart_series *chart_add(chart *c, const char *name, series_kind kind, slong style) {
    c->series = reserve(c->series, &c->capacity, c->count + 1, sizeof(chart_series));
    c->series[c->count] = (chart_series){
        .name = name != NULL ? string_copy(name) : NULL, .kind = kind, .style = style};
    return c->series + c->count++;
}

void series_add(chart_series *series, double x, double y) {
    series->xy = reserve(series->xy, &series->capacity, 2 * series->count + 2, sizeof(double));
    series->xy[2 * series->count] = x;
    series->xy[2 * series->count++ + 1] = y;
}

void chart_clear(chart *c) {
    for (slong i = 0; i < c->count; i++) {
        flint_free(c->series[i].name);
        flint_free(c->series[i].xy);
    }
    flint_free(c->series);
    *c = (chart){0};
}
