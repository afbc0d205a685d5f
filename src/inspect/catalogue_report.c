#include "inspect/catalogue_report.h"

#include "number/memory.h"
#include "positive/algebraic_report.h"
#include "positive/spans.h"
#include "spline/summary.h"

static const root_style POLE_STYLE = {.round.digits = 17};

typedef struct {
    const catalogue_entry *entry;
    const kn_spline *spline;
    int axes;
    axis_summary along[MAX_AXES];
    const char *weights;
    root_list poles;
    bool poles_are_known;
} description;

static const char *name_of_signs(weight_signs signs) {
    if (signs.negative > 0 && signs.positive > 0) {
        return "mixed";
    }
    if (signs.negative > 0) {
        return signs.zero > 0 ? "non-positive" : "negative";
    }
    if (signs.positive > 0) {
        return signs.zero > 0 ? "non-negative" : "positive";
    }
    return signs.zero > 0 ? "zero" : "none";
}

/* Adds the entry's remarks, as lines. Clear the description's poles. */
static description describe(text *remarks, const catalogue_entry *entry, const limits *bounds) {
    const kn_spline *spline = entry->spline;
    weight_signs signs = weight_signs_of(spline);
    description d = {.entry = entry,
                     .spline = spline,
                     .axes = FLINT_MIN(spline->axes, MAX_AXES),
                     .weights = name_of_signs(signs)};
    for (int a = 0; a < d.axes; a++) {
        d.along[a] = axis_summary_of(spline->axis + a);
        if (spline->axis[a].weight_functions != NULL) {
            text_printf(remarks, d.axes == 1 ? "weight functions: " : "weight functions along %c: ",
                        AXIS_LETTERS[a]);
            weight_functions_describe(remarks, spline->axis[a].weight_functions);
            text_add(remarks, "; the smoothness is that of the generalised derivatives\n");
        }
    }
    text_add(remarks, text_string(&entry->remarks));
    d.poles_are_known = signs.zero == 0 && (signs.negative == 0 || signs.positive == 0);
    if (!d.poles_are_known && d.axes == 1) {
        kn_error cause = {{0}};
        d.poles_are_known = curve_poles(&d.poles, spline, bounds, &cause) == KN_OK;
        if (!d.poles_are_known) {
            text_printf(remarks, "poles: %s\n", cause.message);
            root_list_clear(&d.poles);
        }
    }
    return d;
}

/* Cuts the next line off the text, or returns NULL. */
static const char *next_line(char **rest) {
    const char *line = cut_at(rest, '\n');
    return line != NULL && *line != '\0' ? line : NULL;
}

typedef enum { DEGREE, POINTS, INTERVAL, PIECES, SMOOTHNESS, PERIODIC, CLAMPED, FACTS } axis_fact;

static const char *const fact_names[FACTS] = {"degree",     "points",   "domain", "pieces",
                                              "smoothness", "periodic", "clamped"};

static slong fact_value(const description *d, int a, axis_fact fact) {
    const axis *x = d->spline->axis + a;
    const axis_summary *s = d->along + a;
    const slong values[FACTS] = {x->degree,     x->points,   0,         s->pieces,
                                 s->smoothness, x->periodic, s->clamped};
    return values[fact];
}

static void put_fact(json_writer *w, const char *key, const description *d, int a, axis_fact fact) {
    if (fact == INTERVAL) {
        json_begin_array(w, key, JSON_ONE_LINE);
        json_put_rational(w, NULL, axis_start(d->spline->axis + a));
        json_put_rational(w, NULL, axis_end(d->spline->axis + a));
        json_end_array(w);
    } else if (fact == SMOOTHNESS && !d->along[a].has_joins) {
        json_put_string(w, key, NULL);
    } else if (fact == PERIODIC || fact == CLAMPED) {
        json_put_flag(w, key, fact_value(d, a, fact) != 0);
    } else {
        json_put_integer(w, key, fact_value(d, a, fact));
    }
}

