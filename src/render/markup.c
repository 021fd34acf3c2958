#include "render/markup.h"

#include "picture/painting.h"
#include "picture/tex.h"
#include "render/table.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <string.h>

/* A table on its way out, a row at a time. */
typedef struct TableWriter TableWriter;

typedef struct {
    void (*begin)(TableWriter *writer);
    void (*row)(TableWriter *writer, const char *const *cells);
    const char *ending;
    void (*text)(Output *out, const Names *lines);
} Language;

struct TableWriter {
    Output *out;
    const char *const *headings;
    size_t columns;
    size_t lines; /* of the present tabular, in LaTeX */
};

/* ---- LaTeX ---- */

/* TeX cannot measure more than about 5.7 metres, so long cells take several lines, and a long table
 * several pages. */
enum { TEX_CELL_WIDTH = 64, TEX_TEXT_WIDTH = 110, TEX_PAGE_LINES = 45 };

#define TEX_BEGIN                                                                                  \
    "% Written by spanlab. Compile it with pdflatex, or load the package standalone in your own\n" \
    "% document and \\input it.\n"                                                                 \
    "\\documentclass[border=4pt, multi=tabular]{standalone}\n"                                     \
    "\\begin{document}%\n"                                                                         \
    "\\begingroup\\footnotesize\\ttfamily\\frenchspacing\n"
#define TEX_END "\\end{tabular}%\n\\endgroup\n\\end{document}\n"

/* As folded(), but no space is dropped: in a cell, spaces may be the user's text. */
static Names cut_into_lines(const char *text, size_t width) {
    Names lines = {0};
    size_t begin = 0;
    size_t used = 0;
    for (size_t at = 0; text[at] != '\0';) {
        const size_t letter_begin = at;
        used += letter_width(utf8_next(text, &at));
        if (used > width) {
            PUSH(lines, text_copy(text + begin, letter_begin - begin));
            begin = letter_begin;
            used = 1;
        }
    }
    PUSH(lines, text + begin);
    return lines;
}

static void emit_tex_line(Output *out, const char *const *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
        EMITF(out, "%s%s", i == 0 ? "  " : " & ", tex_text(cells[i], true));
    emit(out, " \\\\\n");
}

static void begin_tabular(TableWriter *writer) {
    EMITF(writer->out, "\\begin{tabular}{*{%zu}{l}}\n  \\hline\n", writer->columns);
    emit_tex_line(writer->out, writer->headings, writer->columns);
    emit(writer->out, "  \\hline\n");
    writer->lines = 0;
}

static void begin_tex(TableWriter *writer) {
    emit(writer->out, TEX_BEGIN);
    begin_tabular(writer);
}

static void emit_tex_row(TableWriter *writer, const char *const *cells) {
    Names *lines = NEW_ARRAY(Names, writer->columns);
    size_t height = 1;
    for (size_t column = 0; column < writer->columns; column++) {
        lines[column] = cut_into_lines(cells[column], TEX_CELL_WIDTH);
        height = MAX(height, lines[column].count);
    }
    const char **line = NEW_ARRAY(const char *, writer->columns);
    for (size_t i = 0; i < height; i++) {
        if (writer->lines == TEX_PAGE_LINES) {
            emit(writer->out, "  \\hline\n\\end{tabular}\n\n");
            begin_tabular(writer);
        }
        for (size_t column = 0; column < writer->columns; column++)
            line[column] = i < lines[column].count ? lines[column].at[i] : "";
        emit_tex_line(writer->out, line, writer->columns);
        writer->lines++;
    }
}

static void emit_tex_text(Output *out, const Names *lines) {
    emit(out, TEX_BEGIN "\\begin{tabular}{l}\n");
    size_t count = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const Names parts = cut_into_lines(lines->at[i], TEX_TEXT_WIDTH);
        EACH (part, parts) {
            if (count > 0 && count % TEX_PAGE_LINES == 0)
                emit(out, "\\end{tabular}\n\n\\begin{tabular}{l}\n");
            emit_tex_line(out, part, 1);
            count++;
        }
    }
    emit(out, TEX_END);
}

