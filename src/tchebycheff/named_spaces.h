/* The weight functions of the hyperbolic, trigonometric and exponential spaces. */
#ifndef TCHEBYCHEFF_NAMED_SPACES_H
#define TCHEBYCHEFF_NAMED_SPACES_H

#include "spline/spline.h"

/* The axis's functions as a list, to be freed: its own, those of its space, or unit ones. */
weight_functions *weights_written_out(const axis *a);

/* Whether a tension or a frequency is valid. */
kn_status check_space_parameter(const weight_functions *named, kn_error *error);

#endif
