#include <knotary/split.h>

#include "api/api.h"
#include "positive/algebraic_report.h"
#include "positive/split.h"

static kn_status fail_for_poles(const root_list *poles, kn_error *error) {
    text first = {0};
    print_root(&first, poles->at, root_style_for(poles, (rounding){0}));
    error_set(error, "the curve has %ld pole%s at x = %s", poles->count,
              poles->count == 1 ? "," : "s, the first",
              excerpt_of(first.data, (size_t)first.length).text);
    text_free(&first);
    return KN_UNDEFINED;
}

/* With "round" a binary format, the result has its numbers and not their decimals. */
static kn_status take_split(kn_spline **result, double *distance, split_result *made,
                            const kn_spline *curve, const split_request *request, kn_error *error) {
    TRY(split_curve(made, curve, request, error));
    if (made->poles.count > 0) {
        return fail_for_poles(&made->poles, error);
    }
    TRY(spline_read_as(result, made->spline,
                       made->round.digits > 0 ? FORMAT_WRITTEN : made->round.format, error));
    if (distance != NULL) {
        *distance = mag_get_d(made->distance);
    }
    return KN_OK;
}

static kn_status split(kn_spline **result, double *distance, const kn_spline *curve,
                       const char *method, const kn_options *options, kn_error *error) {
    TRY(require_pointer(result, "the place for the result", error));
    *result = NULL;
    TRY(require_pointer(curve, "the curve", error));
    settings given = settings_of(options);
    split_request request = {.round = given.round, .bounds = &given.bounds};
    TRY_AT(parse_split_method(&request.method, method, error), error, "the method");
    TRY(settings_check(&given, error));
    kn_spline *owned = NULL;
    TRY(spline_under(&curve, &owned, curve, given.inputs, error));
    split_result made;
    kn_status status = take_split(result, distance, &made, curve, &request, error);
    split_result_clear(&made);
    spline_free(owned);
    return status;
}

kn_status kn_split(kn_spline **result, double *distance, const kn_spline *curve, const char *method,
                   const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, split(result, distance, curve, method, options, error));
}

static kn_status find_poles(size_t *count, double *parameters, size_t *multiplicities, size_t room,
                            const kn_spline *curve, const kn_options *options, kn_error *error) {
    TRY(require_pointer(count, "the place for the count", error));
    *count = 0;
    TRY(require_pointer(curve, "the curve", error));
    if (room > PTRDIFF_MAX / sizeof(double) && (parameters != NULL || multiplicities != NULL)) {
        return FAIL(error, KN_INVALID, "no array has room for %zu poles", room);
    }
    settings given = settings_of(options);
    kn_spline *owned = NULL;
    TRY(spline_under(&curve, &owned, curve, given.inputs, error));
    root_list poles = {0};
    kn_status status = curve_poles(&poles, curve, &given.bounds, error);
    *count = status == KN_OK ? (size_t)poles.count : 0;
    for (size_t i = 0; i < *count && i < room; i++) {
        if (parameters != NULL) {
            parameters[i] = root_nearest_double(poles.at + i);
        }
        if (multiplicities != NULL) {
            multiplicities[i] = (size_t)poles.at[i].multiplicity;
        }
    }
    root_list_clear(&poles);
    spline_free(owned);
    return status;
}

kn_status kn_poles(size_t *count, double *parameters, size_t *multiplicities, size_t room,
                   const kn_spline *curve, const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved,
                   find_poles(count, parameters, multiplicities, room, curve, options, error));
}
