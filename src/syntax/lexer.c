#include "syntax/lexer.h"

#include "syntax/tree.h"
#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

const Source *source_new(const char *name, const char *text, size_t length, size_t first_line) {
    Source *source = NEW(Source);
    *source = (Source){name == NULL ? NULL : textf("%s", name), text_copy(text, length), length,
                       first_line};
    return source;
}

Lexer lexer_new(const Source *source) {
    return (Lexer){.source = source, .end = source->length};
}

Range lexer_since(const Lexer *lexer, size_t begin) {
    return (Range){lexer->source, begin, lexer->at};
}

Range lexer_here(const Lexer *lexer) {
    Lexer ahead = *lexer;
    raw_next(&ahead);
    return lexer_since(&ahead, lexer->at);
}

const char *range_text(Range range) {
    return text_copy(range.source->text + range.begin, range.end - range.begin);
}

Range range_line(Range range) {
    const char *text = range.source->text;
    const char *before = memrchr(text, '\n', range.begin);
    const char *after = memchr(text + range.begin, '\n', range.source->length - range.begin);
    return (Range){range.source, before == NULL ? 0 : (size_t)(before - text) + 1,
                   after == NULL ? range.source->length : (size_t)(after - text)};
}

Letter raw_peek(const Lexer *lexer) {
    size_t at = lexer->at;
    return at < lexer->end ? utf8_next(lexer->source->text, &at) : NO_LETTER;
}

Letter raw_next(Lexer *lexer) {
    return lexer->at < lexer->end ? utf8_next(lexer->source->text, &lexer->at) : NO_LETTER;
}

bool raw_sees(const Lexer *lexer, const char *text) {
    const size_t length = strlen(text);
    return length <= lexer->end - lexer->at &&
           memcmp(lexer->source->text + lexer->at, text, length) == 0;
}

bool raw_accept(Lexer *lexer, const char *text) {
    const bool seen = raw_sees(lexer, text);
    lexer->at += seen ? strlen(text) : 0;
    return seen;
}

static bool is_digit(Letter letter) {
    return letter >= '0' && letter <= '9';
}

bool is_name_letter(Letter letter) {
    return letter < 0x80 && (isalnum((int)letter) || letter == '_');
}

bool is_name(const char *text) {
    size_t length = 0;
    while (is_name_letter((uint8_t)text[length]))
        length++;
    return length > 0 && text[length] == '\0' && !is_digit((uint8_t)text[0]);
}

const char *raw_name(Lexer *lexer) {
    const size_t begin = lexer->at;
    if (is_digit(raw_peek(lexer)))
        return NULL;
    while (is_name_letter(raw_peek(lexer)))
        lexer->at++;
    return lexer->at == begin ? NULL : range_text(lexer_since(lexer, begin));
}

bool raw_number(Lexer *lexer, uint64_t *number) {
    if (!is_digit(raw_peek(lexer)))
        return false;
    for (*number = 0; is_digit(raw_peek(lexer));) {
        const uint64_t digit = raw_next(lexer) - '0';
        *number = *number > (UINT64_MAX - digit) / 10 ? UINT64_MAX : *number * 10 + digit;
    }
    return true;
}

static bool accept_after_spaces(Lexer *lexer, const char *text) {
    while (raw_peek(lexer) < 0x80 && isspace((int)raw_peek(lexer)))
        lexer->at++;
    return raw_accept(lexer, text);
}

bool raw_count(Lexer *lexer, uint32_t *min, uint32_t *max) {
    Lexer ahead = *lexer;
    uint64_t low = 0;
    uint64_t high = 0;
    if (!raw_accept(&ahead, "{"))
        return false;
    const bool has_low = accept_after_spaces(&ahead, "") && raw_number(&ahead, &low);
    const bool has_comma = accept_after_spaces(&ahead, ",");
    const bool has_high = has_comma && accept_after_spaces(&ahead, "") && raw_number(&ahead, &high);
    if (!accept_after_spaces(&ahead, "}") || (!has_low && !has_high))
        return false;
    const Range range = lexer_since(&ahead, lexer->at);
    if (MAX(low, high) > MOST_REPETITIONS)
        fail_at(range, "a repetition count can be at most %d", MOST_REPETITIONS);
    if (has_high && low > high)
        fail_at(range, "this repetition's minimum is above its maximum");
    *min = (uint32_t)low;
    *max = has_high ? (uint32_t)high : has_comma ? UNBOUNDED : *min;
    *lexer = ahead;
    return true;
}

