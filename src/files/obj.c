#include "files/obj.h"

#include <math.h>

#include "number/memory.h"
#include "number/parse.h"
#include "text/number_list.h"

#define BLANKS " \t\f\v"

/* Keywords, each between blanks. */
static const char DECORATION[] =
    " vt vn vp g o s mg usemtl mtllib usemap maplib lod bevel c_interp "
    "d_interp shadow_obj trace_obj ctech stech ";
static const char FREE_FORM[] =
    " cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ";

typedef struct {
    mesh *net;
    text_source *input;
    number_budget budget;
    number_list coordinates;
    text statement;
    slong line;   /* on which the statement begins */
    slong *lines; /* of each face */
    slong line_capacity, start_capacity, corner_capacity;
    slong loose; /* statements of points and lines */
} reader;

typedef struct {
    const char *at;
    size_t length; /* 0 after the last */
} word;

static word first_word(const char *rest) {
    rest += strspn(rest, BLANKS);
    return (word){rest, strcspn(rest, BLANKS)};
}

static word next_word(word w) {
    return first_word(w.at + w.length);
}

static bool is_among(word w, const char *keywords) {
    for (word known = first_word(keywords); known.length > 0; known = next_word(known)) {
        if (known.length == w.length && memcmp(known.at, w.at, w.length) == 0) {
            return true;
        }
    }
    return false;
}

/* Without comments, and joined where a line ends in a backslash. */
static kn_status next_statement(bool *found, reader *self, kn_error *error) {
    text_reset(&self->statement);
    *found = false;
    for (bool goes_on = true; goes_on;) {
        char *line = NULL;
        size_t length = 0;
        TRY(source_line(&line, &length, self->input, error));
        const char *name = source_name(self->input);
        if (line == NULL) {
            return *found ? FAIL(error, KN_INVALID, "%s: line %ld: the file ends after a backslash",
                                 name, source_line_number(self->input))
                          : KN_OK;
        }
        if (!*found) {
            self->line = source_line_number(self->input);
        } else if (is_among(first_word(line), "v f")) { /* or a name would swallow it */
            return FAIL(error, KN_INVALID,
                        "%s: line %ld: a backslash joins this statement to the one before it", name,
                        source_line_number(self->input));
        }
        *found = true;
        length = length_until(line, '#');
        while (length > 0 && strchr(BLANKS, line[length - 1]) != NULL) {
            length--;
        }
        goes_on = length > 0 && line[length - 1] == '\\';
        text_add_bytes(&self->statement, line, length - goes_on);
        text_add(&self->statement, " ");
    }
    return KN_OK;
}

/* x y z; then a weight, or the three or four numbers of a colour, or nothing. */
static kn_status read_vertex(reader *self, word w, kn_error *error) {
    slong start = self->coordinates.count;
    for (; w.length > 0; w = next_word(w)) {
        TRY(number_list_parse(&self->coordinates, w.at, w.length, &self->budget, error));
    }
    slong count = self->coordinates.count - start;
    if (count < 3 || count == 5 || count > 7) {
        return FAIL(error, KN_INVALID,
                    "a vertex has x, y and z, and then at most a weight or a colour; this one has "
                    "%ld number%s",
                    count, count == 1 ? "" : "s");
    }
    if (count == 4 && !fmpq_is_one(self->coordinates.at + start + 3)) {
        return FAIL(error, KN_INVALID, "the vertex has the weight %s, and a net takes only 1",
                    excerpt_of_rational(self->coordinates.at + start + 3).text);
    }
    number_list_truncate(&self->coordinates, start + 3);
    return KN_OK;
}

/* V, V/T, V//N or V/T/N. A negative V counts back from the last vertex so far. */
static kn_status read_corner(slong *vertex, const reader *self, word w, kn_error *error) {
    size_t length = strcspn(w.at, "/" BLANKS);
    slong slashes = 0;
    for (size_t i = length; i < w.length; i++) {
        slashes += w.at[i] == '/';
    }
    if (slashes > 2 || strspn(w.at, "+-/0123456789") < w.length ||
        parse_integer(vertex, w.at, length, -WORD_MAX, WORD_MAX, NULL) != KN_OK) {
        return FAIL(error, KN_INVALID, "'%s' is no corner: write V, V/T, V//N or V/T/N",
                    excerpt_of(w.at, w.length).text);
    }
    slong known = self->coordinates.count / 3;
    if (*vertex == 0) {
        return FAIL(error, KN_INVALID, "there is no vertex 0: OBJ counts from 1");
    }
    if (*vertex < -known) {
        return FAIL(error, KN_INVALID, "there is no vertex %ld: only %ld come before this face",
                    *vertex, known);
    }
    *vertex += *vertex < 0 ? known : -1;
    return KN_OK;
}

static kn_status read_face(reader *self, word w, kn_error *error) {
    mesh *net = self->net;
    slong start = mesh_corner_count(net);
    slong end = start;
    for (; w.length > 0; w = next_word(w), end++) {
        TRY(limit_check(self->budget.bounds, LIMIT_COUNT, end + 1, "the count of corners", error));
        net->corners = reserve(net->corners, &self->corner_capacity, end + 1, sizeof(slong));
        TRY(read_corner(net->corners + end, self, w, error));
    }
    if (end - start < 3) {
        return FAIL(error, KN_INVALID, "a face needs 3 corners, and this one has %ld", end - start);
    }
    slong face = net->face_count++;
    net->starts = reserve(net->starts, &self->start_capacity, face + 2, sizeof(slong));
    self->lines = reserve(self->lines, &self->line_capacity, face + 1, sizeof(slong));
    net->starts[face] = start;
    net->starts[face + 1] = end;
    self->lines[face] = self->line;
    return KN_OK;
}

