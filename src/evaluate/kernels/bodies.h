/* All the kernels, for whatever `lanes` the includer has defined. */
#ifndef EVALUATE_KERNELS_BODIES_H
#define EVALUATE_KERNELS_BODIES_H

#include "evaluate/kernels/lanes.h"

#include "evaluate/kernels/balls.h"
#include "evaluate/kernels/horner.h"
#include "evaluate/kernels/sums.h"

#define ALL_KERNELS \
    { horner, basis, sum, sum_pairs, enclose, invert, multiply, subtract, round_balls, quotient }

#endif
