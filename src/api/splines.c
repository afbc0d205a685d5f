/* Making, reading and writing splines. */
#include "api/api.h"

#include <knotary/flint.h>

#include "files/spline_file.h"
#include "files/spline_write.h"
#include "number/memory.h"
#include "spline/doubles.h"

/* Sets *spline to NULL. */
static kn_status require_place(kn_spline **spline, kn_error *error) {
    TRY(require_pointer(spline, "the place for the spline", error));
    *spline = NULL;
    return KN_OK;
}

/* All of the data but its arrays. */
static kn_status shape_from(spline_data *data, const kn_axis *axes, size_t axis_count,
                            size_t dimension, const settings *given, kn_error *error) {
    TRY(require_pointer(axes, "the array of axes", error));
    if (axis_count < 1 || axis_count > MAX_AXES) {
        return FAIL(error, KN_INVALID, "a spline has 1, 2 or 3 axes, not %zu", axis_count);
    }
    *data = (spline_data){.axes = (int)axis_count};
    TRY(count_from(&data->dimension, dimension, "the dimension", given, error));
    slong numbers = FLINT_MAX(data->dimension, 1);
    for (size_t a = 0; a < axis_count; a++) {
        axis_data *along = data->axis + a;
        *along = (axis_data){.degree = axes[a].degree, .periodic = axes[a].periodic != 0};
        TRY(count_from(&along->knot_count, axes[a].knot_count, "the count of knots", given, error));
        TRY(count_from(&along->points, axes[a].point_count, "the count of points", given, error));
        if (along->points == 0) {
            return FAIL(error, KN_INVALID, "the count of points is 0");
        }
        numbers = saturating_product(numbers, along->points);
    }
    return limit_check(&given->bounds, LIMIT_COUNT, numbers, "the count of coordinates", error);
}

static kn_status require_knots(const void *knots, kn_error *error) {
    return knots != NULL ? KN_OK : FAIL(error, KN_INVALID, "the knots are NULL");
}

kn_status kn_spline_new(kn_spline **spline, const kn_axis *axes, size_t axis_count,
                        const double *points, size_t dimension, const double *weights,
                        const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    spline_data shape;
    TRY(require_place(spline, error));
    TRY(shape_from(&shape, axes, axis_count, dimension, &given, error));
    double_arrays arrays = {.points = points, .weights = weights};
    for (int a = 0; a < shape.axes; a++) {
        TRY(require_knots(axes[a].knots, error));
        arrays.knots[a] = axes[a].knots;
    }
    ambient saved;
    return GUARDED(&saved, spline_from_doubles(spline, &shape, &arrays, &given.bounds, error));
}

kn_status kn_spline_curve(kn_spline **curve, int degree, const double *knots, size_t knot_count,
                          const double *points, size_t point_count, size_t dimension,
                          const double *weights, const kn_options *options, kn_error *error) {
    kn_axis along = {degree, 0, knots, knot_count, point_count};
    return kn_spline_new(curve, &along, 1, points, dimension, weights, options, error);
}

kn_status kn_spline_surface(kn_spline **surface, const int degrees[2], const double *const knots[2],
                            const size_t knot_counts[2], const double *points,
                            const size_t point_counts[2], size_t dimension, const double *weights,
                            const kn_options *options, kn_error *error) {
    TRY(require_place(surface, error));
    TRY(require_knots(knots, error));
    TRY(require_pointer(degrees, "the array of degrees", error));
    TRY(require_pointer(knot_counts, "the array of counts of knots", error));
    TRY(require_pointer(point_counts, "the array of counts of points", error));
    kn_axis axes[2];
    for (int a = 0; a < 2; a++) {
        axes[a] = (kn_axis){degrees[a], 0, knots[a], knot_counts[a], point_counts[a]};
    }
    return kn_spline_new(surface, axes, 2, points, dimension, weights, options, error);
}

