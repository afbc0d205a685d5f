/* A study's figures: the largest error against the parameter and the longest sweep, or
 * against the condition number. */
#ifndef STABILITY_PICTURE_H
#define STABILITY_PICTURE_H

#include "stability/summary.h"

/* Either path may be NULL. */
kn_status save_study_pictures(const study_summary *summary, const char *svg_path,
                              const char *html_path, kn_error *error);

#endif
