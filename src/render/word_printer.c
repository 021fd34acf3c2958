#include "render/word_printer.h"

#include "render/cells.h"
#include "text/spelling.h"

static const char HEADING[] = "document";

static void put_json_word(Buffer *line, const Text *word) {
    JsonWriter writer = {.out = line};
    json_begin_object(&writer);
    json_key(&writer, HEADING);
    json_bytes(&writer, word->bytes, (size_t)word->end);
    json_end_object(&writer);
}

/* Most readers of CSV skip an empty line, so the empty word gets quotes. */
static void put_csv_word(Buffer *line, const Text *word) {
    const size_t length = (size_t)word->end;
    if (length == 0) {
        put(line, "\"\"");
        return;
    }
    RESERVE(*line, CSV_ROOM(length));
    line->count = (size_t)(write_csv(line->at, word->bytes, length) - line->at);
}

static Buffer line_of(Format format, const Text *word) {
    Buffer line = {0};
    if (format_is_json(format))
        put_json_word(&line, word);
    else if (format == FORMAT_CSV)
        put_csv_word(&line, word);
    else
        put_quoted(&line, word->bytes, (size_t)word->end);
    return line;
}

/* False if there is none left. */
static bool emit_next_word(Output *out, const WordSource *words, const char *before,
                           const char *after) {
    const Scratch scratch = scratch_begin();
    const Text *word = words->next(words->data);
    if (word != NULL) {
        const Buffer line = line_of(out->format, word);
        emit(out, before);
        emit_bytes(out, line.at, line.count);
        emit(out, after);
    }
    scratch_end(scratch);
    return word != NULL;
}

void emit_words(Output *out, const WordSource *words) {
    if (out->format == FORMAT_JSON) {
        const char *separator = "\n";
        emit(out, "[");
        while (emit_next_word(out, words, separator, ""))
            separator = ",\n";
        emit(out, "\n]\n");
        return;
    }
    if (out->format == FORMAT_CSV)
        EMITF(out, "%s\n", HEADING);
    while (emit_next_word(out, words, "", "\n")) {
    }
}

Table word_table(const WordSource *words) {
    Table table = {.columns = 1};
    TABLE_ADD(table, HEADING);
    for (const Text *word; (word = words->next(words->data)) != NULL;) {
        Buffer line = line_of(FORMAT_TABLE, word);
        TABLE_ADD(table, buffer_text(&line));
    }
    return table;
}
