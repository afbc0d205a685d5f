#include "operation/fit_file.h"

#include "spline/greville.h"
#include "files/readers/json_forms.h"
#include "files/spline_file.h"
#include "operation/fit_table.h"
#include "operation/operation.h"
#include "number/memory.h"

static const char *const fit_keys[] = {"values", "sites", NULL};

/* All that reading holds. */
typedef struct {
    fit_input *input;
    text *notes;
    const table_space *space;
    const read_options *options;
    text_source *source;
    json_value *root;
    json_value *members;
    spline_catalogue catalogue;
    spline_draft draft;
} fit_reader;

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
    if (draft->periodic[a] && (draft->axes > 1 || draft->weights.count > 0)) {
        return FAIL(error, KN_INVALID, "a periodic %s or rational curve needs \"knots\"",
                    spline_kinds[FLINT_MAX(draft->axes, 2)]);
    }
    kn_status status = knots_for_sites(&knots->at, &knots->count, sites->at, sites->count,
                                       draft->degree[a], draft->periodic[a], error);
    knots->capacity = knots->count;
    TRY(status);
    return draft->periodic[a] ? drop_closing_site(draft, sites, error) : KN_OK;
}

/* Checks the sites against the draft, completes it, and hands over its spline. */
static kn_status finish(fit_input *input, spline_draft *draft, bool has_knots, kn_error *error) {
    for (int a = 0; a < draft->axes && input->sites[a].count > 0; a++) {
        if (draft->size[a] > 0 && input->sites[a].count != draft->size[a]) {
            return FAIL(error, KN_INVALID, "there are %ld sites%s, but %ld values",
                        input->sites[a].count, draft_along(draft, a), draft->size[a]);
        }
        draft->size[a] = input->sites[a].count;
        TRY(has_knots ? KN_OK : choose_knots(draft, a, input->sites + a, error));
    }
    draft->may_lack_outer_knots = draft->may_be_homogeneous = false;
    spline_draft whole = *draft;
    *draft = (spline_draft){.entry = whole.entry}; /* its lists are released here */
    TRY(draft_finish(&whole, KN_OK, error));
    input->data = whole.entry->spline;
    whole.entry->spline = NULL;
    return KN_OK;
}

static kn_status read_sites(fit_input *input, spline_draft *draft, const json_value *sites,
                            kn_error *error) {
    TRY(json_expect(sites, JSON_ARRAY, error));
    if (draft->axes > 1 && sites->count != draft->axes) {
        return JSON_FAIL(error, sites, "a %s needs %d arrays, one for each axis",
                         spline_kinds[draft->axes], draft->axes);
    }
    for (int a = 0; a < draft->axes; a++) {
        TRY(json_append_numbers(input->sites + a, draft->axes > 1 ? sites->items + a : sites,
                                draft->budget, error));
        if (input->sites[a].count == 0) {
            return JSON_FAIL(error, sites, "the array of sites is empty");
        }
    }
    return KN_OK;
}

static kn_status read_request(fit_reader *self, kn_error *error) {
    operation_request *request = &self->input->request;
    const operation *asked = self->space->operation;
    const json_value *degree = json_member(self->root, "degree");
    if (json_is(degree, JSON_ARRAY) && degree->count > 1) {
        return JSON_FAIL(error, degree, "ends and least squares are for curves");
    }
    request->what = asked != NULL ? asked : operation_named("interpolate");
    TRY(request_read_members(request, self->notes, self->root, self->options, error));
    bool agrees = asked == NULL || asked == request->what || asked->grading == AS_INTERPOLANT;
    return request->spline == NULL && agrees
               ? KN_OK
               : FAIL(error, KN_INVALID, "it asks for %s; give it to `apply`",
                      request->what->command.name);
}

/* The reader of spline files does the work, on a view of the object in which the values are called
 * points, and the sites stand in for knots that are still to be chosen. */
static kn_status read_object(fit_reader *self, kn_error *error) {
    const json_value *root = self->root;
    const json_value *values = json_member(root, "values");
    const json_value *sites = json_member(root, "sites");
    bool has_knots = json_member(root, "knots") != NULL;
    if (self->space->operation != NULL || json_member(root, "ends") != NULL ||
        (sites != NULL && json_member(root, "operation") != NULL)) {
        return read_request(self, error);
    }
    if (values == NULL && sites == NULL) {
        return json_spline(&self->input->data, self->notes, root, fit_keys, FORMAT_WRITTEN,
                           self->options, error);
    }
    if (values != NULL && json_member(root, "points") != NULL) {
        return JSON_FAIL(error, values, "give these or \"points\", not both");
    }
    if (!has_knots && sites == NULL) {
        return JSON_FAIL(error, root, "give \"knots\", or \"sites\", or both");
    }
    if (!has_knots && json_member(root, "multiplicities") != NULL) {
        return JSON_FAIL(error, root, "\"multiplicities\" need \"knots\"");
    }
    json_value view = *root;
    view.items = self->members = allocate(root->count, sizeof(json_value));
    for (slong i = 0; i < root->count; i++) {
        const json_value *member = root->items + i;
        self->members[i] = *member;
        self->members[i].key = member == values                ? "points"
                               : member == sites && !has_knots ? "knots"
                                                               : member->key;
    }
    TRY(read_own_form(&self->draft, &view, error));
    TRY(sites != NULL ? read_sites(self->input, &self->draft, sites, error) : KN_OK);
    return finish(self->input, &self->draft, has_knots, error);
}

