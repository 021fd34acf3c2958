#include "render/present.h"

#include "blackboard/chalk.h"
#include "picture/diagram.h"
#include "render/cells.h"
#include "render/excerpt.h"
#include "render/markup.h"
#include "render/prose.h"
#include "render/row_printer.h"
#include "render/table.h"
#include "render/word_printer.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <string.h>

const char *message_label(MessageKind kind) {
    static const char *const labels[] = {
        [MESSAGE_ERROR] = "error",     [MESSAGE_FAILED_ASSERTION] = "assertion failed",
        [MESSAGE_WARNING] = "warning", [MESSAGE_NOTE] = "note",
        [MESSAGE_HINT] = "hint",       [MESSAGE_TIME] = "time"};
    return labels[kind];
}

/* Its place, "LABEL: first line", the source with a caret, and then the advice. */
static void emit_message(Output *out, const Message *message) {
    const bool grave = message->kind == MESSAGE_ERROR || message->kind == MESSAGE_FAILED_ASSERTION;
    const char *location = utf8_repair(location_text(message->where));
    const char *label = textf("%s:", message_label(message->kind));
    emit_printable(out, location);
    EMITF(out, "%s ", styled(out, grave ? STYLE_BAD : STYLE_BOLD, label));
    const char *line = message->text;
    size_t length = strcspn(line, "\n");
    emit_sentence(out, text_copy(line, length), text_width(location) + strlen(label) + 1);
    if (message->where.source != NULL)
        emit_source_line(out, message->where);
    while (line[length] == '\n') {
        line += length + 1;
        length = strcspn(line, "\n");
        const char *advice = textf("  %.*s", (int)length, line);
        /* Advice that is indented further is there to be pasted, so it must stay on one line. */
        if (text_starts_with(line, "  "))
            emit_printable(out, textf("%s\n", utf8_repair(advice)));
        else
            emit_sentence(out, advice, 0);
    }
}

/* Returns the columns that it took. */
static size_t emit_lead(Output *out, const Passage *passage) {
    if (passage->lead == NULL)
        return 0;
    Buffer lead = {0};
    put_printable(&lead, passage->lead, strlen(passage->lead));
    emit(out, styled(out, passage->style, buffer_text(&lead)));
    return text_width(lead.at);
}

static void emit_entry(Output *out, const Passage *entry) {
    enum { GAP = 2 };
    EMITF(out, "%*s", GAP, "");
    size_t used = GAP + emit_lead(out, entry);
    if (used + GAP > entry->column) {
        emit(out, "\n");
        used = 0;
    }
    EMITF(out, "%*s", (int)(entry->column - used), "");
    emit_wrapped(out, entry->text, entry->column, entry->column);
}

static void emit_prose(Output *out, const Prose *prose) {
    EACH (passage, *prose)
        switch (passage->kind) {
        case PASSAGE_LINE:
            emit_lead(out, passage);
            emit_printable(out, textf("%s\n", passage->text));
            break;
        case PASSAGE_PARAGRAPH:
            emit_wrapped(out, passage->text, emit_lead(out, passage), passage->column);
            break;
        case PASSAGE_ENTRY:
            emit_entry(out, passage);
            break;
        case PASSAGE_REPORT:
            emit_report(out, &passage->report);
            break;
        }
}

/* A terminal would obey control letters, so there they are spelt out. A tab is harmless. */
static void emit_echo(Output *out, const Buffer *text) {
    if (!out->terminal) {
        emit_bytes(out, text->at, text->count);
        return;
    }
    Buffer printable = {0};
    for (size_t at = 0, length; at < text->count; at += length) {
        length = utf8_length((uint8_t)text->at[at]);
        if (text->at[at] == '\t')
            put_char(&printable, '\t');
        else
            put_printable(&printable, text->at + at, length);
    }
    emit_bytes(out, printable.at, printable.count);
}

/* The first column stays whole, as it names the row; the last gets the room that is left. */
static Table abbreviated_table(const Table *table, size_t width) {
    enum { MIDDLE_WIDTH = 18, ROOM_FOR_OTHERS = 42, LEAST_LAST_WIDTH = 28 };
    const size_t last_width = MAX(width, ROOM_FOR_OTHERS + LEAST_LAST_WIDTH) - ROOM_FOR_OTHERS;
    Table brief = {.columns = table->columns};
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t column = i % table->columns;
        const size_t most = column + 1 == table->columns ? last_width : MIDDLE_WIDTH;
        PUSH(brief.cells, column == 0 ? table->cells.at[i] : abbreviated(table->cells.at[i], most));
    }
    return brief;
}

