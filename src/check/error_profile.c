#include "check/error_profile.h"

#include "number/memory.h"

enum { BINS = 300 };

typedef enum { ROW_PASSES, ROW_FAILS, ROW_UNVERIFIED, ROW_NOT_FINITE, ROW_KINDS } row_kind;

typedef struct {
    bool seen;
    double x;
    double error;
} worst_in_bin;

struct error_profile {
    int axes;
    double ends[MAX_AXES][2];
    worst_in_bin bins[MAX_AXES][ROW_KINDS][BINS];
};

error_profile *error_profile_new(const kn_spline *spline) {
    error_profile *self = allocate(1, sizeof *self);
    self->axes = spline->axes;
    for (int a = 0; a < spline->axes; a++) {
        self->ends[a][0] = round_binary(axis_start(spline->axis + a), FORMAT_F64);
        self->ends[a][1] = round_binary(axis_end(spline->axis + a), FORMAT_F64);
    }
    return self;
}

void error_profile_free(error_profile *self) {
    flint_free(self);
}

void error_profile_see(void *profile, const result_row *row, const verdict *found) {
    error_profile *self = profile;
    row_kind kind = !isfinite(found->normwise)        ? ROW_NOT_FINITE
                    : !found->passes                  ? ROW_FAILS
                    : found->unverified != DOUBT_NONE ? ROW_UNVERIFIED
                                                      : ROW_PASSES;
    for (int a = 0; a < self->axes; a++) {
        double x = row->at.value[a];
        double part = (x - self->ends[a][0]) / (self->ends[a][1] - self->ends[a][0]);
        worst_in_bin *bin = self->bins[a][kind] + (int)fmin(fmax(part * BINS, 0), BINS - 1);
        if (!bin->seen || found->normwise > bin->error) {
            *bin = (worst_in_bin){true, x, found->normwise};
        }
    }
}

/* Errors that are far below a rounding are drawn at this height, so that they take no room. */
#define LOWEST_SHOWN 1e-2

static void draw_along(chart *c, const error_profile *self, int along, const check_result *result) {
    static const char *const names[ROW_KINDS] = {"rows that pass", "rows that fail",
                                                 "rows that verify nothing", "NaN or infinite"};
    *c = (chart){.title = "The largest error near each parameter",
                 .x = {.label = parameter_name(self->axes, along)},
                 .y = {.label = "error, in units of u·M (at least 0.01)", .logarithmic = true}};
    for (row_kind kind = ROW_PASSES; kind < ROW_KINDS; kind++) {
        chart_series *series = NULL;
        for (const worst_in_bin *bin = self->bins[along][kind];
             bin < self->bins[along][kind] + BINS; bin++) {
            if (bin->seen) {
                series = series != NULL
                             ? series
                             : chart_add(c, names[kind],
                                         kind == ROW_NOT_FINITE ? SERIES_RULES : SERIES_DOTS,
                                         kind == ROW_NOT_FINITE ? ROW_FAILS : (int)kind);
                series_add(series, bin->x, fmax(bin->error, LOWEST_SHOWN));
            }
        }
    }
    chart_series *bound = chart_add(c, "the normwise bound", SERIES_BOUND, STYLE_GREY);
    series_add(bound, self->ends[along][0], result->allowed_normwise);
    series_add(bound, self->ends[along][1], result->allowed_normwise);
}

void error_profile_draw(chart *charts, const error_profile *self, const check_result *result) {
    for (int a = 0; a < self->axes; a++) {
        draw_along(charts + a, self, a, result);
    }
}
