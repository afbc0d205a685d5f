/* The SPLINE entities of DXF, in the sections ENTITIES and BLOCKS. */
#include <strings.h>

#include "files/readers/dxf_syntax.h"
#include "files/readers/readers.h"
#include "number/memory.h"

enum {
    CODE_TYPE = 0,
    CODE_NAME = 2,
    CODE_HANDLE = 5,
    CODE_LAYER = 8,
    CODE_X = 10,
    CODE_FIT_X = 11,
    CODE_Y = 20,
    CODE_Z = 30,
    CODE_KNOT = 40,
    CODE_WEIGHT = 41,
    CODE_DEGREE = 71,
    CODE_KNOT_COUNT = 72,
    CODE_POINT_COUNT = 73,
    CODE_EMBEDDED = 101,
    SPACE = 3
};

/* What a SPLINE has shown so far, beside its draft. */
typedef struct {
    spline_draft draft;
    slong declared_knots, declared_points;
    slong fit_points;
    bool has_degree;
    bool ended;
    bool has_y, has_z; /* the last point */
    slong *weighted;   /* for each weight, the count of points before it */
    slong weighted_capacity;
} dxf_spline;

static bool is_type(const dxf_scanner *s, const char *type) {
    return s->value != NULL && s->code == CODE_TYPE && strcasecmp(s->value, type) == 0;
}

/* X begins a point, whose Y and Z are 0 until they are given. */
static kn_status add_coordinate(dxf_spline *spline, const dxf_scanner *s, kn_error *error) {
    spline_draft *draft = &spline->draft;
    number_list *points = &draft->points;
    bool *given = s->code == CODE_Y ? &spline->has_y : &spline->has_z;
    if (s->code != CODE_X && (points->count == 0 || *given)) {
        return FAIL(error, KN_INVALID, "group %ld has no group 10 before it", s->code);
    }
    TRY(dxf_add_number(points, s, draft->budget, error));
    if (s->code == CODE_X) {
        spline->has_y = spline->has_z = false;
        draft->size[0]++;
        return number_list_add_integer(points, 0, SPACE - 1, draft->budget, error);
    }
    *given = true;
    fmpq *added = points->at + points->count - 1;
    fmpq_swap(added - (s->code == CODE_Y ? 2 : 1), added);
    number_list_truncate(points, points->count - 1);
    return KN_OK;
}

static kn_status read_group(dxf_spline *spline, const dxf_scanner *s, kn_error *error) {
    spline_draft *draft = &spline->draft;
    switch (s->code) {
    case CODE_X:
    case CODE_Y:
    case CODE_Z:
        return add_coordinate(spline, s, error);
    case CODE_KNOT:
        return dxf_add_number(draft->knots, s, draft->budget, error);
    case CODE_WEIGHT:
        spline->weighted = reserve(spline->weighted, &spline->weighted_capacity,
                                   draft->weights.count + 1, sizeof(slong));
        spline->weighted[draft->weights.count] = draft->size[0];
        return dxf_add_number(&draft->weights, s, draft->budget, error);
    case CODE_DEGREE:
        spline->has_degree = true;
        return dxf_count(draft->degree, s, DRAFT_MOST, error);
    case CODE_KNOT_COUNT:
        return dxf_count(&spline->declared_knots, s, DRAFT_MOST, error);
    case CODE_POINT_COUNT:
        return dxf_count(&spline->declared_points, s, DRAFT_MOST, error);
    case CODE_LAYER:
        entry_set_name(draft->entry, s->value, strcmp(s->value, "0") == 0 ? 0 : strlen(s->value));
        return KN_OK;
    default:
        spline->fit_points += s->code == CODE_FIT_X;
        spline->ended = s->code == CODE_EMBEDDED;
        return KN_OK;
    }
}

/* A weight of 1 may be left out, if each of the others follows its point. */
static kn_status fill_in_weights(dxf_spline *spline, kn_error *error) {
    spline_draft *draft = &spline->draft;
    if (spline->weighted == NULL || draft->weights.count >= draft->size[0]) {
        return KN_OK;
    }
    for (slong i = 0; i < draft->weights.count; i++) {
        if (spline->weighted[i] <= (i > 0 ? spline->weighted[i - 1] : 0)) {
            return KN_OK; /* a block of the wrong length, which the draft refuses */
        }
    }
    const number_list *given = draft_set_aside(draft, &draft->weights);
    TRY(number_list_add_integer(&draft->weights, 1, draft->size[0], draft->budget, error));
    for (slong i = 0; i < given->count; i++) {
        fmpq_set(draft->weights.at + spline->weighted[i] - 1, given->at + i);
    }
    text_add(&draft->entry->remarks, "points without a weight have the weight 1\n");
    return KN_OK;
}

