/* JFLAP draws a transition as a straight line, through any state that is in the way. So the layouts
 * made for curved arrows do not suit it. On an ellipse no three states are in line. */
#include "picture/jflap_file.h"

#include "automaton/assertions.h"
#include "automaton/literal.h"
#include "automaton/valid.h"
#include "automaton/walk.h"
#include "picture/painting.h"
#include "text/spelling.h"

#include <math.h>

enum { MOST_LETTERS = 256 }; /* of one class */

bool is_jflap_extension(const char *extension) {
    return extension != NULL && (text_equal(extension, "jff") || text_equal(extension, "jflap"));
}

/* In pixels from the top left. */
typedef struct {
    long x, y;
} Spot;

/* The start is on the left, and the others follow clockwise as a search from it finds them. */
static const Spot *spots_on_ellipse(const Automaton *automaton) {
    const double margin = 80;
    const double spacing = 110; /* between neighbours, where they are closest */
    const double half_turn = acos(-1);
    const double half_height = fmax(spacing * automaton->state_count / (2 * half_turn), 90);
    const double half_width = 1.6 * half_height;
    Ids order = {0};
    PUSH(order, automaton->start);
    Visited reached = visited_new(automaton->state_count);
    close_over(automaton, VIA_ANY, &order, &reached);
    for (State state = 0; state < automaton->state_count; state++)
        if (!was_visited(&reached, state))
            PUSH(order, state);
    Spot *spots = NEW_ARRAY(Spot, automaton->state_count);
    for (size_t i = 0; i < order.count; i++) {
        const double angle = 2 * half_turn * (double)i / (double)order.count;
        spots[order.at[i]] = (Spot){lround(margin + half_width * (1 - cos(angle))),
                                    lround(margin + half_height * (1 - sin(angle)))};
    }
    return spots;
}

/* An XML parser would turn a tab or a line end into something else, unless it is a number. */
static const char *xml_letter(Letter letter) {
    if (letter == '\t' || letter == '\n' || letter == '\r')
        return textf("&#%u;", letter);
    if (letter < ' ' || letter == 0xFFFE || letter == 0xFFFF)
        fail("a JFLAP file is XML, which cannot hold the letter %s\n"
             "`set alphabet` says which letters count",
             charset_text(charset_letter(letter)));
    Buffer text = {0};
    put_letter(&text, letter);
    return xml_text(buffer_text(&text));
}

static const char *xml_state_name(const Automaton *automaton, State state) {
    const char *name = state_name(automaton, state);
    Buffer text = {0};
    for (size_t at = 0; name[at] != '\0';)
        put(&text, xml_letter(utf8_next(name, &at)));
    return buffer_text(&text);
}

static Names xml_letters(const CharSet *letters) {
    Names texts = {0};
    for (size_t i = 0; i < letters->count; i++)
        for (Letter one = letters->ranges[i].first; one <= letters->ranges[i].last; one++)
            PUSH(texts, xml_letter(one));
    return texts;
}

/* What JFLAP's transitions for one edge read. An empty label is λ. */
static Names labels_of(const Automaton *automaton, const Edge *edge) {
    enum { QUOTED_WIDTH = 60 };
    if (edge->label.kind == LABEL_EPSILON) {
        Names lambda = {0};
        PUSH(lambda, "");
        return lambda;
    }
    const CharSet *letters = edge->label.letters;
    uint64_t count = 0;
    for (size_t i = 0; i < letters->count; i++)
        count += letters->ranges[i].last - letters->ranges[i].first + 1;
    if (count > MOST_LETTERS)
        fail("JFLAP needs a transition for each letter, and %s reads more than %d\n"
             "say first which letters count, as in set alphabet \"ab\"",
             abbreviated(edge_text(automaton, edge), QUOTED_WIDTH), MOST_LETTERS);
    return xml_letters(letters);
}

/* ---- .jff ---- */

