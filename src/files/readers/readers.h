/* A reader for each format of spline file. */
#ifndef FILES_READERS_READERS_H
#define FILES_READERS_READERS_H

#include "files/readers/draft.h"
#include "text/json/json.h"

/* The content is decoded and terminated, and `read` may change it. `error` is never NULL. */
typedef struct {
    const char *name;
    bool (*recognises)(const char *content);
    kn_status (*read)(spline_catalogue *catalogue, char *content, size_t length, kn_error *error);
    /* Or NULL. A file that begins so is recognised too, and its content is not decoded. */
    const char *binary_signature;
} spline_reader;

/* A row for each file that defines NAME_reader. The first to recognise a content reads it. */
#define SPLINE_READERS(ROW) ROW(iges) ROW(step) ROW(dxf) ROW(g2) ROW(json)

#define DECLARE_READER(name) extern const spline_reader name##_reader;
SPLINE_READERS(DECLARE_READER)

/* For JSON that has been parsed already. */
kn_status read_json_value(spline_catalogue *catalogue, const json_value *root, kn_error *error);

/* Whether content that the JSON reader recognises is a nested list of numbers, and no spline. */
bool json_is_table(const char *content, size_t length);

#endif
