/* Writes, as Coq goals, the limits of the kernel of sums, and the bits that it gives through
 * direct.c and grid_lines.c: on seeded patches, and on both sides of each guard. The models are in
 * proofs/SizedModel.v and proofs/Snaps.v. */
#include "coq.h"

#include "evaluate/grain.h"
#include "evaluate/grid_lines.h"
#include "number/memory.h"
#include "number/random.h"

enum { SEED = 3, MOST_KNOTS = 2 * KERNEL_DEGREE + 4, MOST_POINTS = 64, LINE = 16 };

/* One patch, with one number for each point, and one parameter in it. */
typedef struct {
    int axes;
    bool weighted;
    slong degrees[MAX_AXES];
    query ask;
    twofold knots[MAX_AXES][MOST_KNOTS];
    twofold x[MAX_AXES];
    twofold points[MOST_POINTS];
} patch;

static void set_exactly(fmpq *number, twofold parts) {
    fmpq_t low;
    fmpq_init(low);
    rational_from_double(number, parts.high);
    rational_from_double(low, parts.low);
    fmpq_add(number, number, low);
    fmpq_clear(low);
}

static kn_spline *spline_of(const patch *input) {
    enum { COUNT = MAX_AXES * MOST_KNOTS + 2 * MOST_POINTS };
    fmpq *numbers = rationals_new(COUNT);
    fmpq *weights = numbers + MOST_POINTS;
    spline_data data = {.axes = input->axes,
                        .dimension = 1,
                        .points = numbers,
                        .weights = input->weighted ? weights : NULL};
    for (slong i = 0; i < MOST_POINTS; i++) {
        set_exactly(numbers + i, input->points[i]);
        fmpq_set_si(weights + i, i % 5 + 2, 7);
    }
    for (int a = 0; a < input->axes; a++) {
        slong p = input->degrees[a];
        fmpq *knots = weights + MOST_POINTS + (slong)a * MOST_KNOTS;
        for (slong k = 0; k < 2 * p + 2; k++) {
            set_exactly(knots + k, input->knots[a][k]);
        }
        data.axis[a] = (axis_data){p, knots, 2 * p + 2, p + 1, false, NULL};
    }
    kn_spline *spline = NULL;
    if (spline_new(&spline, &data, NULL, NULL) != KN_OK) {
        abort();
    }
    rationals_free(numbers, COUNT);
    return spline;
}

static const char *boolean(bool value) {
    return value ? "true" : "false";
}

static void write_tasks(const direct *sums, const patch *input, bool has_lows) {
    for (int a = 0; a < input->axes; a++) {
        const basis_task *task = sums->tasks + a;
        slong asked = input->ask.derivative[a];
        printf("%stask_for %d %ld %ld %ld %ld %s %s", a == 0 ? " [" : "; ", input->axes,
               task->degree, asked, asked, input->weighted ? asked + 1 : 1,
               boolean(task->differenced), boolean(!has_lows && task->knots->low == NULL));
        double knots[2 * MOST_KNOTS];
        for (slong k = 0; k < 2 * task->degree + 2; k++) {
            knots[2 * k] = task->knots->high[k];
            knots[2 * k + 1] = task->knots->low != NULL ? task->knots->low[k] : 0;
        }
        coq_doubles(knots, 4 * task->degree + 4);
        coq_doubles((double[]){input->x[a].high, input->x[a].low}, 2);
    }
    printf("]");
}

/* The last number of each function: its weight, if it has one. */
static void write_net(const pair_net *net) {
    double numbers[2 * MOST_POINTS];
    slong count = local_count(net->spline);
    for (slong i = 0; i < count; i++) {
        numbers[2 * i] = net->pairs[(i + 1) * net->width - 1].high;
        numbers[2 * i + 1] = net->pairs[(i + 1) * net->width - 1].low;
    }
    coq_doubles(numbers, 2 * count);
}

static void end_with(bool any, twofold ball) {
    printf("))");
    coq_doubles((double[]){ball.high, ball.low, ball.radius}, any && !isnan(ball.radius) ? 3 : 0);
    printf(". replay. Qed.\n");
}

