/* Writes, as Coq goals, the bits that the ball operations, the rounding tests and Horner's kernel
 * give on seeded inputs. The models are in proofs/BallModel.v and proofs/HornerModel.v. */
#include "coq.h"

#include "evaluate/kernels/kernels.h"
#include "number/memory.h"
#include "number/random.h"

enum { SEED = 2, CASES = 36, MOST_TERMS = 41 };

static double draw(generator *source, slong least, slong most) {
    double size = ldexp(1 + random_unit(source), (int)random_integer(source, least, most));
    return random_integer(source, 0, 1) == 0 ? size : -size;
}

/* Most radii are about as large as the roundings, so that every term shows in the result. */
static twofold draw_ball(generator *source, slong exponent) {
    double high = draw(source, exponent - 2, exponent + 2);
    twofold ball = two_sum(high, high * draw(source, -56, -54));
    slong kind = random_integer(source, 0, 7);
    ball.radius = fabs(high * (kind == 0 ? draw(source, -9, -4) : draw(source, -108, -103)));
    return kind == 1 ? (twofold){high, 0, 0} : ball;
}

static number_block block_of(twofold a) {
    number_block block;
    for (slong i = 0; i < BLOCK; i++) {
        block.high[i] = a.high;
        block.low[i] = a.low;
        block.bound[i] = a.radius;
    }
    return block;
}

/* A goal is its model's name, the arguments, and then one of the endings. */
static void begin(const char *model) {
    printf("Goal same_bits (%s", model);
}

static void end_with(const double *results, slong count) {
    printf("))");
    coq_doubles(results, count);
    printf(". replay. Qed.\n");
}

static void end_with_ball(twofold result) {
    end_with((double[]){result.high, result.low, result.radius}, 3);
}

static void write_binary(const char *model, twofold a, twofold b, twofold result) {
    begin(model);
    coq_triple(a);
    coq_triple(b);
    end_with_ball(result);
}

static void write_operations(const fast_kernels *kernels, twofold a, twofold b, double factor) {
    write_binary("fields (twofold_add", a, b, twofold_add(a, b));
    write_binary("fields (twofold_mul", a, b, twofold_mul(a, b));
    write_binary("fields (twofold_div", a, b, twofold_div(a, b));
    number_block first = block_of(a);
    number_block second = block_of(b);
    number_block out;
    kernels->multiply(&out, &first, &second, 1);
    twofold product = ball_in(&out, 0);
    write_binary("fields (ball_mul", a, b, product);

    kernels->invert(&out, &second, 1);
    begin("fields (ball_invert");
    coq_triple(b);
    end_with_ball(ball_in(&out, 0));

    twofold whole = twofold_mul(product, (twofold){0.7, 0, 0});
    out = block_of(whole);
    kernels->subtract(&out, factor, &first, &second, 1);
    begin("fields (ball_subtract");
    coq_triple(whole);
    coq_double(factor);
    coq_triple(a);
    coq_triple(b);
    end_with_ball(ball_in(&out, 0));
}

/* Zeros, cancellation, overflow, and both sides of each test of a divisor. */
static void write_edges(const fast_kernels *kernels) {
    const twofold third = {1 / 3.0, 0x1p-54 / 3, 0x1p-108};
    const twofold edges[] = {{0, 0, 0},
                             {0, 0, 0x1p-60},
                             twofold_neg(third),
                             {4, 0, 1},
                             {4, 0, 1 + DBL_EPSILON},
                             {0x1.0000000000004p-1021, 0, 0},
                             {0x1.0000000000003p-1021, 0, 0},
                             {-DBL_MAX, 0, 0},
                             {(double)INFINITY, 0, 0}};
    for (slong i = 0; i < LENGTH_OF(edges); i++) {
        write_operations(kernels, third, edges[i], 1);
    }
    write_operations(kernels, edges[0], third, 2);
}

typedef struct {
    const char *model;
    number_format format;
    const fast_kernels *kernels; /* NULL for twofold_round */
} rounding_test;

static bool accepts(double *result, const rounding_test *test, twofold a) {
    number_block block = block_of(a);
    return test->kernels != NULL ? test->kernels->round(result, 1, &block, 1)
                                 : twofold_round(result, a, test->format);
}

static void write_rounding(const rounding_test *test, twofold a) {
    double result = 0;
    bool accepted = accepts(&result, test, a);
    begin(test->model);
    coq_triple(a);
    end_with(&result, accepted ? 1 : 0);
}

/* The largest radius that is accepted, and the next: a change of any constant moves them. */
static void write_threshold(const rounding_test *test, twofold a) {
    double radii[2] = {0, fabs(a.high)};
    while (nextafter(radii[0], radii[1]) < radii[1]) {
        double result = 0;
        a.radius = radii[0] + (radii[1] - radii[0]) / 2;
        radii[accepts(&result, test, a) ? 0 : 1] = a.radius;
    }
    for (int i = 0; i < 2; i++) {
        write_rounding(test, (twofold){a.high, a.low, radii[i]});
    }
}

