/* Input that comes slowly, is packed, or is damaged. Nothing here is timed: the test writes the
 * next piece of a pipe only when the engine says that it is about to wait, and looks at the rows
 * then. */
#include "support/harness.h"

#include "render/rows.h"
#include "session/listers.h"
#include "session/wrapping.h"
#include "text/bytes.h"
#include "text/sniff.h"
#include "text/spelling.h"

#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

typedef struct {
    const char *bytes;
    size_t count;
} Piece;
#define PIECE(literal) ((Piece){literal, sizeof(literal) - 1})

typedef VEC(Piece) Pieces;

typedef struct {
    Region *region;
    int ends[2];
    Pieces pieces;
    size_t written;
    Buffer rows;
    VEC(size_t) rows_before; /* for each piece, and for the end: the rows given before it came */
} SlowPipe;

static size_t lines_in(const char *text, size_t length) {
    return bytes_count_newlines((const uint8_t *)text, length);
}

static void write_next_piece(void *data) {
    SlowPipe *pipe = data;
    if (pipe->written > pipe->pieces.count)
        return;
    pipe->rows_before.at[pipe->written] = lines_in(pipe->rows.at, pipe->rows.count);
    if (pipe->written == pipe->pieces.count) {
        close(pipe->ends[1]);
    } else {
        const Piece piece = pipe->pieces.at[pipe->written];
        INVARIANT(write(pipe->ends[1], piece.bytes, piece.count) == (ssize_t)piece.count);
    }
    pipe->written++;
}

static void collect(void *data, Buffer *text) {
    SlowPipe *pipe = data;
    Region *outer = region_enter(pipe->region);
    put_bytes(&pipe->rows, text->at, text->count);
    region_enter(outer);
}

static void list_into(SlowPipe *pipe, Lister *lister, Input input, bool by_cursor) {
    const RowStyle style =
        row_style_new(FORMAT_JSONL, lister->variables, OFFSETS_PAPER, lister->options.lines, NULL);
    if (!by_cursor) {
        lister->list(lister, input, &(Sink){put_json_row, &style, collect, pipe});
        return;
    }
    Cursor *cursor = lister->open(lister, input);
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        put_json_row(&style, row, &pipe->rows);
}

/* A reader that waits without saying so would wait for ever; the alarm makes that a failure. */
static SlowPipe *through_slow_pipe(Lister *lister, Pieces pieces, Decoding decoding) {
    SlowPipe *slow = NEW(SlowPipe);
    *slow = (SlowPipe){.region = region_child(), .pieces = pieces};
    RESERVE(slow->rows_before, pieces.count + 1);
    assert_int_equal(pipe(slow->ends), 0);
    const Input input = {NULL, reader_of_descriptor(slow->ends[0], "pipe", decoding),
                         write_next_piece, slow};
    alarm(120);
    list_into(slow, lister, input, below(3) == 0);
    alarm(0);
    close(slow->ends[0]);
    return slow;
}

static size_t rows_at_once(const char *spanner, bool lines, Piece piece) {
    const EngineOptions options = {.lines = lines, .threads = (size_t)(1 + below(3))};
    Lister *lister = spanner_lister(spanner_of(spanner), options);
    return through_slow_pipe(lister, (Pieces){&piece, 1, 1}, (Decoding){0})->rows_before.at[1];
}

static Buffer gzipped(const char *text, size_t length, int flush) {
    z_stream stream = {.next_in = (const Bytef *)text, .avail_in = (uInt)length};
    assert_int_equal(deflateInit2(&stream, below(10), Z_DEFLATED, MAX_WBITS + 16, 8, 0), Z_OK);
    Buffer packed = {0};
    RESERVE(packed, deflateBound(&stream, length) + 16);
    stream.next_out = (Bytef *)packed.at;
    stream.avail_out = (uInt)packed.capacity;
    deflate(&stream, flush);
    packed.count = stream.total_out;
    deflateEnd(&stream);
    return packed;
}

