#include "syntax/lexer.h"

#include "base/portable.h"
#include "syntax/extent.h"
#include "syntax/tree.h"
#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

/* ---- Sources and ranges ---- */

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

const char *printable_range(Range range) {
    Buffer text = {0};
    for (size_t at = range.begin; at < range.end;) {
        const Letter letter = utf8_next(range.source->text, &at);
        if (letter_is_visible(letter))
            put_letter(&text, letter);
        else
            put_escaped(&text, letter);
    }
    return abbreviated(buffer_text(&text), 40);
}

Range range_line(Range range) {
    const char *text = range.source->text;
    const char *before = portable_memrchr(text, '\n', range.begin);
    const char *after = memchr(text + range.begin, '\n', range.source->length - range.begin);
    return (Range){range.source, before == NULL ? 0 : (size_t)(before - text) + 1,
                   after == NULL ? range.source->length : (size_t)(after - text)};
}

/* ---- Letters, names and numbers ---- */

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

bool raw_sees_one_of(const Lexer *lexer, const char *letters) {
    if (lexer->at == lexer->end)
        return false;
    const char next = lexer->source->text[lexer->at];
    return next != '\0' && strchr(letters, next) != NULL;
}

bool raw_accept(Lexer *lexer, const char *text) {
    if (!raw_sees(lexer, text))
        return false;
    lexer->at += strlen(text);
    return true;
}

void raw_skip_spaces(Lexer *lexer) {
    while (raw_sees_one_of(lexer, " \t\n\v\f\r"))
        lexer->at++;
}

void raw_skip_to_line_end(Lexer *lexer) {
    while (lexer->at < lexer->end && lexer->source->text[lexer->at] != '\n')
        lexer->at++;
}

static bool is_digit(Letter letter) {
    return letter >= '0' && letter <= '9';
}

const char *raw_name(Lexer *lexer) {
    const size_t begin = lexer->at;
    if (is_digit(raw_peek(lexer)))
        return NULL;
    while (is_name_letter(raw_peek(lexer)))
        lexer->at++;
    return lexer->at == begin ? NULL : range_text(lexer_since(lexer, begin));
}

const char *variable_name_in(Range range) {
    const char *flaw =
        variable_name_flaw(range.source->text + range.begin, range.end - range.begin);
    if (flaw != NULL)
        fail_at(range, "%s", flaw);
    return range_text(range);
}

const char *raw_variable(Lexer *lexer) {
    const size_t opening = lexer->at;
    if (!raw_accept(lexer, "`"))
        return raw_name(lexer);
    Buffer name = {0};
    for (;;) {
        const Letter letter = raw_next(lexer);
        if (letter == NO_LETTER || letter == '\n')
            fail_at((Range){lexer->source, opening, opening + 1},
                    "this backquote is not closed on its line");
        if (letter == '`' && !raw_accept(lexer, "`"))
            break;
        put_letter(&name, letter);
    }
    const char *flaw = variable_name_flaw(buffer_text(&name), name.count);
    if (flaw != NULL)
        fail_at(lexer_since(lexer, opening), "%s", flaw);
    return buffer_text(&name);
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

static bool number_between_spaces(Lexer *lexer, uint64_t *number) {
    raw_skip_spaces(lexer);
    const bool found = raw_number(lexer, number);
    raw_skip_spaces(lexer);
    return found;
}

bool raw_count(Lexer *lexer, uint32_t *min, uint32_t *max) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "{"))
        return false;
    uint64_t low = 0;
    const bool has_low = number_between_spaces(&ahead, &low);
    uint64_t high = low;
    const bool has_comma = raw_accept(&ahead, ",");
    const bool has_high = has_comma && number_between_spaces(&ahead, &high);
    if (!raw_accept(&ahead, "}") || (!has_low && !has_high))
        return false;
    const Range range = lexer_since(&ahead, lexer->at);
    if (MAX(low, high) > MOST_REPETITIONS)
        fail_at(range, "a repetition count can be at most %d", MOST_REPETITIONS);
    if (low > high)
        fail_at(range, "this repetition's minimum is above its maximum");
    *min = (uint32_t)low;
    *max = has_comma && !has_high ? UNBOUNDED : (uint32_t)high;
    *lexer = ahead;
    return true;
}

