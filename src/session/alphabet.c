#include "session/alphabet.h"

#include "syntax/class.h"
#include "text/spelling.h"

#include <string.h>

/* A larger alphabet is shown as a class. */
enum { MOST_IN_A_STRING = 10 };

static const char ADVICE[] = "write set alphabet \"ab\", a class such as [a-z], or all";

static void add_letter(void *ranges, Letter letter, Range where) {
    (void)where;
    PUSH(*(LetterRanges *)ranges, {letter, letter});
}

/* After the brace of {a, b}. */
static void read_set(Lexer *lexer, LetterRanges *ranges) {
    do {
        if (lex_sees_string(lexer))
            lex_string_letters(lexer, add_letter, ranges);
        else if (lex_at_end(lexer) || raw_sees(lexer, "}"))
            lex_fail_expected(lexer, "a letter");
        else
            add_letter(ranges, raw_next(lexer), NOWHERE);
    } while (lex_accept(lexer, ","));
    if (!lex_accept(lexer, "}"))
        lex_fail_expected(lexer, "a comma or `}`, since each member of an alphabet is one letter");
}

static bool sees_bare_letter(const Lexer *lexer) {
    const Letter letter = raw_peek(lexer);
    return letter != NO_LETTER && letter > ' ' && letter != '#';
}

static void read_bare_letters(Lexer *lexer, LetterRanges *ranges) {
    while (sees_bare_letter(lexer)) {
        if (raw_sees_one_of(lexer, ",-\\/"))
            fail_at(lexer_here(lexer), "it is not clear whether this is a letter\n%s", ADVICE);
        add_letter(ranges, raw_next(lexer), NOWHERE);
    }
}

static bool accept_all(Lexer *lexer) {
    Lexer ahead = *lexer;
    const bool is_all =
        raw_accept(&ahead, "all") || raw_accept(&ahead, ".") || raw_accept(&ahead, "Σ");
    if (!is_all || sees_bare_letter(&ahead))
        return false;
    *lexer = ahead;
    return true;
}

static const CharSet *read_letters(Lexer *lexer) {
    lex_skip(lexer);
    if (accept_all(lexer))
        return charset_all();
    if (raw_sees(lexer, "["))
        return parse_class(lexer, (RegexFlags){0});
    if (raw_sees(lexer, "\\"))
        return parse_escape(lexer, (RegexFlags){0});
    LetterRanges ranges = {0};
    if (lex_sees_string(lexer))
        lex_string_letters(lexer, add_letter, &ranges);
    else if (raw_accept(lexer, "{"))
        read_set(lexer, &ranges);
    else
        read_bare_letters(lexer, &ranges);
    return charset_of_ranges(&ranges);
}

/* NULL if there are too many letters for that. */
static const char *as_string(const CharSet *letters) {
    Buffer word = {0};
    size_t count = 0;
    for (size_t i = 0; i < letters->count; i++)
        for (Letter one = letters->ranges[i].first; one <= letters->ranges[i].last; one++) {
            if (++count > MOST_IN_A_STRING)
                return NULL;
            put_letter(&word, one);
        }
    Buffer string = {0};
    put_quoted(&string, word.at, word.count);
    return buffer_text(&string);
}

static bool is_printable(const char *text) {
    for (size_t at = 0; text[at] != '\0';)
        if (!letter_is_visible(utf8_next(text, &at)))
            return false;
    return true;
}

/* "a,b" and "a-z" are three letters each, which few who write them expect. */
static void note_if_misleading(const char *written, const char *spelling) {
    const size_t length = strlen(written);
    const bool is_string = written[0] == '"' || written[0] == '\'';
    const bool has_commas = length >= strlen("'a,b'") && written[2] == ',';
    const bool has_range = length >= strlen("'a-z'") && written[2] == '-';
    if (is_string && (has_commas || has_range) && !text_equal(written, spelling))
        task_note("each letter of a string counts, so `%c` is in this alphabet\n%s", written[2],
                  ADVICE);
}

const char *parse_alphabet(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    const CharSet *letters = read_letters(lexer);
    const Range where = lexer_since(lexer, begin);
    if (letters->count == 0)
        fail_at(where, "an alphabet needs a letter\n%s", ADVICE);
    if (charset_is_all(letters))
        return "all";
    const char *written = range_text(where);
    const char *spelling = as_string(letters);
    if (spelling == NULL)
        spelling = charset_text(letters);
    note_if_misleading(written, spelling);
    /* A class such as [\p{L}\d] is far shorter than its ranges. */
    const bool is_class = written[0] == '[' || written[0] == '\\';
    if (is_class && strlen(written) < strlen(spelling) && is_printable(written))
        spelling = written;
    if (strlen(spelling) > LONGEST_ALPHABET)
        fail_at(where,
                "this alphabet takes %zu bytes to write, and the limit is %d\n"
                "a class with ranges, or with properties such as [\\p{Han}], is shorter",
                strlen(spelling), LONGEST_ALPHABET);
    return spelling;
}

const char *read_alphabet(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    read_letters(lexer);
    return range_text(lexer_since(lexer, begin));
}

const CharSet *alphabet_letters(const char *spelling) {
    Lexer lexer = lexer_new(source_new(NULL, spelling, strlen(spelling), 1));
    return read_letters(&lexer);
}
