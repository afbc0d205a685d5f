#include "command/command.h"
#include "inspect/catalogue_report.h"
#include "files/spline_file.h"

/* CSV has room for the splines alone. */
static void note_omissions(const invocation *call, const spline_catalogue *catalogue,
                           const char *name) {
    text skipped = {0};
    catalogue_print_skipped(&skipped, catalogue, WORD_MAX);
    if (skipped.length > 0) {
        call_note(call, "%s: skipped %s", name, text_string(&skipped));
    }
    text_free(&skipped);
    for (slong i = 0; i < catalogue->count; i++) {
        const catalogue_entry *entry = catalogue->entries + i;
        if (entry->spline == NULL) {
            call_note(call, "%s: spline %s: %s", name, entry->id, text_string(&entry->remarks));
        }
    }
}

/* A file in which every spline is faulty is bad input. */
static kn_status require_a_readable_spline(const spline_catalogue *catalogue, kn_error *error) {
    for (slong i = 0; i < catalogue->count; i++) {
        if (catalogue->entries[i].spline != NULL) {
            return KN_OK;
        }
    }
    return catalogue->count == 0 ? KN_OK
                                 : FAIL(error, KN_INVALID, "spline %s: %s", catalogue->entries->id,
                                        text_string(&catalogue->entries->remarks));
}

static kn_status describe_file(invocation *call, spline_catalogue *catalogue, text_source *input,
                               kn_error *error) {
    const char *name = source_name(input);
    read_options options = settings_read_options(&call->settings);
    TRY(spline_file_list(catalogue, input, &options, error));
    catalogue_entry *only = NULL;
    TRY_AT(call->settings.id != NULL ? catalogue_choose(&only, catalogue, error)
                                     : require_a_readable_spline(catalogue, error),
           error, "%s", name);
    call_report(call, report_catalogue, &(catalogue_listing){catalogue, only});
    if (only == NULL && call->settings.format == OUTPUT_CSV) {
        note_omissions(call, catalogue, name);
    }
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    text_source *input = NULL;
    TRY(source_open(&input, call->operands[0], &call->settings.bounds, error));
    spline_catalogue catalogue;
    kn_status status = describe_file(call, &catalogue, input, error);
    source_close(input);
    catalogue_clear(&catalogue);
    return status;
}

const command info_command = {
    .name = "info",
    .rank = 130,
    .operands = "FILE",
    .summary = "list the splines in a file, and what was skipped",
    .details =
        "FILE is STEP, IFC, IGES, DXF, g2, or the JSON of Knotary, SciPy, geomdl, tinyspline or "
        "verb.\n"
        "Each spline has an id, which --id takes in every command. The smoothness is what the "
        "knots\n"
        "promise at every join; the points may give more. The poles of a curve are found exactly.",
    .examples = "knotary info examples/arc.json",
    .least_operands = 1,
    .most_operands = 1,
    .shared = "id homogeneous format",
    .run = run,
};
