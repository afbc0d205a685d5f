/* What `stability` and `merge` write once a study is whole. */
#ifndef STABILITY_STUDY_OUTPUT_H
#define STABILITY_STUDY_OUTPUT_H

#include "command/command.h"
#include "stability/study.h"

/* For both commands' tables of options. */
// clang-format off
#define STUDY_OUTPUT_OPTIONS                                                                      \
    {"svg", "FILE", "draw the errors there, against the parameter, the longest sweep or the condition", false},  \
    {"html", "FILE", "write a self-contained report there, with figures and tables", false},      \
    {"worst", "DIR", "write each worst input there, as a spline file with its command", false}
// clang-format on

/* The first of those options that is given, or NULL. */
const char *study_output_asked(const invocation *call);

/* Makes the folder if it is not there. */
kn_status make_folder(const char *path, kn_error *error);

/* Fails now, before a long run, if an output has no folder to go to. */
kn_status check_study_outputs(const invocation *call, kn_error *error);

kn_status write_study(invocation *call, const study *whole, kn_error *error);

#endif
