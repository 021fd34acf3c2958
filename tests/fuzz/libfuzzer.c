/* libFuzzer's entry point. FUZZ_TARGET names the target. */
#include "targets.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    if (target == NULL || !fuzz(target, data, size))
        abort();
    return 0;
}
