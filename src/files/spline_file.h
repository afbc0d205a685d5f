/* Splines from files of any known format, which is recognised by content. Every failure's message
 * begins with the file's name. */
#ifndef FILES_SPLINE_FILE_H
#define FILES_SPLINE_FILE_H

#include "text/read_options.h"
#include "text/json/json.h"
#include "files/spline_catalogue.h"

/* The file's only spline, or the one that options->id names; NULL on failure. Lines for standard
 * error, such as what was skipped, are added to `notes`, which may be NULL. */
kn_status spline_file_load(kn_spline **spline, text *notes, const char *path,
                           const read_options *options, kn_error *error);
kn_status spline_file_parse(kn_spline **spline, text *notes, const char *bytes, size_t length,
                            const char *name, const read_options *options, kn_error *error);

/* As spline_file_load, under a reading of the inputs. If `function` is not NULL, it receives a
 * rational function, whose own numbers are then the ones rounded, or else zeros; clear it. */
kn_status spline_file_load_as(kn_spline **spline, rational_function *function, text *notes,
                              const char *path, number_format inputs, const read_options *options,
                              kn_error *error);

/* As spline_file_parse, under a reading of the inputs. */
kn_status spline_file_parse_as(kn_spline **spline, text *notes, const char *bytes, size_t length,
                               const char *name, number_format inputs, const read_options *options,
                               kn_error *error);

/* As spline_read_as, for a caller's spline. If its file holds it in another basis, as that of a
 * PPoly does, a program saw the file's numbers rounded and not the spline's; so the file is read
 * again. */
kn_status spline_file_read_as(kn_spline **result, const kn_spline *spline, number_format inputs,
                              kn_error *error);

/* As spline_file_parse, for any form of JSON that has been parsed; here the caller adds the file's
 * name. `further_keys`, up to a NULL, are the caller's own: they are allowed, and listed in
 * messages. If it is NULL, the arguments of any operation are allowed beside "operation". */
kn_status json_spline(kn_spline **spline, text *notes, const json_value *value,
                      const char *const *further_keys, number_format inputs,
                      const read_options *options, kn_error *error);

/* As source_whole, but a spline file of a binary format is not refused, and stays as it is. */
kn_status spline_file_content(char **content, size_t *length, text_source *input, kn_error *error);

/* Whether that content is meant as a spline file, rather than as a table. */
bool spline_file_recognises(const char *content, size_t length);

/* Everything in the source. Release with catalogue_clear, even on failure. */
kn_status spline_file_list(spline_catalogue *catalogue, text_source *input,
                           const read_options *options, kn_error *error);

#endif
