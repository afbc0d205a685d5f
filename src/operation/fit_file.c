#include "operation/fit_file.h"

#include "spline/greville.h"
#include "files/readers/json_forms.h"
#include "files/readers/readers.h"
#include "files/spline_file.h"
#include "text/suggest.h"
#include "text/table/table.h"
#include "number/memory.h"

/* A periodic table closes with its first values again, to show where the period ends. */
static kn_status drop_closing_site(spline_draft *draft, number_list *sites, kn_error *error) {
    slong last = sites->count - 1;
    for (slong j = 1; j < last; j++) {
        if (fmpq_cmp(sites->at, sites->at + j) > 0 ||
            fmpq_cmp(sites->at + j, sites->at + last) > 0) {
            return FAIL(error, KN_INVALID, "site %ld, %s, is not between the first and the last", j,
                        excerpt_of_rational(sites->at + j).text);
        }
    }
    for (slong c = 0; c < draft->dimension; c++) {
        if (!fmpq_equal(draft->points.at + c, draft->points.at + last * draft->dimension + c)) {
            return FAIL(error, KN_INVALID,
                        "without knots, the last site ends the period, so its value must be that "
                        "of the first");
        }
    }
    number_list_truncate(sites, last);
    number_list_truncate(&draft->points, last * draft->dimension);
    draft->size[0] = last;
    return KN_OK;
}

static kn_status choose_knots(spline_draft *draft, int a, number_list *sites, kn_error *error) {
    number_list *knots = draft->knots + a;
    number_list_free(knots);
    if (draft->periodic[a] && (draft->axes == 2 || draft->weights.count > 0)) {
        return FAIL(error, KN_INVALID, "a periodic surface or rational curve needs \"knots\"");
    }
    kn_status status = knots_for_sites(&knots->at, &knots->count, sites->at, sites->count,
                                       draft->degree[a], draft->periodic[a], error);
    knots->capacity = knots->count;
    return status == KN_OK && draft->periodic[a] ? drop_closing_site(draft, sites, error) : status;
}

/* Checks the sites against the draft, completes it, and hands over its spline. */
static kn_status finish(fit_input *input, spline_draft *draft, bool has_knots, kn_status status,
                        kn_error *error) {
    for (int a = 0; status == KN_OK && a < draft->axes && input->sites[a].count > 0; a++) {
        if (draft->size[a] > 0 && input->sites[a].count != draft->size[a]) {
            status = FAIL(error, KN_INVALID, "there are %ld sites%s, but %ld values",
                          input->sites[a].count, draft_along(draft, a), draft->size[a]);
        } else {
            draft->size[a] = input->sites[a].count;
            status = has_knots ? KN_OK : choose_knots(draft, a, input->sites + a, error);
        }
    }
    draft->may_lack_outer_knots = draft->may_be_homogeneous = false;
    status = draft_finish(draft, status, error);
    input->data = draft->entry->spline;
    draft->entry->spline = NULL;
    return status;
}

static kn_status read_sites(fit_input *input, spline_draft *draft, const json_value *sites,
                            kn_error *error) {
    kn_status status = json_expect(sites, JSON_ARRAY, error);
    if (status == KN_OK && draft->axes == 2 && sites->count != 2) {
        return JSON_FAIL(error, sites, "a surface needs a pair of arrays, for u and v");
    }
    for (int a = 0; status == KN_OK && a < draft->axes; a++) {
        status = json_append_numbers(input->sites + a, draft->axes == 2 ? sites->items + a : sites,
                                     draft->budget, error);
        if (status == KN_OK && input->sites[a].count == 0) {
            return JSON_FAIL(error, sites, "the array of sites is empty");
        }
    }
    return status;
}

/* The reader of spline files does the work, on a view of the object in which the values are called
 * points, and the sites stand in for knots that are still to be chosen. */
static kn_status read_object(fit_input *input, spline_draft *draft, const json_value *root,
                             kn_error *error) {
    const json_value *values = json_member(root, "values");
    const json_value *sites = json_member(root, "sites");
    bool has_knots = json_member(root, "knots") != NULL;
    json_value *members = allocate(root->count, sizeof *members);
    json_value view = *root;
    view.items = members;
    view.count = 0;
    for (slong place = 0; place < root->count; place++) {
        const json_value *member = root->items + place;
        if (member != sites || !has_knots) {
            members[view.count] = *member;
            members[view.count++].key = member == values  ? "points"
                                        : member == sites ? "knots"
                                                          : member->key;
        }
    }
    kn_status status = KN_OK;
    if (values != NULL && json_member(root, "points") != NULL) {
        status = JSON_FAIL(error, values, "give these or \"points\", not both");
    } else if (!has_knots && sites == NULL) {
        status = JSON_FAIL(error, root, "give \"knots\", or \"sites\", or both");
    } else if (!has_knots && json_member(root, "multiplicities") != NULL) {
        status = JSON_FAIL(error, root, "\"multiplicities\" need \"knots\"");
    } else {
        status = read_own_form(draft, &view, error);
    }
    flint_free(members);
    if (status == KN_OK && sites != NULL) {
        status = read_sites(input, draft, sites, error);
    }
    return finish(input, draft, has_knots, status, error);
}