static void emit_cells(Output *out, const Table *cells, bool brief) {
    const bool cuts = brief && out->terminal && out->format == FORMAT_TABLE;
    const Table table = cuts ? abbreviated_table(cells, out->width) : *cells;
    emit_table(out, &table);
}

static void emit_transitions(Output *out, const Automaton *automaton) {
    const Table table = out->format == FORMAT_TABLE ? transition_table(automaton, NULL, NULL)
                                                    : transition_list(automaton);
    emit_table(out, &table);
}

static void emit_document(Output *out, const Text *text, const char *name, Offsets offsets) {
    enum { TERMINAL_LINES = 10, MOST_LINES = 1000 };
    const Pos shown = emit_ruler(out, text, offsets, out->terminal ? TERMINAL_LINES : MOST_LINES);
    emit(out, counted(text_letters_before(text, text->end), "letter"));
    if (name != NULL)
        emit_printable(out, textf(" from %s", name));
    if (shown < text->end)
        EMITF(out, ", of which the first %" PRIu64 " are shown", text_letters_before(text, shown));
    emit(out, "\n");
}

static void emit_diagram(Output *out, const Diagram *diagram, PictureChoice pictures) {
    if (out->extension == NULL) {
        emit_picture(out, diagram, pictures);
    } else if (is_picture_extension(out->extension)) {
        const Buffer bytes = picture_bytes(diagram, out->extension);
        emit_bytes(out, bytes.at, bytes.count);
    } else {
        emit_picture(out, diagram, PICTURES_TEXT);
    }
}

static void emit_answer(Output *out, const Answer *answer) {
    const char *word = answer->yes ? styled(out, STYLE_GOOD, "yes") : styled(out, STYLE_BAD, "no");
    EMITF(out, "%s\n", word);
    emit_report(out, &answer->evidence);
}

/* For people, or as CSV where the result has rows. */
static void emit_text(Output *out, const Result *result, PictureChoice pictures) {
    switch (result->kind) {
    case RESULT_NOTHING:
        break;
    case RESULT_ROWS:
        emit_rows(out, &result->rows);
        break;
    case RESULT_WORDS:
        emit_words(out, &result->words);
        break;
    case RESULT_COUNT:
        EMITF(out, "%s\n", result->count);
        break;
    case RESULT_ANSWER:
        emit_answer(out, &result->answer);
        break;
    case RESULT_STANDING:
        emit_report(out, &result->standing.report);
        break;
    case RESULT_FACTS:
        emit_prose(out, &result->facts.prose);
        break;
    case RESULT_TABLE:
        emit_cells(out, &result->table.cells, result->table.brief);
        break;
    case RESULT_TRANSITIONS:
        emit_transitions(out, result->transitions);
        break;
    case RESULT_DOCUMENT:
        emit_document(out, result->document.text, result->document.name, result->document.offsets);
        break;
    case RESULT_PICTURE:
        emit_diagram(out, result->picture, pictures);
        break;
    case RESULT_CODE:
        emit_bytes(out, result->text.at, result->text.count);
        break;
    case RESULT_ECHO:
        emit_echo(out, &result->text);
        break;
    case RESULT_PROSE:
        emit_prose(out, &result->prose);
        break;
    case RESULT_MESSAGE:
        emit_message(out, &result->message);
        break;
    }
}

static bool is_for_people_alone(ResultKind kind) {
    return kind == RESULT_PICTURE || kind == RESULT_CODE || kind == RESULT_ECHO ||
           kind == RESULT_PROSE || kind == RESULT_MESSAGE;
}

static bool has_rows(ResultKind kind) {
    return kind == RESULT_ROWS || kind == RESULT_WORDS || kind == RESULT_TABLE ||
           kind == RESULT_TRANSITIONS;
}

static void note_if_json_lines(const Output *out, const Result *result) {
    if (out->format == FORMAT_JSONL && has_rows(result->kind) && out->extension != NULL &&
        text_equal(out->extension, "json"))
        task_note("%s gets JSON Lines, one object a line; for one array, `set format json` first",
                  out->name);
}

static Buffer text_of_result(const Result *result) {
    Output text = output_in_memory(FORMAT_TABLE);
    emit_text(&text, result, PICTURES_TEXT);
    return text.text;
}

/* What is no table becomes a block of text. */
static void emit_marked_up(Output *out, const Result *result) {
    if (result->kind == RESULT_ROWS) {
        emit_marked_up_rows(out, &result->rows);
    } else if (result->kind == RESULT_TABLE) {
        emit_marked_up_table(out, &result->table.cells);
    } else if (result->kind == RESULT_WORDS) {
        const Table table = word_table(&result->words);
        emit_marked_up_table(out, &table);
    } else if (result->kind == RESULT_TRANSITIONS) {
        /* On paper there is room for a column for each symbol, as on the blackboard. */
        const Board board = {.letters = charset_all()};
        const Table table = whole_table(&board, result->transitions, "subset");
        emit_marked_up_table(out, &table);
    } else if (result->kind != RESULT_NOTHING) {
        Buffer text = text_of_result(result);
        emit_marked_up_text(out, buffer_text(&text));
    }
}