static kn_status check_spline(dxf_spline *spline, kn_error *error) {
    const spline_draft *draft = &spline->draft;
    if (!spline->has_degree) {
        return FAIL(error, KN_INVALID, "the degree, group 71, is missing");
    }
    if (spline->declared_knots > 0 && spline->declared_knots != draft->knots[0].count) {
        return FAIL(error, KN_INVALID, "group 72 announces %ld knots, but there are %ld",
                    spline->declared_knots, draft->knots[0].count);
    }
    if (spline->declared_points > 0 && spline->declared_points != draft->size[0]) {
        return FAIL(error, KN_INVALID, "group 73 announces %ld control points, but there are %ld",
                    spline->declared_points, draft->size[0]);
    }
    return fill_in_weights(spline, error);
}

/* Leaves the scanner at the next entity. `block` is NULL outside a block. */
static kn_status read_spline(spline_catalogue *catalogue, dxf_scanner *s, const char *block,
                             kn_error *error) {
    dxf_spline spline = {.draft =
                             draft_for(catalogue, catalogue_add(catalogue, catalogue->count + 1))};
    catalogue_entry *entry = spline.draft.entry;
    spline.draft.dimension = SPACE;
    slong line = s->place;
    kn_status status = KN_OK;
    kn_status syntax = KN_OK;
    while ((syntax = dxf_next(s, error)) == KN_OK && s->value != NULL && s->code != CODE_TYPE) {
        if (s->code == CODE_HANDLE) {
            entry_set_id(entry, s->value);
        } else if (status == KN_OK && !spline.ended) {
            status = read_group(&spline, s, error);
            line = status == KN_OK ? line : s->place;
        }
    }
    if (syntax != KN_OK) {
        flint_free(spline.weighted);
        return draft_finish(&spline.draft, syntax, error);
    }
    bool is_fitted = status == KN_OK && spline.draft.size[0] == 0 && spline.fit_points > 0;
    status = status == KN_OK ? check_spline(&spline, error) : status;
    if (block != NULL) {
        text_printf(&entry->remarks, "in the coordinates of the block '%s'\n",
                    ascii_excerpt(block, strlen(block)).text);
    }
    flint_free(spline.weighted);
    status = draft_settle(&spline.draft, status, s->unit, line, error);
    if (is_fitted) {
        const char *what = "SPLINE with fit points alone, which define no spline";
        catalogue_drop_last(catalogue);
        catalogue_skip(catalogue, what);
    }
    return status;
}

/* From the section's name to its ENDSEC. */
static kn_status read_section(spline_catalogue *catalogue, dxf_scanner *s, kn_error *error) {
    slong line = s->place;
    bool has_entities = s->value != NULL && (strcasecmp(s->value, "ENTITIES") == 0 ||
                                             strcasecmp(s->value, "BLOCKS") == 0);
    const char *block = NULL;
    bool in_block_header = false;
    while (s->value != NULL && !is_type(s, "ENDSEC")) {
        in_block_header = s->code == CODE_TYPE ? is_type(s, "BLOCK") : in_block_header;
        if (has_entities && is_type(s, "SPLINE")) {
            TRY(read_spline(catalogue, s, block, error));
            continue;
        }
        if (in_block_header) {
            block = s->code == CODE_NAME ? s->value : block;
        } else if (is_type(s, "ENDBLK")) {
            block = NULL;
        } else if (has_entities && s->code == CODE_TYPE) {
            catalogue_skip(catalogue, s->value);
        }
        TRY(dxf_next(s, error));
    }
    if (s->value == NULL) {
        return FAIL(error, KN_INVALID,
                    "line %ld: this section has no ENDSEC; is the file cut short?", line);
    }
    return KN_OK;
}

static kn_status read_dxf(spline_catalogue *catalogue, char *content, size_t length,
                          kn_error *error) {
    dxf_scanner s;
    TRY(dxf_open(&s, content, length, error));
    TRY(dxf_next(&s, error));
    while (s.value != NULL && !is_type(&s, "EOF")) {
        bool begins_section = is_type(&s, "SECTION");
        if (s.code == CODE_TYPE && !begins_section && !is_type(&s, "ENDSEC")) {
            catalogue_skip(catalogue, "entity outside a section");
        }
        TRY(dxf_next(&s, error));
        TRY(begins_section ? read_section(catalogue, &s, error) : KN_OK);
    }
    catalogue_ensure_ids(catalogue);
    return KN_OK;
}

const spline_reader dxf_reader = {"DXF", dxf_recognises, read_dxf, DXF_SIGNATURE};
