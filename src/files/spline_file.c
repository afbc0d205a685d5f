#include "files/spline_file.h"

#include "files/readers/readers.h"
#include "number/memory.h"

static const spline_reader *const readers[] = {&iges_reader, &step_reader, &dxf_reader, &g2_reader,
                                               &json_reader};

static kn_status read_content(spline_catalogue *catalogue, char *content, size_t length,
                              kn_error *error) {
    for (slong i = 0; i < LENGTH_OF(readers); i++) {
        if (readers[i]->recognises(content)) {
            catalogue->format = readers[i]->name;
            catalogue->has_ids = true;
            return readers[i]->read(catalogue, content, length, error);
        }
    }
    const char *start = content + strspn(content, " \t\n");
    if (*start == '\0') {
        return FAIL(error, KN_INVALID, "the file is empty");
    }
    return FAIL(error, KN_INVALID,
                "not a spline file (JSON, STEP, IGES, ASCII DXF or g2): it begins with '%s'",
                excerpt_of(start, strcspn(start, "\n")).text);
}

kn_status spline_file_list(spline_catalogue *catalogue, text_source *input,
                           const read_options *options, kn_error *error) {
    *catalogue = (spline_catalogue){.options = options != NULL ? *options : (read_options){0}};
    catalogue->budget.bounds = catalogue->options.bounds;
    char *content = NULL;
    size_t length = 0;
    kn_status status = source_whole(&content, &length, input, error);
    if (status != KN_OK) {
        return status;
    }
    kn_error cause = {{0}};
    status = read_content(catalogue, content, length, &cause);
    return status == KN_OK ? KN_OK
                           : FAIL(error, status, "%.400s: %s", source_name(input), cause.message);
}

static void add_notes(text *notes, const char *name, const spline_catalogue *catalogue,
                      const catalogue_entry *entry) {
    for (const char *line = text_string(&entry->remarks); *line != '\0';) {
        size_t length = strcspn(line, "\n");
        text_printf(notes, "%s: %.*s\n", name, (int)length, line);
        line += length + (line[length] != '\0');
    }
    if (catalogue->options.id != NULL && !catalogue->has_ids) {
        text_printf(notes, "%s: it holds one spline, so --id is not used\n", name);
    }
    if (catalogue->options.id == NULL && catalogue->skipped_count > 0) {
        text_printf(notes, "%s: skipped ", name);
        catalogue_print_skipped(notes, catalogue, 4);
        text_add(notes, "\n");
    }
}

/* Closes the source. */
static kn_status take_spline(kn_spline **spline, text *notes, text_source *input,
                             const read_options *options, kn_error *error) {
    spline_catalogue catalogue;
    catalogue_entry *entry = NULL;
    kn_status status = spline_file_list(&catalogue, input, options, error);
    if (status == KN_OK && catalogue_choose(&entry, &catalogue, error) != KN_OK) {
        status = FAIL_AT(error, KN_INVALID, "%s", source_name(input));
    }
    if (status == KN_OK) {
        if (notes != NULL) {
            add_notes(notes, source_name(input), &catalogue, entry);
        }
        *spline = entry->spline;
        entry->spline = NULL;
    }
    catalogue_clear(&catalogue);
    source_close(input);
    return status;
}

kn_status spline_file_load(kn_spline **spline, text *notes, const char *path,
                           const read_options *options, kn_error *error) {
    *spline = NULL;
    text_source *input = NULL;
    kn_status status = source_open(&input, path, options != NULL ? options->bounds : NULL, error);
    return status == KN_OK ? take_spline(spline, notes, input, options, error) : status;
}

kn_status spline_file_parse(kn_spline **spline, text *notes, const char *bytes, size_t length,
                            const char *name, const read_options *options, kn_error *error) {
    *spline = NULL;
    const limits *bounds = options != NULL ? options->bounds : NULL;
    return take_spline(spline, notes, source_of_bytes(bytes, length, name, bounds), options, error);
}