/* Reads up to `most` digits, and says how many there were. */
static size_t read_digits(Lexer *lexer, size_t most, Letter *value) {
    size_t seen = 0;
    for (*value = 0; seen < most && raw_peek(lexer) < 0x80 && isxdigit((int)raw_peek(lexer));
         seen++) {
        const Letter digit = raw_next(lexer);
        *value = MIN(*value * 16 + (is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10),
                     LAST_LETTER + 1);
    }
    return seen;
}

Letter raw_hexadecimal(Lexer *lexer, size_t digits, size_t begin) {
    const bool braced = raw_accept(lexer, "{");
    Letter value;
    const size_t seen = read_digits(lexer, braced ? SIZE_MAX : digits, &value);
    if (braced ? seen == 0 || !raw_accept(lexer, "}") : seen < digits)
        fail_at(lexer_since(lexer, begin),
                "this escape needs %zu hexadecimal digits, or any number of them in braces",
                digits);
    Letter low; /* JavaScript writes a letter past U+FFFF as two halves */
    if (value >= 0xD800 && value < 0xDC00 && raw_accept(lexer, "\\u") &&
        read_digits(lexer, 4, &low) == 4 && low >= 0xDC00 && low < 0xE000)
        return 0x10000 + ((value - 0xD800) << 10) + (low - 0xDC00);
    if (value > LAST_LETTER || (value >= 0xD800 && value < 0xE000))
        fail_at(lexer_since(lexer, begin), "this escape names no Unicode letter");
    return value;
}

size_t lex_skip(Lexer *lexer) {
    while (accept_after_spaces(lexer, "#"))
        while (lexer->at < lexer->end && lexer->source->text[lexer->at] != '\n')
            lexer->at++;
    return lexer->at;
}

bool lex_at_end(Lexer *lexer) {
    return lex_skip(lexer) == lexer->end;
}

bool lex_sees(Lexer *lexer, const char *text) {
    lex_skip(lexer);
    return raw_sees(lexer, text);
}

bool lex_accept(Lexer *lexer, const char *text) {
    Lexer ahead = *lexer; /* stay put otherwise, so that ranges do not end in white space */
    lex_skip(&ahead);
    if (!raw_accept(&ahead, text))
        return false;
    *lexer = ahead;
    return true;
}

void lex_expect(Lexer *lexer, const char *text) {
    if (!lex_accept(lexer, text))
        lex_fail_expected(lexer, textf("`%s`", text));
}

bool lex_keyword(Lexer *lexer, const char *word) {
    Lexer ahead = *lexer;
    if (!lex_accept(&ahead, word) || is_name_letter(raw_peek(&ahead)))
        return false;
    *lexer = ahead;
    return true;
}

const char *lex_name(Lexer *lexer) {
    lex_skip(lexer);
    return raw_name(lexer);
}

const char *lex_expect_name(Lexer *lexer, const char *what) {
    const char *name = lex_name(lexer);
    if (name == NULL)
        lex_fail_expected(lexer, what);
    return name;
}

bool lex_number(Lexer *lexer, uint64_t *number) {
    lex_skip(lexer);
    return raw_number(lexer, number);
}

/* What word processors and slides put in place of plain letters. */
static void refuse_lookalike(const Lexer *lexer) {
    static const struct {
        Letter first, last;
        const char *name, *plain;
    } lookalikes[] = {{0x201C, 0x201F, "a typographic quote", "the straight quote \""},
                      {0x2018, 0x201B, "a typographic quote", "the straight quote '"},
                      {0xAB, 0xAB, "a typographic quote", "the straight quote \""},
                      {0xBB, 0xBB, "a typographic quote", "the straight quote \""},
                      {0x2010, 0x2015, "a typographic dash", "-"},
                      {0x2217, 0x2217, "a mathematical asterisk", "*"},
                      {0xA0, 0xA0, "a non-breaking space", "a plain space"},
                      {0x202F, 0x202F, "a non-breaking space", "a plain space"},
                      {0x200B, 0x200B, "a zero-width space", "nothing"}};
    const Letter letter = raw_peek(lexer);
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (letter >= lookalikes[i].first && letter <= lookalikes[i].last)
            fail_at(lexer_here(lexer), "%s (U+%04X) is %s\nwrite %s in its place",
                    range_text(lexer_here(lexer)), letter, lookalikes[i].name, lookalikes[i].plain);
}