static void a_line_comes_at_once_whatever_its_bytes(void **state) {
    const Buffer packed = gzipped("user=al\n", 8, Z_FINISH);
    const Piece pieces[] = {PIECE("user=al caf\351\n"),
                            PIECE("user=al \a\n"),
                            PIECE("user=al \0\n"),
                            PIECE("user=al\r\n"),
                            PIECE("user=al\n\303"),
                            PIECE("\xEF\xBB\xBFuser=al\n"),
                            PIECE("\xFF\xFEu\0s\0e\0r\0=\0a\0l\0\n\0"),
                            PIECE("\xFE\xFF\0u\0s\0e\0r\0=\0a\0l\0\n"),
                            PIECE("u\0s\0e\0r\0=\0a\0l\0\n\0"),
                            {packed.at, packed.count}};
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        CHECK(rows_at_once("anywhere(/user=(?<u>\\w+)\\b/)", true, pieces[i]) == 1,
              "piece %zu waits", i);
}

/* Where there is doubt the reader pauses for more bytes, which the rows above would not show. */
static void a_whole_line_or_a_mark_leaves_no_doubt(void **state) {
    const Piece clear[] = {PIECE("user=al caf\351\n"), PIECE("user=al \a\n"), PIECE("user=al \0\n"),
                           PIECE("\xFF\xFEu\0s\0"), PIECE("\xFE\xFF\0u")};
    for (size_t i = 0; i < COUNT_OF(clear); i++)
        CHECK(sniff_doubt((const uint8_t *)clear[i].bytes, clear[i].count) == DOUBT_NONE,
              "piece %zu is doubted", i);
    const Piece half_a_wide_newline = PIECE("u\0s\0e\0r\0\n");
    assert_int_equal(
        sniff_doubt((const uint8_t *)half_a_wide_newline.bytes, half_a_wide_newline.count),
        DOUBT_SOME);
}

static void a_match_comes_with_its_last_letter(void **state) {
    const Piece line = PIECE("ERROR disk\n");
    assert_int_equal(rows_at_once("anywhere(/ERROR (?<m>[^\\n]*)\\n/)", false, line), 1);
    assert_int_equal(rows_at_once("anywhere(/(?<m>ERROR [^\\n]*\\n)/)", false, line), 1);
    assert_int_equal(rows_at_once("longest(anywhere(/ERROR.{0,40}(?<m>k)\\n/))", false, line), 1);
    /* These depend on what follows. */
    assert_int_equal(rows_at_once("anywhere(/(?<m>disk)\\b/)", false, PIECE("ERROR disk")), 0);
    assert_int_equal(rows_at_once("longest(anywhere(m{[a-z]+}))", false, PIECE("ERROR disk")), 0);
}

static Pieces cut_at_random(const char *bytes, size_t count, int longest) {
    Pieces pieces = {0};
    for (size_t at = 0; at < count; at += LAST(pieces).count) {
        const size_t wanted = 1 + (size_t)below(longest);
        PUSH(pieces, {bytes + at, MIN(count - at, wanted)});
    }
    return pieces;
}

static void pauses_change_no_row_and_no_order(void **state) {
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const char *search = textf("anywhere(%s)", expr_text(random_formula(3, true)));
        const EngineOptions options = {.lines = below(4) == 0, .threads = (size_t)(1 + below(3))};
        Lister *lister = round % 3 == 0
                             ? scanning_lister(spanner_of(textf("longest(%s)", search)), options)
                             : spanner_lister(spanner_of(search), options);
        session->context->tuning.cache_bytes = below(2) == 0 ? (size_t)below(400) : 1 << 20;
        session->context->tuning.collect_nodes = 2 + (size_t)below(30);
        const Doc doc = random_doc(10, true);
        const Text *text = text_of(&doc);
        SlowPipe whole = {.region = region_child()};
        list_into(&whole, lister, (Input){.text = text}, true);
        const Pieces pieces = cut_at_random((const char *)text->bytes, text->end, 4);
        SlowPipe *slow = through_slow_pipe(lister, pieces, (Decoding){.raw = true});
        Region *outer = region_enter(slow->region);
        CHECK(text_equal(buffer_text(&slow->rows), buffer_text(&whole.rows)), "%s on %s", search,
              quoted(doc_text(&doc)));
        region_enter(outer);
        scratch_end(scratch);
    }
}

