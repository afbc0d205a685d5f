/* Knotary: true values of splines, and grades for other programs' results, in doubles and strings.
 *
 * Outputs come first. A function that fails sets its pointer outputs to NULL. Arrays are copied,
 * and none may overlap an output. Splines never change, and options only by kn_options_set, so
 * threads may share both. Nothing here prints or keeps global state, and no result depends on the
 * locale or the floating-point mode of the caller. Every `options` may be NULL, for the defaults.
 * A function that returns a status refuses any other NULL that its comment does not allow.
 */
#ifndef KNOTARY_KNOTARY_H
#define KNOTARY_KNOTARY_H

#include <stddef.h>

#include <knotary/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kn_options kn_options;
typedef struct kn_spline kn_spline;
typedef struct kn_sampler kn_sampler;
typedef struct kn_report kn_report;

/* "MAJOR.MINOR.PATCH" of the library that is running. */
KN_PUBLIC const char *kn_version(void);

/* Releases a string that the library returned as `char *`. Like each ..._free, it accepts NULL. */
KN_PUBLIC void kn_text_free(char *string);

/* Releases what FLINT and MPFR cache for the calling thread. Call it before a thread ends. */
KN_PUBLIC void kn_thread_end(void);

/* Options have the names and values of the command's, without the dashes:
 * kn_options_set(options, "derivative", "2", &error). A flag's value is ignored. A function ignores
 * the options that it has no use for. */
KN_PUBLIC kn_options *kn_options_new(void);
KN_PUBLIC KN_CHECKED kn_status kn_options_set(kn_options *options, const char *name,
                                              const char *value, kn_error *error);
KN_PUBLIC void kn_options_free(kn_options *options);

/* The curve sum w_i c_i N_i(x) / sum w_i N_i(x), with point_count + degree + 1 knots that do not
 * decrease. Coordinate c of point i is points[i * dimension + c], not multiplied by its weight.
 * `weights` is NULL for a polynomial curve, and `points` is NULL for a basis alone. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_curve(kn_spline **curve, int degree, const double *knots,
                                               size_t knot_count, const double *points,
                                               size_t point_count, size_t dimension,
                                               const double *weights, const kn_options *options,
                                               kn_error *error);

/* A tensor-product surface. Each array of two gives u, then v. Point (i, j) is number
 * i * point_counts[1] + j of `points` and of `weights`. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_surface(kn_spline **surface, const int degrees[2],
                                                 const double *const knots[2],
                                                 const size_t knot_counts[2], const double *points,
                                                 const size_t point_counts[2], size_t dimension,
                                                 const double *weights, const kn_options *options,
                                                 kn_error *error);

/* One axis of a spline. There are point_count + degree + 1 knots; or, if `periodic` is not 0, the
 * point_count + 1 of one period. */
typedef struct {
    int degree;
    int periodic;
    const double *knots;
    size_t knot_count;
    size_t point_count;
} kn_axis;

/* A curve, a surface or a volume: 1, 2 or 3 axes. Among the points and the weights, the index along
 * the last axis runs fastest. Otherwise as kn_spline_curve. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_new(kn_spline **spline, const kn_axis *axes,
                                             size_t axis_count, const double *points,
                                             size_t dimension, const double *weights,
                                             const kn_options *options, kn_error *error);

/* From a file of any format that the command reads, or from such a file's content. Every number is
 * taken exactly from its text. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_read(kn_spline **spline, const char *path,
                                              const kn_options *options, kn_error *error);
KN_PUBLIC KN_CHECKED kn_status kn_spline_parse(kn_spline **spline, const char *content,
                                               const kn_options *options, kn_error *error);

/* The content of a spline file: exact, or as the option "round" says. */
KN_PUBLIC KN_CHECKED kn_status kn_spline_text(char **content, const kn_spline *spline,
                                              const kn_options *options, kn_error *error);

KN_PUBLIC void kn_spline_free(kn_spline *spline);

/* 1 for a curve, 2 for a surface and 3 for a volume. A parameter is that many numbers. */
KN_PUBLIC size_t kn_spline_axes(const kn_spline *spline);

/* Coordinates in a point; 0 for a basis alone. */
KN_PUBLIC size_t kn_spline_dimension(const kn_spline *spline);

/* Axes count from 0. */
KN_PUBLIC int kn_spline_degree(const kn_spline *spline, size_t axis_index);
KN_PUBLIC int kn_spline_is_periodic(const kn_spline *spline, size_t axis_index);

/* The spline's data, correctly rounded, laid out as kn_spline_new takes it. Each returns how
 * many doubles there are, and writes them unless the array is NULL. A periodic axis has the knots
 * of one period, and a polynomial spline has no weights. */
