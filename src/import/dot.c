/* Graphviz parses the file, in the helper, which answers with the fields that graphviz/helper.h
 * lists. This gives them their meaning as an automaton. */
#include "import/dot.h"

#include "automaton/literal.h"
#include "import/dot_label.h"
#include "picture/dot.h"
#include "picture/helper.h"
#include "syntax/automaton_text.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *from, *to;
    const char *label, *translated;
    AutomatonText *automaton;
} Arrow;

typedef struct {
    const char *path;
    const char *reply, *reply_end; /* the fields that are not read yet */
    AutomatonText automaton;
    Interner ids;
    Names names; /* for each id; NULL for a node that only marks the start */
    VEC(Arrow) arrows;
} Import;

static const char *next_raw_field(Import *import) {
    if (import->reply >= import->reply_end)
        fail("the Graphviz helper gave an answer that cannot be read");
    const char *field = import->reply;
    import->reply += strlen(field) + 1;
    return utf8_repair(field);
}

static const char *next_field(Import *import) {
    return unescape_dot_string(next_raw_field(import));
}

static Lexer lexer_of(const char *text) {
    return lexer_new(source_new(NULL, text, strlen(text), 1));
}

/* As Graphviz draws it: a number in `peripheries` overrides what the shape has. */
static long count_outlines(const char *shape, const char *peripheries) {
    char *end;
    const long given = strtol(peripheries, &end, 10);
    if (end != peripheries)
        return given;
    if (text_equal(shape, "tripleoctagon"))
        return 3;
    return text_equal(shape, "doublecircle") || text_equal(shape, "doubleoctagon") ? 2 : 1;
}

static bool is_unseen(const char *shape, const char *style) {
    return strstr(style, "invis") != NULL || text_equal(shape, "none") ||
           text_equal(shape, "point") || text_starts_with(shape, "plain");
}

static void read_node(Import *import) {
    const char *id = next_field(import);
    const char *shape = next_field(import);
    const char *style = next_field(import);
    const char *peripheries = next_field(import);
    const char *quoted_name = next_field(import);
    const char *name = id;
    if (*quoted_name != '\0') {
        Lexer lexer = lexer_of(quoted_name);
        name = lex_plain_string(&lexer, "the attribute spanlab_name");
    }
    const bool is_state = !is_unseen(shape, style);
    if (intern_new(&import->ids, id, strlen(id)))
        PUSH(import->names, is_state ? name : NULL);
    if (is_state && count_outlines(shape, peripheries) >= 2)
        PUSH(import->automaton.finals, name);
    else if (is_state)
        PUSH(import->automaton.other_states, name);
}

/* NULL for a node that is no state. */
static const char *next_state(Import *import) {
    const char *id = next_field(import);
    const uint32_t found = interner_find(&import->ids, id, strlen(id));
    return found == NO_ID ? NULL : import->names.at[found];
}

/* A close without a variable is what tells a stack automaton. */
static bool has_bare_close(const char *labels) {
    const char *spaced = textf(", %s,", labels);
    return strstr(spaced, ", ⊣,") != NULL || strstr(spaced, ", close,") != NULL;
}

static void read_edge(Import *import) {
    const char *tail = next_state(import);
    const char *head = next_state(import);
    const bool html = text_equal(next_field(import), "html");
    const char *label = next_raw_field(import);
    const bool only_for_layout = strstr(next_field(import), "invis") != NULL;
    const char *direction = next_field(import);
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
    const char *translated = translate_dot_label(label, html);
    PUSH(import->arrows, {from, to, label, translated, &import->automaton});
    if (has_bare_close(translated))
        import->automaton.stack = true;
}

static void parse_arrow(void *data) {
    const Arrow *arrow = data;
    Lexer lexer = lexer_of(arrow->translated);
    if (lex_at_end(&lexer))
        fail("it has no label; write ε for none");
    parse_labels(&lexer, arrow->automaton, arrow->from, arrow->to);
    if (!lex_at_end(&lexer))
        lex_fail_expected(&lexer, "a comma or the end of the label");
}

/* Only once all edges are read is it known whether this is a stack automaton, as the parser must.
 */
static void parse_arrows(Import *import) {
    enum { WIDEST_NAME = 40, WIDEST_LABEL = 60 };
    EACH (arrow, import->arrows) {
        Fault fault;
        if (protect(parse_arrow, arrow, &fault))
            continue;
        if (fault.kind != FAULT_INPUT)
            fail_again(&fault);
        const char *first_line = text_copy(arrow->label, strcspn(arrow->label, "\n"));
        fail("%s: the edge %s -> %s [label=\"%s\"]: %s", import->path,
             abbreviated(arrow->from, WIDEST_NAME), abbreviated(arrow->to, WIDEST_NAME),
             abbreviated(first_line, WIDEST_LABEL), fault.message);
    }
}

Spanner *import_dot(const Buffer *dot, const char *path) {
    enum { SECONDS = 60 };
    Buffer reply;
    if (run_helper("read", "-", dot, SECONDS, &reply) != HELPER_DONE)
        fail("Graphviz did not read %s within a minute", path);
    Import import = {.path = path, .reply = buffer_text(&reply)};
    import.reply_end = import.reply + reply.count;
    const char *format = next_field(&import);
    if (*format != '\0' && !text_equal(format, textf("%d", DOT_FORMAT)))
        fail("%s is in DOT format %s, from a later spanlab; this one reads format %d", path, format,
             DOT_FORMAT);
    import.automaton.stack = text_equal(next_field(&import), "stack");
    const char *rules = next_field(&import);
    if (*rules != '\0')
        return spanner_of_printed(rules);
    while (import.reply < import.reply_end)
        if (text_equal(next_field(&import), "node"))
            read_node(&import);
        else
            read_edge(&import);
    if (import.automaton.start == NULL)
        fail("%s has no start state\nmark it with an edge from a node that has shape=point or "
             "shape=none",
             path);
    parse_arrows(&import);
    return spanner_of_automaton(automaton_of_text(&import.automaton));
}