static void write_line(direct *sums, span_index *indices, const patch *input) {
    double at[2 * LINE];
    for (slong i = 0; i < 2L * LINE; i++) {
        at[i] = input->x[i % 2].high * (i % 2 == 1 && i > 1 ? 0.5 : 1);
    }
    grid_lines *lines = grid_lines_new(sums, indices);
    stations places[2];
    const number_block *out = grid_lines_enclose(places, &(slong){LINE}, lines, at);
    printf("Goal same_bits (shown (line_of");
    write_tasks(sums, input, false);
    write_net(&sums->coefficients);
    end_with(out != NULL, out != NULL ? ball_in(out, 0) : (twofold){0, 0, 0});
    grid_lines_free(lines);
}

/* A value; the last derivative of a rational spline's denominator; or one basis function. */
static void write_point(direct *sums, span_index *indices, const patch *input) {
    stations places[MAX_AXES];
    double lows[MAX_AXES][BLOCK] = {{0}};
    bool has_lows = false;
    for (int a = 0; a < input->axes; a++) {
        span_index_place(places + a, indices + a, &input->x[a].high, 1, 1);
        lows[a][0] = input->x[a].low;
        has_lows |= input->x[a].low != 0;
    }
    const number_block *out =
        direct_enclose(sums, places, has_lows ? (const double(*)[BLOCK])lows : NULL, 1);
    const char *of_basis = input->weighted ? "weighted_function" : "function_in";
    printf("Goal same_bits (shown (%s", input->ask.basis ? of_basis : "value_of");
    write_tasks(sums, input, has_lows);
    slong number = input->weighted;
    if (input->ask.basis) {
        slong index[MAX_AXES];
        number = local_count(sums->spline) * 2 / 3;
        local_indices(index, sums->spline, number);
        printf(" [%ld; %ld; %ld]%%nat", index[0], index[1], index[2]);
    }
    if (sums->coefficients.width > 0) {
        write_net(&sums->coefficients);
    } else {
        printf(" None");
    }
    end_with(true, ball_in(out + number, 0));
}

/* As `tame` in proofs/SizedOverflow.v has it, larger knots are refused. */
static void write_guards(direct *sums, span_index *indices, const patch *input) {
    const basis_task *task = sums->tasks;
    bool tame = fmax(-indices->high[0], indices->high[2 * task->degree + 1]) <= 0x1p1000;
    printf("Goal same_bits ((%s %d %ld %ld", tame ? "guards_for" : "(fun _ _ _ => [ZERO doubles])",
           input->axes, task->degree, input->ask.derivative[0]);
    printf("))");
    coq_doubles((double[]){task->least_share, task->widest} + !tame, 1 + tame);
    printf(". replay. Qed.\n");
}

typedef void writer(direct *sums, span_index *indices, const patch *input);

static void run(writer *write, const patch *input, slong variety) {
    kn_spline *spline = spline_of(input);
    span_index indices[MAX_AXES] = {{0}};
    for (int a = 0; a < input->axes; a++) {
        if (!span_index_init(indices + a, spline->axis + a, SIDE_RIGHT)) {
            abort();
        }
    }
    direct *sums = direct_new(spline, &input->ask, indices,
                              kernels_up_to((kernel_set)(variety % KERNEL_SETS)));
    write(sums, indices, input);
    direct_free(sums);
    for (int a = 0; a < input->axes; a++) {
        span_index_clear(indices + a);
    }
    spline_free(spline);
}

static twofold draw(generator *source, double least, double most, bool with_low) {
    double high = least + (most - least) * random_unit(source);
    return two_sum(high, with_low ? high * 0x1p-54 * (1 + random_unit(source)) : 0);
}

typedef enum { KNOT_LOWS = 1, X_LOWS = 2, AT_A_KNOT = 4 } twists;

/* The span holds 0, so that distances have low parts; some knots repeat. */
static patch drawn(patch input, slong index, unsigned twist) {
    generator source = random_stream(SEED, (uint64_t)index);
    for (int a = 0; a < input.axes; a++) {
        slong p = input.degrees[a];
        for (slong k = 0; k < 2 * p + 2; k++) {
            double least = (double)(k - p) - (k <= p ? 1.0 : 0.5);
            bool repeated = k > 0 && k != p + 1 && random_integer(&source, 0, 3) == 0;
            input.knots[a][k] = repeated ? input.knots[a][k - 1]
                                         : draw(&source, least, least + 0.5, twist & KNOT_LOWS);
        }
        input.x[a] = twist & AT_A_KNOT ? input.knots[a][p] : draw(&source, 0, 0.1, twist & X_LOWS);
    }
    for (slong i = 0; i < MOST_POINTS; i++) {
        input.points[i] = draw(&source, -1, 1, i % 3 != 0);
    }
    return input;
}