static void put_description(report *r, const description *d, text *remarks) {
    json_writer *w = report_json(r);
    json_begin_object(w, NULL, JSON_BLOCK);
    json_put_string(w, "id", d->entry->id);
    json_put_string(w, "kind", spline_kinds[d->axes]);
    json_put_string(w, "name", d->entry->name);
    json_put_integer(w, "dimension", d->spline->dimension);
    for (axis_fact fact = DEGREE; fact < FACTS; fact++) {
        if (d->axes == 1) {
            put_fact(w, fact_names[fact], d, 0, fact);
            continue;
        }
        json_begin_array(w, fact_names[fact], JSON_ONE_LINE);
        for (int a = 0; a < d->axes; a++) {
            put_fact(w, NULL, d, a, fact);
        }
        json_end_array(w);
    }
    json_put_string(w, "weights", d->weights);
    if (d->poles_are_known) {
        report_root_values(r, "poles", &d->poles, POLE_STYLE);
    } else {
        json_put_string(w, "poles", NULL);
    }
    json_begin_array(w, "notes", JSON_ONE_LINE);
    char *rest = remarks->length > 0 ? remarks->data : NULL;
    for (const char *line = next_line(&rest); line != NULL; line = next_line(&rest)) {
        json_put_string(w, NULL, line);
    }
    json_end_array(w);
    json_end_object(w);
}

/* A short decimal if x is one, since CAD files are written so; else as messages show it. */
static void print_as_typed(text *out, const fmpq_t x) {
    if (fmpz_is_one(fmpq_denref(x)) || !print_terminating(out, x)) {
        text_add(out, excerpt_of_rational(x).text);
    }
}

static void print_fact(text *out, const description *d, int a, axis_fact fact) {
    const axis *x = d->spline->axis + a;
    if (fact == INTERVAL) {
        text_add(out, "[");
        print_as_typed(out, axis_start(x));
        text_add(out, ", ");
        print_as_typed(out, axis_end(x));
        text_add(out, "]");
    } else if (fact == SMOOTHNESS && !d->along[a].has_joins) {
        text_add(out, "one piece");
    } else if (fact == SMOOTHNESS && d->along[a].smoothness < 0) {
        text_add(out, "may jump");
    } else if (fact == PERIODIC) {
        text_add(out, x->periodic ? "periodic" : d->along[a].clamped ? "clamped" : "unclamped");
    } else {
        text_printf(out, "%s%ld", fact == SMOOTHNESS ? "C" : "", fact_value(d, a, fact));
    }
}

static const char *const columns[] = {"id",     "kind",       "dimension", "degree",  "points",
                                      "domain", "smoothness", "ends",      "weights", "poles"};

static void put_row(report *r, const description *d) {
    static const axis_fact shown[] = {DEGREE, POINTS, INTERVAL, SMOOTHNESS, PERIODIC};
    text cell = {0};
    report_cell(r, d->entry->id);
    report_cell(r, spline_kinds[d->axes]);
    report_cell_integer(r, d->spline->dimension);
    for (slong i = 0; i < LENGTH_OF(shown); i++) {
        text_reset(&cell);
        for (int a = 0; a < d->axes; a++) {
            text_add(&cell, a == 0 ? "" : " x ");
            print_fact(&cell, d, a, shown[i]);
        }
        report_cell(r, text_string(&cell));
    }
    report_cell(r, d->weights);
    print_roots(text_reset(&cell), &d->poles, POLE_STYLE);
    report_cell(r, !d->poles_are_known ? "unknown" : cell.length == 0 ? "none" : cell.data);
    text_free(&cell);
}

