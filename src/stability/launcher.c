#include "stability/launcher.h"

#include "number/memory.h"
#include "number/parse.h"

/* MPI's come first: mpirun inside a Slurm job passes on that job's variables too. Slurm
 * gives a batch script SLURM_PROCID and SLURM_NTASKS, but the size of a step only to srun's tasks.
 */
static const char *const variables[][2] = {
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    {"PMI_RANK", "PMI_SIZE"},
    {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
};

kn_status read_launch(launch *found, kn_error *error) {
    *found = (launch){0};
    for (slong i = 0; i < LENGTH_OF(variables); i++) {
        const char *rank = getenv(variables[i][0]);
        const char *size = getenv(variables[i][1]);
        if (rank == NULL || size == NULL) {
            continue;
        }
        found->variable = variables[i][0];
        TRY_AT(parse_integer(&found->size, size, strlen(size), 1, INT32_MAX, error), error,
               "the environment's %s", variables[i][1]);
        TRY_AT(parse_integer(&found->rank, rank, strlen(rank), 0, found->size - 1, error), error,
               "the environment's %s", variables[i][0]);
        break;
    }
    return KN_OK;
}