/* ---- Escapes ---- */

char raw_accept_escape(Lexer *lexer, const char *letters) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "\\") || !raw_sees_one_of(&ahead, letters))
        return '\0';
    *lexer = ahead;
    return (char)raw_next(lexer);
}

Letter raw_escaped_letter(Lexer *lexer, size_t begin) {
    const Letter letter = raw_next(lexer);
    if (letter == NO_LETTER)
        fail_at(lexer_since(lexer, begin), "nothing follows this backslash\nwrite \\\\ for one");
    return letter;
}

size_t raw_digits(Lexer *lexer, Radix radix, size_t most, Letter *value) {
    const char *digits = radix == OCTAL ? "01234567" : "0123456789abcdefABCDEF";
    size_t seen = 0;
    for (*value = 0; seen < most && raw_sees_one_of(lexer, digits); seen++) {
        const Letter digit = raw_next(lexer);
        const Letter worth = is_digit(digit) ? digit - '0' : (Letter)tolower((int)digit) - 'a' + 10;
        *value = MIN(*value * radix + worth, LAST_LETTER + 1);
    }
    return seen;
}

static Letter letter_of_code(const Lexer *lexer, Letter code, size_t begin) {
    if (!is_letter(code))
        fail_at(lexer_since(lexer, begin), "this escape names no Unicode letter");
    return code;
}

Letter raw_braced_code(Lexer *lexer, Radix radix, size_t begin) {
    Letter code;
    if (!raw_accept(lexer, "{") || raw_digits(lexer, radix, SIZE_MAX, &code) == 0 ||
        !raw_accept(lexer, "}"))
        fail_at(lexer_since(lexer, begin), "this escape needs %s digits in braces",
                radix == OCTAL ? "octal" : "hexadecimal");
    return letter_of_code(lexer, code, begin);
}

Letter raw_hexadecimal(Lexer *lexer, size_t digits, size_t begin) {
    const bool braced = raw_accept(lexer, "{");
    Letter code;
    const size_t seen = raw_digits(lexer, HEXADECIMAL, braced ? SIZE_MAX : digits, &code);
    if (braced ? seen == 0 || !raw_accept(lexer, "}") : seen < digits)
        fail_at(lexer_since(lexer, begin),
                "this escape needs %zu hexadecimal digits, or any number of them in braces",
                digits);
    /* JavaScript writes a letter past U+FFFF as two surrogates, with ten of its bits in each. */
    Letter low;
    if (code >= FIRST_SURROGATE && code < FIRST_LOW_SURROGATE && raw_accept(lexer, "\\u") &&
        raw_digits(lexer, HEXADECIMAL, 4, &low) == 4 && low >= FIRST_LOW_SURROGATE &&
        low <= LAST_SURROGATE)
        return 0x10000 + ((code - FIRST_SURROGATE) << 10) + (low - FIRST_LOW_SURROGATE);
    return letter_of_code(lexer, code, begin);
}

/* ---- Tokens ---- */