/* Without assertions, every match in the text so far is a match whatever follows. */
static void every_whole_match_is_out_before_each_wait(void **state) {
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *plain = random_formula(3, false);
        while (expr_variables(plain) != 0)
            plain = random_formula(2, false);
        const Expr *match = expr_new((Expr){CAPTURE, 0, .count = 1, .parts = {plain}});
        const char *spanner = textf("anywhere(%s)", expr_text(match));
        const Doc doc = random_doc(12, false);
        const char *text = doc_text(&doc);
        const Pieces pieces = cut_at_random(text, strlen(text), 3);
        const SlowPipe *slow =
            through_slow_pipe(spanner_lister(spanner_of(spanner), (EngineOptions){.threads = 2}),
                              pieces, (Decoding){.raw = true});
        for (size_t i = 0, length = 0; i < pieces.count; i++) {
            length += pieces.at[i].count;
            const Doc so_far = doc_of(text, length);
            CHECK(slow->rows_before.at[i + 1] == oracle_anywhere(match, &so_far).count,
                  "%s is late on %s", spanner, quoted(doc_text(&so_far)));
        }
        scratch_end(scratch);
    }
}

static void a_text_cut_in_mid_letter_loses_only_that(void **state) {
    const Piece cut[] = {PIECE("\xFF\xFEu\0=\0a\0\n\0u\0=\0b\0\n\0u"),
                         PIECE("u\0=\0a\0\n\0u\0=\0b\0\n\0u"),
                         PIECE("\xFE\xFF\0u\0=\0a\0\n\0u\0=\0b\0\n\xD8\x3D"),
                         PIECE("\xFE\xFF\0u\0=\0a\0\n\0u\0=\0b\0\n\xD8\x3D\xDE"),
                         PIECE("\xFF\xFE\0\0u\0\0\0=\0\0\0a\0\0\0u\0\0\0=\0\0\0b\0\0\0u\0")};
    for (size_t i = 0; i < COUNT_OF(cut); i++) {
        write_file("cut", cut[i].bytes, cut[i].count);
        const Ran ran = run_commands("load \"cut\"; count anywhere(\"u=\" x{.})");
        assert_string_equal(ran.out, "2\n");
        CHECK_HAS(ran.errors, "ends in the middle of a letter");
    }
    write_file("cut", "u=a\nu=b\n\xE2\x82", 10);
    const Ran ran = run_commands("load \"cut\"; count anywhere(\"u=\" x{.})");
    assert_string_equal(ran.out, "2\n");
    CHECK_HAS(ran.errors, "at byte 8");
}

static Buffer random_text(int parts) {
    Buffer text = {0};
    put(&text, "log\n");
    for (; parts > 0; parts--) {
        const Doc doc = random_doc(LONGEST, true);
        put(&text, doc_text(&doc));
    }
    return text;
}

static Buffer in_members(Buffer text) {
    Buffer packed = {0};
    const Pieces members = cut_at_random(text.at, text.count, (int)text.count);
    EACH (member, members) {
        const Buffer own = gzipped(member->bytes, member->count, Z_FINISH);
        const Buffer empty = gzipped("", 0, Z_FINISH);
        put_bytes(&packed, own.at, own.count);
        if (below(4) == 0)
            put_bytes(&packed, empty.at, empty.count);
    }
    return packed;
}

