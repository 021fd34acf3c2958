/* Letters, classes, regex syntax, and files as people save them. */
#include "support/harness.h"

#include "render/cells.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <iconv.h>
#include <unistd.h>
#include <unistr.h>

static const CharSet *random_set(void) {
    static const Letter corners[] = {0,   '\t', ' ',  '-',   '0',    'A',    '[',    '^',
                                     'a', 0x7E, 0xA0, 0x300, 0x2423, 0xD7FC, 0xE000, 0x10FFF0};
    LetterRanges ranges = {0};
    for (int count = below(5); count > 0; count--) {
        const Letter first = corners[below(COUNT_OF(corners))] + (Letter)below(3);
        PUSH(ranges, {first, first + (Letter)below(14)});
    }
    const CharSet *set = charset_of_ranges(&ranges);
    return below(3) == 0 ? charset_complement(set) : set;
}

static void sets_of_letters_are_a_boolean_algebra_and_read_back(void **state) {
    for (int round = 0; round < rounds(2000); round++) {
        const CharSet *a = random_set();
        const CharSet *b = random_set();
        for (Letter letter = 0; letter < 0x90; letter++) {
            assert_int_equal(charset_has(charset_union(a, b), letter),
                             charset_has(a, letter) || charset_has(b, letter));
            assert_int_equal(charset_has(charset_difference(a, b), letter),
                             charset_has(a, letter) && !charset_has(b, letter));
        }
        assert_true(charset_equal(charset_complement(charset_complement(a)), a));
        assert_true(a->count == 0 || charset_has(a, charset_example(a)));
        CHECK(charset_equal(spanner_of(charset_text(a))->formula->letters, a),
              "%s does not read back", charset_text(a));
    }
    assert_string_equal(
        output_of("print [\\p{L}_]; print [^\\p{Greek}]; print /\\w/; print /[^\\W\\d]/"),
        "[\\p{L}_]\n[^\\p{Greek}]\n[\\w]\n[A-Z_a-z]\n");
}

static void regex_syntax(void **state) {
    static const char *const pairs[][2] = {{"/a.b/", "\"a\" . \"b\""},
                                           {"/(?-s)./", "[^\\n]"},
                                           {"/\\N\\h/", "[^\\n] [\\t\\p{Zs}]"},
                                           {"/é/i", "[éÉ]"},
                                           {"/k/i", "[kK]"},
                                           {"/k/iu", "[kK\\u{212A}]"},
                                           {"/[^a]/i", "[^aA]"},
                                           {"/a(?i)b|c/", "\"a\" [bB] | [cC]"},
                                           {"/(?i:a)b/", "[aA] \"b\""},
                                           {"/σ/i", "[σςΣ]"},
                                           {"/\\d/u", "[\\p{Nd}]"},
                                           {"/ a # b\n c /x", "\"ac\""},
                                           {"/a+?b{2,3}?c{,1}/", "\"a\"+ \"b\"{2,3} \"c\"?"},
                                           {"/\\Q.*\\E+/", "\".\" \"*\"+"},
                                           {"/[]a-][/]\\//", "[\\]a\\-] '//'"},
                                           {"/[[:upper:][:^ascii:]]/", "[A-Z\\x80-\\u{10FFFF}]"},
                                           {"/\\x41\\101/", "\"AA\""},
                                           {"/a\\1/", NULL},
                                           {"/\\uD83D\\uDE00\\0\\cJ/", "\"\\u{1F600}\\x00\\n\""},
                                           {"/(?<x>a)|(?P<x>b)|!x{c}/g", "x{[a-c]}"},
                                           {"/hi! {}/", "\"hi! {}\""},
                                           {"/!x{a{2}}(?#note)/", "x{\"aa\"}"},
                                           {"//", "ε"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][1] == NULL)
            assert_false(run_commands(textf("print %s", pairs[i][0])).succeeded);
        else
            assert_string_equal(
                run_commands(textf("assert equiv %s, %s", pairs[i][0], pairs[i][1])).errors, "");
}

