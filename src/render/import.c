/* The labels of a DOT file are what counts, since those are what a person edits. Each is turned
 * into the language's own syntax for labels, so both spellings are accepted. */
#include "render/dot.h"

#include "automaton/literal.h"
#include "syntax/automaton_text.h"
#include "syntax/extent.h"
#include "text/spelling.h"

#include <string.h>

enum { DOT_FORMAT = 1 };

typedef struct {
    const char *at, *end;
} Fields;

/* Undoes the escapes that Graphviz leaves in a string. */
static const char *next_field(Fields *fields) {
    if (fields->at >= fields->end)
        fail("the Graphviz helper gave an answer that cannot be read");
    const char *field = utf8_repair(fields->at);
    fields->at += strlen(fields->at) + 1;
    Buffer text = {0};
    while (*field != '\0') {
        put_char(&text, *field);
        field += text_starts_with(field, "&amp;") ? 5 : text_starts_with(field, "\\\\") ? 2 : 1;
    }
    return buffer_text(&text);
}

static void put_without_glyphs(Buffer *out, const char *text, size_t length) {
    for (size_t i = 0; i < length;) {
        const Letter letter = utf8_next(text, &i);
        if (letter == 0x2423 || letter == 0x21B5)
            put(out, letter == 0x2423 ? " " : "\\n");
        else
            put_letter(out, letter);
    }
}

/* The length of the item that starts a label: up to a comma or line break outside quotes and
 * brackets. */
static size_t item_length(const char *text) {
    const size_t length = strlen(text);
    const size_t first = utf8_length((uint8_t)text[0]);
    size_t end = first;
    if (text[0] == '[')
        end = class_end(text, length, 0);
    else if (text[0] == '{' || text[0] == '\'')
        end = first + strcspn(text + first, text[0] == '{' ? "}" : "'");
    else if (text[0] == '"')
        while (end < length && text[end] != '"')
            end += text[end] == '\\' && end + 1 < length ? 2 : 1;
    end = end >= length && (text[0] != '[' || end == UNENDED) ? first : end;
    const char *line_break = strstr(text + end, "\\n");
    const size_t comma = end + strcspn(text + end, ",");
    return line_break != NULL ? MIN(comma, (size_t)(line_break - text)) : comma;
}

static void translate_item(Buffer *out, const char *item) {
    for (Assertion assertion = 0; assertion <= ASSERT_NO_UNICODE_BOUNDARY; assertion++)
        if (text_equal(item, assertion_symbol(assertion))) {
            put(out, assertion_text(assertion));
            return;
        }
    item = text_equal(item, "&epsilon;") ? "ε" : text_equal(item, "&Sigma;") ? "Σ" : item;
    const size_t length = strlen(item);
    const bool one_letter = utf8_length((uint8_t)item[0]) == length;
    if (one_letter && strstr("εϵΣ.⊣␣↵", item) == NULL) {
        put_quoted(out, item, length);
    } else if (item[0] == '\\' || (one_letter && strstr("␣↵", item) != NULL)) {
        put_char(out, '"');
        put_without_glyphs(out, item, length);
        put_char(out, '"');
    } else if (item[0] == '[') {
        put_without_glyphs(out, item, length);
    } else {
        put(out, item);
    }
}

static const char *translate_label(const char *label) {
    Buffer out = {0};
    for (label += strspn(label, " "); *label != '\0'; label += strspn(label, " ")) {
        const size_t length = item_length(label);
        size_t trimmed = length;
        while (label[trimmed - 1] == ' ')
            trimmed--;
        put(&out, out.count > 0 ? ", " : "");
        translate_item(&out, text_copy(label, trimmed));
        label += length + (label[length] == ',' ? 1 : label[length] == '\\' ? 2 : 0);
    }
    return buffer_text(&out);
}

typedef struct {
    const char *from, *to, *label, *translated;
    AutomatonText *automaton;
} Arrow;

static void parse_arrow(void *context) {
    const Arrow *arrow = context;
    Lexer lexer = lexer_new(source_new(NULL, arrow->translated, strlen(arrow->translated), 1));
    if (lex_at_end(&lexer))
        fail("it has no label; write ε for none");
    parse_labels(&lexer, arrow->automaton, arrow->from, arrow->to);
    if (!lex_at_end(&lexer))
        lex_fail_expected(&lexer, "a comma or the end of the label");
}

