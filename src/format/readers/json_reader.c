/* Tells the forms of JSON apart by their keys. */
#include "format/readers/json_forms.h"
#include "format/readers/readers.h"

static bool recognises_json(const char *content) {
    content += strspn(content, " \t\n");
    return *content != '\0' && strchr("{[/#", *content) != NULL;
}

static kn_status read_json(spline_catalogue *catalogue, char *content, size_t length,
                           kn_error *error) {
    json_value *root = NULL;
    kn_status status = json_parse_decoded(&root, content, length, catalogue->budget.bounds, error);
    if (status == KN_OK) {
        const json_value *inner = json_member(root, "spline");
        catalogue->has_ids = false;
        spline_draft draft = draft_for(catalogue, catalogue_add_numbered(catalogue, 1));
        status = draft_finish(&draft, read_own_form(&draft, inner ? inner : root, error), error);
    }
    json_free(root);
    return status;
}

const spline_reader json_reader = {"JSON", recognises_json, read_json};