static void write_seeded(void) {
    static const struct {
        int axes;
        slong degrees[MAX_AXES];
        slong orders[MAX_AXES];
        bool basis;
        bool weighted;
        unsigned twist;
    } cases[] = {
        {1, {0}, {0}, false, false, 0},
        {1, {3}, {0}, false, false, 0},
        {1, {3}, {0}, false, false, AT_A_KNOT},
        {1, {6}, {0}, false, false, 0},
        {1, {3}, {0}, false, false, KNOT_LOWS},
        {1, {2}, {0}, false, false, X_LOWS},
        {1, {4}, {2}, false, false, KNOT_LOWS | X_LOWS},
        {1, {3}, {1}, false, false, 0},
        {1, {1}, {2}, false, false, 0},
        {1, {3}, {2}, true, false, 0},
        {1, {2}, {2}, false, true, X_LOWS},
        {1, {2}, {0}, true, true, 0},
        {2, {3, 2}, {0, 0}, false, false, 0},
        {2, {2, 2}, {1, 1}, false, false, KNOT_LOWS},
        {2, {1, 2}, {0, 1}, true, false, X_LOWS},
        {3, {1, 2, 1}, {0, 1, 0}, false, false, KNOT_LOWS},
        {3, {2, 1, 1}, {0, 0, 0}, true, true, 0},
    };
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        patch input = {.axes = cases[i].axes, .weighted = cases[i].weighted};
        input.ask.basis = cases[i].basis;
        memcpy(input.degrees, cases[i].degrees, sizeof input.degrees);
        memcpy(input.ask.derivative, cases[i].orders, sizeof cases[i].orders);
        input = drawn(input, i, cases[i].twist);
        run(write_point, &input, i);
        run(write_guards, &input, i);
    }
    for (unsigned twist = 0; twist <= KNOT_LOWS; twist++) {
        patch input = drawn((patch){.axes = 2, .degrees = {2, 2}}, LENGTH_OF(cases), twist);
        run(write_line, &input, twist);
    }
}

static patch segment(twofold start, double end, twofold x) {
    twofold last = {end, 0, 0};
    return (patch){.axes = 1,
                   .degrees = {1},
                   .knots = {{start, start, last, last}},
                   .x = {x},
                   .points = {{0, 0, 0}, {1, 0, 0}}};
}

/* The first of each two passes its guard, and the second does not. */
static void write_edges(void) {
    const twofold zero = {0, 0, 0};
    for (int beyond = 0; beyond < 2; beyond++) {
        double factor = beyond ? 1 + 0x1p-10 : 1;
        double far = 0x1p42 * (1 - 0x1p-11) * factor;
        patch edges[] = {
            segment(zero, 1, (twofold){0x1p-550 / factor, 0, 0}),
            segment(zero, 0x1p150 * factor, (twofold){3, 0, 0}),
            segment(zero, 0x1p-1000, (twofold){TWOFOLD_TINY / factor, 0, 0}),
            segment((twofold){far - 1, 0, 0}, far + 2, (twofold){far, 0x1p-40, 0}),
            segment((twofold){1 + 0x1p-52, 0x1p-53 - 0x1p-106, 0}, 2,
                    (twofold){beyond ? 1 + 0x1p-51 : 1.5, -0x1p-53, 0}),
        };
        for (slong i = 0; i < LENGTH_OF(edges); i++) {
            run(write_point, edges + i, i);
        }
        patch vast = segment(zero, 0x1p1000 * factor, zero);
        run(write_guards, &vast, 0);
        vast = segment((twofold){-0x1p1000 * factor, 0, 0}, 1, zero);
        run(write_guards, &vast, 0);

        patch cancelling = drawn((patch){.axes = 2, .degrees = {1, 1}}, 0, 0);
        memcpy(cancelling.knots[0], segment(zero, 2, zero).knots[0], sizeof cancelling.knots[0]);
        cancelling.x[0].high = 1;
        cancelling.points[0] = (twofold){1, 0, 0};
        cancelling.points[2] = (twofold){-1 + (beyond ? 0x1p-28 : 0x1p-27), 0, 0};
        run(write_line, &cancelling, 0);

        twofold balls[] = {{0x1p-200 / factor, 0x1p-260, 0},
                           {-1, 0x1p-60, 9 * 0x1p-106 * factor},
                           {0, 0, beyond ? 0x1p-1074 : 0},
                           {1, beyond ? (double)NAN : 0, 0}};
        for (slong i = 0; i < LENGTH_OF(balls); i++) {
            printf("Goal same_bits (shown_pair (pair_of doubles");
            coq_triple(balls[i]);
            printf("))");
            coq_doubles((double[]){pair_of(balls[i]).high, pair_of(balls[i]).low}, 2);
            printf(". replay. Qed.\n");
        }
    }
}