static bool has_bare_close(const char *labels) {
    const char *spaced = textf(", %s,", labels);
    return strstr(spaced, ", ⊣,") != NULL || strstr(spaced, ", close,") != NULL;
}

typedef struct {
    const char *path;
    AutomatonText automaton;
    Interner ids;
    Names names; /* NULL for a node that only marks the start */
    VEC(Arrow) arrows;
} Import;

static void read_node(Import *import, Fields *fields) {
    const char *id = next_field(fields);
    const char *shape = next_field(fields);
    const char *style = next_field(fields);
    const char *peripheries = next_field(fields);
    const char *name = next_field(fields);
    if (*name != '\0') {
        Lexer lexer = lexer_new(source_new(NULL, name, strlen(name), 1));
        name = lex_plain_string(&lexer, "the attribute spanlab_name");
    } else {
        name = id;
    }
    const bool marker = strstr(style, "invis") != NULL || text_equal(shape, "none") ||
                        text_equal(shape, "point") || text_starts_with(shape, "plain");
    if (intern_new(&import->ids, id, strlen(id)))
        PUSH(import->names, marker ? NULL : name);
    if (!marker)
        PUSH(*(text_equal(shape, "doublecircle") || text_equal(peripheries, "2")
                   ? &import->automaton.finals
                   : &import->automaton.other_states),
             name);
}

static const char *state_of(const Import *import, const char *id) {
    const uint32_t found = interner_find(&import->ids, id, strlen(id));
    return found == NO_ID ? NULL : import->names.at[found];
}

static void read_edge(Import *import, Fields *fields) {
    const char *tail = state_of(import, next_field(fields));
    const char *head = state_of(import, next_field(fields));
    const char *label = next_field(fields);
    const bool only_for_layout = strstr(next_field(fields), "invis") != NULL;
    const char *direction = next_field(fields);
    const char *from = text_equal(direction, "back") ? head : tail;
    const char *to = text_equal(direction, "back") ? tail : head;
    if (only_for_layout && from != NULL)
        return;
    if (text_equal(direction, "both"))
        fail("%s: an edge with dir=both is not one transition\nwrite one edge for each direction",
             import->path);
    if (to == NULL)
        fail("%s: an edge leads into a node without a shape, which is no state", import->path);
    if (from == NULL && import->automaton.start != NULL)
        fail("%s marks two start states; an automaton has one", import->path);
    if (from == NULL) {
        import->automaton.start = to;
        return;
    }
    PUSH(import->arrows, {from, to, label, translate_label(label), &import->automaton});
    import->automaton.stack |= has_bare_close(LAST(import->arrows).translated);
}

Spanner *import_dot(const Buffer *dot, const char *path) {
    Buffer reply;
    if (!run_graphviz("read", "-", dot, 60, &reply))
        fail("Graphviz did not read %s within a minute", path);
    Fields fields = {buffer_text(&reply), reply.at + reply.count};
    const char *format = next_field(&fields);
    if (*format != '\0' && !text_equal(format, textf("%d", DOT_FORMAT)))
        fail("%s is in DOT format %s, from a later spanlab; this one reads format %d", path, format,
             DOT_FORMAT);
    Import import = {.path = path,
                     .automaton = {.stack = text_equal(next_field(&fields), "stack")}};
    const char *rules = next_field(&fields);
    if (*rules != '\0')
        return spanner_of_printed(rules);
    while (fields.at < fields.end)
        (text_equal(next_field(&fields), "node") ? read_node : read_edge)(&import, &fields);
    if (import.automaton.start == NULL)
        fail("%s has no start state\nmark it with an edge from a node that has shape=point or "
             "shape=none",
             path);
    EACH (arrow, import.arrows) {
        Fault fault;
        if (protect(parse_arrow, arrow, &fault))
            continue;
        if (fault.kind != FAULT_INPUT)
            fail_again(&fault);
        fail("%s: the edge %s -> %s [label=\"%s\"]: %s", path, abbreviated(arrow->from, 40),
             abbreviated(arrow->to, 40), abbreviated(arrow->label, 60), fault.message);
    }
    return spanner_of_automaton(automaton_of_text(&import.automaton));
}