/* Text as CSV has one column, with a line in each row. */
static void emit_text_as_csv(Output *out, const Result *result) {
    Buffer text = text_of_result(result);
    for (const char *line = buffer_text(&text); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        EMITF(out, "%s\n", csv_field(text_copy(line, length)));
        line += line[length] == '\n' ? length + 1 : length;
    }
}

void emit_result(Output *out, const Result *result, PictureChoice pictures) {
    note_if_json_lines(out, result);
    const bool wants_json = format_is_json(out->format) && !is_for_people_alone(result->kind);
    if (file_is_marked_up(out->file_kind))
        emit_marked_up(out, result);
    else if (out->file_kind == FILE_JSON || wants_json)
        emit_result_json(out, result);
    else if (out->file_kind == FILE_CSV && !has_rows(result->kind))
        emit_text_as_csv(out, result);
    else
        emit_text(out, result, pictures);
}

static void emit_datum(Output *out, Datum datum) {
    Buffer line = {0};
    json_datum(&(JsonWriter){.out = &line}, &datum);
    put_char(&line, '\n');
    emit_bytes(out, line.at, line.count);
}

static void emit_records(Output *out, const Table *table, const bool *numeric) {
    const DatumList records = table_records(table);
    for (size_t i = table->columns; numeric != NULL && i < table->cells.count; i++) {
        Record *row = &records.at[i / table->columns - 1].record;
        if (numeric[i % table->columns])
            row->at[i % table->columns].value = datum_digits(table->cells.at[i]);
    }
    if (out->format == FORMAT_JSON) {
        emit_datum(out, datum_list(records));
        return;
    }
    EACH (record, records)
        emit_datum(out, *record);
}

static Record answer_record(const Answer *answer) {
    Record record = {0};
    record_add(&record, "answer", datum_truth(answer->yes));
    EACH (member, answer->details)
        PUSH(record, *member);
    return record;
}

static Record document_record(const Text *text) {
    Record record = {0};
    record_add(&record, "letters", datum_number(text_letters_before(text, text->end)));
    record_add(&record, "text", datum_document(text));
    return record;
}

static Record message_record(const Message *message) {
    const size_t length = strcspn(message->text, "\n");
    Record record = {0};
    record_add(&record, "kind", datum_text(message_label(message->kind)));
    record_add(&record, "message", datum_text(utf8_repair(text_copy(message->text, length))));
    if (message->text[length] != '\0')
        record_add(&record, "advice", datum_text(utf8_repair(message->text + length + 1)));
    const char *location = utf8_repair(location_text(message->where));
    if (*location != '\0')
        record_add(&record, "place",
                   datum_text(text_copy(location, strlen(location) - strlen(": "))));
    return record;
}

static Record text_record(const Result *result) {
    const Buffer text = text_of_result(result);
    Record record = {0};
    record_add(&record, "text", datum_document(text_new(text.at, text.count)));
    return record;
}

void emit_result_json(Output *out, const Result *result) {
    INVARIANT(format_is_json(out->format));
    switch (result->kind) {
    case RESULT_NOTHING:
        break;
    case RESULT_ROWS:
        emit_rows(out, &result->rows);
        break;
    case RESULT_WORDS:
        emit_words(out, &result->words);
        break;
    case RESULT_COUNT:
        emit_datum(out, datum_digits(result->count));
        break;
    case RESULT_ANSWER:
        emit_datum(out, datum_record(answer_record(&result->answer)));
        break;
    case RESULT_STANDING:
        emit_datum(out, datum_record(result->standing.details));
        break;
    case RESULT_FACTS:
        emit_datum(out, datum_record(result->facts.details));
        break;
    case RESULT_TABLE:
        emit_records(out, &result->table.cells, result->table.numeric);
        break;
    case RESULT_TRANSITIONS: {
        const Table table = transition_list(result->transitions);
        emit_records(out, &table, NULL);
        break;
    }
    case RESULT_DOCUMENT:
        emit_datum(out, datum_record(document_record(result->document.text)));
        break;
    case RESULT_MESSAGE:
        emit_datum(out, datum_record(message_record(&result->message)));
        break;
    case RESULT_PICTURE:
    case RESULT_CODE:
    case RESULT_ECHO:
    case RESULT_PROSE:
        emit_datum(out, datum_record(text_record(result)));
        break;
    }
}
