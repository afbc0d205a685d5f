#include <sys/stat.h>
#include <unistd.h>

#include "stability/guest.h"
#include "files/spline_file.h"
#include "stability/launcher.h"
#include "stability/study_output.h"
#include "check/check_report.h"
#include "text/output_file.h"
#include "stability/options.h"
#include "stability/shard.h"
#include "number/memory.h"

enum { USUAL_TIMEOUT = 10, LONGEST_TIMEOUT = 1000000 };

static char *spline_words(const invocation *call) {
    text words = {0};
    text_add(&words, call->operands[0][0] == '-' && call->operands[0][1] != '\0' ? "./" : "");
    print_shell_word(&words, call->operands[0]);
    if (call->settings.id != NULL) {
        text_add(&words, " --id ");
        print_shell_word(&words, call->settings.id);
    }
    text_add(&words, call->settings.homogeneous ? " --homogeneous" : "");
    return words.data;
}

/* What the command holds. */
typedef struct {
    study_plan plan;
    guest visitor;
    study *whole;
    text path; /* in --shard-dir */
    output_buffer buffer;
} study_job;

/* `--` may also just end the options. So one word alone after it is the FILE, unless it is a
 * program or no file at all. */
static bool names_spline(const invocation *call, const char *word) {
    struct stat found;
    if (strcmp(word, "-") == 0 || lent_input(&call->settings.bounds, word) != NULL) {
        return true;
    }
    if (stat(word, &found) != 0 || S_ISDIR(found.st_mode)) {
        return false;
    }
    if (!S_ISREG(found.st_mode) || access(word, X_OK) != 0) {
        return true;
    }
    kn_spline *spline = NULL;
    read_options options = settings_read_options(&call->settings);
    text notes = {0};
    bool loads = spline_file_load_as(&spline, NULL, &notes, word, FORMAT_WRITTEN, &options,
                                     &(kn_error){{0}}) == KN_OK;
    text_free(&notes);
    spline_free(spline);
    return loads;
}

static kn_status read_timeout(double *seconds, const invocation *call, kn_error *error) {
    fmpq *numbers = NULL;
    slong count = 0;
    TRY(call_numbers(&numbers, &count, call, "timeout", FORMAT_WRITTEN, error));
    *seconds = count > 0 ? round_binary(numbers, FORMAT_F64) : USUAL_TIMEOUT;
    rationals_free(numbers, count);
    return count <= 1 && *seconds >= 0.001 && *seconds <= LONGEST_TIMEOUT
               ? KN_OK
               : FAIL(error, KN_INVALID, "--timeout: give one number from 0.001 to %d",
                      LONGEST_TIMEOUT);
}

static kn_status invite(study_job *self, const invocation *call, char *const *words,
                        kn_error *error) {
    const kn_host *host = call->settings.bounds.host;
    TRY(read_timeout(&self->visitor.timeout, call, error));
    if (words[0] == NULL && (host == NULL || host->answer == NULL)) {
        return KN_OK;
    }
    text line = {0};
    for (char *const *word = words; *word != NULL; word++) {
        text_add(&line, word > words ? " " : "");
        print_shell_word(&line, *word);
    }
    self->visitor.arguments = words;
    self->visitor.host = host;
    self->plan.adapter.command = string_copy(text_string(&line));
    self->plan.adapter.source = &self->visitor;
    text_free(&line);
    return KN_OK;
}

static kn_status make_study(study_job *self, const invocation *call, kn_error *error) {
    study_plan *plan = &self->plan;
    int files = call->operand_count - call->operands_after_dashes;
    bool alone = files == 0 && call->operand_count == 1 && names_spline(call, call->operands[0]);
    files += alone;
    if (files > 1) {
        return FAIL(
            error, KN_INVALID,
            "too many arguments; usage: knotary stability %s (see `knotary stability --help`)",
            call->what->operands);
    }
    for (int option = 0; option < PLAN_OPTIONS; option++) {
        TRY(plan_set_option(plan, option, call_value(call, plan_option_names[option]), error));
    }
    TRY(invite(self, call, call->operands + files, error));
    if (files == 0) {
        return study_new(&self->whole, plan, error);
    }
    plan->file = spline_words(call);
    kn_status status =
        call_load_spline(&plan->spline, call, call->operands[0], FORMAT_WRITTEN, error);
    if (status != KN_OK && alone && plan->adapter.command == NULL) {
        error_append(error, " (if it is an adapter, name its interpreter first)");
    }
    TRY(status);
    TRY_AT(study_new(&self->whole, plan, error), error, "%s", source_name_of(call->operands[0]));
    return KN_OK;
}