static kn_status read_statement(reader *self, kn_error *error) {
    word keyword = first_word(text_string(&self->statement));
    if (is_among(keyword, "v")) {
        return read_vertex(self, next_word(keyword), error);
    }
    if (is_among(keyword, "f fo")) {
        return read_face(self, next_word(keyword), error);
    }
    if (is_among(keyword, "l p")) {
        self->loose++;
    } else if (is_among(keyword, FREE_FORM)) {
        return FAIL(error, KN_INVALID,
                    "'%s' belongs to a free-form curve or surface; export the net as polygons",
                    excerpt_of(keyword.at, keyword.length).text);
    } else if (keyword.length > 0 && !is_among(keyword, DECORATION)) {
        return FAIL(error, KN_INVALID, "'%s' begins no statement of an OBJ net",
                    excerpt_of(keyword.at, keyword.length).text);
    }
    return KN_OK;
}

/* Last, since a face may come before its vertices. */
static kn_status check_indices(const mesh *net, slong *face, kn_error *error) {
    for (*face = 0; *face < net->face_count; ++*face) {
        for (slong c = net->starts[*face]; c < net->starts[*face + 1]; c++) {
            if (net->corners[c] >= net->vertex_count) {
                return FAIL(error, KN_INVALID, "there is no vertex %ld: the file has %ld",
                            net->corners[c] + 1, net->vertex_count);
            }
        }
    }
    return KN_OK;
}

static kn_status read_net(reader *self, kn_error *error) {
    const char *name = source_name(self->input);
    for (bool found = true; found;) {
        TRY(next_statement(&found, self, error));
        TRY_AT(read_statement(self, error), error, "%s: line %ld", name, self->line);
    }
    mesh *net = self->net;
    if (self->lines == NULL) {
        return FAIL(error, KN_INVALID, "%s: there is no face, such as 'f 1 2 3'", name);
    }
    net->vertex_count = self->coordinates.count / 3;
    net->points = rationals_copy(self->coordinates.at, self->coordinates.count);
    slong face = 0;
    TRY_AT(check_indices(net, &face, error), error, "%s: line %ld", name, self->lines[face]);
    TRY_AT(mesh_join(net, &face, error), error, "%s: line %ld", name, self->lines[face]);
    return KN_OK;
}

static void add_notes(text *notes, const reader *self) {
    const mesh *net = self->net;
    const char *name = source_name(self->input);
    slong unused = 0;
    for (slong v = 0; v < net->vertex_count; v++) {
        unused += net->first[v] == NO_SIDE;
    }
    bool apart = net->face_count > 1;
    for (slong side = 0; apart && side < 2 * mesh_corner_count(net); side++) {
        apart = net->across[side] == NO_SIDE;
    }
    if (self->loose > 0) {
        text_printf(notes, "%s: statements of lines and points passed over: %ld\n", name,
                    self->loose);
    }
    if (unused > 0) {
        text_printf(notes, "%s: vertices in no face: %ld\n", name, unused);
    }
    if (apart) {
        text_printf(notes, "%s: no two faces share an edge; vertices in one place are not merged\n",
                    name);
    }
}

kn_status obj_read(mesh *net, text *notes, text_source *input, const limits *bounds,
                   kn_error *error) {
    *net = (mesh){0};
    reader self = {.net = net, .input = input, .budget = {.bounds = bounds}};
    kn_status status = read_net(&self, error);
    if (status == KN_OK) {
        add_notes(notes, &self);
    }
    number_list_free(&self.coordinates);
    text_free(&self.statement);
    flint_free(self.lines);
    return status;
}

static kn_status print_coordinate(text *out, const fmpq *x, rounding round, bool fractions,
                                  kn_error *error) {
    if (rounding_is_set(round)) {
        if (round.digits == 0 && !isfinite(round_binary(x, round.format))) {
            return FAIL(error, KN_INVALID, "the coordinate %s overflows",
                        excerpt_of_rational(x).text);
        }
        print_rounded(out, x, round);
    } else if (!print_terminating(out, x)) {
        if (fractions) {
            print_rational(out, x);
        } else {
            print_digits(out, x, OBJ_DIGITS);
        }
    }
    return KN_OK;
}

kn_status obj_write(FILE *out, const mesh *net, rounding round, bool fractions, kn_error *error) {
    text number = {0};
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < 3 * net->vertex_count; i++) {
        status = print_coordinate(text_reset(&number), net->points + i, round, fractions, error);
        (void)fprintf(out, "%s %s%s", i % 3 == 0 ? "v" : "", text_string(&number),
                      i % 3 == 2 ? "\n" : "");
    }
    text_free(&number);
    for (slong f = 0; status == KN_OK && f < net->face_count; f++) {
        (void)fputc('f', out);
        for (slong c = net->starts[f]; c < net->starts[f + 1]; c++) {
            (void)fprintf(out, " %ld", net->corners[c] + 1);
        }
        (void)fputc('\n', out);
    }
    return status;
}