static void unsupported_syntax_is_refused_by_name(void **state) {
    static const char *const pairs[][2] = {{"/(a)\\1/", "back-reference"},
                                           {"/(?<n>a)\\k<n>/", "back-reference"},
                                           {"/(a(?1)?)/", "recursion"},
                                           {"/(a)?(?(1)b)/", "conditional"},
                                           {"/(?<=(?<x>a))b/", "capture inside a look-behind"},
                                           {"/(?Rm)^a$/", "unknown flag `R`"},
                                           {"/x{a*}/", "!x{…}"},
                                           {"/[a-z&&[^b]]/", "operations on classes"},
                                           {"/[:alpha:]/", "[[:alpha:]]"},
                                           {"/[z-a]/", "backwards"},
                                           {"/\\p{Klingon}/", "unknown Unicode property"},
                                           {"/*a/", "nothing to repeat"},
                                           {"/a{3,2}/", "minimum"},
                                           {"“a”", "typographic quote"},
                                           {"\"a”", "typographic quote"},
                                           {"\"a\"\u00A0\"b\"", "non-breaking space"},
                                           {"\"\\d\"", "unknown escape"},
                                           {"\"\\u{D800}\"", "no Unicode letter"},
                                           {"x{\"a\"", "never closed"},
                                           {"\\d+", "between slashes"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const Ran ran = run_commands(textf("print %s", pairs[i][0]));
        assert_false(ran.succeeded);
        CHECK_HAS(ran.errors, pairs[i][1]);
        CHECK_HAS(ran.errors, "^");
    }
}

static Buffer encoded(const char *text, const char *encoding) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    size_t left = strlen(text);
    Buffer bytes = {NEW_ARRAY(char, 4 * left + 8), 0, 4 * left + 8};
    char *in = (char *)text;
    char *out = bytes.at;
    size_t room = bytes.capacity;
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    bytes.count = bytes.capacity - room;
    return bytes;
}

static const char *with_line_ends(const char *text, const char *end) {
    Buffer out = {0};
    for (; *text != '\0'; text++)
        put(&out, *text == '\n' ? end : text_copy(text, 1));
    return buffer_text(&out);
}

/* From a file, and from a pipe that is fed a few bytes at a time. */
static void check_reading(Buffer bytes, Decoding decoding, const char *expected,
                          const char *description) {
    write_file("sample", bytes.at, bytes.count);
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    if (fork() == 0) {
        for (size_t at = 0, size; at < bytes.count; at += size)
            size = (size_t)write(ends[1], bytes.at + at,
                                 MIN(bytes.count - at, 1 + at % 5 * (at > 300 ? 2000 : 1)));
        _exit(0);
    }
    close(ends[1]);
    Reader *readers[] = {reader_open("sample", decoding),
                         reader_of_descriptor(ends[0], "pipe", decoding)};
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        CHECK(text_equal((const char *)reader_read_all(readers[i])->bytes, expected),
              "%s is misread from a %s", description, i == 0 ? "file" : "pipe");
    close(ends[0]);
}