KN_PUBLIC size_t kn_spline_knots(double *knots, const kn_spline *spline, size_t axis_index);
KN_PUBLIC size_t kn_spline_points(double *points, const kn_spline *spline);
KN_PUBLIC size_t kn_spline_weights(double *weights, const kn_spline *spline);

/* The most basis functions that are alive at one parameter. */
KN_PUBLIC size_t kn_spline_alive(const kn_spline *spline);

/* The values at `count` parameters, `dimension` numbers each: true values correctly rounded to
 * double, or to "round" if that is f32, f16 or bf16; or, if "arith" is such a format or f64, what
 * "scheme" computes in it. Also uses "inputs", "derivative", "side" and "outside". Many parameters
 * in one call are far quicker than one each in many. KN_UNDEFINED at a pole or outside the domain.
 */
KN_PUBLIC KN_CHECKED kn_status kn_eval(double *values, const kn_spline *spline, const double *at,
                                       size_t count, const kn_options *options, kn_error *error);

/* The basis functions that are alive at one parameter, computed likewise: *alive of them, each with
 * the number of its point, in ascending order. Both arrays have room for kn_spline_alive. */
KN_PUBLIC KN_CHECKED kn_status kn_basis(double *values, size_t *points, size_t *alive,
                                        const kn_spline *spline, const double *at,
                                        const kn_options *options, kn_error *error);

/* A sampler evaluates one spline under the options that it was made with, and keeps what it has
 * prepared for a span from one call to the next. The spline must outlive it; the options need not.
 * One thread at a time may use it. */
KN_PUBLIC KN_CHECKED kn_status kn_sampler_new(kn_sampler **sampler, const kn_spline *spline,
                                              const kn_options *options, kn_error *error);
KN_PUBLIC void kn_sampler_free(kn_sampler *sampler);

/* As kn_eval. */
KN_PUBLIC KN_CHECKED kn_status kn_sampler_eval(double *values, kn_sampler *sampler,
                                               const double *at, size_t count, kn_error *error);

/* As kn_basis, at `count` parameters: the rows of a sparse matrix, with kn_spline_alive entries
 * each. Where fewer are alive, zeros fill the row, and repeat its last point or name point 0. */
KN_PUBLIC KN_CHECKED kn_status kn_sampler_basis(double *values, size_t *points, kn_sampler *sampler,
                                                const double *at, size_t count, kn_error *error);

/* The coordinates at one parameter, such as "1/3" or "0.5:1", separated by commas, as `knotary
 * eval` would print them under the same options: by default, exact fractions. */
KN_PUBLIC KN_CHECKED kn_status kn_eval_text(char **coordinates, const kn_spline *spline,
                                            const char *at, const kn_options *options,
                                            kn_error *error);

/* The same for the basis: a line "point,value" for each function that is alive. */
KN_PUBLIC KN_CHECKED kn_status kn_basis_text(char **lines, const kn_spline *spline, const char *at,
                                             const kn_options *options, kn_error *error);

/* Grades `count` results of another program, laid out as kn_eval's values, as `knotary check` does.
 * KN_OK means that they were graded: kn_report_passed says how. No rows at all is KN_INVALID. Uses
 * "inputs", "arith", "derivative", "side", "outside", "require" and "max-ulp". */
KN_PUBLIC KN_CHECKED kn_status kn_check(kn_report **outcome, const kn_spline *spline,
                                        const double *at, const double *results, size_t count,
                                        const kn_options *options, kn_error *error);

/* The same for basis values: results[n] is that of point points[n] at parameter n. */
KN_PUBLIC KN_CHECKED kn_status kn_check_basis(kn_report **outcome, const kn_spline *spline,
                                              const double *at, const size_t *points,
                                              const double *results, size_t count,
                                              const kn_options *options, kn_error *error);

/* 1 if every row met the pass mark, else 0; 0 for NULL too. */
KN_PUBLIC int kn_report_passed(const kn_report *outcome);

/* The worst grade seen: "rounded", "componentwise", "normwise", "inaccurate" or "wrong". These
 * strings live as long as the report. */
KN_PUBLIC const char *kn_report_grade(const kn_report *outcome);

/* The causes of failure, the commonest first; NULL past the last. */
KN_PUBLIC const char *kn_report_cause(const kn_report *outcome, size_t index);

/* The report as the command prints it, for people and for programs. Lines count rows from 1. */
KN_PUBLIC const char *kn_report_text(const kn_report *outcome);
KN_PUBLIC const char *kn_report_json(const kn_report *outcome);

KN_PUBLIC void kn_report_free(kn_report *outcome);

#ifdef __cplusplus
}
#endif

#endif