void lex_fail_expected(Lexer *lexer, const char *what) {
    const size_t before = lexer->at;
    if (lex_at_end(lexer))
        fail_at((Range){lexer->source, before, before}, "expected %s, but the command ends here",
                what);
    refuse_lookalike(lexer);
    const size_t begin = lexer->at;
    if (is_name_letter(raw_next(lexer)))
        while (is_name_letter(raw_peek(lexer)))
            lexer->at++;
    const Range found = lexer_since(lexer, begin);
    Buffer token = {0};
    put_printable(&token, lexer->source->text + begin, found.end - begin);
    const char *shown = abbreviated(buffer_text(&token), 40);
    const bool unquoted = token.count == 1 && strchr("=@%<", *shown) != NULL &&
                          (text_starts_with(what, "the end of") || text_equal(what, "`}`") ||
                           text_equal(what, "`)`"));
    fail_at(found, "expected %s, found `%s`%s", what, shown,
            unquoted ? textf("\nto match that letter, write \"%s\"", shown) : "");
}

void lex_enter(Lexer *lexer, size_t opening) {
    if (++lexer->nesting > DEEPEST_NESTING)
        fail_at((Range){lexer->source, opening, opening + 1},
                "brackets are nested more than %d deep", DEEPEST_NESTING);
}

void lex_leave(Lexer *lexer, const char *closing, size_t opening) {
    if (lex_at_end(lexer))
        fail_at((Range){lexer->source, opening, opening + 1}, "this `%c` is never closed",
                lexer->source->text[opening]);
    lex_expect(lexer, closing);
    lexer->nesting--;
}

bool lex_sees_string(Lexer *lexer) {
    return lex_sees(lexer, "\"") || raw_sees(lexer, "'");
}

static Letter read_escape(Lexer *lexer, size_t begin) {
    const Letter letter = raw_next(lexer);
    switch (letter) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    case '\\':
    case '"':
        return letter;
    case 'x':
    case 'u':
        return raw_hexadecimal(lexer, letter == 'x' ? 2 : 4, begin);
    default:
        fail_at(lexer_since(lexer, begin),
                "unknown escape in a word\nwords know \\n \\r \\t \\\\ \\\" \\xHH \\u{H…}; "
                "'single quotes' keep backslashes, and classes such as [\\d] go outside quotes");
    }
}

static _Noreturn void fail_unclosed_word(Lexer *lexer, size_t opening) {
    const size_t end = lexer->at;
    for (lexer->at = opening; lexer->at < end; raw_next(lexer))
        if (raw_peek(lexer) >= 0x2018 && raw_peek(lexer) <= 0x201F)
            refuse_lookalike(lexer);
    fail_at((Range){lexer->source, opening, opening + 1}, "this quote is not closed on its line");
}

void lex_string_letters(Lexer *lexer, void (*each)(void *, Letter, Range), void *context) {
    const size_t opening = lex_skip(lexer);
    const Letter quote = raw_next(lexer);
    for (;;) {
        const size_t begin = lexer->at;
        Letter letter = raw_next(lexer);
        if (letter == quote)
            return;
        if (letter == NO_LETTER || letter == '\n')
            fail_unclosed_word(lexer, opening);
        if (letter == '\\' && quote == '"')
            letter = read_escape(lexer, begin);
        each(context, letter, lexer_since(lexer, begin));
        if (begin % 65536 == 0)
            task_poll();
    }
}

static void collect_letter(void *text, Letter letter, Range range) {
    (void)range;
    put_letter(text, letter);
}

void lex_append_string(Lexer *lexer, Buffer *text) {
    lex_string_letters(lexer, collect_letter, text);
}

static bool is_bare_path_byte(char byte) {
    return isalnum((unsigned char)byte) || (byte != '\0' && strchr("_-./~", byte) != NULL);
}

Buffer lex_string(Lexer *lexer, const char *what) {
    if (!lex_sees_string(lexer)) {
        const size_t begin = lex_skip(lexer);
        const char *bare = lexer->source->text + begin;
        size_t length = 0;
        while (begin + length < lexer->end && is_bare_path_byte(bare[length]))
            length++;
        if (length > 0)
            fail_at((Range){lexer->source, begin, begin + length},
                    "expected %s in quotes\nwrite \"%s\"", what,
                    abbreviated(text_copy(bare, length), 200));
        lex_fail_expected(lexer, textf("%s in quotes", what));
    }
    Buffer text = {0};
    lex_append_string(lexer, &text);
    buffer_text(&text);
    return text;
}

const char *lex_plain_string(Lexer *lexer, const char *what) {
    const size_t begin = lex_skip(lexer);
    const Buffer text = lex_string(lexer, what);
    if (strlen(text.at) < text.count)
        fail_at(lexer_since(lexer, begin), "%s cannot hold a NUL", what);
    return text.at;
}
