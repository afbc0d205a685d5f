/* Splines from files of any known format, which is recognised by content. Every failure's message
 * begins with the file's name. */
#ifndef FILES_SPLINE_FILE_H
#define FILES_SPLINE_FILE_H

#include "text/read_options.h"
#include "text/source.h"
#include "files/spline_catalogue.h"

/* The file's only spline, or the one that options->id names; NULL on failure. Lines for standard
 * error, such as what was skipped, are added to `notes`, which may be NULL. */
kn_status spline_file_load(kn_spline **spline, text *notes, const char *path,
                           const read_options *options, kn_error *error);
kn_status spline_file_parse(kn_spline **spline, text *notes, const char *bytes, size_t length,
                            const char *name, const read_options *options, kn_error *error);

/* Everything in the source. Release with catalogue_clear, even on failure. */
kn_status spline_file_list(spline_catalogue *catalogue, text_source *input,
                           const read_options *options, kn_error *error);

#endif