size_t lex_skip(Lexer *lexer) {
    for (raw_skip_spaces(lexer); raw_sees(lexer, "#"); raw_skip_spaces(lexer))
        raw_skip_to_line_end(lexer);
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

const char *lex_variable(Lexer *lexer) {
    lex_skip(lexer);
    return raw_variable(lexer);
}

const char *lex_expect_variable(Lexer *lexer, const char *what) {
    const char *name = lex_variable(lexer);
    if (name == NULL && raw_sees(lexer, "["))
        fail_at(lexer_here(lexer), "expected %s\na name such as `[a][b]` goes in backquotes", what);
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

/* Whether a hyphen or a dot is next, in the middle of what looks like one name: `src-ip`. */
static bool sees_middle_of_free_name(const Lexer *lexer) {
    const char *next = lexer->source->text + lexer->at;
    return lexer->at > 0 && raw_sees_one_of(lexer, "-.") && is_name_letter((uint8_t)next[-1]) &&
           is_name_letter((uint8_t)next[1]);
}

void lex_fail_expected(Lexer *lexer, const char *what) {
    const size_t before = lexer->at;
    if (lex_at_end(lexer))
        fail_at((Range){lexer->source, before, before}, "expected %s, but the command ends here",
                what);
    refuse_lookalike(lexer);
    refuse_bare_slash(lexer);
    if (sees_middle_of_free_name(lexer) && (text_equal(what, "`)`") || text_equal(what, "`=`")))
        fail_at(lexer_here(lexer),
                "expected %s, found `%s`\na variable's name with that letter goes in backquotes",
                what, range_text(lexer_here(lexer)));
    const size_t begin = lexer->at;
    if (is_name_letter(raw_next(lexer)))
        while (is_name_letter(raw_peek(lexer)))
            lexer->at++;
    const Range found = lexer_since(lexer, begin);
    Buffer token = {0};
    put_printable(&token, lexer->source->text + begin, found.end - begin);
    const char *shown = abbreviated(buffer_text(&token), 40);
    /* Where an expression could have gone on, these letters were most likely meant as text. */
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

/* ---- Regex literals ---- */

/* A literal's last slash is suspect if its line has more slashes, and either text is glued to it,
 * as in /a/-/b/, or they do not pair up, as in /a/ b/. */
void refuse_bare_slash(const Lexer *lexer) {
    if (lexer->after_slash == 0)
        return;
    Lexer rest = {.source = lexer->source, .at = lexer->after_slash, .end = lexer->end};
    const bool is_glued = !raw_sees_one_of(&rest, " \t,)");
    size_t slashes = 0;
    bool has_strings = false; /* in which a slash needs no partner */
    while (rest.at < rest.end && !raw_sees(&rest, "\n")) {
        has_strings |= raw_sees_one_of(&rest, "\"'");
        if (raw_next(&rest) == '/')
            slashes++;
    }
    const bool is_suspect = is_glued ? slashes > 0 : slashes % 2 == 1 && !has_strings;
    if (is_suspect && lexer->at <= rest.at)
        fail_at((Range){lexer->source, lexer->after_slash - 1, lexer->after_slash},
                "this slash ends the regex, and what follows it is no expression\nwrite \\/ for a "
                "slash");
}

Lexer lex_between_slashes(Lexer *lexer) {
    Lexer body = *lexer;
    body.end = regex_end(lexer->source->text, lexer->end, body.at++);
    if (body.end == UNENDED) {
        const bool follows_another = lexer->after_slash > range_line(lexer_here(lexer)).begin;
        fail_at(lexer_here(lexer), "this regex is never closed with `/`%s",
                follows_another ? "\nwrite \\/ for a slash inside a regex" : "");
    }
    if (lexer->after_slash == lexer->at && lexer->at > 0) /* as in /http://host/ */
        task_note("these two slashes end one regex and begin another; write \\/ for a slash");
    body.after_slash = 0;
    lexer->at = lexer->after_slash = body.end + 1;
    return body;
}

/* ---- Strings ---- */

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
        if (raw_peek(lexer) >= 0x2018 && raw_peek(lexer) <= 0x201F) /* ‘ to ‟ */
            refuse_lookalike(lexer);
    fail_at((Range){lexer->source, opening, opening + 1}, "this quote is not closed on its line");
}

void lex_string_letters(Lexer *lexer, void (*each)(void *, Letter, Range), void *data) {
    const size_t bytes_between_polls = 65536;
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
        each(data, letter, lexer_since(lexer, begin));
        if (begin % bytes_between_polls == 0)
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
