#include "files/spline_file.h"

#include "files/readers/readers.h"
#include "number/memory.h"

#define POINT_TO_READER(name) &name##_reader,
static const spline_reader *const readers[] = {SPLINE_READERS(POINT_TO_READER)};

static const spline_reader *reader_of(const char *content) {
    for (slong i = 0; i < LENGTH_OF(readers); i++) {
        const char *signature = readers[i]->binary_signature;
        if (readers[i]->recognises(content) ||
            (signature != NULL && strncmp(content, signature, strlen(signature)) == 0)) {
            return readers[i];
        }
    }
    return NULL;
}

bool spline_file_recognises(const char *content, size_t length) {
    const spline_reader *reader = reader_of(content);
    return reader != NULL && (reader != &json_reader || !json_is_table(content, length));
}

kn_status spline_file_content(char **content, size_t *length, text_source *input, kn_error *error) {
    bool is_binary = false;
    for (slong i = 0; !is_binary && i < LENGTH_OF(readers); i++) {
        if (readers[i]->binary_signature != NULL) {
            TRY(source_is_binary(&is_binary, input, readers[i]->binary_signature, error));
        }
    }
    return source_whole(content, length, input, error);
}

static kn_status read_content(spline_catalogue *catalogue, char *content, size_t length,
                              kn_error *error) {
    const spline_reader *reader = reader_of(content);
    if (reader != NULL) {
        catalogue->format = reader->name;
        catalogue->has_ids = true;
        return reader->read(catalogue, content, length, error);
    }
    const char *start = content + strspn(content, " \t\n");
    if (*start == '\0') {
        return FAIL(error, KN_INVALID, "the file is empty");
    }
    error_set(error, "not a spline file");
    for (slong i = 0; i < LENGTH_OF(readers); i++) {
        error_append(error, "%s%s", i == 0 ? " (" : ", ", readers[i]->name);
    }
    error_append(error, "): it begins with '%s'", excerpt_of(start, strcspn(start, "\n")).text);
    return KN_INVALID;
}

static spline_catalogue empty_catalogue(const read_options *options) {
    read_options given = options != NULL ? *options : (read_options){0};
    return (spline_catalogue){.options = given, .budget = {.bounds = given.bounds}};
}

/* Only JSON holds such splines, and its reader leaves the content as it was. */
static void keep_source(const spline_catalogue *catalogue, const char *content) {
    const catalogue_entry *entry = NULL;
    for (slong i = 0; i < catalogue->count; i++) {
        const char *id = catalogue->options.id;
        if (catalogue->count == 1 || (id != NULL && strcmp(id, catalogue->entries[i].id) == 0)) {
            entry = catalogue->entries + i;
        }
    }
    if (entry != NULL && entry->is_rounded && entry->spline != NULL &&
        catalogue->inputs == FORMAT_WRITTEN && !catalogue->options.homogeneous) {
        entry->spline->source = string_copy(content);
    }
}

static kn_status read_source(spline_catalogue *catalogue, text_source *input, kn_error *error) {
    char *content = NULL;
    size_t length = 0;
    TRY(spline_file_content(&content, &length, input, error));
    kn_error cause = {{0}};
    kn_status status = read_content(catalogue, content, length, &cause);
    if (status == KN_OK) {
        keep_source(catalogue, content);
    }
    return status == KN_OK ? KN_OK
                           : FAIL(error, status, "%.400s: %s", source_name(input), cause.message);
}

kn_status spline_file_list(spline_catalogue *catalogue, text_source *input,
                           const read_options *options, kn_error *error) {
    *catalogue = empty_catalogue(options);
    return read_source(catalogue, input, error);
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
    if (catalogue->options.id == NULL && catalogue->count > 1) {
        text_printf(notes, "%s: spline %s is read; a volume beside it needs --id\n", name,
                    entry->id);
    }
    if (catalogue->options.id == NULL && catalogue->skipped_count > 0) {
        text_printf(notes, "%s: skipped ", name);
        catalogue_print_skipped(notes, catalogue, 4);
        text_add(notes, "\n");
    }
}

