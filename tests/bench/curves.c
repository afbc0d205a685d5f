/* Times a scalar curve. usage: curves DEGREE KNOTS POINTS PARAMETERS [EXACT], each file being raw
 * doubles. Prints nanoseconds a point, set-up included; and, for the exact figures, on EXACT of the
 * points. */
#include "number/memory.h"
#include "evaluate/evaluator.h"
#include "spline/doubles.h"

#include <gsl/gsl_bspline.h>
#include <knotary/knotary.h>

#include "bench/clock.h"
#include "bench/doubles.h"

typedef struct {
    int degree;
    doubles knots;
    doubles points;
    doubles at;
    double *values;
} problem;

static kn_spline *make_spline(const problem *job) {
    kn_spline *spline = NULL;
    if (kn_spline_curve(&spline, job->degree, job->knots.data, job->knots.count, job->points.data,
                        job->points.count, 1, NULL, NULL, NULL) != KN_OK) {
        abort();
    }
    return spline;
}

static void by_knotary(const problem *job, size_t count) {
    kn_spline *spline = make_spline(job);
    if (kn_eval(job->values, spline, job->at.data, count, NULL, NULL) != KN_OK) {
        abort();
    }
    kn_spline_free(spline);
}

static void by_gsl(const problem *job, size_t count) {
    size_t order = (size_t)job->degree + 1;
    gsl_bspline_workspace *work = gsl_bspline_alloc(order, job->points.count - order + 2);
    gsl_vector *basis = gsl_vector_alloc(order);
    memcpy(work->knots->data, job->knots.data, job->knots.count * sizeof(double));
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        size_t last = 0;
        gsl_bspline_eval_nonzero(job->at.data[i], basis, &first, &last, work);
        job->values[i] = 0;
        for (size_t k = 0; k < order; k++) {
            job->values[i] += job->points.data[first + k] * basis->data[k];
        }
    }
    gsl_vector_free(basis);
    gsl_bspline_free(work);
}

/* The exact methods take every n-th parameter, so that they visit every span. */
static double spread_parameter(const problem *job, size_t i, size_t count) {
    return job->at.data[i * (job->at.count / count)];
}

static void by_exact_reference(const problem *job, size_t count) {
    kn_spline *spline = make_spline(job);
    evaluator *source = NULL;
    fmpq_t x;
    fmpq_init(x);
    kn_status status = evaluator_new(&source, spline_exact(spline), &(query){.basis = false}, NULL,
                                     NULL, NULL, NULL);
    for (size_t i = 0; status == KN_OK && i < count; i++) {
        evaluation value;
        rational_from_double(x, spread_parameter(job, i, count));
        status = evaluator_at(&value, source, x, NULL, NULL);
    }
    if (status != KN_OK) {
        abort();
    }
    fmpq_clear(x);
    evaluator_free(source);
    kn_spline_free(spline);
}

/* De Boor's algorithm as one would write it with GMP. */
static void by_plain_mpq(const problem *job, size_t count) {
    size_t p = (size_t)job->degree;
    size_t size = job->knots.count + p + 4;
    mpq_ptr t = allocate((slong)size, sizeof(mpq_t));
    for (size_t i = 0; i < size; i++) {
        mpq_init(t + i);
        mpq_set_d(t + i, i < job->knots.count ? job->knots.data[i] : 0);
    }
    mpq_ptr d = t + job->knots.count;
    mpq_ptr x = d + p + 1;
    mpq_ptr alpha = x + 1;
    mpq_ptr term = x + 2;
    size_t span = p;
    for (size_t n = 0; n < count; n++) {
        double near = spread_parameter(job, n, count);
        while (span + 1 < job->points.count && job->knots.data[span + 1] <= near) {
            span++;
        }
        mpq_set_d(x, near);
        for (size_t i = 0; i <= p; i++) {
            mpq_set_d(d + i, job->points.data[span - p + i]);
        }
        for (size_t j = 1; j <= p; j++) {
            for (size_t i = p; i >= j; i--) {
                mpq_sub(alpha, x, t + span - p + i);
                mpq_sub(term, t + span + i - j + 1, t + span - p + i);
                mpq_div(alpha, alpha, term);
                mpq_sub(term, d + i, d + i - 1);
                mpq_mul(term, term, alpha);
                mpq_add(d + i, d + i - 1, term);
            }
        }
    }
    for (size_t i = 0; i < size; i++) {
        mpq_clear(t + i);
    }
    flint_free(t);
}

static void show(const char *label, void (*method)(const problem *, size_t), const problem *job,
                 size_t count) {
    double least = INFINITY;
    for (int repeat = 0; repeat < 3; repeat++) {
        double start = processor_seconds();
        method(job, count);
        least = fmin(least, processor_seconds() - start);
    }
    printf("%s %g\n", label, 1e9 * least / (double)count);
}

int main(int argc, char **argv) {
    if (argc < 5) {
        return 2;
    }
    problem job = {(int)strtol(argv[1], NULL, 10), read_doubles(argv[2]), read_doubles(argv[3]),
                   read_doubles(argv[4]), NULL};
    job.values = allocate((slong)job.at.count, sizeof(double));
    show("knotary", by_knotary, &job, job.at.count);
    show("gsl", by_gsl, &job, job.at.count);
    if (argc > 5) {
        size_t count = strtoul(argv[5], NULL, 10);
        show("exact", by_exact_reference, &job, count);
        /* It has no set-up to repay, so fewer points show its speed. */
        show("mpq", by_plain_mpq, &job, count / (size_t)(job.degree * job.degree) + 1);
    }
    flint_free(job.values);
    flint_free(job.knots.data);
    flint_free(job.points.data);
    flint_free(job.at.data);
    return 0;
}
