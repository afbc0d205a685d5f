#include "stability/summary.h"

#include "number/memory.h"
#include "stability/exhaustive.h"
#include "stability/trials.h"

metric witness_metric(const study_plan *plan, int kind) {
    return kind < ERROR_METRICS ? (metric)kind : plan->objective;
}

double row_against_bound(const study_row *row) {
    metric m = row->proof.scale == BOUND_NORMWISE ? METRIC_NORMWISE : METRIC_COMPONENTWISE;
    const witness *found = row->witnesses + WITNESS_FOUND;
    return found->exists ? fmax(row->largest[m], found->sample.size[m]) : row->largest[m];
}

/* The scale of a rational derivative has a term in u. Below these precisions derivative_scales.c
 * may give that of doubles, which is smaller than the theorem's. */
static bool has_own_scales(const arith *ar) {
    return arith_precision(ar) >= (ar->kind == ARITH_MPFR ? DBL_MANT_DIG : FLT_MANT_DIG);
}

/* The theorems are about positive weights, and knots that the arithmetic holds: those of a periodic
 * spline are rounded once more when they are shifted by the period. */
static void find_bound(study_row *row) {
    const study_setting *where = row->where;
    const study_plan *plan = where->plan;
    const kn_spline *seen = where->seen;
    bool covered = seen == NULL
                       ? !(where->rational && plan->mixed_signs)
                       : !plan->integrated && (seen->weights == NULL || seen->weights_positive);
    bound_case wanted = {
        .axes = seen != NULL ? seen->axes : 1, .basis = plan->basis, .rational = where->rational};
    for (int a = 0; a < wanted.axes; a++) {
        wanted.degree[a] = seen != NULL ? seen->axis[a].degree : where->degree;
        wanted.derivative[a] = plan->derivative[a];
        covered = covered && (seen == NULL || !seen->axis[a].periodic) &&
                  (!where->rational || plan->derivative[a] == 0 || has_own_scales(&where->ar));
    }
    row->proof = proved_bound_of(method_name(row->method), &wanted);
    double k = (double)row->proof.roundings;
    double ku = ldexp(k, -(int)FLINT_MIN(arith_precision(&where->ar), 500));
    if (!covered || ku >= 1) {
        row->proof = (proved_bound){.scale = BOUND_NONE};
    }
    row->bound = row->proof.scale == BOUND_NONE ? (double)NAN : k / (1 - ku);
}

/* Another version of Arb may give other last bits. */
static bool agrees(const witness *w, int kind, double recorded) {
    if (kind == WITNESS_FAILURE) {
        return w->sample.outcome == SAMPLE_FAILED;
    }
    double size = w->sample.size[witness_metric(w->input.where->plan, kind)];
    return w->sample.outcome == SAMPLE_MEASURED &&
           (size == recorded || fabs(size / recorded - 1) < 0x1p-40);
}

static kn_status replay(study_row *row, test_bench *bench, int kind, kn_error *error) {
    const statistics *counted = row->counted;
    const extreme *record = kind == WITNESS_FOUND     ? &counted->found
                            : kind == WITNESS_FAILURE ? &counted->first_failure
                                                      : counted->largest + kind;
    if (!record->exists) {
        return KN_OK;
    }
    if (kind == WITNESS_FOUND) {
        specimen_restore(&bench->input, &counted->found_input);
    } else if (row->where->plan->exhaustive) {
        rational_from_double(bench->input.at, (double)float_at(record->index));
    } else {
        draw_case(&bench->input, record->index);
    }
    witness *w = row->witnesses + kind;
    *w = (witness){.exists = true, .input = specimen_new(row->where)};
    specimen_set(&w->input, &bench->input);
    TRY(bench_load(bench, error));
    if (row->method == adapter_method()) {
        w->sample =
            kind == WITNESS_FAILURE ? (measurement){.outcome = SAMPLE_FAILED} : record->sample;
        guest_print_request(&w->request, bench->member != NULL ? bench->member : row->where->seen,
                            row->where, w->input.at,
                            w->sample.which[witness_metric(row->where->plan, kind)]);
    } else {
        TRY(probe_measure(&w->sample, bench->instrument, row->method, w->input.at, error));
    }
    if (kind == METRIC_COMPONENTWISE && row->method != adapter_method()) {
        TRY(probe_count(&row->operations, bench->instrument, row->method, w->input.at, error));
    }
    if (!agrees(w, kind, record->size)) {
        return FAIL(error, KN_INVALID, "the worst case of %s does not give its recorded error",
                    method_name(row->method));
    }
    return KN_OK;
}

static double size_of(const extreme *record) {
    return record->exists ? record->size : (double)NAN;
}

static kn_status fill_row(study_row *row, test_bench *bench, kn_error *error) {
    for (int m = 0; m < METRICS; m++) {
        row->largest[m] = size_of(row->counted->largest + m);
        row->median[m] = histogram_percentile(row->counted->spread + m, 50);
        row->percentile[m] = histogram_percentile(row->counted->spread + m, 99);
        /* The exhaustive mode counts upper bounds, which may fall in the bin above. */
        row->median[m] = fmin(row->median[m], row->largest[m]);
        row->percentile[m] = fmin(row->percentile[m], row->largest[m]);
    }
    row->found = size_of(&row->counted->found);
    find_bound(row);
    for (int kind = 0; kind < WITNESSES; kind++) {
        TRY(replay(row, bench, kind, error));
    }
    return KN_OK;
}

kn_status summary_init(study_summary *self, const study *whole, kn_error *error) {
    *self = (study_summary){
        .whole = whole, .rows = allocate(whole->setting_count * method_count(), sizeof(study_row))};
    kn_status status = KN_OK;
    for (slong s = 0; status == KN_OK && s < whole->setting_count; s++) {
        const study_setting *where = whole->settings + s;
        test_bench bench = bench_new(where, NULL);
        for (slong i = 0; status == KN_OK && i < where->methods.count; i++) {
            study_row *row = self->rows + self->count++;
            *row = (study_row){
                .where = where, .method = where->methods.at[i], .counted = whole->results[s] + i};
            status = fill_row(row, &bench, error);
        }
        bench_clear(&bench);
    }
    return status;
}

slong summary_count(const study_summary *self, bool of_adapter, sample_outcome outcome) {
    slong total = 0;
    for (const study_row *row = self->rows; row < self->rows + self->count; row++) {
        total +=
            (row->method == adapter_method()) == of_adapter ? row->counted->counts[outcome] : 0;
    }
    return total;
}

void summary_clear(study_summary *self) {
    for (slong r = 0; r < self->count; r++) {
        for (int kind = 0; kind < WITNESSES; kind++) {
            specimen_clear(&self->rows[r].witnesses[kind].input);
            text_free(&self->rows[r].witnesses[kind].request);
        }
    }
    flint_free(self->rows);
    *self = (study_summary){0};
}
