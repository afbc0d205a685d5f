/* Requests from JSON. */
#include "operation/operation.h"

#include "files/spline_file.h"
#include "number/memory.h"

/* The last four are what the audit and its vectors add. */
static const char *const other_keys[] = {"operation", "comment", "unwrapped", "index",
                                         "family",    "flags",   "expected"};

/* A condition's value may be one array: [1, [2, 3]] is [1, 2, 3]. */
static kn_status append_row(number_list *list, const json_value *row, argument_role role,
                            number_budget *budget, kn_error *error) {
    if (role == ROLE_CONDITION && json_is(row, JSON_ARRAY) && row->count == 2 &&
        json_is(row->items + 1, JSON_ARRAY)) {
        TRY(json_append_number(list, row->items, budget, error));
        row = row->items + 1;
    }
    return (json_is(row, JSON_ARRAY) ? json_append_numbers : json_append_number)(list, row, budget,
                                                                                 error);
}

static kn_status read_rows(number_list *list, slong *width, const json_value *value,
                           argument_kind kind, number_budget *budget, kn_error *error) {
    argument_role role = argument_types[kind].role;
    if (!json_is(value, JSON_ARRAY) ||
        (kind != ARG_AT && kind != ARG_VALUES && role != ROLE_CONDITION)) {
        return append_row(list, value, ROLE_COUNT, budget, error);
    }
    for (slong i = 0; i < value->count; i++) {
        TRY(append_row(list, value->items + i, role, budget, error));
        *width = i == 0 ? list->count : *width;
        if (*width == 0 || list->count != (i + 1) * *width) {
            return JSON_FAIL(error, value->items + i, "item %ld is %s", i,
                             *width == 0 ? "empty" : "not as long as item 0");
        }
    }
    return KN_OK;
}

static kn_status read_numbers(operation_request *request, argument_kind kind,
                              const json_value *value, number_budget *budget, kn_error *error) {
    number_list list = {0};
    slong width = 1;
    kn_status status = value != NULL ? read_rows(&list, &width, value, kind, budget, error) : KN_OK;
    request_set(request, kind, list.at, list.count, width);
    number_list_free(&list);
    return status;
}

kn_status request_choose(operation_request *request, argument_kind kind, const char *name,
                         kn_error *error) {
    const char *const *choices = argument_types[kind].choices;
    slong count = 0;
    while (choices[count] != NULL) {
        count++;
    }
    int choice = 0;
    TRY(parse_choice(&choice, name, choices, count, error));
    request_set_integer(request, kind, choice);
    return KN_OK;
}

kn_status request_read_argument(operation_request *request, argument_kind kind,
                                const json_value *value, number_budget *budget, kn_error *error) {
    if (argument_types[kind].role != ROLE_CHOICE) {
        return read_numbers(request, kind, value, budget, error);
    }
    if (kind == ARG_ENDS && json_is(value, JSON_OBJECT)) {
        request_set_integer(request, kind, ENDS_GIVEN);
        TRY(json_check_keys(value, (const char *const[]){"left", "right"}, 2, error));
        TRY(read_numbers(request, ARG_LEFT, json_optional(value, "left"), budget, error));
        return read_numbers(request, ARG_RIGHT, json_optional(value, "right"), budget, error);
    }
    TRY(json_expect(value, JSON_STRING, error));
    return json_placed(request_choose(request, kind, value->text, error), value, error);
}

