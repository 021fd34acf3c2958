/* The fast ways to write a field or a number give what the plain ways give. */
#include "support/harness.h"

#include "render/csv_batch.h"
#include "text/bytes.h"

/* A part of a document, so that its offsets may have any number of digits. */
static Text random_window(void) {
    static const char *const rare[] = {",", "\"", "\n", "\r", "\t", "=", "+", "-", "@", "\1", "é"};
    const int kinds = (int)COUNT_OF(rare) - below(2);
    const int spacing = 1 + below(80);
    Buffer letters = {0};
    for (int count = below(below(20) == 0 ? 50000 : 3000); count >= 0; count--)
        if (below(spacing) == 0)
            put(&letters, rare[below(kinds)]);
        else
            put_char(&letters, (char)('0' + below(40)));
    Text text = *text_new(duplicate(letters.at, letters.count, 1), letters.count);
    uint64_t power = 1;
    for (int digits = below(15); digits > 0; digits--)
        power *= 10;
    const uint64_t short_of_it = (uint64_t)below(2000);
    text.letters_before = power - MIN(power, short_of_it);
    text.begin = text.letters_before + (uint64_t)below(3);
    text.end += text.begin;
    return text;
}

static Pos moved(const Text *text, Pos from, int bytes) {
    Pos position = MIN(from + (Pos)bytes, text->end);
    while (position < text->end && utf8_is_continuation(*text_at(text, position)))
        position++;
    return position;
}

static Span random_span(const Text *text, Pos from) {
    if (below(8) == 0)
        return UNASSIGNED;
    const Pos start = moved(text, from, below(below(4) == 0 ? 1500 : 40));
    return (Span){start, moved(text, start, below(below(200) == 0 ? 50000 : 70))};
}

static void a_batch_of_rows_is_written_as_each_would_be(void **state) {
    enum { ROWS = 40 };
    size_t most_at_once = 0;
    for (int round = 0; round < rounds(1500); round++) {
        const Scratch scratch = scratch_begin();
        const Text text = random_window();
        Variables variables = {0};
        for (int var = below(VARS + 1); var > 0; var--)
            variables_add(&variables, var_names[var - 1]);
        const RowStyle style = row_style_new(FORMAT_CSV, &variables, (Offsets)below(3),
                                             below(2) == 0, below(3) == 0 ? "a,b.log" : NULL);
        Row rows[ROWS];
        Buffer plain = {0};
        Pos place = text.begin;
        uint64_t line = 1 + text.begin;
        for (Row *row = rows; row < rows + ROWS; row++) {
            Span *spans = mapping_new(&variables);
            place = moved(&text, place, below(100));
            line += (uint64_t)below(200);
            for (Var var = 0; var < variables_count(&variables); var++)
                spans[var] = random_span(&text, place);
            *row = (Row){&text, mapping_of(spans), style.lines ? line : 0, style.lines ? place : 0};
            put_csv_row(&style, row, &plain);
        }
        Buffer fast = {0};
        for (size_t done = 0, count; done < ROWS; done += count) {
            count = put_csv_rows(&style, rows + done, ROWS - done, &fast);
            most_at_once = MAX(most_at_once, count);
        }
        assert_string_equal(buffer_text(&fast), buffer_text(&plain));
        scratch_end(scratch);
    }
    assert_int_equal(most_at_once, vectors_enabled() ? ROWS : 1);
}

static void json_escapes_a_byte_wherever_it_stands(void **state) {
    for (int byte = 1; byte < 0x80; byte++) {
        const char *alone = json_string(textf("%c", byte));
        for (int place = 0; place < 20; place++)
            assert_string_equal(
                json_string(textf("%*s%c%20s", place, "", byte, "")),
                textf("\"%*s%.*s%20s\"", place, "", (int)strlen(alone) - 2, alone + 1, ""));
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
    const struct CMUnitTest tests[] = {TEST(a_batch_of_rows_is_written_as_each_would_be),
                                       TEST(json_escapes_a_byte_wherever_it_stands),
                                       TEST(every_small_number)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