static void write_roundings(const rounding_test *test, generator *source) {
    format_facts facts = facts_of(test->format);
    for (slong i = 0; i < 8; i++) {
        double high = draw(source, -4, 4) * (i % 4 == 3 ? facts.smallest_normal : 1);
        write_threshold(test, two_sum(high, high * draw(source, -56, -54)));
    }
    const twofold edges[] = {{-0.0, 0, 0},
                             {0, 0, 0x1p-1074},
                             {0x1p-200, 0, 0},
                             {1 + facts.unit_roundoff, 0x1p-80, 0},
                             {2 * facts.largest, 0, 0},
                             {1, 0, (double)NAN}};
    for (slong i = 0; i < LENGTH_OF(edges); i++) {
        write_rounding(test, edges[i]);
    }
}

/* In turn: plain; coefficients that underflow; a variable that does, so that the slope shows. */
static void write_horner(const fast_kernels *kernels, generator *source, slong index) {
    slong length = index == 0 ? MOST_TERMS : 1 + index % 5;
    horner_table *table = allocate(1, sizeof *table + MOST_TERMS * sizeof(horner_term));
    double right = fabs(draw(source, -3, 3));
    double left = index % 3 == 2 ? -right : right - fabs(draw(source, 0, 3));
    horner_table_place(table, left, right);
    twofold coefficients[MOST_TERMS];
    for (slong k = 0; k < length; k++) {
        bool zero = index == 3 || (index % 3 == 2 && k == 0);
        coefficients[k] = zero ? (twofold){0, 0, 0} : draw_ball(source, index % 6 == 1 ? -1000 : 0);
    }
    horner_terms_set(table->terms, coefficients, length);
    double at = index % 3 == 2 ? draw(source, -1060, -1020) : left / 57 + right / 57 * 56;
    number_block x = block_of((twofold){at, 0, 0});
    const double *tables[BLOCK_STEP];
    for (slong i = 0; i < BLOCK_STEP; i++) {
        tables[i] = &table->centre;
    }
    number_block out;
    kernels->horner(&out, &(horner_task){tables, index % 2 == 0, 0, length, x.high}, 1);
    begin("fields (on_span");
    coq_double(left);
    coq_double(right);
    coq_double(at);
    for (slong k = 0; k < length; k++) {
        coq_triple(coefficients[k]);
        printf(k == 0 ? " (" : " ::");
    }
    printf(" nil)");
    end_with_ball(ball_in(&out, 0));
    flint_free(table);
}

static void write_place(double width) {
    horner_table table;
    horner_table_place(&table, 0, width);
    begin("place (ZERO doubles) (");
    coq_double(width);
    end_with((double[]){table.centre, table.scale}, 2);
}

int main(void) {
    printf("From Knotary Require Import BallReplay.\n");
    generator source = random_stream(SEED, 0);
    static const slong exponents[][2] = {{0, 0},       {0, 0},       {0, 0},
                                         {-500, -520}, {-990, -990}, {-1000, 30}};
    for (slong i = 0; i < CASES; i++) {
        const fast_kernels *kernels = kernels_up_to((kernel_set)(i / 2 % KERNEL_SETS));
        const slong *exponent = exponents[i % LENGTH_OF(exponents)];
        twofold a = draw_ball(&source, exponent[0]);
        twofold b = draw_ball(&source, exponent[1]);
        write_operations(kernels, a, b, (double)(1 + i % 5));
        write_horner(kernels, &source, 2 * i);
        write_horner(kernels, &source, 2 * i + 1);
    }
    write_edges(kernels_up_to(KERNELS_AVX512));
    const double widths[] = {0, 0x1p-900, 0x1.1p-900, 1, 0x1.fp899, 0x1p900};
    for (slong i = 0; i < LENGTH_OF(widths); i++) {
        write_place(widths[i]);
    }
    const rounding_test tests[] = {
        {"outcome (twofold_round", FORMAT_F64, NULL},
        {"outcome (twofold_round_narrow 24 128", FORMAT_F32, NULL},
        {"outcome (twofold_round_narrow 11 16", FORMAT_F16, NULL},
        {"outcome (twofold_round_narrow 8 128", FORMAT_BF16, NULL},
        {"outcome (round_ball", FORMAT_F64, kernels_up_to(KERNELS_PORTABLE)},
        {"outcome (round_ball", FORMAT_F64, kernels_up_to(KERNELS_AVX512)}};
    for (slong i = 0; i < LENGTH_OF(tests); i++) {
        write_roundings(tests + i, &source);
    }
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