static kn_status take_chosen(kn_spline **spline, rational_function *function, text *notes,
                             const char *name, const spline_catalogue *catalogue, kn_error *error) {
    catalogue_entry *entry = NULL;
    TRY(catalogue_choose(&entry, catalogue, error));
    if (notes != NULL) {
        add_notes(notes, name, catalogue, entry);
    }
    if (function != NULL && entry->function.coefficients != NULL &&
        catalogue->inputs != FORMAT_WRITTEN) {
        arith ar = arith_of_format(catalogue->inputs);
        TRY(rational_function_rounded(function, &entry->function, &ar, error));
        return rational_function_spline(spline, function, catalogue->options.bounds, error);
    }
    if (function != NULL) {
        *function = entry->function;
        entry->function = (rational_function){0};
    }
    if (catalogue->inputs != FORMAT_WRITTEN && !entry->is_rounded) {
        return spline_read_as(spline, entry->spline, catalogue->inputs, error);
    }
    entry->spline->source_id = entry->is_rounded ? string_copy(entry->id) : NULL;
    *spline = entry->spline;
    entry->spline = NULL;
    return KN_OK;
}

kn_status json_spline(kn_spline **spline, text *notes, const json_value *value,
                      const char *const *further_keys, number_format inputs,
                      const read_options *options, kn_error *error) {
    *spline = NULL;
    spline_catalogue catalogue = empty_catalogue(options);
    catalogue.format = json_reader.name;
    catalogue.further_keys = further_keys;
    catalogue.inputs = inputs;
    kn_error cause = {{0}};
    kn_status status = read_json_value(&catalogue, value, &cause);
    status = status == KN_OK ? take_chosen(spline, NULL, notes, "the spline", &catalogue, error)
                             : FAIL(error, status, "%s", cause.message);
    catalogue_clear(&catalogue);
    return status;
}

/* Releases the catalogue, and closes the source. */
static kn_status take_spline(kn_spline **spline, rational_function *function, text *notes,
                             spline_catalogue *catalogue, text_source *input, kn_error *error) {
    const char *name = source_name(input);
    kn_status status = read_source(catalogue, input, error);
    if (status == KN_OK) {
        status = take_chosen(spline, function, notes, name, catalogue, error);
        status = status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", name);
    }
    catalogue_clear(catalogue);
    source_close(input);
    return status;
}

kn_status spline_file_load_as(kn_spline **spline, rational_function *function, text *notes,
                              const char *path, number_format inputs, const read_options *options,
                              kn_error *error) {
    spline_catalogue catalogue = empty_catalogue(options);
    text_source *input = NULL;
    catalogue.inputs = inputs;
    *spline = NULL;
    if (function != NULL) {
        *function = (rational_function){0};
    }
    TRY(source_open(&input, path, catalogue.options.bounds, error));
    return take_spline(spline, function, notes, &catalogue, input, error);
}

kn_status spline_file_load(kn_spline **spline, text *notes, const char *path,
                           const read_options *options, kn_error *error) {
    return spline_file_load_as(spline, NULL, notes, path, FORMAT_WRITTEN, options, error);
}

kn_status spline_file_parse(kn_spline **spline, text *notes, const char *bytes, size_t length,
                            const char *name, const read_options *options, kn_error *error) {
    return spline_file_parse_as(spline, notes, bytes, length, name, FORMAT_WRITTEN, options, error);
}

kn_status spline_file_parse_as(kn_spline **spline, text *notes, const char *bytes, size_t length,
                               const char *name, number_format inputs, const read_options *options,
                               kn_error *error) {
    spline_catalogue catalogue = empty_catalogue(options);
    catalogue.inputs = inputs;
    *spline = NULL;
    return take_spline(spline, NULL, notes, &catalogue,
                       source_of_bytes(bytes, length, name, catalogue.options.bounds), error);
}

kn_status spline_file_read_as(kn_spline **result, const kn_spline *spline, number_format inputs,
                              kn_error *error) {
    if (spline->source == NULL || inputs == FORMAT_WRITTEN) {
        return spline_read_as(result, spline, inputs, error);
    }
    read_options options = {.id = spline->source_id, .bounds = &no_limits};
    return spline_file_parse_as(result, NULL, spline->source, strlen(spline->source), "the spline",
                                inputs, &options, error);
}
