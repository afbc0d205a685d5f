/* The B-spline curves and surfaces of ISO 10303-42, and those of IFC, which takes them from it. */
#include <strings.h>

#include "files/readers/readers.h"
#include "files/readers/step_syntax.h"
#include "number/memory.h"
#include "number/parse.h"

typedef enum { BASE, WITH_KNOTS, RATIONAL, UNIFORM, QUASI_UNIFORM, BEZIER, PARTS } spline_part;

/* An entity's name, its short name, and its names in IFC. */
typedef const char *const entity_names[4];

static entity_names part_names[2][PARTS] = {
    {{"B_SPLINE_CURVE", "BSPCR"},
     {"B_SPLINE_CURVE_WITH_KNOTS", "BSCWK", "IFCBSPLINECURVEWITHKNOTS"},
     {"RATIONAL_B_SPLINE_CURVE", "RBSC", "IFCRATIONALBSPLINECURVEWITHKNOTS",
      "IFCRATIONALBEZIERCURVE"},
     {"UNIFORM_CURVE", "UNFCRV"},
     {"QUASI_UNIFORM_CURVE", "QSUNCR"},
     {"BEZIER_CURVE", "BZRCRV", "IFCBEZIERCURVE"}},
    {{"B_SPLINE_SURFACE", "BSPSR"},
     {"B_SPLINE_SURFACE_WITH_KNOTS", "BSSWK", "IFCBSPLINESURFACEWITHKNOTS"},
     {"RATIONAL_B_SPLINE_SURFACE", "RBSS", "IFCRATIONALBSPLINESURFACEWITHKNOTS"},
     {"UNIFORM_SURFACE", "UNFSRF"},
     {"QUASI_UNIFORM_SURFACE", "QSUNSR"},
     {"BEZIER_SURFACE", "BZRSRF"}}};
static entity_names point_names = {"CARTESIAN_POINT", "CRTPNT", "IFCCARTESIANPOINT"};
static entity_names item_names = {"REPRESENTATION_ITEM", "RPRITM"};

/* The attributes that one entity adds: the items of a record, from `first` on. */
typedef struct {
    const step_node *record;
    slong first;
} attributes;

typedef struct {
    const step_file *file;
    spline_draft draft;
    attributes parts[PARTS];
} step_spline;

static bool is_named(const char *word, size_t length, entity_names names) {
    for (int i = 0; i < 4 && names[i] != NULL; i++) {
        if (length == strlen(names[i]) && strncasecmp(word, names[i], length) == 0) {
            return true;
        }
    }
    return false;
}

/* IFC's entities lack the name that is the first attribute of STEP's. */
static bool is_ifc(const char *entity) {
    return strncasecmp(entity, "IFC", 3) == 0;
}

/* PARTS if the name is none of a spline with so many axes. */
static spline_part part_named(const char *word, size_t length, int axes) {
    spline_part part = BASE;
    while (part < PARTS && !is_named(word, length, part_names[axes - 1][part])) {
        part++;
    }
    return part;
}

static const step_node *attribute(const step_spline *s, spline_part part, slong i) {
    return step_item(s->parts[part].record, s->parts[part].first + i);
}

static kn_status expect_list(const step_node *node, const char *what, kn_error *error) {
    if (node == NULL || !node->is_list || node->count == 0) {
        return FAIL(error, KN_INVALID, "the list of %s is missing or empty", what);
    }
    return KN_OK;
}

static kn_status read_numbers(number_list *list, const step_node *node, const char *what,
                              number_budget *budget, kn_error *error) {
    TRY(expect_list(node, what, error));
    for (const step_node *item = node + 1; item < step_next(node); item = step_next(item)) {
        /* A value may be typed, as in LENGTH_MEASURE(1.). */
        const step_node *value = item->length > 0 && item->count == 1 ? item + 1 : item;
        TRY_AT(number_list_parse(list, value->word, value->length, budget, error), error, "%s",
               what);
    }
    return KN_OK;
}

static kn_status read_coordinates(step_instance *point, number_budget *budget, kn_error *error) {
    const char *name = point->body;
    size_t length = step_next_name(&name, 0);
    while (length > 0 && !is_named(name, length, point_names)) {
        length = step_next_name(&name, length);
    }
    if (length == 0) {
        return FAIL(error, KN_INVALID, "it is no CARTESIAN_POINT");
    }
    step_node *root = NULL;
    TRY(step_parse(&root, point->body, budget->bounds, error));
    const step_node *list = root->length > 0 ? step_item(root, !is_ifc(name)) : NULL;
    for (const step_node *record = root + 1; root->length == 0 && record < step_next(root);
         record = step_next(record)) {
        list = record->word == name ? step_item(record, 0) : list;
    }
    kn_status status = read_numbers(&point->point, list, "coordinates", budget, error);
    flint_free(root);
    return status;
}

