#include "syntax/extent.h"

#include <ctype.h>
#include <string.h>

static size_t line_end(const char *text, size_t length, size_t at) {
    const char *newline = memchr(text + at, '\n', length - at);
    return newline == NULL ? length : (size_t)(newline - text);
}

/* The offset after `[:name:]`, or after the bracket if it opens no such thing. */
static size_t posix_class_end(const char *text, size_t length, size_t at) {
    size_t end = at + 2;
    if (end >= length || text[at + 1] != ':')
        return at + 1;
    while (end < length && (isalpha((unsigned char)text[end]) || text[end] == '^'))
        end++;
    return end + 1 < length && text[end] == ':' && text[end + 1] == ']' ? end + 2 : at + 1;
}

size_t class_end(const char *text, size_t length, size_t at) {
    at += at + 1 < length && text[at + 1] == '^' ? 2 : 1;
    at += at < length && text[at] == ']';
    while (at < length && text[at] != '\n') {
        if (text[at] == ']')
            return at + 1;
        at = text[at] == '[' ? posix_class_end(text, length, at) : at + 1 + (text[at] == '\\');
    }
    return UNENDED;
}

static bool flags_have_x(const char *text, size_t length, size_t at) {
    bool found = false;
    for (; at < length && isalpha((unsigned char)text[at]); at++) {
        if (strchr("imsuxg", text[at]) == NULL)
            return false;
        found |= text[at] == 'x';
    }
    return found;
}

static bool opens_with_x(const char *text, size_t length, size_t at) {
    return length - at > 3 && memcmp(text + at, "/(?", 3) == 0 &&
           flags_have_x(text, length, at + 3);
}

/* A slash at the end of a line can only begin a literal that goes on below. */
static bool may_span_lines(const char *text, size_t length, size_t at) {
    return at + 1 == length || text[at + 1] == '\n' || opens_with_x(text, length, at);
}

size_t regex_end(const char *text, size_t length, size_t at) {
    bool several_lines = false;
    bool classes_end = true;
    for (size_t i = at + 1; i < length;) {
        if (text[i] == '/')
            return !several_lines || may_span_lines(text, length, at) ||
                           flags_have_x(text, length, i + 1)
                       ? i
                       : UNENDED;
        several_lines |= text[i] == '\n';
        classes_end |= text[i] == '\n';
        const size_t end = text[i] == '[' && classes_end ? class_end(text, length, i) : 0;
        classes_end &= end != UNENDED;
        i = end != 0 && end != UNENDED ? end : i + 1 + (text[i] == '\\');
    }
    return UNENDED;
}

static size_t string_end(const char *text, size_t length, size_t at) {
    const char quote = text[at++];
    for (; at < length && text[at] != '\n'; at++) {
        if (text[at] == quote)
            return at + 1;
        at += quote == '"' && text[at] == '\\' && at + 1 < length && text[at + 1] != '\n';
    }
    return UNENDED;
}

/* A slash right after the flags is a forgotten `\/`, as in /usr/bin/, and begins no literal. */
static size_t literal_end(const char *text, size_t length, size_t slash) {
    size_t end = slash + 1;
    while (end < length && isalpha((unsigned char)text[end]))
        end++;
    return end > slash + 1 && end < length && text[end] == '/' &&
                   (end + 1 == length || text[end + 1] == '\n')
               ? end + 1
               : slash + 1;
}

static size_t token_end(const char *text, size_t length, size_t at) {
    switch (text[at]) {
    case '"':
    case '\'':
        return string_end(text, length, at);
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
