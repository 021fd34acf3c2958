#include "repl/candidates.h"

#include "analysis/classes.h"
#include "automaton/literal.h"
#include "command/stepping.h"
#include "interpreter/commands.h"
#include "interpreter/help.h"
#include "session/functions.h"

#include <string.h>

/* Where the cursor is, within the last command of the line. */
typedef struct {
    Session *session;
    Lexer lexer;       /* after the command's name and `first` */
    const char *first; /* the first argument, if that is a name; or NULL */
    bool at_first;     /* the word to complete is the first argument */
} Spot;

/* From a text with spaces between them. */
static Names words_of(const char *text) {
    Names words = {0};
    while (*text != '\0') {
        const size_t length = strcspn(text, " ");
        PUSH(words, text_copy(text, length));
        text += length + strspn(text + length, " ");
    }
    return words;
}

static bool is_among(const char *word, const char *words) {
    return strstr(textf(" %s ", words), textf(" %s ", word)) != NULL;
}

static Names variables_with(const Variables *variables, const char *suffix) {
    Names words = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        PUSH(words, textf("%s%s", name_text(variable_name(variables, var)), suffix));
    return words;
}

/* ---- Arguments, command by command ---- */

static Names in_expression(Spot *spot) {
    Names words = definition_names(&spot->session->definitions);
    for (size_t i = 0; i < functions_count; i++)
        PUSH(words, textf("%s(", functions_table[i].name));
    return words;
}

static Names after_set(Spot *spot) {
    const Setting *setting = spot->first != NULL ? setting_find(spot->first) : NULL;
    if (setting != NULL)
        return setting_choices(setting);
    Names words = {0};
    for (size_t i = 0; i < settings_count; i++)
        PUSH(words, settings_table[i].name);
    return words;
}

static Names after_is(Spot *spot) {
    if (!spot->at_first)
        return in_expression(spot);
    Names words = {0};
    for (SpannerClass kind = 0; kind < CLASS_COUNT; kind++)
        PUSH(words, class_name(kind));
    return words;
}

static Names after_help(Spot *spot) {
    return help_topics(spot->session->commands);
}

static Names after_unlet(Spot *spot) {
    return definition_names(&spot->session->definitions);
}

static Names after_break(Spot *spot) {
    if (spot->first == NULL)
        return words_of("at state open close clear");
    Names words = {0};
    const Stepping *stepping = session_stepping(spot->session);
    if (stepping == NULL || stepping->subject == NULL)
        return words;
    const Automaton *automaton = stepping->subject->shown;
    if (is_among(spot->first, "open close"))
        return variables_with(automaton->variables, "");
    if (text_equal(spot->first, "state"))
        for (State state = 0; state < automaton->state_count; state++)
            PUSH(words, state_text(automaton, state));
    return words;
}

static Names after_tutorial(Spot *spot) {
    return words_of(spot->at_first ? "list skip solution task" : "");
}

static Names after_steps(Spot *spot) {
    if (!spot->at_first)
        return in_expression(spot);
    Names words = words_of("list");
    for (size_t i = 0; i < functions_count; i++)
        if (functions_table[i].has_steps)
            PUSH(words, textf("%s(", functions_table[i].name));
    return words;
}

/* As in `eval entry, name=(1,5)`. */
static Names in_demands(Spot *spot) {
    if (spot->first == NULL || !lex_sees(&spot->lexer, ","))
        return in_expression(spot);
    const Definition *definition = definition_find(&spot->session->definitions, spot->first);
    if (definition == NULL)
        return in_expression(spot);
    return variables_with(definition->spanner->variables, "=(");
}

/* All other commands take expressions. */
static const struct {
    const char *commands;
    Names (*offer)(Spot *spot);
} special_arguments[] = {
    {"set", after_set},     {"is", after_is},
    {"help", after_help},   {"unlet", after_unlet},
    {"break", after_break}, {"tutorial", after_tutorial},
    {"steps", after_steps}, {"eval check why run", in_demands},
};

static Names arguments_of(Session *session, const char *command, Lexer lexer) {
    Spot spot = {.session = session, .lexer = lexer};
    spot.first = lex_name(&spot.lexer);
    spot.at_first = spot.first == NULL && lex_at_end(&spot.lexer);
    for (size_t i = 0; i < COUNT_OF(special_arguments); i++)
        if (is_among(command, special_arguments[i].commands))
            return special_arguments[i].offer(&spot);
    return in_expression(&spot);
}

/* ---- The line ---- */

typedef struct {
    size_t command; /* where the last command begins */
    bool in_string;
    size_t string; /* where the string that is still open begins */
} LineEnd;

static LineEnd scan_line(const char *line) {
    LineEnd end = {0};
    for (size_t i = 0; line[i] != '\0'; i++) {
        if (end.in_string) {
            if (line[i] == '\\' && line[i + 1] != '\0')
                i++;
            else if (line[i] == '"')
                end.in_string = false;
        } else if (line[i] == '"') {
            end.in_string = true;
            end.string = i;
        } else if (line[i] == ';' || line[i] == '\n') {
            end.command = i + 1;
        }
    }
    return end;
}

/* Whether the line has this before the offset `end`, with only spaces in between. */
static bool has_before(const char *line, size_t end, const char *text) {
    while (end > 0 && line[end - 1] == ' ')
        end--;
    return end >= strlen(text) && text_starts_with(line + end - strlen(text), text);
}

static bool string_is_path(const char *line, size_t string, const char *command) {
    if (has_before(line, string, ">") || has_before(line, string, "import("))
        return true;
    if (command == NULL)
        return false;
    return is_among(command, "load source save tutorial handin") ||
           (text_equal(command, "set") && has_before(line, string, "patterns"));
}

static Names command_names(bool after_assert, bool after_not) {
    Names words = {0};
    for (size_t i = 0; i < commands_count; i++)
        if (!after_assert || commands_table[i].ask != NULL)
            PUSH(words, commands_table[i].name);
    if (after_assert)
        PUSH(words, "count");
    if (after_assert && !after_not)
        PUSH(words, "not");
    return words;
}

Candidates candidates_after(Session *session, const char *before) {
    const LineEnd end = scan_line(before);
    Lexer lexer = lexer_new(source_new(NULL, before, strlen(before), 1));
    lexer.at = end.command;
    lex_keyword(&lexer, "time");
    const bool after_assert = lex_keyword(&lexer, "assert");
    const bool after_not = after_assert && lex_keyword(&lexer, "not");
    const char *command = lex_name(&lexer);
    if (end.in_string)
        return (Candidates){.is_path = string_is_path(before, end.string, command)};
    if (command == NULL)
        return (Candidates){.words = command_names(after_assert, after_not)};
    return (Candidates){.words = arguments_of(session, command, lexer)};
}
