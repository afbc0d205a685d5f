/* The fixed-column file of IGES 5.3: its directory, and each entity's parameters. */
#ifndef FILES_READERS_IGES_SYNTAX_H
#define FILES_READERS_IGES_SYNTAX_H

#include "text/number_list.h"
#include "number/text.h"

typedef struct {
    const char *data; /* not terminated */
    size_t length;    /* of the columns before the section's letter */
    slong number;     /* in the file */
    bool used;
} iges_line;

typedef struct {
    iges_line *at;
    slong count, capacity;
} iges_section;

typedef struct {
    text global;
    iges_section directory;
    iges_section parameters;
    char delimiter, terminator;
} iges_file;

bool iges_recognises(const char *content);

/* Borrows the content. Release the file even on failure. */
kn_status iges_index(iges_file *file, const char *content, kn_error *error);
void iges_file_free(iges_file *file);

/* Entity e, from 0, has the directory pointer 2e + 1. */
static inline slong iges_entity_count(const iges_file *file) {
    return file->directory.count / 2;
}

typedef enum {
    IGES_TYPE = 1,
    IGES_PARAMETERS = 2,
    IGES_MATRIX = 7,
    IGES_STATUS = 9,
    IGES_LABEL = 18
} iges_field;

/* A directory field without the blanks around it. */
excerpt iges_field_text(const iges_file *file, slong entity, iges_field field);

/* Blank is 0. */
kn_status iges_field_integer(slong *value, const iges_file *file, slong entity, iges_field field,
                             kn_error *error);

/* The numeric parameters of one entity, read in order. Release `content`. */
typedef struct {
    text content;
    const char *at; /* NULL after the last */
    char delimiter;
    slong index; /* of the next one, as the specification counts */
    slong line;  /* of the first */
} iges_record;

/* Each entity's record may be opened once. */
kn_status iges_open_record(iges_record *record, iges_file *file, slong entity, kn_error *error);

/* An empty parameter is 0. */
kn_status iges_integer(slong *value, iges_record *record, slong most, kn_error *error);
kn_status iges_numbers(number_list *list, iges_record *record, slong count, number_budget *budget,
                       kn_error *error);

#endif