static void every_encoding_and_line_end_gives_the_clean_text(void **state) {
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    Buffer long_text = {0};
    put_repeated(&long_text, "naïve “café” €5\n", 9000);
    const char *texts[] = {"name,café\n€ 5\n\nend", buffer_text(&long_text),
                           "Привет, мир\nвторая строка\n", "日本語のテキスト\nです。\n"};
    for (size_t t = 0; t < COUNT_OF(texts); t++)
        for (size_t e = 0; e < COUNT_OF(encodings) - (t > 1); e++)
            for (int variant = 0; variant < (e == 5 ? 3 : 6); variant++) {
                const Scratch scratch = scratch_begin();
                const char *saved =
                    with_line_ends(texts[t], (const char *[]){"\n", "\r\n", "\r"}[variant % 3]);
                check_reading(
                    encoded(textf("%s%s", variant >= 3 ? "\uFEFF" : "", saved), encodings[e]),
                    (Decoding){0}, texts[t],
                    textf("text %zu in %s, variant %d", t, encodings[e], variant));
                scratch_end(scratch);
            }
    check_reading(encoded("Привет\r\n", "KOI8-R"), (Decoding){.encoding = "koi8-r"}, "Привет\n",
                  "KOI8-R");
    check_reading(encoded("\uFEFFa\r\n", "UTF-8"), (Decoding){.raw = true}, "\uFEFFa\r\n",
                  "raw text");
    check_reading(encoded("a\rb\r\nc\r", "UTF-8"), (Decoding){0}, "a\rb\nc\r",
                  "a lone CR beside LF");
    check_reading((Buffer){0}, (Decoding){0}, "", "an empty file");
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

static void guesses_get_one_note(void **state) {
    write_file("latin", "ab\xE9 \xE8\x80", 6);
    Ran ran = run_commands("load \"latin\"; count \"abé è€\"");
    assert_string_equal(ran.out, "1\n");
    assert_int_equal(occurrences(ran.errors, "note:"), 1);
    CHECK_HAS(ran.errors, "at byte 2");
    CHECK_HAS(ran.errors, "--encoding");
    CHECK_HAS(run_commands("set offsets bytes").errors, "differ from the file's own");
    write_file("packed", "\x1F\x8B\x08\0\0\0\0\0\0\x03KLJ\x06", 14);
    CHECK_HAS(run_commands("load \"packed\"").errors, "gzip");
    write_file("nuls", "a\0b\0\0c", 6);
    ran = run_commands("load \"nuls\"; count anywhere(x{\"\\x00\"})");
    assert_string_equal(ran.out, "3\n");
    assert_string_equal(ran.errors, "");
    write_file("broken",
               "\xFF\xFE"
               "a\0\0\xDC",
               6);
    CHECK_HAS(run_commands("load \"broken\"").errors, "not valid UTF-16LE at byte 4");
}

static void scripts_and_paths_as_people_have_them(void **state) {
    const Buffer script = encoded(
        "\uFEFF#!/usr/bin/env spanlab\r\ndoc \"é\"\r\ncount (x{\"é\"} # one\r\n)", "UTF-16BE");
    write_file("my café.span", script.at, script.count);
    assert_string_equal(output_of("source \"~/my café.span\""), "1\n");
    write_file("plain.span", "echo \"é\"", 9);
    assert_string_equal(output_of("set encoding utf-16; source \"plain.span\""), "é\n");
}

static void vector_and_portable_passes_agree(void **state) {
    static const char *const pieces[] = {"abcdefghijk",
                                         "é",
                                         "✓",
                                         "😀",
                                         "\n",
                                         "\xED\x9F\xBF",
                                         "\xF4\x8F\xBF\xBF",
                                         "\xE0\xA0\x80",
                                         "\r",
                                         "\x80",
                                         "\xC0\x80",
                                         "\xED\xA0\x80",
                                         "\xF4\x90\x80\x80",
                                         "\xE0\x9F\x80",
                                         "\xF0\x8F\x80\x80",
                                         "\xE2\x9C",
                                         "\xF5"};
    for (int round = 0; round < rounds(5000); round++) {
        Buffer text = {0};
        for (int count = below(80); count > 0; count--)
            put(&text, pieces[below(below(50) == 0   ? (int)COUNT_OF(pieces)
                                    : round % 3 == 0 ? 1
                                                     : 8)]);
        const uint8_t *bytes = (const uint8_t *)buffer_text(&text);
        size_t results[2][4];
        for (int vectors = 0; vectors < 2; vectors++) {
            session->context->tuning.no_vectors = !vectors;
            memcpy(results[vectors],
                   (size_t[]){bytes_valid_prefix(bytes, text.count),
                              bytes_plain_prefix(bytes, text.count),
                              bytes_count_letters(bytes, text.count),
                              bytes_count_newlines(bytes, text.count)},
                   sizeof results[0]);
        }
        assert_memory_equal(results[0], results[1], sizeof results[0]);
        assert_int_equal(results[1][0] == text.count, u8_check(bytes, text.count) == NULL);
    }
}

static void numbers_and_fields(void **state) {
    char text[64];
    for (uint64_t number = 0; number < UINT64_MAX / 3;
         number += 1 + (uint64_t)below(2) * (number / 50)) {
        *write_number(text, number) = '\0';
        assert_string_equal(text, textf("%llu", (unsigned long long)number));
    }
    static const char *const fields[][2] = {{"plain text", "plain text"},
                                            {"a,b", "\"a,b\""},
                                            {"say \"x\"", "\"say \"\"x\"\"\""},
                                            {"a\nb", "\"a\nb\""},
                                            {"=1+1", "'=1+1"},
                                            {"@cmd", "'@cmd"},
                                            {"-2+3", "'-2+3"},
                                            {"\tx", "'\tx"},
                                            {"-1.5e3", "-1.5e3"},
                                            {"+7", "+7"},
                                            {"-", "'-"},
                                            {"=a,b", "\"'=a,b\""},
                                            {"a=b", "a=b"},
                                            {"fifteen letters,", "\"fifteen letters,\""}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_string_equal(csv_field(fields[i][0]), fields[i][1]);
    assert_string_equal(json_string("\"\\\n\x01\x7F\xC2\x9Bé"),
                        "\"\\\"\\\\\\n\\u0001\\u007f\\u009bé\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(sets_of_letters_are_a_boolean_algebra_and_read_back),
                                       TEST(regex_syntax),
                                       TEST(unsupported_syntax_is_refused_by_name),
                                       TEST(every_encoding_and_line_end_gives_the_clean_text),
                                       TEST(guesses_get_one_note),
                                       TEST(scripts_and_paths_as_people_have_them),
                                       TEST(vector_and_portable_passes_agree),
                                       TEST(numbers_and_fields)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
