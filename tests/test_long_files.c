/* Files that are long enough for the usual tuning to use all its means: lanes, skips that rest and
 * wake, batches of rows, and blocks that are fetched ahead. The plainest tuning, which
 * test_strategies compares with the oracle, gives the expected rows. */
#include "support/harness.h"

#include "render/csv_batch.h"
#include "session/listers.h"
#include "text/line_cursor.h"

#include <fcntl.h>
#include <unistd.h>

static const char *const spanners[] = {
    "anywhere(/ (?<x>[ab]+) /)",
    "anywhere(/(?<x>é[ab]{2})(?<y>b)?/)",
    "anywhere(/(?<x>abba).{0,40}(?<y>baab)/)",
    "anywhere(/\\b(?<x>\\w+) aab(?<y>[^ \\n]*)\\b/)",
    "anywhere(/(?m)^(?<x>[^ \\n]*) [^\\n]*bbb(?<y>.?)$/)",
    "longest(anywhere(/ aa(?<x>[abé]+)/))",
    "multi(anywhere(/ aab( (?<x>[ab]+)){2} /))",
    "each(pcre(/(\\S+) +(.*?)(bb|é)/))",
    "each(pcre(/aab([^é\\n]*)é(\\S*)/))",
};

/* Stretches that are full of matches, and others that have none and may have no newline. */
static Buffer random_file(bool is_clean) {
    static const char *const flaws[] = {"\r\n", "\r", "\xE9", "\xC3"};
    const bool is_ascii = below(3) == 0;
    Buffer file = {0};
    while (file.count < 150000) {
        if (below(4) == 0) {
            put_repeated(&file, below(2) == 0 ? "-" : "-----\n",
                         (size_t)below(below(8) == 0 ? 70000 : 900));
            continue;
        }
        for (int count = below(20000); count > 0; count--) {
            static const char *const letters[] = {"a", "a", "a", "b", "b", "b", " ", " ", "é"};
            put(&file, below(40) == 0 ? "\n" : letters[below((int)COUNT_OF(letters) - is_ascii)]);
        }
        if (!is_clean)
            put(&file, flaws[below(COUNT_OF(flaws))]);
    }
    return file;
}

static const char *plainly_listed(const Spanner *spanner, bool lines, const RowStyle *style) {
    session->context->tuning = DEFAULT_TUNING;
    session->context->tuning.prefilter = PREFILTER_NEVER;
    session->context->tuning.lane_bytes = SIZE_MAX;
    session->context->tuning.episodes = false;
    session->context->tuning.no_vectors = true;
    Lister *lister = spanner_lister(spanner, (EngineOptions){.lines = lines});
    const Text *text = reader_read_all(reader_open("file", (Decoding){0}));
    Cursor *cursor = lister->open(lister, (Input){.text = text});
    Buffer rows = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        put_csv_row(style, row, &rows);
    return buffer_text(&rows);
}

static void the_usual_tuning_gives_the_rows_of_the_plainest(void **state) {
    EngineReport seen = {0};
    for (int round = 0; round < 9 + rounds(81); round++) {
        const Scratch scratch = scratch_begin();
        const Buffer file = random_file(below(3) > 0);
        write_file("file", file.at, file.count);
        const char *source = spanners[round % COUNT_OF(spanners)];
        const Spanner *spanner = spanner_of(source);
        const EngineOptions options = {.lines = below(2) == 0, .threads = (size_t)(1 + round % 4)};
        const RowStyle style =
            row_style_new(FORMAT_CSV, spanner_lister(spanner, options)->variables,
                          (Offsets)below(3), options.lines, NULL);
        const char *expected = plainly_listed(spanner, options.lines, &style);

        session->context->tuning = DEFAULT_TUNING;
        if (options.threads > 1)
            session->context->tuning.block_bytes = 3000 + (size_t)below(20000);
        Lister *lister = spanner_lister(spanner, options);
        CollectedText found = {region_child()};
        const int fd = open("file", O_RDONLY);
        lister->list(lister, (Input){.reader = reader_of_descriptor(fd, "file", (Decoding){0})},
                     &(Sink){put_csv_row, &style, collect_text, &found, put_csv_rows});
        assert_int_equal(lseek(fd, 0, SEEK_CUR), file.count);
        close(fd);
        CHECK(text_equal(buffer_text(&found.text), expected), "%s differs in round %d", source,
              round);
        statistics_move(&seen.scan, &(ScanStatistics){.skipped = lister->report->scan.skipped,
                                                      .raced = lister->report->scan.raced});
        seen.fetched_blocks += lister->report->fetched_blocks;
        scratch_end(scratch);
    }
    assert_true(seen.scan.skipped > 0 && seen.scan.raced > 0 && seen.fetched_blocks > 0);
}