static kn_status choose_shard(study_share *share, const invocation *call, kn_error *error) {
    launch copies = {0};
    *share = (study_share){call->settings.shard, call->settings.shards, call->settings.threads};
    if (share->shards == 0 && call_value(call, "no-launcher") == NULL) {
        TRY(read_launch(&copies, error));
    }
    if (copies.size > 1) {
        share->shard = copies.rank;
        share->shards = copies.size;
        call_note(call, "doing shard %ld/%ld, as %s says", copies.rank, copies.size,
                  copies.variable);
        if (copies.rank == 0 && call_value(call, "shard-dir") == NULL) {
            call_note(call, "each rank needs a file of its own; --shard-dir DIR sees to that");
        }
    }
    if (share->shards == 0 && call_value(call, "shard-dir") != NULL) {
        share->shards = 1;
    }
    if (share->shards > 0 && study_output_asked(call) != NULL) {
        return FAIL(error, KN_INVALID,
                    "a shard is not the whole result: give --%s to `knotary merge`",
                    study_output_asked(call));
    }
    return KN_OK;
}

/* A shard's file appears whole or not at all, so one that reads as this shard is finished. */
static kn_status check_existing(bool *finished, const char *path, const study *part,
                                study_share share, kn_error *error) {
    shard_set found = {.bounds = part->plan.bounds};
    bool readable = access(path, F_OK) == 0 && shard_set_load(&found, path, error) == KN_OK;
    *finished = readable && shard_set_is(&found, part, share.shard, share.shards);
    shard_set_clear(&found);
    return readable && !*finished
               ? FAIL(error, KN_INVALID, "%s is a shard of another run; choose another --shard-dir",
                      path)
               : KN_OK;
}

static kn_status run_into_folder(study_job *self, study_share share, const invocation *call,
                                 kn_error *error) {
    const char *folder = call_value(call, "shard-dir");
    text_printf(&self->path, "%s/shard-%ld-of-%ld.json", folder, share.shard, share.shards);
    const char *path = text_string(&self->path);
    bool finished = false;
    TRY(make_folder(folder, error));
    TRY(check_existing(&finished, path, self->whole, share, error));
    if (finished) {
        call_note(call, "%s is finished already", path);
        return KN_OK;
    }
    TRY(study_run(self->whole, &share, error));
    TRY(output_open(&self->buffer, error));
    write_shard(self->buffer.stream, self->whole, share.shard, share.shards);
    return output_deliver(&self->buffer, path, error);
}

static kn_status run_job(study_job *self, invocation *call, kn_error *error) {
    study_share share;
    TRY(make_study(self, call, error));
    TRY(choose_shard(&share, call, error));
    TRY(check_study_outputs(call, error));
    TRY(share.shards > 0 ? study_take_fingerprint(self->whole, error) : KN_OK);
    if (call_value(call, "shard-dir") != NULL) {
        return run_into_folder(self, share, call, error);
    }
    TRY(study_run(self->whole, &share, error));
    if (share.shards == 0) {
        return write_study(call, self->whole, error);
    }
    write_shard(call->out, self->whole, share.shard, share.shards);
    return KN_OK;
}

static void note_short_digits(const study *whole, const guest *visitor, const invocation *call) {
    for (slong s = 0; s < whole->setting_count; s++) {
        if (printed_error(&visitor->printed, 1, arith_format(&whole->settings[s].ar)) > 0) {
            call_note(call,
                      "the adapter printed at most %ld digits; if it rounded them, that is in its "
                      "errors. Print with %%.17g",
                      visitor->printed.digits);
            return;
        }
    }
}