static void put_jff(Buffer *out, const Automaton *automaton, const Spot *spots) {
    put(out, "<structure>\n\t<type>fa</type>\n\t<automaton>\n");
    for (State state = 0; state < automaton->state_count; state++)
        putf(out, "\t\t<state id=\"%u\" name=\"%s\"><x>%ld.0</x><y>%ld.0</y>%s%s</state>\n", state,
             xml_state_name(automaton, state), spots[state].x, spots[state].y,
             state == automaton->start ? "<initial/>" : "",
             automaton->final[state] ? "<final/>" : "");
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        const Names labels = labels_of(automaton, edge);
        EACH (label, labels)
            putf(out, "\t\t<transition><from>%u</from><to>%u</to><read>%s</read></transition>\n",
                 edge->from, edge->to, *label);
    }
    put(out, "\t</automaton>\n</structure>\n");
}

/* ---- .jflap ---- */

static const char *state_element(const char *tag, const Automaton *automaton, State state) {
    return textf("<%s><name>%s</name><id>%u</id></%s>", tag, xml_state_name(automaton, state),
                 state, tag);
}

static void put_part(Buffer *out, const char *type, const Names *elements) {
    putf(out, "\t\t\t<structure type=\"%s\">\n", type);
    EACH (element, *elements)
        putf(out, "\t\t\t\t%s\n", *element);
    put(out, "\t\t\t</structure>\n");
}

static void put_state_parts(Buffer *out, const Automaton *automaton) {
    Names states = {0};
    Names starts = {0};
    Names finals = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        PUSH(states, state_element("state", automaton, state));
        if (state == automaton->start)
            PUSH(starts, LAST(states));
        if (automaton->final[state])
            PUSH(finals, LAST(states));
    }
    put_part(out, "state_set", &states);
    put_part(out, "start_state", &starts);
    put_part(out, "final_states", &finals);
}

static void put_transition_parts(Buffer *out, const Automaton *automaton) {
    Names transitions = {0};
    LetterRanges read = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        const Names labels = labels_of(automaton, edge);
        EACH (label, labels)
            PUSH(transitions, textf("<fsa_trans><input>%s</input>%s%s</fsa_trans>", *label,
                                    state_element("from", automaton, edge->from),
                                    state_element("to", automaton, edge->to)));
        if (edge->label.kind == LABEL_LETTERS)
            ranges_add_set(&read, edge->label.letters);
    }
    Names symbols = xml_letters(charset_of_ranges(&read));
    EACH (symbol, symbols)
        *symbol = textf("<symbol>%s</symbol>", *symbol);
    put_part(out, "input_alph", &symbols);
    put_part(out, "transition_set", &transitions);
}

static void put_jflap(Buffer *out, const Automaton *automaton, const Spot *spots) {
    put(out, "<structure type=\"editor_panel\">\n\t<structure type=\"transition_graph\">\n"
             "\t\t<structure mode=\"Default mode\" type=\"fsa\">\n");
    put_state_parts(out, automaton);
    put_transition_parts(out, automaton);
    put(out, "\t\t</structure>\n\t\t<state_point_map>\n");
    for (State state = 0; state < automaton->state_count; state++)
        putf(out,
             "\t\t\t<state_point><state>%u</state><point><x>%ld.0</x><y>%ld.0</y></point>"
             "</state_point>\n",
             state, spots[state].x, spots[state].y);
    put(out, "\t\t</state_point_map>\n\t\t<control_point_map/>\n\t</structure>\n"
             "\t<state_label_map/>\n\t<note_map/>\n</structure>\n");
}

Buffer jflap_file(const Automaton *automaton, const char *extension) {
    automaton = plain_automaton(automaton);
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == LABEL_OP)
            fail("JFLAP has no variables, and this automaton captures %s\n"
                 "project(E) has the same words and no variable; a .dot file keeps them",
                 variable_name(automaton->variables, op_var(automaton->edges[i].label.op)));
    automaton = resolve_assertions(automaton);
    const Spot *spots = spots_on_ellipse(automaton);
    Buffer out = {0};
    put(&out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if (text_equal(extension, "jff"))
        put_jff(&out, automaton, spots);
    else
        put_jflap(&out, automaton, spots);
    return out;
}
