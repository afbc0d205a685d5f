#include "command/command.h"

#include "inspect/spline_picture.h"

typedef struct {
    kn_spline *spline;
    split_result split;
    chart charts[SPLIT_CHARTS];
    slong count;
} picture;

static kn_status plot_split(picture *self, const invocation *call, kn_error *error) {
    if (call_value(call, "basis") != NULL || call->settings.derivative_orders > 0) {
        return FAIL(error, KN_INVALID, "a splitting goes with neither --basis nor --derivative");
    }
    split_request request = {.bounds = &call->settings.bounds};
    TRY_AT(parse_split_method(&request.method, call_value(call, "method"), error), error,
           "--method");
    TRY(split_curve(&self->split, self->spline, &request, error));
    return draw_split(self->charts, &self->count, self->spline, &self->split, &call->settings,
                      error);
}

static kn_status draw(picture *self, const invocation *call, kn_error *error) {
    if (call_value(call, "split") != NULL || call_value(call, "method") != NULL) {
        TRY(plot_split(self, call, error));
    } else if (call_value(call, "basis") != NULL || self->spline->dimension == 0) {
        self->count = self->spline->axes;
        TRY(draw_basis(self->charts, self->spline, &call->settings, error));
    } else {
        TRY(draw_spline(self->charts, self->spline, &call->settings, error));
    }
    if (call_value(call, "title") != NULL) {
        self->charts[0].title = call_value(call, "title");
    }
    write_svg(call->out, self->charts, self->count);
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    const char *name = source_name_of(call->operands[0]);
    picture self = {.charts = {{.title = name}}, .count = 1};
    TRY(call_load_spline(&self.spline, call, call->operands[0], FORMAT_WRITTEN, error));
    kn_status status = draw(&self, call, error);
    for (int i = 0; i < SPLIT_CHARTS; i++) {
        chart_clear(self.charts + i);
    }
    split_result_clear(&self.split);
    spline_free(self.spline);
    TRY_AT(status, error, "%s", name);
    return KN_OK;
}

const command plot_command = {
    .name = "plot",
    .rank = 200,
    .operands = "FILE",
    .summary = "draw a curve, a surface, a basis or a splitting as SVG",
    .details =
        "Writes an SVG of the spline with its control points. A spline of one coordinate is drawn "
        "over\n"
        "its parameter, and one of three or more as a view of the first three. For a file without\n"
        "points it draws the basis.",
    .examples = "knotary plot examples/cubic.json\n"
                "knotary plot examples/cubic.json --basis\n"
                "knotary plot examples/bajaj-xu.json --split",
    .least_operands = 1,
    .most_operands = 1,
    .options =
        (const command_option[]){
            {"basis", NULL, "draw the basis functions", false},
            {"split", NULL, "draw the weights before and after `knotary split`", false},
            {"method", "fewest|paper|monotone", "the same, by this method", false},
            {"title", "TEXT", "the picture's title", false},
            {0}},
    .shared = "derivative id homogeneous",
    .run = run,
};
