/* The options that commands and the C interface share, read from their text. */
#ifndef COMMAND_SETTINGS_H
#define COMMAND_SETTINGS_H

#include "text/read_options.h"
#include "text/report.h"
#include "text/suggest.h"
#include "scheme/scheme.h"
#include "spline/locate.h"
#include "number/grade.h"

typedef struct kn_options {
    arith ar;
    bool arith_given;
    rounding round;
    number_format inputs;
    bool inputs_given;
    const scheme *method; /* NULL unless given */
    query ask;
    bool side_given;
    int derivative_orders; /* how many were given */
    pass_mark mark;
    limits bounds;
    char *id;
    bool homogeneous;
    char decimal_mark;
    char *columns;
    yes_or_no header, index;
    output_format format;
    uint64_t seed; /* 1 unless given */
    slong cases;   /* 0 unless given */
    slong threads; /* 0 unless given */
    slong shard;
    slong shards; /* 0 unless given */
} settings;

typedef struct {
    const char *name;
    const char *argument; /* as --help shows it, NULL for a flag; a|b|c lists all the choices */
    const char *help;
    kn_status (*parse)(settings *self, const char *value, kn_error *error);
    const char *group; /* a word that stands for it and its like in a command's `shared`; or NULL */
} setting;

extern const setting shared_settings[];
extern const slong shared_setting_count;

/* NULL if there is none of that name. */
const setting *setting_named(const char *name);

settings settings_default(void);
void settings_clear(settings *self);

/* `value` is ignored for a flag. */
kn_status settings_set(settings *self, const char *name, const char *value, kn_error *error);

/* Points into the settings. */
read_options settings_read_options(const settings *self);

/* The reading of inputs: that given, else `otherwise`. */
static inline number_format settings_inputs(const settings *self, number_format otherwise) {
    return self->inputs_given ? self->inputs : otherwise;
}

/* The query, once it is known to suit the spline: a surface needs a derivative as K:L. */
kn_status settings_query(query *ask, const settings *self, const kn_spline *spline, bool basis,
                         kn_error *error);

/* Parsers for commands' own options too. */
kn_status parse_scheme(const scheme **method, const char *value, kn_error *error);
kn_status parse_arith(arith *ar, const char *value, kn_error *error);

/* Checks what depends on several settings, such as a precision against its limit. */
kn_status settings_check(const settings *self, kn_error *error);

#endif
