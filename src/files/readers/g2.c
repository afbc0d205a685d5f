/* GoTools' g2: objects one after another, each a header and then numbers apart by blanks. */
#include <ctype.h>

#include "files/readers/readers.h"
#include "number/memory.h"
#include "number/parse.h"

enum { CURVE = 100, SURFACE = 200, TRIMMED_SURFACE = 210, VOLUME = 700 };

typedef struct {
    const char *at;
    slong line;
} g2_scanner;

static const char *class_name(slong code) {
    static const char *const names[] = {[100] = "SplineCurve",
                                        [110] = "CurveOnSurface",
                                        [111] = "CurveOnVolume",
                                        [120] = "Line",
                                        [130] = "Circle",
                                        [140] = "Ellipse",
                                        [150] = "BoundedCurve",
                                        [160] = "Hyperbola",
                                        [170] = "Parabola",
                                        [200] = "SplineSurface",
                                        [210] = "BoundedSurface",
                                        [211] = "SurfaceOnVolume",
                                        [240] = "CompositeSurface",
                                        [250] = "Plane",
                                        [260] = "Cylinder",
                                        [261] = "SurfaceOfLinearExtrusion",
                                        [270] = "Sphere",
                                        [280] = "Cone",
                                        [290] = "Torus",
                                        [291] = "SurfaceOfRevolution",
                                        [292] = "Disc",
                                        [293] = "LRSplineSurface",
                                        [294] = "TSplineSurface",
                                        [400] = "PointCloud",
                                        [410] = "LineCloud",
                                        [510] = "RectGrid"};
    return code < LENGTH_OF(names) && names[code] != NULL ? names[code] : "object of another class";
}

/* Moves to the next word, past comments, and returns its length. */
static size_t peek(g2_scanner *s) {
    while (isspace((unsigned char)*s->at) || *s->at == '#') {
        s->line += *s->at == '\n';
        s->at = *s->at == '#' ? s->at + length_until(s->at, '\n') : s->at + 1;
    }
    return strcspn(s->at, " \t\n\v\f");
}

static kn_status refuse_end(kn_error *error) {
    return FAIL(error, KN_INVALID, "the file ends in the middle of an object; is it cut short?");
}

static kn_status read_integer(slong *value, g2_scanner *s, slong least, slong most,
                              const char *what, kn_error *error) {
    size_t length = peek(s);
    if (length == 0) {
        return refuse_end(error);
    }
    s->at += length;
    TRY_AT(parse_integer(value, s->at - length, length, least, most, error), error, "%s", what);
    return KN_OK;
}

static kn_status read_numbers(number_list *list, g2_scanner *s, slong count, number_budget *budget,
                              kn_error *error) {
    for (slong i = 0; i < count; i++) {
        size_t length = peek(s);
        TRY(length > 0 ? number_list_parse(list, s->at, length, budget, error) : refuse_end(error));
        s->at += length;
    }
    return KN_OK;
}

/* A header is the class, two numbers of a version, and a count of integers that follow, which is 0
 * or 4 for a colour. Moves past it, or returns false. */
static bool read_header(slong *code, g2_scanner *s) {
    g2_scanner ahead = *s;
    slong version = 0;
    slong extra = 0;
    bool found = read_integer(code, &ahead, 100, 999, "", NULL) == KN_OK &&
                 read_integer(&version, &ahead, 0, 9, "", NULL) == KN_OK &&
                 read_integer(&version, &ahead, 0, 9, "", NULL) == KN_OK &&
                 read_integer(&extra, &ahead, 0, 16, "", NULL) == KN_OK;
    for (slong i = 0; found && i < extra; i++) {
        found = read_integer(&version, &ahead, -DRAFT_MOST, DRAFT_MOST, "", NULL) == KN_OK;
    }
    *s = found ? ahead : *s;
    return found;
}

/* Objects do not give their length, so the next is found by its header, on a line of its own. A
 * point of four coordinates could look like one only if its weight were 0. */
