/* A reader for each format of spline file; spline_file.c lists them. */
#ifndef FILES_READERS_READERS_H
#define FILES_READERS_READERS_H

#include "files/readers/draft.h"

/* The content is decoded and terminated, and `read` may change it. `error` is never NULL. */
typedef struct {
    const char *name;
    bool (*recognises)(const char *content);
    kn_status (*read)(spline_catalogue *catalogue, char *content, size_t length, kn_error *error);
} spline_reader;

extern const spline_reader json_reader, step_reader, iges_reader, dxf_reader, g2_reader;

#endif
