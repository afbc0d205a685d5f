/* IGES entities 126 and 128, rational B-spline curves and surfaces, and 124, which moves them. */
#include "files/readers/iges_syntax.h"
#include "files/readers/readers.h"
#include "number/memory.h"

enum { MATRIX = 124, CURVE = 126, SURFACE = 128 };
enum { SPACE = 3, MATRIX_ROW = SPACE + 1, MATRIX_SIZE = SPACE * MATRIX_ROW };

typedef struct {
    iges_file file;
    slong *types;
    number_list *matrices; /* by entity; those that have been read hold the rows of [R | T] */
    bool parents_move;     /* an entity that is made of others has a matrix */
} iges_model;

static const char *name_of_type(slong type) {
    static const char *const names[] = {[100] = "circular arc",
                                        [102] = "composite curve",
                                        [104] = "conic arc",
                                        [106] = "copious data",
                                        [108] = "plane",
                                        [110] = "line",
                                        [112] = "parametric spline curve",
                                        [114] = "parametric spline surface",
                                        [116] = "point",
                                        [118] = "ruled surface",
                                        [120] = "surface of revolution",
                                        [122] = "tabulated cylinder",
                                        [124] = "transformation matrix",
                                        [130] = "offset curve",
                                        [140] = "offset surface",
                                        [141] = "boundary",
                                        [142] = "curve on a surface",
                                        [143] = "bounded surface",
                                        [144] = "trimmed surface",
                                        [186] = "solid",
                                        [308] = "subfigure",
                                        [314] = "colour",
                                        [402] = "associativity",
                                        [406] = "property",
                                        [408] = "subfigure instance"};
    return type < LENGTH_OF(names) && names[type] != NULL ? names[type] : "other";
}

static kn_status load_matrix(iges_model *model, slong entity, number_budget *budget,
                             kn_error *error) {
    number_list *matrix = model->matrices + entity;
    if (matrix->count == MATRIX_SIZE) {
        return KN_OK;
    }
    iges_record record;
    kn_status status = iges_open_record(&record, &model->file, entity, error);
    if (status == KN_OK) {
        status = iges_numbers(matrix, &record, MATRIX_SIZE, budget, error);
    }
    text_free(&record.content);
    if (status != KN_OK) {
        number_list_free(matrix);
        return FAIL_AT(error, status, "its matrix, entity %ld", 2 * entity + 1);
    }
    return KN_OK;
}

/* Each point p becomes Rp + T. */
static kn_status move_points(spline_draft *draft, const fmpq *matrix, kn_error *error) {
    const number_list *given = draft_set_aside(draft, &draft->points);
    for (slong i = 0; i < given->count; i++) {
        const fmpq *row = matrix + i % SPACE * MATRIX_ROW;
        TRY(number_list_add(&draft->points, row + SPACE, 1, draft->budget, error));
        for (slong c = 0; c < SPACE; c++) {
            fmpq_addmul(draft->points.at + i, row + c, given->at + i - i % SPACE + c);
        }
        draft->budget->numbers--; /* it is the same number, at its new size */
        TRY(budget_spend(draft->budget, draft->points.at + i, 1, error));
    }
    return KN_OK;
}

/* A matrix may point to another, which is applied after it. */
static kn_status apply_matrices(spline_draft *draft, iges_model *model, slong entity,
                                kn_error *error) {
    slong count = iges_entity_count(&model->file);
    for (slong depth = 1;; depth++) {
        slong pointer = 0;
        TRY(iges_field_integer(&pointer, &model->file, entity, IGES_MATRIX, error));
        if (pointer == 0) {
            return KN_OK;
        }
        entity = pointer / 2;
        if (pointer % 2 == 0 || entity >= count || model->types[entity] != MATRIX) {
            return FAIL(error, KN_INVALID, "its matrix, entity %ld, is no entity 124", pointer);
        }
        if (depth > count) {
            return FAIL(error, KN_INVALID, "its matrices point to each other in a circle");
        }
        TRY(limit_check(draft->budget->bounds, LIMIT_NESTING, depth,
                        "the length of a chain of matrices", error));
        TRY(load_matrix(model, entity, draft->budget, error));
        TRY(move_points(draft, model->matrices[entity].at, error));
        text_printf(&draft->entry->remarks, "moved by the matrix of entity %ld\n", pointer);
    }
}

/* The parameters begin with each axis's last index of a point, each axis's degree, and flags. */
static kn_status read_counts(bool *polynomial, spline_draft *draft, iges_record *record,
                             kn_error *error) {
    enum { POLYNOMIAL_FLAG = 2 };
    int axes = FLINT_MIN(draft->axes, MAX_AXES);
    for (int a = 0; a < axes; a++) {
        TRY(iges_integer(draft->size + a, record, DRAFT_MOST, error));
        draft->size[a]++;
    }
    for (int a = 0; a < axes; a++) {
        TRY(iges_integer(draft->degree + a, record, DRAFT_MOST, error));
    }
    for (int i = 0; i < 3 + axes; i++) {
        slong flag = 0;
        TRY(iges_integer(&flag, record, DRAFT_MOST, error));
        *polynomial = i == POLYNOMIAL_FLAG ? flag == 1 : *polynomial;
    }
    return KN_OK;
}

