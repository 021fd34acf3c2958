#include "render/prose.h"

#include "text/spelling.h"

#include <string.h>

/* The length of the word at the start of `text`. Quotes and backquotes keep their spaces. */
static size_t word_length(const char *text) {
    size_t at = 0;
    for (char quote = 0; text[at] != '\0' && (quote != 0 || text[at] != ' '); at++)
        if (quote == '"' && text[at] == '\\' && text[at + 1] != '\0')
            at++;
        else if (text[at] == quote || (quote == 0 && (text[at] == '"' || text[at] == '`')))
            quote = (char)(quote == 0 ? text[at] : 0);
    return at;
}

void emit_sentence(Output *out, const char *text, size_t used) {
    text = utf8_repair(text);
    for (bool first = true; out->terminal && *text != '\0'; first = false) {
        const size_t spaces = strspn(text, " ");
        const char *word = text_copy(text, spaces + word_length(text + spaces));
        text += strlen(word);
        if (!first && used + text_width(word) > out->width) {
            word = textf("  %s", word + spaces);
            emit(out, "\n");
            used = 0;
        }
        emit_printable(out, word);
        used += text_width(word);
    }
    emit_printable(out, textf("%s\n", text));
}

void emit_wrapped(Output *out, const char *text, size_t used, size_t indent) {
    const size_t width = MIN(out->width, 88) - 1;
    for (bool fresh = true; *text != '\0';) {
        const size_t length = strcspn(text, " \n");
        const char *word = text_copy(text, length);
        if (!fresh && used + 1 + text_width(word) > width) {
            EMITF(out, "\n%*s", (int)indent, "");
            used = indent;
            fresh = true;
        }
        emit_printable(out, fresh ? word : textf(" %s", word));
        used += text_width(word) + !fresh;
        fresh = false;
        text += length + strspn(text + length, " \n");
    }
    emit(out, "\n");
}