static const char *csv_of(const RowStyle *style, const Row *row) {
    Buffer text = {0};
    put_csv_row(style, row, &text);
    return buffer_text(&text);
}

/* A sample has a pass of its own, which small caches drive out of its table. */
static void draws_are_among_the_rows_of_the_plainest(void **state) {
    ScanStatistics seen = {0};
    for (int round = 0; round < 14 + rounds(28); round++) {
        const Scratch scratch = scratch_begin();
        const Buffer file = random_file(true);
        write_file("file", file.at, file.count);
        const char *source = spanners[round % 7]; /* each() is listed, not drawn */
        const Spanner *spanner = spanner_of(source);
        const EngineOptions options = {.lines = below(2) == 0, .draws = true};
        Lister *lister = spanner_lister(spanner, options);
        const RowStyle style =
            row_style_new(FORMAT_CSV, lister->variables, OFFSETS_BYTES, options.lines, NULL);
        const char *rows = textf("\n%s", plainly_listed(spanner, options.lines, &style));

        session->context->tuning = DEFAULT_TUNING;
        if (round % 2 == 0) {
            session->context->tuning.table_bytes = round % 4 == 0 ? 0 : (size_t)below(30000);
            session->context->tuning.cache_bytes = round % 4 == 0 ? 0 : (size_t)below(50000);
        }
        Draw draw = {
            .document = text_new(file.at, file.count), .random = &(Random){1}, .wanted = 30};
        assert_true(lister->draw(lister, &draw));
        size_t count = 0;
        for (const char *byte = rows; *byte != '\0'; byte++)
            count += *byte == '\r';
        assert_string_equal(natural_text(&draw.total), textf("%zu", count));
        EACH (row, draw.rows)
            CHECK(strstr(rows, textf("\n%s", csv_of(&style, row))) != NULL,
                  "%s draws %s in round %d", source, csv_of(&style, row), round);
        statistics_move(&seen, &(ScanStatistics){.skipped = lister->report->scan.skipped,
                                                 .followed = lister->report->scan.followed,
                                                 .stepped = lister->report->scan.stepped,
                                                 .flushes = lister->report->scan.flushes});
        scratch_end(scratch);
    }
    assert_true(seen.skipped > 0 && seen.followed > 0 && seen.stepped > 0 && seen.flushes > 0);
}

/* As for `(read header; spanlab) <file`. */
static void blocks_are_fetched_from_where_the_descriptor_stood(void **state) {
    const Buffer file = random_file(true);
    write_file("file", file.at, file.count);
    const int fd = open("file", O_RDONLY);
    assert_int_equal(lseek(fd, 1000, SEEK_SET), 1000);
    Intake *intake = intake_of_descriptor(fd, "file", false);
    uint8_t place[100];
    uint8_t other[100];
    const Fetched fetched = intake_fetch(intake, sizeof place, place, sizeof place);
    assert_memory_equal(place, file.at + 1100, sizeof place);
    for (size_t turn = 0; turn < 3; turn++) { /* too early, in time, and too late */
        uint8_t *out = turn == 0 ? other : place;
        intake_offer(intake, fetched);
        assert_int_equal(intake_read(intake, out, sizeof place), sizeof place);
        assert_int_equal(intake_end_offer(intake), turn == 1);
        assert_memory_equal(out, file.at + 1000 + turn * sizeof place, sizeof place);
    }
    close(fd);
}

static void every_position_is_in_its_line(void **state) {
    for (int round = 0; round < 2 + rounds(30); round++) {
        const Scratch scratch = scratch_begin();
        session->context->tuning.no_vectors = round % 2 == 0;
        const Buffer file = random_file(true);
        const Text *text = text_new(file.at, file.count);
        LineCursor *cursor = NEW(LineCursor);
        line_cursor_start(cursor, text, 0, 0);
        Span line = text_line(text, 0);
        uint64_t number = 1;
        for (Pos position = 0; position <= text->end; position += (Pos)below(1 << below(15))) {
            for (; position > line.end; number++)
                line = text_line(text, line.end + 1);
            line_cursor_seek(cursor, position);
            assert_true(cursor->number == number && span_compare(cursor->line, line) == 0);
        }
        scratch_end(scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_usual_tuning_gives_the_rows_of_the_plainest),
                                       TEST(draws_are_among_the_rows_of_the_plainest),
                                       TEST(blocks_are_fetched_from_where_the_descriptor_stood),
                                       TEST(every_position_is_in_its_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