static void gzip_gives_its_text_from_a_file_and_a_pipe(void **state) {
    Lister *lister = spanner_lister(spanner_of("x{.*}"), (EngineOptions){.threads = 2});
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        Buffer text = random_text(round % 20 == 0 ? 2000 : below(5));
        Buffer packed = in_members(text);
        put_bytes(&packed, "\0\0\0\0", (size_t)below(5));
        write_file("log.gz", packed.at, packed.count);
        const Text *read = reader_read_all(reader_open("log.gz", (Decoding){0}));
        assert_string_equal((const char *)read->bytes, buffer_text(&text));
        SlowPipe whole = {.region = region_child()};
        list_into(&whole, lister, (Input){.text = read}, true);
        const Pieces pieces = cut_at_random(packed.at, packed.count, text.count > 9999 ? 4000 : 9);
        const SlowPipe *slow = through_slow_pipe(lister, pieces, (Decoding){.encoding = "UTF-8"});
        assert_int_equal(slow->rows.count, whole.rows.count);
        assert_memory_equal(slow->rows.at, whole.rows.at, whole.rows.count);
        scratch_end(scratch);
    }
}

static void gzip_is_decoded_further_unless_raw(void **state) {
    const Piece wide = PIECE("\xFF\xFE"
                             "a\0\r\0\n\0\xE9\0");
    Buffer packed = gzipped(wide.bytes, wide.count, Z_FINISH);
    write_file("log.gz", packed.at, packed.count);
    assert_string_equal(output_of("load \"log.gz\"; count \"a\\né\""), "1\n");
    assert_string_equal(output_of("set raw on; load \"log.gz\"; count \"\\x1f\" .*"), "1\n");
    put(&packed, "more");
    write_file("log.gz", packed.at, packed.count);
    const Ran ran = run_commands("set raw off; load \"log.gz\"; count \"a\\né\"");
    assert_string_equal(ran.out, "1\n");
    CHECK_HAS(ran.errors, "goes on after its gzip data");
}

typedef struct {
    SlowPipe sink;
    Lister *lister;
    Buffer bytes;
} DamagedListing;

static void list_damaged(void *data) {
    DamagedListing *listing = data;
    Reader *reader =
        reader_of_memory(listing->bytes.at, listing->bytes.count, "log.gz", (Decoding){0});
    list_into(&listing->sink, listing->lister, (Input){.reader = reader}, false);
}

static void damage_is_an_error_after_the_rows_before_it(void **state) {
    Lister *lister =
        spanner_lister(spanner_of("x{.*}"), (EngineOptions){.lines = true, .threads = 3});
    for (int round = 0; round < rounds(200); round++) {
        const Scratch scratch = scratch_begin();
        session->context->tuning.block_bytes = 16 + (size_t)below(2000);
        Buffer text = random_text(below(20));
        put(&text, "\n");
        DamagedListing listing = {
            {.region = region_child()}, lister, gzipped(text.at, text.count, Z_FINISH)};
        const Buffer second = gzipped("no newline", 10, Z_FINISH);
        const bool is_cut = round % 2 == 0;
        const size_t kept = is_cut ? 1 + (size_t)below((int)second.count - 1) : second.count;
        put_bytes(&listing.bytes, second.at, kept);
        if (!is_cut) /* the checksum and the length are the last eight bytes */
            listing.bytes.at[listing.bytes.count - 1 - (size_t)below(8)] ^= 1;
        Fault fault;
        assert_false(protect(list_damaged, &listing, &fault));
        CHECK_HAS(fault.message, is_cut ? "log.gz is a gzip file that was cut short"
                                        : "log.gz is a damaged gzip file");
        assert_int_equal(lines_in(listing.sink.rows.at, listing.sink.rows.count),
                         lines_in(text.at, text.count));
        scratch_end(scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_line_comes_at_once_whatever_its_bytes),
                                       TEST(a_whole_line_or_a_mark_leaves_no_doubt),
                                       TEST(a_match_comes_with_its_last_letter),
                                       TEST(pauses_change_no_row_and_no_order),
                                       TEST(every_whole_match_is_out_before_each_wait),
                                       TEST(a_text_cut_in_mid_letter_loses_only_that),
                                       TEST(gzip_gives_its_text_from_a_file_and_a_pipe),
                                       TEST(gzip_is_decoded_further_unless_raw),
                                       TEST(damage_is_an_error_after_the_rows_before_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
