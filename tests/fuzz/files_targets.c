/* Spline files of every format. */
#include "fuzz/targets.h"

#include "files/spline_file.h"
#include "files/spline_write.h"
#include "inspect/catalogue_report.h"

static char *written(const kn_spline *spline, size_t *length) {
    char *content = NULL;
    FILE *out = open_memstream(&content, length);
    json_put_spline(&(json_writer){.out = out}, NULL, spline, &(spline_style){0});
    REQUIRE(fclose(out) == 0);
    return content;
}

/* What we write must read back to a spline that is written alike. */
static void require_round_trip(const kn_spline *spline) {
    size_t length = 0;
    char *first = written(spline, &length);
    kn_spline *again = NULL;
    kn_error error = {{0}};
    kn_status status = spline_file_parse(&again, NULL, first, length, "round trip", NULL, &error);
    require(status == KN_OK || status == KN_LIMIT, error.message);
    if (status == KN_OK) {
        char *second = written(again, &length);
        REQUIRE(strcmp(first, second) == 0);
        free(second);
    }
    free(first);
    spline_free(again);
}

static void examine(spline_catalogue *catalogue, kn_status status, const kn_error *error) {
    if (succeeded(status, error)) {
        char *content = NULL;
        size_t length = 0;
        FILE *out = open_memstream(&content, &length);
        report *r = report_begin(out, catalogue->budget.numbers % 2 ? OUTPUT_JSON : OUTPUT_TEXT);
        report_catalogue(r, &(catalogue_listing){catalogue, NULL});
        report_end(r);
        REQUIRE(fclose(out) == 0);
        free(content);
        catalogue_entry *entry = NULL;
        kn_error refusal = {{0}};
        (void)succeeded(catalogue_choose(&entry, catalogue, &refusal), &refusal);
        if (catalogue->count > 0 && catalogue->entries->spline != NULL) {
            require_round_trip(catalogue->entries->spline);
        }
    }
    catalogue_clear(catalogue);
}

/* Decoding and recognition too; the seeds decide which reader it exercises. */
static void fuzz_spline_file(char *bytes, size_t length) {
    kn_error error = {{0}};
    read_options options = {.bounds = &low_limits, .homogeneous = length % 4 == 0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    spline_catalogue catalogue;
    examine(&catalogue, spline_file_list(&catalogue, input, &options, &error), &error);
    source_close(input);
}

const fuzz_target files_targets[] = {
    {"json", fuzz_spline_file},       {"step", fuzz_spline_file},  {"iges", fuzz_spline_file},
    {"dxf", fuzz_spline_file},        {"g2", fuzz_spline_file},    {"ifc", fuzz_spline_file},
    {"binary-dxf", fuzz_spline_file}, {"scipy", fuzz_spline_file}, {NULL, NULL}};