static kn_status add_point(step_spline *s, const step_node *reference, kn_error *error) {
    spline_draft *draft = &s->draft;
    step_instance *point = step_find(s->file, step_reference(reference->word, reference->length));
    if (point == NULL) {
        return FAIL(error, KN_INVALID, "the control point '%s' is not in the file",
                    excerpt_of(reference->word, reference->length).text);
    }
    kn_status status =
        point->point.count > 0 ? KN_OK : read_coordinates(point, draft->budget, error);
    if (status != KN_OK) {
        number_list_free(&point->point);
        return FAIL_AT(error, status, "control point #%ld, line %ld", point->id, point->line);
    }
    if (draft->dimension > 0 && point->point.count != draft->dimension) {
        return FAIL(error, KN_INVALID,
                    "control point #%ld has %ld coordinates, but the first has %ld", point->id,
                    point->point.count, draft->dimension);
    }
    draft->dimension = point->point.count;
    for (slong c = 0; c < draft->dimension; c++) {
        TRY(number_list_add(&draft->points, point->point.at + c, 1, draft->budget, error));
    }
    return KN_OK;
}

/* Reads the points or the weights along axis `a` and those after it. */
static kn_status read_net(step_spline *s, const step_node *list, int a, bool weights,
                          kn_error *error) {
    spline_draft *draft = &s->draft;
    const char *what = weights ? "weights" : "control points";
    TRY(expect_list(list, what, error));
    if (draft->size[a] > 0 && list->count != draft->size[a]) {
        return FAIL(error, KN_INVALID, "a list of %s has %ld items, where %ld are needed", what,
                    list->count, draft->size[a]);
    }
    draft->size[a] = list->count;
    bool has_rows = a + 1 < FLINT_MIN(draft->axes, MAX_AXES);
    if (weights && !has_rows) {
        return read_numbers(&draft->weights, list, what, draft->budget, error);
    }
    for (const step_node *item = list + 1; item < step_next(list); item = step_next(item)) {
        TRY(has_rows ? read_net(s, item, a + 1, weights, error) : add_point(s, item, error));
    }
    return KN_OK;
}

/* The knots that the standard implies are 1 apart. Uniform ones start at -degree; the others start
 * at 0 and are clamped, and between Bézier pieces their multiplicity is the degree. */
static kn_status imply_knots(spline_draft *draft, int a, spline_part form, kn_error *error) {
    slong degree = draft->degree[a];
    slong size = draft->size[a];
    if (size <= degree || (form == BEZIER && (degree == 0 || (size - 1) % degree != 0))) {
        return FAIL(error, KN_INVALID, "%ld control points do not fit a %s of degree %ld", size,
                    part_names[draft->axes - 1][form][0], degree);
    }
    for (slong i = 0; i <= size + degree; i++) {
        slong step = form == UNIFORM ? i - degree : FLINT_MAX(FLINT_MIN(i, size) - degree, 0);
        slong knot = form == BEZIER ? (step + degree - 1) / degree : step;
        TRY(number_list_add_integer(draft->knots + a, knot, 1, draft->budget, error));
    }
    return KN_OK;
}

static kn_status read_knots(step_spline *s, int a, kn_error *error) {
    spline_draft *draft = &s->draft;
    if (s->parts[WITH_KNOTS].record == NULL) {
        for (spline_part form = UNIFORM; form < PARTS; form++) {
            if (s->parts[form].record != NULL) {
                return imply_knots(draft, a, form, error);
            }
        }
        return FAIL(error, KN_INVALID, "it has no knots, and no form that implies them");
    }
    TRY(read_numbers(&draft->multiplicities, attribute(s, WITH_KNOTS, a), "multiplicities",
                     draft->budget, error));
    TRY(read_numbers(draft->knots + a, attribute(s, WITH_KNOTS, draft->axes + a), "knots",
                     draft->budget, error));
    return draft_repeat_knots(draft, a, error);
}

static void set_name(catalogue_entry *entry, const step_node *name) {
    if (name != NULL && name->length >= 2 && *name->word == '\'' &&
        strncmp(name->word, "'NONE'", name->length) != 0) {
        entry_set_name(entry, name->word + 1, name->length - 2);
    }
}

