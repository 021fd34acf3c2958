/* JFLAP has two schemas. That of .jff files, in which old versions leave out <automaton>:
 *
 *     <structure><type>fa</type><automaton>
 *       <state id="0" name="q0"><initial/><final/></state>
 *       <transition><from>0</from><to>0</to><read>a</read></transition>
 *
 * And that of .jflap files, where everything is a <structure> of some type:
 *
 *     editor_panel › transition_graph › fsa
 *       state_set, start_state, final_states:   <state><name>q0</name><id>0</id></state>
 *       transition_set:   <fsa_trans><input>a</input><from>…</from><to>…</to></fsa_trans>
 *
 * In both, a label is a word, and an empty one is λ. So "a,b" reads three letters, which is a
 * well-known trap; it is read as JFLAP reads it, with a note. */
#include "import/jflap.h"

#include "automaton/literal.h"
#include "import/xml.h"
#include "text/spelling.h"

#include <string.h>

enum { QUOTED_WIDTH = 40, MOST_NOTES = 3 };

typedef struct {
    const char *path;
    AutomatonText automaton;
    Interner ids;   /* of the states, in the order of `automaton.other_states` */
    Interner names; /* that are taken */
    Interner noted; /* the labels that have had a note */
} Machine;

static _Noreturn void fail_in(const Machine *machine, const XmlElement *element,
                              const char *message) {
    fail("%s:%zu: %s", machine->path, element->line, message);
}

static const char *briefly(const char *text) {
    return abbreviated(quoted(text), QUOTED_WIDTH);
}

static const char *trimmed(const char *text) {
    static const char space[] = " \t\r\n";
    text += strspn(text, space);
    size_t length = strlen(text);
    while (length > 0 && strchr(space, text[length - 1]) != NULL)
        length--;
    return text_copy(text, length);
}

/* ---- What both schemas share ---- */

static void require_finite_automaton(const Machine *machine, const XmlElement *element,
                                     const char *type) {
    static const struct {
        const char *type, *name;
    } others[] = {{"pda", "a pushdown automaton"},
                  {"turing", "a Turing machine"},
                  {"turingbb", "a Turing machine"},
                  {"block_tm", "a Turing machine"},
                  {"multi_tm", "a Turing machine"},
                  {"mealy", "a Mealy machine"},
                  {"moore", "a Moore machine"},
                  {"grammar", "a grammar"},
                  {"lsystem", "an L-system"},
                  {"regular pumping lemma", "a pumping game"},
                  {"context-free pumping lemma", "a pumping game"},
                  {"re", "a regular expression"},
                  {"regex", "a regular expression"}};
    if (text_equal(type, "fa") || text_equal(type, "fsa"))
        return;
    const char *name = "something else";
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (text_equal(others[i].type, type))
            name = others[i].name;
    const bool is_expression = text_equal(name, "a regular expression");
    fail_in(machine, element,
            textf("this JFLAP file holds %s (type %s), and only finite automata can be imported%s",
                  name, briefly(type), is_expression ? "\nwrite it as textbook('…')" : ""));
}

static const char *required_id(const Machine *machine, const XmlElement *element, const char *id) {
    if (id == NULL)
        fail_in(machine, element,
                textf("this <%s> does not say which state it means", element->name));
    return trimmed(id);
}

/* JFLAP knows a state by its id, so two may have one name. Returns the name that it gets here. */
static const char *declare_state(Machine *machine, const XmlElement *element, const char *id,
                                 const char *name) {
    id = required_id(machine, element, id);
    if (!intern_new(&machine->ids, id, strlen(id)))
        fail_in(machine, element, textf("two states have the id %s", briefly(id)));
    if (name == NULL || *name == '\0')
        name = textf("q%s", id);
    const char *unique = unique_name(&machine->names, name);
    if (unique != name && intern_new(&machine->noted, "", 0))
        task_note("%s has two states called %s; here the second is %s", machine->path,
                  briefly(name), briefly(unique));
    PUSH(machine->automaton.other_states, unique);
    /* Tables list states as the transitions bring them. A loop that reads no letter adds nothing to
     * the automaton, and keeps the order of the file. */
    PUSH(machine->automaton.transitions, {.from = unique, .to = unique, .atom = node_nothing()});
    return unique;
}

static const char *state_with_id(const Machine *machine, const XmlElement *element,
                                 const char *id) {
    id = required_id(machine, element, id);
    const uint32_t place = interner_find(&machine->ids, id, strlen(id));
    if (place == NO_ID)
        fail_in(machine, element, textf("no state has the id %s", briefly(id)));
    return machine->automaton.other_states.at[place];
}

static void set_start(Machine *machine, const XmlElement *element, const char *name) {
    if (machine->automaton.start != NULL)
        fail_in(machine, element,
                textf("both %s and %s are initial, and an automaton has one start state",
                      briefly(machine->automaton.start), briefly(name)));
    machine->automaton.start = name;
}

/* What the author of a label probably meant, if that is not the word itself; otherwise NULL. */
static const char *likely_meaning(const char *label) {
    if (text_equal(label, "λ") || text_equal(label, "ε"))
        return "for the empty word, leave the label empty";
    if (label[0] == '\0' || label[1] == '\0')
        return NULL;
    if (strpbrk(label, "(*") != NULL)
        return "a label is no regular expression";
    if (strpbrk(label, ",+|") != NULL || strstr(label, "..") != NULL)
        return "for a choice of letters, give each its own transition";
    return NULL;
}

