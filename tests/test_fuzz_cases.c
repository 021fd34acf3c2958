/* Replays the cases kept from fuzzing. A target aborts on a fault. */
#include "fuzz/targets.h"

#include <dirent.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

static void replay(void **state) {
    const char *target = *state;
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/fuzz/cases/%s", getenv("SOURCE_DIR"), target);
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, alphasort);
    assert_true(count > 2);
    for (int i = 0; i < count; i++) {
        snprintf(path, sizeof path, "%s/tests/fuzz/cases/%s/%s", getenv("SOURCE_DIR"), target,
                 entries[i]->d_name);
        FILE *file = entries[i]->d_name[0] == '.' ? NULL : fopen(path, "rb");
        uint8_t data[8192];
        if (file != NULL) {
            assert_true(fuzz(target, data, fread(data, 1, sizeof data, file)));
            fclose(file);
        }
        free(entries[i]);
    }
    free((void *)entries);
}

int main(void) {
    struct CMUnitTest tests[sizeof fuzz_targets / sizeof *fuzz_targets];
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++)
        tests[i] =
            (struct CMUnitTest){fuzz_targets[i], replay, NULL, NULL, (void *)fuzz_targets[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