static kn_status run(invocation *call, kn_error *error) {
    study_job self = {.plan = {.seed = 1, .bounds = &call->settings.bounds},
                      .visitor = {.lock = PTHREAD_MUTEX_INITIALIZER}};
    kn_status status = run_job(&self, call, error);
    call_note(call, "%s", text_string(&self.visitor.evidence));
    if (status == KN_OK && self.whole->plan.adapter.command != NULL) {
        note_short_digits(self.whole, &self.visitor, call);
    }
    text_free(&self.visitor.evidence);
    (void)pthread_mutex_destroy(&self.visitor.lock);
    plan_clear(&self.plan);
    study_free(self.whole);
    text_free(&self.path);
    output_free(&self.buffer);
    return status;
}

static const command_option options[] = {
    {"scheme", "NAME,...",
     "schemes, or bajaj-xu for the splitting (default: the classical ones that suit)", true},
    {"arith", "A,B,...", "f64 (default), f32, f16, bf16, mpfr:BITS or mpfr:A:B:STEP", true},
    {"basis", NULL, "measure the basis functions, in place of the spline's values", false},
    {"derivative", "K", "measure derivatives of this order; K:L on a surface", false},
    {"cases", "N", "samples for each row (default: 1000; for a FILE, 100 to 10000 by its degree)",
     false},
    {"seed", "N", "the seed of the random cases (default: 1)", false},
    {"degree", "SWEEP", "the family's degrees (default: 3,7,15)", true},
    {"clustering", "SWEEP", "D: knot gaps from 1e-D to 1, or integers for 0 (default: 1)", true},
    {"weights", "SWEEP", "R: weights from 1e-R to 1eR, or none (default)", true},
    {"mixed-signs", NULL, "make one weight in four negative", false},
    {"multiple-root", NULL, "the family (x - r)^p near r; --svg draws error against condition",
     false},
    {"range", "A:B", "only these parameters of FILE", false},
    {"near", "X", "parameters of FILE ever nearer to X; --svg draws error against condition",
     false},
    {"search", NULL, "also search for worst cases, with as many evaluations as cases", false},
    {"objective", "ulps|componentwise|normwise", "search for that error (default: componentwise)",
     false},
    {"exhaustive", NULL, "every f32 parameter of a curve, so that the maxima are the true ones",
     false},
    {"label", "NAME", "the adapter's name in pictures", false},
    {"timeout", "SECONDS", "how long to wait for one answer of the adapter (default: 10)", false},
    {"shard-dir", "DIR", "write the shard to a file there, unless it is finished already", false},
    {"no-launcher", NULL, "do the whole run, even under mpirun or Slurm", false},
    STUDY_OUTPUT_OPTIONS,
    {0},
};

const command stability_command = {
    .name = "stability",
    .rank = 100,
    .operands = "[FILE] [-- COMMAND...]",
    .summary = "measure each scheme's errors and cost, on a spline or on a family",
    .details =
        "Runs the schemes in floating point against the true values: on FILE at random "
        "parameters,\n"
        "or without one on random spans. A SWEEP is N, A:B or A:B:STEP, or several with commas;\n"
        "every combination is run. Threads and shards change no digit of the result.\n"
        "COMMAND is an adapter, as for `knotary audit`: your algorithm, measured beside the "
        "schemes.\n"
        "With --shard, or under mpirun or srun, it writes a shard for `knotary merge`.",
    .examples = "knotary stability --basis --degree 3,10\n"
                "knotary stability examples/cubic.json --arith f32,f64 --cases 1000\n"
                "knotary stability --degree 3 --weights 3 --scheme casciola-4 --search\n"
                "knotary stability --degree 5 --derivative 2 --cases 100\n"
                "knotary stability --multiple-root --scheme de-boor -- python3 "
                "examples/adapters/de_boor.py\n"
                "knotary stability examples/cubic.json --exhaustive --range 0.5:0.51",
    .least_operands = 0,
    .most_operands = -1,
    .options = options,
    .shared = "threads shard id homogeneous format",
    .run = run,
};
