/* every_float FILE: de Boor's algorithm in f32 on every float of a curve's domain, and nothing
 * else.
 */
#include "bench/clock.h"
#include "files/spline_file.h"
#include "number/memory.h"
#include "scheme/engine.h"
#include "stability/exhaustive.h"

int main(int argc, char **argv) {
    kn_error error;
    kn_spline *written = NULL;
    kn_spline *curve = NULL;
    arith ar = {.kind = ARITH_F32};
    if (argc != 2 ||
        spline_file_load(&written, NULL, argv[1], &(read_options){0}, &error) != KN_OK ||
        spline_rounded(&curve, written, &ar, &error) != KN_OK) {
        return 2;
    }
    const axis *a = curve->axis;
    engine *scheme_run = engine_operations_f32.create(
        &(engine_task){.spline = curve, .method = scheme_default(false), .ar = ar});
    float *value = allocate(curve->dimension, sizeof(float));
    slong count = 0;
    double start = processor_seconds();
    for (slong span = a->degree; span < a->functions; span++) {
        slong end = float_index_from(a->knots + span + 1) + (span + 1 == a->functions);
        engine_operations_f32.load(scheme_run, (slong[MAX_AXES]){span, 0});
        for (slong index = float_index_from(a->knots + span); index < end; index++) {
            float x = float_at(index);
            count += engine_operations_f32.run(value, scheme_run, &x, NULL, NULL) == KN_OK;
        }
    }
    printf("seconds %g\nfloats %ld\n", processor_seconds() - start, count);
    engine_operations_f32.destroy(scheme_run);
    flint_free(value);
    spline_free(curve);
    spline_free(written);
    return 0;
}
