/* Making, reading and writing splines. */
#include "api/api.h"

#include <knotary/flint.h>

#include "files/spline_file.h"
#include "files/spline_write.h"
#include "number/memory.h"

typedef struct {
    int axes;
    const int *degrees;
    const size_t *knot_counts;
    const size_t *point_counts;
    size_t dimension;
} spline_shape;

/* All of the data but its arrays. *count receives that of the points. */
static kn_status data_from(spline_data *data, slong *count, spline_shape shape,
                           const settings *given, kn_error *error) {
    *data = (spline_data){.axes = shape.axes};
    *count = 1;
    kn_status status = count_from(&data->dimension, shape.dimension, "the dimension", given, error);
    for (int a = 0; status == KN_OK && a < shape.axes; a++) {
        axis_data *along = data->axis + a;
        along->degree = shape.degrees[a];
        status = count_from(&along->knot_count, shape.knot_counts[a], "the count of knots", given,
                            error);
        if (status == KN_OK) {
            status = count_from(&along->points, shape.point_counts[a], "the count of points", given,
                                error);
        }
        if (status == KN_OK && along->points == 0) {
            status = FAIL(error, KN_INVALID, "the count of points is 0");
        }
        *count = saturating_product(*count, along->points);
    }
    slong numbers = saturating_product(*count, FLINT_MAX(data->dimension, 1));
    return status != KN_OK ? status
                           : limit_check(&given->bounds, LIMIT_COUNT, numbers,
                                         "the count of coordinates", error);
}

static kn_status finish(kn_spline **spline, const spline_data *data, const settings *given,
                        kn_error *error) {
    for (int a = 0; a < data->axes; a++) {
        if (data->axis[a].knots == NULL) {
            return FAIL(error, KN_INVALID, "the knots are NULL");
        }
    }
    return spline_new(spline, data, &given->bounds, error);
}

static kn_status from_doubles(kn_spline **spline, spline_shape shape, const double *const *knots,
                              const double *points, const double *weights,
                              const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    spline_data data;
    slong count = 0;
    *spline = NULL;
    kn_status status = data_from(&data, &count, shape, &given, error);
    if (status != KN_OK) {
        return status;
    }
    bool surface = shape.axes == 2;
    struct {
        const char *name;
        const double *source;
        slong count;
        const fmpq **field;
        fmpq *exact;
    } arrays[] = {
        {surface ? "knots[0]" : "knots", knots[0], data.axis[0].knot_count, &data.axis[0].knots,
         NULL},
        {"knots[1]", surface ? knots[1] : NULL, data.axis[1].knot_count, &data.axis[1].knots, NULL},
        {"points", points, count * data.dimension, &data.points, NULL},
        {"weights", weights, count, &data.weights, NULL}};
    for (slong i = 0; status == KN_OK && i < LENGTH_OF(arrays); i++) {
        status = rationals_from(&arrays[i].exact, arrays[i].source, arrays[i].count, arrays[i].name,
                                error);
        *arrays[i].field = arrays[i].exact;
    }
    status = status == KN_OK ? finish(spline, &data, &given, error) : status;
    for (slong i = 0; i < LENGTH_OF(arrays); i++) {
        rationals_free(arrays[i].exact, arrays[i].count);
    }
    return status;
}

kn_status kn_spline_curve(kn_spline **curve, int degree, const double *knots, size_t knot_count,
                          const double *points, size_t point_count, size_t dimension,
                          const double *weights, const kn_options *options, kn_error *error) {
    ambient saved;
    spline_shape shape = {1, &degree, &knot_count, &point_count, dimension};
    return GUARDED(&saved, from_doubles(curve, shape, &knots, points, weights, options, error));
}

kn_status kn_spline_surface(kn_spline **surface, const int degrees[2], const double *const knots[2],
                            const size_t knot_counts[2], const double *points,
                            const size_t point_counts[2], size_t dimension, const double *weights,
                            const kn_options *options, kn_error *error) {
    ambient saved;
    spline_shape shape = {2, degrees, knot_counts, point_counts, dimension};
    return GUARDED(&saved, from_doubles(surface, shape, knots, points, weights, options, error));
}

kn_status kn_spline_curve_fmpq(kn_spline **curve, int degree, const fmpq *knots, size_t knot_count,
                               const fmpq *points, size_t point_count, size_t dimension,
                               const fmpq *weights, const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    spline_data data;
    slong count = 0;
    *curve = NULL;
    spline_shape shape = {1, &degree, &knot_count, &point_count, dimension};
    kn_status status = data_from(&data, &count, shape, &given, error);
    data.axis[0].knots = knots;
    data.points = points;
    data.weights = weights;
    ambient saved;
    return status != KN_OK ? status : GUARDED(&saved, finish(curve, &data, &given, error));
}

kn_status kn_spline_read(kn_spline **spline, const char *path, const kn_options *options,
                         kn_error *error) {
    settings given = settings_of(options);
    read_options reading = settings_read_options(&given);
    ambient saved;
    return GUARDED(&saved, spline_file_load(spline, NULL, path, &reading, error));
}

kn_status kn_spline_parse(kn_spline **spline, const char *content, const kn_options *options,
                          kn_error *error) {
    settings given = settings_of(options);
    read_options reading = settings_read_options(&given);
    ambient saved;
    return GUARDED(&saved, spline_file_parse(spline, NULL, content, strlen(content), "the text",
                                             &reading, error));
}

static kn_status write_spline(char **content, const kn_spline *spline, rounding round,
                              kn_error *error) {
    output_buffer buffer;
    kn_status status = output_open(&buffer, error);
    if (status == KN_OK) {
        json_put_spline(&(json_writer){.out = buffer.stream}, NULL, spline,
                        &(spline_style){.round = round});
    }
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

static size_t copy_rounded(double *result, const fmpq *numbers, slong count) {
    if (numbers == NULL) {
        return 0;
    }
    ambient saved;
    ambient_enter(&saved);
    for (slong i = 0; result != NULL && i < count; i++) {
        result[i] = round_binary(numbers + i, FORMAT_F64);
    }
    ambient_leave(&saved);
    return (size_t)count;
}

size_t kn_spline_knots(double *knots, const kn_spline *spline, size_t axis_index) {
    axis_data along = axis_at(spline, axis_index);
    return copy_rounded(knots, along.knots, along.knot_count);
}

size_t kn_spline_points(double *points, const kn_spline *spline) {
    return copy_rounded(points, spline->points, spline_point_count(spline) * spline->dimension);
}

size_t kn_spline_weights(double *weights, const kn_spline *spline) {
    return copy_rounded(weights, spline->weights, spline_point_count(spline));
}