static void find_parts(step_spline *s, const step_node *root) {
    int axes = s->draft.axes;
    if (root->length > 0) {
        /* One record: the name; for each axis a degree; the points, the form; for each axis a
         * closed flag; a flag for self-intersection; then the subtype's own attributes. */
        spline_part part = part_named(root->word, root->length, axes);
        slong first = !is_ifc(root->word);
        slong own = first + 3 + 2L * axes;
        if (first == 0 && part == RATIONAL) {
            /* It is a subtype of the Bezier curve, or of the one with knots and their type. */
            bool is_bezier = root->length == strlen(part_names[0][RATIONAL][3]);
            s->parts[is_bezier ? BEZIER : WITH_KNOTS] = (attributes){root, own};
            own += is_bezier ? 0 : 2 * axes + 1;
        }
        if (part < PARTS) {
            s->parts[part] = (attributes){root, own};
        }
        s->parts[BASE] = (attributes){root, first};
        set_name(s->draft.entry, step_item(root, 0));
        return;
    }
    for (const step_node *record = root + 1; record < step_next(root); record = step_next(record)) {
        spline_part part = part_named(record->word, record->length, axes);
        if (part < PARTS) {
            s->parts[part] = (attributes){record, 0};
        } else if (is_named(record->word, record->length, item_names)) {
            set_name(s->draft.entry, step_item(record, 0));
        }
    }
}

static kn_status read_parts(step_spline *s, kn_error *error) {
    spline_draft *draft = &s->draft;
    int axes = FLINT_MIN(draft->axes, MAX_AXES);
    TRY(read_net(s, attribute(s, BASE, axes), 0, false, error));
    for (int a = 0; a < axes; a++) {
        const step_node *degree = attribute(s, BASE, a);
        TRY_AT(parse_integer(draft->degree + a, degree->word, degree->length, 0, DRAFT_MOST, error),
               error, "the degree");
        TRY(read_knots(s, a, error));
    }
    return s->parts[RATIONAL].record != NULL
               ? read_net(s, attribute(s, RATIONAL, 0), 0, true, error)
               : KN_OK;
}

static kn_status read_spline(spline_catalogue *catalogue, const step_file *file,
                             const step_instance *instance, int axes, kn_error *error) {
    catalogue_entry *entry = catalogue_add(catalogue, instance->id);
    step_spline s = {.file = file, .draft = draft_for(catalogue, entry)};
    s.draft.axes = axes;
    step_node *root = NULL;
    kn_status status = step_parse(&root, instance->body, catalogue->budget.bounds, error);
    if (status == KN_OK) {
        find_parts(&s, root);
        status = read_parts(&s, error);
    }
    flint_free(root);
    return draft_settle(&s.draft, status, "line", instance->line, error);
}

/* 1 for a spline curve, 2 for a spline surface, and 0 for all else. */
static int axes_of(const step_instance *instance) {
    const char *name = instance->body;
    for (size_t length = 0; (length = step_next_name(&name, length)) > 0;) {
        for (int axes = 1; axes <= 2; axes++) {
            if (part_named(name, length, axes) < PARTS) {
                return axes;
            }
        }
    }
    return 0;
}

static void count_skipped(spline_catalogue *catalogue, const step_instance *instance) {
    text names = {0};
    const char *name = instance->body;
    for (size_t length = 0; (length = step_next_name(&name, length)) > 0;) {
        text_add(&names, names.length > 0 ? "+" : "");
        text_add_bytes(&names, name, length);
    }
    catalogue_skip(catalogue, text_string(&names));
    text_free(&names);
}

static kn_status read_instances(spline_catalogue *catalogue, step_file *file, char *content,
                                kn_error *error) {
    TRY(step_index(file, content, error));
    catalogue->format = file->count > 0 && is_ifc(file->at->body) ? "IFC" : "STEP";
    for (slong i = 0; i < file->count; i++) {
        int axes = axes_of(file->at + i);
        TRY(axes > 0 ? read_spline(catalogue, file, file->at + i, axes, error) : KN_OK);
    }
    for (slong i = 0; i < file->count; i++) {
        if (file->at[i].point.count == 0 && axes_of(file->at + i) == 0) {
            count_skipped(catalogue, file->at + i);
        }
    }
    return KN_OK;
}

static kn_status read_step(spline_catalogue *catalogue, char *content, size_t length,
                           kn_error *error) {
    (void)length;
    step_file file = {0};
    kn_status status = read_instances(catalogue, &file, content, error);
    step_file_free(&file);
    return status;
}

static bool recognises_step(const char *content) {
    content += strspn(content, " \t\n");
    while (strncmp(content, "/*", 2) == 0 && strstr(content + 2, "*/") != NULL) {
        content = strstr(content + 2, "*/") + 2;
        content += strspn(content, " \t\n");
    }
    return strncasecmp(content, "ISO-10303-21", strlen("ISO-10303-21")) == 0;
}

const spline_reader step_reader = {"STEP, IFC", recognises_step, read_step, NULL};
