/* The SPLINE entities of ASCII DXF, in the sections ENTITIES and BLOCKS. */
#include <ctype.h>
#include <strings.h>

#include "files/readers/readers.h"
#include "number/memory.h"
#include "number/parse.h"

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
    CODE_COMMENT = 999,
    SPACE = 3
};

/* The file is a sequence of groups: a line with a code, and a line with its value. */
typedef struct {
    char *at;
    slong line; /* of the value */
    slong code;
    char *value; /* trimmed and terminated; NULL at the end of the file */
} dxf_scanner;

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

static char *next_line(dxf_scanner *s) {
    if (*s->at == '\0') {
        return NULL;
    }
    char *start = s->at + strspn(s->at, " \t");
    char *end = start + length_until(start, '\n');
    s->at = end + (*end != '\0');
    s->line++;
    while (end > start && isspace((unsigned char)end[-1])) {
        end--;
    }
    *end = '\0';
    return start;
}

static kn_status next_group(dxf_scanner *s, kn_error *error) {
    do {
        char *code = next_line(s);
        while (code != NULL && *code == '\0') {
            code = next_line(s);
        }
        s->value = NULL;
        if (code == NULL) {
            return KN_OK;
        }
        char *end = NULL;
        s->code = strtol(code, &end, 10);
        if (*end != '\0') {
            return FAIL(error, KN_INVALID, "line %ld: expected a group code, but found '%s'",
                        s->line, excerpt_of(code, strlen(code)).text);
        }
        s->value = next_line(s);
    } while (s->code == CODE_COMMENT && s->value != NULL);
    return KN_OK;
}

static bool is_type(const dxf_scanner *s, const char *type) {
    return s->value != NULL && s->code == CODE_TYPE && strcasecmp(s->value, type) == 0;
}

static kn_status add_value(number_list *list, char *value, number_budget *budget, kn_error *error) {
    char *comma = strchr(value, ','); /* from a writer that followed its locale */
    if (comma != NULL && strchr(value, '.') == NULL) {
        *comma = '.';
    }
    return number_list_parse(list, value, strlen(value), budget, error);
}

/* X begins a point, whose Y and Z are 0 until they are given. */
static kn_status add_coordinate(dxf_spline *spline, const dxf_scanner *s, kn_error *error) {
    spline_draft *draft = &spline->draft;
    number_list *points = &draft->points;
    bool *given = s->code == CODE_Y ? &spline->has_y : &spline->has_z;
    if (s->code != CODE_X && (points->count == 0 || *given)) {
        return FAIL(error, KN_INVALID, "group %ld has no group 10 before it", s->code);
    }
    kn_status status = add_value(points, s->value, draft->budget, error);
    if (s->code == CODE_X) {
        spline->has_y = spline->has_z = false;
        draft->size[0]++;
        for (int c = 1; status == KN_OK && c < SPACE; c++) {
            status = number_list_parse(points, "0", 1, draft->budget, error);
        }
    } else if (status == KN_OK) {
        *given = true;
        fmpq *added = points->at + points->count - 1;
        fmpq_swap(added - (s->code == CODE_Y ? 2 : 1), added);
        number_list_truncate(points, points->count - 1);
    }
    return status;
}

