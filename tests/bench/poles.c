/* poles FILE: the processor time of finding the roots of a rational function's denominator. */
#include "bench/clock.h"
#include "files/spline_file.h"
#include "positive/roots.h"

enum { PARI_BITS = 128 }; /* polrootsreal's default precision */

typedef enum { ISOLATE, REFINE, MINIMISE } task;

static slong run(const fmpq_poly_t p, const fmpq *interval, task what) {
    root_list roots = {0};
    arb_t ball;
    arb_init(ball);
    (void)real_roots_rational(&roots, p, interval, interval + 1, NULL);
    if (what == MINIMISE) {
        root_list_minimise(&roots);
    }
    slong count = 0;
    for (slong i = 0; i < roots.count; i++) {
        if (what == REFINE) {
            root_ball(ball, roots.at + i, PARI_BITS);
        }
        count += roots.at[i].multiplicity;
    }
    arb_clear(ball);
    root_list_clear(&roots);
    return count;
}

int main(int argc, char **argv) {
    static const char *const labels[] = {"isolate", "refine", "minimise"};
    kn_spline *curve = NULL;
    rational_function f = {0};
    kn_error error = {"usage: poles FILE"};
    if (argc != 2 ||
        spline_file_load_as(&curve, &f, NULL, argv[1], FORMAT_WRITTEN, NULL, &error) != KN_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    fmpq_poly_t p;
    fmpq_poly_init(p);
    for (slong k = 0; k <= f.degree; k++) {
        fmpq_poly_set_coeff_fmpq(p, k, f.coefficients + k * (f.dimension + 1) + f.dimension);
    }
    (void)printf("roots %ld\n", run(p, f.interval, ISOLATE));
    for (task what = ISOLATE; what <= MINIMISE; what++) {
        double start = processor_seconds();
        double runs = 0;
        do {
            (void)run(p, f.interval, what);
            runs++;
        } while (processor_seconds() - start < 0.1);
        (void)printf("%s %g\n", labels[what], (processor_seconds() - start) / runs);
    }
    fmpq_poly_clear(p);
    rational_function_clear(&f);
    spline_free(curve);
    return 0;
}