/* ---- Markdown, with GitHub's tables ---- */

static const char *markdown_text(const char *text) {
    Buffer out = {0};
    for (size_t i = 0; text[i] != '\0'; i++) {
        const bool repeats_space = text[i] == ' ' && i > 0 && text[i - 1] == ' ';
        if (strchr("\\`*_[]<>|&~$", text[i]) != NULL)
            put_char(&out, '\\');
        if (repeats_space)
            put(&out, "&nbsp;");
        else
            put_char(&out, (char)(text[i] == '\n' ? ' ' : text[i]));
    }
    return buffer_text(&out);
}

static void emit_markdown_row(TableWriter *writer, const char *const *cells) {
    for (size_t column = 0; column < writer->columns; column++)
        EMITF(writer->out, "| %s ", markdown_text(cells[column]));
    emit(writer->out, "|\n");
}

static void begin_markdown(TableWriter *writer) {
    emit_markdown_row(writer, writer->headings);
    for (size_t column = 0; column < writer->columns; column++)
        emit(writer->out, "|---");
    emit(writer->out, "|\n");
}

/* The fence is longer than any row of backquotes inside it. */
static void emit_markdown_text(Output *out, const Names *lines) {
    const char *text = text_join(lines->at, lines->count, "\n");
    Buffer fence = {0};
    put(&fence, "```");
    while (strstr(text, buffer_text(&fence)) != NULL)
        put_bytes(&fence, textf("%s", fence.at), fence.count);
    EMITF(out, "%s\n%s\n%s\n", fence.at, text, fence.at);
}

/* ---- HTML ---- */

#define HTML_BEGIN                                                                                 \
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"                      \
    "<title>spanlab</title>\n<style>\n"                                                            \
    "  pre, table { font: 15px/1.45 \"DejaVu Sans Mono\", monospace; border-collapse: collapse; "  \
    "}\n"                                                                                          \
    "  th, td { padding: 2px 12px; text-align: left; white-space: pre-wrap; }\n"                   \
    "  th { border-bottom: 1px solid; }\n</style>\n</head>\n<body>\n"
#define HTML_END "</body>\n</html>\n"

static void emit_html_cells(const TableWriter *writer, const char *const *cells, const char *tag) {
    emit(writer->out, "<tr>");
    for (size_t column = 0; column < writer->columns; column++)
        EMITF(writer->out, "<%s>%s</%s>", tag, xml_text(cells[column]), tag);
    emit(writer->out, "</tr>\n");
}

static void begin_html(TableWriter *writer) {
    emit(writer->out, HTML_BEGIN "<table>\n");
    emit_html_cells(writer, writer->headings, "th");
}

static void emit_html_row(TableWriter *writer, const char *const *cells) {
    emit_html_cells(writer, cells, "td");
}

static void emit_html_text(Output *out, const Names *lines) {
    emit(out, HTML_BEGIN "<pre>\n");
    for (size_t i = 0; i < lines->count; i++)
        EMITF(out, "%s\n", xml_text(lines->at[i]));
    emit(out, "</pre>\n" HTML_END);
}

/* ---- Results ---- */

static const Language *language_of(const Output *out) {
    static const Language languages[] = {
        [FILE_LATEX] = {begin_tex, emit_tex_row, "  \\hline\n" TEX_END, emit_tex_text},
        [FILE_MARKDOWN] = {begin_markdown, emit_markdown_row, "", emit_markdown_text},
        [FILE_HTML] = {begin_html, emit_html_row, "</table>\n" HTML_END, emit_html_text}};
    INVARIANT(file_is_marked_up(out->file_kind));
    return &languages[out->file_kind];
}

void emit_marked_up_table(Output *out, const Table *table) {
    const Language *language = language_of(out);
    TableWriter writer = {.out = out, .headings = table->cells.at, .columns = table->columns};
    language->begin(&writer);
    for (size_t first = table->columns; first < table->cells.count; first += table->columns) {
        const Scratch scratch = scratch_begin();
        language->row(&writer, table->cells.at + first);
        scratch_end(scratch);
    }
    emit(out, language->ending);
}

void emit_marked_up_text(Output *out, const char *text) {
    Names lines = {0};
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        PUSH(lines, text_copy(text, length));
        text += text[length] == '\n' ? length + 1 : length;
    }
    language_of(out)->text(out, &lines);
}

