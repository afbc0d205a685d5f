#include "command/command.h"
#include "files/spline_write.h"

static kn_status run(invocation *call, kn_error *error) {
    const settings *chosen = &call->settings;
    kn_spline *spline = NULL;
    TRY(call_load_spline(&spline, call, call->operands[0], settings_inputs(chosen, FORMAT_WRITTEN),
                         error));
    kn_status status =
        spline_write(call->out, spline, &(spline_style){.round = chosen->round}, error);
    spline_free(spline);
    TRY_AT(status, error, "%s", source_name_of(call->operands[0]));
    return KN_OK;
}

const command convert_command = {
    .name = "convert",
    .rank = 131,
    .operands = "FILE",
    .summary = "write a spline from any known format as a spline file",
    .details = "FILE is STEP, IFC, IGES, DXF, g2, or the JSON of Knotary, SciPy, geomdl, "
               "tinyspline or verb.\n"
               "Numbers stay exact unless --inputs or --round is given. Every command reads these "
               "formats\n"
               "directly, so converting is only needed to see or to edit the numbers.",
    .examples = "knotary convert examples/arc.json --round f64",
    .least_operands = 1,
    .most_operands = 1,
    .shared = "id homogeneous inputs round format",
    .run = run,
};
