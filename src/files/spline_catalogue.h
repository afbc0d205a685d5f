/* What a file holds: its splines, and a count of all else. */
#ifndef FILES_SPLINE_CATALOGUE_H
#define FILES_SPLINE_CATALOGUE_H

#include "text/number_list.h"
#include "text/read_options.h"
#include "number/text.h"
#include "files/rational_function.h"

typedef struct {
    char *id;
    char *name;                 /* the file's own label, in ASCII, or NULL */
    kn_spline *spline;          /* NULL if it cannot be read; `remarks` then gives the cause */
    text remarks;               /* lines */
    bool needs_id;              /* a g2 volume: beside one other spline, that one is meant */
    bool is_rounded;            /* the reading of inputs has been applied */
    rational_function function; /* if the file gives the curve as one */
} catalogue_entry;

typedef struct {
    char *what;
    slong count;
} skipped_kind;

typedef struct {
    const char *format;
    bool has_ids; /* false if the format holds just one spline */
    catalogue_entry *entries;
    slong count, capacity;
    skipped_kind *skipped; /* sorted by name */
    slong skipped_count, skipped_capacity;
    read_options options;
    number_format inputs;
    const char *const *further_keys; /* see json_spline */
    number_budget budget;
} spline_catalogue;

/* A new entry, valid until the next one is made. */
catalogue_entry *catalogue_add(spline_catalogue *catalogue, slong id);

void catalogue_drop_last(spline_catalogue *catalogue);

/* Numbers the entries from 1, unless each has an id of its own. */
void catalogue_ensure_ids(spline_catalogue *catalogue);

/* Labels come in any code page, and go into JSON and onto terminals. */
excerpt ascii_excerpt(const char *bytes, size_t length);

void entry_set_id(catalogue_entry *entry, const char *id);
void entry_set_name(catalogue_entry *entry, const char *name, size_t length);

/* Counts one more thing of this kind that is no spline. */
void catalogue_skip(spline_catalogue *catalogue, const char *what);

/* "3 LINE, 1 CIRCLE", with at most `most` kinds by name. */
void catalogue_print_skipped(text *out, const spline_catalogue *catalogue, slong most);

/* The readable entry that options.id names, or the only one. */
kn_status catalogue_choose(catalogue_entry **entry, const spline_catalogue *catalogue,
                           kn_error *error);

void catalogue_clear(spline_catalogue *catalogue);

#endif
