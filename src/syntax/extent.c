#include "syntax/extent.h"

#include <ctype.h>
#include <string.h>

static size_t line_end(const char *text, size_t length, size_t at) {
    const char *newline = memchr(text + at, '\n', length - at);
    return newline == NULL ? length : (size_t)(newline - text);
}

/* The offset after the byte at `at`, and after the next one too if this is a backslash. */
static size_t past_escape(const char *text, size_t at) {
    return text[at] == '\\' ? at + 2 : at + 1;
}

static bool is_at(const char *text, size_t length, size_t at, const char *wanted) {
    return at <= length && length - at >= strlen(wanted) &&
           memcmp(text + at, wanted, strlen(wanted)) == 0;
}

/* The offset after `[:name:]`, or after the bracket if it opens no such thing. */
static size_t posix_class_end(const char *text, size_t length, size_t at) {
    if (!is_at(text, length, at, "[:"))
        return at + 1;
    size_t end = at + 2;
    while (end < length && (isalpha((unsigned char)text[end]) || text[end] == '^'))
        end++;
    return is_at(text, length, end, ":]") ? end + 2 : at + 1;
}

size_t class_end(const char *text, size_t length, size_t at) {
    at++;
    if (is_at(text, length, at, "^"))
        at++;
    if (is_at(text, length, at, "]")) /* a first `]` is a member */
        at++;
    while (at < length && text[at] != '\n') {
        if (text[at] == ']')
            return at + 1;
        at = text[at] == '[' ? posix_class_end(text, length, at) : past_escape(text, at);
    }
    return UNENDED;
}

/* Whether the letters from `at` on are all flags, and x is one of them. */
static bool flags_have_x(const char *text, size_t length, size_t at) {
    bool found = false;
    for (; at < length && isalpha((unsigned char)text[at]); at++) {
        if (strchr("imsuxgDJU", text[at]) == NULL)
            return false;
        found |= text[at] == 'x';
    }
    return found;
}

/* Whether the literal that opens at `at` shows at once that it may take several lines: it starts
 * with `(?x`, or the slash ends its line. */
static bool may_span_lines(const char *text, size_t length, size_t at) {
    if (at + 1 == length || text[at + 1] == '\n')
        return true;
    return is_at(text, length, at, "/(?") && flags_have_x(text, length, at + strlen("/(?"));
}

static bool opens_group_name(const char *text, size_t length, size_t at) {
    if (is_at(text, length, at, "(?<=") || is_at(text, length, at, "(?<!"))
        return false;
    return is_at(text, length, at, "(?<") || is_at(text, length, at, "(?P<");
}

/* The offset after the next `>` on this line, or UNENDED. */
static size_t group_name_end(const char *text, size_t length, size_t at) {
    while (at < length && text[at] != '\n' && text[at] != '>')
        at++;
    return is_at(text, length, at, ">") ? at + 1 : UNENDED;
}

/* A slash in a class or in a group's name ends nothing. */
size_t regex_end(const char *text, size_t length, size_t opening) {
    bool several_lines = false;
    /* Once a class or a name has not ended on this line, no later one is looked for: searching
     * again from each bracket would take quadratic time. */
    bool classes_end = true;
    bool names_end = true;
    size_t at = opening + 1;
    while (at < length && text[at] != '/') {
        size_t end = UNENDED;
        if (text[at] == '\n') {
            several_lines = classes_end = names_end = true;
        } else if (text[at] == '[' && classes_end) {
            end = class_end(text, length, at);
            classes_end = end != UNENDED;
        } else if (names_end && opens_group_name(text, length, at)) {
            end = group_name_end(text, length, at);
            names_end = end != UNENDED;
        }
        at = end != UNENDED ? end : past_escape(text, at);
    }
    if (at >= length)
        return UNENDED;
    if (several_lines && !may_span_lines(text, length, opening) &&
        !flags_have_x(text, length, at + 1))
        return UNENDED;
    return at;
}

/* The offset after a string or a name in backquotes, or UNENDED. Only `"…"` has escapes. */
static size_t quotation_end(const char *text, size_t length, size_t at) {
    const char quote = text[at++];
    while (at < length && text[at] != '\n') {
        if (text[at] == quote)
            return at + 1;
        const bool may_escape = quote == '"' && !is_at(text, length, at + 1, "\n");
        at = may_escape ? past_escape(text, at) : at + 1;
    }
    return UNENDED;
}

/* The offset after the literal whose last slash is at `slash`. Another slash that follows its flags
 * and ends the line is a forgotten `\/`, as in /usr/bin/, and begins no literal. */
static size_t literal_end(const char *text, size_t length, size_t slash) {
    size_t end = slash + 1;
    while (end < length && isalpha((unsigned char)text[end]))
        end++;
    const bool has_flags = end > slash + 1;
    if (has_flags && is_at(text, length, end, "/") && (end + 1 == length || text[end + 1] == '\n'))
        return end + 1;
    return slash + 1;
}

static size_t token_end(const char *text, size_t length, size_t at) {
    switch (text[at]) {
    case '"':
    case '\'':
    case '`':
        return quotation_end(text, length, at);
    case '[':
        return class_end(text, length, at);
    case '#':
        return line_end(text, length, at);
    case '/': {
        const size_t slash = regex_end(text, length, at);
        return slash == UNENDED ? UNENDED : literal_end(text, length, slash);
    }
    default:
        return at + 1;
    }
}

void extent_scan(Extent *extent, const char *text, size_t length) {
    while (extent->end < length) {
        const size_t at = extent->end;
        const char byte = text[at];
        if (extent->depth == 0 && (byte == '\n' || byte == ';'))
            break;
        const size_t next = token_end(text, length, at);
        if (next == UNENDED && byte == '/' && may_span_lines(text, length, at))
            return;
        /* After a token that never ends, more lines would not help: let the parser explain. */
        extent->end = next == UNENDED ? line_end(text, length, at) : next;
        if (next == UNENDED)
            extent->depth = 0;
        else if (byte == '(' || byte == '{')
            extent->depth++;
        else if ((byte == ')' || byte == '}') && extent->depth > 0)
            extent->depth--;
        else if (byte == '>' && extent->depth == 0 && extent->redirect == 0)
            extent->redirect = next;
    }
    extent->complete = extent->depth == 0;
}
