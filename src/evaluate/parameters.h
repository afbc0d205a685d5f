/* The parameters that --at, --at-file and --grid give, in that order. */
#ifndef EVALUATE_PARAMETERS_H
#define EVALUATE_PARAMETERS_H

#include "command/command.h"
#include "text/table/table.h"

/* clang-format off */
#define PARAMETER_OPTIONS \
    {"at", "A,B,...", "the parameters; U:V on a surface, U:V:W on a volume", true}, \
    {"at-file", "FILE", "a table whose first columns, one for each axis, hold the parameters", false}, \
    {"grid", "N", "N evenly spaced parameters along each axis, ends included; or N:M, or N:M:L", false}
/* clang-format on */

/* For a table that begins with parameters of this spline. */
table_request request_parameters(const kn_spline *spline, const query *ask);

typedef kn_status parameter_visitor(void *context, const fmpq *at, kn_error *error);

/* So many parameters along each axis, the last running fastest. */
typedef struct {
    slong counts[MAX_AXES];
    slong total;
} parameter_grid;

typedef kn_status grid_visitor(void *context, const parameter_grid *grid, kn_error *error);

/* Each has had the reading `inputs` applied; a grid comes whole. It is an error if there is none.
 */
kn_status call_each_parameter(parameter_visitor *visit, grid_visitor *visit_grid, void *context,
                              const invocation *call, const kn_spline *spline, number_format inputs,
                              kn_error *error);

void grid_parameter(fmpq *at, const parameter_grid *grid, slong index, const kn_spline *spline,
                    number_format inputs);

#endif