static void skip_object(g2_scanner *s) {
    for (;;) {
        s->at = s->at + length_until(s->at, '\n');
        size_t length = peek(s);
        g2_scanner ahead = *s;
        slong code = 0;
        if (length == 0) {
            return;
        }
        if (length == 3 && read_header(&code, &ahead) && ahead.line == s->line) {
            slong words = 0;
            for (g2_scanner word = *s; (length = peek(&word)) > 0 && word.line == s->line;
                 words++) {
                word.at += length;
            }
            if ((words == 4 || words == 8) && (peek(&ahead) == 0 || ahead.line > s->line)) {
                return;
            }
        }
    }
}

static kn_status read_body(spline_draft *draft, g2_scanner *s, kn_error *error) {
    slong rational = 0;
    TRY(read_integer(&draft->dimension, s, 1, DRAFT_MOST, "the dimension", error));
    TRY(read_integer(&rational, s, 0, 1, "the rational flag", error));
    draft->homogeneous = rational == 1;
    draft->dimension += rational;
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        slong order = 1;
        TRY(read_integer(draft->size + a, s, 1, DRAFT_MOST, "the count of points", error));
        TRY(read_integer(&order, s, 1, DRAFT_MOST, "the order", error));
        TRY(read_numbers(draft->knots + a, s, draft->size[a] + order, draft->budget, error));
        draft->degree[a] = order - 1;
    }
    slong numbers = saturating_product(draft->dimension, draft_point_count(draft));
    return read_numbers(&draft->points, s, numbers, draft->budget, error);
}

static kn_status read_spline(spline_catalogue *catalogue, g2_scanner *s, slong id, slong code,
                             kn_error *error) {
    spline_draft draft = draft_for(catalogue, catalogue_add(catalogue, id));
    draft.axes = code == CURVE ? 1 : code == VOLUME ? 3 : 2;
    draft.entry->needs_id = code == VOLUME;
    draft.u_runs_fastest = true;
    if (code == TRIMMED_SURFACE) {
        text_add(&draft.entry->remarks, "the file trims it, but it is read whole\n");
    }
    slong line = s->line;
    kn_status status = read_body(&draft, s, error);
    if (status != KN_OK) { /* there is no telling where the next object begins */
        return draft_finish(&draft, FAIL_AT(error, status, "line %ld", s->line), error);
    }
    return draft_settle(&draft, KN_OK, "line", line, error);
}

/* The class of the surface comes first, but for old files, in which it is always a spline. Then
 * come the count of loops and their curves. */
static kn_status read_trimmed(spline_catalogue *catalogue, g2_scanner *s, slong id,
                              kn_error *error) {
    g2_scanner ahead = *s;
    slong code = SURFACE;
    if (read_integer(&code, &ahead, 100, 999, "", NULL) == KN_OK) {
        *s = ahead;
    }
    char what[64] = "boundary of a BoundedSurface";
    if (code == SURFACE) {
        TRY(read_spline(catalogue, s, id, TRIMMED_SURFACE, error));
    } else {
        (void)snprintf(what, sizeof what, "BoundedSurface on a %s", class_name(code));
    }
    catalogue_skip(catalogue, what);
    skip_object(s);
    return KN_OK;
}

static kn_status read_g2(spline_catalogue *catalogue, char *content, size_t length,
                         kn_error *error) {
    (void)length;
    g2_scanner s = {content, 1};
    for (slong id = 1; peek(&s) > 0; id++) {
        slong code = 0;
        if (!read_header(&code, &s)) {
            return FAIL(error, KN_INVALID,
                        "line %ld: expected a header such as '200 1 0 0', but found '%s'; does the "
                        "object before it have more numbers than its counts say?",
                        s.line, excerpt_of(s.at, strcspn(s.at, "\n")).text);
        }
        if (code == CURVE || code == SURFACE || code == VOLUME) {
            TRY(read_spline(catalogue, &s, id, code, error));
        } else if (code == TRIMMED_SURFACE) {
            TRY(read_trimmed(catalogue, &s, id, error));
        } else {
            catalogue_skip(catalogue, class_name(code));
            skip_object(&s);
        }
    }
    return KN_OK;
}

static bool recognises_g2(const char *content) {
    slong code = 0;
    return read_header(&code, &(g2_scanner){content, 1});
}

const spline_reader g2_reader = {"g2", recognises_g2, read_g2, NULL};
