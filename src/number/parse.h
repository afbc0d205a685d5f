/* Exact reading of numbers from text. */
#ifndef NUMBER_PARSE_H
#define NUMBER_PARSE_H

#include "number/limits.h"
#include "number/round.h"

/* Reads the whole of input[0..length), blanks around it aside: an integer, a decimal (7.6, 1., .5,
 * 1e-400, Fortran's 1.0D0), a hex float (0x1.8p-3), or a quotient of two of those (1/3). NaN,
 * infinity and 1/0 are KN_INVALID. Independent of the locale. */
kn_status parse_number(fmpq_t value, const char *input, size_t length, const limits *bounds,
                       kn_error *error);

/* The same, then rounded as `inputs` says; overflow is KN_INVALID. */
kn_status parse_input(fmpq_t value, const char *input, size_t length, number_format inputs,
                      const limits *bounds, kn_error *error);

/* One such number, or for two axes a pair U:V. */
kn_status parse_parameter(fmpq *at, int axes, const char *input, size_t length,
                          number_format inputs, const limits *bounds, kn_error *error);

/* As parse_number, for a whole number from `least` to `most`. */
kn_status parse_integer(slong *value, const char *input, size_t length, slong least, slong most,
                        kn_error *error);

#endif
