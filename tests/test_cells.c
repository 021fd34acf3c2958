/* The fast ways to write a field or a number give what the plain ways give. */
#include "support/harness.h"

#include "render/cells.h"

static void fields_of_any_length(void **state) {
    static const char rare[] = ",\"\n\r\t=+-@\1\xC3";
    for (int round = 0; round < rounds(20000); round++) {
        uint8_t bytes[5 * SHORT_FIELD];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] =
                below(40) == 0 ? (uint8_t)rare[below(sizeof rare - 1)] : (uint8_t)('0' + below(40));
        const size_t count = (size_t)below(4 * SHORT_FIELD);
        char fast[CSV_ROOM(sizeof bytes)];
        char plain[CSV_ROOM(sizeof bytes)];
        *write_short_csv(fast, bytes, count) = '\0';
        *write_csv(plain, bytes, count) = '\0';
        assert_string_equal(fast, plain);
    }
}

static void every_small_number(void **state) {
    for (unsigned number = 0; number < 2 * SMALL_NUMBERS; number++) {
        char text[NUMBER_ROOM];
        *write_number(text, number) = '\0';
        assert_string_equal(text, textf("%u", number));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(fields_of_any_length), TEST(every_small_number)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
