#include "operation/weighted_refinement.h"

#include "operation/construction_write.h"
#include "files/spline_write.h"
#include "evaluate/weighted_sampler.h"
#include "tchebycheff/refine.h"

kn_status write_weighted_refinement(FILE *out, const kn_spline *spline,
                                    const refinement along[MAX_AXES], const settings *options,
                                    kn_error *error) {
    rounding target = weighted_rounding(spline, options);
    const limits *bounds = &options->bounds;
    construction made = {0};
    kn_status status =
        rounding_is_set(target)
            ? tchebycheff_refine_rounded(&made.spline, spline, along, target, bounds, error)
            : tchebycheff_refine(&made, spline, along, &options->ar, bounds, error);
    if (status == KN_OK && rounding_is_set(target) && !rounding_is_set(options->round)) {
        json_put_spline(&(json_writer){.out = out}, NULL, made.spline,
                        &(spline_style){.round = target, .exact_knots = true});
    } else if (status == KN_OK) {
        status = write_construction(out, &made, target, error);
    }
    construction_free(&made);
    return status;
}