typedef struct {
    RowReceiver receiver; /* first, so that a pointer to it is one to the whole */
    const Rows *rows;
    Region *region;
    const char *file;
    TableWriter writer; /* it has columns once the table is begun */
} RowMarker;

static void begin_input(RowReceiver *receiver, const char *file) {
    RowMarker *marker = (RowMarker *)receiver;
    const Variables *variables = marker->rows->variables;
    Region *outer = region_enter(marker->region);
    marker->file = file == NULL ? NULL : as_printable(utf8_repair(file));
    if (marker->writer.columns == 0) {
        Names headings = {0};
        if (file != NULL)
            PUSH(headings, "file");
        if (marker->rows->lines)
            PUSH(headings, "line");
        for (Var var = 0; var < variables_count(variables); var++)
            PUSH(headings, as_printable(variable_name(variables, var)));
        if (variables_count(variables) == 0)
            PUSH(headings, "mapping");
        marker->writer.headings = headings.at;
        marker->writer.columns = headings.count;
        language_of(marker->writer.out)->begin(&marker->writer);
    }
    region_enter(outer);
}

static const char *span_cell(const Row *row, SpanList list, Offsets offsets) {
    if (list.count == 0)
        return "⊥";
    const uint64_t origin = row_origin(row, offsets);
    Buffer cell = {0};
    for (const Span *span = list.at; span < list.at + list.count; span++) {
        if (span > list.at)
            put(&cell, ", ");
        put_quoted(&cell, text_at(row->text, span->start), (size_t)(span->end - span->start));
        putf(&cell, " (%" PRIu64 ",%" PRIu64 ")",
             text_offset(row->text, span->start, offsets) - origin,
             text_offset(row->text, span->end, offsets) - origin);
    }
    return buffer_text(&cell);
}

static void take_row(RowReceiver *receiver, const Row *row) {
    RowMarker *marker = (RowMarker *)receiver;
    const Rows *rows = marker->rows;
    task_poll();
    const Scratch scratch = scratch_begin();
    Names cells = {0};
    if (marker->file != NULL)
        PUSH(cells, marker->file);
    if (rows->lines)
        PUSH(cells, textf("%" PRIu64, row->line));
    for (Var var = 0; var < variables_count(rows->variables); var++)
        PUSH(cells, span_cell(row, mapping_spans(row->mapping, var), rows->offsets));
    if (variables_count(rows->variables) == 0)
        PUSH(cells, "{}");
    INVARIANT(cells.count == marker->writer.columns);
    language_of(marker->writer.out)->row(&marker->writer, cells.at);
    scratch_end(scratch);
}

static void flush_rows(void *receiver) {
    output_flush(((RowMarker *)receiver)->writer.out);
}

void emit_marked_up_rows(Output *out, const Rows *rows) {
    RowMarker marker = {.receiver = {.begin = begin_input, .take = take_row, .flush = flush_rows},
                        .rows = rows,
                        .region = region_current(),
                        .writer = {.out = out}};
    rows->produce(rows->data, &marker.receiver);
    if (marker.writer.columns == 0) /* there was no input at all */
        begin_input(&marker.receiver, NULL);
    emit(out, language_of(out)->ending);
}
