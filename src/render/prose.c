#include "render/prose.h"

#include "text/spelling.h"

#include <string.h>

/* Longer lines are hard to read, however wide the terminal is. */
enum { WIDEST_PARAGRAPH = 88 };

/* The length of the word at the start of `text`. Quotes and backquotes keep their spaces. */
static size_t word_length(const char *text) {
    char open_quote = '\0';
    size_t at = 0;
    for (; text[at] != '\0'; at++) {
        const char byte = text[at];
        if (open_quote == '\0' && byte == ' ')
            break;
        if (open_quote == '\0' && (byte == '"' || byte == '`'))
            open_quote = byte;
        else if (open_quote == '"' && byte == '\\' && text[at + 1] != '\0')
            at++;
        else if (byte == open_quote)
            open_quote = '\0';
    }
    return at;
}

void emit_sentence(Output *out, const char *text, size_t used) {
    text = utf8_repair(text);
    if (!out->terminal) {
        emit_printable(out, textf("%s\n", text));
        return;
    }
    for (bool first = true; *text != '\0'; first = false) {
        const size_t spaces = strspn(text, " ");
        const char *piece = text_copy(text, spaces + word_length(text + spaces));
        text += strlen(piece);
        if (!first && used + text_width(piece) > out->width) {
            emit(out, "\n");
            used = 0;
            piece = textf("  %s", piece + spaces);
        }
        emit_printable(out, piece);
        used += text_width(piece);
    }
    emit(out, "\n");
}

void emit_wrapped(Output *out, const char *text, size_t used, size_t indent) {
    const size_t width = MIN(out->width, WIDEST_PARAGRAPH) - 1;
    for (bool first = true; *text != '\0'; first = false) {
        const size_t length = strcspn(text, " \n");
        const char *word = text_copy(text, length);
        if (!first && used + 1 + text_width(word) > width) {
            EMITF(out, "\n%*s", (int)indent, "");
            used = indent;
        } else if (!first) {
            emit(out, " ");
            used++;
        }
        emit_printable(out, word);
        used += text_width(word);
        text += length + strspn(text + length, " \n");
    }
    emit(out, "\n");
}