/* Adds lines for people to `footnotes`. */
static void report_entry(report *r, text *footnotes, const catalogue_entry *entry,
                         const limits *bounds) {
    text remarks = {0};
    if (report_json(r) == NULL && entry->name != NULL) {
        text_printf(&remarks, "named '%s'\n", entry->name);
    }
    description d = describe(&remarks, entry, bounds);
    if (report_json(r) != NULL) {
        put_description(r, &d, &remarks);
    } else {
        put_row(r, &d);
        char *rest = remarks.data;
        for (const char *line = next_line(&rest); line != NULL; line = next_line(&rest)) {
            text_printf(footnotes, "%s: %s\n", entry->id, line);
        }
    }
    root_list_clear(&d.poles);
    text_free(&remarks);
}

static void report_omissions(report *r, const spline_catalogue *catalogue) {
    slong unreadable = 0;
    for (slong i = 0; i < catalogue->count; i++) {
        unreadable += catalogue->entries[i].spline == NULL;
    }
    if (unreadable > 0 || report_json(r) != NULL) {
        report_gap(r);
        report_table_begin(r, "unreadable", (const char *const[]){"id", "cause"}, 2);
        for (slong i = 0; i < catalogue->count; i++) {
            if (catalogue->entries[i].spline == NULL) {
                report_cell(r, catalogue->entries[i].id);
                report_cell(r, text_string(&catalogue->entries[i].remarks));
            }
        }
        report_table_end(r);
    }
    if (catalogue->skipped_count > 0 || report_json(r) != NULL) {
        report_gap(r);
        report_line(r, "Skipped:");
        report_table_begin(r, "skipped", (const char *const[]){"count", "what"}, 2);
        for (slong i = 0; i < catalogue->skipped_count; i++) {
            report_cell_integer(r, catalogue->skipped[i].count);
            report_cell(r, catalogue->skipped[i].what);
        }
        report_table_end(r);
    }
}

/* Returns the count of splines that can be read. */
static slong report_counts(report *r, const spline_catalogue *catalogue) {
    slong counts[1 + MAX_AXES] = {0};
    for (slong i = 0; i < catalogue->count; i++) {
        counts[catalogue->entries[i].spline != NULL ? catalogue->entries[i].spline->axes : 0]++;
    }
    report_string(r, "format", NULL, catalogue->format);
    text line = {0};
    for (int axes = 1; axes <= MAX_AXES; axes++) {
        text_printf(text_reset(&line), "%ss", spline_kinds[axes]);
        report_integer(r, text_string(&line), NULL, counts[axes]);
    }
    text_printf(text_reset(&line), "%s:", catalogue->format);
    for (int axes = 1; axes <= MAX_AXES && (axes < MAX_AXES || counts[axes] > 0); axes++) {
        text_printf(&line, "%s %ld %s%s", axes > 1 ? "," : "", counts[axes], spline_kinds[axes],
                    counts[axes] == 1 ? "" : "s");
    }
    if (counts[0] > 0) {
        text_printf(&line, ", and %ld that cannot be read", counts[0]);
    }
    report_line(r, "%s", text_string(&line));
    text_free(&line);
    return catalogue->count - counts[0];
}

void report_catalogue(report *r, const void *result) {
    const catalogue_listing *listing = result;
    const spline_catalogue *catalogue = listing->catalogue;
    text footnotes = {0};
    if (report_counts(r, catalogue) > 0 || report_json(r) != NULL ||
        report_format(r) == OUTPUT_CSV) {
        report_gap(r);
        report_table_begin(r, "splines", columns, LENGTH_OF(columns));
        for (slong i = 0; i < catalogue->count; i++) {
            const catalogue_entry *entry = catalogue->entries + i;
            if (entry->spline != NULL && (listing->only == NULL || entry == listing->only)) {
                report_entry(r, &footnotes, entry, catalogue->options.bounds);
            }
        }
        report_table_end(r);
    }
    char *rest = footnotes.data;
    if (footnotes.length > 0) {
        report_gap(r);
    }
    for (const char *line = next_line(&rest); line != NULL; line = next_line(&rest)) {
        report_line(r, "%s", line);
    }
    text_free(&footnotes);
    if (listing->only == NULL) {
        report_omissions(r, catalogue);
    }
}