static bool takes(slong degree, slong order) {
    kn_spline curve = {.axes = 1, .dimension = 1, .axis = {{.degree = degree}}};
    return direct_takes(&curve, &(query){.derivative = {order}});
}

static void write_limits(void) {
    slong degree = 0;
    slong order = 0;
    while (takes(degree + 1, 0)) {
        degree++;
    }
    while (takes(0, order + 1)) {
        order++;
    }
    printf("Goal (kernel_degree, highest_order, max_axes, pair_depth, basis_depth 9, sum_depth 1 10"
           " 100) = (%ld, %ld, %d, %d, %ld, %ld)%%nat. reflexivity. Qed.\n",
           degree, order, MAX_AXES, PAIR_DEPTH, basis_depth(9), sum_depth(1, 10, 100));
    printf("Goal at_most doubles"); /* below `tightness`, with room for its own rounding */
    coq_double(TWOFOLD_TIGHT);
    printf(" (constant doubles 9 (-109)) = true. replay. Qed.\n");
}

static bool snaps(twofold ball, const grain *of, const twofold x[MAX_AXES]) {
    return grain_snaps(&ball, of, x);
}

static void write_snap(twofold ball, const grain *of, const twofold x[MAX_AXES]) {
    printf("Goal same_bits (shown (snaps");
    coq_triple(ball);
    coq_double(of->odd);
    printf(" %ld", of->twos);
    for (int a = 0; a < MAX_AXES; a++) {
        printf("%sVariable_ %ld", a == 0 ? " [" : "; ", of->degrees[a]);
        coq_double(of->centres[a]);
        coq_double(x[a].high);
        coq_double(x[a].low);
    }
    printf("]");
    bool snapped = grain_snaps(&ball, of, x);
    end_with(snapped, ball);
}

/* Each with the largest radius that snaps, and the next. */
static void write_snaps(void) {
    const twofold x[MAX_AXES] = {{0.375, 0, 0}, {5, 0, 0}, {0.1, 0x1p-60, 0}};
    const struct {
        twofold ball;
        grain of;
    } cases[] = {
        {{0x1p-30, 0x1p-90, 0}, {{0.5, 0.0625, 0}, {2, 3, 0}, 15, 4}},
        {{1.25, 0x1p-80, 0}, {{0.5, 4, 0}, {0, 1, 0}, 3, 0}},
        {{0x1.001p-3, 0, 0}, {{0, 0, 0}, {1, 0, 0}, 1, 1}},
        {{-3, 0x1p-52 - 0x1p-100, 0}, {{0.5, 4, 0}, {3, 0, 0}, 7, 2}},
        {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}, 1, 900}},
        {{0, 0, 0}, {{0, 0, 0}, {0, 0, 0}, 1, 901}},
        {{0, 0, 0}, {{0, 0, 0}, {0, 0, 1}, 1, 0}},
        {{0, 0, 0}, {{0, 0, 0}, {1, 0, 0}, INFINITY, 0}},
    };
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        twofold ball = cases[i].ball;
        ball.radius = i == 0 ? ball.high : 0;
        for (int bit = -2; bit > -1000; bit--) {
            twofold wider = {ball.high, ball.low, ball.radius + ldexp(1, bit)};
            ball = snaps(wider, &cases[i].of, x) ? wider : ball;
        }
        write_snap(ball, &cases[i].of, x);
        ball.radius = nextafter(ball.radius, 1);
        write_snap(ball, &cases[i].of, x);
    }
}

int main(void) {
    printf("From Knotary Require Import SizedReplay.\n");
    write_limits();
    write_seeded();
    write_edges();
    write_snaps();
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
