/* Moved. */
#include "evaluate/evaluator.h"
