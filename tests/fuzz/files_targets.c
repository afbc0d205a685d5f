/* Spline files of every format, and OBJ nets. */
#include "fuzz/targets.h"

#include "files/obj.h"
#include "files/spline_file.h"
#include "files/spline_write.h"
#include "inspect/catalogue_report.h"
#include "operation/subdivide.h"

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

static kn_status read_net(mesh *net, const char *bytes, size_t length, const limits *bounds,
                          kn_error *error) {
    text notes = {0};
    text_source *input = source_of_bytes(bytes, length, "input", bounds);
    kn_status status = obj_read(net, &notes, input, bounds, error);
    source_close(input);
    text_free(&notes);
    return status;
}

/* Twice the Euler characteristic, of the vertices that are in a face. */
static slong characteristic(const mesh *net) {
    slong twice = 2 * net->face_count;
    for (slong v = 0; v < net->vertex_count; v++) {
        twice += net->first[v] != NO_SIDE ? 2 : 0;
    }
    for (slong c = 0; c < mesh_corner_count(net); c++) {
        twice -= net->across[2 * c] == NO_SIDE ? 2 : 1;
    }
    return twice;
}

/* A subdivided net must read back as a manifold of the same characteristic. */
static void fuzz_net(char *bytes, size_t length) {
    kn_error error = {{0}};
    mesh net;
    fmpq_poly_t weight;
    fmpq_poly_init(weight);
    fmpq_poly_one(weight);
    bool is_read = succeeded(read_net(&net, bytes, length, &low_limits, &error), &error);
    slong before = is_read ? characteristic(&net) : 0;
    if (is_read &&
        succeeded(mesh_subdivide(&net, weight, (slong)length % 3, &low_limits, &error), &error)) {
        char *content = NULL;
        FILE *out = open_memstream(&content, &length);
        REQUIRE(obj_write(out, &net, (rounding){0}, true, &error) == KN_OK && fclose(out) == 0);
        mesh_clear(&net);
        require(read_net(&net, content, length, NULL, &error) == KN_OK, error.message);
        REQUIRE(characteristic(&net) == before);
        free(content);
    }
    fmpq_poly_clear(weight);
    mesh_clear(&net);
}

const fuzz_target files_targets[] = {{"json", fuzz_spline_file},
                                     {"step", fuzz_spline_file},
                                     {"iges", fuzz_spline_file},
                                     {"dxf", fuzz_spline_file},
                                     {"g2", fuzz_spline_file},
                                     {"ifc", fuzz_spline_file},
                                     {"binary-dxf", fuzz_spline_file},
                                     {"scipy", fuzz_spline_file},
                                     {"obj", fuzz_net},
                                     {NULL, NULL}};