static kn_status table_as_request(fit_reader *self, kn_error *error) {
    const table_space *space = self->space;
    operation_request *request = &self->input->request;
    slong count = self->draft.size[0];
    slong width = self->draft.dimension - space->has_weights;
    if (width == 0) {
        return FAIL(error, KN_INVALID,
                    "with --site-weights, a row needs a site, values and a weight");
    }
    fmpq *columns = allocate(self->draft.points.count, sizeof(fmpq));
    for (slong e = 0; e < self->draft.points.count; e++) {
        slong row = e / self->draft.dimension;
        slong c = e % self->draft.dimension;
        columns[c < width ? row * width + c : count * width + row] =
            self->draft.points.at[e]; /* borrowed */
    }
    request->what = space->operation;
    request_set_integer(request, ARG_DEGREE, space->degree);
    request_set(request, ARG_KNOTS, space->knots, space->knot_count, 1);
    request_set(request, ARG_SITES, self->input->sites[0].at, count, 1);
    request_set(request, ARG_VALUES, columns, count * width, width);
    request_set(request, ARG_SITE_WEIGHTS, columns + count * width, space->has_weights ? count : 0,
                1);
    flint_free(columns);
    return KN_OK;
}

static kn_status finish_table(fit_reader *self, kn_error *error) {
    spline_draft *draft = &self->draft;
    const table_space *space = self->space;
    if (space->operation != NULL) {
        return table_as_request(self, error);
    }
    draft->degree[0] = space->degree;
    draft->periodic[0] = space->periodic;
    for (slong i = 0; i < space->knot_count; i++) {
        TRY(number_list_add(draft->knots, space->knots + i, 1, draft->budget, error));
    }
    return finish(self->input, draft, space->knot_count > 0, error);
}

static kn_status read_table(fit_reader *self, const char *content, size_t length, kn_error *error) {
    const char *name = source_name(self->source);
    fit_table samples = {.sites = self->input->sites,
                         .values = &self->draft.points,
                         .budget = self->draft.budget,
                         .sites_may_repeat =
                             self->space->operation == operation_named("least-squares")};
    TRY(fit_table_read(&samples, self->notes,
                       source_of_bytes(content, length, name, self->options->bounds), self->options,
                       error));
    self->draft.dimension = samples.dimension;
    self->draft.size[0] = samples.sites->count;
    TRY_AT(finish_table(self, error), error, "%s", name);
    return KN_OK;
}

/* Mathematica and C put a table in braces, where JSON would go on with a key. */
static bool is_in_braces(const char *content) {
    const char *first = content + strspn(content, " \t\n{");
    return *first != '\0' && strchr("0123456789+-.", *first) != NULL &&
           memchr(content, '{', (size_t)(first - content)) != NULL;
}

static kn_status read_file(fit_reader *self, const char *path, kn_error *error) {
    const read_options *options = self->options;
    const char *name = source_name_of(path);
    char *content = NULL;
    size_t length = 0;
    bool is_array = false;
    TRY(source_open(&self->source, path, options->bounds, error));
    TRY(source_is_binary(&is_array, self->source, NPY_SIGNATURE, error));
    TRY(spline_file_content(&content, &length, self->source, error));
    if (is_array || is_in_braces(content) || !spline_file_recognises(content, length)) {
        return read_table(self, content, length, error);
    }
    bool is_json = json_parse(&self->root, content, length, name, options->bounds, error) == KN_OK;
    if (is_json && self->space->given) {
        return FAIL(error, KN_INVALID,
                    "%s: --degree, --knots and --periodic are for a table; in JSON they are keys",
                    name);
    }
    if (is_json) {
        TRY_AT(read_object(self, error), error, "%s", name);
        return KN_OK;
    }
    /* A table can begin as a g2 file does. */
    return (self->space->given || self->space->operation != NULL) && strchr(content, '{') == NULL
               ? read_table(self, content, length, error)
               : spline_file_parse(&self->input->data, self->notes, content, length, name, options,
                                   error);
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
    fit_reader self = {.input = input,
                       .notes = notes,
                       .space = space,
                       .options = options,
                       .catalogue = {.options = *options,
                                     .further_keys = fit_keys,
                                     .budget = {.bounds = options->bounds}}};
    self.draft = draft_for(&self.catalogue, catalogue_add(&self.catalogue, 1));
    kn_status status = read_file(&self, path, error);
    (void)draft_finish(&self.draft, KN_INVALID, error);
    catalogue_clear(&self.catalogue);
    flint_free(self.members);
    json_free(self.root);
    source_close(self.source);
    TRY(status);
    TRY_AT(inputs != FORMAT_WRITTEN && input->data != NULL ? round_input(input, inputs, error)
                                                           : KN_OK,
           error, "%s", source_name_of(path));
    return KN_OK;
}

void fit_input_clear(fit_input *input) {
    spline_free(input->data);
    request_clear(&input->request);
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(input->sites + a);
    }
}