static kn_status read_row(fit_input *input, spline_draft *draft, const table_row *row,
                          kn_error *error) {
    if (row->count < 2) {
        return FAIL(error, KN_INVALID, "line %ld: a row needs a site and at least one value",
                    row->line);
    }
    draft->dimension = row->count - 1;
    draft->size[0]++;
    for (slong c = 0; c < row->count; c++) {
        kn_status status = number_list_parse(c == 0 ? input->sites : &draft->points, row->cells[c],
                                             strlen(row->cells[c]), draft->budget, error);
        if (status != KN_OK) {
            return FAIL_AT(error, status, "line %ld, column %ld", row->line, c + 1);
        }
    }
    return KN_OK;
}

/* Its messages name the file. */
static kn_status read_table(fit_input *input, text *notes, spline_draft *draft, text_source *source,
                            const table_space *space, kn_error *error) {
    table_reader *table = NULL;
    table_row row = {0};
    kn_status reading = table_open_source(&table, source, 0, &draft->catalogue->options, error);
    kn_status status = KN_OK;
    while (reading == KN_OK && status == KN_OK &&
           (reading = table_next(&row, table, error)) == KN_OK && row.cells != NULL) {
        status = read_row(input, draft, &row, error);
    }
    if (reading != KN_OK) {
        table_close(table);
        return draft_finish(draft, reading, error);
    }
    if (status == KN_OK && draft->size[0] == 0) {
        status = FAIL(error, KN_INVALID, "there are no rows of sites and values");
    }
    draft->degree[0] = space->degree;
    draft->periodic[0] = space->periodic;
    for (slong i = 0; status == KN_OK && i < space->knot_count; i++) {
        status = number_list_add(draft->knots, space->knots + i, 1, draft->budget, error);
    }
    status = finish(input, draft, space->knot_count > 0, status, error);
    if (status != KN_OK) {
        error_prefix(error, "%s", table_name(table));
    }
    table_notes(notes, table);
    table_close(table);
    return status;
}

/* The readers of spline files do not know these two keys, and could not suggest them. */
static kn_status check_spelling(const json_value *root, kn_error *error) {
    static const char *const keys[] = {"values", "sites"};
    for (slong i = 0; json_is(root, JSON_OBJECT) && i < root->count; i++) {
        json_value one_member = *root;
        one_member.items += i;
        one_member.count = 1;
        if (nearest_name(one_member.items->key, keys, LENGTH_OF(keys)) != NULL &&
            json_check_keys(&one_member, keys, LENGTH_OF(keys), error) != KN_OK) {
            return KN_INVALID;
        }
    }
    return KN_OK;
}

static bool is_exchange_file(const char *content) {
    return iges_reader.recognises(content) || step_reader.recognises(content) ||
           dxf_reader.recognises(content) || g2_reader.recognises(content);
}

static kn_status read_content(fit_input *input, text *notes, const char *content, size_t length,
                              const char *name, const table_space *space,
                              const read_options *options, kn_error *error) {
    bool is_json = json_reader.recognises(content) && strchr(content, '{') != NULL;
    if (is_json && space->given) {
        return FAIL(error, KN_INVALID,
                    "%s: --degree, --knots and --periodic are for a table; in JSON they are keys",
                    name);
    }
    json_value *root = NULL;
    kn_status status =
        is_json ? json_parse(&root, content, length, name, options->bounds, error) : KN_OK;
    if (status != KN_OK) {
        return status;
    }
    spline_catalogue catalogue = {.options = *options, .budget = {.bounds = options->bounds}};
    spline_draft draft = draft_for(&catalogue, catalogue_add(&catalogue, 1));
    if (check_spelling(root, error) != KN_OK) {
        status = FAIL_AT(error, KN_INVALID, "%s", name);
    } else if (root != NULL &&
               (json_member(root, "values") != NULL || json_member(root, "sites") != NULL)) {
        status = read_object(input, &draft, root, error);
        status = status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", name);
    } else if (is_json || (!space->given && is_exchange_file(content))) {
        status = spline_file_parse(&input->data, notes, content, length, name, options, error);
    } else {
        status = read_table(input, notes, &draft,
                            source_of_bytes(content, length, name, options->bounds), space, error);
    }
    catalogue_clear(&catalogue);
    json_free(root);
    return status;
}

static kn_status round_input(fit_input *input, number_format inputs, kn_error *error) {
    for (const number_list *sites = input->sites; sites < input->sites + MAX_AXES; sites++) {
        for (slong j = 0; j < sites->count; j++) {
            if (!round_rational(sites->at + j, inputs)) {
                return FAIL(error, KN_INVALID, "site %ld overflows %s", j,
                            number_format_names[inputs]);
            }
        }
    }
    kn_spline *written = input->data;
    kn_status status = spline_read_as(&input->data, written, inputs, error);
    spline_free(written);
    return status;
}

kn_status fit_input_load(fit_input *input, text *notes, const char *path, const table_space *space,
                         number_format inputs, const read_options *options, kn_error *error) {
    *input = (fit_input){0};
    const char *name = source_name_of(path);
    text_source *source = NULL;
    char *content = NULL;
    size_t length = 0;
    kn_status status = source_open(&source, path, options->bounds, error);
    if (status == KN_OK) {
        status = source_whole(&content, &length, source, error);
    }
    if (status == KN_OK) {
        status = read_content(input, notes, content, length, name, space, options, error);
    }
    source_close(source);
    if (status == KN_OK && inputs != FORMAT_WRITTEN && round_input(input, inputs, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "%s", name);
    }
    return status;
}

void fit_input_clear(fit_input *input) {
    spline_free(input->data);
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(input->sites + a);
    }
}