static const Node *atom_of_label(const char *label) {
    Nodes letters = {0};
    Ids codes = {0};
    for (size_t at = 0; label[at] != '\0';) {
        PUSH(codes, utf8_next(label, &at));
        PUSH(letters, node_letters(charset_letter(LAST(codes)), NOWHERE));
    }
    const bool is_range = codes.count == strlen("[a-z]") && codes.at[0] == '[' &&
                          codes.at[2] == '-' && codes.at[4] == ']' && codes.at[1] <= codes.at[3];
    if (is_range) /* the one abbreviation that JFLAP has */
        return node_letters(charset_range(codes.at[1], codes.at[3]), NOWHERE);
    return node_concat(&letters, NOWHERE);
}

static void add_transition(Machine *machine, const XmlElement *element, const char *from,
                           const char *to, const char *label) {
    if (label == NULL)
        label = "";
    const char *advice = likely_meaning(label);
    if (advice != NULL && interner_count(&machine->noted) < MOST_NOTES &&
        intern_new(&machine->noted, label, strlen(label)))
        task_note("%s:%zu: the label %s is read letter by letter, as JFLAP reads it\n%s",
                  machine->path, element->line, briefly(label), advice);
    PUSH(machine->automaton.transitions, {.from = state_with_id(machine, element, from),
                                          .to = state_with_id(machine, element, to),
                                          .atom = atom_of_label(label)});
}

static XmlElements children_called(const XmlElement *element, const char *name) {
    XmlElements found = {0};
    if (element != NULL)
        EACH (child, element->children)
            if (text_equal((*child)->name, name))
                PUSH(found, *child);
    return found;
}

/* ---- .jff ---- */

static void read_jff(Machine *machine, const XmlElement *root) {
    require_finite_automaton(machine, xml_child(root, "type"),
                             trimmed(xml_child_text(root, "type")));
    const XmlElement *body = xml_child(root, "automaton");
    if (body == NULL)
        body = root;
    const XmlElements states = children_called(body, "state");
    EACH (state, states) {
        const char *name = declare_state(machine, *state, xml_attribute(*state, "id"),
                                         xml_attribute(*state, "name"));
        if (xml_child(*state, "initial") != NULL)
            set_start(machine, *state, name);
        if (xml_child(*state, "final") != NULL)
            PUSH(machine->automaton.finals, name);
    }
    const XmlElements transitions = children_called(body, "transition");
    EACH (transition, transitions)
        add_transition(machine, *transition, xml_child_text(*transition, "from"),
                       xml_child_text(*transition, "to"), xml_child_text(*transition, "read"));
}

/* ---- .jflap ---- */

static bool has_type(const XmlElement *structure, const char *type) {
    const char *own = xml_attribute(structure, "type");
    return own != NULL && text_equal(own, type);
}

/* The elements of this name in the machine's part of this type. */
static XmlElements members_of(const XmlElement *fsa, const char *type, const char *name) {
    EACH (part, fsa->children)
        if (has_type(*part, type))
            return children_called(*part, name);
    return (XmlElements){0};
}

static void read_jflap(Machine *machine, const XmlElement *root) {
    const XmlElement *fsa = root;
    while (has_type(fsa, "editor_panel") || has_type(fsa, "transition_graph"))
        fsa = xml_child(fsa, "structure");
    if (xml_attribute(fsa, "type") == NULL)
        fail_in(machine, root, "this JFLAP file does not say what type of machine it holds");
    require_finite_automaton(machine, fsa, xml_attribute(fsa, "type"));
    const XmlElements states = members_of(fsa, "state_set", "state");
    EACH (state, states)
        declare_state(machine, *state, xml_child_text(*state, "id"),
                      xml_child_text(*state, "name"));
    const XmlElements starts = members_of(fsa, "start_state", "state");
    EACH (state, starts)
        set_start(machine, *state, state_with_id(machine, *state, xml_child_text(*state, "id")));
    const XmlElements finals = members_of(fsa, "final_states", "state");
    EACH (state, finals)
        PUSH(machine->automaton.finals,
             state_with_id(machine, *state, xml_child_text(*state, "id")));
    const XmlElements transitions = members_of(fsa, "transition_set", "fsa_trans");
    EACH (transition, transitions)
        add_transition(machine, *transition, xml_child_text(xml_child(*transition, "from"), "id"),
                       xml_child_text(xml_child(*transition, "to"), "id"),
                       xml_child_text(*transition, "input"));
}

Spanner *import_jflap(const Buffer *xml, const char *path) {
    const XmlElement *root = xml_parse(xml, path);
    Machine machine = {.path = path};
    if (!text_equal(root->name, "structure"))
        fail_in(
            &machine, root,
            textf("this is XML, but no JFLAP file: it starts with %s and not with \"structure\"\n"
                  "import reads JFLAP's finite automata, and DOT",
                  briefly(root->name)));
    if (xml_child(root, "type") != NULL)
        read_jff(&machine, root);
    else
        read_jflap(&machine, root);
    if (machine.automaton.start == NULL)
        fail("%s: this automaton has no initial state\nmark one in JFLAP, and save it again", path);
    return spanner_of_automaton(automaton_of_text(&machine.automaton));
}