static void settle_polynomial(spline_draft *draft) {
    for (slong i = 1; i < draft->weights.count; i++) {
        if (!fmpq_equal(draft->weights.at + i, draft->weights.at)) {
            text_add(&draft->entry->remarks,
                     "it is flagged as polynomial, but its weights differ, and they are used\n");
            return;
        }
    }
    number_list_free(&draft->weights);
}

/* Some writers leave the range out. */
static kn_status remark_on_range(spline_draft *draft, iges_record *record, kn_error *error) {
    kn_status status = iges_numbers(&draft->spare, record, 2L * draft->axes, draft->budget, error);
    if (status != KN_OK) {
        return status == KN_INVALID ? KN_OK : status;
    }
    for (slong a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        const fmpq *ends = draft->spare.at + 2 * a;
        if (!fmpq_equal(ends, draft->knots[a].at + draft->degree[a]) ||
            !fmpq_equal(ends + 1, draft->knots[a].at + draft->size[a])) {
            text_printf(&draft->entry->remarks,
                        "the file uses the parameters%s from %s to %s, but the domain is that of "
                        "the knots\n",
                        draft_along(draft, (int)a), excerpt_of_rational(ends).text,
                        excerpt_of_rational(ends + 1).text);
        }
    }
    return KN_OK;
}

static kn_status read_entity(spline_draft *draft, iges_record *record, iges_model *model,
                             slong entity, kn_error *error) {
    bool polynomial = false;
    TRY(iges_open_record(record, &model->file, entity, error));
    TRY(read_counts(&polynomial, draft, record, error));
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        TRY(iges_numbers(draft->knots + a, record, draft->size[a] + draft->degree[a] + 1,
                         draft->budget, error));
    }
    TRY(iges_numbers(&draft->weights, record, draft_point_count(draft), draft->budget, error));
    TRY(iges_numbers(&draft->points, record, draft->weights.count * SPACE, draft->budget, error));
    if (polynomial) {
        settle_polynomial(draft);
    }
    TRY(remark_on_range(draft, record, error));
    return apply_matrices(draft, model, entity, error);
}

/* The second pair of digits of the status is odd if the entity is physically part of another. */
static bool is_part_of_another(const iges_file *file, slong entity) {
    excerpt status = iges_field_text(file, entity, IGES_STATUS);
    size_t length = strlen(status.text);
    return length >= 5 && strchr("13", status.text[length - 5]) != NULL;
}

static kn_status read_spline(spline_catalogue *catalogue, iges_model *model, slong entity,
                             kn_error *error) {
    spline_draft draft = draft_for(catalogue, catalogue_add(catalogue, 2 * entity + 1));
    draft.axes = model->types[entity] == CURVE ? 1 : 2;
    draft.dimension = SPACE;
    draft.u_runs_fastest = true;
    excerpt label = iges_field_text(&model->file, entity, IGES_LABEL);
    entry_set_name(draft.entry, label.text, strlen(label.text));
    iges_record record;
    kn_status status = read_entity(&draft, &record, model, entity, error);
    if (model->parents_move && is_part_of_another(&model->file, entity)) {
        text_add(&draft.entry->remarks,
                 "it is part of another entity, whose matrix, if it has one, is not applied\n");
    }
    text_free(&record.content);
    return draft_settle(&draft, status, "line", record.line, error);
}

static kn_status read_entities(spline_catalogue *catalogue, iges_model *model, kn_error *error) {
    static const slong parents[] = {102, 118, 120, 122, 130, 140, 141, 142, 143, 144, 186, 408};
    for (slong e = 0; e < iges_entity_count(&model->file); e++) {
        TRY(iges_field_integer(model->types + e, &model->file, e, IGES_TYPE, error));
        slong matrix = 0;
        (void)iges_field_integer(&matrix, &model->file, e, IGES_MATRIX, NULL);
        for (slong i = 0; matrix > 0 && i < LENGTH_OF(parents); i++) {
            model->parents_move = model->parents_move || model->types[e] == parents[i];
        }
    }
    for (slong e = 0; e < iges_entity_count(&model->file); e++) {
        if (model->types[e] == CURVE || model->types[e] == SURFACE) {
            TRY(read_spline(catalogue, model, e, error));
        }
    }
    return KN_OK;
}

static kn_status read_iges(spline_catalogue *catalogue, char *content, size_t length,
                           kn_error *error) {
    (void)length;
    iges_model model = {0};
    kn_status status = iges_index(&model.file, content, error);
    slong count = iges_entity_count(&model.file);
    model.types = allocate(count, sizeof(slong));
    model.matrices = allocate(count, sizeof(number_list));
    status = status == KN_OK ? read_entities(catalogue, &model, error) : status;
    for (slong e = 0; e < count; e++) {
        slong type = model.types[e];
        if (type != CURVE && type != SURFACE && model.matrices[e].count == 0) {
            char what[64];
            (void)snprintf(what, sizeof what, "%s (entity %ld)", name_of_type(type), type);
            catalogue_skip(catalogue, what);
        }
        number_list_free(model.matrices + e);
    }
    flint_free(model.types);
    flint_free(model.matrices);
    iges_file_free(&model.file);
    return status;
}

const spline_reader iges_reader = {"IGES", iges_recognises, read_iges, NULL};
