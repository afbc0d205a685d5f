#include "scheme/engine.h"

const engine_operations *engine_for(const arith *ar) {
    static const engine_operations *const operations[ARITH_KINDS] = TYPED_TABLE(engine_operations);
    return operations[ar->kind];
}