static kn_status read_members(operation_request *request, text *notes, const json_value *object,
                              number_format inputs, const read_options *options, kn_error *error) {
    TRY(json_expect(object, JSON_OBJECT, error));
    const json_value *name = json_member(object, "operation");
    if (name != NULL) {
        TRY(json_expect(name, JSON_STRING, error));
        TRY(json_placed(parse_operation(&request->what, name->text, error), name, error));
    }
    const char *keys[LENGTH_OF(other_keys) + ARGUMENT_KINDS + 1] = {0};
    memcpy(keys, other_keys, sizeof other_keys);
    slong count = LENGTH_OF(other_keys);
    number_budget budget = {.bounds = options != NULL ? options->bounds : NULL};
    for (argument_kind kind = 0; kind < ARG_LEFT; kind++) {
        if (((request->what->required | request->what->optional) >> (unsigned)kind & 1U) != 0) {
            keys[count] = argument_types[kind].name;
            const json_value *value = json_optional(object, keys[count++]);
            TRY(value != NULL ? request_read_argument(request, kind, value, &budget, error)
                              : KN_OK);
        }
    }
    return (request->what->traits & NEEDS_NO_SPLINE) != 0
               ? json_check_keys(object, keys, count, error)
               : json_spline(&request->spline, notes, object, keys, inputs, options, error);
}

kn_status request_read_members(operation_request *request, text *notes, const json_value *object,
                               const read_options *options, kn_error *error) {
    return read_members(request, notes, object, FORMAT_WRITTEN, options, error);
}

kn_status request_from_json(operation_request *request, const json_value *object,
                            const read_options *options, kn_error *error) {
    *request = (operation_request){.what = operation_at(0)};
    TRY(request_read_members(request, NULL, object, options, error));
    return request_check(request, error);
}

static kn_status read_rounded(operation_request *request, text *notes, const json_value *root,
                              number_format inputs, const read_options *options, kn_error *error) {
    TRY(request_read_members(request, notes, root, options, error));
    TRY(request->what != operation_at(0) ? request_check(request, error) : KN_OK);
    if (inputs == FORMAT_WRITTEN) {
        return KN_OK;
    }
    operation_request written = *request;
    bool is_converted = written.spline != NULL && written.spline->source_id != NULL;
    kn_status status = request_read_as(request, &written, inputs, error);
    request_clear(&written);
    if (status != KN_OK || !is_converted) {
        return status;
    }
    /* A program saw the file's numbers rounded, and not those of the other basis. */
    operation_request seen = {.what = operation_at(0)};
    status = read_members(&seen, NULL, root, inputs, options, error);
    spline_free(request->spline);
    request->spline = seen.spline;
    seen.spline = NULL;
    request_clear(&seen);
    return status;
}

static kn_status read_content(operation_request *request, text *notes, text_source *source,
                              number_format inputs, const read_options *options, kn_error *error) {
    char *content = NULL;
    size_t length = 0;
    const char *name = source_name(source);
    TRY(spline_file_content(&content, &length, source, error));
    json_value *root = NULL;
    /* What is not JSON, or not a request, is left to the readers of splines and their messages. */
    if (strstr(content, "operation") != NULL || strstr(content, "at\"") != NULL) {
        (void)!json_parse(&root, content, length, name, options->bounds, NULL);
    }
    if (json_member(root, "operation") == NULL && json_member(root, "at") == NULL) {
        json_free(root);
        return spline_file_parse_as(&request->spline, notes, content, length, name, inputs, options,
                                    error);
    }
    kn_status status = read_rounded(request, notes, root, inputs, options, error);
    json_free(root);
    TRY_AT(status, error, "%s", name);
    return KN_OK;
}

kn_status request_load(operation_request *request, text *notes, const char *path,
                       number_format inputs, const read_options *options, kn_error *error) {
    *request = (operation_request){.what = operation_at(0)};
    options = options != NULL ? options : &(read_options){0};
    const kn_input *lent = lent_input(options->bounds, path);
    if (lent != NULL && lent->spline != NULL) {
        TRY_AT(spline_file_read_as(&request->spline, lent->spline, inputs, error), error, "%s",
               path);
        return KN_OK;
    }
    text_source *source = NULL;
    TRY(source_open(&source, path, options->bounds, error));
    kn_status status = read_content(request, notes, source, inputs, options, error);
    source_close(source);
    return status;
}