static kn_status read_group(dxf_spline *spline, const dxf_scanner *s, kn_error *error) {
    spline_draft *draft = &spline->draft;
    size_t length = strlen(s->value);
    switch (s->code) {
    case CODE_X:
    case CODE_Y:
    case CODE_Z:
        return add_coordinate(spline, s, error);
    case CODE_KNOT:
        return add_value(draft->knots, s->value, draft->budget, error);
    case CODE_WEIGHT:
        spline->weighted = reserve(spline->weighted, &spline->weighted_capacity,
                                   draft->weights.count + 1, sizeof(slong));
        spline->weighted[draft->weights.count] = draft->size[0];
        return add_value(&draft->weights, s->value, draft->budget, error);
    case CODE_DEGREE:
        spline->has_degree = true;
        return parse_integer(draft->degree, s->value, length, 0, DRAFT_MOST, error);
    case CODE_KNOT_COUNT:
        return parse_integer(&spline->declared_knots, s->value, length, 0, DRAFT_MOST, error);
    case CODE_POINT_COUNT:
        return parse_integer(&spline->declared_points, s->value, length, 0, DRAFT_MOST, error);
    case CODE_LAYER:
        entry_set_name(draft->entry, s->value, strcmp(s->value, "0") == 0 ? 0 : length);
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
    number_list given = draft->weights;
    if (spline->weighted == NULL || given.count >= draft->size[0]) {
        return KN_OK;
    }
    for (slong i = 0; i < given.count; i++) {
        if (spline->weighted[i] <= (i > 0 ? spline->weighted[i - 1] : 0)) {
            return KN_OK; /* a block of the wrong length, which the draft refuses */
        }
    }
    draft->weights = (number_list){0};
    kn_status status = KN_OK;
    for (slong i = 0, next = 0; status == KN_OK && i < draft->size[0]; i++) {
        status = next < given.count && spline->weighted[next] == i + 1
                     ? number_list_add(&draft->weights, given.at + next++, 1, draft->budget, error)
                     : number_list_parse(&draft->weights, "1", 1, draft->budget, error);
    }
    text_add(&draft->entry->remarks, "points without a weight have the weight 1\n");
    number_list_free(&given);
    return status;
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
    slong line = s->line;
    kn_status status = KN_OK;
    kn_status syntax = KN_OK;
    while ((syntax = next_group(s, error)) == KN_OK && s->value != NULL && s->code != CODE_TYPE) {
        if (s->code == CODE_HANDLE) {
            entry_set_id(entry, s->value);
        } else if (status == KN_OK && !spline.ended) {
            status = read_group(&spline, s, error);
            line = status == KN_OK ? line : s->line;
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
    status = draft_settle(&spline.draft, status, line, error);
    if (is_fitted) {
        const char *what = "SPLINE with fit points alone, which define no spline";
        catalogue_drop_last(catalogue);
        catalogue_skip(catalogue, what, strlen(what));
    }
    return status;
}

/* From the section's name to its ENDSEC. */
static kn_status read_section(spline_catalogue *catalogue, dxf_scanner *s, kn_error *error) {
    slong line = s->line;
    bool has_entities = s->value != NULL && (strcasecmp(s->value, "ENTITIES") == 0 ||
                                             strcasecmp(s->value, "BLOCKS") == 0);
    const char *block = NULL;
    bool in_block_header = false;
    kn_status status = KN_OK;
    while (status == KN_OK && s->value != NULL && !is_type(s, "ENDSEC")) {
        in_block_header = s->code == CODE_TYPE ? is_type(s, "BLOCK") : in_block_header;
        if (has_entities && is_type(s, "SPLINE")) {
            status = read_spline(catalogue, s, block, error);
            continue;
        }
        if (in_block_header) {
            block = s->code == CODE_NAME ? s->value : block;
        } else if (is_type(s, "ENDBLK")) {
            block = NULL;
        } else if (has_entities && s->code == CODE_TYPE) {
            catalogue_skip(catalogue, s->value, strlen(s->value));
        }
        status = next_group(s, error);
    }
    if (status == KN_OK && s->value == NULL) {
        return FAIL(error, KN_INVALID,
                    "line %ld: this section has no ENDSEC; is the file cut short?", line);
    }
    return status;
}

static kn_status read_dxf(spline_catalogue *catalogue, char *content, size_t length,
                          kn_error *error) {
    (void)length;
    dxf_scanner s = {.at = content};
    kn_status status = next_group(&s, error);
    while (status == KN_OK && s.value != NULL && !is_type(&s, "EOF")) {
        bool begins_section = is_type(&s, "SECTION");
        if (s.code == CODE_TYPE && !begins_section && !is_type(&s, "ENDSEC")) {
            catalogue_skip(catalogue, "entity outside a section",
                           strlen("entity outside a section"));
        }
        status = next_group(&s, error);
        if (status == KN_OK && begins_section) {
            status = read_section(catalogue, &s, error);
        }
    }
    catalogue_ensure_ids(catalogue);
    return status;
}

static bool recognises_dxf(const char *content) {
    for (;;) {
        char *end = NULL;
        slong code = strtol(content, &end, 10);
        if (end == content || end[strspn(end, " \t")] != '\n') {
            return false;
        }
        end += strspn(end, " \t") + 1;
        if (code != CODE_COMMENT) {
            return code == CODE_TYPE && strncasecmp(end + strspn(end, " \t"), "SECTION", 7) == 0;
        }
        content = end + length_until(end, '\n');
    }
}

const spline_reader dxf_reader = {"DXF", recognises_dxf, read_dxf, NULL};