kn_status kn_spline_curve_fmpq(kn_spline **curve, int degree, const fmpq *knots, size_t knot_count,
                               const fmpq *points, size_t point_count, size_t dimension,
                               const fmpq *weights, const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    spline_data data;
    kn_axis along = {degree, 0, NULL, knot_count, point_count};
    TRY(require_place(curve, error));
    TRY(shape_from(&data, &along, 1, dimension, &given, error));
    TRY(require_knots(knots, error));
    data.axis[0].knots = knots;
    data.points = points;
    data.weights = weights;
    ambient saved;
    return GUARDED(&saved, spline_new(curve, &data, &given.bounds, error));
}

kn_status kn_spline_read(kn_spline **spline, const char *path, const kn_options *options,
                         kn_error *error) {
    TRY(require_place(spline, error));
    TRY(require_pointer(path, "the path", error));
    settings given = settings_of(options);
    read_options reading = settings_read_options(&given);
    ambient saved;
    return GUARDED(&saved, spline_file_load(spline, NULL, path, &reading, error));
}

kn_status kn_spline_parse(kn_spline **spline, const char *content, const kn_options *options,
                          kn_error *error) {
    TRY(require_place(spline, error));
    TRY(require_pointer(content, "the text", error));
    settings given = settings_of(options);
    read_options reading = settings_read_options(&given);
    ambient saved;
    return GUARDED(&saved, spline_file_parse(spline, NULL, content, strlen(content), "the text",
                                             &reading, error));
}

static kn_status write_spline(char **content, const kn_spline *spline, rounding round,
                              kn_error *error) {
    TRY(require_pointer(content, "the place for the text", error));
    *content = NULL;
    TRY(require_pointer(spline, "the spline", error));
    output_buffer buffer;
    TRY(output_open(&buffer, error));
    kn_status status =
        spline_write(buffer.stream, spline_exact(spline), &(spline_style){.round = round}, error);
    return take_output(content, &buffer, status, error);
}

kn_status kn_spline_text(char **content, const kn_spline *spline, const kn_options *options,
                         kn_error *error) {
    ambient saved;
    return GUARDED(&saved, write_spline(content, spline, settings_of(options).round, error));
}

void kn_spline_free(kn_spline *spline) {
    spline_free(spline);
}
size_t kn_spline_axes(const kn_spline *spline) {
    return (size_t)spline->axes;
}
size_t kn_spline_dimension(const kn_spline *spline) {
    return (size_t)spline->dimension;
}

size_t kn_spline_alive(const kn_spline *spline) {
    return (size_t)query_width(spline, &(query){.basis = true});
}

/* All zeros for an axis that the spline lacks. */
static axis_data axis_at(const kn_spline *spline, size_t axis_index) {
    return axis_index < MAX_AXES ? spline_data_of(spline).axis[axis_index] : (axis_data){0};
}

int kn_spline_degree(const kn_spline *spline, size_t axis_index) {
    return (int)axis_at(spline, axis_index).degree;
}

int kn_spline_is_periodic(const kn_spline *spline, size_t axis_index) {
    return axis_at(spline, axis_index).periodic;
}

/* From whichever array the spline has. */
static size_t copy_rounded(double *result, const fmpq *exact, const double *doubles, slong count) {
    if (exact == NULL && doubles == NULL) {
        return 0;
    }
    ambient saved;
    ambient_enter(&saved);
    for (slong i = 0; result != NULL && i < count; i++) {
        result[i] = exact != NULL ? round_binary(exact + i, FORMAT_F64) : doubles[i];
    }
    ambient_leave(&saved);
    return (size_t)count;
}

size_t kn_spline_knots(double *knots, const kn_spline *spline, size_t axis_index) {
    axis_data along = axis_at(spline, axis_index);
    const double *doubles = axis_index < MAX_AXES ? spline->axis[axis_index].doubles : NULL;
    return copy_rounded(knots, along.knots, doubles, along.knot_count);
}

size_t kn_spline_points(double *points, const kn_spline *spline) {
    return copy_rounded(points, spline->points,
                        spline->doubles != NULL ? spline->doubles->points : NULL,
                        spline_point_count(spline) * spline->dimension);
}

size_t kn_spline_weights(double *weights, const kn_spline *spline) {
    return copy_rounded(weights, spline->weights,
                        spline->doubles != NULL ? spline->doubles->weights : NULL,
                        spline_point_count(spline));
}
