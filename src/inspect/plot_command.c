#include "command/command.h"

#include "inspect/spline_picture.h"

static kn_status plot_split(chart *charts, slong *count, const invocation *call,
                            const kn_spline *curve, kn_error *error) {
    const char *name = call_value(call, "method");
    int choice = SPLIT_FEWEST;
    if (call_value(call, "basis") != NULL || call->settings.derivative_orders > 0) {
        return FAIL(error, KN_INVALID, "a splitting goes with neither --basis nor --derivative");
    }
    TRY_AT(name != NULL ? parse_choice(&choice, name, split_method_names, SPLIT_AT, error) : KN_OK,
           error, "--method");
    split_request request = {.method = (split_method)choice, .bounds = &call->settings.bounds};
    split_result split;
    kn_status status = split_curve(&split, curve, &request, error);
    status =
        status == KN_OK ? draw_split(charts, count, curve, &split, &call->settings, error) : status;
    split_result_clear(&split);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    const char *path = call->operands[0];
    kn_spline *spline = NULL;
    TRY(call_load_spline(&spline, call, path, FORMAT_WRITTEN, error));
    kn_status status = KN_OK;
    chart charts[SPLIT_CHARTS] = {{.title = source_name_of(path)}, {0}, {0}};
    slong count = 1;
    if (call_value(call, "split") != NULL || call_value(call, "method") != NULL) {
        status = plot_split(charts, &count, call, spline, error);
    } else if (call_value(call, "basis") != NULL || spline->dimension == 0) {
        count = spline->axes;
        status = draw_basis(charts, spline, &call->settings, error);
    } else {
        status = draw_spline(charts, spline, &call->settings, error);
    }
    if (status == KN_OK) {
        charts[0].title =
            call_value(call, "title") != NULL ? call_value(call, "title") : charts[0].title;
        write_svg(call->out, charts, count);
    }
    for (int i = 0; i < SPLIT_CHARTS; i++) {
        chart_clear(charts + i);
    }
    spline_free(spline);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", source_name_of(path));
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
